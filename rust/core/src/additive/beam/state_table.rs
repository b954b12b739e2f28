//! The partial lines that have filled the same stations.

use std::collections::HashMap;

use rustc_hash::FxBuildHasher;

use crate::model::Load;

const NONE: u32 = u32::MAX;

/// A partial line. The set of its tasks is kept beside it, in its table.
#[derive(Clone, Copy)]
pub struct State<L> {
    /// The load of the tasks still to place.
    pub remaining: L,
    /// What every line that completes this one must allow each station.
    pub peaks: L,
    /// The moves charged so far, where they are limited.
    pub moves: u32,
    pub hash: u64,
    pub reward: f32,
    /// Higher is more promising.
    pub score: f32,
    /// Its place in the layer before.
    pub parent: u32,
}

/// One layer of a beam, without the states that others make needless.
pub struct StateTable<L> {
    pub states: Vec<State<L>>,
    /// For each state, the set of tasks still to place.
    pub sets: Vec<u64>,
    words: usize,
    width: usize,
    /// The lowest score kept, once some state has been dropped for its score alone.
    threshold: Option<f32>,
    /// The states of one hash form a chain, from the newest back.
    newest: HashMap<u64, u32, FxBuildHasher>,
    older: Vec<u32>,
}

impl<L: Load> StateTable<L> {
    /// Makes an empty table for `width` states, whose sets have so many words.
    pub fn new(words: usize, width: usize) -> Self {
        Self {
            states: Vec::new(),
            sets: Vec::new(),
            words,
            width,
            threshold: None,
            newest: HashMap::default(),
            older: Vec::new(),
        }
    }

    /// Returns the tasks that a state has still to place.
    pub fn set(&self, state: usize) -> &[u64] {
        &self.sets[state * self.words..][..self.words]
    }

    /// Returns the states that have this hash.
    pub fn with_hash(&self, hash: u64) -> impl Iterator<Item = usize> {
        let older = |&state: &u32| Some(self.older[state as usize]).filter(|&older| older != NONE);
        std::iter::successors(self.newest.get(&hash).copied(), older).map(|state| state as usize)
    }

    /// Returns whether a state was turned away for its score alone.
    pub fn overflowed(&self) -> bool {
        self.threshold.is_some()
    }

    /// Returns whether a state with this score could be kept.
    #[inline(always)]
    pub fn admits(&self, score: f32) -> bool {
        self.threshold.is_none_or(|lowest| score > lowest)
    }

    /// Adds a state. Of two states with the same tasks left, one no worse in peaks and moves
    /// replaces the other.
    pub fn offer(&mut self, state: State<L>, set: &[u64]) {
        let newest = self.newest.entry(state.hash).or_insert(NONE);
        let mut twin = *newest;
        while twin != NONE {
            let rival = &mut self.states[twin as usize];
            if self.sets[twin as usize * self.words..][..self.words] == *set {
                if rival.peaks.fits(state.peaks) && rival.moves <= state.moves {
                    return;
                }
                if state.peaks.fits(rival.peaks) && state.moves <= rival.moves {
                    *rival = state;
                    return;
                }
            }
            twin = self.older[twin as usize];
        }
        self.older.push(std::mem::replace(newest, self.states.len() as u32));
        self.states.push(state);
        self.sets.extend_from_slice(set);
        if self.states.len() >= 2 * self.width {
            self.trim();
        }
    }

    /// Keeps the best `width` states.
    pub fn trim(&mut self) {
        if self.states.len() <= self.width {
            return;
        }
        let mut kept: Vec<_> = self.states.iter().map(|state| state.score).zip(0_usize..).collect();
        let best_first =
            |a: &(f32, usize), b: &(f32, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        self.threshold = Some(kept.select_nth_unstable_by(self.width - 1, best_first).1.0);
        kept.truncate(self.width);
        let mut kept: Vec<_> = kept.into_iter().map(|(_, index)| index).collect();
        kept.sort_unstable();
        self.keep(&kept);
    }

    /// Drops all but these states, which are in rising order.
    pub fn keep(&mut self, kept: &[usize]) {
        self.newest.clear();
        self.older.clear();
        for (to, &from) in kept.iter().enumerate() {
            self.states[to] = self.states[from];
            self.sets.copy_within(from * self.words..(from + 1) * self.words, to * self.words);
            self.older.push(self.newest.insert(self.states[to].hash, to as u32).unwrap_or(NONE));
        }
        self.states.truncate(kept.len());
        self.sets.truncate(kept.len() * self.words);
    }
}
