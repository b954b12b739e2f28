//! The tasks that the next station of one partial line could hold, in slots of one word.

use std::ops::Range;

use super::guide::Guide;
use super::joint::JointRules;
use crate::bits::{self, ones};
use crate::load::Load;
use crate::rules::Rules;
use crate::search::model::{Direction, Model};

pub const SLOTS: usize = 64;
const UNLISTED: u8 = u8::MAX;

/// The station that a layer fills next.
pub struct NextStation {
    pub end: Direction,
    pub station: usize,
    /// The stations that stay open after it. At least one.
    pub later: Range<usize>,
    /// The tasks that some state might put in it, in the guide's order.
    tasks: Vec<usize>,
    /// Whether those are all.
    complete: bool,
    /// The tasks that no station further in can take.
    due: Vec<u64>,
    moves_limited: bool,
}

impl NextStation {
    /// `somewhere` holds the tasks that some state has left, `everywhere` those that all have.
    pub fn new<L: Load>(
        model: &Model<L>,
        guide: &Guide<L>,
        (end, open): (Direction, &Range<usize>),
        [somewhere, everywhere]: [&[u64]; 2],
    ) -> Self {
        let (station, later) = match end {
            Direction::Forward => (open.start, open.start + 1..open.end),
            Direction::Backward => (open.end - 1, open.start..open.end - 1),
        };
        let (earliest, latest) = (&guide.windows.earliest, &guide.windows.latest);
        let is_due = |&task: &usize| match end {
            Direction::Forward => latest[task] <= station,
            Direction::Backward => earliest[task] >= station,
        };
        // By task: its place among those listed, counted from one.
        let mut places = vec![0_u16; model.loads.len()];
        let (mut tasks, mut chains) = (Vec::new(), Vec::<L>::new());
        // On a long line thousands of tasks are ready, and a state has slots for only the first.
        let mut wanted = 4 * (SLOTS + model.loads.len() / model.problem.stations);
        for &task in &guide.orders[end as usize] {
            if !bits::contains(somewhere, task)
                || !(earliest[task]..=latest[task]).contains(&station)
                || !model.problem.rules.is_equipped(task, station)
            {
                continue;
            }
            let before = model.view(end).graph.predecessors.of(task);
            let chain_of = |task: usize| Some(chains[places[task].checked_sub(1)? as usize]);
            let chain = (before.filter(|&before| bits::contains(everywhere, before)))
                .try_fold(L::ZERO, |longest, before| Some(longest.max(chain_of(before)?)))
                .map(|longest| longest + model.loads[task]);
            if let Some(chain) = chain.filter(|chain| chain.fits(guide.ceiling)) {
                tasks.push(task);
                chains.push(chain);
                places[task] = tasks.len() as u16;
                wanted -= usize::from(bits::contains(everywhere, task));
                if wanted == 0 {
                    break;
                }
            }
        }
        let due = bits::set_of(model.loads.len(), bits::members(somewhere).filter(is_due));
        let moves_limited = guide.move_counter.is_some();
        Self { end, station, later, tasks, complete: wanted > 0, due, moves_limited }
    }
}

/// Slots are in a workable order, so a task's predecessors hold lower bits.
pub struct Candidates<L> {
    pub count: usize,
    pub tasks: [usize; SLOTS],
    pub loads: [L; SLOTS],
    /// Each slot with its direct and indirect successors.
    pub blocks: [u64; SLOTS],
    /// The slots that each must not share a station with.
    pub conflicts: [u64; SLOTS],
    pub joint: JointRules,
    pub due: u64,
    /// The largest value in each lane.
    pub largest: L,
    /// Whether every task that the station could hold has a slot.
    pub complete: bool,
    /// The tasks still to place, but for those in `settled`.
    pub set: Vec<u64>,
    /// A station of more tasks than there are slots takes its first ones without a choice.
    pub settled: Vec<usize>,
    pub settled_load: L,
    /// Each slot with its direct and indirect predecessors.
    needs: [u64; SLOTS],
    slot_of: Vec<u8>,
    dominates: [u64; SLOTS],
    dominance_known: u64,
}

impl<L: Load> Candidates<L> {
    pub fn new(task_count: usize) -> Self {
        Self {
            count: 0,
            tasks: [0; SLOTS],
            loads: [L::ZERO; SLOTS],
            blocks: [0; SLOTS],
            conflicts: [0; SLOTS],
            joint: JointRules::default(),
            due: 0,
            largest: L::ZERO,
            complete: true,
            set: vec![0; task_count.div_ceil(64)],
            settled: Vec::new(),
            settled_load: L::ZERO,
            needs: [0; SLOTS],
            slot_of: vec![UNLISTED; task_count],
            dominates: [0; SLOTS],
            dominance_known: 0,
        }
    }

