//! The order in which to launch a day's units on a given line, so that the least work is left undone.
//!
//! Each station is closed, and does not affect the others. `model::overload` has the definitions.

mod anneal;
mod bound;
mod coarse;
mod day;
mod delays;
mod even;
mod exact;
mod histories;
mod remainders;
mod solve;
#[cfg(test)]
mod tests;
mod walk;
mod within;

pub use day::Day;
pub use even::even_order;
pub use exact::Verdict;
pub use solve::solve;
pub use within::{order_within, reordered};
