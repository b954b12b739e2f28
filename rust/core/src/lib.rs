//! Assembly line balancing for the lowest ergonomic risk.
//!
//! Everything here is in whole numbers, with tasks and stations counted from zero. The objective
//! is the *peak sum*: each factor's highest station risk, added up. It is the paper's equation 1
//! times the number of factors. Under `Objective::Worst`, the highest peak takes the sum's place.

mod bits;
pub mod bounds;
mod graph;
pub mod grasp;
mod instance;
mod line;
mod load;
mod measures;
mod neighbourhood;
mod objective;
mod problem;
mod random;
mod rules;
mod run;
pub mod search;
mod u_line;
pub mod whole_station;

pub use bounds::Windows;
pub use grasp::Iterations;
pub use instance::*;
pub use objective::Objective;
pub use problem::{MAX_FACTORS, MAX_TASKS, MAX_TOTAL, Problem, ProblemError};
pub use rules::RuleRows;
pub use run::{Improvement, Limits, Progress, RunError, StopReason};
pub use search::Kind as StrategyKind;
pub use whole_station::{Parallel, Side};
