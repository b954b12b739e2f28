//! The earliest and latest station of each task, from the work that must precede and follow it.

use super::arithmetic::divide_up;
use super::graph::Graph;

/// The stations that each task can take.
#[derive(Clone, Debug)]
pub struct Windows {
    /// Each task's first station.
    pub earliest: Vec<usize>,
    /// Each task's last station.
    pub latest: Vec<usize>,
}

/// A limit on one lane, with all that is needed to narrow the windows by it.
pub struct LaneLimit<'a> {
    pub graph: &'a Graph,
    pub stations: usize,
    pub limit: i64,
    /// Each task's value.
    pub values: &'a [i64],
    /// Each task's value, plus that of all tasks that must come before it.
    pub heads: &'a [i64],
    /// Each task's value, plus that of all tasks that must come after it.
    pub tails: &'a [i64],
    /// Tells whether a task is kept from a station within its range. `None` if no task is.
    pub barring: Option<&'a dyn Fn(usize, usize) -> bool>,
}

impl LaneLimit<'_> {
    /// Returns how many stations so much work needs beyond the first.
    #[inline(always)]
    pub fn further_stations(&self, work: i64) -> usize {
        (divide_up(work, self.limit).max(1) - 1) as usize
    }

    /// Returns 1 if two tasks are too large to share a station, and otherwise 0.
    #[inline(always)]
    pub fn least_distance(&self, one: usize, other: usize) -> usize {
        usize::from(self.values[one] + self.values[other] > self.limit)
    }

    /// Returns whether the task is kept from a station within its range.
    #[inline(always)]
    pub fn is_barred(&self, task: usize, station: usize) -> bool {
        self.barring.is_some_and(|is_barred| is_barred(task, station))
    }
}
