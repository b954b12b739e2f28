//! The restrictions that judge a station's tasks jointly, for the slots of one state's candidates.

use std::cell::RefCell;

use crate::model::{Occupancy, ProductLimits, Restrictions, StationRules, ones};

/// Each of so many kinds starts a choice of resources.
const MOST_FIRST_KINDS: usize = 12;

/// What each slot needs and brings, as far as the joint restrictions care.
#[derive(Default)]
pub struct JointSlots {
    /// Of the tasks that the station takes without a choice.
    pub settled: Occupancy,
    /// Each further kind of resource, and the slots that need it.
    kinds: Vec<(usize, u64)>,
    /// The most kinds that one slot needs.
    most_needed: usize,
    /// Their tasks are the slots.
    station_rules: StationRules,
    /// Each slot's task, where there are products.
    tasks: Vec<usize>,
    /// Room for a station's time on each product.
    product_times: RefCell<Vec<i64>>,
}

impl JointSlots {
    /// Returns whether the station may hold these tasks beside the settled ones.
    pub fn may_hold(
        &mut self,
        restrictions: &Restrictions,
        tasks: impl Iterator<Item = usize>,
    ) -> bool {
        let kinds = self.settled.kinds.len();
        let sums = self.settled.sums;
        let has_products = restrictions.products.is_some();
        if has_products {
            self.product_times.get_mut().clone_from(&self.settled.product_times);
        }
        let may_hold = self.settled.try_add_all(restrictions, tasks);
        if has_products {
            std::mem::swap(self.product_times.get_mut(), &mut self.settled.product_times);
        }
        self.settled.kinds.truncate(kinds);
        self.settled.sums = sums;
        may_hold
    }

    /// Takes the tasks that are now in the slots.
    pub fn list(&mut self, restrictions: &Restrictions, tasks: &[usize]) {
        self.kinds.clear();

        self.most_needed = 0;
        if let Some(limit) = &restrictions.resources {
            for (slot, &task) in tasks.iter().enumerate() {
                self.most_needed = self.most_needed.max(limit.of(task).len());
                for kind in limit.of(task).filter(|kind| !self.settled.kinds.contains(kind)) {
                    match self.kinds.iter_mut().find(|(each, _)| *each == kind) {
                        Some((_, slots)) => *slots |= 1 << slot,
                        None => self.kinds.push((kind, 1 << slot)),
                    }
                }
            }
        }
        self.station_rules.copy_among(&restrictions.station_rules, tasks);
        if restrictions.products.is_some() {
            tasks.clone_into(&mut self.tasks);
        }
    }

    /// Returns the slots, of those `among`, that cannot join the `chosen` ones.
    #[inline]
    pub fn barred(&self, restrictions: &Restrictions, chosen: u64, among: u64) -> u64 {
        let mut barred = 0;
        if let Some(limit) = &restrictions.resources {
            barred = among & self.lacking_resources(limit.most, chosen, among);
        }
        if let Some(products) = &restrictions.products {
            barred |= self.too_long(products, chosen, among & !barred);
        }
        barred | self.station_rules.barred(&self.settled.sums, chosen, among & !barred)
    }

    /// Returns the slots, of those `among`, with which some product would take too long.
    #[inline(never)]
    fn too_long(&self, products: &ProductLimits, chosen: u64, among: u64) -> u64 {
        let times = &mut *self.product_times.borrow_mut();
        if among == 0 {
            return 0;
        }
        times.clone_from(&self.settled.product_times);
        ones(chosen).for_each(|slot| products.add(times, self.tasks[slot]));
        let fits = |slot: usize| products.admit(self.settled.station, times, self.tasks[slot]);
        ones(among).fold(0, |barred, slot| barred | u64::from(!fits(slot)) << slot)
    }

    /// Returns some good choices of resources for the station, each as the slots that it rules out.
    /// The choice that leaves the most `worth` comes first.
    pub fn choices(&self, most: usize, blocks: &[u64], worth: impl Fn(u64) -> f32) -> Vec<u64> {
        let spare = most.saturating_sub(self.settled.kinds.len());
        if spare == 0 || self.kinds.len() <= spare {
            return Vec::new();
        }
        let needing: Vec<u64> = self
            .kinds
            .iter()
            .take(64)
            .map(|&(_, slots)| ones(slots).fold(0, |all, slot| all | blocks[slot]))
            .collect();
        let all = u64::MAX >> (64 - needing.len());
        let ruled_out =
            |kinds: u64| ones(all & !kinds).fold(0, |slots, kind| slots | needing[kind]);
        let completed = |first: usize| {
            (1..spare).fold(1 << first, |kinds, _| {
                let with = ones(all & !kinds).map(|kind| kinds | 1 << kind);
                let rated = with.map(|kinds| (worth(!ruled_out(kinds)), kinds));
                rated.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(kinds, |best| best.1)
            })
        };
        let mut choices: Vec<_> = (0..needing.len().min(MOST_FIRST_KINDS))
            .map(completed)
            .map(ruled_out)
            .map(|ruled_out| (worth(!ruled_out), ruled_out))
            .collect();
        choices.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        choices.dedup();
        choices.into_iter().map(|choice| choice.1).collect()
    }

    #[inline(always)]
    fn lacking_resources(&self, most: usize, chosen: u64, among: u64) -> u64 {
        let (mut used, mut needing_more) = (self.settled.kinds.len(), 0);
        for &(_, slots) in &self.kinds {
            used += usize::from(slots & chosen != 0);
            needing_more |= if slots & chosen == 0 { slots } else { 0 };
        }
        match most.checked_sub(used) {
            None => u64::MAX,
            Some(0) => needing_more,
            Some(spare) if spare >= self.most_needed => 0,
            Some(spare) => {
                let new = |slot: usize| {
                    let is_new = |(_, slots): &&(_, u64)| slots & (chosen | 1 << slot) == 1 << slot;
                    self.kinds.iter().filter(is_new).count()
                };
                ones(among & needing_more).map(|slot| u64::from(new(slot) > spare) << slot).sum()
            }
        }
    }
}
