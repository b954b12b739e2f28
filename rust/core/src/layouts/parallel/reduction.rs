//! A problem with one operator to a station, which the additive search can solve.
//!
//! Some tasks are given a number of operators beforehand. All but one of those work on that task
//! alone, and only the rest of it is left to place. No two such tasks share a station.

use crate::additive;
use crate::engine::{Outcome, Run};
use crate::general::{GeneralProblem, Relaxation};
use crate::model::{AREA, Line, Problem, TIME};

/// The additive problem, with the operators that each task was given.
pub struct Reduction {
    /// Its number of stations is the most that the problem allows.
    pub added: Problem,
    /// By task.
    operators: Vec<usize>,
}

impl Reduction {
    /// Returns one that every valid line solves too. It exists if each task needs all the operators
    /// that it allows, as with the usual allowances, and no limit on risk binds.
    pub fn exact(problem: &GeneralProblem, relaxation: &Relaxation) -> Option<Self> {
        let added = relaxation.for_any_line();
        let needed = needed_operators(problem, &added);
        let is_forced = |(task, &needed): (usize, &usize)| {
            let time = added.values[TIME][task] as f64;
            needed == problem.allowance(task)
                && time <= problem.time_limit(needed)
                && (needed == 1 || time > problem.time_limit(needed - 1))
        };
        (added.is_uncapped() && needed.iter().enumerate().all(is_forced))
            .then(|| Self::new(problem, &added, needed))
    }

    /// Returns one in which each task has the operators that it needs. It may have no line where
    /// the problem has.
    pub fn by_need(problem: &GeneralProblem, relaxation: &Relaxation) -> Self {
        let added = relaxation.for_any_line();
        Self::new(problem, &added, needed_operators(problem, &added))
    }

    /// Returns the one in which each task has these operators.
    pub fn new(problem: &GeneralProblem, added: &Problem, operators: Vec<usize>) -> Self {
        let (mut values, mut whole) = (added.values.clone(), added.clone());
        let shared: Vec<_> = (0..operators.len()).filter(|&task| operators[task] > 1).collect();
        for (&task, others) in shared.iter().map(|task| (task, operators[*task] as i64 - 1)) {
            for (lane, values) in values.iter_mut().enumerate() {
                let done_by_others = match lane {
                    TIME => (problem.time_limit(operators[task]) - problem.time_limit(1)) as i64,
                    AREA => 0,
                    _ if added.has_limit(lane) => others * added.limits[lane],
                    _ => 0,
                };
                values[task] = (values[task] - done_by_others).max(0);
            }
            whole.restrictions.station_rules.keep_remainder(task, others as usize);
        }
        whole.restrictions.conflicts.add(&[shared]);
        Self { added: whole.with_values(values, &added.given_limits()).tightened(), operators }
    }

    /// Returns how many more operators than stations a line has.
    pub fn further_operators(&self) -> usize {
        self.operators.iter().map(|count| count - 1).sum()
    }

    /// Turns one of its lines into one of the problem's.
    fn restored(&self, mut line: Line) -> Line {
        line.operators = vec![1; line.station_count()];
        for (&station, count) in line.station_of.iter().zip(&self.operators) {
            line.operators[station] += count - 1;
        }
        line
    }

    /// Searches for its fewest stations, and gives the outcome in the problem's terms.
    pub fn fewest_operators(&self, least: usize, run: &Run) -> Outcome {
        let further = self.further_operators();
        let start = run.settings.start.as_ref().map(|line| Line::new(line.station_of.clone()));
        let (least, run) = (least.saturating_sub(further), run.clone().with_start(start));
        let found = additive::sizing::fewest_stations(&self.added, least, &run);
        let line = found.line.map(|line| self.restored(line));
        Outcome { line, lower_bound: found.lower_bound + further as i64, ..found }
    }

    /// Returns what `search` finds for the stations that the problem's operators leave.
    pub fn any_line(
        &self,
        problem: &GeneralProblem,
        search: impl Fn(&Problem) -> Outcome,
    ) -> Outcome {
        let stations = problem.staffing.operators.checked_sub(self.further_operators());
        let sized = stations
            .filter(|count| (problem.least_stations()..=problem.base.stations).contains(count))
            .and_then(|count| self.added.with_stations(count));
        let Some(sized) = sized else { return Outcome::infeasible() };
        let Outcome { line, stop_reason, .. } = search(&sized);
        Outcome::new(line.map(|line| self.restored(line)), stop_reason)
    }
}

/// Returns for each task the fewest operators that hold it, or else as many as it allows.
pub fn needed_operators(problem: &GeneralProblem, added: &Problem) -> Vec<usize> {
    let holds = |task: usize, operators: usize| {
        let row = problem.factors.row(task);
        let risk_fits =
            |lane: usize| added.values[lane][task] <= operators as i64 * added.limits[lane];
        problem.time_excess(row[TIME], |lane| row[lane], operators) <= 0.0
            && added.risk_lanes().all(risk_fits)
    };
    let of = |task: usize| {
        let most = problem.allowance(task);
        (1..most).find(|&operators| holds(task, operators)).unwrap_or(most)
    };
    (0..added.task_count()).map(of).collect()
}
