//! A line to start from, by one reduction after another.

use std::collections::BinaryHeap;
use std::iter::successors;

use super::reduction::{Reduction, needed_operators};
use crate::additive;
use crate::engine::{Outcome, Run, StopReason};
use crate::general::{GeneralProblem, Relaxation};
use crate::model::{Line, Problem, TIME};

/// Where a failure proves nothing, the additive search gives up after so many rounds.
const ROUNDS: u64 = 30;

/// Looks for a line to start from. It keeps the links, the allowances and all but the joint
/// restrictions, and may pass any limit. Without one, only `Proved` says that no line exists.
pub fn first_line(problem: &GeneralProblem, relaxation: &Relaxation, run: &Run) -> Outcome {
    let Run { limits, monitor, .. } = run;
    let within = |iterations: Option<u64>| {
        move |added: &_| {
            additive::solve(added, &run.inner().with_start(None).with_iterations(iterations))
        }
    };
    if let Some(reduction) = Reduction::exact(problem, relaxation) {
        return reduction.any_line(problem, within(limits.iterations));
    }
    let added = relaxation.for_any_line();
    let needed = needed_operators(problem, &added);
    let further: usize = needed.iter().map(|count| count - 1).sum();
    let clamped = |count: usize| count.clamp(problem.least_stations(), problem.base.stations);
    let usual = clamped(problem.staffing.operators.saturating_sub(further));
    let today = added.restrictions.moves.homes.iter().flatten().max().map(|last| clamped(last + 1));
    // With the times as its risk, its first line is roughly level.
    let (zeros, times) = (vec![0; needed.len()], added.values[TIME].clone());
    let mut unlimited = added.with_values(vec![zeros.clone(), zeros, times], &[]);
    unlimited.restrictions.drop_joint();
    let rounds = limits.iterations.map_or(ROUNDS, |most| most.max(ROUNDS));
    let search = within(Some(rounds));
    let staffed_first = |added: &Problem, stations: Option<usize>, by_need: bool| {
        if monitor.stop_reason().is_some() {
            return None;
        }
        let operators = hand_out(problem, &needed, stations?, by_need)?;
        Reduction::new(problem, added, operators).any_line(problem, search).line
    };
    let staffed_afterwards = |stations: usize| {
        if monitor.stop_reason().is_some() {
            return None;
        }
        let line = search(&unlimited.with_stations(stations)?).line?;
        staffed(problem, line.station_of)
    };
    // Past the stations that the bans leave open, most stations may find no work.
    let open = added.restrictions.places.end_of_open_stations().map(clamped);
    let more_and_more = |&count: &usize| Some(2 * count + 1 - open?);
    let mut counts = successors(open, more_and_more).take_while(|&count| count <= usual);
    let line = staffed_first(&added, Some(usual), true)
        .or_else(|| staffed_first(&added, today.filter(|&count| count != usual), true))
        .or_else(|| staffed_first(&unlimited, today, false))
        .or_else(|| counts.find_map(staffed_afterwards))
        .or_else(|| staffed_first(&unlimited, Some(usual), false))
        .or_else(|| staffed_first(&unlimited, Some(problem.base.stations), false));
    Outcome::new(line, monitor.stop_reason().unwrap_or(StopReason::Iterations))
}

/// Each further operator joins the station with the most time for each, of those that allow one.
fn staffed(problem: &GeneralProblem, station_of: Vec<usize>) -> Option<Line> {
    let stations = station_of.iter().max()? + 1;
    let (mut times, mut allowed) = (vec![0; stations], vec![1; stations]);
    for (task, &station) in station_of.iter().enumerate() {
        times[station] += problem.base.values[TIME][task];
        allowed[station] = problem.allowance(task).max(allowed[station]);
    }
    let claim = |at: usize, has: usize| (has < allowed[at]).then_some((times[at] / has as i64, at));
    let mut claims: BinaryHeap<_> = (0..stations).filter_map(|at| claim(at, 1)).collect();
    let mut operators = vec![1; stations];
    for _ in stations..problem.staffing.operators {
        let (_, at) = claims.pop()?;
        operators[at] += 1;
        claims.extend(claim(at, operators[at]));
    }
    Some(Line { operators, ..Line::new(station_of) })
}

/// Gives tasks the operators that so many stations leave over, one at a time. They go where they
/// are needed and then to the longest tasks or, unless `by_need`, where the most are allowed.
fn hand_out(
    problem: &GeneralProblem,
    needed: &[usize],
    stations: usize,
    by_need: bool,
) -> Option<Vec<usize>> {
    let claim = |task: usize, has: usize| {
        let share = problem.base.values[TIME][task] / has as i64;
        let urgency =
            if by_need { usize::from(has < needed[task]) } else { problem.allowance(task) };
        (has < problem.allowance(task)).then_some((urgency, share, task))
    };
    let (mut operators, mut shared) = (vec![1; needed.len()], 0);
    let mut claims: BinaryHeap<_> = (0..needed.len()).filter_map(|task| claim(task, 1)).collect();
    let mut left = problem.staffing.operators.checked_sub(stations)?;
    while left > 0 {
        let (.., task) = claims.pop()?;
        if operators[task] > 1 || shared < stations {
            shared += usize::from(operators[task] == 1);
            (operators[task], left) = (operators[task] + 1, left - 1);
            claims.extend(claim(task, operators[task]));
        }
    }
    Some(operators)
}
