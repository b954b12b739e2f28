//! The fewest operators, with one to a station or not, that keep every limit.
//!
//! Splitting a station can raise its lifting index or part a task from the
//! operators that it needs, so a count without a line says nothing of the
//! counts below it. Each is ruled out by itself, unless the relaxation rules it out.

use std::ops::ControlFlow;

use super::parallel::{self, Reduction, Staffed};
use super::problem::Problem;
use super::relaxation::Relaxation;
use crate::bounds;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::search::{self, Settings};

const FIRST_ROUNDS: u64 = 4;
const REDUCTION_ROUNDS: u64 = 25;

/// As `search::fewest_stations`, but it counts operators.
pub fn fewest_stations(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let relaxation = Relaxation::new(problem);
    let is_reducible = !problem.has_all_stations() && problem.factors.added == problem.limits.len();
    if let Some(reduction) = is_reducible.then(|| Reduction::exact(problem, &relaxation)).flatten()
    {
        let further = reduction.further_operators();
        let start = settings.start.as_ref().map(|line| Staffed::of(line).station_of);
        let (least, settings) =
            (least.saturating_sub(further), Settings { start, ..settings.clone() });
        let found = search::fewest_stations(&reduction.added, least, &settings, limits, poll)?;
        let line = found.line.map(|line| reduction.restored(line.station_of));
        return Ok(Outcome { line, lower_bound: found.lower_bound + further as i64, ..found });
    }
    let least = least.max(match problem.is_parallel() {
        true => parallel::least_operators(problem),
        false => bounds::least_stations(&relaxation.for_any_line()),
    });
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || {
        let start = problem
            .is_parallel()
            .then(|| first_line(problem, &relaxation, settings, &limits, &monitor));
        let known: Vec<_> = settings.start.iter().cloned().chain(start.flatten()).collect();
        search(problem, least, &known, settings, &limits, &monitor)
    })
}

/// With parallel operators, a short search of a reduction gives a count to beat.
fn first_line(
    problem: &Problem,
    relaxation: &Relaxation,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Option<Vec<usize>> {
    let reduction = Reduction::by_need(problem, relaxation);
    let settings = Settings { start: None, ..settings.clone() };
    let limits = Limits { iterations: Some(REDUCTION_ROUNDS), ..*limits };
    let found =
        search::fewest_stations_under(&reduction.added, 1, &settings, &limits, &monitor.inner());
    Some(reduction.restored(found.line?.station_of).station_of)
}

fn search(
    problem: &Problem,
    least: usize,
    known: &[Vec<usize>],
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let mut undecided: Vec<_> = (least..=problem.operators).collect();
    let mut outcome = Outcome::without_bound(None, StopReason::Proved);
    let mut shortest = problem.operators + 1;
    for line in known {
        let count = line.iter().max().map_or(0, |last| last + 1);
        let sized = undecided.contains(&count).then(|| problem.with_operators(count)).flatten();
        if let Some(line) = sized.and_then(|sized| sized.line(line)) {
            (outcome.line, shortest) = (Some(line), count);
            undecided.retain(|&each| each < shortest);
        }
    }
    let mut rounds = FIRST_ROUNDS;
    while !undecided.is_empty() && outcome.stop_reason == StopReason::Proved {
        let most = limits.iterations.map_or(rounds, |most| most.min(rounds));
        // Gallop up from the lowest count, and bisect once there is a line.
        let (mut low, mut stride, mut was_short) = (0, 1, false);
        while low < undecided.len() && monitor.stop_reason().is_none() {
            let at = (low + stride - 1).min((low + undecided.len()) / 2);
            let found = line_with(
                problem,
                undecided[at],
                settings,
                Limits { iterations: Some(most), ..*limits },
                monitor,
            );
            monitor.count_iterations(found.iterations);
            if found.line.is_some() {
                (outcome.line, shortest) = (found.line, undecided[at]);
                undecided.truncate(at);
            } else if found.stop_reason == StopReason::Proved {
                undecided.remove(at);
                (low, stride) = (at, 2 * stride);
            } else {
                (low, stride, was_short) = (at + 1, 2 * stride, true);
            }
        }
        let spent =
            (was_short && limits.iterations == Some(most)).then_some(StopReason::Iterations);
        let stopped = monitor.stop_reason().or(spent).filter(|_| !undecided.is_empty());
        outcome.stop_reason = stopped.unwrap_or(StopReason::Proved);
        rounds = if was_short { rounds.saturating_mul(3) } else { rounds };
    }
    let lower_bound = undecided.first().copied().unwrap_or(shortest) as i64;
    Outcome { lower_bound, iterations: monitor.progress().iterations, ..outcome }
}

fn line_with(
    problem: &Problem,
    stations: usize,
    settings: &Settings,
    limits: Limits,
    monitor: &Monitor,
) -> Outcome {
    match problem.with_operators(stations) {
        Some(sized) => super::run(&sized, settings, &limits, &monitor.inner()),
        None => Outcome::without_bound(None, StopReason::Proved),
    }
}
