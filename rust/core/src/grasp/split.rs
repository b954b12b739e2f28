//! Step 2: cut each sequence into stations, with the lowest highest risk (summed over factors).
//!
//! The sequences of a batch go through side by side, one in each lane of a vector.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::batch::Batch;
use super::tasks::Tasks;
use crate::model::{AREA, Lane, Load, TIME, divide_up};

/// Time, area and the risk summed over the factors.
type Sizes<T> = [T; 3];
const RISK: usize = 2;

/// A search for the lowest ceiling on risk that lets a sequence fit the stations.
#[derive(Clone, Copy)]
struct Bisection {
    low: i64,
    high: i64,
    guess: i64,
}

impl Bisection {
    /// Each try moves a bound to a load that really occurs, which skips most whole numbers.
    fn narrow(&mut self, tried: Result<i64, i64>, stride: i64) {
        match tried {
            Ok(highest) => {
                self.high = highest;
                self.guess = (highest - stride).max(self.low.midpoint(highest));
            }
            Err(next_to_try) => {
                self.low = next_to_try;
                self.guess = self.low.saturating_add(stride - 1).min(self.low.midpoint(self.high));
            }
        }
    }
}

/// Cuts the sequences of a batch into stations.
pub struct Splitter<T> {
    station_count: usize,
    /// The limits on time and area.
    limits: [T; 2],
    total_risk: i64,
    /// No ceiling below this can work, whatever the sequence.
    floor: i64,
    /// Sequences of one problem need much the same ceiling, so each search starts from the last.
    last_ceiling: i64,
    every_task_fits: bool,
    by_task: Vec<Sizes<T>>,
    by_position: Vec<Sizes<Batch<T>>>,
    stations: Vec<Batch<T>>,
}

impl<T: Lane> Splitter<T> {
    /// Sizes the buffers for these tasks.
    pub fn new<L: Load<Lane = T>>(tasks: &Tasks<L>) -> Self {
        let average = divide_up(tasks.total.risk(), tasks.stations as i64);
        let floor = tasks.loads.iter().map(|load| load.risk()).fold(average, i64::max);
        let sizes = |load: &L| [load.lane(TIME), load.lane(AREA), Lane::narrow(load.risk())];
        let fits = |load: &L| [TIME, AREA].iter().all(|&i| load.get(i) <= tasks.limits.get(i));
        Self {
            station_count: tasks.stations,
            limits: [TIME, AREA].map(|lane| tasks.limits.lane(lane)),
            total_risk: tasks.total.risk(),
            floor,
            last_ceiling: floor,
            every_task_fits: tasks.loads.iter().all(fits),
            by_task: tasks.loads.iter().map(sizes).collect(),
            by_position: vec![Default::default(); tasks.count()],
            stations: vec![Default::default(); tasks.count()],
        }
    }

    /// Returns the station at each position of the first `count` sequences, and whether each
    /// sequence has a cut that respects the cycle time and the area.
    #[inline(never)]
    pub fn split<S: Simd>(
        &mut self,
        simd: S,
        sequences: &[Batch<u32>],
        count: usize,
    ) -> (&[Batch<T>], Batch<bool>) {
        let is_split = simd.vectorize(
            #[inline(always)]
            || self.split_all(simd, sequences, count),
        );
        (&self.stations, is_split)
    }

    #[inline(always)]
    fn split_all<S: Simd>(
        &mut self,
        simd: S,
        sequences: &[Batch<u32>],
        count: usize,
    ) -> Batch<bool> {
        let by_task = &self.by_task[..];
        for (sizes, tasks) in self.by_position.iter_mut().zip(sequences) {
            for (slot, &task) in tasks.iter().enumerate() {
                [sizes[TIME][slot], sizes[AREA][slot], sizes[RISK][slot]] = by_task[task as usize];
            }
        }
        let ceilings = self.lowest_ceilings(simd, count);
        if let Some(&lowest) = ceilings.iter().flatten().min() {
            self.last_ceiling = lowest;
            self.cut(simd, ceilings.map(|ceiling| ceiling.unwrap_or(lowest)));
        }
        ceilings.map(|ceiling| ceiling.is_some())
    }

