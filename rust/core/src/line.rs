//! A balanced line.

use crate::problem::Problem;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The station of each task.
    pub station_of: Vec<usize>,
    /// Each factor's highest station risk.
    pub peaks: Vec<i64>,
}

impl Line {
    pub(crate) fn new(problem: &Problem, station_of: Vec<usize>) -> Self {
        let peak = |lane: usize| {
            let mut loads = vec![0; problem.stations];
            for (&station, value) in station_of.iter().zip(&problem.values[lane]) {
                loads[station] += value;
            }
            loads.into_iter().max().unwrap_or(0)
        };
        let peaks = problem.risk_lanes().map(peak).collect();
        Self { station_of, peaks }
    }

    pub fn peak_sum(&self) -> i64 {
        self.peaks.iter().sum()
    }
}
