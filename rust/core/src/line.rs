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

    /// Splits stations until none is empty, which raises no load.
    pub(crate) fn without_empty_stations(problem: &Problem, mut station_of: Vec<usize>) -> Self {
        let mut order = problem.graph.order.clone();
        order.sort_by_key(|&task| station_of[task]);
        let starts_station: Vec<_> = order
            .windows(2)
            .map(|pair| station_of[pair[0]] != station_of[pair[1]])
            .collect();
        let mut empty =
            problem.stations - 1 - starts_station.iter().filter(|&&starts| starts).count();
        let mut station = 0;
        station_of[order[0]] = station;
        for (&task, starts) in order[1..].iter().zip(starts_station) {
            let splits = !starts && empty > 0;
            empty -= usize::from(splits);
            station += usize::from(starts || splits);
            station_of[task] = station;
        }
        Self::new(problem, station_of)
    }

    pub fn peak_sum(&self) -> i64 {
        self.peaks.iter().sum()
    }
}
