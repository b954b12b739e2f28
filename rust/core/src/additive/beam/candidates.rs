//! The tasks that the next station of one partial line could hold, in slots of one word.

use std::ops::Range;

use super::guide::Guide;
use super::joint::JointSlots;
use super::slots::SLOTS;
use super::ties::Ties;
use crate::additive::model::{Direction, Model};
use crate::model::{Load, Restrictions, bits, ones, task_of_node};

const UNLISTED: u8 = u8::MAX;

/// The station that a layer fills next.
pub struct NextStation {
    pub end: Direction,
    pub station: usize,
    /// The stations that stay open after it. At least one.
    pub later: Range<usize>,
    /// The nodes that some state might put in it, in the guide's order.
    nodes: Vec<usize>,
    /// Whether those are all.
    complete: bool,
    /// The tasks that no station further in can take.
    due: Vec<u64>,
    moves_limited: bool,
}

impl NextStation {
    /// Lists the nodes that the next of the `open` stations might take. `somewhere` holds the tasks
    /// that some state has left, `everywhere` those that all have.
    pub fn new<L: Load>(
        model: &Model<L>,
        guide: &Guide<L>,
        end: Direction,
        open: &Range<usize>,
        somewhere: &[u64],
        everywhere: &[u64],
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
        let (graph, count) = (model.graph_from(end), model.loads.len());
        // By node: its place among those listed, counted from one.
        let mut places = vec![0_u16; graph.order.len()];
        let (mut nodes, mut chains) = (Vec::new(), Vec::<L>::new());
        // On a long line thousands of tasks are ready, and a state has slots for only the first.
        let mut wanted = 4 * (SLOTS + model.loads.len() / model.problem.stations);
        for &node in &guide.orders[end as usize] {
            let task = task_of_node(node, count);
            if !bits::contains(somewhere, task)
                || !(earliest[task]..=latest[task]).contains(&station)
                || model.problem.restrictions.places.bans(task, station)
            {
                continue;
            }
            let before = graph.predecessors.of(node);
            let chain_of = |node: usize| Some(chains[places[node].checked_sub(1)? as usize]);
            let chain = (before
                .filter(|&before| bits::contains(everywhere, task_of_node(before, count))))
            .try_fold(L::zero(), |longest, before| Some(longest.max(chain_of(before)?)))
            .map(|longest| longest + model.loads[task]);
            if let Some(chain) = chain.filter(|chain| chain.fits(guide.ceiling)) {
                nodes.push(node);
                chains.push(chain);
                places[node] = nodes.len() as u16;
                wanted -= usize::from(bits::contains(everywhere, task));
                if wanted == 0 {
                    break;
                }
            }
        }
        let due = bits::set_of(model.loads.len(), bits::members(somewhere).filter(is_due));
        let moves_limited = guide.move_counter.is_some();
        Self { end, station, later, nodes, complete: wanted > 0, due, moves_limited }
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
    pub joint: JointSlots,
    pub ties: Ties,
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
    pub needs: [u64; SLOTS],
    /// Tasks that get no slot, since the rest of their group got none.
    waiting: Vec<usize>,
    /// By node.
    slot_of: Vec<u8>,
    dominates: [u64; SLOTS],
    dominance_known: u64,
}

impl<L: Load> Candidates<L> {
    /// Makes empty buffers, which every state of a beam reuses.
    pub fn new(model: &Model<L>) -> Self {
        let nodes = model.graph_from(Direction::Forward).order.len();
        Self {
            count: 0,
            tasks: [0; SLOTS],
            loads: [L::zero(); SLOTS],
            blocks: [0; SLOTS],
            conflicts: [0; SLOTS],
            joint: JointSlots::default(),
            ties: Ties::new(),
            due: 0,
            largest: L::zero(),
            complete: true,
            set: vec![0; model.loads.len().div_ceil(64)],
            settled: Vec::new(),
            settled_load: L::zero(),
            needs: [0; SLOTS],
            waiting: Vec::new(),
            slot_of: vec![UNLISTED; nodes],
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
        usual: L,
        most: L,
    ) -> (u64, bool) {
        self.set.copy_from_slice(set);
        self.settled.clear();
        self.waiting.clear();
        self.joint.settled.open(&model.problem.restrictions, next_station.station);
        self.settled_load = model.lack(next_station.station);
        self.complete = next_station.complete;
        let mut work = 0;
        loop {
            work += next_station.nodes.len().min(4 * SLOTS) as u64;
            let is_listed = if model.has_legs() {
                self.list_both_legs(model, next_station, most)
            } else {
                self.list::<false>(model, next_station, most)
            };
            if is_listed {
                break;
            }
            self.complete = false;
            if !self.hold_back_a_group(model) && !self.settle(model, next_station, usual) {
                break;
            }
        }
        let slots_of = |task: usize| {
            let bit = |node: usize| {
                self.slot_of.get(node).map_or(0, |&slot| 1_u64.unbounded_shl(slot.into()))
            };
            bit(task) | bit(task + model.loads.len())
        };
        let mut due_slots = self.due.count_ones();
        if model.has_ties() {
            let groups = model.problem.restrictions.groups.as_ref();
            self.ties.list(&self.tasks[..self.count], groups, slots_of);
            // Neither of two twins is due by itself.
            due_slots -= (self.due & self.ties.twinned).count_ones() / 2;
            self.due &= !self.ties.twinned;
        }
        if model.problem.restrictions.conflicts.any() {
            for slot in 0..self.count {
                let conflicts = model.problem.restrictions.conflicts.of(self.tasks[slot]);
                self.conflicts[slot] = conflicts.fold(0, |slots, rival| slots | slots_of(rival));
            }
        }
        if model.problem.restrictions.are_joint() {
            self.joint.list(&model.problem.restrictions, &self.tasks[..self.count]);
        }
        let due =
            self.set.iter().zip(&next_station.due).map(|(left, due)| (left & due).count_ones());
        (work, due.sum::<u32>() == due_slots)
    }

    /// Frees the slots of a task that cannot be taken without another, and of all that wait for it.
    fn hold_back_a_group(&mut self, model: &Model<L>) -> bool {
        let groups = model.problem.restrictions.groups.as_ref().filter(|_| model.has_legs());
        let Some(groups) = groups else { return false };
        let listed = &self.tasks[..self.count];
        let is_alone =
            |&&task: &&usize| groups.of(task).iter().any(|member| !listed.contains(member));
        let before = self.waiting.len();
        self.waiting.extend(listed.iter().filter(is_alone));
        self.waiting.len() > before
    }

    /// Frees slots by settling the first half of the tasks, if the station has ample room for
    /// them. A task stays a choice if taking it could break a rule.
    fn settle(&mut self, model: &Model<L>, next_station: &NextStation, usual: L) -> bool {
        let leading = self.loads[..SLOTS * 3 / 4].iter();
        if !leading.fold(self.settled_load, |sum, &load| sum + load).fits(usual) {
            return false;
        }
        let (restrictions, mut held_back) = (&model.problem.restrictions, 0);
        let before = self.settled.len();
        for (slot, &task) in self.tasks[..SLOTS / 2].iter().enumerate() {
            let costs_a_move = next_station.moves_limited
                && restrictions.moves.away_from(task, &next_station.later) > 0;
            if costs_a_move
                || !bits::contains(&self.set, task)
                || restrictions.is_grouped(task)
                || restrictions.conflicts.of(task).len() > 0
                || held_back >> slot & 1 == 1
                || !self.joint.settled.try_add(restrictions, task)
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

    #[inline(never)]
    fn list_both_legs(&mut self, model: &Model<L>, next_station: &NextStation, most: L) -> bool {
        self.list::<true>(model, next_station, most)
    }

    /// Returns false if it ran out of slots.
    #[inline(always)]
    fn list<const LEGS: bool>(
        &mut self,
        model: &Model<L>,
        next_station: &NextStation,
        most: L,
    ) -> bool {
        let count = model.loads.len();
        let task_of = |node: usize| if LEGS { task_of_node(node, count) } else { node };
        for &task in &self.tasks[..self.count] {
            self.slot_of[task] = UNLISTED;
            if LEGS {
                (self.slot_of[task + count], self.ties.exits) = (UNLISTED, 0);
            }
        }
        (self.count, self.due, self.dominance_known) = (0, 0, 0);
        self.largest = L::zero();
        let predecessors = &model.graph_from(next_station.end).predecessors;
        let restrictions =
            Some(&model.problem.restrictions).filter(|restrictions| restrictions.are_joint());
        'nodes: for &node in &next_station.nodes {
            let task = task_of(node);
            if !bits::contains(&self.set, task) || (LEGS && self.waiting.contains(&task)) {
                continue;
            }
            let mut needs = 0;
            let is_left = |&node: &usize| bits::contains(&self.set, task_of(node));
            for before in predecessors.of(node).filter(is_left) {
                match self.needs.get(self.slot_of[before] as usize) {
                    Some(theirs) => needs |= theirs,
                    None => continue 'nodes,
                }
            }
            // A task that is ready on one leg needs no slot on the other.
            let is_ready = |node: usize| !predecessors.of(node).any(|before| is_left(&before));
            let is_ready_on_other_leg = || {
                if node == task { needs != 0 && is_ready(task + count) } else { is_ready(task) }
            };
            if LEGS && is_ready_on_other_leg() {
                continue;
            }
            let load = model.loads[task];
            if !ones(needs)
                .fold(self.settled_load + load, |sum, slot| sum + self.loads[slot])
                .fits(most)
                || restrictions
                    .is_some_and(|restrictions| !self.may_join(restrictions, task, needs))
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
            self.slot_of[node] = slot as u8;
            if LEGS {
                self.ties.exits |= u64::from(node != task) << slot;
            }
            self.largest = self.largest.max(load);
            self.count += 1;
        }
        true
    }

    /// Returns whether the joint restrictions let the station hold a task, with the slots that it
    /// needs.
    fn may_join(&mut self, restrictions: &Restrictions, task: usize, needs: u64) -> bool {
        self.joint.may_hold(restrictions, ones(needs).map(|slot| self.tasks[slot]).chain([task]))
    }

    /// Returns the slots that a slot dominates, worked out when first asked for.
    #[inline(always)]
    pub fn dominated_by(&mut self, slot: usize, model: &Model<L>, end: Direction) -> u64 {
        if self.dominance_known >> slot & 1 == 0 {
            let is_exit = self.ties.exits >> slot & 1 == 1;
            let dominates = &model.view(if is_exit { Direction::Backward } else { end }).dominates;
            self.dominance_known |= 1 << slot;
            self.dominates[slot] = dominates.get(self.tasks[slot]).map_or(0, |set| {
                let listed = self.tasks[..self.count].iter().enumerate();
                listed.fold(0, |slots, (other, &task)| {
                    slots | u64::from(bits::contains(set, task)) << other
                }) & self.ties.leg_of(slot)
            });
        }
        self.dominates[slot]
    }
}
