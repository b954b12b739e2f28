//! What every search runs on: threads, stopping, the incumbent, the portfolio and sizing.

pub mod incumbent;
pub mod monitor;
pub mod outcome;
pub mod portfolio;
pub mod settings;
pub mod sizing;
pub mod threads;
