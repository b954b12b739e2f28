//! Lines to start from. They keep the rules, but may pass a limit on one operator.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::schedule::Scheduler;
use super::sequence::latest;
use super::{Crew, Side, Sides, bounds, lateness, line_of, operators};
use crate::bits::ones;
use crate::line::Line;
use crate::load::TIME;
use crate::run::{Limits, Monitor, Outcome, StopReason};
use crate::search::{self, Settings};
use crate::whole_station::problem::Problem;
use crate::whole_station::stations::{Change, Stations};

/// It looks at no more ready tasks than this, so that it stays quick on a long line.
const CANDIDATES: usize = 48;
/// The steps of the search for the shortest cycle that needs no further position.
const BISECTIONS: usize = 6;

/// Tasks in working order, each with its position and crew.
type Placed = Vec<(usize, usize, Crew)>;

pub fn first_line(
    problem: &Problem,
    sides: &Sides,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    let as_line = |station_of| Line { station_of, peaks: Vec::new() };
    let keeps_rules = |line: &Vec<usize>| sides.keep_rules(&problem.base, line);
    let known = settings.start.clone().filter(keeps_rules);
    if let Some(line) = known.or_else(|| spread_out(problem, sides).filter(keeps_rules)) {
        return Outcome::without_bound(Some(as_line(line)), StopReason::Iterations);
    }
    let (added, settings) =
        (bounds::by_position(problem, sides), Settings { start: None, ..settings.clone() });
    let found = search::solve_under(&added, &settings, limits, &monitor.inner());
    Outcome {
        line: found.line.map(|line| as_line(scheduled(problem, sides, &line.station_of))),
        ..found
    }
}

/// With each position as full as list scheduling makes it. It may break a rule.
pub fn packed_line(problem: &Problem, sides: &Sides) -> Option<Vec<usize>> {
    let placed = list_schedule(problem, sides, problem.base.limits[TIME])?;
    Some(line_of(placed.len(), placed.into_iter()))
}

/// The same over all the positions.
fn spread_out(problem: &Problem, sides: &Sides) -> Option<Vec<usize>> {
    let (base, mut high) = (&problem.base, problem.base.limits[TIME]);
    let (mut low, mut placed) =
        (base.total(TIME) / (2 * base.stations) as i64, list_schedule(problem, sides, high)?);
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high).min(2 * low + 1).min(high);
        match list_schedule(problem, sides, middle) {
            Some(shorter) => (placed, high) = (shorter, middle),
            None => low = middle,
        }
    }
    // The last tasks each get a position of their own, as far as any are still empty.
    for ((_, position, _), own) in placed.iter_mut().rev().zip((0..base.stations).rev()) {
        *position = own.max(*position);
    }
    Some(line_of(placed.len(), placed.into_iter()))
}

/// Always the task that can start first, or else the one with the most work after it. `None` if the
/// positions are too few.
fn list_schedule(problem: &Problem, sides: &Sides, cycle: i64) -> Option<Placed> {
    let (base, count) = (&problem.base, problem.base.task_count());
    let ranked = |task: usize| (Reverse(base.tails[TIME][task]), task);
    let mut waiting: Vec<_> =
        (0..count).map(|task| base.graph.predecessors.of(task).len()).collect();
    let mut ready: BTreeSet<_> =
        (0..count).filter(|&task| waiting[task] == 0).map(ranked).collect();
    let (mut stations, mut placed) = (Stations::empty(problem, 2 * base.stations), Vec::new());
    // By task: the last position that holds a predecessor, and when those there have ended.
    let (mut position_of, mut released) = (vec![usize::MAX; count], vec![(0, 0); count]);
    let (mut position, mut free) = (0, [0; 2]);
    while placed.len() < count {
        let end_of = |task: usize, crew: Crew| {
            let start = latest(free, crew).max(if released[task].0 == position {
                released[task].1
            } else {
                0
            });
            let end = start + base.values[TIME][task];
            let holds = |operator: usize| {
                let change = Change { entering: task, ..stations.unchanged(operator) };
                stations.fits_after(change)
                    && lateness(problem, end, |lane| stations.sum_after(lane, change)) <= 0.0
            };
            let fits = end <= cycle
                && operators(position, crew).all(holds)
                && base.rules.may_take(task, position)
                && base.rules.apart.admits(task, position, &position_of);
            fits.then_some((start, end, task, crew))
        };
        let choices = ready.iter().take(CANDIDATES).flat_map(|&(_, task)| {
            sides.needed[task].crews().iter().filter_map(move |&crew| end_of(task, crew))
        });
        let Some((_, end, task, crew)) = choices.min_by_key(|choice| choice.0) else {
            (position, free) = (Some(position + 1).filter(|&next| next < base.stations)?, [0; 2]);
            continue;
        };
        ready.remove(&ranked(task));
        placed.push((task, position, crew));
        position_of[task] = position;
        ones(crew).for_each(|side| free[side] = end);
        operators(position, crew).for_each(|operator| stations.place(task, operator));
        for next in base.graph.successors.of(task) {
            (waiting[next], released[next]) =
                (waiting[next] - 1, released[next].max((position, end)));
            ready.extend((waiting[next] == 0).then(|| ranked(next)));
        }
    }
    Some(placed)
}

/// Gives sides and an order to the tasks of each position. One that stays keeps today's side.
fn scheduled(problem: &Problem, sides: &Sides, position_of: &[usize]) -> Vec<usize> {
    let base = &problem.base;
    let side = |task: usize| match sides.needed[task] {
        Side::Either if base.rules.moves.to(task, position_of[task]) == 0 => sides.today[task],
        needed => needed,
    };
    let mut members = vec![Vec::new(); base.stations];
    position_of.iter().enumerate().for_each(|(task, &at)| members[at].push(task));
    let in_order = members.iter().enumerate().flat_map(|(position, tasks)| {
        let order = Scheduler::new(&base.graph, &base.values[TIME], tasks, side).quickly();
        order.into_iter().map(move |(task, crew)| (task, position, crew))
    });
    line_of(base.task_count(), in_order)
}
