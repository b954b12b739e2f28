//! What a run reports, on its way and at its end.

use std::time::Duration;

use crate::model::Line;

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The iterations done.
    pub iterations: u64,
    /// The objective of the best line, if there is one.
    pub peak_sum: Option<i64>,
    /// The value that no line can be under.
    pub lower_bound: i64,
}

/// The moment of a better line or a higher bound.
#[derive(Clone, Copy, Debug)]
pub struct Improvement {
    /// The time since the start of the run.
    pub time: Duration,
    /// How far the run had come by then.
    pub progress: Progress,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    /// It did its iterations, or all that it was asked to do.
    Iterations,
    /// Its time ran out.
    Time,
    /// The caller stopped it.
    Interrupted,
    /// The line is optimal or, without one, the problem is infeasible.
    Proved,
}

/// The best line that a run found, what it proved, and why it ended.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The best line, if any was found.
    pub line: Option<Line>,
    /// No line has a lower objective or, in sizing, a lower count.
    pub lower_bound: i64,
    /// The iterations done.
    pub iterations: u64,
    /// The GRASP iterations that gave no line.
    pub failed_iterations: u64,
    /// Why it ended.
    pub stop_reason: StopReason,
    /// Each better line and higher bound. Only a search for the lowest risk keeps them.
    pub improvements: Vec<Improvement>,
}

impl Outcome {
    /// Returns an outcome that has no bound, and counts no iterations.
    pub(crate) fn new(line: Option<Line>, stop_reason: StopReason) -> Self {
        Self {
            line,
            lower_bound: 0,
            iterations: 0,
            failed_iterations: 0,
            stop_reason,
            improvements: Vec::new(),
        }
    }

    /// Returns the proof that no line exists.
    pub(crate) fn infeasible() -> Self {
        Self::new(None, StopReason::Proved)
    }
}
