//! Lower bounds that need no list of days, and so hold for a line of any size.

use std::cmp::Ordering;

use super::factor::{DayFactor, DayRule};
use super::problem::Rotation;
use crate::engine::Monitor;
use crate::model::Objective;

/// Sums are taken as lower by this share, for their rounding errors.
const SAFE: f64 = 1.0 - 1e-12;
/// The most rounds for one column, and about the most steps for all columns.
const MOST_ROUNDS: usize = 300;
const MOST_STEPS: usize = 8_000_000;

/// Risks that no rota is under.
#[derive(Clone)]
pub struct Floor {
    /// For each factor.
    pub peaks: Vec<i64>,
    pub objective: i64,
}

/// Returns the floor of a rotation whose stations can all be staffed.
pub fn floor(rotation: &Rotation, monitor: &Monitor) -> Floor {
    let periods = &rotation.periods;
    let columns = rotation.factors.iter().flat_map(DayFactor::summed_columns).count();
    let least_sum = |column: &[f64]| {
        let shared = periods.total * shared_load(rotation, column, MOST_STEPS / columns, monitor);
        SAFE * shared.max(hardest_station(rotation, column))
    };
    // A sum of whole numbers is whole.
    let least_added = |column: &[f64]| {
        let is_whole = column.iter().all(|value| *value == (*value as i64) as f64);
        if is_whole { least_sum(column).ceil() } else { least_sum(column) }
    };
    let least_value = |factor: &DayFactor| match factor.rule {
        DayRule::Added => least_added(&factor.columns[0]),
        DayRule::Lifting => least_lifting(rotation, factor),
        _ => factor.value_of_sum(
            factor.summed_columns().map(|each| least_sum(each)).fold(0.0, f64::max),
            periods,
        ),
    };
    let peaks: Vec<_> = rotation.factors.iter().map(|each| each.risk(least_value(each))).collect();
    let mut objective = rotation.objective.of(&peaks);

    // The peaks of several factors add up to no less than the peak of their sum.
    let factors = rotation.factors.iter().zip(&peaks);
    let (added, others): (Vec<_>, Vec<_>) = factors.partition(|(of, _)| of.rule == DayRule::Added);
    if added.len() > 1 {
        let cells = 0..added[0].0.columns[0].len();
        let sums: Vec<f64> =
            cells.map(|cell| added.iter().map(|(of, _)| of.columns[0][cell]).sum()).collect();
        // Each factor's risk is rounded by itself.
        let together = (least_sum(&sums) - added.len() as f64 / 2.0) as i64;
        objective = objective.max(match rotation.objective {
            Objective::Mean => together + others.iter().map(|(_, peak)| **peak).sum::<i64>(),
            Objective::Worst => together / added.len() as i64,
        });
    }
    Floor { peaks, objective }
}

/// Returns, for each station, the least that a function of a person and their cell there gives.
fn least_by_station(rotation: &Rotation, value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; rotation.stations];
    for (person, member) in rotation.members.iter().enumerate() {
        let first = rotation.first_cell(person);
        for (station, least) in least.iter_mut().enumerate() {
            if member.allowed[station] {
                *least = least.min(value(person, first + station));
            }
        }
    }
    least
}

fn longest_period(rotation: &Rotation) -> f64 {
    rotation.periods.weights.iter().copied().fold(0.0, f64::max)
}

/// Someone has each station in the longest period, and at best their easiest place in the others.
fn hardest_station(rotation: &Rotation, column: &[f64]) -> f64 {
    let places = rotation.stations + usize::from(rotation.people() > rotation.stations);
    let easiest = |person: usize| {
        let own = column[rotation.first_cell(person)..][..places].iter().zip(0..);
        own.filter(|&(_, at)| rotation.may_take(person, at)).fold(f64::MAX, |a, (b, _)| a.min(*b))
    };
    let easiest: Vec<_> = (0..rotation.people()).map(easiest).collect();
    let (longest, total) = (longest_period(rotation), rotation.periods.total);
    let day =
        |person: usize, cell: usize| longest * column[cell] + (total - longest) * easiest[person];
    least_by_station(rotation, day).into_iter().fold(0.0, f64::max)
}

/// Someone has each station in the longest period, and someone has a full share of all the lifting.
fn least_lifting(rotation: &Rotation, factor: &DayFactor) -> f64 {
    let periods = &rotation.periods;
    let least_from = |weight: f64| {
        let Some(shortest) = DayFactor::lifting_column(periods.hours_of(weight)) else {
            return least_by_station(rotation, |_, cell| factor.columns[0][cell] * f64::MAX);
        };
        let longest = DayFactor::lifting_column(periods.hours).unwrap_or(3).max(shortest);
        let classes = &factor.columns[shortest..=longest];
        least_by_station(rotation, |_, cell| classes.iter().fold(f64::MAX, |a, b| a.min(b[cell])))
    };
    let hardest = least_from(longest_period(rotation)).into_iter().fold(0.0, f64::max);
    let has_lifts = least_by_station(rotation, |_, cell| factor.columns[0][cell]);
    let share = has_lifts.iter().sum::<f64>() / rotation.people() as f64;
    if share == 0.0 {
        return hardest;
    }
    // That person's index is at least that of the easiest station with lifts.
    let at_full_share = least_from(SAFE * share * periods.total).into_iter().zip(has_lifts);
    hardest.max(at_full_share.filter(|(_, lifts)| *lifts > 0.0).fold(f64::MAX, |a, b| a.min(b.0)))
}

