//! The searches for a line with people, which among equal lines keep people where they are.

use super::placing::{returned_home, with_resident};
use crate::engine::{Outcome, Run, StopReason};
use crate::general::{self, GeneralProblem, Layout, solve_from};
use crate::model::{Line, Solution};

/// The share of a search that goes to the lines that move nobody.
const SHARE_FOR_STAYING: f64 = 0.2;
/// The share of the time for taking back moves that goes to those of the people, and the most
/// rounds for each.
const SHARE_FOR_PEOPLE: f64 = 0.6;
const ROUNDS_FOR_A_MOVE: u64 = 12;

/// Searches for the line with the lowest objective. People are moved only for a better one.
pub fn solve(problem: &GeneralProblem, layout: &dyn Layout, run: &Run) -> Outcome {
    let may_move = problem.people().has_residents() && problem.most_person_moves.is_none();
    if !may_move || run.settings.any_line {
        return solve_from(problem, layout, 0, None, run);
    }
    let staying = problem.moving_people(0);
    let rounds = run.limits.iterations.map(|all| (all as f64 * SHARE_FOR_STAYING).ceil() as u64);
    let first = run.inner().for_share(SHARE_FOR_STAYING).with_iterations(rounds);
    let found = solve_from(&staying, layout, 0, None, &first).line;
    let known = [found, run.settings.start.clone()].into_iter().flatten();
    let best =
        known.filter_map(|line| layout.solution(problem, &line)).min_by_key(|each| each.value);
    solve_from(problem, layout, 0, None, &run.clone().with_start(best.map(|best| best.line)))
}

/// Returns a line as good as `start` that moves as few people as it finds, and then as few tasks.
/// It is `None` if `start` is not valid.
pub fn fewest_moves(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    start: &Line,
    run: &Run,
) -> Option<Line> {
    let has_tasks_today = problem.base.restrictions.moves.has_homes();
    let for_people = run.for_share(if has_tasks_today { SHARE_FOR_PEOPLE } else { 1.0 });
    let goes_on = || for_people.monitor.stop_reason().is_none();
    let mut best = returned_home(problem, layout.solution(problem, start)?, goes_on);
    while goes_on()
        && let Some(nearer) = one_person_less(problem, layout, &best, &for_people)
    {
        best = returned_home(problem, nearer, goes_on);
    }
    if !has_tasks_today {
        return Some(best.line);
    }
    let settled = problem.moving_people(problem.people().moves_in(&best.line.people));
    general::fewest_moves(&settled, layout, &best.line, run.settings.seed, &run.monitor)
}

fn one_person_less(
    problem: &GeneralProblem,
    layout: &dyn Layout,
    best: &Solution,
    run: &Run,
) -> Option<Solution> {
    let workforce = problem.people();
    let most = workforce.moves_in(&best.line.people).checked_sub(1)?;
    let mut nearer = problem.moving_people(most);
    nearer.ceiling = best.value;
    let near = (0..problem.base.stations)
        .filter_map(|station| with_resident(problem, &best.line, station))
        .find(|line| workforce.moves_in(&line.people) <= most);
    let mut brief = run.inner().with_iterations(Some(ROUNDS_FOR_A_MOVE));
    brief.settings.any_line = true;
    let found = solve_from(&nearer, layout, 0, near.as_ref(), &brief);
    let line = found.line.filter(|_| found.stop_reason != StopReason::Interrupted)?;
    layout.solution(&nearer, &line)
}
