//! The data: a problem, its lines, its rules and its measures. Nothing here searches.

pub mod arithmetic;
pub mod bits;
pub mod error;
pub mod graph;
pub mod line;
pub mod load;
pub mod measures;
pub mod neighbourhood;
pub mod objective;
pub mod occupancy;
pub mod problem;
pub mod random;
pub mod restrictions;
pub mod route;
pub mod rules;
pub mod simd;
pub mod sizes;
pub mod station_rules;
pub mod windows;
