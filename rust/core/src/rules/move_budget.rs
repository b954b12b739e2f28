//! A limit on the tasks that leave today's station, their *home*. Its one row holds the limit.

use std::ops::Range;

use crate::bits;

#[derive(Clone, Debug)]
pub struct MoveBudget {
    /// By task. A merged task has several, and a home may be past the last station.
    pub homes: Vec<Vec<usize>>,
    pub most: Option<usize>,
}

impl MoveBudget {
    pub fn new(rows: &[Vec<usize>], today: &[(usize, usize)], tasks: usize) -> Option<Self> {
        let mut homes = vec![Vec::new(); tasks];
        for &(task, station) in today {
            homes.get_mut(task)?.push(station);
        }
        let most = rows.iter().flatten().copied().find(|&n| n < today.len());
        Some(Self { homes, most })
    }

    /// What a line leaves of the budget for some tasks and stations, both numbered anew.
    pub fn among(&self, tasks: &[usize], stations: &[usize], station_of: &[usize]) -> Self {
        let Some(most) = self.most else {
            return Self { homes: vec![Vec::new(); tasks.len()], most: None };
        };
        let renumbered = |home| stations.binary_search(home).unwrap_or(stations.len());
        let homes = tasks.iter().map(|&task| self.homes[task].iter().map(renumbered).collect());
        let inside: usize = tasks.iter().map(|&task| self.to(task, station_of[task])).sum();
        Self {
            homes: homes.collect(),
            most: Some((most + inside).saturating_sub(self.count(station_of))),
        }
    }

    /// The moves that it takes to have a task in a station.
    #[inline(always)]
    pub fn to(&self, task: usize, station: usize) -> usize {
        let homes = self.homes[task].iter();
        homes.filter(|&&home| home != station).count()
    }

    pub fn count(&self, station_of: &[usize]) -> usize {
        let placed = station_of.iter().enumerate();
        placed.map(|(task, &station)| self.to(task, station)).sum()
    }

    pub fn has_homes(&self) -> bool {
        self.homes.iter().any(|homes| !homes.is_empty())
    }

    pub fn holds(&self, station_of: &[usize]) -> bool {
        self.most.is_none_or(|most| self.count(station_of) <= most)
    }

    /// The moves of a task that is placed while the `open` stations are still to be filled.
    pub fn away_from(&self, task: usize, open: &Range<usize>) -> usize {
        self.homes[task].iter().filter(|h| open.contains(h)).count()
    }
}

/// Counts the moves of partial lines. A move is charged as soon as it is certain: when a task is
/// placed away from a home that is still open, or when its home is filled without it.
pub struct MoveCounter {
    pub most: usize,
    /// By station: the tasks that it has today.
    today: Vec<Vec<usize>>,
    /// The stations that are over a ceiling today, and the fewest tasks that each must lose.
    forced: Vec<(usize, usize)>,
}

/// The candidates of a station that are sure to cost a move if they are left out, or taken.
#[derive(Clone, Copy, Default)]
pub struct MoveCosts {
    pub if_left: u64,
    pub if_taken: u64,
}

impl MoveCounter {
    /// `lanes` holds the tasks' values in each lane, with its ceiling.
    pub fn new(budget: &MoveBudget, most: usize, stations: usize, lanes: &[(&[i64], i64)]) -> Self {
        let mut today = vec![Vec::new(); stations];
        for (task, homes) in budget.homes.iter().enumerate() {
            for &home in homes.iter().filter(|&&home| home < stations) {
                today[home].push(task);
            }
        }
        let must_lose = |station: usize, &(values, mut room): &(&[i64], i64)| {
            let mut whole = today[station].clone();
            whole.dedup();
            whole.retain(|&task| budget.to(task, station) == 0);
            whole.sort_unstable_by_key(|&task| values[task]);
            let too_many = |task: &&usize| {
                room -= values[**task];
                room < 0
            };
            whole.iter().filter(too_many).count()
        };
        let forced = (0..stations)
            .filter_map(|at| Some((at, lanes.iter().map(|lane| must_lose(at, lane)).max()?)))
            .filter(|&(_, count)| count > 0)
            .collect();
        Self { most, today, forced }
    }

    /// For each open station, how many more tasks it must lose. `set` holds the tasks left.
    pub fn forced(&self, set: &[u64], open: &Range<usize>) -> impl Iterator<Item = (usize, usize)> {
        let forced = self.forced.iter().filter(|(at, _)| open.contains(at));
        forced.map(|&(station, count)| {
            let gone = self.today[station].len() - self.still_to_place(set, station);
            (station, count.saturating_sub(gone))
        })
    }

    /// How many of the tasks that a station has today are in the set.
    pub fn still_to_place(&self, set: &[u64], station: usize) -> usize {
        let tasks = self.today[station].iter();
        tasks.filter(|&&task| bits::contains(set, task)).count()
    }

    /// The costs of a station's candidates, and the moves that are certain whichever are taken.
    /// The `repeated` slots hold a task that another slot holds too.
    pub fn costs(
        &self,
        budget: &MoveBudget,
        (candidates, repeated): (&[usize], u64),
        set: &[u64],
        station: usize,
        later: &Range<usize>,
    ) -> (MoveCosts, usize) {
        let (mut costs, mut listed) = (MoveCosts::default(), 0);
        let forced: Vec<_> = self.forced(set, later).filter(|&(_, n)| n > 0).collect();
        for (slot, &task) in candidates.iter().enumerate() {
            for &home in &budget.homes[task] {
                listed += usize::from(home == station && repeated >> slot & 1 == 0);
                costs.if_left |= u64::from(home == station) << slot;
                // A task taken from a station that must lose one anyway may cost nothing more.
                let is_extra = later.contains(&home) && forced.iter().all(|&(at, _)| at != home);
                costs.if_taken |= u64::from(is_extra) << slot;
            }
        }
        let certain: usize = forced.iter().map(|(_, count)| count).sum();
        (costs, self.still_to_place(set, station) - listed + certain)
    }
}
