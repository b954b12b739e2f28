//! A problem with one operator to a station, which the added search can solve.
//!
//! Some tasks are given a number of operators beforehand. All but one of those work on that task
//! alone, and only the rest of it is left to place. No two such tasks share a station.

use std::collections::BinaryHeap;
use std::iter::successors;

use super::Staffed;
use crate::line::Line;
use crate::load::{AREA, TIME};
use crate::problem;
use crate::run::{Limits, Monitor, Outcome, StopReason};
use crate::search::{self, Settings};
use crate::whole_station::problem::Problem;
use crate::whole_station::relaxation::Relaxation;

/// Where a failure proves nothing, the added search gives up after so many rounds.
const ROUNDS: u64 = 30;

pub struct Reduction {
    /// Its number of stations is the most that the problem allows.
    pub added: problem::Problem,
    /// By task.
    operators: Vec<usize>,
}

impl Reduction {
    /// One that every valid line solves too. It exists if each task needs all the operators that it
    /// allows, as with the usual allowances, and no limit on risk binds.
    pub fn exact(problem: &Problem, relaxation: &Relaxation) -> Option<Self> {
        let added = relaxation.for_any_line();
        let needed = needed(problem, &added);
        let is_forced = |(task, &needed): (usize, &usize)| {
            let time = added.values[TIME][task] as f64;
            needed == problem.allowance(task)
                && time <= problem.time_limit(needed)
                && (needed == 1 || time > problem.time_limit(needed - 1))
        };
        (added.is_uncapped() && needed.iter().enumerate().all(is_forced))
            .then(|| Self::new(problem, &added, needed))
    }

    /// One in which each task has the operators that it needs. It may have no line where the problem has.
    pub fn by_need(problem: &Problem, relaxation: &Relaxation) -> Self {
        let added = relaxation.for_any_line();
        Self::new(problem, &added, needed(problem, &added))
    }

    fn new(problem: &Problem, added: &problem::Problem, operators: Vec<usize>) -> Self {
        let (mut values, mut whole) = (added.values.clone(), added.clone());
        let shared: Vec<_> = (0..operators.len()).filter(|&task| operators[task] > 1).collect();
        let has_limit: Vec<_> =
            (0..values.len()).map(|lane| added.limits[lane] < added.total(lane)).collect();
        for (&task, others) in shared.iter().map(|task| (task, operators[*task] as i64 - 1)) {
            for (lane, values) in values.iter_mut().enumerate() {
                let done_by_others = match lane {
                    TIME => (problem.time_limit(operators[task]) - problem.time_limit(1)) as i64,
                    AREA => 0,
                    _ if has_limit[lane] => others * added.limits[lane],
                    _ => 0,
                };
                values[task] = (values[task] - done_by_others).max(0);
            }
            if let Some(times) = &mut whole.rules.reliability {
                times.means[task] = (times.means[task] - others as f64 * times.cycle).max(0.0);
            }
        }
        whole.rules.apart = added.rules.apart.and(&shared, operators.len());
        let limits: Vec<_> = added.limits.iter().copied().map(Some).collect();
        Self { added: whole.with_values(values, &limits).with_margins(), operators }
    }

    /// How many more operators than stations a line has.
    pub fn further_operators(&self) -> usize {
        self.operators.iter().map(|count| count - 1).sum()
    }

    /// Turns one of its lines into one of the problem's.
    pub fn restored(&self, station_of: Vec<usize>) -> Line {
        let mut operators = vec![1; station_of.iter().max().map_or(0, |last| last + 1)];
        station_of.iter().zip(&self.operators).for_each(|(&at, count)| operators[at] += count - 1);
        Line { station_of: Staffed { station_of, operators }.line(), peaks: Vec::new() }
    }

    fn any_line(
        &self,
        problem: &Problem,
        search: impl Fn(&problem::Problem) -> Outcome,
    ) -> Outcome {
        let stations = problem.operators.checked_sub(self.further_operators());
        let sized = stations
            .filter(|count| (problem.least_stations()..=problem.base.stations).contains(count))
            .and_then(|count| self.added.with_stations(count));
        let Some(sized) = sized else { return Outcome::without_bound(None, StopReason::Proved) };
        let Outcome { line, stop_reason, .. } = search(&sized);
        Outcome::without_bound(line.map(|line| self.restored(line.station_of)), stop_reason)
    }
}

