//! Improves what the objective does not see, and raises no peak: the moves, or else the levels of
//! the stations under the peaks.

use super::anneal::sweep_length;
use super::exact::Scope;
use super::layout::Layout;
use super::problem::GeneralProblem;
use super::relaxation::Relaxation;
use super::walk::Walk;
use crate::engine::{Incumbent, Monitor};
use crate::model::{Line, Random, Solution, between};

const LEVELLING_TRIES_PER_TASK: usize = 300;
const UNDOING_TRIES_PER_TASK: usize = 3000;
/// The exact search for a line with a move less gives up after so many steps.
const EXACT_STEPS: usize = 200_000;

/// Returns a line as good as `start` with as few moves as it finds, or `None` if `start` is not
/// valid.
pub fn fewest_moves(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    start: &Line,
    seed: u64,
    monitor: &Monitor,
) -> Option<Line> {
    let mut best = undo_moves(problem, layout, layout.solution(problem, start)?, seed, monitor);
    while monitor.stop_reason().is_none()
        && let Some(nearer) = one_move_less(problem, layout, &best)
    {
        best = nearer;
    }
    Some(best.line)
}

fn undo_moves(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    start: Solution,
    seed: u64,
    monitor: &Monitor,
) -> Solution {
    let capped = problem.under(&start.peaks);
    let mut walk = walk_within(&capped, layout, &start);
    walk.priced.costs.ignore_risk();
    walk.priced.soften(1.0);
    let (mut fewest, mut nearest) = (walk.priced.moved, start.line.clone());
    let (random, tries) = (&mut Random::new(seed, 0), sweep_length(problem));
    let sweeps = (UNDOING_TRIES_PER_TASK * problem.base.task_count()).div_ceil(tries);
    for sweep in (0..sweeps).take_while(|_| monitor.stop_reason().is_none()) {
        // The first sweep only undoes moves, so that a short time limit still gets the easy ones.
        let progress = if sweep == 0 { 1.0 } else { sweep as f64 / sweeps as f64 };
        walk.priced.move_price = between((2.0, 14.0), progress) as f32;
        walk.sweep(1.0, tries, random, &mut |priced, line| {
            if priced.moved < fewest && priced.is_valid() {
                (fewest, nearest) = (priced.moved, line());
            }
        });
    }
    layout.solution(&capped, &nearest).unwrap_or(start)
}

/// Here the factors may trade their peaks.
fn one_move_less(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    best: &Solution,
) -> Option<Solution> {
    let scope = Scope {
        most_moves: Some(layout.moves(&problem.base, &best.line).checked_sub(1)?),
        windows: layout.windows(problem, &Relaxation::new(problem))?,
        floors: vec![0; best.peaks.len()],
    };
    let mut incumbent = Incumbent::new(problem.base.objective, scope.floors.clone(), best.value);
    layout.exact_search(problem, scope).advance(&mut incumbent, EXACT_STEPS);
    incumbent.into_best()
}

/// Returns a line with no higher peak, whose other stations are more level.
pub fn level(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    best: &Solution,
    seed: u64,
    monitor: &Monitor,
) -> Line {
    let capped = problem.under(&best.peaks);
    let mut walk = walk_within(&capped, layout, best);
    let (random, tries) = (&mut Random::new(seed, 0), sweep_length(problem));
    let sweeps = (LEVELLING_TRIES_PER_TASK * problem.base.task_count()).div_ceil(tries);
    for _ in (0..sweeps).take_while(|_| monitor.stop_reason().is_none()) {
        walk.priced.soften(4.0);
        walk.sweep(0.0, tries, random, &mut |_, _| {});
    }
    let levelled = layout.solution(&capped, &walk.line());
    levelled.map_or_else(|| best.line.clone(), |solution| solution.line)
}

fn walk_within<'a>(
    capped: &'a GeneralProblem,
    layout: &'a dyn Layout,
    start: &Solution,
) -> Walk<'a> {
    let mut walk = Walk::new(capped, layout, &vec![0; start.peaks.len()], &start.line);
    walk.priced.costs.forbid_passing();
    walk
}
