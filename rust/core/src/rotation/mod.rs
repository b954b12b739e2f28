//! Who works which station in each period of the day, so that the worst person's risk is lowest.
//!
//! A *place* is a station or, as the number after the last station, the time off the line. A *day*
//! is one person's place in each period, and a *rota* is everybody's day, one after the other.
//! Each person off the line has a *seat* of their own there, so there are as many seats as people.

mod anneal;
mod bound;
mod changes;
mod days;
mod exact;
mod factor;
mod matching;
mod ordering;
mod periods;
mod problem;
mod prover;
mod simplex;
mod solve;
#[cfg(test)]
mod tests;

pub use factor::{DayFactor, DayRule};
pub use matching::{Clash, first_rota};
pub use periods::{MAX_PERIODS, Periods};
pub use problem::{Member, Rotation};
pub use solve::solve;
