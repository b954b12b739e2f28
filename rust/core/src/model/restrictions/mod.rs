//! What a line must respect beyond its precedences and limits.
//!
//! The searches know these few kinds of restriction, and no rule by name.

pub mod conflicts;
pub mod groups;
pub mod move_budget;
pub mod places;
pub mod products;
pub mod resources;

use super::station_rules::StationRules;
use conflicts::Conflicts;
use groups::Groups;
use move_budget::MoveBudget;
use places::Places;
use products::{OverloadLimit, ProductLimits};
use resources::ResourceLimit;

/// All that the rules in force restrict.
#[derive(Clone, Debug)]
pub struct Restrictions {
    pub places: Places,
    pub conflicts: Conflicts,
    pub groups: Option<Groups>,
    pub moves: MoveBudget,
    /// These three are the *joint* ones, which judge a station's tasks as a whole.
    pub resources: Option<ResourceLimit>,
    pub products: Option<ProductLimits>,
    pub station_rules: StationRules,
}

impl Restrictions {
    /// Returns those of a problem without rules.
    pub fn none(tasks: usize, stations: usize) -> Self {
        Self {
            places: Places::in_ranges(vec![(0, stations - 1); tasks], stations),
            conflicts: Conflicts::none(tasks),
            groups: None,
            moves: MoveBudget::without_homes(tasks),
            resources: None,
            products: None,
            station_rules: StationRules::default(),
        }
    }

    /// Returns the number of tasks.
    pub fn task_count(&self) -> usize {
        self.places.ranges.len()
    }

    /// Returns `None` if one of the tasks does not exist.
    pub fn require_tasks<'a>(&self, mut tasks: impl Iterator<Item = &'a usize>) -> Option<()> {
        tasks.all(|&task| task < self.task_count()).then_some(())
    }

    /// Returns those on the tasks that a line has in some stations. Both are in rising order and
    /// are numbered anew, and `ranges` holds each task's first and last station in the new numbers.
    pub fn among(
        &self,
        tasks: &[usize],
        stations: &[usize],
        ranges: Vec<(usize, usize)>,
        station_of: &[usize],
    ) -> Self {
        let mut station_rules = StationRules::default();
        station_rules.copy_among(&self.station_rules, tasks);
        Self {
            places: self.places.among(tasks, stations, ranges),
            conflicts: self.conflicts.among(tasks),
            groups: self.groups.as_ref().and_then(|groups| groups.among(tasks)),
            moves: self.moves.among(tasks, stations, station_of),
            resources: self.resources.as_ref().map(|limit| limit.among(tasks)),
            products: self.products.as_ref().map(|limits| limits.among(tasks, stations)),
            station_rules,
        }
    }

    /// Returns whether the task cannot change its station without others.
    #[inline(always)]
    pub fn is_grouped(&self, task: usize) -> bool {
        self.groups.as_ref().is_some_and(|groups| !groups.of(task).is_empty())
    }

    /// Returns the number of pairs of tasks that are in one group and in different stations.
    pub fn split_pairs(&self, station_of: &[usize]) -> usize {
        self.groups.as_ref().map_or(0, |groups| groups.split_pairs(station_of))
    }

    /// Returns whether there is a joint restriction.
    #[inline(always)]
    pub fn are_joint(&self) -> bool {
        self.resources.is_some() || self.products.is_some() || self.station_rules.any()
    }

    /// Drops the joint restrictions, for a problem whose stations stand for several operators.
    pub fn drop_joint(&mut self) {
        self.resources = None;
        self.products = None;
        self.station_rules = StationRules::default();
    }

    /// Returns whether the task's places and conflicts let it take the station.
    #[inline(always)]
    pub fn may_join(&self, task: usize, station: usize, station_of: &[usize]) -> bool {
        self.places.admits(task, station) && self.conflicts.admits(task, station, station_of)
    }

    /// Returns whether a line keeps all but the joint restrictions.
    pub fn hold_but_for_joint(&self, station_of: &[usize]) -> bool {
        let mut placed = station_of.iter().enumerate();
        placed.all(|(task, &station)| self.may_join(task, station, station_of))
            && self.moves.holds(station_of)
            && self.split_pairs(station_of) == 0
    }

    /// Returns whether the task is singled out, so that it neither dominates nor is dominated.
    pub fn single_out(&self, task: usize) -> bool {
        self.places.restricts(task) || self.conflicts.of(task).len() > 0 || self.is_grouped(task)
    }

    /// Returns whether the joint restrictions let the other task replace this one in any station.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.resources.as_ref().is_none_or(|limit| limit.covers(task, other))
            && self.products.as_ref().is_none_or(|limits| limits.covers(task, other))
            && self.station_rules.covers(task, other)
    }

    /// Returns whether the stations differ in the time that a product may take in them.
    pub fn has_own_windows(&self) -> bool {
        self.products.as_ref().is_some_and(ProductLimits::has_own_windows)
    }

    /// Returns the limit on the overload, if there is one.
    #[inline(always)]
    pub fn overload(&self) -> Option<&OverloadLimit> {
        self.products.as_ref()?.overload.as_ref()
    }

    /// Returns whether splitting a station in two could break one.
    pub fn need_station_numbers(&self) -> bool {
        self.places.restricts_any()
            || self.moves.most.is_some()
            || self.groups.is_some()
            || self.has_own_windows()
    }
}
