//! The list of the rules that judge a station by its sums.
//!
//! The list is a structure with a field for each rule, so that a search makes no dynamic call, and
//! a rule that is not in force costs it one test.

pub mod in_force;
mod reliability;
pub mod rule;

use in_force::InForce;
use rule::{LeastTimes, StationRule, Sums};

/// Defines `StationRules`, whose methods each go through the rules in force.
macro_rules! station_rules {
    ($($name:ident: $rule:ty,)*) => {
        /// The station rules in force.
        #[derive(Clone, Debug, Default)]
        pub struct StationRules {
            $($name: Option<InForce<$rule>>,)*
        }

        /// Each rule's sums over a station's tasks.
        #[derive(Clone, Copy, Default)]
        pub struct StationSums {
            $($name: Sums<<$rule as StationRule>::Amounts>,)*
        }

        impl StationRules {
            /// Reads the rules that have rows. Returns `None` if some are wrong.
            pub fn read(
                mut rows_of: impl FnMut(&str) -> Option<Vec<Vec<usize>>>,
                times: &[i64],
            ) -> Option<Self> {
                let mut rules = Self::default();
                $(if let Some(rows) = rows_of(<$rule>::NAME) {
                    rules.$name = Some(InForce::read(&rows, times, rules.lanes().len())?);
                })*
                Some(rules)
            }

            /// Becomes a copy of the rules for some tasks, which are numbered anew.
            pub fn copy_among(&mut self, rules: &Self, tasks: &[usize]) {
                $(if let Some(rule) = &rules.$name {
                    rule.copy_among(tasks, &mut self.$name);
                })*
            }

            /// Returns whether any rule is in force.
            #[inline(always)]
            pub fn any(&self) -> bool {
                $(self.$name.is_some())||*
            }

            /// Returns the *lanes* of all the rules: each amount, with a value for each task.
            pub fn lanes(&self) -> Vec<Vec<f64>> {
                let mut lanes = Vec::new();
                $(lanes.extend(self.$name.iter().flat_map(InForce::lanes));)*
                lanes
            }

            /// Returns the `POWER_OF_TIME` of each lane.
            pub fn powers_of_time(&self) -> Vec<i32> {
                let mut powers = Vec::new();
                $(let lanes = self.$name.iter().flat_map(InForce::lanes);
                powers.extend(lanes.map(|_| <$rule>::POWER_OF_TIME));)*
                powers
            }

            /// Gives a task another time, and another amount in each lane.
            pub fn set_task(&mut self, task: usize, time: f64, amount: impl Fn(usize) -> f64) {
                $(if let Some(rule) = &mut self.$name {
                    rule.tasks[task] = rule.sums(time, &amount);
                })*
            }

            /// Adds a task to a station's sums.
            #[inline(always)]
            pub fn add(&self, station: &mut StationSums, task: usize) {
                $(if let Some(rule) = &self.$name {
                    station.$name = station.$name + rule.tasks[task];
                })*
            }

            /// Returns whether the task may join a station of one operator.
            #[inline(always)]
            pub fn admit(&self, station: &StationSums, task: usize) -> bool {
                $(self.$name.as_ref().is_none_or(|rule| rule.admits(station.$name, task)))&&*
            }

            /// Returns those of the `open` tasks that cannot join a station with the `chosen` ones
            /// added. Both are sets of bits.
            #[inline(always)]
            pub fn barred(&self, station: &StationSums, chosen: u64, open: u64) -> u64 {
                $(self.$name.as_ref().map_or(0, |rule| rule.barred(station.$name, chosen, open)))|*
            }

            /// Returns whether the other task can take this one's place in any station.
            pub fn covers(&self, task: usize, other: usize) -> bool {
                $(self.$name.as_ref().is_none_or(|rule| rule.covers(task, other)))&&*
            }

            /// Returns the highest of `excess` and the rules' own, given the sum in each lane.
            #[inline(always)]
            pub fn raise_excess(
                &self,
                mut excess: f64,
                time: f64,
                sum: impl Fn(usize) -> f64,
                operators: usize,
            ) -> f64 {
                $(if let Some(rule) = &self.$name {
                    excess = rule.rule.excess(rule.sums(time, &sum), operators).max(excess);
                })*
                excess
            }

            /// Returns the earliest of `deadline` and the rules' own, given the sum in each lane.
            #[inline(always)]
            pub fn advance_deadline(&self, mut deadline: f64, sum: impl Fn(usize) -> f64) -> f64 {
                $(if let Some(rule) = &self.$name {
                    deadline = rule.rule.deadline(rule.sums(0.0, &sum).amounts).min(deadline);
                })*
                deadline
            }

            /// Returns false if so many operators cannot hold these sums, in whatever stations.
            #[inline(always)]
            pub fn may_share(
                &self,
                time: f64,
                sum: impl Fn(usize) -> f64,
                operators: usize,
            ) -> bool {
                $(self.$name.as_ref().is_none_or(|rule| {
                    rule.rule.may_share(rule.sums(time, &sum), operators)
                }))&&*
            }

            /// Takes off a task what so many further operators can do of it.
            pub fn keep_remainder(&mut self, task: usize, others: usize) {
                $(if let Some(rule) = &mut self.$name {
                    rule.tasks[task] = rule.rule.remainder(rule.tasks[task], others);
                })*
            }

            /// Returns the times of the first rule that has better ones for the bounds.
            pub fn least_times(&self) -> Option<LeastTimes> {
                None$(.or_else(|| {
                    self.$name.as_ref().and_then(|rule| rule.rule.least_times(&rule.tasks))
                }))*
            }
        }
    };
}

station_rules! {
    reliability: reliability::Reliability,
}
