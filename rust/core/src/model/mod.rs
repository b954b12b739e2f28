//! The data: a problem, its lines, its rules and its measures. Nothing here searches.

mod arithmetic;
pub mod bits;
mod error;
mod graph;
mod line;
pub mod load;
mod measures;
mod neighbourhood;
mod objective;
mod occupancy;
pub mod overload;
mod people;
mod problem;
mod random;
mod restrictions;
mod route;
mod rules;
pub mod simd;
pub mod sizes;
mod station_rules;
mod windows;

pub use arithmetic::{between, common_divisor, divide_up, greatest_divisor};
pub use bits::ones;
pub use error::{Error, require};
pub use graph::{Adjacency, Graph};
pub use line::{Line, Side, Solution, close_gaps, tasks_by_station};
pub(crate) use load::with_load;
pub use load::{AREA, FIRST_RISK, Lane, Load, TIME};
pub use measures::category::{BEYOND, TOP_CATEGORY};
pub use measures::columns::{Lanes, MeasureColumns};
pub use measures::{MeanOcra, Measure};
pub use neighbourhood::{Exchange, Neighbourhood, draw};
pub use objective::Objective;
pub use occupancy::Occupancy;
pub use overload::Product;
pub use people::{OwnTime, People, Person, Timing};
pub use problem::Problem;
pub use random::{Random, exponential};
pub use restrictions::Restrictions;
pub use restrictions::groups::Groups;
pub use restrictions::move_budget::MoveBudget;
pub use restrictions::products::{OverloadLimit, ProductLimits};
pub use restrictions::resources::ResourceLimit;
pub use route::{Legs, OnePass, Route, task_of_node};
pub use rules::{RuleRows, read_rules};
pub(crate) use simd::with_best_simd;
pub use sizes::{
    MAX_FACTORS, MAX_PEOPLE, MAX_PRODUCTS, MAX_TASKS, MAX_TIMED_TASKS, MAX_TOTAL, MAX_UNITS,
    adds_up_safely, is_valid_demand,
};
pub use station_rules::StationRules;
pub use windows::{LaneLimit, Windows};
