//! The core's errors as Python exceptions.

use ergobalance_core::Error;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// Returns an `OSError` if the machine is at fault, and otherwise a `ValueError`.
pub fn to_exception(error: Error) -> PyErr {
    match error {
        Error::Threads(_) => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}
