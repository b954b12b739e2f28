//! One station rule, with the tasks that it is applied to.

use super::rule::{StationRule, Sums};
use crate::model::bits::ones;

/// A station rule with each task's sums. It does for every rule what does not depend on the rule.
#[derive(Clone, Debug)]
pub struct InForce<R: StationRule> {
    pub rule: R,
    pub tasks: Vec<Sums<R::Amounts>>,
    /// The place of its first amount, among those of all the rules in force.
    first_lane: usize,
}

impl<R: StationRule> InForce<R> {
    /// Reads the rule, or returns `None` if its rows are wrong.
    pub fn read(rows: &[Vec<usize>], times: &[i64], first_lane: usize) -> Option<Self> {
        let (rule, amounts) = R::read(rows).filter(|(_, amounts)| amounts.len() == times.len())?;
        let sums = |(&time, amounts)| Sums { time: time as f64, amounts };
        Some(Self { rule, tasks: times.iter().zip(amounts).map(sums).collect(), first_lane })
    }

    /// Copies the rule for some tasks, which are numbered anew. It reuses the copy's memory.
    #[inline]
    pub fn copy_among(&self, tasks: &[usize], copy: &mut Option<Self>) {
        let copy = copy.get_or_insert_with(|| Self { tasks: Vec::new(), ..*self });
        copy.tasks.clear();
        copy.tasks.extend(tasks.iter().map(|&task| self.tasks[task]));
    }

    /// Returns a lane for each amount, with a value for each task.
    pub fn lanes(&self) -> impl Iterator<Item = Vec<f64>> {
        let lane =
            |lane: usize| self.tasks.iter().map(|task| task.amounts.as_ref()[lane]).collect();
        (0..R::Amounts::default().as_ref().len()).map(lane)
    }

    /// Returns this rule's sums, given the sum in each of the lanes of all rules.
    #[inline(always)]
    pub fn sums(&self, time: f64, sum: impl Fn(usize) -> f64) -> Sums<R::Amounts> {
        let mut amounts = R::Amounts::default();
        for (lane, amount) in amounts.as_mut().iter_mut().enumerate() {
            *amount = sum(self.first_lane + lane);
        }
        Sums { time, amounts }
    }

    /// Returns whether the task may join a station of one operator.
    #[inline(always)]
    pub fn admits(&self, station: Sums<R::Amounts>, task: usize) -> bool {
        self.rule.excess(station + self.tasks[task], 1) <= 0.0
    }

    /// Returns those of the `open` tasks that cannot join a station with the `chosen` ones added.
    #[inline(always)]
    pub fn barred(&self, station: Sums<R::Amounts>, chosen: u64, open: u64) -> u64 {
        let station = ones(chosen).fold(station, |sums, task| sums + self.tasks[task]);
        ones(open).fold(0, |barred, task| barred | u64::from(!self.admits(station, task)) << task)
    }

    /// Returns whether the task brings at least as much of everything as the other.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        let (own, other) = (&self.tasks[task], &self.tasks[other]);
        let mut amounts = own.amounts.as_ref().iter().zip(other.amounts.as_ref());
        own.time >= other.time && amounts.all(|(own, other)| own >= other)
    }
}
