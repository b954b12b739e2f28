//! A balanced line.

use super::overload::Product;
use super::sizes::MAX_TASKS;

/// The side of a station on which a task is done, or needs to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The left operator does it.
    Left,
    /// The right operator does it.
    Right,
    /// Either operator may do it. In a line, the choice has been made.
    Either,
    /// Both operators do it together.
    Both,
}

/// Where each task is done, and who works each station.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Line {
    /// Each task's station.
    pub station_of: Vec<usize>,
    /// The number of operators who share each station's work. Empty if the layout fixes it.
    pub operators: Vec<usize>,
    /// Each task's side. Empty if the layout's stations have no sides.
    pub sides: Vec<Side>,
    /// All the tasks in working order. Empty if any order that keeps the precedences will do.
    pub order: Vec<usize>,
    /// The products in launch order. Empty unless the overload is limited.
    pub sequence: Vec<Product>,
    /// The person in each station. Empty unless the problem has people.
    pub people: Vec<usize>,
}

impl Line {
    /// Returns the line that has nothing but each task's station.
    pub fn new(station_of: Vec<usize>) -> Self {
        Self { station_of, ..Self::default() }
    }

    /// Returns the number of stations, up to the last that has a task.
    pub fn station_count(&self) -> usize {
        station_count(&self.station_of)
    }

    /// Returns whether its parts agree with each other, and with the number of tasks.
    pub(crate) fn is_well_formed(&self, tasks: usize) -> bool {
        let stations = if self.operators.is_empty() { tasks } else { self.operators.len() };
        let mut ordered = self.order.clone();
        ordered.sort_unstable();
        self.station_of.len() == tasks
            && self.station_of.iter().all(|&station| station < stations)
            && self.operators.iter().all(|count| (1..=MAX_TASKS).contains(count))
            && (self.sides.is_empty() || self.sides.len() == tasks)
            && !self.sides.contains(&Side::Either)
            && ordered.into_iter().eq(0..self.sides.len())
    }
}

/// A valid line, with its risks.
#[derive(Clone, Debug)]
pub struct Solution {
    pub line: Line,
    /// Each factor's highest station risk.
    pub peaks: Vec<i64>,
    /// The objective that those peaks give.
    pub value: i64,
}

/// Returns the number of stations, up to the last that has a task.
pub fn station_count(station_of: &[usize]) -> usize {
    station_of.iter().max().map_or(0, |last| last + 1)
}

/// Returns each station's tasks, in rising order.
pub fn tasks_by_station(station_of: &[usize]) -> Vec<Vec<usize>> {
    let mut tasks = vec![Vec::new(); station_count(station_of)];
    for (task, &station) in station_of.iter().enumerate() {
        tasks[station].push(task);
    }
    tasks
}

/// Numbers the stations that have tasks from zero up, and returns how many there are.
pub fn close_gaps(station_of: &mut [usize]) -> usize {
    let mut used = station_of.to_vec();
    used.sort_unstable();
    used.dedup();
    for station in station_of {
        *station = used.partition_point(|other| other < station);
    }
    used.len()
}
