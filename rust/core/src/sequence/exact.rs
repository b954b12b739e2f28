//! Tries every order, one unit at a time, and keeps only the beginnings that no other beats.

use std::collections::BTreeMap;

use super::day::Day;
use super::remainders::{RemainderBounds, Remainders};
use crate::engine::{Monitor, for_each};
use crate::model::Product;
use crate::model::overload::work_on;

/// The most numbers that the beginnings of one length may hold.
const MOST_CELLS: usize = 6_000_000;

/// The orders that are of interest.
#[derive(Clone, Copy)]
pub enum Goal {
    /// The one with the least total overload, if that is under this.
    TotalUnder(i64),
    /// Any in which no station has more overload than this.
    EachWithin(i64),
}

/// What an exact search has shown about its goal.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Found(Vec<Product>),
    Refuted,
    /// It gave up at this `length`. No order that meets the goal has a total under the `least`.
    Undecided {
        least: i64,
        length: usize,
    },
}

/// The first units of an order.
#[derive(Clone, Copy)]
struct Beginning {
    /// Its place among those that are one unit shorter, and the unit that it adds.
    parent: u32,
    product: Product,
    history: u32,
    total: i64,
    /// The total that any whole order from it must reach.
    least: i64,
}

/// The beginnings that leave the same remainder.
#[derive(Default)]
struct Group {
    remainder: u64,
    /// Each group that leads here, with the product that does.
    sources: Vec<(usize, Product)>,
    /// The place of its first beginning, among all those of its length.
    first: usize,
    beginnings: Vec<Beginning>,
    /// By beginning: each station's delay and then, for `EachWithin`, each station's overload.
    states: Vec<i64>,
    work: i64,
}

struct Search<'a> {
    day: &'a Day,
    goal: Goal,
    remainders: Remainders<'a>,
    bounds: Option<RemainderBounds>,
    /// The numbers in a state.
    width: usize,
    monitor: &'a Monitor,
}

/// Searches until it has a verdict or `work` is used up. A step of work is about one comparison.
pub fn search(day: &Day, goal: Goal, work: &mut i64, monitor: &Monitor) -> Verdict {
    /// With so much work, the table of bounds may have its full size.
    const FULL_WORK: f64 = 1e7;
    let Some(remainders) = Remainders::new(day) else {
        return Verdict::Undecided { least: 0, length: 0 };
    };
    let (bounds, width) = match goal {
        Goal::TotalUnder(_) => {
            (remainders.bounds(*work as f64 / FULL_WORK, monitor), day.stations())
        }
        Goal::EachWithin(_) => (None, 2 * day.stations()),
    };
    let root = Beginning { parent: 0, product: 0, history: 0, total: 0, least: 0 };
    let (remainder, states) = (remainders.whole, vec![0; width]);
    let mut groups = vec![Group { remainder, beginnings: vec![root], states, ..Group::default() }];
    let search = Search { day, goal, remainders, bounds, width, monitor };
    let (mut steps, mut least) = (Vec::<Vec<(u32, Product)>>::new(), 0);
    for length in 1..=day.units() {
        let cells: usize = groups.iter().map(|group| group.states.len().max(8)).sum();
        let kept: usize = steps.iter().map(Vec::len).sum();
        if *work <= 0 || cells + kept / 2 > MOST_CELLS {
            return Verdict::Undecided { least, length };
        }
        groups = search.longer(&groups, length, work);
        if monitor.stop_reason().is_some() {
            return Verdict::Undecided { least, length };
        }
        let all = || groups.iter().flat_map(|group| &group.beginnings);
        let Some(lowest) = all().map(|each| each.least).min() else { return Verdict::Refuted };
        least = least.max(lowest);
        steps.push(all().map(|each| (each.parent, each.product)).collect());
    }
    // The first of the whole orders has the least total.
    let mut place = 0;
    let step_back = |steps: &Vec<(u32, Product)>| {
        let (parent, product) = steps[place];
        place = parent as usize;
        product
    };
    let mut order: Vec<_> = steps.iter().rev().map(step_back).collect();
    order.reverse();
    Verdict::Found(order)
}

