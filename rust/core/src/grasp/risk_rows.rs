//! Rules out moves to eight stations at once, with one factor.
//!
//! A loop over the stations in a task's reach has a random length, so its end is mispredicted for
//! each task. On a short line it costs less to test them all.

use std::hint::select_unpredictable;

use fearless_simd::prelude::*;

use super::stations::Stations;
use super::tasks::Tasks;
use crate::model::{FIRST_RISK, Lane, Load};

const WIDTH: usize = 8;
/// With more stations than these, testing them all costs more than the loop.
const MOST_STATIONS: usize = 48;

/// The risks of eight stations, and of their first and last tasks.
#[derive(Clone, Copy, Default)]
struct Block<T> {
    stations: [T; WIDTH],
    first_tasks: [T; WIDTH],
    last_tasks: [T; WIDTH],
}

/// An exact copy of a line's risks, in rows.
pub struct RiskRows<T> {
    blocks: Vec<Block<T>>,
}

impl<T: Lane> RiskRows<T> {
    /// Returns rows for a short line with one factor.
    pub fn if_worthwhile<L: Load<Lane = T>>(tasks: &Tasks<L>) -> Option<Self> {
        let blocks = vec![Block::default(); tasks.stations.div_ceil(WIDTH)];
        (tasks.factors == 1 && tasks.stations <= MOST_STATIONS).then_some(Self { blocks })
    }

    /// Brings the copy of a station up to date.
    #[inline(always)]
    pub fn copy<L: Load<Lane = T>>(&mut self, line: &Stations<L>, station: usize) {
        let (block, at) = (&mut self.blocks[station / WIDTH], station % WIDTH);
        let risk_of = |task: usize| line.tasks.loads[task].lane(FIRST_RISK);
        block.stations[at] = line.load(station).lane(FIRST_RISK);
        block.first_tasks[at] = risk_of(line.runs.first_task(station));
        block.last_tasks[at] = risk_of(line.runs.last_task(station));
    }

    /// Returns the first task of the riskiest station and the first target for it that `gains`
    /// accepts: later stations, then earlier ones, nearest first.
    #[inline(always)]
    pub fn first_move<S: Simd, L: Load<Lane = T>, const EXCHANGE: bool>(
        &self,
        simd: S,
        line: &Stations<L>,
        source: usize,
        gains: impl Fn(usize, usize) -> bool,
    ) -> Option<(usize, usize)> {
        let (runs, peak) = (&line.runs, line.load(source).lane(FIRST_RISK));
        let (later, earlier) = (!1 << source, !(!0 << source));
        let read = |row: &[T; WIDTH]| -> T::Vector<S> { SimdBase::from_slice(simd, row) };
        let splat = |value: T| -> T::Vector<S> { SimdBase::splat(simd, value) };
        let mut task = runs.first_task(source);
        loop {
            let risk = line.tasks.loads[task].lane(FIRST_RISK);
            let (mut forward, mut backward) = (0_u64, 0_u64);
            for (index, block) in self.blocks.iter().enumerate() {
                // Both stations must end under the peak.
                let excess = read(&block.stations) + splat(risk - peak);
                let passing = |partners: &[T; WIDTH]| {
                    let back = if EXCHANGE { read(partners) } else { splat(T::default()) };
                    (back.simd_gt(excess) & back.simd_lt(splat(risk))).to_bitmask()
                        << (index * WIDTH)
                };
                forward |= passing(&block.first_tasks);
                backward |= passing(&block.last_tasks);
            }
            forward &= later & !(!1 << runs.latest_station(task));
            backward &= earlier & (!0 << runs.earliest_station(task));
            while forward | backward != 0 {
                let target = select_unpredictable(
                    forward != 0,
                    forward.trailing_zeros(),
                    (backward | 1).ilog2(),
                );
                if gains(task, target as usize) {
                    return Some((task, target as usize));
                }
                (forward, backward) = (forward & !(1 << target), backward & !(1 << target));
            }
            task = runs.task_after(task)?;
        }
    }
}
