//! The default solver: a portfolio of strategies that search in different ways and share what they find.
//!
//! The portfolio works in rounds. In a round each strategy does a fixed amount of work on its own copy of
//! the incumbent, and the copies are then merged in a fixed order. Work is counted in steps, not in
//! seconds, so a given number of rounds gives the same line on any number of threads.

mod anneal;
mod attempt;
mod beam;
mod bounding;
mod correction;
mod descent;
mod fewest_moves;
mod first_line;
mod incumbent;
mod levelling;
mod model;
mod portfolio;
mod proof;
mod repair;
mod sizing;
mod strategy;

use std::ops::ControlFlow;

use crate::load::{Load, with_load};
use crate::problem::Problem;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::{bounds, grasp};
pub use fewest_moves::fewest_moves;
use incumbent::Incumbent;
use model::Model;
pub use portfolio::Kind;
use portfolio::Portfolio;
pub use sizing::fewest_stations;
pub(crate) use sizing::fewest_stations_under;

#[derive(Clone, Debug)]
pub struct Settings {
    /// For the GRASP lines that the search starts from. The search takes the same seed.
    pub grasp: grasp::Settings,
    /// A line to beat. It is skipped if it is not valid.
    pub start: Option<Vec<usize>>,
    /// Stop at the first line, however poor.
    pub any_line: bool,
    /// A kind of strategy to do without, to measure what it is worth.
    pub without: Option<Kind>,
}

/// One iteration is one round of the portfolio.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    let outcome = monitor
        .supervise(limits.threads, poll, || solve_under(problem, settings, &limits, &monitor))?;
    Ok(Outcome { improvements: monitor.into_improvements(), ..outcome })
}

/// As a part of another search, whose monitor and threads it uses.
pub(crate) fn solve_under(
    problem: &Problem,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    with_load!(problem, run(problem, settings, limits, monitor))
}

fn run<L: Load>(
    problem: &Problem,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let Some(floors) = bounds::peak_floors(problem) else {
        return Outcome::without_bound(None, StopReason::Proved);
    };
    let mut incumbent = Incumbent::new(problem, floors);
    let drawn =
        grasp::quick_line::<L>(problem, settings.grasp, monitor).map(|line| line.station_of);
    for line in settings.start.iter().chain(&drawn).filter(|line| problem.allows(line)) {
        incumbent.offer(problem, line.clone());
    }
    // GRASP knows no rules, and on a long line the first beam takes a while.
    if incumbent.best.is_none() && (problem.rules.are_joint() || problem.rules.apart.any) {
        let line = first_line::first_line::<L>(problem);
        if problem.is_complete(&line) {
            incumbent.offer(problem, line);
        }
    }
    incumbent.publish(monitor);
    // On the largest problems, even setting the portfolio up takes a while.
    let mut stopped = monitor.stop_reason().filter(|_| incumbent.gap() > 0);
    if stopped.is_none() {
        let model = Model::<L>::new(problem);
        let mut run = |is_done| {
            let rounds = limits.iterations.map(|most| most - monitor.progress().iterations);
            let mut portfolio = Portfolio::new(&model, settings, limits, &incumbent);
            portfolio.run(&model, &mut incumbent, rounds, monitor, is_done)
        };
        // Finding a line and improving it take different strategies.
        stopped = run(|now| now.best.is_some()).or_else(|| match settings.any_line {
            true => Some(StopReason::Iterations),
            false => run(|_| false),
        });
    }
    Outcome {
        lower_bound: incumbent.lower_bound(),
        iterations: monitor.progress().iterations,
        failed_iterations: 0,
        stop_reason: stopped.filter(|_| incumbent.gap() > 0).unwrap_or(StopReason::Proved),
        line: incumbent.best,
        improvements: Vec::new(),
    }
}
