//! The search for problems in which a station's load is the sum of its tasks'.
//!
//! Its strategies rest on a beam that fills one station at a time, and on bounds from packing.

mod aims;
mod anneal;
mod attempt;
mod beam;
mod bounding;
pub mod bounds;
mod completion;
mod correction;
mod descent;
pub mod fewest_moves;
mod first_line;
mod levelling;
mod model;
mod portfolio;
mod proof;
mod repair;
pub mod sizing;

use crate::engine::{Outcome, Run};
use crate::grasp;
use crate::model::{Load, Problem, with_load};
use completion::{new_incumbent, offer};
use first_line::ranked_line;
use model::Model;
use portfolio::new_portfolio;

/// Searches for the line with the lowest objective, and for a proof. An iteration is one round.
pub fn solve(problem: &Problem, run: &Run) -> Outcome {
    with_load!(problem, solve_with(problem, run))
}

fn solve_with<L: Load>(problem: &Problem, run: &Run) -> Outcome {
    let Run { settings, limits, monitor } = run;
    let Some(floors) = bounds::peak_floors(problem) else { return Outcome::infeasible() };
    let mut incumbent = new_incumbent(problem, floors);
    let drawn = grasp::quick_line::<L>(problem, run);
    for line in settings.start.iter().chain(&drawn) {
        if problem.allows(&line.station_of) {
            offer(problem, &mut incumbent, line.station_of.clone());
        }
    }
    // GRASP knows no rules, and on a long line the first beam takes a while.
    let restrictions = &problem.restrictions;
    if !incumbent.has_line() && (restrictions.are_joint() || restrictions.conflicts.any()) {
        let line = ranked_line::<L>(problem);
        if problem.is_complete(&line) {
            offer(problem, &mut incumbent, line);
        }
    }
    incumbent.publish(monitor);
    // On the largest problems, even setting the portfolio up takes a while.
    let mut stopped = monitor.stop_reason();
    if stopped.is_none() && incumbent.gap() > 0 {
        let model = Model::<L>::new(problem.clone());
        let mut search = |any_line| {
            let rounds = limits.iterations.map(|most| most - monitor.progress().iterations);
            let mut portfolio = new_portfolio(&model, run, &incumbent);
            portfolio.run(&model, &mut incumbent, rounds, any_line, monitor)
        };
        // Finding a line and improving it take different strategies.
        stopped = search(true);
        if stopped.is_none() && !settings.any_line {
            stopped = search(false);
        }
    }
    incumbent.into_outcome(stopped, monitor)
}
