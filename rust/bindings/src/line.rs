//! A line, and the letters that stand for sides.

use ergobalance_core::{self as core, Side};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

/// Where each task is done, and who works each station.
///
/// Args:
///     station_of: Each task's station, from 0. On a two-sided line it is the task's position.
///     operators: The number of operators in each station. Empty without parallel operators.
///     sides: L, R or B (a crew of two) for each task. Empty unless the line is two-sided.
///     order: All the tasks in working order. Empty unless the line is two-sided.
///     sequence: The products in launch order. Empty unless the overload is limited.
///     people: The person in each station. Empty unless the problem has people.
#[pyclass(frozen, eq, hash, module = "ergobalance._core")]
#[derive(PartialEq, Hash)]
pub struct Line(pub core::Line);

#[pymethods]
impl Line {
    #[new]
    #[pyo3(
        signature = (
            *, station_of, operators=Vec::new(), sides="", order=Vec::new(), sequence=Vec::new(),
            people=Vec::new()
        ),
        text_signature = "(*, station_of, operators=(), sides='', order=(), sequence=(), people=())"
    )]
    fn new(
        station_of: Vec<i64>,
        operators: Vec<i64>,
        sides: &str,
        order: Vec<i64>,
        sequence: Vec<u16>,
        people: Vec<i64>,
    ) -> PyResult<Self> {
        let sides = read_sides(sides)?;
        if sides.contains(&Side::Either) {
            return Err(PyValueError::new_err("in a line, a task's side is L, R or B"));
        }
        Ok(Self(core::Line {
            station_of: not_negative(station_of)?,
            operators: not_negative(operators)?,
            sides,
            order: not_negative(order)?,
            sequence,
            people: not_negative(people)?,
        }))
    }

    /// Each task's station, from 0.
    #[getter]
    fn station_of(&self) -> &[usize] {
        &self.0.station_of
    }

    /// The number of operators in each station.
    #[getter]
    fn operators(&self) -> &[usize] {
        &self.0.operators
    }

    /// One letter for each task: L, R or B.
    #[getter]
    fn sides(&self) -> String {
        self.0.sides.iter().copied().map(letter_of).collect()
    }

    /// All the tasks in working order.
    #[getter]
    fn order(&self) -> &[usize] {
        &self.0.order
    }

    /// The products in launch order.
    #[getter]
    fn sequence(&self) -> &[u16] {
        &self.0.sequence
    }

    /// The person in each station.
    #[getter]
    fn people(&self) -> &[usize] {
        &self.0.people
    }

    fn __getnewargs_ex__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyTuple>, Bound<'py, PyDict>)> {
        let arguments = PyDict::new(py);
        arguments.set_item("station_of", self.station_of())?;
        arguments.set_item("operators", self.operators())?;
        arguments.set_item("sides", self.sides())?;
        arguments.set_item("order", self.order())?;
        arguments.set_item("sequence", self.sequence())?;
        arguments.set_item("people", self.people())?;
        Ok((PyTuple::empty(py), arguments))
    }

    fn __repr__(&self) -> String {
        let core::Line { station_of, operators, order, sequence, people, .. } = &self.0;
        let sides = self.sides();
        format!(
            "Line(station_of={station_of:?}, operators={operators:?}, sides='{sides}', \
             order={order:?}, sequence={sequence:?}, people={people:?})"
        )
    }
}

fn not_negative(numbers: Vec<i64>) -> PyResult<Vec<usize>> {
    let converted: Result<_, _> = numbers.into_iter().map(usize::try_from).collect();
    converted.map_err(|_| PyValueError::new_err("a line holds no negative number"))
}

fn letter_of(side: Side) -> char {
    match side {
        Side::Left => 'L',
        Side::Right => 'R',
        Side::Either => 'E',
        Side::Both => 'B',
    }
}

/// Reads one side from each letter.
pub fn read_sides(letters: &str) -> PyResult<Vec<Side>> {
    let read = |letter| {
        let sides = [Side::Left, Side::Right, Side::Either, Side::Both];
        let side = sides.into_iter().find(|&side| letter_of(side) == letter);
        side.ok_or_else(|| PyValueError::new_err(format!("no side is called {letter}")))
    };
    letters.chars().map(read).collect()
}
