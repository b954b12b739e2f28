//! A limit on the tasks that leave today's station, their *home*.

use std::ops::Range;

/// Each task's homes, and the most moves that a line may make.
#[derive(Clone, Debug)]
pub struct MoveBudget {
    /// By task. A merged task has several, and a home may be past the last station.
    pub homes: Vec<Vec<usize>>,
    pub most: Option<usize>,
}

impl MoveBudget {
    /// Returns the budget of a problem that has no line today.
    pub fn without_homes(tasks: usize) -> Self {
        Self { homes: vec![Vec::new(); tasks], most: None }
    }

    /// Takes pairs of a task and its home. Returns `None` if a task is unknown.
    pub fn unlimited(homes: &[(usize, usize)], tasks: usize) -> Option<Self> {
        let mut budget = Self::without_homes(tasks);
        for &(task, station) in homes {
            budget.homes.get_mut(task)?.push(station);
        }
        Some(budget)
    }

    /// Allows at most so many moves. A limit that no line can pass is dropped.
    pub fn limit_to(&mut self, most: usize) {
        let possible = self.most.unwrap_or_else(|| self.homes.iter().map(Vec::len).sum());
        if most < possible {
            self.most = Some(most);
        }
    }

    /// Returns what a line leaves of the budget for some tasks and stations, both numbered anew.
    pub fn among(&self, tasks: &[usize], stations: &[usize], station_of: &[usize]) -> Self {
        let Some(most) = self.most else {
            return Self::without_homes(tasks.len());
        };
        let renumbered = |home| stations.binary_search(home).unwrap_or(stations.len());
        let homes = tasks.iter().map(|&task| self.homes[task].iter().map(renumbered).collect());
        let inside: usize = tasks.iter().map(|&task| self.to(task, station_of[task])).sum();
        Self {
            homes: homes.collect(),
            most: Some((most + inside).saturating_sub(self.count(station_of))),
        }
    }

    /// Returns the moves that it takes to have a task in a station.
    #[inline(always)]
    pub fn to(&self, task: usize, station: usize) -> usize {
        let homes = self.homes[task].iter();
        homes.filter(|&&home| home != station).count()
    }

    /// Returns the moves of a line.
    pub fn count(&self, station_of: &[usize]) -> usize {
        let placed = station_of.iter().enumerate();
        placed.map(|(task, &station)| self.to(task, station)).sum()
    }

    /// Returns whether there is a line today.
    pub fn has_homes(&self) -> bool {
        self.homes.iter().any(|homes| !homes.is_empty())
    }

    /// Returns whether a line stays within the budget.
    pub fn holds(&self, station_of: &[usize]) -> bool {
        self.most.is_none_or(|most| self.count(station_of) <= most)
    }

    /// Returns the moves of a task that is placed while the `open` stations are still to be filled.
    pub fn away_from(&self, task: usize, open: &Range<usize>) -> usize {
        self.homes[task].iter().filter(|h| open.contains(h)).count()
    }
}
