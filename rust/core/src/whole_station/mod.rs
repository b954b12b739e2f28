//! The search for problems whose risks do not add up over tasks: those with whole-station indices,
//! with parallel operators, or with two sides.
//!
//! The added search finds a first line for a relaxation. Annealers then improve it, while an exact
//! search tries to prove that nothing is better. As in `search`, they work in rounds of a fixed number
//! of steps, so an iteration limit gives the same line on any number of threads.

mod anneal;
mod best;
mod costs;
mod exact;
mod factors;
mod finishing;
mod memory;
mod parallel;
mod priced;
mod problem;
mod ready;
mod relaxation;
mod sizing;
mod stations;
mod team;
mod two_sided;
mod walk;

use std::ops::ControlFlow;

use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::search::{self, Settings};
use best::Best;
pub use factors::Measures;
pub use finishing::fewest_moves;
pub use parallel::Parallel;
pub(crate) use parallel::Staffed;
pub use problem::Problem;
use relaxation::Relaxation;
pub use sizing::{fewest_operators, fewest_stations};
use team::Team;
pub use two_sided::{Side, Sides, schedule_position};

/// The first line gets at least so many rounds of its own, whatever the iteration limit.
const FIRST_LINE_ROUNDS: u64 = 20;

/// One iteration is one round.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    let outcome =
        monitor.supervise(limits.threads, poll, || run(problem, settings, &limits, &monitor))?;
    Ok(Outcome { improvements: monitor.into_improvements(), ..outcome })
}

fn run(problem: &Problem, settings: &Settings, limits: &Limits, monitor: &Monitor) -> Outcome {
    let relaxation = Relaxation::new(problem);
    let Some(floors) = relaxation.peak_floors(problem) else {
        return Outcome::without_bound(None, StopReason::Proved);
    };
    let mut best = Best::NONE;
    monitor.report_bound(problem.value(&floors));
    let stop_reason = match first_line(problem, &relaxation, settings, limits, monitor) {
        // With parallel operators, the exact search may find a line where the reductions did not.
        Outcome { line: None, stop_reason, .. }
            if stop_reason != StopReason::Iterations || !problem.is_parallel() =>
        {
            stop_reason
        }
        Outcome { line, .. } => {
            let start = line.as_ref().map(|line| &line.station_of[..]);
            start.into_iter().for_each(|start| best.offer(problem, start));
            let mut team = Team::new(problem, &floors, &relaxation, start, settings, limits);
            team.run(&mut best, problem.value(&floors), settings.any_line, limits, monitor)
        }
    };
    // A proof may come before the stations under the peaks have been levelled. With a line today,
    // levelling would move tasks for no gain in the objective.
    let may_level = stop_reason == StopReason::Proved
        && !settings.any_line
        && !problem.base.rules.moves.has_homes();
    let is_optimal = stop_reason == StopReason::Proved && best.line.is_some();
    Outcome {
        lower_bound: if is_optimal { best.value } else { problem.value(&floors) },
        line: best.line.map(|line| {
            if may_level {
                finishing::level(problem, line, settings.grasp.seed, monitor)
            } else {
                line
            }
        }),
        iterations: monitor.progress().iterations,
        failed_iterations: 0,
        stop_reason,
        improvements: Vec::new(),
    }
}

/// A line that keeps the rules and the limits on all that adds up. It may pass a limit on an index
/// or, on a two-sided line, any limit on one operator.
fn first_line(
    problem: &Problem,
    relaxation: &Relaxation,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    if let Some(line) = settings.start.as_ref().and_then(|start| problem.line(start)) {
        return Outcome::without_bound(Some(line), StopReason::Iterations);
    }
    let settings = Settings { any_line: true, ..settings.clone() };
    let limits =
        Limits { iterations: limits.iterations.map(|most| most.max(FIRST_LINE_ROUNDS)), ..*limits };
    if let Some(sides) = &problem.sides {
        return two_sided::first_line(problem, sides, &settings, &limits, monitor);
    }
    if problem.is_parallel() {
        return parallel::first_line(problem, relaxation, &settings, &limits, monitor);
    }
    search::solve_under(&relaxation.for_any_line(), &settings, &limits, &monitor.inner())
}
