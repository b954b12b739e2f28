//! How operators are shared among the stations.

use crate::model::{Line, Problem, TIME};

/// The operators that a layout has, and the ways in which it lets them work.
#[derive(Clone, Debug)]
pub struct Staffing {
    /// What the stations' numbers of operators must add up to.
    pub operators: usize,
    /// By task: the most operators that it lets its station have. Empty if none may share one.
    pub allowances: Vec<usize>,
    /// The most time in a workplace of one operator, of two, and so on.
    pub time_limits: Vec<i64>,
    /// Whether a line must have the problem's number of stations. Otherwise it may have fewer.
    pub has_all_stations: bool,
    /// The *workplaces* in a station. Risks and limits are theirs, while rules are about stations.
    pub workplaces_per_station: usize,
}

impl Staffing {
    /// Returns that of a line with one workplace and one operator to a station.
    pub fn single(base: &Problem) -> Self {
        Self {
            operators: base.stations,
            allowances: Vec::new(),
            time_limits: vec![base.limits[TIME]],
            has_all_stations: true,
            workplaces_per_station: 1,
        }
    }

    /// Returns whether the number of a station's operators is the search's to choose.
    #[inline(always)]
    pub fn is_chosen(&self) -> bool {
        !self.allowances.is_empty()
    }

    /// Returns a line, with the operators of its stations if they are the search's to choose.
    pub fn line(&self, station_of: &[usize], operators: &[usize]) -> Line {
        let operators = if self.is_chosen() { operators.to_vec() } else { Vec::new() };
        Line { operators, ..Line::new(station_of.to_vec()) }
    }
}
