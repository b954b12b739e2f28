//! The whole-station indices of a problem.

use ergobalance_core as core;
use pyo3::prelude::*;

/// One whole-station index, for a station with a given number of operators.
///
/// Args:
///     name: The risk factor: handling, repetition, noise or vibration.
///     columns: Pairs of a column's name and its values. They are no mapping, since repetition
///         has the same names for each arm, and their order tells whose they are.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Measure(core::MeasureColumns);

#[pymethods]
impl Measure {
    #[new]
    #[pyo3(signature = (*, name, columns))]
    fn new(name: String, columns: Vec<(String, Vec<f64>)>) -> Self {
        Self(core::MeasureColumns { name, columns })
    }
}

/// All the whole-station indices of a problem.
///
/// Args:
///     added_factors: How many rows of the problem's values, after time and area, are factors.
///     by_operators: The measures for a station of one operator, of two, and so on.
///     task_of: For each value of a column, the task that it is part of.
///     unit_risk: The risk of a station of category 1, in the steps of the added risks.
///     limits: For each measure, the most risk that a station may have, or None.
#[pyclass(frozen, module = "ergobalance._core")]
pub struct Measures(pub core::Measures);

#[pymethods]
impl Measures {
    #[new]
    #[pyo3(signature = (*, added_factors, by_operators, task_of, unit_risk, limits))]
    fn new(
        added_factors: usize,
        by_operators: Vec<Vec<Bound<'_, Measure>>>,
        task_of: Vec<usize>,
        unit_risk: f64,
        limits: Vec<Option<i64>>,
    ) -> Self {
        let copied = |measures: &Vec<Bound<'_, Measure>>| {
            measures.iter().map(|measure| measure.get().0.clone()).collect()
        };
        let by_operators = by_operators.iter().map(copied).collect();
        Self(core::Measures { added_factors, by_operators, task_of, unit_risk, limits })
    }
}
