//! The ways to fill the next station of one partial line, by depth-first search.

use super::layer::{Layer, State};
use super::ledger::Tolls;
use super::plan::Plan;
use super::shortlist::{Opening, SLOTS, Shortlist};
use crate::bits::{self, ones};
use crate::bounds::divide_up;
use crate::load::{FIRST_RISK, Load};
use crate::search::model::Model;

pub struct Filler<'a, L> {
    pub model: &'a Model<'a, L>,
    pub plan: &'a Plan<L>,
    pub opening: &'a Opening,
    pub shortlist: &'a mut Shortlist<L>,
    pub children: &'a mut Layer<L>,
}

/// What the search of one state's loads needs at hand.
struct Search<'a, 'b, L> {
    filler: &'a mut Filler<'b, L>,
    parent: State<L>,
    /// The most and the least that the station can take.
    most: L,
    least: L,
    /// The least that it can take without forcing a peak up.
    enough: L,
    /// Whether `most` leaves room for peaks that add up to too much.
    flexible: bool,
    tolls: Tolls,
    /// The most tolls that the station may run up.
    allowance: u32,
    work: u64,
    complete: bool,
}

/// A part-filled station. Its slots are chosen, open, passed over, or ruled out.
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

impl<L: Load> Filler<'_, L> {
    /// Offers the state's children. Returns the work done, and whether none was missed.
    pub fn expand(&mut self, parents: &Layer<L>, index: usize, budget: u64) -> (u64, bool) {
        let parent = State {
            parent: index as u32,
            ..parents.states[index]
        };
        let unspent = self.plan.sum - parent.peaks.risk();
        let lanes = 0..self.model.steps.len();
        let most = L::from_lanes(lanes.clone().map(|lane| {
            self.plan
                .ceiling
                .get(lane)
                .min(parent.peaks.get(lane) + unspent)
        }));
        let beyond = |capacity: L| {
            let over = |lane| {
                parent.remaining.get(lane) - self.opening.later.len() as i64 * capacity.get(lane)
            };
            L::from_lanes(lanes.clone().map(|lane| over(lane).max(0)))
        };
        let (least, enough) = (beyond(most), beyond(parent.peaks));
        let list = &mut *self.shortlist;
        let (work, holds_due) = list.gather(
            self.model,
            self.opening,
            parents.set(index),
            [parent.peaks, most],
        );
        let root = Node {
            load: list.settled_load,
            reach: list.loads[..list.count]
                .iter()
                .fold(list.settled_load, |sum, &load| sum + load),
            chosen: 0,
            open: u64::MAX.unbounded_shr((SLOTS - list.count) as u32),
            passed: 0,
        };
        let (mut tolls, mut spare_moves) = (Tolls::default(), Some(0));
        if let Some(ledger) = &self.plan.ledger {
            let certain;
            (tolls, certain) = ledger.tolls(self.model, list, self.opening);
            spare_moves = ledger.most.checked_sub(parent.moves as usize + certain);
        }
        let ruled = self.plan.strict || self.model.problem.rules.any_apart;
        let mut search = Search {
            complete: list.complete,
            flexible: most.risk() > self.plan.sum,
            filler: self,
            parent,
            most,
            least,
            enough,
            tolls,
            allowance: 0,
            work: 0,
        };
        if let Some(spare) = spare_moves.filter(|_| holds_due && least.fits(root.reach)) {
            if ruled {
                search.run_ruled(root, spare.min(2 * SLOTS) as u32, budget);
            } else {
                extend::<L, false>(&mut search, root, budget);
            }
        }
        (work + search.work + 20, search.complete)
    }
}

/// Takes, and then leaves out, each open slot in turn, until the work reaches `limit`.
///
/// `RULED` says that a rule could forbid a slot, or make it worth leaving one out that fits. As a
/// constant, it costs problems without rules nothing.
fn extend<L: Load, const RULED: bool>(search: &mut Search<L>, mut node: Node<L>, limit: u64) {
    if !search.drop_too_large(&mut node) {
        return;
    }
    while node.open != 0 {
        search.work += 1;
        if RULED && search.overspends(&node) {
            return;
        }
        let list = &*search.filler.shortlist;
        let slot = node.open.trailing_zeros() as usize;
        let (bit, size, blocked) = (1 << slot, list.loads[slot], node.open & list.blocks[slot]);
        let reach = ones(blocked ^ bit).fold(node.reach - size, |sum, slot| sum - list.loads[slot]);
        let mut can_leave = blocked & list.due == 0 && search.least.fits(reach);
        let load = node.load + size;
        let rivals = if RULED { list.rivals[slot] } else { 0 };
        if search.allows(load) && rivals & node.chosen == 0 {
            // A station that could take the task as well would not be full.
            can_leave &= !(reach + size).fits(search.parent.peaks)
                || rivals != 0
                || (RULED && search.filler.plan.strict);
            let taken = Node {
                load,
                chosen: node.chosen | bit,
                open: node.open ^ bit,
                ..node
            };
            if !can_leave {
                node = taken;
                if !search.drop_too_large(&mut node) {
                    return;
                }
                continue;
            }
            extend::<L, RULED>(search, taken, limit);
            if search.work >= limit {
                search.complete = false;
                return;
            }
            node.passed |= bit;
        } else if !can_leave {
            return;
        }
        (node.reach, node.open) = (reach, node.open ^ blocked);
    }
    search.close::<RULED>(&node);
}

