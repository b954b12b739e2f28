//! The ways to fill the next station of one partial line, by depth-first search.

use super::layer::{Layer, State};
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
    /// How many stations stay open after this one. At least one.
    pub later: usize,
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
            let over = |lane| parent.remaining.get(lane) - self.later as i64 * capacity.get(lane);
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
        let (complete, flexible) = (list.complete, most.risk() > self.plan.sum);
        let mut search = Search {
            filler: self,
            parent,
            most,
            least,
            enough,
            flexible,
            work: 0,
            complete,
        };
        if holds_due && least.fits(root.reach) {
            extend(&mut search, root, budget);
        }
        (work + search.work + 20, search.complete)
    }
}

/// Takes, and then leaves out, each open slot in turn, until the work reaches `limit`.
fn extend<L: Load>(search: &mut Search<L>, mut node: Node<L>, limit: u64) {
    if !search.drop_too_large(&mut node) {
        return;
    }
    while node.open != 0 {
        search.work += 1;
        let list = &*search.filler.shortlist;
        let slot = node.open.trailing_zeros() as usize;
        let (bit, size, blocked) = (1 << slot, list.loads[slot], node.open & list.blocks[slot]);
        let reach = ones(blocked ^ bit).fold(node.reach - size, |sum, slot| sum - list.loads[slot]);
        let mut can_leave = blocked & list.due == 0 && search.least.fits(reach);
        let load = node.load + size;
        if search.allows(load) {
            // A station that could take the task as well would not be full.
            can_leave &= !(reach + size).fits(search.parent.peaks);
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
            extend(search, taken, limit);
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
    search.close(&node);
}

impl<L: Load> Search<'_, '_, L> {
    #[inline(always)]
    fn allows(&self, load: L) -> bool {
        load.fits(self.most)
            && (!self.flexible || load.max(self.parent.peaks).risk() <= self.filler.plan.sum)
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
    fn close(&mut self, node: &Node<L>) {
        self.work += 2;
        let remaining = self.parent.remaining - node.load;
        let mut peaks = self.parent.peaks.max(node.load);
        if !self.enough.fits(node.load) {
            peaks = peaks.max(self.average(remaining));
            if !peaks.fits(self.most) || peaks.risk() > self.filler.plan.sum {
                return;
            }
        }
        if self.is_dominated(node, peaks - node.load) {
            return;
        }
        self.work += 4;
        let Filler {
            model,
            plan,
            opening,
            shortlist: list,
            children,
            later,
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
        let score = reward + plan.room(model, remaining, peaks, *later);
        if children.admits(score) {
            self.work += 10;
            let toggle = |set: &mut [u64]| {
                ones(node.chosen).for_each(|slot| bits::toggle(set, list.tasks[slot]))
            };
            toggle(&mut list.set);
            children.offer(
                State {
                    remaining,
                    peaks,
                    hash,
                    reward,
                    score,
                    ..self.parent
                },
                &list.set,
            );
            toggle(&mut list.set);
        }
    }

    /// The peaks that the later stations cannot stay under.
    fn average(&self, remaining: L) -> L {
        let steps = self.filler.model.steps.iter().enumerate();
        L::from_lanes(steps.map(|(lane, &step)| match lane {
            ..FIRST_RISK => 0,
            _ => divide_up(remaining.get(lane), self.filler.later as i64 * step) * step,
        }))
    }

    /// Whether a task that was passed over fits as well, or in place of one that it dominates.
    #[inline(always)]
    fn is_dominated(&mut self, node: &Node<L>, room: L) -> bool {
        let list = &mut *self.filler.shortlist;
        let dominates = &self.filler.model.view(self.filler.opening.end).dominates;
        ones(node.passed).any(|slot| list.loads[slot].fits(room))
            || ones(node.passed).any(|slot| {
                let weaker = list.dominated_by(slot, dominates) & node.chosen;
                ones(weaker).any(|other| list.loads[slot].fits(room + list.loads[other]))
            })
    }
}
