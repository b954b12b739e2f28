//! Whether any line keeps a cap on each factor: branch, bound and remember, depth first.
//!
//! Under fixed caps an index is one more limit on a station. So, unlike `exact`, this need try only
//! loads that can take no further task, and each set of tasks once. Two things keep that sound:
//! a station may stay empty here, and a task with a lift need not join, since the station that it
//! would leave could have a higher lifting index without it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::exact::UNPLACED;
use super::means::MeanBounds;
use super::problem::GeneralProblem;
use super::ready::Ready;
use super::workplaces::{Capacity, Workplaces};
use crate::model::{AREA, Measure, Windows, bits};

/// What the remembered states may take, in bytes.
const MEMORY: usize = 96 << 20;

/// How a search has ended.
pub enum Verdict {
    /// No line keeps the caps.
    Refuted,
    /// These stations keep them, with these peaks. Some station may be empty.
    Found { station_of: Vec<usize>, peaks: Vec<i64> },
}

/// Sets of tasks from which no line can be finished under some caps, and so under no lower ones.
#[derive(Default)]
pub struct DeadEnds {
    caps: Vec<i64>,
    memory: Memory,
}

/// For the ready tasks: the fewest stations before them with which they were searched.
type Memory = FxHashMap<Box<[u64]>, usize>;

/// A load of the open station, or of an earlier one.
struct Node {
    /// The task that joined last, or `None` if the station is empty.
    task: Option<usize>,
    /// Its *candidates* are the tasks that may still join. One that does not fit is dropped for all
    /// the loads that follow from this one.
    candidates: Range<usize>,
    /// The first that it has not tried. Those before it stay out of the station.
    next: usize,
    /// Whether closing the station here has yet to be tried.
    may_close: bool,
    /// The length of `earlier` before it.
    earlier: usize,
}

/// The search under one set of caps. It is for lines whose stations each have one operator, and
/// whose rules all still hold in a station that loses a task.
pub struct CappedSearch<'a> {
    problem: &'a GeneralProblem,
    windows: Windows,
    means: MeanBounds<'a>,
    caps: Vec<i64>,
    capacities: Vec<Capacity>,
    /// The factor of the lifting index, as a bit.
    lifting: u64,

    nodes: Vec<Node>,
    /// Those of every node, one after the other.
    candidates: Vec<usize>,
    /// By task: the last station in which it has been ready. What that was before is in `earlier`.
    ready_in: Vec<usize>,
    earlier: Vec<(usize, usize)>,
    /// Scratch space.
    followers: Vec<usize>,
    workplaces: Workplaces<'a>,
    station_of: Vec<usize>,
    /// The open station.
    station: usize,
    ready: Ready,
    unplaced: usize,
    /// By lane: the sums of the tasks that are in no closed station.
    left: Vec<f64>,
    memory: Memory,
}

impl<'a> CappedSearch<'a> {
    /// Starts with the first station empty.
    pub fn new(
        problem: &'a GeneralProblem,
        windows: Windows,
        means: MeanBounds<'a>,
        caps: Vec<i64>,
        known: DeadEnds,
    ) -> Self {
        let still_hold = caps.iter().zip(&known.caps).all(|(cap, earlier)| cap <= earlier);
        let (base, factors) = (&problem.base, &problem.factors);
        let is_lifting = |measure| matches!(measure, &Measure::Lifting(_));
        let lifting = factors.sharing(1).measures.iter().position(is_lifting);
        let mut search = Self {
            problem,
            windows,
            means,
            caps,
            capacities: problem.capacities(),
            lifting: lifting.map_or(0, |at| 1 << (factors.added + at)),
            nodes: Vec::new(),
            candidates: Vec::new(),
            ready_in: vec![UNPLACED; base.task_count()],
            earlier: Vec::new(),
            followers: Vec::new(),
            workplaces: Workplaces::empty(problem, base.stations),
            station_of: vec![UNPLACED; base.task_count()],
            station: 0,
            ready: Ready::new(base),
            unplaced: base.task_count(),
            left: problem.totals(),
            memory: if still_hold { known.memory } else { Memory::default() },
        };
        search.open_station();
        search
    }

