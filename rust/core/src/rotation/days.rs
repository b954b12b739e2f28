//! Every day that anyone could have, without the order of its periods.

use rustc_hash::FxHashMap;

use super::factor::Order;
use super::periods::{Place, distinct};
use super::problem::Rotation;
use crate::engine::Monitor;
use crate::model::Random;

/// A set of kinds of people, as bits.
pub type Kinds = u128;
/// The most rows of the linear programme that stand for places.
const MOST_PLACE_ROWS: usize = 160;
/// The most days in a batch.
const BATCH: usize = 128;

/// Some days that the same kinds of people may have.
#[derive(Clone)]
pub struct Batch {
    pub takers: Kinds,
    pub days: Vec<u32>,
}

/// The days, as the columns of a linear programme.
///
/// It has a row for each place in each group of equally long periods, and then one for each kind of
/// people. People of one kind have the same timing, stations and limits.
pub struct Days {
    pub groups: Vec<Vec<usize>>,
    /// The people of each kind.
    pub kinds: Vec<Vec<usize>>,
    /// How often each row must be covered.
    pub demand: Vec<i32>,
    pub batches: Vec<Batch>,
    places: usize,
    periods: usize,
    factors: usize,
    /// By day, then period or factor.
    rows: Vec<u8>,
    risks: Vec<i64>,
    least_changes: Vec<u8>,
}

impl Days {
    /// Returns about how many days would have to be scored, unless the programme is too large.
    pub fn count(rotation: &Rotation) -> Option<f64> {
        let (groups, places) = (rotation.periods.by_length(), rotation.stations + 1);
        if groups.len() * places > MOST_PLACE_ROWS
            || kinds_of(rotation).len() > Kinds::BITS as usize
        {
            return None;
        }
        let off = usize::from(rotation.people() > rotation.stations);
        let days_among = |stations: usize| -> f64 {
            groups
                .iter()
                .map(|group| choose(stations + off + group.len() - 1, group.len()))
                .product()
        };
        let few = rotation.max_stations.min(rotation.stations);
        let days =
            days_among(rotation.stations).min(choose(rotation.stations, few) * days_among(few));
        Some(days * rotation.members.iter().map(|member| member.timing + 1).max()? as f64)
    }

    /// Lists the days that leave the objective within `most`, given the `floor` of each factor.
    /// It returns `None` if the run is stopped.
    pub fn list(rotation: &Rotation, floor: &[i64], most: i64, monitor: &Monitor) -> Option<Self> {
        let (groups, kinds) = (rotation.periods.by_length(), kinds_of(rotation));
        let (places, periods) = (rotation.stations + 1, rotation.periods.count());
        let spare = rotation.people() - rotation.stations;
        let seats = |place: usize| if place < rotation.stations { 1 } else { spare };
        let of_places =
            groups.iter().flat_map(|group| (0..places).map(|at| group.len() * seats(at)));
        let demand = of_places.chain(kinds.iter().map(Vec::len)).map(|each| each as i32).collect();
        let able = |place: usize| {
            let is_able = |kind: usize| rotation.may_take(kinds[kind][0], place as Place);
            set_of(kinds.len(), |kind| seats(place) > 0 && is_able(kind))
        };
        let steps = groups.iter().enumerate().flat_map(|(number, group)| {
            group.iter().map(move |&period| (period, number * places, period == group[0]))
        });
        let mut lister = Lister {
            rotation,
            floor,
            most,
            monitor,
            able: (0..places).map(able).collect(),
            steps: steps.collect(),
            day: vec![0; periods],
            rows: vec![0; periods],
            values: vec![0.0; floor.len()],
            risks: vec![0; floor.len()],
            by_takers: FxHashMap::default(),
            days: Self {
                groups,
                kinds,
                demand,
                batches: Vec::new(),
                places,
                periods,
                factors: floor.len(),
                rows: Vec::new(),
                risks: Vec::new(),
                least_changes: Vec::new(),
            },
        };
        for timing in 0..=rotation.members.iter().map(|member| member.timing).max()? {
            let kinds = &lister.days.kinds;
            let takers = set_of(kinds.len(), |at| rotation.members[kinds[at][0]].timing == timing);
            lister.extend(0, 0, 0, takers)?;
        }
        Some(lister.finish())
    }

    /// Returns the row of the first kind of people.
    pub fn first_kind(&self) -> usize {
        self.groups.len() * self.places
    }

    /// Returns a day's row in each period.
    #[inline]
    pub fn rows(&self, day: u32) -> &[u8] {
        &self.rows[day as usize * self.periods..][..self.periods]
    }

    /// Returns risks that no order of a day is under.
    #[inline]
    pub fn risks(&self, day: u32) -> &[i64] {
        &self.risks[day as usize * self.factors..][..self.factors]
    }

    #[inline]
    pub fn least_changes(&self, day: u32) -> usize {
        self.least_changes[day as usize].into()
    }

    /// Gives each of the chosen days, which come with their kinds, to a person.
    pub fn handed_out(&self, chosen: &[(usize, u32)]) -> Vec<Place> {
        let (mut rota, mut waiting) = (vec![0; chosen.len() * self.periods], self.kinds.clone());
        for &(kind, day) in chosen {
            let person = waiting[kind].pop().expect("a kind has as many days as people");
            for (place, &row) in rota[person * self.periods..].iter_mut().zip(self.rows(day)) {
                *place = (usize::from(row) % self.places) as Place;
            }
        }
        rota
    }
}

