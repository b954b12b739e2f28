//! Tasks that must not share a station. A row holds tasks that are all apart from each other.

use crate::graph::Adjacency;

#[derive(Clone, Debug)]
pub struct Apart {
    conflicts: Adjacency,
    pub any: bool,
}

impl Apart {
    pub fn new(rows: &[Vec<usize>], tasks: usize) -> Option<Self> {
        let pairs = rows.iter().flat_map(|row| {
            let with_each = move |&task: &usize| row.iter().map(move |&other| (task, other));
            row.iter().flat_map(with_each).filter(|(a, b)| a != b)
        });
        let known = rows.iter().flatten().all(|&task| task < tasks);
        known.then(|| Self {
            any: pairs.clone().next().is_some(),
            conflicts: Adjacency::new(tasks, pairs),
        })
    }

    /// With one more row.
    pub fn and(&self, row: &[usize], tasks: usize) -> Self {
        let old = (0..tasks).flat_map(|task| self.of(task).map(move |other| (task, other)));
        let new = row.iter().flat_map(|&task| row.iter().map(move |&other| (task, other)));
        let conflicts = Adjacency::new(tasks, old.chain(new.filter(|(a, b)| a != b)));
        Self { any: self.any || row.len() > 1, conflicts }
    }

    /// For some tasks in rising order, numbered anew.
    pub fn among(&self, tasks: &[usize]) -> Self {
        let pairs = tasks.iter().enumerate().flat_map(|(index, &task)| {
            self.of(task).filter_map(move |other| Some((index, tasks.binary_search(&other).ok()?)))
        });
        let pairs: Vec<_> = pairs.collect();
        Self { any: !pairs.is_empty(), conflicts: Adjacency::new(tasks.len(), pairs.into_iter()) }
    }

    #[inline(always)]
    pub fn of(&self, task: usize) -> impl ExactSizeIterator<Item = usize> {
        self.conflicts.of(task)
    }

    #[inline(always)]
    pub fn admits(&self, task: usize, station: usize, station_of: &[usize]) -> bool {
        self.of(task).all(|other| station_of[other] != station)
    }
}