    /// Takes up to so many steps, and takes them off. It must not go on after a verdict.
    pub fn advance(&mut self, steps: &mut i64) -> Option<Verdict> {
        while *steps > 0 {
            let Some(node) = self.nodes.last_mut() else { return Some(Verdict::Refuted) };
            *steps -= 1;
            if node.next < node.candidates.end {
                let (task, later) =
                    (self.candidates[node.next], node.next + 1..node.candidates.end);
                *steps -= later.len() as i64;
                node.next += 1;
                if self.windows.latest[task] == self.station {
                    (node.next, node.may_close) = (node.candidates.end, false);
                }
                self.try_place(task, later);
            } else if !std::mem::take(&mut node.may_close) {
                self.backtrack();
            } else if self.unplaced > 0 {
                self.try_close();
            } else if self.keeps_lifting_cap() {
                let (station_of, peaks) = (self.station_of.clone(), self.workplaces.peaks());
                return Some(Verdict::Found { station_of, peaks });
            }
        }
        None
    }

    /// Ends the search, and returns what a later one need not try again.
    pub fn into_dead_ends(mut self) -> DeadEnds {
        while let Some(node) = self.nodes.last() {
            if node.task.is_none() {
                self.memory.remove(&self.ready.set[..]);
            }
            self.backtrack();
        }
        DeadEnds { caps: self.caps, memory: self.memory }
    }

    fn open_station(&mut self) {
        let mut node = self.new_node(None);
        let mut from = 0;
        while let Some(turn) = self.ready.first_from(from) {
            self.offer_if_new(self.ready.tasks[turn], &mut node);
            from = turn + 1;
        }
        self.nodes.push(node);
    }

    fn new_node(&self, task: Option<usize>) -> Node {
        let next = self.candidates.len();
        Node { task, candidates: next..next, next, may_close: true, earlier: self.earlier.len() }
    }

    /// On a U, a task can become ready a second time in one station, for its other leg.
    #[inline(always)]
    fn offer_if_new(&mut self, task: usize, node: &mut Node) {
        if self.ready_in[task] != self.station {
            self.earlier.push((task, std::mem::replace(&mut self.ready_in[task], self.station)));
            self.offer(task, node);
        }
    }

    /// Makes a task one of a new node's candidates, if it may join.
    #[inline(always)]
    fn offer(&mut self, task: usize, node: &mut Node) {
        if self.may_join(task) {
            self.candidates.push(task);
            node.candidates.end += 1;
            node.may_close &= self.has_lift(task);
        } else if self.windows.latest[task] == self.station {
            (node.next, node.may_close) = (usize::MAX, false);
        }
    }

    #[inline(always)]
    fn has_lift(&self, task: usize) -> bool {
        self.problem.factors.affected[task] & self.lifting != 0
    }

    /// Returns whether a task may join the open station, as far as all but the lifts go.
    #[inline(always)]
    fn may_join(&mut self, task: usize) -> bool {
        let (problem, station) = (self.problem, self.station);
        let (restrictions, change) =
            (&problem.base.restrictions, self.workplaces.joining(task, station));
        for &capacity in &self.capacities {
            if self.workplaces.excess_after(capacity, change) > 0.0 {
                return false;
            }
        }
        for factor in bits::ones(problem.factors.affected[task] & !self.lifting) {
            let risk = self.workplaces.risk_after(factor, change);
            if problem.factors.counted(factor, risk) > self.caps[factor] {
                return false;
            }
        }
        self.windows.earliest[task] <= station
            && !restrictions.places.bans(task, station)
            && restrictions.conflicts.admits(task, station, &self.station_of)
    }

