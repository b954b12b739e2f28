//! Rules out moves to sixteen stations at once, with several factors.
//!
//! It works on a copy of the loads, rounded down to 16 bits, and leaves a margin for the rounding.
//! So it can pass a move that does not gain, but never rules out one that does.

use fearless_simd::{i16x16, prelude::*};

use super::runs::Runs;
use super::stations::Stations;
use super::tasks::Tasks;
use crate::model::{FIRST_RISK, Load};

const WIDTH: usize = 16;
/// A rounded load has this many bits, which leaves room to add two and a margin.
const BITS: u32 = 14;
const LARGEST: i64 = (1 << BITS) - 100;

/// One value for each station of a block.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Row([i16; WIDTH]);

/// A block holds these in turn, each with a row for each lane.
#[derive(Clone, Copy)]
enum Part {
    Load,
    FirstTask,
    LastTask,
}
const PARTS: usize = 3;

/// The rounded copy of a line's loads, in blocks of sixteen stations.
pub struct Screen {
    lanes: usize,
    /// The bits dropped from the time, the area, and every risk.
    shifts: [u32; 3],
    /// With the margin.
    limits: [i16; FIRST_RISK],
    /// By task, then lane.
    tasks: Vec<i16>,
    blocks: Vec<Row>,
    source: Source,
}

/// What all moves out of one station share.
#[derive(Default)]
struct Source {
    station: usize,
    /// By lane: the station's load, and the highest load of the others.
    lanes: Vec<(i16, i16)>,
    /// With the margin.
    peak_sum: i16,
}

/// A task of the source, and the first and last station that it can take.
#[derive(Clone, Copy)]
struct Offer<'a> {
    load: &'a [i16],
    earliest: usize,
    latest: usize,
}

impl Screen {
    /// Returns a screen if there are several factors. With one factor, `RiskRows` or the exact
    /// test is cheaper.
    pub fn if_worthwhile<L: Load>(tasks: &Tasks<L>) -> Option<Self> {
        (tasks.factors > 1).then(|| Self::new(tasks))
    }

    fn new<L: Load>(tasks: &Tasks<L>) -> Self {
        let lanes = FIRST_RISK + tasks.factors;
        // Few lines have a higher peak sum, and those go unscreened: see `covers`.
        let largest_tasks = tasks.loads.iter().copied().fold(L::zero(), L::max).risk();
        let peak_sum = 2 * tasks.total.risk() / tasks.stations as i64 + largest_tasks;
        let largest = [tasks.limits.get(0), tasks.limits.get(1), peak_sum];
        let shifts = largest.map(|value| (0..).find(|shift| value >> shift <= LARGEST).unwrap());
        let round = |load: L, lane| (load.get(lane) >> shifts[FIRST_RISK.min(lane)]).min(LARGEST);
        let rounded = |&load: &L| (0..lanes).map(move |lane| round(load, lane) as i16);
        Self {
            lanes,
            shifts,
            limits: [0, 1].map(|lane| round(tasks.limits, lane) as i16 + margin(shifts[lane])),
            tasks: tasks.loads.iter().flat_map(rounded).collect(),
            blocks: vec![Row::default(); tasks.stations.div_ceil(WIDTH) * PARTS * lanes],
            source: Source { lanes: vec![(0, 0); lanes], ..Source::default() },
        }
    }

    /// Returns whether the line's loads fit the copy. No move raises the peak sum, so they go on
    /// fitting.
    #[inline(always)]
    pub fn covers<L: Load>(&self, line: &Stations<L>) -> bool {
        line.peak_sum() >> self.shifts[FIRST_RISK] <= LARGEST
    }

    /// Brings the copy of a station's load up to date.
    #[inline(always)]
    pub fn copy_load<L: Load>(&mut self, line: &Stations<L>, station: usize) {
        let (load, shifts, start) =
            (line.load(station), self.shifts, self.start(station, Part::Load));
        for (lane, row) in self.blocks[start..][..self.lanes].iter_mut().enumerate() {
            row.0[station % WIDTH] = round(load, lane, &shifts);
        }
    }

    /// Copies the loads of a station's first and last task. Only exchanges need them.
    #[inline(always)]
    pub fn copy_partners(&mut self, runs: &Runs, station: usize) {
        let ends = [runs.first_task(station), runs.last_task(station)];
        for (part, task) in [Part::FirstTask, Part::LastTask].into_iter().zip(ends) {
            let (start, load) = (self.start(station, part), &self.tasks[task * self.lanes..]);
            for (row, &value) in self.blocks[start..][..self.lanes].iter_mut().zip(load) {
                row.0[station % WIDTH] = value;
            }
        }
    }

    #[inline(always)]
    fn start(&self, station: usize, part: Part) -> usize {
        (station / WIDTH * PARTS + part as usize) * self.lanes
    }

    /// Prepares for the moves out of a station. `others` holds the peaks of all other stations.
    #[inline(always)]
    pub fn set_source<L: Load>(&mut self, line: &Stations<L>, station: usize, others: &L) {
        let (load, shifts) = (line.load(station), &self.shifts);
        for (lane, values) in self.source.lanes.iter_mut().enumerate() {
            *values = (round(load, lane, shifts), round(others, lane, shifts));
        }
        let (shift, factors) = (shifts[FIRST_RISK], line.tasks.factors as i16);
        self.source.station = station;
        self.source.peak_sum = (line.peak_sum() >> shift) as i16 + factors * margin(shift);
    }

