//! The search for problems whose risks do not add up over tasks: those with whole-station indices,
//! and those whose layout shares a station's work among operators.
//!
//! The additive search finds a first line for a relaxation. Annealers then improve it, while an
//! exact search tries to prove that nothing is better.

mod anneal;
mod check;
pub mod costs;
pub mod exact;
pub mod exchanges;
pub mod factors;
pub mod finishing;
pub mod layout;
pub mod memory;
mod portfolio;
pub mod priced;
pub mod problem;
pub mod ready;
pub mod relaxation;
pub mod sizing;
pub mod solve;
pub mod staffing;
mod walk;
pub mod workplaces;
