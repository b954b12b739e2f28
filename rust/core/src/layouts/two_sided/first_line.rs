//! Lines to start from. They keep the rules, but may pass a limit on one operator.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::bounds::by_position;
use super::check::keeps_all_but_limits;
use super::crew::{Crew, Placement, line_of, operators};
use super::schedule::Scheduler;
use super::sequence::latest;
use super::sides::TwoSided;
use crate::additive;
use crate::engine::{Outcome, Run, StopReason};
use crate::general::{GeneralProblem, Workplaces};
use crate::model::{Line, Problem, Side, TIME, ones, tasks_by_station};

/// It looks at no more ready tasks than this, so that it stays quick on a long line.
const CANDIDATES: usize = 48;
/// The steps of the search for the shortest cycle that needs no further position.
const BISECTIONS: usize = 6;

/// Returns the line that it was given, one by list scheduling, or else one from the additive
/// search.
pub fn first_line(problem: &GeneralProblem, sides: &TwoSided, run: &Run) -> Outcome {
    let is_of_use = |line: &Line| keeps_all_but_limits(&problem.base, sides, line);
    let known = run.settings.start.clone().filter(is_of_use);
    if let Some(line) = known.or_else(|| spread_out(problem, sides).filter(is_of_use)) {
        return Outcome::new(Some(line), StopReason::Iterations);
    }
    let added = by_position(&problem.base, sides);
    let found = additive::solve(&added, &run.inner().with_start(None));
    Outcome {
        line: found.line.map(|line| scheduled(&problem.base, sides, &line.station_of)),
        ..found
    }
}

/// Returns a line with each position as full as list scheduling makes it. It may break a rule.
pub fn packed_line(problem: &GeneralProblem, sides: &TwoSided) -> Option<Line> {
    let placed = list_schedule(problem, sides, problem.base.limits[TIME])?;
    Some(line_of(placed.len(), placed))
}

/// The same over all the positions.
fn spread_out(problem: &GeneralProblem, sides: &TwoSided) -> Option<Line> {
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
    Some(line_of(placed.len(), placed))
}

/// Always the task that can start first, or else the one with the most work after it. It is `None`
/// if the positions are too few.
fn list_schedule(problem: &GeneralProblem, sides: &TwoSided, cycle: i64) -> Option<Vec<Placement>> {
    let (base, count) = (&problem.base, problem.base.task_count());
    let ranked = |task: usize| (Reverse(base.tails[TIME][task]), task);
    let mut waiting = base.graph.predecessor_counts();
    let mut ready: BTreeSet<_> =
        (0..count).filter(|&task| waiting[task] == 0).map(ranked).collect();
    let (mut workplaces, mut placed) = (Workplaces::empty(problem, 2 * base.stations), Vec::new());
    // By task: the last position that holds a predecessor, and when those there have ended.
    let (mut position_of, mut released) = (vec![usize::MAX; count], vec![(0, 0); count]);
    let (mut position, mut free) = (0, [0; 2]);
    while placed.len() < count {
        let end_of = |task: usize, crew: Crew| {
            let ready_at = if released[task].0 == position { released[task].1 } else { 0 };
            let start = latest(free, crew).max(ready_at);
            let end = start + base.values[TIME][task];
            let holds = |operator: usize| {
                let change = workplaces.joining(task, operator);
                workplaces.fits_after(change)
                    && problem.time_excess(end as f64, |lane| workplaces.sum_after(lane, change), 1)
                        <= 0.0
            };
            let fits = end <= cycle
                && operators(position, crew).all(holds)
                && base.restrictions.may_join(task, position, &position_of);
            fits.then_some((start, end, task, crew))
        };
        let choices = ready.iter().take(CANDIDATES).flat_map(|&(_, task)| {
            sides.crews(task).iter().filter_map(move |&crew| end_of(task, crew))
        });
        let Some((_, end, task, crew)) = choices.min_by_key(|choice| choice.0) else {
            (position, free) = (Some(position + 1).filter(|&next| next < base.stations)?, [0; 2]);
            continue;
        };
        ready.remove(&ranked(task));
        placed.push((task, position, crew));
        position_of[task] = position;
        ones(crew).for_each(|side| free[side] = end);
        operators(position, crew).for_each(|operator| workplaces.place(task, operator));
        for next in base.graph.successors.of(task) {
            waiting[next] -= 1;
            released[next] = released[next].max((position, end));
            if waiting[next] == 0 {
                ready.insert(ranked(next));
            }
        }
    }
    Some(placed)
}

/// Gives sides and an order to the tasks of each position. One that stays keeps today's side.
fn scheduled(base: &Problem, sides: &TwoSided, position_of: &[usize]) -> Line {
    let side = |task: usize| match sides.needed_sides[task] {
        Side::Either if base.restrictions.moves.to(task, position_of[task]) == 0 => {
            sides.todays_sides[task]
        }
        needed => needed,
    };
    let members = tasks_by_station(position_of);
    let in_order = members.iter().enumerate().flat_map(|(position, tasks)| {
        let order = Scheduler::new(&base.graph, &base.values[TIME], tasks, side).quickly();
        order.into_iter().map(move |(task, crew)| (task, position, crew))
    });
    line_of(base.task_count(), in_order)
}
