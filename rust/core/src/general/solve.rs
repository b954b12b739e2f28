//! One search: the bounds, a first line, the portfolio, and the levelling of a proved line.

use super::exact::Scope;
use super::finishing::level;
use super::launch;
use super::layout::Layout;
use super::portfolio::new_portfolio;
use super::problem::GeneralProblem;
use super::relaxation::Relaxation;
use crate::engine::{Incumbent, Outcome, Run, StopReason};
use crate::model::Line;

/// The first line gets at least so many rounds of its own, whatever the iteration limit.
const FIRST_LINE_ROUNDS: u64 = 20;
/// The share of the time after which `Tactics::gives_up_early` applies.
const SHARE_WITHOUT_A_LINE: f64 = 0.55;

/// Searches for the line with the lowest objective, and for a proof. An iteration is one round.
pub fn solve(problem: &GeneralProblem, layout: &dyn Layout, run: &Run) -> Outcome {
    solve_from(problem, layout, 0, None, run)
}

/// Does the same, given a value that no line is under. A line that is `near` takes the place of
/// `Layout::first_line`.
pub fn solve_from(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    least: i64,
    near: Option<&Line>,
    run: &Run,
) -> Outcome {
    let Run { settings, limits, monitor } = run;
    let relaxation = Relaxation::new(problem);
    let Some(floors) = layout.peak_floors(problem, &relaxation) else {
        return Outcome::infeasible();
    };
    let Some(windows) = layout.windows(problem, &relaxation) else { return Outcome::infeasible() };
    let bound = problem.value(&floors).max(least);
    monitor.report_bound(bound);

    let first = first_line(problem, layout, &relaxation, near, run);
    let goes_on =
        first.stop_reason == StopReason::Iterations && layout.tactics().searches_without_start;
    if first.line.is_none() && !goes_on {
        return Outcome { lower_bound: bound, ..Outcome::new(None, first.stop_reason) };
    }
    let counted_floors = problem.topped(&floors).collect();
    let mut incumbent =
        Incumbent::new(problem.base.objective, counted_floors, problem.highest_value());
    incumbent.rule_out(least - 1);
    if let Some(solution) = first.line.as_ref().and_then(|line| layout.solution(problem, line)) {
        incumbent.offer(solution);
    }
    incumbent.publish(monitor);

    let moves = &problem.base.restrictions.moves;
    let scope = Scope { floors, windows, most_moves: moves.most };
    let mut portfolio = new_portfolio(problem, layout, scope, first.line.as_ref(), run, &incumbent);
    let mut stopped = None;
    if layout.tactics().gives_up_early && limits.iterations.is_none() && !settings.any_line {
        let brief = monitor.for_share(SHARE_WITHOUT_A_LINE);
        stopped = portfolio.run(&**monitor, &mut incumbent, None, true, &brief);
    }
    let stopped = stopped.or_else(|| {
        portfolio.run(&**monitor, &mut incumbent, limits.iterations, settings.any_line, monitor)
    });

    // A proof may come before the stations under the peaks have been levelled. With a line today,
    // levelling would move tasks for no gain in the objective.
    let may_level = incumbent.gap() == 0 && !settings.any_line && !moves.has_homes();
    let best = incumbent.best().filter(|_| may_level);
    let levelled = best.map(|best| level(problem, layout, best, settings.seed, monitor));
    let mut outcome = incumbent.into_outcome(stopped, monitor);
    outcome.line = levelled.or(outcome.line);
    if outcome.line.is_none() {
        outcome.lower_bound = bound;
    }
    outcome
}

fn first_line(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    relaxation: &Relaxation,
    near: Option<&Line>,
    run: &Run,
) -> Outcome {
    if run.settings.start.as_ref().is_some_and(|start| layout.solution(problem, start).is_some()) {
        return Outcome::new(run.settings.start.clone(), StopReason::Iterations);
    }
    if near.is_some() {
        return Outcome::new(near.cloned(), StopReason::Iterations);
    }
    let rounds = run.limits.iterations.map(|most| most.max(FIRST_LINE_ROUNDS));
    let mut run = run.inner().with_iterations(rounds);
    run.settings.any_line = true;
    let mut first = layout.first_line(problem, relaxation, &run);
    first.line = first.line.map(|line| launch::with_order(problem, line));
    first
}
