//! The test of the joint restrictions, task by task. Any part of a valid station keeps them too.

use super::line::tasks_by_station;
use super::restrictions::Restrictions;
use super::station_rules::StationSums;

/// What the joint restrictions need to know of a station's tasks.
#[derive(Clone, Default)]
pub struct Occupancy {
    pub station: usize,
    /// The kinds of resource that they need.
    pub kinds: Vec<usize>,
    pub sums: StationSums,
    /// Their time on each product.
    pub product_times: Vec<i64>,
}

impl Occupancy {
    /// Becomes this station, with no task.
    #[inline]
    pub fn open(&mut self, restrictions: &Restrictions, station: usize) {
        self.station = station;
        self.kinds.clear();
        self.sums = StationSums::default();
        if let Some(products) = &restrictions.products {
            self.product_times.clear();
            self.product_times.resize(products.count, 0);
        }
    }

    /// Returns whether the task may join the station.
    #[inline]
    pub fn admits(&self, restrictions: &Restrictions, task: usize) -> bool {
        let products = restrictions.products.as_ref();
        self.admits_but_for_products(restrictions, task)
            && products.is_none_or(|limits| limits.admit(self.station, &self.product_times, task))
    }

    #[inline]
    fn admits_but_for_products(&self, restrictions: &Restrictions, task: usize) -> bool {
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
        if let Some(products) = &restrictions.products {
            products.add(&mut self.product_times, task);
        }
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

    /// Returns whether all these tasks may join. If not, some of them have been added.
    #[inline]
    pub fn try_add_all(
        &mut self,
        restrictions: &Restrictions,
        tasks: impl Iterator<Item = usize>,
    ) -> bool {
        for task in tasks {
            if !self.admits_but_for_products(restrictions, task) {
                return false;
            }
            self.add(restrictions, task);
        }
        // A test of the overload takes long, so it is made only once.
        let products = restrictions.products.as_ref();
        products.is_none_or(|limits| limits.hold(self.station, &self.product_times))
    }

    /// Returns whether a station may hold just these tasks.
    pub fn can_hold(
        &mut self,
        restrictions: &Restrictions,
        station: usize,
        tasks: impl Iterator<Item = usize>,
    ) -> bool {
        self.open(restrictions, station);
        self.try_add_all(restrictions, tasks)
    }
}

/// Returns whether every station of a line keeps the joint restrictions.
pub fn keeps_joint_restrictions(restrictions: &Restrictions, station_of: &[usize]) -> bool {
    if !restrictions.are_joint() {
        return true;
    }
    let mut occupancy = Occupancy::default();
    let mut stations = tasks_by_station(station_of).into_iter().enumerate();
    stations.all(|(station, tasks)| occupancy.can_hold(restrictions, station, tasks.into_iter()))
}
