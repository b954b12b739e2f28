//! What a run of a solver gives.

use ergobalance_core::{self as core, StopReason};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::line::Line;

/// The moment at which a search found a better line or a higher bound.
#[pyclass(frozen, get_all, module = "ergobalance._core")]
#[derive(Clone)]
pub struct Improvement {
    /// The time since the start of the run.
    seconds: f64,
    /// The iterations done by then.
    iterations: u64,
    /// The best line's objective, or None if there was no line yet.
    peak_sum: Option<i64>,
    /// The value that no line could be under.
    lower_bound: i64,
}

impl From<core::Improvement> for Improvement {
    fn from(improvement: core::Improvement) -> Self {
        let core::Progress { iterations, peak_sum, lower_bound } = improvement.progress;
        Self { seconds: improvement.time.as_secs_f64(), iterations, peak_sum, lower_bound }
    }
}

/// The best line that a run found, what it proved, and why it ended.
#[pyclass(frozen, get_all, module = "ergobalance._core")]
pub struct Outcome {
    /// The best line, or None if none was found.
    line: Option<Py<Line>>,
    /// No line has a lower objective or, in sizing, a lower count.
    lower_bound: i64,
    /// The iterations that were done.
    iterations: u64,
    /// The GRASP iterations that gave no line.
    failed_iterations: u64,
    /// Why it ended: iterations, time_limit, interrupted or proved.
    stop_reason: &'static str,
    /// Each better line and higher bound, in turn. Sizing keeps none.
    improvements: Vec<Improvement>,
    /// The peak sum of each GRASP iteration before local search, if they were kept.
    constructed: Option<Py<PyArray1<f64>>>,
    /// The peak sum of each GRASP iteration after local search, if they were kept.
    improved: Option<Py<PyArray1<f64>>>,
}

impl Outcome {
    /// Converts the core's outcome.
    pub fn new(py: Python<'_>, outcome: core::Outcome) -> PyResult<Self> {
        Ok(Self {
            line: outcome.line.map(|line| Py::new(py, Line(line))).transpose()?,
            lower_bound: outcome.lower_bound,
            iterations: outcome.iterations,
            failed_iterations: outcome.failed_iterations,
            stop_reason: match outcome.stop_reason {
                StopReason::Iterations => "iterations",
                StopReason::Time => "time_limit",
                StopReason::Interrupted => "interrupted",
                StopReason::Proved => "proved",
            },
            improvements: outcome.improvements.into_iter().map(Improvement::from).collect(),
            constructed: None,
            improved: None,
        })
    }

    /// Adds the values of GRASP's iterations. The arrays take over the vectors' memory.
    pub fn keep(&mut self, py: Python<'_>, iterations: core::Iterations) {
        self.constructed = Some(iterations.constructed.into_pyarray(py).unbind());
        self.improved = Some(iterations.improved.into_pyarray(py).unbind());
    }
}
