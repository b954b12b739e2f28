//! The sides that tasks need, and those that they have today.

use super::crew::{Crew, crews_for, crews_of};
use crate::model::{Line, Problem, Side};

/// The layout of a line with an operator on either side of each position.
#[derive(Clone, Debug)]
pub struct TwoSided {
    /// The side that each task needs.
    pub needed_sides: Vec<Side>,
    /// Each task's side today, or `Either` if that is not known. Leaving it is a move too.
    pub todays_sides: Vec<Side>,
    /// The most operators that may have work.
    pub most_operators: usize,
}

impl TwoSided {
    /// Returns the crews that can do a task.
    #[inline(always)]
    pub(super) fn crews(&self, task: usize) -> &'static [Crew] {
        crews_for(self.needed_sides[task])
    }

    /// Returns the moves that it takes to have a task at a position, with a crew.
    #[inline(always)]
    pub(super) fn moves_to(
        &self,
        base: &Problem,
        task: usize,
        position: usize,
        crew: Crew,
    ) -> usize {
        let today = self.todays_sides[task];
        let changes_side = today != Side::Either && crews_for(today)[0] != crew;
        base.restrictions.moves.to(task, position).max(usize::from(changes_side))
    }

    /// Returns how many moves from today's line a line stands.
    pub(super) fn moves_of(&self, base: &Problem, line: &Line) -> usize {
        let crews = crews_of(line).into_iter().enumerate();
        crews.map(|(task, crew)| self.moves_to(base, task, line.station_of[task], crew)).sum()
    }
}
