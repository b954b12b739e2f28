//! The line and its launch order, found together, where the risks add up.
//!
//! The additive search does far better than annealing, but needs a fixed order. So searches take
//! turns: for the line in one order, for the order on one line, and for both by annealing. Only those
//! that leave the order open give bounds and proofs.

use super::launch::{Launch, with_order};
use super::layout::Layout;
use super::problem::GeneralProblem;
use super::relaxation::Relaxation;
use super::solve::{solve, solve_from};
use crate::engine::{Outcome, Run, StopReason};
use crate::model::{Line, OverloadLimit, Problem, Product, Solution};
use crate::sequence::Day;
use crate::{additive, sequence};

// Each share is of the time that is left.
/// For the first search with the order left open, and for the second, which comes only if the first
/// one's line had an order.
const OPEN_SHARES: [f64; 2] = [0.2, 0.8];
/// For lowering the overload of a line that has no order, and for one step of that.
const LOWERING_SHARES: (f64, f64) = (0.4, 0.1);
/// For each search in one order. They go on while they gain, but at most so many times.
const IN_ONE_ORDER: (f64, usize) = (0.2, 8);
/// For the annealing that ends each turn.
const ANNEALING_SHARES: [f64; 3] = [0.4, 0.5, 1.0];
/// An order is sought for a line whose times are longer by a share of the room: while the overload
/// is lowered, and while the risk is.
const MARGINS: (f64, f64) = (0.03, 0.15);
const ROUNDS_FOR_AN_ORDER: u64 = 10;

/// Searches as `solve` does. An iteration limit is for each of the searches that take turns.
pub fn solve_with_order(problem: &GeneralProblem, layout: &dyn Layout, run: &Run) -> Outcome {
    let adds_up = problem.factors.added == problem.limits.len() && problem.workforce.is_none();
    let Some(launch) = Launch::of(problem).filter(|_| adds_up && !run.settings.any_line) else {
        return solve(problem, layout, run);
    };
    let base = problem.base.clone().tightened();
    let mut turns = Turns { problem, layout, launch, base, best: None, least: 0, run };
    turns.offer(run.settings.start.as_ref());
    let mut near = None;
    for share in OPEN_SHARES {
        let found =
            turns.additive(&turns.base, turns.starting_at_best(run.inner().for_share(share)));
        if found.line.is_none() && found.stop_reason == StopReason::Proved {
            return Outcome::infeasible();
        }
        turns.least = turns.least.max(found.lower_bound);
        near = found.line.map(|line| turns.with_best_order(line));
        if !turns.offer(near.as_ref()) || turns.is_over() {
            break;
        }
    }
    if turns.best.is_none() {
        near = near.map(|line| turns.lower_overload(line));
        turns.offer(near.as_ref());
    }
    let mut outcome = Outcome::new(None, StopReason::Time);
    for (turn, share) in ANNEALING_SHARES.into_iter().enumerate() {
        turns.lower_risk();
        // Without a line by now, the rest of the time is better spent on a remedy.
        if turn + 1 == ANNEALING_SHARES.len() && turns.best.is_none() {
            break;
        }
        let own = turns.starting_at_best(run.for_share(share));
        outcome = solve_from(problem, layout, turns.least, near.as_ref(), &own);
        if matches!(outcome.stop_reason, StopReason::Proved | StopReason::Interrupted) {
            break;
        }
        turns.least = turns.least.max(outcome.lower_bound);
        turns.offer(outcome.line.as_ref());
    }
    Outcome { iterations: run.monitor.progress().iterations, ..outcome }
}

struct Turns<'a> {
    problem: &'a GeneralProblem,
    layout: &'a dyn Layout,
    launch: Launch<'a>,
    /// The problem for the additive search, with the order left open.
    base: Problem,
    best: Option<Solution>,
    /// No line is under this, in any order.
    least: i64,
    run: &'a Run,
}

