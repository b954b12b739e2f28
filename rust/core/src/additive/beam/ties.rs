//! Slots that depend on each other: a task's two legs, and the tasks of a group.

use super::slots::SLOTS;
use crate::model::{Groups, ones};

/// The ties between the slots of one state.
pub struct Ties {
    /// The slots on the exit leg.
    pub exits: u64,
    /// By slot: the same task's slot on the other leg, if it has one.
    pub twins: [u64; SLOTS],
    /// The slots that have a twin.
    pub twinned: u64,
    /// The slots whose tasks are in a group.
    pub grouped: u64,
    /// For each task of those groups: the slots of its whole group, and its own.
    members: Vec<(u64, u64)>,
}

impl Ties {
    /// Starts with no ties.
    pub fn new() -> Self {
        Self { exits: 0, twins: [0; SLOTS], twinned: 0, grouped: 0, members: Vec::new() }
    }

    /// Finds the ties between the slots. `slots_of` gives a task's slots on both legs.
    pub fn list(
        &mut self,
        tasks: &[usize],
        groups: Option<&Groups>,
        slots_of: impl Fn(usize) -> u64,
    ) {
        (self.twinned, self.grouped) = (0, 0);
        self.members.clear();
        for (slot, &task) in tasks.iter().enumerate() {
            self.twins[slot] = slots_of(task) ^ 1 << slot;
            self.twinned |= self.twins[slot];
            let group = groups.map_or(&[][..], |groups| groups.of(task));
            if self.grouped >> slot & 1 == 0 {
                let all = group.iter().fold(0, |all, &member| all | slots_of(member));
                self.members.extend(group.iter().map(|&member| (all, slots_of(member))));
                self.grouped |= all;
            }
        }
    }

    /// Returns the slots on the same leg as this one.
    #[inline(always)]
    pub fn leg_of(&self, slot: usize) -> u64 {
        if self.exits >> slot & 1 == 1 { self.exits } else { !self.exits }
    }

    /// Returns the open slots that the station is sure to need, to complete the groups that it has
    /// begun. `None` if some task can no longer join its group.
    #[inline(always)]
    pub fn promised(&self, chosen: u64, open: u64, needs: &[u64; SLOTS]) -> Option<u64> {
        let mut missing =
            self.members.iter().filter(|&&(all, own)| all & chosen != 0 && own & chosen == 0);
        missing.try_fold(0, |promised, &(_, own)| {
            let first = ones(own & open).next()?;
            let is_only = (own & open).is_power_of_two();
            Some(promised | if is_only { needs[first] & open } else { 0 })
        })
    }

    /// Returns what leaving a ready task out rules out on the other leg. Taking it there would only
    /// give the same station again.
    #[inline(always)]
    pub fn blocked_by_twin(&self, slot: usize, blocks: &[u64; SLOTS]) -> u64 {
        ones(self.twins[slot]).next().map_or(0, |twin| blocks[twin])
    }
}
