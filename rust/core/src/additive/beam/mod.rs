//! A beam search that fills one station at a time, from either end of the line or, if the route
//! has legs, from the end at which the product enters and leaves.
//!
//! A partial line is the set of tasks left and the peaks reached. Each layer keeps its most
//! promising ones. A beam that never had to drop one has tried everything, so its failure is a
//! proof: it is then a breadth-first branch, bound and remember search.

mod candidates;
mod cuts;
mod dominance;
pub mod goal;
pub mod guide;
mod joint;
mod largest_task;
mod loads;
mod move_counter;
mod slots;
mod state_table;
#[cfg(test)]
mod tests;
mod ties;

use std::ops::Range;

use super::model::{Direction, Model};
use crate::model::{Load, Occupancy, bits};
use candidates::{Candidates, NextStation};
use cuts::Cuts;
use guide::Guide;
use largest_task::LargestTask;
use loads::Expansion;
use state_table::{State, StateTable};

/// One state's loads are listed in one go, so this bounds how long a beam goes without a pause.
const MOST_WORK_PER_STATE: u64 = 1 << 21;
/// The most steps for listing the stations of the largest task.
const MOST_LISTING: usize = 1 << 16;

/// The choices for `Effort::end`.
pub const DIRECTIONS: [Option<Direction>; 3] =
    [Some(Direction::Forward), Some(Direction::Backward), None];

/// How hard a beam tries.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most states in a layer.
    pub width: usize,
    /// The work for each state of a full layer. Smaller layers share the same total.
    pub depth: u64,
    /// The end to fill from. Without one, each layer takes the end that offers fewer choices.
    pub end: Option<Direction>,
    /// Give up as soon as a proof is out of reach.
    pub proof_only: bool,
    /// The most bytes to hold.
    pub memory: usize,
}

/// What a beam has shown about its goal.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// The tasks and their stations. Some stations may be empty.
    Found(Vec<(usize, usize)>),
    Refuted,
    Undecided,
}

/// Returns each task's station, from the verdict of a beam that placed all the tasks.
pub fn stations_of(placed: Vec<(usize, usize)>) -> Vec<usize> {
    let mut station_of = vec![0; placed.len()];
    for (task, station) in placed {
        station_of[task] = station;
    }
    station_of
}

/// What is kept of a finished layer, to trace a line back.
struct Backtrace {
    sets: Vec<u64>,
    parents: Vec<u32>,
    /// The station that its children filled.
    station: usize,
}

/// A beam search under way, which can pause after any state.
pub struct Beam<L> {
    effort: Effort,
    /// The stations still to fill.
    open: Range<usize>,
    parents: StateTable<L>,
    children: StateTable<L>,
    /// `None` between layers.
    next_station: Option<NextStation>,
    next_parent: usize,
    /// The work spent on the layer so far.
    layer_work: u64,
    /// How many of its children have been tested for a proof, and those that it needs.
    pruned: (usize, Vec<usize>),
    backtraces: Vec<Backtrace>,
    candidates: Box<Candidates<L>>,
    cuts: Option<Cuts>,
    largest_task: Option<LargestTask<L>>,
    exhaustive: bool,
}

impl<L: Load> Beam<L> {
    /// Starts a search over the whole line.
    pub fn new(model: &Model<L>, guide: &Guide<L>, effort: Effort) -> Self {
        let stations = 0..model.problem.stations;
        Self::in_window(model, guide, &vec![0; model.loads.len()], stations, effort)
    }

    /// Starts a search for another way to place the tasks that a line has in `stations`.
    pub fn in_window(
        model: &Model<L>,
        guide: &Guide<L>,
        station_of: &[usize],
        stations: Range<usize>,
        effort: Effort,
    ) -> Self {
        let end = if model.has_legs() { Some(Direction::Forward) } else { effort.end };
        let effort = Effort { end, ..effort };
        let inside = |&task: &usize| stations.contains(&station_of[task]);
        let set = bits::set_of(station_of.len(), (0..station_of.len()).filter(inside));
        let restrictions = &model.problem.restrictions;
        let certain_moves = |task: usize| {
            if inside(&task) {
                restrictions.moves.homes[task].len() - restrictions.moves.away_from(task, &stations)
            } else {
                restrictions.moves.to(task, station_of[task])
            }
        };
        let moves = guide
            .move_counter
            .as_ref()
            .map_or(0, |_| (0..station_of.len()).map(certain_moves).sum());
        let remaining = stations.clone().fold(model.load_of(&set), |sum, at| sum + model.lack(at));
        let mut parents = StateTable::new(set.len(), 1);
        parents.offer(
            State {
                remaining: remaining - guide.allowance,
                peaks: guide.floor,
                moves: moves as u32,
                hash: 0,
                reward: 0.0,
                score: 0.0,
                parent: 0,
            },
            &set,
        );
        Self {
            effort,
            cuts: Cuts::new(bits::members(&set).count(), stations.len())
                .filter(|_| effort.proof_only),
            largest_task: None,
            open: stations,
            parents,
            children: StateTable::new(set.len(), 1),
            next_station: None,
            next_parent: 0,
            layer_work: 0,
            pruned: (0, Vec::new()),
            backtraces: Vec::new(),
            candidates: Box::new(Candidates::new(model)),
            exhaustive: true,
        }
    }

