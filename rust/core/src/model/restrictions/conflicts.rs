//! Pairs of tasks that must not share a station.

use crate::model::graph::Adjacency;

/// The *rivals* of each task, which must be in other stations.
#[derive(Clone, Debug)]
pub struct Conflicts(Adjacency);

impl Conflicts {
    /// Returns those of tasks that have no rivals.
    pub fn none(tasks: usize) -> Self {
        Self(Adjacency::new(tasks, Vec::new()))
    }

    /// Makes the tasks of each set rivals of each other.
    pub fn add(&mut self, sets: &[Vec<usize>]) {
        let mut pairs: Vec<_> = self.0.pairs().collect();
        for set in sets {
            for &task in set {
                pairs
                    .extend(set.iter().filter(|&&rival| rival != task).map(|&rival| (task, rival)));
            }
        }
        self.0 = Adjacency::new(self.0.task_count(), pairs);
    }

    /// Returns those between some tasks, which are in rising order and are numbered anew.
    pub fn among(&self, tasks: &[usize]) -> Self {
        Self(Adjacency::new(tasks.len(), self.0.pairs_within(tasks)))
    }

    /// Returns whether any task has a rival.
    #[inline(always)]
    pub fn any(&self) -> bool {
        !self.0.is_empty()
    }

    /// Returns the task's rivals.
    #[inline(always)]
    pub fn of(&self, task: usize) -> impl ExactSizeIterator<Item = usize> {
        self.0.of(task)
    }

    /// Returns whether none of the task's rivals is in the station.
    #[inline(always)]
    pub fn admits(&self, task: usize, station: usize, station_of: &[usize]) -> bool {
        self.of(task).all(|rival| station_of[rival] != station)
    }
}
