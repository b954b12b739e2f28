//! A two-sided line: each position has a left and a right operator, who wait for each other.
//!
//! The positions are the stations, so the rules on single tasks and on pairs are about them. The
//! operators are the workplaces, so every risk and limit is theirs. They count along the line, the
//! left one of each position first. A task starts as soon as its predecessors have ended, and the
//! tasks before it in the line's order that are on its side.

mod bounds;
mod check;
mod crew;
mod exact;
mod first_line;
mod positions;
pub mod schedule;
mod sequence;
pub mod sides;

use std::sync::Arc;

use crate::engine::{Outcome, Run};
use crate::general::{
    Counts, ExactSearch, Exchanges, GeneralProblem, Layout, Presized, Priced, Relaxation, Scope,
    Staffing, Tactics, Workplaces, common_floors,
};
use crate::model::{Error, Line, Problem, Solution, Windows, require};
use exact::PositionSearch;
use positions::Positions;
use sides::TwoSided;

impl Layout for TwoSided {
    fn staffing(&self, base: &Problem) -> Result<Option<Staffing>, Error> {
        let is_whole = [self.needed_sides.len(), self.todays_sides.len()] == [base.task_count(); 2];
        require(is_whole, Error::Layout("a two-sided line needs a side for each task"))?;
        Ok(Some(Staffing { workplaces_per_station: 2, ..Staffing::single(base) }))
    }

    fn describes(&self, line: &Line) -> bool {
        line.operators.is_empty() && !line.sides.is_empty()
    }

    fn workplaces<'a>(&self, problem: &'a GeneralProblem, line: &Line) -> Workplaces<'a> {
        check::workplaces(problem, line)
    }

    fn solution(&self, problem: &GeneralProblem, line: &Line) -> Option<Solution> {
        check::solution(problem, self, line)
    }

    fn moves(&self, base: &Problem, line: &Line) -> usize {
        self.moves_of(base, line)
    }

    fn windows(&self, problem: &GeneralProblem, _: &Relaxation) -> Option<Windows> {
        bounds::position_windows(&problem.base, self)
    }

    fn peak_floors(&self, problem: &GeneralProblem, relaxation: &Relaxation) -> Option<Vec<i64>> {
        let mut floors =
            common_floors(problem, self.most_operators.min(2 * problem.base.stations))?;
        self.windows(problem, relaxation)?;
        for packing in bounds::packings(self, &relaxation.added)? {
            relaxation.raise_floors(problem, &mut floors, &packing)?;
        }
        problem.admits(&floors).then_some(floors)
    }

    fn first_line(&self, problem: &GeneralProblem, _: &Relaxation, run: &Run) -> Outcome {
        first_line::first_line(problem, self, run)
    }

    fn exchanges<'a>(
        &'a self,
        problem: &'a GeneralProblem,
        line: &Line,
        priced: &mut Priced,
    ) -> Box<dyn Exchanges + 'a> {
        Box::new(Positions::new(problem, self, line, priced))
    }

    fn exact_search<'a>(
        &'a self,
        problem: &'a GeneralProblem,
        scope: Scope,
    ) -> Box<dyn ExactSearch + 'a> {
        Box::new(PositionSearch::new(problem, self, scope))
    }

    /// A first line is often late, and a walk that also levels the risks seldom mends that.
    fn tactics(&self) -> Tactics {
        Tactics { seeks_validity_first: true, ..Tactics::default() }
    }

    fn least_count(&self, _: &GeneralProblem, relaxation: &Relaxation) -> usize {
        bounds::least_operators(self, &relaxation.for_any_line()).div_ceil(2)
    }

    fn presize(&self, problem: &GeneralProblem, _: usize, _: &Run) -> Presized {
        Presized::ToBeat(first_line::packed_line(problem, self))
    }

    fn fewest_operators(&self, problem: &GeneralProblem, run: &Run) -> Option<Outcome> {
        let positions = problem.base.stations;
        let least = bounds::least_operators(self, &Relaxation::new(problem).for_any_line());
        let counts = Counts {
            range: least.max(positions)..=self.most_operators.min(2 * positions),
            with_count: &|most_operators| {
                Some((problem.clone(), Arc::new(Self { most_operators, ..self.clone() })))
            },
            count_of: &check::working_operators,
        };
        Some(counts.search(None, run))
    }
}