impl<L: Load> Search<'_, '_, L> {
    /// The loads with the fewest moves come first, in case the budget runs out.
    fn run_ruled(&mut self, root: Node<L>, spare_moves: u32, budget: u64) {
        extend::<L, true>(self, root, budget);
        while self.allowance < spare_moves && self.work < budget {
            self.allowance = spare_moves.min(self.allowance + 1 + self.allowance / 2);
            extend::<L, true>(self, root, budget);
        }
        self.complete &= self.allowance == spare_moves;
    }

    #[inline(always)]
    fn allows(&self, load: L) -> bool {
        load.fits(self.most)
            && (!self.flexible || load.max(self.parent.peaks).risk() <= self.filler.plan.sum)
    }

    #[inline(always)]
    fn overspends(&self, node: &Node<L>) -> bool {
        let left = self.tolls.if_left & !(node.chosen | node.open);
        left.count_ones() + (self.tolls.if_taken & node.chosen).count_ones() > self.allowance
    }

    /// Rules out the open slots that no longer fit. Returns false if that dooms the station.
    #[inline(always)]
    fn drop_too_large(&mut self, node: &mut Node<L>) -> bool {
        let (list, room) = (&*self.filler.shortlist, self.most - node.load);
        if list.largest.fits(room) {
            return true;
        }
        self.work += u64::from(node.open.count_ones() / 6);
        let blocked = ones(node.open).fold(0, |blocked, slot| {
            blocked
                | std::hint::select_unpredictable(list.loads[slot].fits(room), 0, list.blocks[slot])
        });
        node.open &= !blocked;
        node.reach = ones(node.open).fold(node.load, |sum, slot| sum + list.loads[slot]);
        blocked & list.due == 0 && self.least.fits(node.reach)
    }

    #[inline(always)]
    fn close<const RULED: bool>(&mut self, node: &Node<L>) {
        self.work += 2;
        let remaining = self.parent.remaining - node.load;
        let mut peaks = self.parent.peaks.max(node.load);
        if !self.enough.fits(node.load) {
            peaks = peaks.max(self.average(remaining));
            if !peaks.fits(self.most) || peaks.risk() > self.filler.plan.sum {
                return;
            }
        }
        let is_useless = if RULED && self.filler.plan.strict {
            (node.chosen == 0 && self.filler.shortlist.settled.is_empty()) || self.overspends(node)
        } else {
            self.is_dominated::<RULED>(node, peaks - node.load)
        };
        if is_useless {
            return;
        }
        self.work += 4;
        let Filler {
            model,
            plan,
            opening,
            shortlist: list,
            children,
            ..
        } = self.filler;
        let placed = ones(node.chosen)
            .map(|slot| list.tasks[slot])
            .chain(list.settled.iter().copied());
        let rewards = &plan.rewards[opening.end as usize];
        let (reward, hash) = placed.fold(
            (self.parent.reward, self.parent.hash),
            |(reward, hash), task| (reward + rewards[task], hash ^ model.keys[task]),
        );
        let score = reward + plan.room(model, remaining, peaks, opening.later.len());
        if children.admits(score) {
            self.work += 10;
            let toggle = |list: &mut Shortlist<L>| {
                ones(node.chosen).for_each(|slot| bits::toggle(&mut list.set, list.tasks[slot]))
            };
            toggle(list);
            let mut child = State {
                remaining,
                peaks,
                hash,
                reward,
                score,
                ..self.parent
            };
            let affordable = plan.ledger.as_ref().filter(|_| RULED).is_none_or(|ledger| {
                child.moves += ledger.charge(model, list, node.chosen, opening) as u32;
                let certain = child.moves as usize + ledger.owed(&list.set, &opening.later);
                child.score -= plan.thrift * certain as f32;
                certain <= ledger.most && children.admits(child.score)
            });
            if affordable {
                children.offer(child, &list.set);
            }
            toggle(list);
        }
    }

    /// The peaks that the later stations cannot stay under.
    fn average(&self, remaining: L) -> L {
        let steps = self.filler.model.steps.iter().enumerate();
        L::from_lanes(steps.map(|(lane, &step)| match lane {
            ..FIRST_RISK => 0,
            _ => {
                divide_up(
                    remaining.get(lane),
                    self.filler.opening.later.len() as i64 * step,
                ) * step
            }
        }))
    }

    /// Whether a task that was passed over fits as well, or in place of one that it dominates.
    #[inline(always)]
    fn is_dominated<const RULED: bool>(&mut self, node: &Node<L>, room: L) -> bool {
        let list = &mut *self.filler.shortlist;
        let dominates = &self.filler.model.view(self.filler.opening.end).dominates;
        ones(node.passed).any(|slot| {
            list.loads[slot].fits(room) && (!RULED || list.rivals[slot] & node.chosen == 0)
        }) || ones(node.passed).any(|slot| {
            let weaker = list.dominated_by(slot, dominates) & node.chosen;
            ones(weaker).any(|other| list.loads[slot].fits(room + list.loads[other]))
        })
    }
}
