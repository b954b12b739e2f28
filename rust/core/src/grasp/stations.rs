//! The line under improvement: each station's load, the peaks, and the test of a move.

use std::cmp::Ordering;

use super::batch::Batch;
use super::runs::Runs;
use super::tasks::Tasks;
use super::tournament::{Entry, Tournament};
use crate::model::{FIRST_RISK, Load};

const STATION_BITS: u32 = 16;
const STATION_MASK: i64 = (1 << STATION_BITS) - 1;

/// A station's risk and its negation, each above the station's number, so that plain maxima find
/// the riskiest and the least risky station and give ties to the first.
#[derive(Clone, Copy)]
struct Extremes {
    high: i64,
    low: i64,
}

impl Extremes {
    const NONE: Self = Self { high: i64::MIN, low: -i64::MAX };

    #[inline(always)]
    fn new(station: usize, risk: i64) -> Self {
        let (risk, tag) = (risk << STATION_BITS, STATION_MASK - station as i64);
        Self { high: risk | tag, low: -risk | tag }
    }

    #[inline(always)]
    fn lowest_risk(self) -> i64 {
        -(self.low >> STATION_BITS)
    }
}

impl Entry for Extremes {
    #[inline(always)]
    fn higher(self, other: Self) -> Self {
        Self { high: self.high.max(other.high), low: self.low.max(other.low) }
    }
}

impl<L: Load> Entry for L {
    #[inline(always)]
    fn higher(self, other: Self) -> Self {
        self.max(other)
    }
}

/// A line, with the loads of its stations and their extremes.
pub struct Stations<'a, L> {
    pub tasks: &'a Tasks<L>,
    pub runs: Runs<'a>,
    loads: Vec<L>,
    extremes: Tournament<Extremes>,
    /// Kept only with several factors: with one, `extremes` says it all.
    peaks: Tournament<L>,
}

impl<'a, L: Load> Stations<'a, L> {
    /// Sizes the buffers. They hold no line until `fill`.
    pub fn new(tasks: &'a Tasks<L>) -> Self {
        Self {
            tasks,
            runs: Runs::new(&tasks.predecessors, &tasks.successors, tasks.stations),
            loads: vec![L::zero(); tasks.stations],
            extremes: Tournament::new(tasks.stations, Extremes::NONE),
            peaks: Tournament::new(tasks.stations, L::zero()),
        }
    }

    /// Takes the task and the station at each position from one slot of a batch.
    #[inline(always)]
    pub fn fill(&mut self, sequences: &[Batch<u32>], cuts: &[Batch<L::Lane>], slot: usize) {
        let (loads, totals, mut total) = (&self.tasks.loads[..], &mut self.loads[..], L::zero());
        self.runs.fill(
            sequences,
            cuts,
            slot,
            #[inline(always)]
            |task, station| {
                total += loads[task];
                totals[station] = total;
            },
        );
        let mut before = L::zero();
        for load in totals {
            (*load, before) = (*load - before, *load);
        }
        let risks = self.loads.iter().map(|load| load.risk()).enumerate();
        self.extremes.fill(risks.map(|(station, risk)| Extremes::new(station, risk)));
        if self.tasks.factors > 1 {
            self.peaks.fill(self.loads.iter().copied());
        }
    }

    /// Returns a station's load.
    #[inline(always)]
    pub fn load(&self, station: usize) -> &L {
        &self.loads[station]
    }

    /// Returns the peaks of all the other stations. It needs several factors.
    #[inline(always)]
    pub fn peaks_without(&self, station: usize) -> L {
        self.peaks.highest_without([station])
    }

    /// Returns the sum of the factors' peaks.
    #[inline(always)]
    pub fn peak_sum(&self) -> i64 {
        match self.tasks.factors {
            1 => self.extremes.highest().high >> STATION_BITS,
            _ => self.peaks.highest().risk(),
        }
    }

    /// Returns the lowest risk of any station, summed over the factors.
    #[inline(always)]
    pub fn lowest_risk(&self) -> i64 {
        self.extremes.highest().lowest_risk()
    }

    /// Returns the first station with the highest risk, summed over the factors.
    #[inline(always)]
    pub fn riskiest(&self) -> usize {
        (!self.extremes.highest().high & STATION_MASK) as usize
    }

    /// Returns the first station with the lowest risk, summed over the factors.
    #[inline(always)]
    pub fn least_risky(&self) -> usize {
        (!self.extremes.highest().low & STATION_MASK) as usize
    }

    /// Returns the first station that has a factor's peak.
    #[inline(always)]
    pub fn peak_station(&self, factor: usize) -> usize {
        let lane = FIRST_RISK + factor;
        let peak = self.peaks.highest().get(lane);
        self.peaks.first(|load| load.get(lane) == peak)
    }

    /// Returns whether passing `load` from one station to another keeps the limits and betters the
    /// line: a lower peak sum, else a higher lowest risk, else a lower sum of squared station
    /// risks. `others` is `peaks_without(source)`, if the caller has it.
    #[inline(always)]
    pub fn gains(&self, source: usize, target: usize, load: L, others: Option<&L>) -> bool {
        let (old_source, old_target) = (self.loads[source], self.loads[target]);
        let (new_source, new_target) = (old_source - load, old_target + load);
        let higher = new_source.max(new_target);
        let fits = higher.fits(self.tasks.limits);
        if self.tasks.factors == 1 {
            // With one factor, all three tests agree: the riskier of the two stations must fall.
            return fits & (higher.get(FIRST_RISK) < old_source.max(old_target).get(FIRST_RISK));
        }
        if !fits {
            return false;
        }
        let others = match others {
            // The target may count among them, unless it holds one of their peaks and sheds load.
            Some(&others)
                if others.keep_above(old_target.keep_above(new_target)).risk() == others.risk() =>
            {
                others
            }
            _ => self.peaks.highest_without([source, target]),
        };
        let order = others.max(new_source).max(new_target).risk().cmp(&self.peak_sum());
        if order != Ordering::Equal {
            return order == Ordering::Less;
        }
        let others_lowest = if [source, target].contains(&self.least_risky()) {
            self.extremes.highest_without([source, target]).lowest_risk()
        } else {
            self.lowest_risk()
        };
        let order =
            self.lowest_risk().cmp(&others_lowest.min(new_source.risk()).min(new_target.risk()));
        let half_change_in_squares = || {
            let overshoot = new_target - old_source;
            let term = |lane| i128::from(load.get(lane)) * i128::from(overshoot.get(lane));
            (FIRST_RISK..FIRST_RISK + self.tasks.factors).map(term).sum::<i128>()
        };
        order.then_with(|| half_change_in_squares().cmp(&0)) == Ordering::Less
    }

    /// Moves a load from one station to another.
    #[inline(always)]
    pub fn pass(&mut self, source: usize, target: usize, load: L) {
        for (station, load) in
            [(source, self.loads[source] - load), (target, self.loads[target] + load)]
        {
            self.loads[station] = load;
            self.extremes.set(station, Extremes::new(station, load.risk()));
            if self.tasks.factors > 1 {
                self.peaks.set(station, load);
            }
        }
    }
}
