//! The rules that judge a station's tasks jointly. Any part of a valid station keeps them too.

use super::Rules;

/// What those rules need to know of a station.
#[derive(Clone, Default)]
pub struct Occupancy {
    pub kinds: Vec<usize>,
    pub mean: f64,
    pub variance: f64,
}

impl Occupancy {
    pub fn clear(&mut self) {
        self.kinds.clear();
        (self.mean, self.variance) = (0.0, 0.0);
    }

    #[inline]
    pub fn admits(&self, rules: &Rules, task: usize) -> bool {
        rules.equipment.as_ref().is_none_or(|limit| {
            let new = limit.of(task).filter(|kind| !self.kinds.contains(kind));
            self.kinds.len() + new.count() <= limit.most
        }) && rules.reliability.as_ref().is_none_or(|times| {
            times.fits(self.mean + times.means[task], self.variance + times.variances[task])
        })
    }

    #[inline]
    pub fn add(&mut self, rules: &Rules, task: usize) {
        for kind in rules.equipment.iter().flat_map(|limit| limit.of(task)) {
            if !self.kinds.contains(&kind) {
                self.kinds.push(kind);
            }
        }
        if let Some(times) = &rules.reliability {
            self.mean += times.means[task];
            self.variance += times.variances[task];
        }
    }

    /// Adds the task if it may join, and returns whether it did.
    #[inline]
    pub fn try_add(&mut self, rules: &Rules, task: usize) -> bool {
        self.admits(rules, task).then(|| self.add(rules, task)).is_some()
    }

    /// Whether one station may hold just these tasks.
    pub fn can_hold(&mut self, rules: &Rules, mut tasks: impl Iterator<Item = usize>) -> bool {
        self.clear();
        tasks.all(|task| self.try_add(rules, task))
    }
}
