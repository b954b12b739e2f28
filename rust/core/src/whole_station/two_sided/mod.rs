//! A two-sided line: each position has a left and a right operator, who wait for each other.
//!
//! Operators count along the line, the left one of each position first. They are the `Stations`, so
//! every risk and limit is theirs. The rules on single tasks and on pairs are about positions.
//!
//! Outside the search, a line holds two numbers for each task: first every task's operator, and then
//! every task's rank. A task starts as soon as its predecessors have ended, and the tasks of lower
//! rank on its side. One that takes both operators is given to the left one.

mod bounds;
mod exact;
mod first_line;
mod positions;
mod schedule;
mod sequence;

use std::cmp::Reverse;

use super::problem::Problem;
use super::stations::Stations;
use crate::bits::ones;
use crate::load::TIME;
use crate::problem;
pub(super) use bounds::{least_operators, packings, windows};
pub(super) use exact::Exact;
pub(super) use first_line::{first_line, packed_line};
pub(super) use positions::Positions;
pub use schedule::schedule_position;
use sequence::Timing;

/// What a task needs.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Side {
    Left,
    Right,
    Either,
    Both,
}

/// Who does a task: bit 0 is the left operator, and bit 1 the right one.
type Crew = u64;
const BOTH: Crew = 0b11;

impl Side {
    #[inline(always)]
    fn crews(self) -> &'static [Crew] {
        match self {
            Self::Left => &[0b01],
            Self::Right => &[0b10],
            Self::Either => &[0b01, 0b10],
            Self::Both => &[BOTH],
        }
    }
}

#[derive(Clone)]
pub struct Sides {
    /// By task.
    pub needed: Vec<Side>,
    /// By task: where it is done today. Leaving that side is a move too.
    pub today: Vec<Side>,
    /// The most that may have work.
    pub most_operators: usize,
}

/// The operators of a crew at a position.
#[inline(always)]
fn operators(position: usize, crew: Crew) -> impl Iterator<Item = usize> {
    ones(crew).map(move |side| 2 * position + side)
}

/// A line from its tasks in working order, each with its position and crew.
fn line_of(count: usize, tasks: impl Iterator<Item = (usize, usize, Crew)>) -> Vec<usize> {
    let mut line = vec![0; 2 * count];
    for (rank, (task, position, crew)) in tasks.enumerate() {
        (line[task], line[count + task]) = (2 * position + crew.trailing_zeros() as usize, rank);
    }
    line
}

/// By position: its tasks in working order.
fn sequences(base: &problem::Problem, line: &[usize]) -> Vec<Vec<usize>> {
    let (count, mut sequences) = (base.task_count(), vec![Vec::new(); base.stations]);
    for task in base.graph.order_by(count, |task| Reverse((line[task] / 2, line[count + task]))) {
        sequences[line[task] / 2].push(task);
    }
    sequences
}

impl Sides {
    /// Each task's position, and its crew.
    fn places(&self, line: &[usize]) -> (Vec<usize>, Vec<Crew>) {
        let place = |(&side, &at): (&Side, &usize)| {
            (at / 2, if side == Side::Both { BOTH } else { 1 << (at % 2) })
        };
        self.needed.iter().zip(line).map(place).unzip()
    }

    /// How many operators have work.
    pub(super) fn working(&self, line: &[usize]) -> usize {
        let (position_of, crews) = self.places(line);
        let mut working: Vec<_> =
            position_of.into_iter().zip(crews).flat_map(|(at, crew)| operators(at, crew)).collect();
        working.sort_unstable();
        working.dedup();
        working.len()
    }

    /// The moves that it takes to have a task at a position, with a crew.
    #[inline(always)]
    fn moves_to(&self, base: &problem::Problem, task: usize, position: usize, crew: Crew) -> usize {
        let changes_side = self.today[task] != Side::Either && self.today[task].crews()[0] != crew;
        base.rules.moves.to(task, position).max(usize::from(changes_side))
    }

    pub(super) fn moves(&self, base: &problem::Problem, line: &[usize]) -> usize {
        let (position_of, crews) = self.places(line);
        (0..crews.len()).map(|task| self.moves_to(base, task, position_of[task], crews[task])).sum()
    }

    /// Whether a line keeps all but the limits.
    fn keep_rules(&self, base: &problem::Problem, line: &[usize]) -> bool {
        let (position_of, crews) = self.places(line);
        line.len() == 2 * base.task_count()
            && base.is_complete(&position_of)
            && self.needed.iter().zip(&crews).all(|(side, crew)| side.crews().contains(crew))
            && sequences(base, line).iter().all(|tasks| !tasks.is_empty())
            && base.keeps_links(&position_of)
            && base.rules.hold_but_for_joint(&position_of)
            && base.rules.moves.most.is_none_or(|most| self.moves(base, line) <= most)
    }
}

/// `None` if a task or its position is missing.
pub(super) fn stations<'a>(
    problem: &'a Problem,
    sides: &Sides,
    line: &[usize],
) -> Option<Stations<'a>> {
    let (position_of, crews) = sides.places(line);
    let mut stations = problem
        .base
        .is_complete(&position_of)
        .then(|| Stations::empty(problem, 2 * problem.base.stations))?;
    for (task, (&position, &crew)) in position_of.iter().zip(&crews).enumerate() {
        operators(position, crew).for_each(|operator| stations.place(task, operator));
    }
    Some(stations)
}

/// But for the limits on each operator's sums.
pub(super) fn is_valid(
    problem: &Problem,
    sides: &Sides,
    line: &[usize],
    stations: &Stations,
) -> bool {
    let (_, crews) = sides.places(line);
    let mut timing = Timing::new(&problem.base);
    let is_on_time = |(position, tasks): (usize, &Vec<usize>)| {
        let ends = timing.ends(tasks, &crews);
        (0..2).all(|side| {
            lateness(problem, ends[side], |lane| stations.sums(2 * position + side)[lane]) <= 0.0
        })
    };
    sides.keep_rules(&problem.base, line)
        && sides.working(line) <= sides.most_operators
        && sequences(&problem.base, line).iter().enumerate().all(is_on_time)
}

/// By how much an operator with these sums, who is done at `end`, passes the cycle.
#[inline(always)]
fn lateness(problem: &Problem, end: i64, sum: impl Fn(usize) -> f64) -> f64 {
    problem.time_excess(|lane| if lane == TIME { end as f64 } else { sum(lane) }, 1)
}
