//! The people who may work a line.

use ergobalance_core as core;
use pyo3::prelude::*;

/// One of the people.
///
/// Args:
///     timing: Which of the timings is theirs.
///     barred_sets: The sets of the tasks that they cannot do.
///     limits: For each factor, the most risk that they may bear, or None. It may stop early.
///     home: Their station today, or None.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Person(core::Person);

#[pymethods]
impl Person {
    #[new]
    #[pyo3(signature = (*, timing, barred_sets, limits, home))]
    fn new(
        timing: usize,
        barred_sets: Vec<usize>,
        limits: Vec<Option<i64>>,
        home: Option<usize>,
    ) -> Self {
        Self(core::Person { timing, barred_sets, limits, home })
    }
}

/// How long the tasks take someone.
///
/// Args:
///     pace: What the standard times are multiplied by.
///     tasks: The tasks that they have a time of their own for.
///     ratios: For each of those, that time divided by the standard one, or 1 if that is zero.
///     times: For each of those, that time.
///     risks: For each of those, the risk for each added factor.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Timing(core::Timing);

#[pymethods]
impl Timing {
    #[new]
    #[pyo3(signature = (*, pace, tasks, ratios, times, risks))]
    fn new(
        pace: f64,
        tasks: Vec<usize>,
        ratios: Vec<f64>,
        times: Vec<i64>,
        risks: Vec<Vec<i64>>,
    ) -> Self {
        let own_times = (tasks.into_iter().zip(ratios).zip(times).zip(risks))
            .map(|(((task, ratio), time), risks)| core::OwnTime { task, ratio, time, risks });
        Self(core::Timing { pace, own_times: own_times.collect() })
    }
}

/// The people, of whom each station gets one.
///
/// Args:
///     persons: Those who may work.
///     timings: The speeds at which they work.
///     task_sets: Sets of tasks, such as those that need one skill.
///     must_stay: Whether those who have a station today must stay in it.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct People(pub core::People);

#[pymethods]
impl People {
    #[new]
    #[pyo3(signature = (*, persons, timings, task_sets, must_stay))]
    fn new(
        persons: Vec<Bound<'_, Person>>,
        timings: Vec<Bound<'_, Timing>>,
        task_sets: Vec<Vec<usize>>,
        must_stay: bool,
    ) -> Self {
        Self(core::People {
            persons: persons.iter().map(|person| person.get().0.clone()).collect(),
            timings: timings.iter().map(|timing| timing.get().0.clone()).collect(),
            task_sets,
            must_stay,
        })
    }
}
