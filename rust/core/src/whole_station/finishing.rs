//! Improves what the objective does not see, and raises no peak: the moves, or else the levels of
//! the stations under the peaks.

use std::ops::ControlFlow;

use super::anneal::{between, sweep_length};
use super::best::Best;
use super::exact::exact_search;
use super::priced::Priced;
use super::problem::Problem;
use super::relaxation::Relaxation;
use super::walk::Walk;
use crate::line::Line;
use crate::random::Random;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};

const LEVELLING_TRIES_PER_TASK: usize = 300;
const UNDOING_TRIES_PER_TASK: usize = 3000;
/// The exact search for a line with a move less gives up after so many steps.
const EXACT_STEPS: usize = 200_000;

/// `start` must be a valid line. Of the limits only the time applies, since it ends by itself.
pub fn fewest_moves(
    problem: &Problem,
    start: Vec<usize>,
    seed: u64,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    let line = monitor.supervise(1, poll, || {
        let mut line = undo_moves(problem, problem.line(&start)?, seed, &monitor);
        while let Some(nearer) =
            one_move_less(problem, &line).filter(|_| monitor.stop_reason().is_none())
        {
            line = nearer;
        }
        Some(line)
    })?;
    Ok(Outcome::without_bound(line, monitor.stop_reason().unwrap_or(StopReason::Iterations)))
}

fn undo_moves(problem: &Problem, line: Line, seed: u64, monitor: &Monitor) -> Line {
    let capped = problem.under(&line.peaks);
    let mut walk = walk_within(&capped, &line);
    walk.priced.costs.ignore_risk();
    walk.priced.soften(1.0);
    let (mut fewest, mut nearest) = (walk.priced.moved, line.station_of.clone());
    let (random, tries) = (&mut Random::new(seed, 0), sweep_length(problem));
    let sweeps = (UNDOING_TRIES_PER_TASK * problem.base.task_count()).div_ceil(tries);
    for sweep in (0..sweeps).take_while(|_| monitor.stop_reason().is_none()) {
        // The first sweep only undoes moves, so that a short time limit still gets the easy ones.
        let progress = if sweep == 0 { 1.0 } else { sweep as f64 / sweeps as f64 };
        walk.priced.move_price = between((2.0, 14.0), progress) as f32;
        walk.sweep(1.0, tries, random, |priced: &Priced, line: &dyn Fn() -> Vec<usize>| {
            if priced.moved < fewest && priced.is_valid() {
                (fewest, nearest) = (priced.moved, line());
            }
        });
    }
    capped.line(&nearest).unwrap_or(line)
}

/// Here the factors may trade their peaks.
fn one_move_less(problem: &Problem, line: &Line) -> Option<Line> {
    let most = problem.moves(&line.station_of).checked_sub(1)?;
    let windows = Relaxation::new(problem).windows(problem)?;
    let mut best = Best { line: None, value: problem.value(&line.peaks) + 1 };
    exact_search(problem, &vec![0; line.peaks.len()], windows, Some(most))
        .advance(&mut best, EXACT_STEPS);
    best.line
}

pub(super) fn level(problem: &Problem, line: Line, seed: u64, monitor: &Monitor) -> Line {
    let capped = problem.under(&line.peaks);
    let mut walk = walk_within(&capped, &line);
    let (random, tries) = (&mut Random::new(seed, 0), sweep_length(problem));
    let sweeps = (LEVELLING_TRIES_PER_TASK * problem.base.task_count()).div_ceil(tries);
    for _ in (0..sweeps).take_while(|_| monitor.stop_reason().is_none()) {
        walk.priced.soften(4.0);
        walk.sweep(0.0, tries, random, |_: &Priced, _: &dyn Fn() -> Vec<usize>| {});
    }
    capped.line(&walk.to_line()).unwrap_or(line)
}

fn walk_within<'a>(capped: &'a Problem, line: &Line) -> Walk<'a> {
    let mut walk = Walk::new(capped, &vec![0; line.peaks.len()], &line.station_of);
    walk.priced.costs.forbid_passing();
    walk
}
