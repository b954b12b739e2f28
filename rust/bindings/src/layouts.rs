//! The shapes that a line can have.

use ergobalance_core::{self as core, AnyLayout};
use pyo3::prelude::*;

use crate::errors::to_exception;
use crate::line::{Line, read_sides};

/// Adds the layouts, and the functions that belong to them, to the module.
pub fn add_to(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Straight>()?;
    module.add_class::<ULine>()?;
    module.add_class::<Parallel>()?;
    module.add_class::<TwoSided>()?;
    module.add_class::<Schedule>()?;
    module.add_function(wrap_pyfunction!(schedule_position, module)?)
}

/// Reads an instance of any of the layouts.
pub fn read(given: &Bound<'_, PyAny>) -> PyResult<AnyLayout> {
    if given.is_instance_of::<ULine>() {
        return Ok(AnyLayout::ULine);
    }
    if let Ok(parallel) = given.cast::<Parallel>() {
        return Ok(AnyLayout::Parallel(parallel.get().0.clone()));
    }
    if let Ok(two_sided) = given.cast::<TwoSided>() {
        return Ok(AnyLayout::TwoSided(two_sided.get().0.clone()));
    }
    given.cast::<Straight>()?;
    Ok(AnyLayout::Straight)
}

/// A straight line, with one operator in each station.
#[pyclass(frozen, module = "ergobalance._core")]
struct Straight;

#[pymethods]
impl Straight {
    #[new]
    fn new() -> Self {
        Self
    }
}

/// A U-shaped line: the product passes each station on its way in, and again on its way out.
#[pyclass(frozen, module = "ergobalance._core")]
struct ULine;

#[pymethods]
impl ULine {
    #[new]
    fn new() -> Self {
        Self
    }
}

/// A straight line on which the operators of a station take units in turn.
///
/// Args:
///     operators: The number of operators on the whole line.
///     allowances: For each task, the most operators that it lets its station have.
///     time_limits: The most time in a station of one operator, of two, and so on.
///     has_all_stations: Whether a line must have the problem's number of stations, and no fewer.
#[pyclass(frozen, module = "ergobalance._core")]
struct Parallel(core::Parallel);

#[pymethods]
impl Parallel {
    #[new]
    #[pyo3(signature = (*, operators, allowances, time_limits, has_all_stations))]
    fn new(
        operators: usize,
        allowances: Vec<usize>,
        time_limits: Vec<i64>,
        has_all_stations: bool,
    ) -> Self {
        Self(core::Parallel { operators, allowances, time_limits, has_all_stations })
    }
}

/// A line whose stations are positions, each with a left and a right operator.
///
/// Args:
///     needed_sides: The side that each task needs: L, R, E (either) or B (both).
///     todays_sides: Each task's side today, or E where that is not known.
///     most_operators: The most operators that may have work.
#[pyclass(frozen, module = "ergobalance._core")]
struct TwoSided(core::TwoSided);

#[pymethods]
impl TwoSided {
    #[new]
    #[pyo3(signature = (*, needed_sides, todays_sides, most_operators))]
    fn new(needed_sides: &str, todays_sides: &str, most_operators: usize) -> PyResult<Self> {
        Ok(Self(core::TwoSided {
            needed_sides: read_sides(needed_sides)?,
            todays_sides: read_sides(todays_sides)?,
            most_operators,
        }))
    }
}

/// The sides and the order of one position's tasks.
#[pyclass(frozen, get_all, module = "ergobalance._core")]
struct Schedule {
    /// A line of one position. It is within the cycle if such a line was found.
    line: Py<Line>,
    /// Whether a line within the cycle was either found or ruled out.
    is_decided: bool,
}

/// Returns a schedule for one position of a two-sided line.
///
/// Args:
///     times: Each task's time.
///     arcs: The precedences, each as the earlier task and the later one.
///     sides: The side that each task needs: L, R, E (either) or B (both).
///     cycle: The time to end by. Without it, the schedule is the shortest that was found.
#[pyfunction]
#[pyo3(signature = (*, times, arcs, sides, cycle))]
fn schedule_position(
    py: Python<'_>,
    times: Vec<i64>,
    arcs: Vec<(usize, usize)>,
    sides: &str,
    cycle: Option<i64>,
) -> PyResult<Schedule> {
    let sides = read_sides(sides)?;
    let found = py.detach(|| core::schedule_position(&times, &arcs, &sides, cycle));
    let core::Schedule { line, is_decided } = found.map_err(to_exception)?;
    Ok(Schedule { line: Py::new(py, Line(line))?, is_decided })
}
