//! The test of the joint restrictions, task by task. Any part of a valid station keeps them too.

use super::line::station_count;
use super::restrictions::Restrictions;
use super::station_rules::StationSums;

/// What the joint restrictions need to know of a station's tasks.
#[derive(Clone, Default)]
pub struct Occupancy {
    /// The kinds of resource that they need.
    pub kinds: Vec<usize>,
    pub sums: StationSums,
}

impl Occupancy {
    /// Empties the station.
    pub fn clear(&mut self) {
        self.kinds.clear();
        self.sums = StationSums::default();
    }

    /// Returns whether the task may join the station.
    #[inline]
    pub fn admits(&self, restrictions: &Restrictions, task: usize) -> bool {
        let has_resources = restrictions.resources.as_ref().is_none_or(|limit| {
            let new = limit.of(task).filter(|kind| !self.kinds.contains(kind));
            self.kinds.len() + new.count() <= limit.most
        });
        has_resources && restrictions.station_rules.admit(&self.sums, task)
    }

    /// Adds the task, whether or not it may join.
    #[inline]
    pub fn add(&mut self, restrictions: &Restrictions, task: usize) {
        for kind in restrictions.resources.iter().flat_map(|limit| limit.of(task)) {
            if !self.kinds.contains(&kind) {
                self.kinds.push(kind);
            }
        }
        restrictions.station_rules.add(&mut self.sums, task);
    }

    /// Adds the task if it may join, and returns whether it did.
    #[inline]
    pub fn try_add(&mut self, restrictions: &Restrictions, task: usize) -> bool {
        let may_join = self.admits(restrictions, task);
        if may_join {
            self.add(restrictions, task);
        }
        may_join
    }

    /// Returns whether one station may hold just these tasks.
    pub fn can_hold(
        &mut self,
        restrictions: &Restrictions,
        mut tasks: impl Iterator<Item = usize>,
    ) -> bool {
        self.clear();
        tasks.all(|task| self.try_add(restrictions, task))
    }
}

/// Returns whether every station of a line keeps the joint restrictions.
pub fn keeps_joint_restrictions(restrictions: &Restrictions, station_of: &[usize]) -> bool {
    if !restrictions.are_joint() {
        return true;
    }
    let mut stations = vec![Occupancy::default(); station_count(station_of)];
    let mut placed = station_of.iter().enumerate();
    placed.all(|(task, &station)| stations[station].try_add(restrictions, task))
}
