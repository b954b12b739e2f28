//! The partial lines that have the same number of stations, as they are gathered.

use rustc_hash::FxHashSet;

use super::table::Tasks;

/// A state is compared with so many of the best that have the same people.
const MOST_COMPARED: usize = 256;

/// A partial line. Its stations are at either end, so the tasks that are left lie between them.
#[derive(Clone, Copy)]
pub struct State {
    pub left: Tasks,
    /// The set of the people who have a station.
    pub taken: u64,
    /// What the budgets of the others leave over, once all the tasks that are left are paid for.
    pub slack: i32,
    /// The place of the state that it came from, in the level before.
    pub parent: u32,
}

/// The best states so far.
pub struct Level {
    width: usize,
    states: Vec<State>,
    seen: FxHashSet<(Tasks, u64)>,
    /// A state with less slack is of no use.
    pub least_slack: i32,
    /// Whether a state that might lead to a line has been dropped.
    pub is_cut: bool,
}

impl Level {
    /// Returns an empty one that will keep so many states.
    pub fn new(width: usize) -> Self {
        Self {
            width,
            states: Vec::new(),
            seen: FxHashSet::default(),
            least_slack: 0,
            is_cut: false,
        }
    }

    /// Takes a state that has at least the `least_slack`, unless it has come before.
    pub fn add(&mut self, state: State) {
        if !self.seen.insert((state.left, state.taken)) {
            return;
        }
        self.states.push(state);
        // More are kept than the width, since some will turn out to be dominated.
        let kept = self.width + self.width / 2;
        if self.states.len() > 2 * kept {
            self.states.select_nth_unstable_by_key(kept, |state| -state.slack);
            (self.least_slack, self.is_cut) = (self.states[kept].slack + 1, true);
            self.states.truncate(kept);
            self.seen = self.states.iter().map(|state| (state.left, state.taken)).collect();
        }
    }

    /// Returns the best states, best first, and whether any other might have led to a line.
    ///
    /// A state is dominated by one with the same people that leaves only some of its tasks.
    pub fn finish(mut self, work: &mut i64) -> (Vec<State>, bool) {
        *work -= 4 * self.states.len() as i64;
        self.states.sort_unstable_by_key(|each| (each.taken, -each.slack, each.left.count_ones()));
        let mut kept: Vec<State> = Vec::new();
        for alike in self.states.chunk_by(|one, other| one.taken == other.taken) {
            let first = kept.len();
            for state in alike {
                let mut better = kept[first..].iter().take(MOST_COMPARED);
                if !better.any(|other| other.left & !state.left == 0) {
                    kept.push(*state);
                }
            }
        }
        kept.sort_unstable_by_key(|state| -state.slack);
        let is_cut = self.is_cut || kept.len() > self.width;
        kept.truncate(self.width);
        (kept, is_cut)
    }
}
