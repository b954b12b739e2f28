//! The ways to fill the next station of one partial line, by depth-first search.

use super::candidates::{Candidates, NextStation};
use super::cuts::{Amounts, Cuts};
use super::guide::Guide;
use super::move_counter::MoveCosts;
use super::slots::SLOTS;
use super::state_table::{State, StateTable};
use crate::additive::model::Model;
use crate::model::{FIRST_RISK, Load, bits, divide_up, ones};

/// How many choices of resources a station gets, where not all its loads can be tried.
const RESOURCE_CHOICES: usize = 4;

/// All that is needed to list the children of a layer's states.
pub struct Expansion<'a, L> {
    pub model: &'a Model<L>,
    pub guide: &'a Guide<L>,
    pub next_station: &'a NextStation,
    pub candidates: &'a mut Candidates<L>,
    pub children: &'a mut StateTable<L>,
    pub cuts: Option<&'a mut Cuts>,
    pub is_for_proof: bool,
}

/// What the search of one state's loads needs at hand.
struct Search<'a, 'b, L> {
    expansion: &'a mut Expansion<'b, L>,
    parent: State<L>,
    /// The most and the least that the station can take.
    most: L,
    least: L,
    /// The least that it can take without forcing a peak up.
    enough: L,
    /// Whether `most` leaves room for peaks that add up to too much.
    flexible: bool,
    /// The least risk, summed over the factors, that it must take. It matters only if `flexible`.
    least_risk: i64,
    /// What it must take for the cuts to hold.
    needed: Option<Amounts>,
    /// It must take one of these slots.
    one_of: u64,
    move_costs: MoveCosts,
    /// The most moves that the station may cost.
    allowance: u32,
    work: u64,
    complete: bool,
}

/// A part-filled station. Its slots are chosen, open, skipped, or ruled out.
#[derive(Clone, Copy)]
struct Node<L> {
    load: L,
    /// The load with every open slot added.
    reach: L,
    chosen: u64,
    open: u64,
    /// Slots that were ready and fitted, but were left out.
    passed: u64,
}

impl<L: Load> Expansion<'_, L> {
    /// Offers the state's children. Returns the work done, and whether none was missed.
    pub fn expand(&mut self, parents: &StateTable<L>, index: usize, budget: u64) -> (u64, bool) {
        let parent = State { parent: index as u32, ..parents.states[index] };
        let unspent = self.guide.sum - parent.peaks.risk();
        let lanes = 0..self.model.steps.len();
        let most = L::from_lanes(
            lanes
                .clone()
                .map(|lane| self.guide.ceiling.get(lane).min(parent.peaks.get(lane) + unspent)),
        );
        let beyond = |capacity: L| {
            let over = |lane| {
                parent.remaining.get(lane)
                    - self.next_station.later.len() as i64 * capacity.get(lane)
            };
            L::from_lanes(lanes.clone().map(|lane| over(lane).max(0)))
        };
        let (least, enough) = (beyond(most), beyond(parent.peaks));
        let later = self.next_station.later.len();
        let needed = self.cuts.as_ref().and_then(|cuts| cuts.needed(parents.set(index), later));
        let list = &mut *self.candidates;
        let (work, holds_due) =
            list.gather(self.model, self.next_station, parents.set(index), parent.peaks, most);
        let root = Node {
            load: list.settled_load,
            reach: list.loads[..list.count].iter().fold(list.settled_load, |sum, &load| sum + load),
            chosen: 0,
            open: u64::MAX.unbounded_shr((SLOTS - list.count) as u32),
            passed: 0,
        };
        let (mut move_costs, mut spare_moves) = (MoveCosts::default(), Some(0));
        if let Some(move_counter) = &self.guide.move_counter {
            let (NextStation { station, later, .. }, moves) =
                (self.next_station, &self.model.problem.restrictions.moves);
            let certain;
            let (tasks, repeated) =
                (&list.tasks[..list.count], list.ties.twinned & list.ties.exits);
            (move_costs, certain) =
                move_counter.costs(moves, tasks, repeated, &list.set, *station, later);
            move_costs.if_left &= !list.ties.twinned;
            spare_moves = move_counter.most.checked_sub(parent.moves as usize + certain);
        }
        let restrictions = &self.model.problem.restrictions;
        let ruled = self.guide.strict
            || restrictions.conflicts.any()
            || restrictions.are_joint()
            || self.model.has_ties();
        // Sewell and Jacobson's rule: a station whose tasks have no successor can as well come
        // later.
        let followed = &self.model.view(self.next_station.end).followed;
        let can_wait = self.model.stations_can_swap
            && !self.guide.strict
            && list.settled.is_empty()
            && list.set.iter().zip(followed).any(|(left, followed)| left & followed != 0);
        let is_followed =
            |slot: usize| u64::from(bits::contains(followed, list.tasks[slot])) << slot;
        let mut search = Search {
            one_of: if can_wait { (0..list.count).map(is_followed).sum() } else { 0 },
            least_risk: parent.remaining.risk() - (later as i64).saturating_mul(self.guide.sum),
            needed,
            complete: list.complete,
            flexible: most.risk() > self.guide.sum,
            expansion: self,
            parent,
            most,
            least,
            enough,
            move_costs,
            allowance: 0,
            work: 0,
        };
        if let Some(spare) = spare_moves.filter(|_| holds_due && least.fits(root.reach)) {
            let spare = spare.min(2 * SLOTS) as u32;
            if let Some(rule) =
                restrictions.resources.as_ref().filter(|_| !search.expansion.is_for_proof)
            {
                search.run_by_resources(root, rule.most, spare, budget);
            } else if ruled {
                search.run_ruled(root, spare, budget);
            } else {
                extend::<L, false, false>(&mut search, root, budget);
            }
        }
        (work + search.work + 20, search.complete)
    }
}

