//! A line at once, however long: Helgeson and Birnie's rule of ranked positional weights.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::model::{AREA, Load, Occupancy, Problem};

/// It looks at no more ready tasks than this, so that it stays quick on a long line.
const CANDIDATES: usize = 256;

/// Returns each task's station. It need not be valid, and may have a station past the problem's
/// last.
pub fn ranked_line<L: Load>(problem: &Problem) -> Vec<usize> {
    let (graph, tasks) = (&problem.graph, 0..problem.task_count());
    let limits = L::from_lanes(problem.limits.iter().copied());
    let ranked = |task: usize| {
        let lanes = problem.tails.iter().zip(&problem.limits);
        let weight: i64 = lanes.map(|(tails, &limit)| (tails[task] << 10) / limit.max(1)).sum();
        (Reverse(weight), task)
    };
    let mut waiting = graph.predecessor_counts();
    let mut ready: BTreeSet<_> = tasks.filter(|&task| waiting[task] == 0).map(ranked).collect();
    let (mut station_of, mut station, mut load) = (vec![usize::MAX; waiting.len()], 0, L::zero());
    let mut occupancy = Occupancy::default();
    occupancy.open(&problem.restrictions, station);
    while let Some(&first) = ready.first() {
        let fits = |&(_, task): &(_, usize)| {
            let (restrictions, with_task) = (&problem.restrictions, load + problem.load(task));
            with_task.fits(limits)
                && with_task.get(AREA) <= problem.area_limit(station)
                && occupancy.admits(restrictions, task)
                && restrictions.may_join(task, station, &station_of)
        };
        let chosen = ready.iter().copied().take(CANDIDATES).find(fits);
        // Past the last station the line is lost, and only has to end.
        let Some(chosen) = chosen.or((station >= problem.stations).then_some(first)) else {
            (station, load) = (station + 1, L::zero());
            occupancy.open(&problem.restrictions, station);
            continue;
        };
        ready.remove(&chosen);
        let (_, task) = chosen;
        load += problem.load(task);
        occupancy.add(&problem.restrictions, task);
        station_of[task] = station;
        for next in graph.successors.of(task) {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.insert(ranked(next));
            }
        }
    }
    station_of
}
