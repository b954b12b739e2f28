//! A line whose people rotate, and the search for its rota.

use ergobalance_core::{self as core, DayRule, Objective, Settings};
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::outcome::Outcome;
use crate::running::{Limits, run};

/// A risk factor of a rotation.
///
/// Args:
///     rule: How a day follows from its stations: `added`, or the factor of an index.
///     columns: What that rule needs. Each has, for each timing, a value for each station and then
///         one for the time off the line.
///     scale: For an index: rising values, each with its risk.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct DayFactor(core::DayFactor);

#[pymethods]
impl DayFactor {
    #[new]
    #[pyo3(signature = (*, rule, columns, scale))]
    fn new(rule: &str, columns: Vec<Vec<f64>>, scale: Vec<(f64, f64)>) -> PyResult<Self> {
        let rule = match rule {
            "added" => DayRule::Added,
            "handling" => DayRule::Lifting,
            "noise" => DayRule::Noise,
            "repetition" => DayRule::Repetition,
            "vibration" => DayRule::Vibration,
            _ => return Err(to_exception(core::Error::Measure)),
        };
        Ok(Self(core::DayFactor { rule, columns, scale }))
    }
}

/// One of the people who rotate.
///
/// Args:
///     timing: Which of the timings in the factors' columns is theirs.
///     allowed: For each station, 1 if they may work it, and otherwise 0.
///     most: For each factor, the highest value that their day may have. It may be empty.
///     home: Their station today, or None.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Member(core::Member);

#[pymethods]
impl Member {
    #[new]
    #[pyo3(signature = (*, timing, allowed, most, home))]
    fn new(timing: usize, allowed: &[u8], most: Vec<f64>, home: Option<usize>) -> Self {
        let allowed = allowed.iter().map(|&byte| byte != 0).collect();
        Self(core::Member { timing, allowed, most, home })
    }
}

/// A line whose people may change their stations between periods.
///
/// Args:
///     stations: The number of stations.
///     weights: The lengths of the periods, in any unit.
///     hours: The length of the whole day.
///     members: The people.
///     factors: The risk factors.
///     worst: Whether the objective is the highest of the factors' peaks, and not their sum.
///     max_stations: The most stations in one person's day.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Rotation(core::Rotation);

#[pymethods]
impl Rotation {
    #[new]
    #[pyo3(signature = (*, stations, weights, hours, members, factors, worst, max_stations))]
    fn new(
        stations: usize,
        weights: Vec<u32>,
        hours: f64,
        members: Vec<Bound<'_, Member>>,
        factors: Vec<Bound<'_, DayFactor>>,
        worst: bool,
        max_stations: usize,
    ) -> PyResult<Self> {
        let rotation = core::Rotation::new(
            stations,
            core::Periods::new(&weights, hours),
            members.iter().map(|member| member.get().0.clone()).collect(),
            factors.iter().map(|factor| factor.get().0.clone()).collect(),
            if worst { Objective::Worst } else { Objective::Mean },
            max_stations,
        );
        rotation.map(Self).map_err(to_exception)
    }

    /// Returns stations that too few people may work, and those people, or None if there are none.
    fn clash(&self) -> Option<(Vec<usize>, Vec<usize>)> {
        core::rota_clash(&self.0).map(|clash| (clash.stations, clash.people))
    }

    /// Searches for the rota with the lowest objective and then the fewest changes, and for a proof.
    ///
    /// The `station_of` of the outcome's line has each person's station in each period, or the
    /// number of stations if they are off the line. `start` is a rota to beat, in the same form.
    #[pyo3(signature = (*, seed, limits, report, start))]
    fn best_rota(
        &self,
        seed: u64,
        limits: &Limits,
        report: Bound<'_, PyAny>,
        start: Option<Vec<usize>>,
    ) -> PyResult<Outcome> {
        let settings = Settings { start: start.map(core::Line::new), ..Settings::seeded(seed) };
        run(report, |poll| core::best_rota(&self.0, &settings, limits.0, poll))
    }
}