    /// Returns the work done, and whether every task that is due has a slot.
    #[inline(always)]
    pub fn gather(
        &mut self,
        model: &Model<L>,
        next_station: &NextStation,
        set: &[u64],
        [usual, most]: [L; 2],
    ) -> (u64, bool) {
        self.set.copy_from_slice(set);
        self.settled.clear();
        self.joint.settled.clear();
        self.settled_load = model.lack(next_station.station);
        self.complete = next_station.complete;
        let mut work = 0;
        loop {
            work += next_station.tasks.len().min(4 * SLOTS) as u64;
            if self.list(model, next_station, most) {
                break;
            }
            self.complete = false;
            if !self.settle(model, next_station, usual) {
                break;
            }
        }
        if model.problem.rules.apart.any {
            for slot in 0..self.count {
                let conflicts = model.problem.rules.apart.of(self.tasks[slot]);
                let bit = |rival: usize| 1_u64.unbounded_shl(self.slot_of[rival].into());
                self.conflicts[slot] = conflicts.fold(0, |slots, rival| slots | bit(rival));
            }
        }
        if model.problem.rules.are_joint() {
            self.joint.list(&model.problem.rules, &self.tasks[..self.count]);
        }
        let due =
            self.set.iter().zip(&next_station.due).map(|(left, due)| (left & due).count_ones());
        (work, due.sum::<u32>() == self.due.count_ones())
    }

    /// Frees slots by settling the first half of the tasks, if the station has ample room for
    /// them. A task stays a choice if taking it could break a rule.
    fn settle(&mut self, model: &Model<L>, next_station: &NextStation, usual: L) -> bool {
        let leading = self.loads[..SLOTS * 3 / 4].iter();
        if !leading.fold(self.settled_load, |sum, &load| sum + load).fits(usual) {
            return false;
        }
        let (rules, mut held_back) = (&model.problem.rules, 0);
        let before = self.settled.len();
        for (slot, &task) in self.tasks[..SLOTS / 2].iter().enumerate() {
            let costs_a_move =
                next_station.moves_limited && rules.moves.away_from(task, &next_station.later) > 0;
            if costs_a_move
                || rules.apart.of(task).len() > 0
                || held_back >> slot & 1 == 1
                || !self.joint.settled.try_add(rules, task)
            {
                held_back |= self.blocks[slot];
            } else {
                bits::toggle(&mut self.set, task);
                self.settled.push(task);
                self.settled_load += self.loads[slot];
            }
        }
        self.settled.len() > before
    }

    /// Returns false if it ran out of slots.
    #[inline(always)]
    fn list(&mut self, model: &Model<L>, next_station: &NextStation, most: L) -> bool {
        for &task in &self.tasks[..self.count] {
            self.slot_of[task] = UNLISTED;
        }
        (self.count, self.due, self.dominance_known) = (0, 0, 0);
        self.largest = L::ZERO;
        let predecessors = &model.view(next_station.end).graph.predecessors;
        let rules = Some(&model.problem.rules).filter(|rules| rules.are_joint());
        'tasks: for &task in &next_station.tasks {
            if !bits::contains(&self.set, task) {
                continue;
            }
            let mut needs = 0;
            for before in predecessors.of(task).filter(|&before| bits::contains(&self.set, before))
            {
                match self.needs.get(self.slot_of[before] as usize) {
                    Some(theirs) => needs |= theirs,
                    None => continue 'tasks,
                }
            }
            let load = model.loads[task];
            if !ones(needs)
                .fold(self.settled_load + load, |sum, slot| sum + self.loads[slot])
                .fits(most)
                || rules.is_some_and(|rules| !self.may_join(rules, task, needs))
            {
                continue;
            }
            let slot = self.count;
            if slot == SLOTS {
                return false;
            }
            ones(needs).for_each(|before| self.blocks[before] |= 1 << slot);
            (self.tasks[slot], self.loads[slot]) = (task, load);
            (self.blocks[slot], self.needs[slot]) = (1 << slot, needs | 1 << slot);
            self.due |= u64::from(bits::contains(&next_station.due, task)) << slot;
            self.slot_of[task] = slot as u8;
            self.largest = self.largest.max(load);
            self.count += 1;
        }
        true
    }

    /// Whether the joint rules let the station hold a task, with the slots that it needs.
    fn may_join(&mut self, rules: &Rules, task: usize, needs: u64) -> bool {
        self.joint.may_hold(rules, ones(needs).map(|slot| self.tasks[slot]).chain([task]))
    }

    /// The slots that a slot dominates, worked out when first asked for.
    #[inline(always)]
    pub fn dominated_by(&mut self, slot: usize, dominates: &[Vec<u64>]) -> u64 {
        if self.dominance_known >> slot & 1 == 0 {
            self.dominance_known |= 1 << slot;
            self.dominates[slot] = dominates.get(self.tasks[slot]).map_or(0, |set| {
                let listed = self.tasks[..self.count].iter().enumerate();
                listed.fold(0, |slots, (other, &task)| {
                    slots | u64::from(bits::contains(set, task)) << other
                })
            });
        }
        self.dominates[slot]
    }
}