impl Search<'_> {
    /// Returns the beginnings that have one more unit, and so this `length`.
    fn longer(&self, shorter: &[Group], length: usize, work: &mut i64) -> Vec<Group> {
        let mut sources = BTreeMap::<u64, Vec<_>>::new();
        for (index, group) in shorter.iter().enumerate() {
            let units = self.remainders.units(group.remainder);
            for product in (0..units.len()).filter(|&product| units[product] > 0) {
                let remainder = group.remainder - self.remainders.places[product];
                sources.entry(remainder).or_default().push((index, product as Product));
            }
        }
        let group = |(remainder, sources)| Group { remainder, sources, ..Group::default() };
        let mut groups: Vec<_> = sources.into_iter().map(group).collect();
        let mut batches: Vec<_> = groups.chunks_mut(16).collect();
        for_each(&mut batches, |batch| {
            if self.monitor.stop_reason().is_none() {
                batch.iter_mut().for_each(|group| self.fill(group, shorter, length));
            }
        });
        *work -= groups.iter().map(|group| group.work).sum::<i64>();
        groups.retain(|group| !group.beginnings.is_empty());
        let mut first = 0;
        for group in &mut groups {
            (group.first, first) = (first, first + group.beginnings.len());
        }
        groups
    }

    fn fill(&self, group: &mut Group, shorter: &[Group], length: usize) {
        let units = self.remainders.units(group.remainder);
        let to_come: Vec<_> = self.day.least_overloads(&units).collect();
        let total_to_come: i64 = to_come.iter().sum();
        let (mut found, mut states) = (Vec::new(), Vec::new());
        group.work = 20 + units.len() as i64;
        for &(source, product) in &std::mem::take(&mut group.sources) {
            let source = &shorter[source];
            for (at, parent) in source.beginnings.iter().enumerate() {
                let start = states.len();
                states.extend_from_slice(&source.states[at * self.width..][..self.width]);
                let total = parent.total + self.launch(product, &mut states[start..]);
                let (mut history, mut rest) = (0, total_to_come);
                if let Some(bounds) = &self.bounds {
                    history = bounds.histories.after(parent.history as usize, product.into());
                    if length >= bounds.histories.length {
                        rest = rest.max(bounds.of(group.remainder, history));
                    }
                }
                let may_meet_goal = match self.goal {
                    Goal::TotalUnder(best) => total + rest < best,
                    Goal::EachWithin(most) => {
                        let overloads = &states[start + self.day.stations()..];
                        overloads.iter().zip(&to_come).all(|(own, more)| own + more <= most)
                    }
                };
                if may_meet_goal {
                    let (parent, history) = ((source.first + at) as u32, history as u32);
                    let beginning =
                        Beginning { parent, product, history, total, least: total + rest };
                    found.push((beginning, start));
                } else {
                    states.truncate(start);
                }
                group.work += 2;
            }
        }
        found.sort_by_key(|(beginning, _)| beginning.total);
        for (beginning, start) in found {
            let state = &states[start..][..self.width];
            let mut kept = group.beginnings.iter().zip(group.states.chunks(self.width));
            let beats = |(kept, its)| self.beats(kept, its, &beginning, state);
            let rival = kept.position(beats);
            group.work += rival.unwrap_or(group.beginnings.len()) as i64;
            if rival.is_none() {
                group.beginnings.push(beginning);
                group.states.extend_from_slice(state);
            }
        }
    }

    /// Takes a state past one more unit, and returns that unit's overload.
    #[inline(always)]
    fn launch(&self, product: Product, state: &mut [i64]) -> i64 {
        let (delays, overloads) = state.split_at_mut(self.day.stations());
        let stations = self.day.excesses(product.into()).iter().zip(&self.day.rooms);
        let mut total = 0;
        for (at, (delay, (&excess, &room))) in delays.iter_mut().zip(stations).enumerate() {
            let (overload, next) = work_on(*delay, excess, room);
            (*delay, total) = (next, total + overload);
            if let Some(own) = overloads.get_mut(at) {
                *own += overload;
            }
        }
        total
    }

    /// Returns whether one beginning is as good as another, whatever follows. A longer delay can
    /// cost no more overload than its own length.
    #[inline(always)]
    fn beats(&self, one: &Beginning, its: &[i64], other: &Beginning, others: &[i64]) -> bool {
        let stations = self.day.stations();
        let later = its[..stations].iter().zip(others).map(|(own, other)| (own - other).max(0));
        match self.goal {
            Goal::TotalUnder(_) => one.total + later.sum::<i64>() <= other.total,
            Goal::EachWithin(_) => {
                let overloads = its[stations..].iter().zip(&others[stations..]);
                later.zip(overloads).all(|(later, (own, other))| own + later <= *other)
            }
        }
    }
}
