//! One run of a solver: its limits, its progress and its outcome.

use std::ops::ControlFlow;
use std::time::Duration;

use ergobalance_core::{self as core, Improvement, Limits, Progress, RunError, StopReason};
use numpy::PyArray1;
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError};
use pyo3::prelude::*;

type Values = Py<PyArray1<f64>>;

#[pyclass(frozen, get_all, module = "ergobalance._core")]
pub struct Outcome {
    station_of: Option<Vec<usize>>,
    lower_bound: i64,
    iterations: u64,
    failed_iterations: u64,
    stop_reason: &'static str,
    /// The seconds, the iterations, the peak sum and the lower bound.
    improvements: Vec<(f64, u64, Option<i64>, i64)>,
    /// The peak sum of each GRASP iteration, before and after local search.
    pub kept: Option<(Values, Values)>,
}

/// Iterations, seconds and threads.
#[derive(FromPyObject)]
pub struct RawLimits(Option<u64>, Option<f64>, usize);

impl From<RawLimits> for Limits {
    fn from(RawLimits(iterations, seconds, threads): RawLimits) -> Self {
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        Self { iterations, time, threads }
    }
}

type Poll<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Runs a solver without the GIL. Ctrl-C ends it with the best line so far; any other exception
/// from a signal handler or from `report` ends it and is raised.
pub fn run(
    report: Bound<'_, PyAny>,
    solve: impl FnOnce(Poll) -> Result<core::Outcome, RunError> + Send,
) -> PyResult<Outcome> {
    let (py, report) = (report.py(), report.unbind());
    let mut raised = None;
    let mut poll = |progress: Progress| {
        let arguments = (progress.iterations, progress.peak_sum, progress.lower_bound);
        raised = Python::attach(|py| {
            py.check_signals()?;
            report.call1(py, arguments).map(drop)
        })
        .err();
        match raised {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    };
    let outcome = py.detach(|| solve(&mut poll));
    let outcome = outcome.map_err(|error| PyOSError::new_err(error.to_string()))?;
    let stop_reason = match raised {
        Some(error) if !error.is_instance_of::<PyKeyboardInterrupt>(py) => return Err(error),
        Some(_) => StopReason::Interrupted,
        None => outcome.stop_reason,
    };
    let listed = |Improvement { time, progress }| {
        (time.as_secs_f64(), progress.iterations, progress.peak_sum, progress.lower_bound)
    };
    Ok(Outcome {
        improvements: outcome.improvements.into_iter().map(listed).collect(),
        kept: None,
        station_of: outcome.line.map(|line| line.station_of),
        lower_bound: outcome.lower_bound,
        iterations: outcome.iterations,
        failed_iterations: outcome.failed_iterations,
        stop_reason: match stop_reason {
            StopReason::Iterations => "iterations",
            StopReason::Time => "time_limit",
            StopReason::Interrupted => "interrupted",
            StopReason::Proved => "proved",
        },
    })
}