    /// Goes on until it has a verdict or `work` is used up.
    pub fn advance(
        &mut self,
        model: &Model<L>,
        guide: &Guide<L>,
        work: &mut i64,
    ) -> Option<Verdict> {
        while *work > 0 {
            if self.effort.proof_only && (!self.exhaustive || self.children.overflowed()) {
                return Some(Verdict::Undecided);
            }
            let verdict = match &self.next_station {
                None => self.open_layer(model, guide, work),
                Some(next_station) if self.next_parent < self.parents.states.len() => {
                    let waiting = (self.parents.states.len() - self.next_parent) as u64;
                    let budget = self.effort.depth.saturating_mul(self.effort.width as u64);
                    let sharers = if self.effort.proof_only { 1 } else { waiting };
                    let share = budget.saturating_sub(self.layer_work) / sharers;
                    let mut expansion = Expansion {
                        model,
                        guide,
                        next_station,
                        candidates: &mut self.candidates,
                        children: &mut self.children,
                        cuts: self.cuts.as_mut(),
                        is_for_proof: self.effort.proof_only,
                    };
                    let (done, complete) = expansion.expand(
                        &self.parents,
                        self.next_parent,
                        share.max(self.effort.depth / 2).min(MOST_WORK_PER_STATE / L::COST as u64),
                    );
                    *work -= done as i64;
                    if let Some(cuts) = &mut self.cuts {
                        cuts.earn(done);
                    }
                    self.layer_work += done;
                    self.exhaustive &= complete;
                    self.next_parent += 1;
                    None
                }
                Some(next_station) => {
                    let (end, station, later) =
                        (next_station.end, next_station.station, next_station.later.clone());
                    if !self.effort.proof_only || self.prune(model, guide, end, work) {
                        self.close_layer(station, later);
                    }
                    None
                }
            };
            if verdict.is_some() {
                return verdict;
            }
        }
        None
    }

    /// Returns a low guess at the work still to do: the rest of this layer, and its children so
    /// far.
    pub fn work_ahead(&self) -> u64 {
        if self.next_station.is_none() {
            return 0;
        }
        let waiting = self.parents.states.len() - self.next_parent;
        let children = self.children.states.len() * (self.open.len() / 4).min(4);
        (waiting + children) as u64 * self.layer_work / self.next_parent.max(1) as u64
    }

    fn open_layer(
        &mut self,
        model: &Model<L>,
        guide: &Guide<L>,
        work: &mut i64,
    ) -> Option<Verdict> {
        let states = self.parents.states.iter().enumerate();
        let finished = states.filter(|&(index, _)| self.is_finished(model, guide, index));
        if let Some((index, _)) = finished.min_by_key(|(_, state)| {
            (
                state.moves,
                (state.remaining + guide.allowance).max(guide.ceiling).risk(),
                state.remaining.max(state.peaks).risk(),
                state.remaining.risk(),
            )
        }) {
            return Some(Verdict::Found(self.trace(index)));
        }
        if self.parents.states.is_empty() || self.open.len() == 1 {
            return Some(if self.exhaustive { Verdict::Refuted } else { Verdict::Undecided });
        }
        if self.effort.proof_only && self.backtraces.is_empty() {
            let (root, budget) = (&self.parents.states[0], self.effort.width.min(MOST_LISTING));
            self.largest_task = LargestTask::new(model, guide, root, budget, work);
        }
        if let Some(cuts) = &mut self.cuts {
            cuts.separate(model, guide.ceiling, &self.parents, self.open.len(), work);
        }
        let mut somewhere = self.parents.set(0).to_vec();
        let mut everywhere = somewhere.clone();
        for set in self.parents.sets.chunks(somewhere.len()) {
            for (index, word) in set.iter().enumerate() {
                somewhere[index] |= word;
                everywhere[index] &= word;
            }
        }
        *work -= 100 + model.loads.len().min(500 + model.loads.len() / 8) as i64;
        let open = |end| NextStation::new(model, guide, end, &self.open, &somewhere, &everywhere);
        self.next_station = Some(match self.effort.end {
            Some(end) => open(end),
            None => {
                let [forward, back] = [Direction::Forward, Direction::Backward].map(open);
                let [ahead, behind] = [&forward, &back]
                    .map(|next_station| self.choices(model, guide, next_station, work));
                if ahead <= behind { forward } else { back }
            }
        });
        self.children =
            StateTable::new(somewhere.len(), self.effort.width.min(self.affordable_width()));
        (self.layer_work, self.next_parent) = (0, 0);
        None
    }