/// Takes, and then leaves out, each open slot in turn, until the work reaches `limit`.
///
/// `RULED` says that a rule could forbid a slot, or make it worth leaving one out that fits. `TIED`
/// says that there are `Ties` too. As constants, they cost other problems nothing.
fn extend<L: Load, const RULED: bool, const TIED: bool>(
    search: &mut Search<L>,
    mut node: Node<L>,
    limit: u64,
) {
    if !search.drop_too_large::<RULED>(&mut node) {
        return;
    }
    while node.open != 0 {
        search.work += 1;
        if RULED && search.overspends(&node) {
            return;
        }
        let list = &*search.expansion.candidates;
        if TIED && list.ties.grouped & node.chosen != 0 {
            let promised = list.ties.promised(node.chosen, node.open, &list.needs);
            let load = |slots| ones(slots).fold(node.load, |sum, slot| sum + list.loads[slot]);
            if !promised.is_some_and(|slots| search.allows(load(slots))) {
                return;
            }
        }
        let slot = node.open.trailing_zeros() as usize;
        let (twin, grouped, by_twin) = if TIED {
            (
                node.open & list.ties.twins[slot],
                list.ties.grouped,
                list.ties.blocked_by_twin(slot, &list.blocks),
            )
        } else {
            (0, 0, 0)
        };
        let (bit, size) = (1 << slot, list.loads[slot]);
        let blocked = node.open & (list.blocks[slot] | by_twin);
        let reach = ones(blocked ^ bit).fold(node.reach - size, |sum, slot| sum - list.loads[slot]);
        let mut can_leave = blocked & list.due == 0
            && search.is_enough(reach)
            && (search.one_of == 0 || (node.chosen | node.open ^ blocked) & search.one_of != 0);
        let load = node.load + size;
        let conflicts = if RULED { list.conflicts[slot] } else { 0 };
        if search.allows(load) && conflicts & node.chosen == 0 {
            // A station that could take the task as well would not be full.
            can_leave &= !(reach + size).fits(search.parent.peaks)
                || conflicts != 0
                || grouped & bit != 0
                || (RULED && search.expansion.guide.strict)
                || (RULED && search.barred(node.chosen | node.open ^ blocked, bit) != 0);
            let mut taken = Node { load, chosen: node.chosen | bit, open: node.open ^ bit, ..node };
            if twin != 0 {
                (taken.reach, taken.open) = (taken.reach - size, taken.open ^ twin);
            }
            if !can_leave {
                node = taken;
                if !search.drop_too_large::<RULED>(&mut node) {
                    return;
                }
                continue;
            }
            extend::<L, RULED, TIED>(search, taken, limit);
            if search.work >= limit {
                search.complete = false;
                return;
            }
            node.passed |= bit & !grouped;
        } else if !can_leave {
            return;
        }
        (node.reach, node.open) = (reach, node.open ^ blocked);
    }
    let list = &*search.expansion.candidates;
    if !TIED || list.ties.promised(node.chosen, 0, &list.needs).is_some() {
        search.close::<RULED>(&node);
    }
}

