//! The best line that a search has seen.

use super::problem::Problem;
use crate::line::Line;

#[derive(Clone)]
pub struct Best {
    pub line: Option<Line>,
    /// Only a lower objective is news.
    pub value: i64,
}

impl Best {
    pub const NONE: Self = Self { line: None, value: i64::MAX };

    /// The line must be valid, and have these peaks.
    pub fn take(&mut self, problem: &Problem, station_of: &[usize], peaks: &[i64]) {
        self.line = Some(Line { station_of: station_of.to_vec(), peaks: peaks.to_vec() });
        self.value = problem.value(peaks);
    }

    /// Takes the line if it is valid and better.
    pub fn offer(&mut self, problem: &Problem, station_of: &[usize]) {
        if let Some(line) =
            problem.line(station_of).filter(|it| problem.value(&it.peaks) < self.value)
        {
            self.take(problem, station_of, &line.peaks);
        }
    }

    pub fn learn_from(&mut self, other: &Self) {
        if other.value < self.value {
            self.clone_from(other);
        }
    }
}
