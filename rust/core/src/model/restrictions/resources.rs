//! A limit on the kinds of resource in a station. Tasks that need the same kind share it.

use crate::model::arithmetic::divide_up;
use crate::model::graph::Adjacency;

/// The kinds that each task needs, and how many of them a station may have.
#[derive(Clone, Debug)]
pub struct ResourceLimit {
    /// The most kinds in a station.
    pub most: usize,
    /// The number of kinds on the whole line.
    pub kinds: usize,
    needs: Adjacency,
}

impl ResourceLimit {
    /// Makes the limit from the tasks that need each kind.
    pub fn new(most: usize, tasks_by_kind: &[Vec<usize>], tasks: usize) -> Self {
        let mut pairs = Vec::new();
        for (kind, needing) in tasks_by_kind.iter().enumerate() {
            pairs.extend(needing.iter().map(|&task| (task, kind)));
        }
        Self { most, kinds: tasks_by_kind.len(), needs: Adjacency::new(tasks, pairs) }
    }

    /// Returns the limit for some tasks, which are numbered anew.
    pub fn among(&self, tasks: &[usize]) -> Self {
        Self { needs: self.needs.among(tasks), ..*self }
    }

    /// Returns the kinds that the task needs.
    #[inline(always)]
    pub fn of(&self, task: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.needs.of(task)
    }

    /// Returns the kinds that each station of a line needs. One may be there more than once.
    pub fn by_station(&self, station_of: &[usize], stations: usize) -> Vec<Vec<usize>> {
        let mut kinds = vec![Vec::new(); stations];
        for (task, &station) in station_of.iter().enumerate() {
            kinds[station].extend(self.of(task));
        }
        kinds
    }

    /// Returns whether the task needs all that the other does.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.of(other).all(|kind| self.of(task).any(|own| own == kind))
    }

    /// Returns whether each kind can be in enough stations to hold its tasks' values.
    pub fn may_fit(&self, values: &[i64], ceiling: i64, stations: usize) -> bool {
        let mut totals = vec![0; self.kinds];
        for (task, value) in values.iter().enumerate() {
            self.of(task).for_each(|kind| totals[kind] += value);
        }
        let copies: i64 = totals.iter().map(|&total| divide_up(total, ceiling)).sum();
        copies as usize <= self.most.saturating_mul(stations)
    }
}