impl<L: Load> Search<'_, '_, L> {
    /// The loads with the fewest moves come first, in case the budget runs out.
    fn run_ruled(&mut self, root: Node<L>, spare_moves: u32, budget: u64) {
        let extend = if self.expansion.model.has_ties() {
            extend::<L, true, true>
        } else {
            extend::<L, true, false>
        };
        extend(self, root, budget);
        while self.allowance < spare_moves && self.work < budget {
            self.allowance = spare_moves.min(self.allowance + 1 + self.allowance / 2);
            extend(self, root, budget);
        }
        self.complete &= self.allowance == spare_moves;
    }

    /// Depth first, a short search would see only the resources of its first tasks. So if it is cut
    /// short, the rest of the budget goes to other choices.
    fn run_by_resources(&mut self, root: Node<L>, most: usize, spare_moves: u32, budget: u64) {
        let is_listed = std::mem::replace(&mut self.complete, true);
        self.run_ruled(root, spare_moves, budget / 4);
        if !self.complete {
            let Expansion { guide, next_station, candidates: list, .. } = &*self.expansion;
            let (rewards, all) = (&guide.rewards[next_station.end as usize], root.open);
            let rewards: Vec<_> =
                list.tasks[..list.count].iter().map(|&task| rewards[task]).collect();
            let worth = |slots: u64| ones(slots & all).map(|slot| rewards[slot]).sum();
            let mut choices = list.joint.choices(most, &list.blocks, worth);
            choices.retain(|ruled_out| ruled_out & list.due == 0);
            choices.truncate(RESOURCE_CHOICES);
            if choices.is_empty() {
                choices.push(0);
            }
            self.work += 50;
            for (left, ruled_out) in (1..=choices.len() as u64).rev().zip(choices) {
                let loads = &self.expansion.candidates.loads;
                let reach = ones(all & !ruled_out).fold(root.load, |sum, slot| sum + loads[slot]);
                let limit = self.work + budget.saturating_sub(self.work) / left;
                if self.is_enough(reach) {
                    self.allowance = 0;
                    self.run_ruled(
                        Node { reach, open: all & !ruled_out, ..root },
                        spare_moves,
                        limit,
                    );
                }
            }
        }
        self.complete &= is_listed;
    }

    #[inline(always)]
    fn allows(&self, load: L) -> bool {
        load.fits(self.most)
            && (!self.flexible || load.max(self.parent.peaks).risk() <= self.expansion.guide.sum)
    }

    #[inline(always)]
    fn is_enough(&self, reach: L) -> bool {
        self.least.fits(reach) && (!self.flexible || reach.risk() >= self.least_risk)
    }

    #[inline(always)]
    fn overspends(&self, node: &Node<L>) -> bool {
        let left = self.move_costs.if_left & !(node.chosen | node.open);
        left.count_ones() + (self.move_costs.if_taken & node.chosen).count_ones() > self.allowance
    }

    /// The slots, of those `among`, that the joint restrictions keep from joining the `chosen`
    /// ones.
    #[inline(always)]
    fn barred(&self, chosen: u64, among: u64) -> u64 {
        let Expansion { model, candidates, .. } = &*self.expansion;
        let restrictions = &model.problem.restrictions;
        if restrictions.are_joint() {
            candidates.joint.barred(restrictions, chosen, among)
        } else {
            0
        }
    }

    /// Rules out the open slots that no longer fit. Returns false if that dooms the station.
    #[inline(always)]
    fn drop_too_large<const RULED: bool>(&mut self, node: &mut Node<L>) -> bool {
        let (list, room) = (&*self.expansion.candidates, self.most - node.load);
        let barred = if RULED { self.barred(node.chosen, node.open) } else { 0 };
        if barred == 0 && list.largest.fits(room) {
            return true;
        }
        self.work += u64::from(node.open.count_ones() / 6);
        let barred = ones(barred).fold(0, |blocked, slot| blocked | list.blocks[slot]);
        let blocked = ones(node.open).fold(barred, |blocked, slot| {
            blocked
                | std::hint::select_unpredictable(list.loads[slot].fits(room), 0, list.blocks[slot])
        });
        node.open &= !blocked;
        node.reach = ones(node.open).fold(node.load, |sum, slot| sum + list.loads[slot]);
        blocked & list.due == 0 && self.is_enough(node.reach)
    }

