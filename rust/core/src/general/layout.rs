//! What the searches need to know of a line's shape.

use super::check::checked;
use super::costs::Costs;
use super::exact::{ExactSearch, Scope, StationSearch};
use super::exchanges::{Exchanges, StationExchanges};
use super::priced::Priced;
use super::problem::GeneralProblem;
use super::relaxation::{Relaxation, common_floors};
use super::staffing::Staffing;
use super::workplaces::Workplaces;
use crate::additive;
use crate::additive::bounds;
use crate::engine::{Monitor, Outcome, Run, Strategy};
use crate::model::{Error, Line, OnePass, Problem, Random, Route, Solution, Windows};

/// The shape of a line. Each method's default is that of a straight line, with one operator to a
/// station.
///
/// No method is called in an inner loop. Those loops are in the `Exchanges` and the `ExactSearch`
/// that a layout gives, which are compiled for that layout alone.
pub trait Layout: Send + Sync {
    /// Returns the way that the product takes through the stations.
    fn route(&self) -> &'static dyn Route {
        &OnePass
    }

    /// Returns its operators, or an error if the layout does not match the problem. It is `None` if
    /// each station has one operator who never waits, which is what the additive search needs.
    fn staffing(&self, _base: &Problem) -> Result<Option<Staffing>, Error> {
        Ok(None)
    }

    /// Returns whether a line has just the parts that this layout's lines have.
    fn describes(&self, line: &Line) -> bool {
        line.operators.is_empty() && line.sides.is_empty() && line.people.is_empty()
    }

    /// Returns the workplaces of a line that the problem has room for.
    fn workplaces<'a>(&self, problem: &'a GeneralProblem, line: &Line) -> Workplaces<'a> {
        Workplaces::of(problem, line)
    }

    /// Returns the line with its risks, if it is valid.
    fn solution(&self, problem: &GeneralProblem, line: &Line) -> Option<Solution> {
        checked(problem, line)
    }

    /// Returns how many moves from today's line a line stands.
    fn moves(&self, base: &Problem, line: &Line) -> usize {
        base.restrictions.moves.count(&line.station_of)
    }

    /// Returns the stations that each task can take, or `None` if no line exists.
    fn windows(&self, _problem: &GeneralProblem, relaxation: &Relaxation) -> Option<Windows> {
        bounds::windows(&relaxation.added, relaxation.added.risk_limits())
    }

    /// Returns a value for each factor that its peak cannot be under, or `None` if no line exists.
    fn peak_floors(&self, problem: &GeneralProblem, relaxation: &Relaxation) -> Option<Vec<i64>> {
        let (mut floors, added) =
            (common_floors(problem, problem.base.stations)?, problem.factors.added);
        floors[..added].copy_from_slice(&bounds::peak_floors(&problem.base)?[..added]);
        relaxation.raise_floors(problem, &mut floors, &relaxation.added)?;
        problem.admits(&floors).then_some(floors)
    }

    /// Looks for a line to start from. It must keep the links and all but the joint restrictions,
    /// and may pass any limit. Without one, only `Proved` says that no line exists.
    fn first_line(&self, _problem: &GeneralProblem, relaxation: &Relaxation, run: &Run) -> Outcome {
        additive::solve(&relaxation.for_any_line(), run)
    }

    /// Returns the exchanges of a walk that starts from the line. `priced` has its workplaces.
    fn exchanges<'a>(
        &'a self,
        problem: &'a GeneralProblem,
        line: &Line,
        _priced: &mut Priced,
    ) -> Box<dyn Exchanges + 'a> {
        Box::new(StationExchanges::new(problem, line))
    }

    /// Looks for a cheaper line that no exchange leads to, if the layout has a way. A move from
    /// today's line costs `move_cost`.
    fn recut(
        &self,
        _problem: &GeneralProblem,
        _line: &dyn Fn() -> Line,
        _costs: &Costs,
        _move_cost: f32,
        _random: &mut Random,
    ) -> Option<Recut> {
        None
    }

    /// Returns a search that tries every line.
    fn exact_search<'a>(
        &'a self,
        problem: &'a GeneralProblem,
        scope: Scope,
    ) -> Box<dyn ExactSearch + 'a> {
        Box::new(StationSearch::new(problem, scope))
    }

    /// Returns strategies of its own, which run beside the annealers and the exact search.
    fn strategies<'a>(&'a self, _problem: &'a GeneralProblem, _run: &Run) -> OwnStrategies<'a> {
        OwnStrategies { strategies: Vec::new(), share_for_others: 1.0 }
    }

    /// Returns how the search should go about finding its first valid line.
    fn tactics(&self) -> Tactics {
        Tactics::default()
    }

    /// Returns what sizing counts in a line.
    fn count_of(&self, line: &Line) -> usize {
        line.station_count()
    }

    /// Returns a count that no line is under, whatever the problem's own count is.
    fn least_count(&self, _problem: &GeneralProblem, relaxation: &Relaxation) -> usize {
        bounds::least_stations(&relaxation.for_any_line())
    }

    /// Does what the layout can for sizing by its own means, before any count is searched.
    fn presize(&self, _problem: &GeneralProblem, _least: usize, _run: &Run) -> Presized {
        Presized::ToBeat(None)
    }

    /// Searches for the fewest operators who can work the problem's stations. It returns `None` if
    /// the layout lets no operator be idle.
    fn fewest_operators(&self, _problem: &GeneralProblem, _run: &Run) -> Option<Outcome> {
        None
    }
}

/// How the search goes about finding its first valid line.
#[derive(Default)]
pub struct Tactics {
    /// Whether the exact search should go on where `first_line` ran out of iterations.
    pub searches_without_start: bool,
    /// Whether a walk should ignore the risks until there is a valid line.
    pub seeks_validity_first: bool,
    /// Whether a search that has no line well before its time is up should end. Where a proof is
    /// seldom in reach, the rest of the time is better spent on a remedy.
    pub gives_up_early: bool,
}

/// What came of `Layout::strategies`.
pub struct OwnStrategies<'a> {
    pub strategies: Vec<Box<dyn Strategy<Monitor> + 'a>>,
    /// How much of their usual work the annealers and the exact search keep.
    pub share_for_others: f64,
}

/// What came of `Layout::recut`.
pub struct Recut {
    /// It keeps the links and all but the joint restrictions. `None` if no other line was found.
    pub line: Option<Line>,
    /// The steps that it took.
    pub work: usize,
}

/// What came of `Layout::presize`.
pub enum Presized {
    /// It has answered the whole question.
    Done(Outcome),
    /// It may have a line, which need not be valid.
    ToBeat(Option<Line>),
}
