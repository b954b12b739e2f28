//! Shop-floor rules: what a line must respect beyond its precedences and limits.

use crate::graph::Adjacency;

/// Tasks that must share a station are not here: the caller merges them into one.
#[derive(Clone, Debug, Default)]
pub struct RuleList {
    /// A task, and the first and last station that it may take.
    pub fixed: Vec<(usize, usize, usize)>,
    /// Groups in which no two tasks may share a station.
    pub apart: Vec<Vec<usize>>,
    /// A task and its station today, which may be past the last. A merged task has several.
    pub homes: Vec<(usize, usize)>,
    /// The most entries of `homes` that a line may depart from.
    pub max_moves: Option<usize>,
    /// The most risk of any one factor that a station may hold.
    pub risk_limit: Option<i64>,
}

/// The same, by task.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub ranges: Vec<(usize, usize)>,
    pub any_fixed: bool,
    pub apart: Adjacency,
    pub any_apart: bool,
    pub homes: Vec<Vec<usize>>,
    pub max_moves: Option<usize>,
}

impl Rules {
    /// `None` if a rule names a task or a station that does not exist.
    pub fn new(list: &RuleList, tasks: usize, stations: usize) -> Option<Self> {
        let mut ranges = vec![(0, stations - 1); tasks];
        for &(task, first, last) in &list.fixed {
            *ranges.get_mut(task)? = (first <= last && last < stations).then_some((first, last))?;
        }
        let mut homes = vec![Vec::new(); tasks];
        for &(task, station) in &list.homes {
            homes.get_mut(task)?.push(station);
        }
        let pairs = list.apart.iter().flat_map(|group| {
            let others = move |&task: &usize| group.iter().map(move |&other| (task, other));
            group
                .iter()
                .flat_map(others)
                .filter(|(task, other)| task != other)
        });
        list.apart
            .iter()
            .flatten()
            .all(|&task| task < tasks)
            .then(|| Self {
                any_fixed: ranges.iter().any(|&range| range != (0, stations - 1)),
                ranges,
                any_apart: pairs.clone().next().is_some(),
                apart: Adjacency::new(tasks, pairs),
                homes,
                max_moves: list.max_moves.filter(|&most| most < list.homes.len()),
            })
    }

    /// Whether the task may take the station, with the others where they are.
    #[inline(always)]
    pub fn admit(&self, task: usize, station: usize, station_of: &[usize]) -> bool {
        let (first, last) = self.ranges[task];
        (first..=last).contains(&station)
            && self
                .apart
                .of(task)
                .all(|other| station_of[other] != station)
    }

    /// The moves that it takes to have a task in a station.
    #[inline(always)]
    pub fn moves_to(&self, task: usize, station: usize) -> usize {
        self.homes[task]
            .iter()
            .filter(|&&home| home != station)
            .count()
    }

    pub fn moves(&self, station_of: &[usize]) -> usize {
        let placed = station_of.iter().enumerate();
        placed
            .map(|(task, &station)| self.moves_to(task, station))
            .sum()
    }

    pub fn hold(&self, station_of: &[usize]) -> bool {
        let mut placed = station_of.iter().enumerate();
        placed.all(|(task, &station)| self.admit(task, station, station_of))
            && self
                .max_moves
                .is_none_or(|most| self.moves(station_of) <= most)
    }
}