/// A line to start from. It keeps the links, the allowances and all but the joint rules, and may
/// pass any limit. Without one, only `Proved` says that no line exists.
pub fn first_line(
    problem: &Problem,
    relaxation: &Relaxation,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let settings = Settings { start: None, ..settings.clone() };
    let within = |iterations: Option<u64>| {
        let (settings, limits) = (&settings, Limits { iterations, ..*limits });
        move |added: &_| search::solve_under(added, settings, &limits, &monitor.inner())
    };
    if let Some(reduction) = Reduction::exact(problem, relaxation) {
        return reduction.any_line(problem, within(limits.iterations));
    }
    let added = relaxation.for_any_line();
    let needed = needed(problem, &added);
    let further: usize = needed.iter().map(|count| count - 1).sum();
    let clamped = |count: usize| count.clamp(problem.least_stations(), problem.base.stations);
    let usual = clamped(problem.operators.saturating_sub(further));
    let today = added.rules.moves.homes.iter().flatten().max().map(|last| clamped(last + 1));
    // With the times as its risk, its first line is roughly level.
    let (zeros, times) = (vec![0; needed.len()], added.values[TIME].clone());
    let mut unlimited = added.with_values(vec![zeros.clone(), zeros, times], &[]);
    (unlimited.rules.equipment, unlimited.rules.reliability) = (None, None);
    let rounds = limits.iterations.map_or(ROUNDS, |most| most.max(ROUNDS));
    let search = within(Some(rounds));
    let staffed_first = |added: &problem::Problem, stations: Option<usize>, by_need: bool| {
        monitor.stop_reason().is_none().then_some(())?;
        let operators = hand_out(problem, &needed, stations?, by_need)?;
        Reduction::new(problem, added, operators).any_line(problem, search).line
    };
    let staffed_afterwards = |stations: usize| {
        monitor.stop_reason().is_none().then_some(())?;
        let line = search(&unlimited.with_stations(stations)?).line?;
        Some(Line { station_of: staffed(problem, line.station_of)?.line(), peaks: Vec::new() })
    };
    // The stations past a station table have no equipment, so most of them may find no work.
    let equipped = added.rules.installed.as_ref().map(|it| clamped(it.equipped_stations()));
    let more_and_more = |&count: &usize| Some(2 * count + 1 - equipped?);
    let mut counts = successors(equipped, more_and_more).take_while(|&count| count <= usual);
    let line = staffed_first(&added, Some(usual), true)
        .or_else(|| staffed_first(&added, today.filter(|&count| count != usual), true))
        .or_else(|| staffed_first(&unlimited, today, false))
        .or_else(|| counts.find_map(staffed_afterwards))
        .or_else(|| staffed_first(&unlimited, Some(usual), false))
        .or_else(|| staffed_first(&unlimited, Some(problem.base.stations), false));
    Outcome::without_bound(line, monitor.stop_reason().unwrap_or(StopReason::Iterations))
}

/// Each further operator joins the station with the most time for each, of those that allow one.
fn staffed(problem: &Problem, station_of: Vec<usize>) -> Option<Staffed> {
    let stations = station_of.iter().max()? + 1;
    let (mut times, mut allowed) = (vec![0; stations], vec![1; stations]);
    for (task, &station) in station_of.iter().enumerate() {
        times[station] += problem.base.values[TIME][task];
        allowed[station] = problem.allowance(task).max(allowed[station]);
    }
    let claim = |at: usize, has: usize| (has < allowed[at]).then_some((times[at] / has as i64, at));
    let mut claims: BinaryHeap<_> = (0..stations).filter_map(|at| claim(at, 1)).collect();
    let mut operators = vec![1; stations];
    for _ in stations..problem.operators {
        let (_, at) = claims.pop()?;
        operators[at] += 1;
        claims.extend(claim(at, operators[at]));
    }
    Some(Staffed { station_of, operators })
}

/// By task: the fewest operators that hold it, or else as many as it allows.
fn needed(problem: &Problem, added: &problem::Problem) -> Vec<usize> {
    let holds = |task: usize, operators: usize| {
        let row = problem.factors.row(task);
        let risk_fits =
            |lane: usize| added.values[lane][task] <= operators as i64 * added.limits[lane];
        problem.time_excess(|lane| row[lane], operators) <= 0.0 && added.risk_lanes().all(risk_fits)
    };
    let of = |task: usize| {
        let most = problem.allowance(task);
        (1..most).find(|&operators| holds(task, operators)).unwrap_or(most)
    };
    (0..added.task_count()).map(of).collect()
}

/// Gives tasks the operators that so many stations leave over, one at a time. They go where they are
/// needed and then to the longest tasks or, unless `by_need`, where the most are allowed.
fn hand_out(
    problem: &Problem,
    needed: &[usize],
    stations: usize,
    by_need: bool,
) -> Option<Vec<usize>> {
    let claim = |task: usize, has: usize| {
        let share = problem.base.values[TIME][task] / has as i64;
        let urgency =
            if by_need { usize::from(has < needed[task]) } else { problem.allowance(task) };
        (has < problem.allowance(task)).then_some((urgency, share, task))
    };
    let (mut operators, mut shared) = (vec![1; needed.len()], 0);
    let mut claims: BinaryHeap<_> = (0..needed.len()).filter_map(|task| claim(task, 1)).collect();
    let mut left = problem.operators.checked_sub(stations)?;
    while left > 0 {
        let (.., task) = claims.pop()?;
        if operators[task] > 1 || shared < stations {
            shared += usize::from(operators[task] == 1);
            (operators[task], left) = (operators[task] + 1, left - 1);
            claims.extend(claim(task, operators[task]));
        }
    }
    Some(operators)
}
