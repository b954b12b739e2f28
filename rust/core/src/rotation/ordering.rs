//! Exhaustive search for the order of everyone's periods, once their places are chosen.

use super::exact::Goal;
use super::factor::Order;
use super::periods::{Place, distinct};
use super::problem::{Rotation, raise};

/// The search was cut short.
pub struct OutOfWork;

/// Returns the days in an order that keeps the goal, if there is one. Places move only within a
/// group of periods.
pub fn ordered(
    rotation: &Rotation,
    days: &[Place],
    groups: &[Vec<usize>],
    goal: Goal,
    work: &mut i64,
) -> Result<Option<Vec<Place>>, OutOfWork> {
    let periods = rotation.periods.count();
    let day_of = |person: usize| &days[person * periods..][..periods];
    let mut people: Vec<_> = (0..rotation.people()).collect();
    // Those with long stays have the fewest good orders.
    people.sort_by_key(|&person| distinct(day_of(person)).count());
    let needed: usize = people.iter().map(|&person| distinct(day_of(person)).count() - 1).sum();
    let Some(spare_changes) = goal.changes.unwrap_or(usize::MAX).checked_sub(needed) else {
        return Ok(None);
    };
    let mut room = vec![1; (rotation.stations + 1) * periods];
    room[rotation.stations * periods..].fill(rotation.people() - rotation.stations);
    let group_of = |period| groups.iter().find(|group| group.contains(&period));
    let mut search = Search {
        rotation,
        most: goal.objective,
        periods,
        alike: (0..periods).filter_map(group_of).collect(),
        people,
        rota: days.to_vec(),
        room,
        work,
    };
    let peaks = vec![0; rotation.factors.len()];
    Ok(search.fill(0, 0, spare_changes, &peaks)?.then_some(search.rota))
}

struct Search<'a> {
    rotation: &'a Rotation,
    most: i64,
    periods: usize,
    /// For each period, its group.
    alike: Vec<&'a Vec<usize>>,
    people: Vec<usize>,
    rota: Vec<Place>,
    /// By place, then period: how many more people it takes.
    room: Vec<usize>,
    work: &'a mut i64,
}

impl Search<'_> {
    /// Fills the periods from this one of the person at this rank. Coming back to a place takes one
    /// of the `spare` changes.
    fn fill(
        &mut self,
        rank: usize,
        period: usize,
        spare: usize,
        peaks: &[i64],
    ) -> Result<bool, OutOfWork> {
        let Some(&person) = self.people.get(rank) else { return Ok(true) };
        let first = person * self.periods;
        *self.work -= 10;
        if *self.work < 0 {
            return Err(OutOfWork);
        }
        if period == self.periods {
            let (day, mut risks) = (&self.rota[first..][..period], peaks.to_vec());
            let keeps_limits = self.rotation.score(person, day, Order::Given, &mut risks) == 0.0;
            raise(&mut risks, peaks);
            let is_within = keeps_limits && self.rotation.objective.of(&risks) <= self.most;
            return Ok(is_within && self.fill(rank + 1, 0, spare, &risks)?);
        }
        let later = self.alike[period].iter().filter(|&&other| other >= period);
        for &other in later.clone() {
            let (day, place) = (&self.rota[first..], self.rota[first + other]);
            let was_tried = later.clone().any(|&each| each < other && day[each] == place);
            let comes_back = day[..period].contains(&place) && day[period - 1] != place;
            let seat = usize::from(place) * self.periods + period;
            if was_tried || self.room[seat] == 0 || (comes_back && spare == 0) {
                continue;
            }
            self.rota.swap(first + period, first + other);
            self.room[seat] -= 1;
            if self.fill(rank, period + 1, spare - usize::from(comes_back), peaks)? {
                return Ok(true);
            }
            self.room[seat] += 1;
            self.rota.swap(first + period, first + other);
        }
        Ok(false)
    }
}