/// Returns the kinds in a set.
#[inline]
pub fn each_kind(mut kinds: Kinds) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let kind = (kinds != 0).then(|| kinds.trailing_zeros() as usize);
        kinds &= kinds.wrapping_sub(1);
        kind
    })
}

/// Returns the set of the kinds that pass a test.
pub fn set_of(count: usize, test: impl Fn(usize) -> bool) -> Kinds {
    (0..count).filter(|&kind| test(kind)).map(|kind| 1 << kind).sum()
}

/// Returns the number of ways to choose some of many.
fn choose(many: usize, some: usize) -> f64 {
    (0..some).map(|at| (many - at) as f64 / (at + 1) as f64).product()
}

fn kinds_of(rotation: &Rotation) -> Vec<Vec<usize>> {
    let mut kinds: Vec<Vec<usize>> = Vec::new();
    for (person, member) in rotation.members.iter().enumerate() {
        let is_alike = |kind: &&mut Vec<usize>| {
            let other = &rotation.members[kind[0]];
            (other.timing, &other.allowed, &other.most)
                == (member.timing, &member.allowed, &member.most)
        };
        match kinds.iter_mut().find(is_alike) {
            Some(kind) => kind.push(person),
            None => kinds.push(vec![person]),
        }
    }
    kinds
}

struct Lister<'a> {
    rotation: &'a Rotation,
    floor: &'a [i64],
    most: i64,
    monitor: &'a Monitor,
    /// For each place, who may take it.
    able: Vec<Kinds>,
    /// Each period, group by group, with the group's first row, and whether it opens the group.
    steps: Vec<(usize, usize, bool)>,
    day: Vec<Place>,
    rows: Vec<u8>,
    values: Vec<f64>,
    risks: Vec<i64>,
    by_takers: FxHashMap<Kinds, Vec<u32>>,
    days: Days,
}

impl Lister<'_> {
    /// Within a group, places never fall from one period to the next. `takers` have one timing, and
    /// the day has so many `stations` so far.
    fn extend(&mut self, step: usize, last: usize, stations: usize, takers: Kinds) -> Option<()> {
        if takers == 0 || stations > self.rotation.max_stations {
            return Some(());
        }
        let Some(&(period, first_row, opens_group)) = self.steps.get(step) else {
            self.keep(takers);
            return Some(());
        };
        if step + 3 == self.steps.len() && self.monitor.stop_reason().is_some() {
            return None;
        }
        for place in (if opens_group { 0 } else { last })..self.able.len() {
            (self.day[period], self.rows[period]) = (place as Place, (first_row + place) as u8);
            let mut earlier = self.steps[..step].iter().map(|&(period, ..)| self.day[period]);
            let is_new = place < self.rotation.stations && earlier.all(|at| at != place as Place);
            self.extend(
                step + 1,
                place,
                stations + usize::from(is_new),
                takers & self.able[place],
            )?;
        }
        Some(())
    }

    fn keep(&mut self, mut takers: Kinds) {
        let (rotation, kinds) = (self.rotation, &self.days.kinds);
        let first = rotation.first_cell(kinds[takers.trailing_zeros() as usize][0]);
        for (at, factor) in rotation.factors.iter().enumerate() {
            self.values[at] = factor.value(first, &self.day, &rotation.periods, Order::Open);
            self.risks[at] = factor.risk(self.values[at]);
        }
        if rotation.objective_with(self.floor, &self.risks) > self.most {
            return;
        }
        for kind in each_kind(takers) {
            let most = &rotation.members[kinds[kind][0]].most;
            if self.values.iter().zip(most).any(|(value, most)| value > most) {
                takers &= !(1 << kind);
            }
        }
        if takers != 0 {
            self.by_takers.entry(takers).or_default().push(self.days.least_changes.len() as u32);
            self.days.rows.extend(&self.rows);
            self.days.risks.extend(&self.risks);
            self.days.least_changes.push(distinct(&self.day).count() as u8 - 1);
        }
    }

    /// Mixes the days, so that any few batches are a fair sample, and stores them in that order.
    fn finish(self) -> Days {
        let (old, mut random) = (self.days, Random::new(0, 0));
        let mut by_takers: Vec<_> = self.by_takers.into_iter().collect();
        by_takers.sort_unstable_by_key(|(takers, _)| *takers);
        let mut batches = Vec::new();
        for (takers, mut days) in by_takers {
            shuffle(&mut days, &mut random);
            batches.extend(days.chunks(BATCH).map(|days| Batch { takers, days: days.to_vec() }));
        }
        shuffle(&mut batches, &mut random);
        let (mut rows, mut risks, mut least_changes) = (Vec::new(), Vec::new(), Vec::new());
        for day in batches.iter_mut().flat_map(|batch| &mut batch.days) {
            rows.extend(old.rows(*day));
            risks.extend(old.risks(*day));
            least_changes.push(old.least_changes[*day as usize]);
            *day = least_changes.len() as u32 - 1;
        }
        Days { batches, rows, risks, least_changes, ..old }
    }
}

fn shuffle<T>(items: &mut [T], random: &mut Random) {
    for last in 1..items.len() {
        items.swap(last, random.below(last + 1));
    }
}
