//! The fewest operators, with one to a station or not, that keep every limit. On a two-sided line, the
//! fewest positions, and then the fewest operators in them.
//!
//! Splitting a station can raise its lifting index or part a task from the
//! operators that it needs, so a count without a line says nothing of the
//! counts below it. Each is ruled out by itself, unless the relaxation rules it out.

use std::ops::{ControlFlow, RangeInclusive};

use super::parallel::{self, Reduction, Staffed};
use super::problem::Problem;
use super::relaxation::Relaxation;
use super::two_sided::{self, Sides};
use crate::bounds;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};
use crate::search::{self, Settings};

const FIRST_ROUNDS: u64 = 4;
const REDUCTION_ROUNDS: u64 = 25;

/// What is counted.
struct Counts<'a> {
    range: RangeInclusive<usize>,
    /// `None` if a rule rules the count out.
    problem_of: &'a (dyn Fn(usize) -> Option<Problem> + Sync),
    of_line: &'a (dyn Fn(&[usize]) -> usize + Sync),
}

/// As `search::fewest_stations`, but it counts operators.
pub fn fewest_stations(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let relaxation = Relaxation::new(problem);
    let is_reducible = !problem.has_all_stations() && problem.factors.added == problem.limits.len();
    if let Some(reduction) = is_reducible.then(|| Reduction::exact(problem, &relaxation)).flatten()
    {
        let further = reduction.further_operators();
        let start = settings.start.as_ref().map(|line| Staffed::of(line).station_of);
        let (least, settings) =
            (least.saturating_sub(further), Settings { start, ..settings.clone() });
        let found = search::fewest_stations(&reduction.added, least, &settings, limits, poll)?;
        let line = found.line.map(|line| reduction.restored(line.station_of));
        return Ok(Outcome { line, lower_bound: found.lower_bound + further as i64, ..found });
    }
    let least = least.max(match &problem.sides {
        Some(sides) => {
            two_sided::least_operators(problem, sides, &relaxation.for_any_line()).div_ceil(2)
        }
        None if problem.is_parallel() => parallel::least_operators(problem),
        None => bounds::least_stations(&relaxation.for_any_line()),
    });
    let (tasks, width) = (problem.base.task_count(), 1 + usize::from(problem.sides.is_some()));
    let counts = Counts {
        range: least..=problem.operators,
        problem_of: &|count| problem.with_operators(count),
        of_line: &|line| line.iter().take(tasks).max().map_or(0, |last| last / width + 1),
    };
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || {
        let start = match &problem.sides {
            Some(sides) => two_sided::packed_line(problem, sides),
            None if problem.is_parallel() => {
                first_line(problem, &relaxation, settings, &limits, &monitor)
            }
            None => None,
        };
        let known: Vec<_> = settings.start.iter().cloned().chain(start).collect();
        search(&counts, &known, settings, &limits, &monitor)
    })
}

/// The same for the operators in the positions of a two-sided line.
pub fn fewest_operators(
    problem: &Problem,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let Some(sides) = &problem.sides else {
        return fewest_stations(problem, 1, settings, limits, poll);
    };
    let positions = problem.base.stations;
    let least =
        two_sided::least_operators(problem, sides, &Relaxation::new(problem).for_any_line());
    let counts = Counts {
        range: least.max(positions)..=sides.most_operators.min(2 * positions),
        problem_of: &|most_operators| {
            problem.clone().with_sides(Sides { most_operators, ..sides.clone() }).ok()
        },
        of_line: &|line| sides.working(line),
    };
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || {
        search(&counts, settings.start.as_slice(), settings, &limits, &monitor)
    })
}

/// With parallel operators, a short search of a reduction gives a count to beat.
fn first_line(
    problem: &Problem,
    relaxation: &Relaxation,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Option<Vec<usize>> {
    let reduction = Reduction::by_need(problem, relaxation);
    let settings = Settings { start: None, ..settings.clone() };
    let limits = Limits { iterations: Some(REDUCTION_ROUNDS), ..*limits };
    let found =
        search::fewest_stations_under(&reduction.added, 1, &settings, &limits, &monitor.inner());
    Some(reduction.restored(found.line?.station_of).station_of)
}

fn search(
    counts: &Counts,
    known: &[Vec<usize>],
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let mut undecided: Vec<_> = counts.range.clone().collect();
    let mut outcome = Outcome::without_bound(None, StopReason::Proved);
    let mut shortest = counts.range.end() + 1;
    for line in known {
        let count = (counts.of_line)(line);
        let sized = undecided.contains(&count).then(|| (counts.problem_of)(count)).flatten();
        if let Some(line) = sized.and_then(|sized| sized.line(line)) {
            (outcome.line, shortest) = (Some(line), count);
            undecided.retain(|&each| each < shortest);
        }
    }
    let mut rounds = FIRST_ROUNDS;
    while !undecided.is_empty() && outcome.stop_reason == StopReason::Proved {
        let most = limits.iterations.map_or(rounds, |most| most.min(rounds));
        // Gallop up from the lowest count, and bisect once there is a line.
        let (mut low, mut stride, mut was_short) = (0, 1, false);
        while low < undecided.len() && monitor.stop_reason().is_none() {
            let at = (low + stride - 1).min((low + undecided.len()) / 2);
            let limits = Limits { iterations: Some(most), ..*limits };
            let found = match (counts.problem_of)(undecided[at]) {
                Some(sized) => super::run(&sized, settings, &limits, &monitor.inner()),
                None => Outcome::without_bound(None, StopReason::Proved),
            };
            monitor.count_iterations(found.iterations);
            if let Some(line) = found.line {
                shortest = (counts.of_line)(&line.station_of);
                undecided.retain(|&each| each < shortest);
                outcome.line = Some(line);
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
