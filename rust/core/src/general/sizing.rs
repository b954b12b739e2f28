//! The lowest count, of stations or of operators, that keeps every limit.
//!
//! Splitting a station can raise its lifting index, or part a task from the operators that it
//! needs. So a count without a line says nothing of those below it, and each is ruled out by
//! itself.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::layout::{Layout, Presized};
use super::problem::GeneralProblem;
use super::relaxation::Relaxation;
use super::solve::solve;
use crate::engine::{Galloping, Outcome, Run, StopReason, Trial, Turn, lowest_count};
use crate::model::Line;

/// A problem and its layout for each count.
pub struct Counts<'a> {
    pub range: RangeInclusive<usize>,
    /// Returns `None` if a rule rules the count out.
    pub with_count: &'a dyn Fn(usize) -> Option<(GeneralProblem, Arc<dyn Layout>)>,
    pub count_of: &'a dyn Fn(&Line) -> usize,
}

/// Tries the counts of `Layout::count_of`, from `least` up to the problem's own.
pub fn fewest_stations(
    problem: &GeneralProblem,
    layout: &Arc<dyn Layout>,
    least: usize,
    run: &Run,
) -> Outcome {
    let to_beat = match layout.presize(problem, least, run) {
        Presized::Done(outcome) => return outcome,
        Presized::ToBeat(line) => line,
    };
    let least = least.max(layout.least_count(problem, &Relaxation::new(problem)));
    let counts = Counts {
        range: least..=problem.staffing.operators,
        with_count: &|count| Some((problem.with_operators(count)?, layout.clone())),
        count_of: &|line| layout.count_of(line),
    };
    counts.search(to_beat, run)
}

impl Counts<'_> {
    /// Searches for the lowest. The settings' line and the one `to_beat` need not be valid.
    pub fn search(&self, to_beat: Option<Line>, run: &Run) -> Outcome {
        let counted_if_valid = |line: Line| {
            let count = Some((self.count_of)(&line)).filter(|count| self.range.contains(count))?;
            let (problem, layout) = (self.with_count)(count)?;
            layout.solution(&problem, &line).map(|_| (count, line))
        };
        let known = run.settings.start.iter().cloned().chain(to_beat).filter_map(counted_if_valid);
        let known = known.min_by_key(|(count, _)| *count);
        let mut try_count = |Turn { count, rounds }| {
            let Some((problem, layout)) = (self.with_count)(count) else { return Trial::Refuted };
            let found = solve(&problem, &*layout, &run.inner().with_iterations(rounds));
            run.monitor.count_iterations(found.iterations);
            match (found.line, found.stop_reason) {
                (Some(line), _) => Trial::Found((self.count_of)(&line), line),
                (None, StopReason::Proved) => Trial::Refuted,
                (None, reason) => Trial::Stopped(reason),
            }
        };
        let order = &mut Galloping::new(&run.limits, &run.monitor);
        lowest_count(self.range.clone(), known, order, &mut try_count, &run.monitor)
    }
}