/// Returns a mean over the day that somebody must reach, even if periods could be cut at will.
///
/// Whatever the others take, a group of people must share the rest. The groups that are tried are
/// the most loaded ones, while the Frank-Wolfe method evens the loads out.
fn shared_load(rotation: &Rotation, column: &[f64], steps: usize, monitor: &Monitor) -> f64 {
    let people = rotation.people();
    // A place's load is at least its `size` times its person's `rate`. For a pace, that is exact.
    let rate = |person: usize| {
        let sum: f64 = column[rotation.first_cell(person)..][..rotation.stations].iter().sum();
        if sum > 0.0 { sum } else { 1.0 }
    };
    let rates: Vec<f64> = (0..people).map(rate).collect();
    let mut sizes = least_by_station(rotation, |person, cell| column[cell] / rates[person]);
    let off =
        |person: usize| column[rotation.first_cell(person) + rotation.stations] / rates[person];
    sizes.resize(people, (0..people).map(off).fold(f64::MAX, f64::min));

    let mut bound = crowding(&sizes, &rates, rotation.periods.count());
    let mut greedy = Greedy::new(rotation, &sizes);
    let (mut loads, mut order) = (vec![0.0; people], (0..people).collect::<Vec<_>>());
    for round in 0..MOST_ROUNDS {
        order.sort_by(|&a, &b| (loads[a] * rates[a]).total_cmp(&(loads[b] * rates[b])));
        let Some(gains) = greedy.gains(&order, steps, monitor) else { break };
        let (mut rest, mut room) = (0.0, 0.0);
        for (&person, gain) in order.iter().zip(gains).rev() {
            (rest, room) = (rest + gain, room + 1.0 / rates[person]);
            bound = bound.max(rest / room);
            loads[person] += (gain - loads[person]) * 2.0 / (round + 2) as f64;
        }
    }
    bound
}

/// Returns the same for the people who take a turn in some of the heaviest seats. They are at most
/// one for each period and seat, and at best they share the lightest seats too.
fn crowding(sizes: &[f64], rates: &[f64], periods: usize) -> f64 {
    let running_totals = |mut values: Vec<f64>, order: fn(&f64, &f64) -> Ordering| -> Vec<f64> {
        values.sort_by(order);
        let totals = values.into_iter().scan(0.0, |total, value| {
            *total += value;
            Some(*total)
        });
        std::iter::once(0.0).chain(totals).collect()
    };
    let lightest = running_totals(sizes.to_vec(), f64::total_cmp);
    let heaviest = running_totals(sizes.to_vec(), |a, b| b.total_cmp(a));
    let room = running_totals(rates.iter().map(|rate| 1.0 / rate).collect(), |a, b| b.total_cmp(a));
    let with_seats = |seats: usize| {
        let mean = |people: usize| (heaviest[seats] + lightest[people - seats]) / room[people];
        (seats..=sizes.len().min(seats * periods)).map(mean).fold(f64::MAX, f64::min)
    };
    (1..=sizes.len()).map(with_seats).fold(0.0, f64::max)
}

/// The heaviest seats that a growing group of people can fill. Seats go by their rank in size.
struct Greedy {
    sizes: Vec<f64>,
    words: usize,
    /// For each person, the seats that they may take, as bits.
    allowed: Vec<u64>,
    steps: usize,
}

impl Greedy {
    fn new(rotation: &Rotation, sizes: &[f64]) -> Self {
        let mut ranked: Vec<_> = (0..sizes.len()).collect();
        ranked.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
        let words = sizes.len().div_ceil(64);
        let mut allowed = vec![0; sizes.len() * words];
        for (person, own) in allowed.chunks_mut(words).enumerate() {
            for (rank, &seat) in ranked.iter().enumerate() {
                own[rank / 64] |=
                    u64::from(rotation.may_take(person, rotation.place_of(seat))) << (rank % 64);
            }
        }
        Self { sizes: ranked.iter().map(|&seat| sizes[seat]).collect(), words, allowed, steps: 0 }
    }

    /// Returns what each person adds as they join in this order, unless the work is used up.
    fn gains(&mut self, order: &[usize], most_steps: usize, monitor: &Monitor) -> Option<Vec<f64>> {
        let seats = self.sizes.len();
        let (mut holders, mut seat_of) = (vec![None; seats], vec![None; seats]);
        let (mut reached_from, mut heaviest_free) = (vec![0; seats], 0);
        let (mut gains, mut queue, mut seen) = (Vec::new(), Vec::new(), vec![0_u64; self.words]);
        monitor.stop_reason().is_none().then_some(())?;
        for &newcomer in order {
            queue.clear();
            queue.push(newcomer);
            seen.fill(0);
            let (mut next, mut best) = (0, seats);
            while next < queue.len() && best > heaviest_free {
                let person = queue[next];
                next += 1;
                for (word, own) in
                    self.allowed[person * self.words..][..self.words].iter().enumerate()
                {
                    let mut new = own & !seen[word];
                    seen[word] |= new;
                    while new != 0 && best > heaviest_free {
                        let seat = 64 * word + new.trailing_zeros() as usize;
                        new &= new - 1;
                        reached_from[seat] = person;
                        match holders[seat] {
                            Some(holder) => queue.push(holder),
                            None => best = best.min(seat),
                        }
                    }
                }
            }
            self.steps += next * self.words + queue.len();
            (self.steps <= most_steps).then_some(())?;
            gains.push(*self.sizes.get(best)?);
            let mut free = Some(best);
            while let Some(seat) = free {
                holders[seat] = Some(reached_from[seat]);
                free = seat_of[reached_from[seat]].replace(seat);
            }
            while holders.get(heaviest_free).is_some_and(Option::is_some) {
                heaviest_free += 1;
            }
        }
        Some(gains)
    }
}
