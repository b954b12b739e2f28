//! Counts the moves of partial lines, where their number is limited.
//!
//! A move is charged as soon as it is certain: when a task is placed away from a home that is
//! still open, or when its home is filled without it.

use std::ops::Range;

use super::shortlist::{Opening, Shortlist};
use crate::bits::{self, ones};
use crate::load::Load;
use crate::search::model::Model;

pub struct Ledger {
    pub most: usize,
    /// By station: the tasks that it has today.
    residents: Vec<Vec<usize>>,
    /// The stations that are over the ceiling today, and the fewest tasks that each must lose.
    evictions: Vec<(usize, usize)>,
}

/// What a state's slots are sure to cost. The true cost is known only once a station is full.
#[derive(Clone, Copy, Default)]
pub struct Tolls {
    pub if_left: u64,
    pub if_taken: u64,
}

impl Ledger {
    pub fn new<L: Load>(model: &Model<L>, ceiling: L, most: usize) -> Self {
        let rules = &model.problem.rules;
        let mut residents = vec![Vec::new(); model.problem.stations];
        for (task, homes) in rules.homes.iter().enumerate() {
            for &home in homes.iter().filter(|&&home| home < model.problem.stations) {
                residents[home].push(task);
            }
        }
        let must_lose = |station: usize, lane: usize| {
            let mut whole = residents[station].clone();
            whole.dedup();
            whole.retain(|&task| rules.moves_to(task, station) == 0);
            let mut sizes: Vec<_> = whole
                .iter()
                .map(|&task| model.loads[task].get(lane))
                .collect();
            sizes.sort_unstable();
            let mut room = ceiling.get(lane);
            let too_many = |size: &&i64| {
                room -= **size;
                room < 0
            };
            sizes.iter().filter(too_many).count()
        };
        let evictions = (0..residents.len())
            .filter_map(|station| {
                Some((
                    station,
                    model
                        .lanes
                        .iter()
                        .map(|&lane| must_lose(station, lane))
                        .max()?,
                ))
            })
            .filter(|&(_, count)| count > 0)
            .collect();
        Self {
            most,
            residents,
            evictions,
        }
    }

    /// For each of the stations, how many more tasks it must lose. `set` holds the tasks left.
    fn debts(&self, set: &[u64], stations: &Range<usize>) -> impl Iterator<Item = (usize, usize)> {
        let open = self
            .evictions
            .iter()
            .filter(|(station, _)| stations.contains(station));
        open.map(|&(station, count)| {
            let gone = self.residents[station].len() - self.residents_in(set, station);
            (station, count.saturating_sub(gone))
        })
    }

    pub fn owed(&self, set: &[u64], stations: &Range<usize>) -> usize {
        self.debts(set, stations).map(|(_, debt)| debt).sum()
    }

    fn residents_in(&self, set: &[u64], station: usize) -> usize {
        self.residents[station]
            .iter()
            .filter(|&&task| bits::contains(set, task))
            .count()
    }

    /// The tolls of the slots, and the moves that are certain whichever slots are taken.
    pub fn tolls<L: Load>(
        &self,
        model: &Model<L>,
        list: &Shortlist<L>,
        Opening { station, later, .. }: &Opening,
    ) -> (Tolls, usize) {
        let (mut tolls, mut listed) = (Tolls::default(), 0);
        let indebted: Vec<_> = self
            .debts(&list.set, later)
            .filter(|&(_, debt)| debt > 0)
            .collect();
        for (slot, &task) in list.tasks[..list.count].iter().enumerate() {
            for home in &model.problem.rules.homes[task] {
                listed += usize::from(home == station);
                tolls.if_left |= u64::from(home == station) << slot;
                // A task taken from a station that must lose one anyway may cost nothing more.
                let is_extra =
                    later.contains(home) && indebted.iter().all(|(other, _)| other != home);
                tolls.if_taken |= u64::from(is_extra) << slot;
            }
        }
        let owed: usize = indebted.iter().map(|(_, debt)| debt).sum();
        (
            tolls,
            self.residents_in(&list.set, *station) - listed + owed,
        )
    }

    /// The charge for filling `station` with the chosen slots, which `list.set` no longer holds.
    pub fn charge<L: Load>(
        &self,
        model: &Model<L>,
        list: &Shortlist<L>,
        chosen: u64,
        Opening { station, later, .. }: &Opening,
    ) -> usize {
        let homes = ones(chosen).flat_map(|slot| &model.problem.rules.homes[list.tasks[slot]]);
        self.residents_in(&list.set, *station) + homes.filter(|home| later.contains(home)).count()
    }
}
