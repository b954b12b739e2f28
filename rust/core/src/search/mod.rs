//! The default solver: a team of agents that search in different ways and share what they find.
//!
//! The team works in rounds. In a round each agent does a fixed amount of work on its own copy of
//! the board, and the copies are then merged in a fixed order. Work is counted in steps, not in
//! seconds, so a given number of rounds gives the same line on any number of threads.

mod anneal;
mod attempt;
mod beam;
mod board;
mod descent;
mod model;
mod proof;
mod repair;
mod team;
mod tidy;

use std::ops::ControlFlow;

use crate::load::{Load, with_load};
use crate::problem::Problem;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::{bounds, grasp};
use board::Board;
use model::Model;
pub use team::Role;
use team::Team;
pub use tidy::fewest_moves;

#[derive(Clone, Debug)]
pub struct Settings {
    /// For the GRASP lines that the search starts from. The search takes the same seed.
    pub grasp: grasp::Settings,
    /// A line to beat. It is passed over if it is not valid.
    pub start: Option<Vec<usize>>,
    /// Stop at the first line, however poor.
    pub any_line: bool,
    /// A role to do without, to measure what it is worth.
    pub without: Option<Role>,
}

/// One iteration is one round of the team.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || {
        with_load!(problem, run(problem, settings, &limits, &monitor))
    })
}

fn run<L: Load>(
    problem: &Problem,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let mut outcome = Outcome::without_bound(None, StopReason::Proved);
    let Some(floors) = bounds::peak_floors(problem) else {
        return outcome;
    };
    let mut board = Board::new(problem, floors);
    let drawn =
        grasp::quick_line::<L>(problem, settings.grasp, monitor).map(|line| line.station_of);
    for line in settings
        .start
        .iter()
        .chain(&drawn)
        .filter(|line| problem.allows(line))
    {
        board.offer(problem, line.clone());
    }
    // On the largest problems, even setting the team up takes a while.
    if let Some(reason) = monitor.stop_reason().filter(|_| board.gap() > 0) {
        outcome.stop_reason = reason;
    } else {
        play::<L>(problem, settings, limits, monitor, &mut board, &mut outcome);
    }
    Outcome {
        lower_bound: board.lower_bound(),
        line: board.best,
        ..outcome
    }
}

/// Plays rounds until the gap is closed or a limit is reached.
fn play<L: Load>(
    problem: &Problem,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
    board: &mut Board,
    outcome: &mut Outcome,
) {
    let model = Model::<L>::new(problem);
    // An iteration limit promises the same line on any machine, so the team cannot grow with it.
    let places = if limits.iterations.is_some() {
        0
    } else {
        limits.threads
    };
    let mut team = Team::new(&model, settings, places, board);
    while board.gap() > 0 {
        board.publish(monitor);
        let spent = limits.iterations == Some(outcome.iterations)
            || (settings.any_line && board.best.is_some());
        if let Some(reason) = monitor
            .stop_reason()
            .or(spent.then_some(StopReason::Iterations))
        {
            outcome.stop_reason = reason;
            break;
        }
        outcome.iterations += 1;
        let had_line = board.best.is_some();
        team.play_round(outcome.iterations, &model, board, monitor);
        monitor.count_iterations(1);
        if board.best.is_some() && !had_line {
            team = Team::new(&model, settings, places, board);
        }
    }
}
