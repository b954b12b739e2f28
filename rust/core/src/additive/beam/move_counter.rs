//! The moves from today's line that a partial line is sure to cost.

use std::ops::Range;

use crate::model::{MoveBudget, bits};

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
    /// Makes a counter for a budget of `most` moves. `lanes` holds the tasks' values in each lane,
    /// with its ceiling.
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

    /// Returns, for each open station, how many more tasks it must lose. `set` holds the tasks
    /// left.
    pub fn forced(&self, set: &[u64], open: &Range<usize>) -> impl Iterator<Item = (usize, usize)> {
        let forced = self.forced.iter().filter(|(at, _)| open.contains(at));
        forced.map(|&(station, count)| {
            let gone = self.today[station].len() - self.still_to_place(set, station);
            (station, count.saturating_sub(gone))
        })
    }

    /// Returns how many of the tasks that a station has today are in the set.
    pub fn still_to_place(&self, set: &[u64], station: usize) -> usize {
        let tasks = self.today[station].iter();
        tasks.filter(|&&task| bits::contains(set, task)).count()
    }

    /// Returns the costs of a station's candidates, and the moves that are certain whichever are
    /// taken. The `repeated` slots hold a task that another slot holds too.
    pub fn costs(
        &self,
        budget: &MoveBudget,
        candidates: &[usize],
        repeated: u64,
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
