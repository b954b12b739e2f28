//! Tables of whole numbers from Python.
//!
//! They come as numpy arrays. Lists are taken too, so that a command on a small line need not
//! import numpy, which takes longer than most solves.

use numpy::PyReadonlyArray2;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

/// Reads one row for each quantity, with a value for each task.
pub fn values(given: &Bound<'_, PyAny>) -> PyResult<Vec<Vec<i64>>> {
    if given.is_instance_of::<PyList>() {
        return given.extract();
    }
    let array: PyReadonlyArray2<i64> = given.extract()?;
    Ok(array.as_array().rows().into_iter().map(|row| row.to_vec()).collect())
}

/// Reads one row for each precedence: the earlier task, and the later one.
pub fn arcs(given: &Bound<'_, PyAny>) -> PyResult<Vec<(usize, usize)>> {
    if given.is_instance_of::<PyList>() {
        return given.extract();
    }
    let array: PyReadonlyArray2<usize> = given.extract()?;
    let array = array.as_array();
    if array.ncols() != 2 {
        return Err(PyValueError::new_err("an arc has two ends"));
    }
    Ok(array.rows().into_iter().map(|arc| (arc[0], arc[1])).collect())
}
