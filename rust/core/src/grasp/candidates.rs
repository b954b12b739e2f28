//! The tasks whose predecessors are all placed, as one bit for each rank.
//!
//! A draw is random, so every branch that depends on it is mispredicted. This avoids them.

use std::collections::BTreeMap;
use std::hint::select_unpredictable;

use fearless_simd::{f32x8, i32x8, prelude::*, u32x8};

use super::batch::{BATCH, Batch};
use crate::model::Adjacency;

/// The bits in a word: one word of each slot fills a vector.
pub const WORD: usize = 32;

/// Tasks in one word that have the same predecessors, and so become candidates together.
#[derive(Clone, Copy, Default)]
struct Group {
    bits: u32,
    word: u16,
    index: u16,
}

/// The groups that follow a task. Most tasks have one, so the first is visited without a branch,
/// and is empty if there is none.
struct Followers {
    first: Group,
    others: Box<[Group]>,
}

/// Holds a set for each slot of a batch.
pub struct Candidates {
    words: Vec<Batch<u32>>,
    /// No slot has a candidate before this word.
    first_word: usize,
    /// Whether every task ranks ahead of its successors, as it does unless it has no risk.
    ranked_in_order: bool,
    counts: Batch<u32>,
    /// By group.
    waiting_for: Vec<Batch<u32>>,
    predecessor_counts: Vec<u32>,
    free: Vec<u32>,
    followers: Vec<Followers>,
}

impl Candidates {
    /// Sizes the buffers, and groups the tasks that become candidates together.
    pub fn new(predecessors: &Adjacency) -> Self {
        let count = predecessors.task_count();
        let mut groups = BTreeMap::<(Vec<usize>, usize), u32>::new();
        for task in 0..count {
            let key = (predecessors.of(task).collect(), task / WORD);
            *groups.entry(key).or_default() |= 1 << (task % WORD);
        }
        let mut free = vec![0; count.div_ceil(WORD)];
        let mut following = vec![Vec::new(); count];
        // Group 0 is the padding.
        let mut predecessor_counts = vec![0];
        for ((before, word), bits) in groups {
            if before.is_empty() {
                free[word] = bits;
            }
            let index = predecessor_counts.len() as u16;
            predecessor_counts.push(before.len() as u32);
            for task in before {
                following[task].push(Group { bits, word: word as u16, index });
            }
        }
        let followers = |groups: Vec<Group>| {
            let mut groups = groups.into_iter();
            Followers { first: groups.next().unwrap_or_default(), others: groups.collect() }
        };
        Self {
            words: vec![[0; BATCH]; free.len()],
            first_word: 0,
            ranked_in_order: predecessors.pairs().all(|(task, before)| before < task),
            counts: [0; BATCH],
            waiting_for: vec![[0; BATCH]; predecessor_counts.len()],
            predecessor_counts,
            free,
            followers: following.into_iter().map(followers).collect(),
        }
    }

    /// Starts new sequences. Only the first `slots` get candidates.
    #[inline(always)]
    pub fn reset(&mut self, slots: usize) {
        let used: Batch<u32> = std::array::from_fn(|slot| u32::from(slot < slots));
        for (words, &free) in self.words.iter_mut().zip(&self.free) {
            *words = used.map(|used| used * free);
        }
        for (waiting, &count) in self.waiting_for.iter_mut().zip(&self.predecessor_counts) {
            *waiting = [count; BATCH];
        }
        self.first_word = 0;
        let count: u32 = self.free.iter().map(|word| word.count_ones()).sum();
        self.counts = used.map(|used| used * count);
    }

    /// Returns the number of candidates in each slot.
    #[inline(always)]
    pub fn counts(&self) -> Batch<u32> {
        self.counts
    }

    /// Returns one word of a slot's set.
    #[inline(always)]
    pub fn word(&self, slot: usize, index: usize) -> u32 {
        self.words[index][slot]
    }

    /// Takes from each slot the candidate that has `ahead` others ranked before it. Also gives the
    /// word that held it. A slot that is not in use asks for -1, and gets any task.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, mut ahead: i32x8<S>) -> (Batch<u32>, Batch<u32>) {
        let simd = ahead.token();
        let read = |words: &Batch<u32>| u32x8::from_slice(simd, words).cast_signed();
        let (first, words) = (self.first_word as i32, &mut self.words[self.first_word..]);
        self.first_word += usize::from((words[0] == [0; BATCH]) & self.ranked_in_order);
        let (mut index, mut word) = (i32x8::splat(simd, first), read(&words[0]));
        let (mut beyond, mut seen) = (ahead - word.count_ones(), 1);
        for next in &words[1..] {
            let (is_past, next) = (beyond.simd_gt(-1), read(next));
            (ahead, word) = (is_past.select(beyond, ahead), is_past.select(next, word));
            index -= is_past.to_vector();
            (beyond, seen) = (beyond - next.count_ones(), seen + 1);
            if beyond.simd_lt(0).all_true() {
                break;
            }
        }
        let bit = nth_bit(word, ahead);
        for (at, words) in (first..).zip(&mut words[..seen]) {
            *words = (read(words) ^ (bit & index.simd_eq(at).to_vector())).cast_unsigned().into();
        }
        // Vectors cannot count trailing zeros, but a power of two has them as its exponent.
        let place = ((bit.to_float::<f32x8<S>>().to_bits().cast_signed() >> 23) & 0xFF) - 127;
        let tasks = ((index << WORD.ilog2()) + place).max(0);
        (tasks.cast_unsigned().into(), word.cast_unsigned().into())
    }

    /// Puts back the task that was taken, and takes another.
    #[inline(always)]
    pub fn replace(&mut self, slot: usize, taken: usize, other: usize) {
        for task in [taken, other] {
            self.words[task / WORD][slot] ^= 1 << (task % WORD);
        }
    }

    /// Lets in the successors that waited only for the tasks just taken.
    #[inline(always)]
    pub fn release(&mut self, taken: &[u32]) {
        let (words, waiting_for) = (&mut self.words[..], &mut self.waiting_for[..]);
        let followers = &self.followers[..];
        for (slot, (&task, count)) in taken.iter().zip(&mut self.counts).enumerate() {
            let mut release = |group: &Group| {
                let waiting = &mut waiting_for[group.index as usize][slot];
                *waiting = waiting.wrapping_sub(1);
                let bits = select_unpredictable(*waiting == 0, group.bits, 0);
                words[group.word as usize][slot] |= bits;
                bits.count_ones()
            };
            let Followers { first, others } = &followers[task as usize];
            let mut released = release(first);
            for group in others {
                released += release(group);
            }
            *count = *count + released - 1;
        }
    }
}

/// In each word, the set bit that has `ahead` others below it.
#[inline(always)]
fn nth_bit<S: Simd>(mut word: i32x8<S>, mut ahead: i32x8<S>) -> i32x8<S> {
    loop {
        for dropped in 0..4 {
            word &= word + ahead.simd_gt(dropped).to_vector();
        }
        ahead -= 4;
        if !ahead.simd_gt(0).any_true() {
            return word & -word;
        }
    }
}
