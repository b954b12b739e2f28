//! The line and its launch order, found together, where the risks add up.
//!
//! The additive search does far better on the risk than annealing, but needs a fixed order. So the
//! two take turns. Only the search that leaves the order open gives bounds and proofs.

use super::launch::{Launch, with_order};
use super::layout::Layout;
use super::problem::GeneralProblem;
use super::solve::{solve, solve_from};
use crate::engine::{Outcome, Run, StopReason};
use crate::model::{Line, Problem, Product, Solution, tune};
use crate::{additive, sequence};

/// Searches as `solve` does. Under an iteration limit, each search has one turn of so many rounds.
pub fn solve_with_order(problem: &GeneralProblem, layout: &dyn Layout, run: &Run) -> Outcome {
    let adds_up = problem.factors.added == problem.limits.len();
    let Some(launch) = Launch::of(problem).filter(|_| adds_up && !run.settings.any_line) else {
        return solve(problem, layout, run);
    };
    let base = problem.base.clone().tightened();
    let relaxed = additive::solve(&base, &run.inner().for_share(tune(8)));
    if relaxed.line.is_none() && relaxed.stop_reason == StopReason::Proved {
        return Outcome::infeasible();
    }
    let mut turns = Turns { problem, layout, launch, base, best: None, least: relaxed.lower_bound };
    turns.offer(run.settings.start.as_ref(), run);
    let near = relaxed.line.map(|line| turns.with_best_order(line, run));
    turns.offer(near.as_ref(), run);
    let mut turn = 0;
    loop {
        let guide =
            if turn % 2 == 0 { near.as_ref() } else { turns.best.as_ref().map(|best| &best.line) };
        if let Some(line) = guide.filter(|_| !turns.is_proved()) {
            let found = turns.solve_in(&line.sequence, &run.inner().for_share(tune(9)));
            turns.offer(found.as_ref(), run);
        }
        let is_last = run.limits.iterations.is_some() || turn as f64 >= tune(12);
        let start = turns.best.as_ref().map(|best| best.line.clone());
        let own = run.for_share(if is_last { 1.0 } else { tune(11) }).with_start(start);
        let outcome = solve_from(problem, layout, turns.least, near.as_ref(), &own);
        if is_last || outcome.stop_reason != StopReason::Time {
            return outcome;
        }
        turns.least = turns.least.max(outcome.lower_bound);
        turns.offer(outcome.line.as_ref(), run);
        turn += 1;
    }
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
}

impl Turns<'_> {
    fn is_proved(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.value <= self.least)
    }

    fn offer(&mut self, line: Option<&Line>, run: &Run) {
        let solution = line.and_then(|line| self.layout.solution(self.problem, line));
        if std::env::var("TD").is_ok() {
            eprintln!(
                "{:?} offer {:?} least {}",
                run.monitor.elapsed(),
                solution.as_ref().map(|s| s.value),
                self.least
            );
        }
        if let Some(new) =
            solution.filter(|new| self.best.as_ref().is_none_or(|old| new.value < old.value))
        {
            run.monitor.report_line(new.value);
            self.best = Some(new);
        }
        run.monitor.report_bound(self.least);
        run.monitor.note_improvement();
    }

    /// Returns the line with an order that keeps the limit, or else with the least overload.
    fn with_best_order(&self, line: Line, run: &Run) -> Line {
        /// The rounds for that order.
        const ROUNDS: u64 = 20;
        let line = with_order(self.problem, line);
        if self.layout.solution(self.problem, &line).is_some() {
            return line;
        }
        let brief = run.inner().for_share(0.1).with_start(None).with_iterations(Some(ROUNDS));
        let found = sequence::solve(&self.launch.day_of(&line), None, &brief).line;
        Line { sequence: found.map_or(line.sequence, |found| found.sequence), ..line }
    }

    /// Returns the best line that is found for one order.
    fn solve_in(&self, order: &[Product], run: &Run) -> Option<Line> {
        let mut fixed = self.base.clone();
        fixed.restrictions.products.as_mut()?.overload.as_mut()?.order = order.into();
        let start = self.best.as_ref().map(|best| best.line.clone());
        let line = additive::solve(&fixed, &run.clone().with_start(start)).line?;
        Some(Line { sequence: order.to_vec(), ..line })
    }
}
