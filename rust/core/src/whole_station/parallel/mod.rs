//! Parallel operators: a station's k operators take units in turn, so it holds k cycles of work and
//! each bears a k-th of its risk.
//!
//! Outside the search, a line gives each task its station's last operator, counted along the line.
//! With one operator to a station, that is the station.

mod bounds;
mod recut;
mod reduction;

pub(super) use bounds::{least_operators, peak_floors};
pub(super) use recut::recut;
pub(super) use reduction::{Reduction, first_line};

#[derive(Clone)]
pub struct Parallel {
    /// On the whole line.
    pub operators: usize,
    /// By task. A station has at most the highest allowance among its tasks.
    pub allowances: Vec<usize>,
    /// The most time in a station of one operator, of two, and so on up to the highest allowance.
    pub time_limits: Vec<i64>,
    /// Whether a line must have the problem's number of stations. Otherwise it may have fewer.
    pub has_all_stations: bool,
}

/// A line, as the search holds it.
#[derive(Clone, PartialEq)]
pub(crate) struct Staffed {
    pub station_of: Vec<usize>,
    /// By station.
    pub operators: Vec<usize>,
}

impl Staffed {
    pub fn of(line: &[usize]) -> Self {
        let mut is_last = vec![false; line.iter().max().map_or(0, |last| last + 1)];
        line.iter().for_each(|&operator| is_last[operator] = true);
        let (mut operators, mut station_of_operator, mut count) = (Vec::new(), Vec::new(), 0);
        for is_last in is_last {
            station_of_operator.push(operators.len());
            count += 1;
            if is_last {
                operators.push(std::mem::take(&mut count));
            }
        }
        Self { station_of: line.iter().map(|&at| station_of_operator[at]).collect(), operators }
    }

    pub fn line(&self) -> Vec<usize> {
        by_last_operator(&self.station_of, &self.operators)
    }
}

pub(super) fn by_last_operator(station_of: &[usize], operators: &[usize]) -> Vec<usize> {
    let ends = operators.iter().scan(0, |sum, count| {
        *sum += count;
        Some(*sum)
    });
    let ends: Vec<_> = ends.collect();
    station_of.iter().map(|&station| ends[station] - 1).collect()
}
