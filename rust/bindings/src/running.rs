//! One run of a solver: its limits, its progress, and Ctrl-C.

use std::ops::ControlFlow;
use std::time::Duration;

use ergobalance_core::{self as core, Poll, Progress, StopReason};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::outcome::Outcome;

/// When a run stops, and how many threads it uses.
///
/// Args:
///     iterations: The most iterations, or None.
///     seconds: The most time, or None.
///     threads: The worker threads. With 0 the caller does the work, and nothing is reported.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Limits(pub core::Limits);

#[pymethods]
impl Limits {
    #[new]
    #[pyo3(signature = (*, iterations, seconds, threads))]
    fn new(iterations: Option<u64>, seconds: Option<f64>, threads: usize) -> Self {
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
        Self(core::Limits { iterations, time, threads })
    }
}

/// Runs a solver without the GIL. Ctrl-C ends it with the best line so far; any other exception
/// from a signal handler or from `report` ends it and is raised.
pub fn run(
    report: Bound<'_, PyAny>,
    solve: impl FnOnce(Poll) -> Result<core::Outcome, core::Error> + Send,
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
    let mut outcome = py.detach(|| solve(&mut poll)).map_err(to_exception)?;
    match raised {
        Some(error) if !error.is_instance_of::<PyKeyboardInterrupt>(py) => return Err(error),
        Some(_) => outcome.stop_reason = StopReason::Interrupted,
        None => {}
    }
    Outcome::new(py, outcome)
}