    #[inline(always)]
    fn lowest_ceilings<S: Simd>(&self, simd: S, count: usize) -> Batch<Option<i64>> {
        let mut searches: Batch<_> = from_fn(|slot| Bisection {
            low: if slot < count && self.every_task_fits { self.floor } else { i64::MAX },
            high: i64::MAX,
            guess: self.last_ceiling,
        });
        let mut stride = self.last_ceiling / 16 + 1;
        while searches.iter().any(|search| search.low < search.high) {
            let total = self.total_risk;
            let tries = self.try_ceilings(simd, searches.map(|search| search.guess.min(total)));
            for (search, tried) in searches.iter_mut().zip(tries) {
                if search.low < search.high {
                    search.narrow(tried, stride);
                }
            }
            stride = stride.saturating_mul(2);
        }
        searches.map(|search| (search.high < i64::MAX).then_some(search.high))
    }

    /// Fills each station in turn up to the ceiling. Gives the highest risk if all tasks fit; if
    /// not, the lowest ceiling that would move a cut.
    #[inline(always)]
    fn try_ceilings<S: Simd>(&self, simd: S, ceilings: Batch<i64>) -> Batch<Result<i64, i64>> {
        let mut filling = Filling::new(simd, self.limits, ceilings);
        let never = splat(simd, T::MAX);
        let (mut highest, mut next_to_try) = (splat(simd, T::default()), never);
        for sizes in &self.by_position {
            let wanted = filling.held[RISK] + read(simd, &sizes[RISK]);
            next_to_try =
                next_to_try.min(wanted.simd_gt(filling.limits[RISK]).select(wanted, never));
            filling.add(sizes);
            highest = highest.max(filling.held[RISK]);
        }
        let last = filling.station;
        from_fn(|slot| match next_to_try[slot] {
            _ if last[slot].into() < self.station_count as i64 => Ok(highest[slot].into()),
            next if next < Lane::MAX => Err(next.into()),
            _ => Err(i64::MAX),
        })
    }

    #[inline(always)]
    fn cut<S: Simd>(&mut self, simd: S, ceilings: Batch<i64>) {
        let mut filling = Filling::new(simd, self.limits, ceilings);
        // Cutting early leaves a task for each station that the full ones left empty.
        let spare = self.by_task.len() - self.station_count;
        let mut earliest = splat(simd, T::narrow(-(spare as i64)));
        for (sizes, stations) in self.by_position.iter().zip(&mut self.stations) {
            filling.add(sizes);
            filling.station.max(earliest).store_slice(stations);
            earliest += T::narrow(1);
        }
    }
}

/// The station that each sequence is filling.
struct Filling<S: Simd, T: Lane> {
    limits: Sizes<T::Vector<S>>,
    held: Sizes<T::Vector<S>>,
    station: T::Vector<S>,
}

impl<S: Simd, T: Lane> Filling<S, T> {
    #[inline(always)]
    fn new(simd: S, limits: [T; 2], ceilings: Batch<i64>) -> Self {
        let (zero, ceilings) = (splat(simd, T::default()), read(simd, &ceilings.map(T::narrow)));
        Self {
            limits: [splat(simd, limits[TIME]), splat(simd, limits[AREA]), ceilings],
            held: [zero; 3],
            station: zero,
        }
    }

    /// Adds a task, to the next station if this one is full.
    #[inline(always)]
    fn add(&mut self, [time, area, risk]: &Sizes<Batch<T>>) {
        let simd = self.station.token();
        let sizes = [read(simd, time), read(simd, area), read(simd, risk)];
        let is_full = (self.held[TIME] + sizes[TIME]).simd_gt(self.limits[TIME])
            | (self.held[AREA] + sizes[AREA]).simd_gt(self.limits[AREA])
            | (self.held[RISK] + sizes[RISK]).simd_gt(self.limits[RISK]);
        let zero = splat(simd, T::default());
        for (held, size) in self.held.iter_mut().zip(sizes) {
            *held = is_full.select(size, *held + size);
        }
        self.station -= is_full.select(splat(simd, T::narrow(-1)), zero);
    }
}

#[inline(always)]
fn splat<S: Simd, T: Lane>(simd: S, value: T) -> T::Vector<S> {
    SimdBase::splat(simd, value)
}

#[inline(always)]
fn read<S: Simd, T: Lane>(simd: S, values: &Batch<T>) -> T::Vector<S> {
    SimdBase::from_slice(simd, values)
}
