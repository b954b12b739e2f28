//! The check of a two-sided line.

use std::cmp::Reverse;

use super::crew::{crews_of, operators};
use super::sequence::Timing;
use super::sides::TwoSided;
use crate::general::{GeneralProblem, Workplaces};
use crate::model::{Line, Problem, Solution, close_gaps};

/// Returns the line with its risks, if it is valid.
pub fn solution(problem: &GeneralProblem, sides: &TwoSided, line: &Line) -> Option<Solution> {
    if !keeps_all_but_limits(&problem.base, sides, line)
        || working_operators(line) > sides.most_operators
    {
        return None;
    }
    let (workplaces, crews) = (workplaces(problem, line), crews_of(line));
    let mut timing = Timing::new(&problem.base);
    for (position, tasks) in sequences(&problem.base, line).iter().enumerate() {
        for (side, end) in timing.ends(tasks, &crews).into_iter().enumerate() {
            let sums = workplaces.sums(2 * position + side);
            if problem.time_excess(end as f64, |lane| sums[lane], 1) > 0.0 {
                return None;
            }
        }
    }
    workplaces.into_solution(line)
}

/// Returns whether a line fills every position, and keeps the sides, the links and all but the
/// joint restrictions.
pub fn keeps_all_but_limits(base: &Problem, sides: &TwoSided, line: &Line) -> bool {
    let mut crews = crews_of(line).into_iter().enumerate();
    base.is_complete(&line.station_of)
        && crews.all(|(task, crew)| sides.crews(task).contains(&crew))
        && close_gaps(&mut line.station_of.clone()) == base.stations
        && base.keeps_links(&line.station_of)
        && base.restrictions.hold_but_for_joint(&line.station_of)
        && base.restrictions.moves.most.is_none_or(|most| sides.moves_of(base, line) <= most)
}

/// Returns the operators of a line, with their tasks.
pub fn workplaces<'a>(problem: &'a GeneralProblem, line: &Line) -> Workplaces<'a> {
    let mut workplaces = Workplaces::empty(problem, problem.workplace_count());
    for (task, (&position, crew)) in line.station_of.iter().zip(crews_of(line)).enumerate() {
        operators(position, crew).for_each(|operator| workplaces.place(task, operator));
        workplaces.first_of_task.push(2 * position + crew.trailing_zeros() as usize);
    }
    workplaces
}

/// Returns how many operators have work.
pub fn working_operators(line: &Line) -> usize {
    let mut working = vec![0; line.station_count()];
    for (&position, crew) in line.station_of.iter().zip(crews_of(line)) {
        working[position] |= crew;
    }
    working.iter().map(|crew| crew.count_ones() as usize).sum()
}

/// Returns each position's tasks in working order. Where the line's order has a task before one
/// of its predecessors, it waits.
pub fn sequences(base: &Problem, line: &Line) -> Vec<Vec<usize>> {
    let mut ranks = vec![0; line.order.len()];
    for (rank, &task) in line.order.iter().enumerate() {
        ranks[task] = rank;
    }
    let mut sequences = vec![Vec::new(); base.stations];
    for task in base.graph.order_by(|task| Reverse((line.station_of[task], ranks[task]))) {
        sequences[line.station_of[task]].push(task);
    }
    sequences
}
