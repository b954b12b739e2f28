//! Parallel operators: a station's k operators take units in turn, so it holds k cycles of work and
//! each bears a k-th of its risk.

mod bounds;
mod first_line;
mod recut;
mod reduction;

use crate::engine::{Outcome, Run, StopReason};
use crate::general::{
    Costs, GeneralProblem, Layout, Presized, Recut, Relaxation, Staffing, Tactics,
};
use crate::model::{Error, Line, Problem, Random, Windows, require};
use reduction::Reduction;

/// In sizing, the search of a reduction that is not exact gets so many rounds.
const REDUCTION_ROUNDS: u64 = 25;

/// The layout of a line whose stations may have several operators.
#[derive(Clone, Debug)]
pub struct Parallel {
    /// The number of operators on the whole line.
    pub operators: usize,
    /// Each task's allowance. A station has at most the highest allowance among its tasks.
    pub allowances: Vec<usize>,
    /// The most time in a station of one operator, of two, and so on up to the highest allowance.
    pub time_limits: Vec<i64>,
    /// Whether a line must have the problem's number of stations. Otherwise it may have fewer.
    pub has_all_stations: bool,
}

impl Layout for Parallel {
    fn staffing(&self, base: &Problem) -> Result<Option<Staffing>, Error> {
        let Self { operators, allowances, time_limits, has_all_stations } = self.clone();
        let matches = operators >= base.stations
            && allowances.len() == base.task_count()
            && allowances.iter().all(|count| (1..=time_limits.len()).contains(count));
        let reason = "the operators, the allowances and the limits by operators do not match";
        require(matches, Error::Layout(reason))?;
        Ok(Some(Staffing {
            operators,
            allowances,
            time_limits,
            has_all_stations,
            workplaces_per_station: 1,
        }))
    }

    fn describes(&self, line: &Line) -> bool {
        !line.operators.is_empty() && line.sides.is_empty()
    }

    fn windows(&self, problem: &GeneralProblem, _: &Relaxation) -> Option<Windows> {
        Some(problem.base.open_windows())
    }

    fn peak_floors(&self, problem: &GeneralProblem, _: &Relaxation) -> Option<Vec<i64>> {
        bounds::peak_floors(problem)
    }

    fn first_line(&self, problem: &GeneralProblem, relaxation: &Relaxation, run: &Run) -> Outcome {
        first_line::first_line(problem, relaxation, run)
    }

    fn recut(
        &self,
        problem: &GeneralProblem,
        line: &dyn Fn() -> Line,
        costs: &Costs,
        move_cost: f32,
        random: &mut Random,
    ) -> Option<Recut> {
        Some(recut::recut(problem, &line(), costs, move_cost, random))
    }

    /// The reductions may miss every line, so their failure says little.
    fn tactics(&self) -> Tactics {
        Tactics { searches_without_start: true, ..Tactics::default() }
    }

    fn count_of(&self, line: &Line) -> usize {
        line.operators.iter().sum()
    }

    fn least_count(&self, problem: &GeneralProblem, _: &Relaxation) -> usize {
        bounds::least_operators(problem)
    }

    /// An exact reduction answers the question, and any other gives a count to beat.
    fn presize(&self, problem: &GeneralProblem, least: usize, run: &Run) -> Presized {
        let relaxation = Relaxation::new(problem);
        let has_no_index = problem.factors.added == problem.limits.len();
        if has_no_index
            && !self.has_all_stations
            && let Some(reduction) = Reduction::exact(problem, &relaxation)
        {
            let mut outcome = reduction.fewest_operators(least, run);
            // The reduction knows the most stations, but not the most operators.
            outcome.line.take_if(|line| self.count_of(line) > problem.staffing.operators);
            if outcome.line.is_none() && outcome.stop_reason == StopReason::Proved {
                outcome.lower_bound = problem.staffing.operators as i64 + 1;
            }
            return Presized::Done(outcome);
        }
        let run = run.inner().with_start(None).with_iterations(Some(REDUCTION_ROUNDS));
        let reduction = Reduction::by_need(problem, &relaxation);
        Presized::ToBeat(reduction.fewest_operators(0, &run).line)
    }
}
