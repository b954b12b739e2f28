//! From the stations that a strategy has filled to a line with a task in every station.

use std::iter::once;

use crate::engine::Incumbent;
use crate::model::{AREA, Line, Occupancy, Problem, Solution, close_gaps, tasks_by_station};

/// Returns an incumbent that has no line yet.
pub fn new_incumbent(problem: &Problem, floors: Vec<i64>) -> Incumbent {
    Incumbent::new(problem.objective, floors, problem.objective.of(problem.risk_limits()))
}

/// Completes a line, and takes it if it is valid and better. Returns whether it did.
pub fn offer(problem: &Problem, incumbent: &mut Incumbent, mut station_of: Vec<usize>) -> bool {
    let Some(solution) = completed(problem, station_of.clone()) else {
        incumbent.rejected_at = Some(incumbent.target());
        return false;
    };
    if !incumbent.offer(solution) {
        return false;
    }
    // Splitting its stations may be what made it valid.
    if !problem.needs_station_numbers()
        && close_gaps(&mut station_of) < problem.stations
        && problem.allows_with_gaps(&station_of)
    {
        incumbent.unsplit = Some(Line::new(station_of));
    }
    true
}

/// Returns the line, if it is valid once its empty stations have each been given a task. That
/// raises no peak and, without rules, always works.
pub fn completed(problem: &Problem, mut station_of: Vec<usize>) -> Option<Solution> {
    if problem.needs_station_numbers() {
        fill_in_place(problem, &mut station_of);
    } else {
        split_stations(problem, &mut station_of);
    }
    problem.allows(&station_of).then(|| problem.scored(station_of))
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
    let mut members = tasks_by_station(station_of);
    members.resize(problem.stations, Vec::new());
    let backward = (0..problem.stations).rev().map(|station| (station, true));
    for (station, from_before) in
        backward.chain((0..problem.stations).map(|station| (station, false)))
    {
        if !members[station].is_empty() {
            continue;
        }
        let legs = problem.legs(station_of);
        let can_come = |&task: &usize| {
            let (first, last) = problem.range(task, station_of, legs.as_deref());
            (first..=last).contains(&station)
                && !problem.restrictions.places.bans(task, station)
                && !problem.restrictions.is_grouped(task)
                && problem.values[AREA][task] <= problem.area_limit(station)
                && (!problem.restrictions.has_own_windows()
                    || Occupancy::default().can_hold(&problem.restrictions, station, once(task)))
        };
        let nearest_first = (1..problem.stations).map_while(|distance| {
            let source =
                if from_before { station.checked_sub(distance)? } else { station + distance };
            members.get(source)
        });
        let (crowded, single) = (
            nearest_first.clone().filter(|tasks| tasks.len() > 1),
            nearest_first.filter(|tasks| tasks.len() == 1),
        );
        if let Some(task) = crowded.chain(single).flatten().copied().find(can_come) {
            members[station_of[task]].retain(|&other| other != task);
            members[station].push(task);
            station_of[task] = station;
        }
    }
}
