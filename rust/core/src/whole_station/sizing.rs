//! The fewest stations that keep every index within its limit.
//!
//! Splitting a station can raise its lifting index, so a count without a line says nothing of the
//! counts below it. Each is ruled out by itself, unless the relaxation rules it out.

use std::ops::ControlFlow;

use super::problem::Problem;
use super::relaxation::Relaxation;
use crate::bounds;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::search::Settings;

const FIRST_ROUNDS: u64 = 4;

/// As `search::fewest_stations`.
pub fn fewest_stations(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || search(problem, least, settings, &limits, &monitor))
}

fn search(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let relaxation = Relaxation::new(problem);
    let mut undecided: Vec<_> = (least.max(bounds::least_stations(&relaxation.for_any_line()))
        ..=problem.base.stations)
        .collect();
    let mut outcome = Outcome::without_bound(None, StopReason::Proved);
    let mut shortest = problem.base.stations + 1;
    let today = settings.start.as_ref().and_then(|line| Some((line, line.iter().max()? + 1)));
    if let Some((line, stations)) = today.filter(|(_, stations)| undecided.contains(stations)) {
        outcome.line = problem.with_stations(stations).and_then(|sized| sized.line(line));
        shortest = if outcome.line.is_some() { stations } else { shortest };
        undecided.retain(|&each| each < shortest);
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
    match problem.with_stations(stations) {
        Some(sized) => super::run(&sized, settings, &limits, &monitor.inner()),
        None => Outcome::without_bound(None, StopReason::Proved),
    }
}