impl Turns<'_> {
    fn is_over(&self) -> bool {
        let is_proved = self.best.as_ref().is_some_and(|best| best.value <= self.least);
        is_proved || self.run.monitor.stop_reason().is_some()
    }

    fn starting_at_best(&self, run: Run) -> Run {
        run.with_start(self.best.as_ref().map(|best| best.line.clone()))
    }

    fn additive(&self, problem: &Problem, run: Run) -> Outcome {
        let outcome = additive::solve(problem, &run);
        self.run.monitor.count_iterations(outcome.iterations);
        outcome
    }

    /// Takes a line if it is valid and better. Returns whether it is valid.
    fn offer(&mut self, line: Option<&Line>) -> bool {
        let solution = line.and_then(|line| self.layout.solution(self.problem, line));
        let (is_valid, monitor) = (solution.is_some(), &self.run.monitor);
        self.best = self.best.take().into_iter().chain(solution).min_by_key(|each| each.value);
        if let Some(best) = &self.best {
            monitor.report_line(best.value);
        }
        monitor.report_bound(self.least);
        monitor.note_improvement();
        is_valid
    }

    /// Returns the line with an order that keeps the limit, or else with the least overload.
    fn with_best_order(&self, line: Line) -> Line {
        let line = with_order(self.problem, line);
        if self.layout.solution(self.problem, &line).is_some() {
            return line;
        }
        Line { sequence: self.best_order(&self.launch.day_of(&line, 0.0), &line), ..line }
    }

    fn best_order(&self, day: &Day, start: &Line) -> Vec<Product> {
        let brief = self.run.inner().for_share(0.1).with_iterations(Some(ROUNDS_FOR_AN_ORDER));
        let found = sequence::solve(day, None, &brief.with_start(Some(start.clone()))).line;
        found.map_or_else(|| start.sequence.clone(), |found| found.sequence)
    }

    /// Asks in turn for a line with less overload in its worst station, and for a better order.
    fn lower_overload(&self, mut line: Line) -> Line {
        /// The share of the overload that a step tries to take off at first, and the least.
        const STRIDES: (f64, f64) = (0.5, 0.03);
        const MOST_STEPS: usize = 40;
        let (plain, most) = (Relaxation::new(self.problem).for_any_line(), self.launch.limit.most);
        let mut whole = self.run.for_share(LOWERING_SHARES.0).with_start(None);
        whole.settings.any_line = true;
        let mut stride = STRIDES.0;
        for _ in 0..MOST_STEPS {
            if stride < STRIDES.1 || whole.monitor.stop_reason().is_some() {
                break;
            }
            let overloads = self.launch.day_of(&line, 0.0).overloads(&line.sequence);
            let Some(excess) =
                overloads.into_iter().map(|each| each - most).max().filter(|&each| each > 0)
            else {
                break;
            };
            let aim = most + ((1.0 - stride) * excess as f64) as i64;
            let step = whole.inner().for_share(LOWERING_SHARES.1);
            match self.additive(&in_order(&plain, &line.sequence, aim), step).line {
                Some(found) => {
                    let found = Line { sequence: line.sequence, ..found };
                    line = Line {
                        sequence: self.best_order(&self.launch.day_of(&found, MARGINS.0), &found),
                        ..found
                    };
                    stride = (2.0 * stride).min(1.0);
                }
                None => stride /= 3.0,
            }
        }
        line
    }

    /// Asks in turn for an order that leaves the best line some room, and for a better line in it.
    fn lower_risk(&mut self) {
        let ((share, most_steps), most) = (IN_ONE_ORDER, self.launch.limit.most);
        for _ in 0..most_steps {
            let Some(Solution { line, value, .. }) = self.best.clone().filter(|_| !self.is_over())
            else {
                return;
            };
            let roomy = self.best_order(&self.launch.day_of(&line, MARGINS.1), &line);
            let suits = self.launch.day_of(&line, 0.0).is_within(&roomy, most);
            let sequence = if suits { roomy } else { line.sequence };
            let own = self.starting_at_best(self.run.inner().for_share(share));
            let found = self.additive(&in_order(&self.base, &sequence, most), own).line;
            self.offer(found.map(|line| Line { sequence, ..line }).as_ref());
            if self.best.as_ref().is_some_and(|best| best.value == value) {
                return;
            }
        }
    }
}

/// Returns the problem with one order, in which no station may pass the `most` overload.
fn in_order(problem: &Problem, order: &[Product], most: i64) -> Problem {
    let mut fixed = problem.clone();
    if let Some(limit) =
        fixed.restrictions.products.as_mut().and_then(|each| each.overload.as_mut())
    {
        *limit = OverloadLimit { order: order.into(), most, ..limit.clone() };
    }
    fixed
}
