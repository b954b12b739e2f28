//! Why the core refuses a problem or a question.

use std::fmt;

use super::sizes::{MAX_FACTORS, MAX_PRODUCTS, MAX_TASKS, MAX_TOTAL, MAX_UNITS};

/// The reason why a problem, a line or a question was refused.
#[derive(Debug)]
pub enum Error {
    /// There are no tasks or too many, or a column lacks some.
    Tasks,
    /// There are no risk factors or too many.
    Factors,
    /// There are no stations, or more than tasks.
    Stations,
    /// A value or a limit is out of range.
    Values,
    /// An arc leads out of the problem.
    UnknownTask,
    /// Some task would have to come before itself.
    Loop,
    /// A rule's name or rows are wrong.
    Rule,
    /// There are no products or units or too many, or a station lacks a product's time.
    Demand,
    /// A measure's name or columns are wrong.
    Measure,
    /// The people are too many, or name a task, a timing or a factor that does not exist.
    People,
    /// The layout's own data does not match the problem, for the reason given.
    Layout(&'static str),
    /// A line has other tasks, stations or operators than the problem, or another layout.
    Line,
    /// The question needs the kind of problem that is named.
    Unsupported(&'static str),
    /// The machine gave no threads.
    Threads(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Tasks => write!(
                formatter,
                "a problem needs between 1 and {MAX_TASKS} tasks, with a value in every column"
            ),
            Self::Factors => {
                write!(formatter, "a problem needs between 1 and {MAX_FACTORS} risk factors")
            }
            Self::Stations => write!(
                formatter,
                "the number of stations must be between 1 and the number of tasks"
            ),
            Self::Values => write!(
                formatter,
                "values and limits must not be negative, and totals must not pass {MAX_TOTAL}"
            ),
            Self::UnknownTask => write!(formatter, "an arc names a task that does not exist"),
            Self::Loop => write!(formatter, "the precedences hold a loop"),
            Self::Rule => write!(
                formatter,
                "a rule is unknown, or names a task or a station that does not exist"
            ),
            Self::Demand => write!(
                formatter,
                "a day needs 1 to {MAX_PRODUCTS} products and up to {MAX_UNITS} units, with a time \
                 for each product in each station"
            ),
            Self::Measure => write!(
                formatter,
                "a measure is unknown, or one of its columns is missing or out of range"
            ),
            Self::People => write!(
                formatter,
                "the people are too many, share a station, or name something that does not exist"
            ),
            Self::Layout(detail) => write!(formatter, "{detail}"),
            Self::Line => write!(
                formatter,
                "the line does not fit the problem's tasks, stations, operators or layout"
            ),
            Self::Unsupported(detail) => write!(formatter, "this needs {detail}"),
            Self::Threads(detail) => {
                write!(formatter, "the worker threads could not be started: {detail}")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Returns the error unless the condition holds.
pub fn require(condition: bool, error: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(error) }
}
