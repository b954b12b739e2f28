//! What an exact search remembers of the partial lines that it has been through.

use rustc_hash::FxHashMap;

use super::problem::GeneralProblem;
use crate::engine::Incumbent;

/// What the remembered states may take, in bytes.
const MEMORY: usize = 128 << 20;

/// A key tells what is left to do, and a state what has been used up on the way.
#[derive(Default)]
pub struct Memory {
    states: FxHashMap<Box<[u64]>, Vec<i64>>,
    bytes: usize,
}

/// Returns the start of a state: what the peaks so far have used up of the incumbent's target.
pub fn used_peaks(problem: &GeneralProblem, peaks: &[i64], incumbent: &Incumbent) -> Vec<i64> {
    if incumbent.can_trade() && incumbent.target() < problem.value(&problem.limits) {
        peaks.to_vec()
    } else {
        // All peaks within the target are as good as each other.
        vec![incumbent.target(); peaks.len()]
    }
}

impl Memory {
    /// Returns false if it has the key with a state that is nowhere higher.
    pub fn is_new(&self, key: &[u64], state: &[i64]) -> bool {
        let is_no_higher = |old: &[i64]| old.iter().zip(state).all(|(old, new)| old <= new);
        self.states.get(key).is_none_or(|known| !known.chunks(state.len()).any(is_no_higher))
    }

    /// Remembers a state, unless the memory is full.
    pub fn add(&mut self, key: &[u64], state: Vec<i64>) {
        if self.bytes < MEMORY {
            self.bytes += 16 * state.len();
            match self.states.get_mut(key) {
                Some(known) => known.extend(state),
                None => {
                    self.bytes += 8 * key.len() + 112;
                    self.states.insert(key.into(), state);
                }
            }
        }
    }
}