    /// Goes to the load with one more task. Its candidates are the `later` ones and its followers.
    fn try_place(&mut self, task: usize, later: Range<usize>) {
        let station = self.station;
        self.workplaces.place(task, station);
        let is_over =
            |factor: usize| self.workplaces.least_risk(factor, station) > self.caps[factor];
        if self.has_lift(task) && bits::ones(self.lifting).any(is_over) {
            return self.workplaces.remove(task, station);
        }
        (self.station_of[task], self.unplaced) = (station, self.unplaced - 1);
        self.ready.mark(task, true);
        let mut node = self.new_node(Some(task));
        for at in later {
            self.offer(self.candidates[at], &mut node);
        }
        let mut followers = std::mem::take(&mut self.followers);
        followers.extend(self.ready.after(task));
        followers.drain(..).for_each(|follower| self.offer_if_new(follower, &mut node));
        self.followers = followers;
        self.nodes.push(node);
    }

    fn keeps_lifting_cap(&mut self) -> bool {
        bits::ones(self.lifting).all(|factor| {
            let risk = self.workplaces.risk(factor, self.station);
            self.problem.factors.counted(factor, risk) <= self.caps[factor]
        })
    }

    fn try_close(&mut self) {
        if self.rest_may_fit() && self.keeps_lifting_cap() && self.is_full() && self.remember() {
            self.count_as_left(-1.0);
            self.station += 1;
            self.open_station();
        }
    }

    fn rest_may_fit(&self) -> bool {
        let (problem, sums) = (self.problem, self.workplaces.sums(self.station));
        let (later, left) =
            (problem.base.stations - 1 - self.station, |lane: usize| self.left[lane] - sums[lane]);
        later > 0
            && self.means.allow(left, later, &self.caps)
            && problem.may_hold_time(left, later)
            && left(AREA) <= problem.base.limits[AREA] as f64 * later as f64
    }

    fn is_full(&mut self) -> bool {
        let mut from = 0;
        while let Some(turn) = self.ready.first_from(from) {
            let task = self.ready.tasks[turn];
            if !self.has_lift(task) && self.may_join(task) {
                return false;
            }
            from = turn + 1;
        }
        true
    }

    /// Returns false if the same tasks or fewer were left before, with no more stations used.
    fn remember(&mut self) -> bool {
        // After an empty station they are those of the state in hand, which is not yet searched.
        if self.nodes.last().is_none_or(|node| node.task.is_none()) {
            return true;
        }
        let (key, station) = (&self.ready.set[..], self.station);
        if let Some(fewest) = self.memory.get_mut(key) {
            return station < std::mem::replace(fewest, station.min(*fewest));
        }
        if self.memory.len() * (8 * key.len() + 64) < MEMORY {
            self.memory.insert(key.into(), station);
        }
        !self.was_one_task_further()
    }

    /// Returns whether as many stations have held these tasks and one more, which has no lift.
    fn was_one_task_further(&mut self) -> bool {
        let mut from = 0;
        while let Some(turn) = self.ready.first_from(from) {
            let task = self.ready.tasks[turn];
            if !self.has_lift(task) {
                self.ready.mark(task, true);
                let fewest = self.memory.get(&self.ready.set[..]).copied();
                self.ready.mark(task, false);
                if fewest.is_some_and(|fewest| fewest <= self.station) {
                    return true;
                }
            }
            from = turn + 1;
        }
        false
    }

    /// Adds the open station's sums to those that are left, or with a sign of -1 takes them off.
    fn count_as_left(&mut self, sign: f64) {
        let sums = self.workplaces.sums(self.station);
        self.left.iter_mut().zip(sums).for_each(|(left, sum)| *left += sign * sum);
    }

    /// Leaves the last node.
    fn backtrack(&mut self) {
        let Some(node) = self.nodes.pop() else { return };
        self.candidates.truncate(node.candidates.start);
        for (task, station) in self.earlier.drain(node.earlier..) {
            self.ready_in[task] = station;
        }
        if let Some(task) = node.task {
            self.workplaces.remove(task, self.station);
            self.ready.mark(task, false);
            (self.station_of[task], self.unplaced) = (UNPLACED, self.unplaced + 1);
        } else if self.station > 0 {
            self.station -= 1;
            self.count_as_left(1.0);
        }
    }
}
