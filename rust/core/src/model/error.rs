//! Why the core refuses a problem or a question.

use super::sizes::{MAX_FACTORS, MAX_TASKS, MAX_TOTAL};

/// The reason why a problem, a line or a question was refused.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// There are no tasks or too many, or a column lacks some.
    #[error("a problem needs between 1 and {MAX_TASKS} tasks, each with a value in every column")]
    Tasks,
    /// There are no risk factors or too many.
    #[error("a problem needs between 1 and {MAX_FACTORS} risk factors")]
    Factors,
    /// There are no stations, or more than tasks.
    #[error("the number of stations must be between 1 and the number of tasks")]
    Stations,
    /// A value or a limit is out of range.
    #[error("values and limits must not be negative, and totals must not pass {MAX_TOTAL}")]
    Values,
    /// An arc leads out of the problem.
    #[error("an arc names a task that does not exist")]
    UnknownTask,
    /// Some task would have to come before itself.
    #[error("the precedences hold a loop")]
    Loop,
    /// A rule's name or rows are wrong.
    #[error("a rule is unknown, or names a task or a station that does not exist")]
    Rule,
    /// A measure's name or columns are wrong.
    #[error("a measure is unknown, or one of its columns is missing or out of range")]
    Measure,
    /// The layout's own data does not match the problem, for the reason given.
    #[error("{0}")]
    Layout(&'static str),
    /// A line has other tasks, stations or operators than the problem, or another layout.
    #[error("the line does not fit the problem's tasks, stations, operators or layout")]
    Line,
    /// The question needs the kind of problem that is named.
    #[error("this needs {0}")]
    Unsupported(&'static str),
    /// The machine gave no threads.
    #[error("the worker threads could not be started: {0}")]
    Threads(String),
}

/// Returns the error unless the condition holds.
pub fn require(condition: bool, error: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(error) }
}
