//! A balanced line.

use crate::load::AREA;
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
        let peaks = problem.risk_lanes().map(|lane| problem.peak(lane, &station_of)).collect();
        Self { station_of, peaks }
    }

    /// The line, if it is valid once its empty stations have each been given a task. That raises
    /// no peak and, without rules, always works.
    pub(crate) fn completed(problem: &Problem, mut station_of: Vec<usize>) -> Option<Self> {
        if problem.needs_station_numbers() {
            fill_in_place(problem, &mut station_of);
        } else {
            split_stations(problem, &mut station_of);
        }
        problem.allows(&station_of).then(|| Self::new(problem, station_of))
    }

    pub fn peak_sum(&self) -> i64 {
        self.peaks.iter().sum()
    }
}

/// Numbers the stations that have tasks from zero up, and returns how many there are.
pub(crate) fn without_gaps(station_of: &mut [usize]) -> usize {
    let mut used = station_of.to_vec();
    used.sort_unstable();
    used.dedup();
    station_of.iter_mut().for_each(|station| *station = used.partition_point(|at| at < station));
    used.len()
}

/// Closes the gaps, and splits the first stations until there are enough.
fn split_stations(problem: &Problem, station_of: &mut [usize]) {
    let mut order = problem.cutting_order(station_of);
    order.sort_by_key(|&task| station_of[task]);
    let starts_station = |pair: &[usize]| station_of[pair[0]] != station_of[pair[1]];
    let starts: Vec<_> = order.windows(2).map(starts_station).collect();
    let mut empty = problem.stations - 1 - starts.iter().filter(|&&starts| starts).count();
    let mut station = 0;
    station_of[order[0]] = station;
    for (&task, starts) in order[1..].iter().zip(starts) {
        let splits = !starts && empty > 0;
        empty -= usize::from(splits);
        station += usize::from(starts || splits);
        station_of[task] = station;
    }
}

/// Where station numbers matter, empty stations take a task from before them, last to first, and
/// then from after them. One that takes a station's only task passes the gap along.
fn fill_in_place(problem: &Problem, station_of: &mut [usize]) {
    let mut sizes = vec![0_usize; problem.stations];
    station_of.iter().for_each(|&station| sizes[station] += 1);
    let backward = (0..problem.stations).rev().map(|station| (station, true));
    for (station, from_before) in
        backward.chain((0..problem.stations).map(|station| (station, false)))
    {
        if sizes[station] > 0 {
            continue;
        }
        let legs = problem.legs(station_of);
        let can_come = |&task: &usize| {
            let (first, last) = problem.range(task, station_of, legs.as_ref());
            (station_of[task] < station) == from_before
                && (first..=last).contains(&station)
                && problem.rules.is_equipped(task, station)
                && !problem.rules.is_grouped(task)
                && problem.values[AREA][task] <= problem.area_limit(station)
        };
        let harm =
            |&task: &usize| (sizes[station_of[task]] == 1, station_of[task].abs_diff(station));
        if let Some(task) = (0..station_of.len()).filter(can_come).min_by_key(harm) {
            sizes[station_of[task]] -= 1;
            (station_of[task], sizes[station]) = (station, 1);
        }
    }
}