    /// How many children a sample of the layer has at a station.
    fn choices(
        &mut self,
        model: &Model<L>,
        guide: &Guide<L>,
        next_station: &NextStation,
        work: &mut i64,
    ) -> usize {
        let count = self.parents.states.len();
        let sample = count.isqrt().min(32);
        let budget = (self.effort.depth * self.effort.width as u64 / sample as u64 / 16)
            .max(self.effort.depth)
            .min(1 << 14);
        let mut children = StateTable::new(self.candidates.set.len(), 1 << 14);
        let mut expansion = Expansion {
            model,
            guide,
            next_station,
            candidates: &mut self.candidates,
            children: &mut children,
            cuts: self.cuts.as_mut(),
            is_for_proof: self.effort.proof_only,
        };
        let mut cut_short = 0;
        for index in (0..count).step_by(count / sample) {
            let (done, complete) = expansion.expand(&self.parents, index, budget);
            *work -= done as i64;
            cut_short += usize::from(!complete);
        }
        children.states.len() * (1 + cut_short)
    }

    /// Drops the children that a proof can do without. The tests cost too much for other beams.
    /// Returns whether it is done.
    fn prune(
        &mut self,
        model: &Model<L>,
        guide: &Guide<L>,
        end: Direction,
        work: &mut i64,
    ) -> bool {
        let (layer, open) = (&self.children, self.open.len() - 1);
        let (tested, needed) = &mut self.pruned;
        for index in *tested..layer.states.len() {
            if *work <= 0 {
                *tested = index;
                return false;
            }
            let (state, set) = (&layer.states[index], layer.set(index));
            let is_dominated = |work: &mut i64| {
                let mut at = |end| dominance::is_dominated(model, layer, index, end, work);
                at(end) || (model.has_legs() && at(Direction::Backward))
            };
            let is_needed = (self.largest_task.as_mut())
                .is_none_or(|task| task.allows(model, guide, state, set, open, work))
                && (guide.strict || !is_dominated(work));
            if is_needed {
                needed.push(index);
            }
        }
        self.children.keep(&std::mem::take(&mut self.pruned).1);
        true
    }

    fn close_layer(&mut self, station: usize, later: Range<usize>) {
        self.children.trim();
        self.exhaustive &= !self.children.overflowed();
        // Only differences count, and on a long line the sums would outgrow their precision.
        let base = self.children.states.first().map_or(0.0, |state| state.reward);
        self.children.states.iter_mut().for_each(|state| state.reward -= base);
        let children = std::mem::replace(&mut self.children, StateTable::new(0, 1));
        let mut finished = std::mem::replace(&mut self.parents, children);
        finished.sets.shrink_to_fit();
        self.backtraces.push(Backtrace {
            parents: finished.states.iter().map(|state| state.parent).collect(),
            sets: finished.sets,
            station,
        });
        self.open = later;
        self.next_station = None;
    }

    /// The width at which the layers to come, and the two in hand, fit the memory left.
    fn affordable_width(&self) -> usize {
        let backtrace = self.candidates.set.len() * 8 + 4;
        let held: usize = self.backtraces.iter().map(|backtrace| backtrace.parents.len()).sum();
        // A layer swells to twice its width before it is trimmed, and vectors grow by doubling.
        let in_hand = 2 * 4 * (backtrace + size_of::<State<L>>() + 20);
        (self.effort.memory.saturating_sub(held * backtrace)
            / (self.open.len() * backtrace + in_hand))
            .max(1)
    }

    /// Returns whether the next station can take all that a state has left.
    fn is_finished(&self, model: &Model<L>, guide: &Guide<L>, index: usize) -> bool {
        let (state, set, restrictions) =
            (&self.parents.states[index], self.parents.set(index), &model.problem.restrictions);
        let welcome = |task: usize| {
            restrictions.places.admits(task, self.last_station())
                && restrictions.conflicts.of(task).all(|rival| !bits::contains(set, rival))
        };
        state.remaining.fits(guide.ceiling)
            && state.remaining.max(state.peaks).risk() <= guide.sum
            && (!guide.strict || (self.open.len() == 1 && bits::members(set).next().is_some()))
            && guide
                .move_counter
                .as_ref()
                .is_none_or(|move_counter| state.moves as usize <= move_counter.most)
            && bits::members(set).all(welcome)
            && (!restrictions.are_joint()
                || Occupancy::default().can_hold(
                    restrictions,
                    self.last_station(),
                    bits::members(set),
                ))
    }

    fn last_station(&self) -> usize {
        if self.effort.end == Some(Direction::Backward) {
            self.open.end - 1
        } else {
            self.open.start
        }
    }

    /// The line that ends by putting all that a state has left in the next station.
    fn trace(&self, index: usize) -> Vec<(usize, usize)> {
        let mut set = self.parents.set(index);
        let mut parent = self.parents.states[index].parent as usize;
        let last = self.last_station();
        let mut placed: Vec<_> = bits::members(set).map(|task| (task, last)).collect();
        for backtrace in self.backtraces.iter().rev() {
            let before = &backtrace.sets[parent * set.len()..][..set.len()];
            let taken: Vec<_> =
                before.iter().zip(set).map(|(before, after)| before ^ after).collect();
            placed.extend(bits::members(&taken).map(|task| (task, backtrace.station)));
            (set, parent) = (before, backtrace.parents[parent] as usize);
        }
        placed
    }
}
