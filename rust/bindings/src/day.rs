//! A day on a given line, and the search for its launch order.

use ergobalance_core::{self as core, Settings};
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::outcome::Outcome;
use crate::running::{Limits, run};

/// The units to launch, and what each product takes in each station.
///
/// Args:
///     times: For each station, its time on each product.
///     windows: For each station, the longest that its operator can stay with a unit.
///     cycle: The time between two units.
///     demand: The units of each product.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Day(core::Day);

#[pymethods]
impl Day {
    #[new]
    #[pyo3(signature = (*, times, windows, cycle, demand))]
    fn new(
        times: Vec<Vec<i64>>,
        windows: Vec<i64>,
        cycle: i64,
        demand: Vec<usize>,
    ) -> PyResult<Self> {
        core::Day::new(&times, &windows, cycle, &demand).map(Self).map_err(to_exception)
    }

    /// Searches for the order with the least total overload, and for a proof.
    ///
    /// The outcome's line has nothing but its sequence. `start` is an order to beat. With a `most`
    /// overload for each station, `start` must keep that limit, and so will the outcome's order.
    #[pyo3(signature = (*, seed, limits, report, start, most))]
    fn best_order(
        &self,
        seed: u64,
        limits: &Limits,
        report: Bound<'_, PyAny>,
        start: Option<Vec<u16>>,
        most: Option<i64>,
    ) -> PyResult<Outcome> {
        let start = start.map(|sequence| core::Line { sequence, ..core::Line::default() });
        let settings = Settings { start, ..Settings::seeded(seed) };
        run(report, |poll| core::best_order(&self.0, most, &settings, limits.0, poll))
    }
}