    #[inline(always)]
    fn close<const RULED: bool>(&mut self, node: &Node<L>) {
        self.work += 2;
        let remaining = self.parent.remaining - node.load;
        let mut peaks = self.parent.peaks.max(node.load);
        if !self.enough.fits(node.load) {
            peaks = peaks.max(self.average(remaining));
            if !peaks.fits(self.most) || peaks.risk() > self.expansion.guide.sum {
                return;
            }
        }
        let is_useless = if RULED && self.expansion.guide.strict {
            (node.chosen == 0 && self.expansion.candidates.settled.is_empty())
                || self.overspends(node)
        } else {
            self.is_dominated::<RULED>(node, peaks - node.load)
        };
        if is_useless || (self.one_of != 0 && node.chosen & self.one_of == 0) {
            return;
        }
        self.work += 4;
        let Expansion { model, guide, next_station, candidates: list, children, cuts, .. } =
            self.expansion;
        let placed =
            ones(node.chosen).map(|slot| list.tasks[slot]).chain(list.settled.iter().copied());
        if let (Some(cuts), Some(needed)) = (cuts, self.needed)
            && !cuts.are_met(needed, placed.clone())
        {
            return;
        }
        let rewards = &guide.rewards[next_station.end as usize];
        let (reward, hash) = placed
            .fold((self.parent.reward, self.parent.hash), |(reward, hash), task| {
                (reward + rewards[task], hash ^ model.keys[task])
            });
        let score = reward + guide.room(model, remaining, peaks, next_station.later.len());
        if children.admits(score) {
            self.work += 10;
            let toggle = |list: &mut Candidates<L>| {
                ones(node.chosen).for_each(|slot| bits::toggle(&mut list.set, list.tasks[slot]))
            };
            toggle(list);
            let mut child = State { remaining, peaks, hash, reward, score, ..self.parent };
            let affordable = guide.move_counter.as_ref().filter(|_| RULED).is_none_or(|counter| {
                let NextStation { station, later, .. } = next_station;
                let taken = ones(node.chosen).map(|slot| list.tasks[slot]);
                let away =
                    taken.map(|task| model.problem.restrictions.moves.away_from(task, later));
                child.moves +=
                    (counter.still_to_place(&list.set, *station) + away.sum::<usize>()) as u32;
                let forced = counter.forced(&list.set, later).map(|(_, count)| count);
                let certain = child.moves as usize + forced.sum::<usize>();
                child.score -= guide.move_penalty * certain as f32;
                certain <= counter.most && children.admits(child.score)
            });
            if affordable {
                children.offer(child, &list.set);
            }
            toggle(list);
        }
    }

    /// The peaks that the later stations cannot stay under.
    fn average(&self, remaining: L) -> L {
        let steps = self.expansion.model.steps.iter().enumerate();
        L::from_lanes(steps.map(|(lane, &step)| match lane {
            ..FIRST_RISK => 0,
            _ => {
                divide_up(
                    remaining.get(lane).max(0),
                    self.expansion.next_station.later.len() as i64 * step,
                ) * step
            }
        }))
    }

    /// Returns whether a task that was skipped fits as well, or in place of one that it dominates.
    #[inline(always)]
    fn is_dominated<const RULED: bool>(&mut self, node: &Node<L>, room: L) -> bool {
        let list = &mut *self.expansion.candidates;
        let (model, end) = (self.expansion.model, self.expansion.next_station.end);
        let restrictions = &self.expansion.model.problem.restrictions;
        let may_join = |list: &Candidates<L>, chosen: u64, slot: usize| {
            !RULED
                || !restrictions.are_joint()
                || list.joint.barred(restrictions, chosen, 1 << slot) == 0
        };
        ones(node.passed).any(|slot| {
            list.loads[slot].fits(room)
                && (!RULED || list.conflicts[slot] & node.chosen == 0)
                && may_join(list, node.chosen, slot)
        }) || ones(node.passed).any(|slot| {
            let weaker = list.dominated_by(slot, model, end) & node.chosen;
            ones(weaker).any(|other| {
                list.loads[slot].fits(room + list.loads[other])
                    && may_join(list, node.chosen ^ 1 << other, slot)
            })
        })
    }
}
