//! The search for problems whose risks do not add up over tasks: those with whole-station indices,
//! and those whose layout shares a station's work among operators.
//!
//! The additive search finds a first line for a relaxation. Annealers then improve it, while an
//! exact search tries to prove that nothing is better.

mod anneal;
mod bounding;
mod capped;
mod check;
mod costs;
mod crew;
mod exact;
mod exchanges;
mod factors;
mod finishing;
mod launch;
mod layout;
mod line_and_order;
mod means;
mod memory;
mod portfolio;
mod priced;
mod problem;
mod ready;
mod relaxation;
mod sizing;
mod solve;
mod staffing;
mod timed_rows;
mod walk;
mod workforce;
mod workplaces;

pub use check::checked;
pub use costs::Costs;
pub use exact::{ExactSearch, Scope, UNPLACED};
pub use exchanges::{Exchanges, Visit};
pub use factors::Measures;
pub use finishing::fewest_moves;
pub use layout::{Layout, OwnStrategies, Presized, Recut, Tactics};
pub use line_and_order::solve_with_order;
pub use means::MeanBounds;
pub use memory::{Memory, used_peaks};
pub use priced::{MOST_CHANGES, Priced};
pub use problem::GeneralProblem;
pub use ready::Ready;
pub use relaxation::{Relaxation, common_floors};
pub use sizing::{Counts, fewest_stations};
pub use solve::solve_from;
pub use staffing::Staffing;
pub use workforce::Workforce;
pub use workplaces::{Capacity, Change, Workplaces};
