//! Tasks and people, assigned together.
//!
//! The general search knows each person's own values, and checks their limits. This module gives it
//! what only a line with people needs: bounds, a first line, and steps that move people.

mod beam;
mod bounds;
mod exchanges;
mod placing;
mod solve;
mod staffed;

pub use solve::{fewest_moves, solve};
pub use staffed::Staffed;