    /// Returns the first task of the source and the first target for it that `gains` accepts: later
    /// stations, then earlier ones, nearest first.
    #[inline(always)]
    pub fn first_move<S: Simd, const EXCHANGE: bool>(
        &self,
        simd: S,
        runs: &Runs,
        gains: &dyn Fn(usize, usize) -> bool,
    ) -> Option<(usize, usize)> {
        // With a known number of lanes, a task's values stay in registers.
        match self.lanes {
            4 => self.scan::<S, EXCHANGE, 4>(simd, runs, gains),
            5 => self.scan::<S, EXCHANGE, 5>(simd, runs, gains),
            6 => self.scan::<S, EXCHANGE, 6>(simd, runs, gains),
            _ => self.scan::<S, EXCHANGE, 0>(simd, runs, gains),
        }
    }

    /// `LANES` is 0 for any number.
    #[inline(never)]
    fn scan<S: Simd, const EXCHANGE: bool, const LANES: usize>(
        &self,
        simd: S,
        runs: &Runs,
        gains: &dyn Fn(usize, usize) -> bool,
    ) -> Option<(usize, usize)> {
        simd.vectorize(
            #[inline(always)]
            || {
                let lanes = if LANES == 0 { self.lanes } else { LANES };
                let mut task = runs.first_task(self.source.station);
                loop {
                    let offer = Offer {
                        load: &self.tasks[task * lanes..][..lanes],
                        earliest: runs.earliest_station(task),
                        latest: runs.latest_station(task),
                    };
                    let gains = |target| gains(task, target);
                    if let Some(target) = self.first_target::<S, EXCHANGE>(simd, offer, gains) {
                        return Some((task, target));
                    }
                    task = runs.task_after(task)?;
                }
            },
        )
    }

    #[inline(always)]
    fn first_target<S: Simd, const EXCHANGE: bool>(
        &self,
        simd: S,
        offer: Offer,
        gains: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (home, place) = (self.source.station / WIDTH, self.source.station % WIDTH);
        let at_home = self.survivors::<S, EXCHANGE>(simd, offer, home, None);
        let (mut block, mut survivors) = (home, at_home & (!1 << place));
        loop {
            while survivors != 0 {
                let target = block * WIDTH + survivors.trailing_zeros() as usize;
                if gains(target) {
                    return Some(target);
                }
                survivors &= survivors - 1;
            }
            if block == offer.latest / WIDTH {
                break;
            }
            block += 1;
            survivors = self.survivors::<S, EXCHANGE>(simd, offer, block, Some(Part::FirstTask));
        }
        (block, survivors) = (home, at_home & !(!0 << place));
        loop {
            while survivors != 0 {
                let target = block * WIDTH + survivors.ilog2() as usize;
                if gains(target) {
                    return Some(target);
                }
                survivors ^= 1 << survivors.ilog2();
            }
            if block == offer.earliest / WIDTH {
                return None;
            }
            block -= 1;
            survivors = self.survivors::<S, EXCHANGE>(simd, offer, block, Some(Part::LastTask));
        }
    }

    /// One bit for each station of a block, clear if the task is out of its reach, would break a
    /// limit or would raise the peak sum. `partner` is what the stations give in an exchange,
    /// unless they lie on both sides of the source.
    #[inline(always)]
    fn survivors<S: Simd, const EXCHANGE: bool>(
        &self,
        simd: S,
        offer: Offer,
        block: usize,
        partner: Option<Part>,
    ) -> u64 {
        let (lanes, splat) = (offer.load.len(), |value| i16x16::splat(simd, value));
        let rows = &self.blocks[block * PARTS * lanes..][..PARTS * lanes];
        let read = |part: Part, lane: usize| {
            i16x16::from_slice(simd, &rows[part as usize * lanes + lane].0)
        };
        let stations = i16x16::from_fn(simd, |at| at as i16) + (block * WIDTH) as i16;
        let is_later = stations.simd_gt(self.source.station as i16);
        let mut barred = match partner {
            Some(Part::FirstTask) => stations.simd_gt(offer.latest as i16),
            Some(_) => stations.simd_lt(offer.earliest as i16),
            None => stations.simd_gt(offer.latest as i16) | stations.simd_lt(offer.earliest as i16),
        };
        let mut peak_sums = splat(0);
        for (lane, &(old_source, other_peak)) in self.source.lanes[..lanes].iter().enumerate() {
            let mut moved = splat(offer.load[lane]);
            if EXCHANGE {
                moved -= match partner {
                    Some(part) => read(part, lane),
                    None => {
                        is_later.select(read(Part::FirstTask, lane), read(Part::LastTask, lane))
                    }
                };
            }
            let old_target = read(Part::Load, lane);
            let (new_source, new_target) = (splat(old_source) - moved, old_target + moved);
            if lane < FIRST_RISK {
                let higher = if EXCHANGE { new_target.max(new_source) } else { new_target };
                barred |= higher.simd_gt(self.limits[lane]);
            } else {
                let mut staying = splat(other_peak);
                if EXCHANGE {
                    // The target may be the one that holds this peak.
                    staying &= staying.simd_gt(old_target).to_vector();
                }
                peak_sums += staying.max(new_source).max(new_target);
            }
        }
        (!(barred | peak_sums.simd_gt(self.source.peak_sum))).to_bitmask()
    }
}

#[inline(always)]
fn round(load: &impl Load, lane: usize, shifts: &[u32; 3]) -> i16 {
    (load.get(lane) >> shifts[lane.min(FIRST_RISK)]) as i16
}

/// A new load subtracts one rounded value, so it can come out too high by less than one.
#[inline(always)]
fn margin(shift: u32) -> i16 {
    i16::from(shift > 0)
}
