//! Step 1: draw a sequence of the tasks (the paper's figure 6).

use std::ops::Range;

use fearless_simd::{prelude::*, u32x8};

use super::batch::{BATCH, Batch};
use super::candidates::{Candidates, WORD};
use super::tasks::Tasks;
use crate::model::{FIRST_RISK, Load, Random};

/// The tasks that share a task's f, and that g may therefore put in its place.
#[derive(Clone, Default)]
struct Ties {
    ranks: Range<u32>,
    /// Their bits in the task's own word: all bits, if they reach into another word.
    bits: u32,
}

/// Draws the sequences of a batch.
pub struct Sequencer<'a, L> {
    draws: Draws,
    ordering: TieOrdering<'a, L>,
}

impl<'a, L: Load> Sequencer<'a, L> {
    /// Sizes the buffers. `admission` is Λ, as a numerator and a denominator.
    pub fn new(tasks: &'a Tasks<L>, admission: (u32, u32)) -> Self {
        let count = tasks.count();
        Self {
            draws: Draws {
                admission: fixed_point(admission, count),
                ties: ties(tasks),
                candidates: Candidates::new(&tasks.predecessors),
                sequences: vec![[0; BATCH]; count],
            },
            ordering: TieOrdering {
                tasks,
                tied: Vec::with_capacity(count),
                placed: [(0, L::zero()); BATCH],
            },
        }
    }

    /// Draws `count` sequences. Gives their tasks by position, then slot.
    pub fn draw<S: Simd>(
        &mut self,
        simd: S,
        randoms: Batch<Random>,
        count: usize,
    ) -> &[Batch<u32>] {
        self.ordering.placed = [(0, L::zero()); BATCH];
        self.draws.run(simd, randoms, count, &mut |draws, slot, drawn, position| {
            simd.vectorize(
                #[inline(always)]
                || self.ordering.break_tie(draws, slot, drawn, position),
            )
        });
        &self.draws.sequences
    }
}

/// `TieOrdering::break_tie`, with the type of the loads left out.
type BreakTie<'a> = &'a mut dyn FnMut(&mut Draws, usize, usize, usize) -> usize;

/// The part of a draw that needs no loads, and so is compiled once for all their types.
struct Draws {
    admission: u32,
    ties: Vec<Ties>,
    candidates: Candidates,
    sequences: Vec<Batch<u32>>,
}

impl Draws {
    #[inline(never)]
    fn run<S: Simd>(&mut self, simd: S, randoms: Batch<Random>, count: usize, break_tie: BreakTie) {
        simd.vectorize(
            #[inline(always)]
            || {
                self.draw_numbers(randoms);
                // With the count known, the loops over a full batch unroll.
                match count {
                    ..BATCH => self.draw_slots(simd, count, break_tie),
                    _ => self.draw_slots(simd, BATCH, break_tie),
                }
            },
        );
    }

    #[inline(always)]
    fn draw_numbers(&mut self, mut randoms: Batch<Random>) {
        // Until it has its task, a position holds its random number.
        for numbers in &mut self.sequences {
            for (number, random) in numbers.iter_mut().zip(&mut randoms) {
                *number = (random.bits() >> 32) as u32;
            }
        }
    }

    #[inline(always)]
    fn draw_slots<S: Simd>(&mut self, simd: S, count: usize, break_tie: BreakTie) {
        self.candidates.reset(count);
        for position in 0..self.sequences.len() {
            let counts = u32x8::simd_from(simd, self.candidates.counts());
            let admitted = scale(counts, u32x8::splat(simd, self.admission)) + 1;
            let ahead = scale(admitted, self.sequences[position].simd_into(simd)).cast_signed();
            let (mut drawn, words) = self.candidates.take(ahead | counts.simd_eq(0).to_vector());
            for (slot, drawn) in drawn[..count].iter_mut().enumerate() {
                let task = *drawn as usize;
                if words[slot] & self.ties[task].bits != 0 {
                    *drawn = break_tie(self, slot, task, position) as u32;
                }
            }
            self.candidates.release(&drawn[..count]);
            self.sequences[position] = drawn;
        }
    }
}

/// Orders tied candidates by g.
struct TieOrdering<'a, L> {
    tasks: &'a Tasks<L>,
    tied: Vec<(i128, usize)>,
    /// How many tasks are counted, and their load. It catches up only when a tie needs it.
    placed: Batch<(usize, L)>,
}

impl<L: Load> TieOrdering<'_, L> {
    /// Returns the candidate that takes the drawn one's place once its ties are ordered.
    #[inline(always)]
    fn break_tie(
        &mut self,
        draws: &mut Draws,
        slot: usize,
        drawn: usize,
        position: usize,
    ) -> usize {
        let (counted, mut placed) = self.placed[slot];
        for tasks in &draws.sequences[counted..position] {
            placed += self.tasks.loads[tasks[slot] as usize];
        }
        self.placed[slot] = (position, placed);
        let Range { start, end } = draws.ties[drawn].ranks;
        let (first, last) = (start as usize, end as usize - 1);
        let mut ahead = 0;
        self.tied.clear();
        self.tied.push((irregularity(self.tasks, drawn, placed, position + 1), drawn));
        for index in first / WORD..last / WORD + 1 {
            let mut word = draws.candidates.word(slot, index) & bits_between(first, last, index);
            while word != 0 {
                let task = index * WORD + word.trailing_zeros() as usize;
                self.tied.push((irregularity(self.tasks, task, placed, position + 1), task));
                ahead += usize::from(task < drawn);
                word &= word - 1;
            }
        }
        let chosen = match self.tied[..] {
            [one, other] => {
                std::hint::select_unpredictable((other < one) == (ahead == 0), other.1, one.1)
            }
            _ => self.tied.select_nth_unstable(ahead).1.1,
        };
        draws.candidates.replace(slot, drawn, chosen);
        chosen
    }
}

/// Λ as a share of 2³², such that ⌈Λ × candidates⌉ is the scaled number of candidates plus one.
///
/// It is the largest share that never admits too many. It never admits too few either, since
/// `MAX_TASKS` squared is well below 2³².
fn fixed_point((numerator, denominator): (u32, u32), tasks: usize) -> u32 {
    let largest_share = |candidates: u64| {
        let admitted = (candidates * u64::from(numerator)).div_ceil(denominator.max(1).into());
        ((admitted.clamp(1, candidates) << 32) - 1) / candidates
    };
    (1..=tasks as u64).map(largest_share).min().unwrap_or(0) as u32
}

/// Each count times its share of 2³², rounded down, as in `Random::below`.
#[inline(always)]
fn scale<S: Simd>(counts: u32x8<S>, shares: u32x8<S>) -> u32x8<S> {
    // Counts are below 2¹⁶, so neither half of the product overflows.
    (counts * (shares >> 16) + ((counts * (shares & 0xFFFF)) >> 16)) >> 16
}

fn ties<L: Load>(tasks: &Tasks<L>) -> Vec<Ties> {
    let mut ties = Vec::with_capacity(tasks.count());
    for tied in tasks.f.chunk_by(i64::eq) {
        let (first, last) = (ties.len(), ties.len() + tied.len() - 1);
        let risks = |task: usize| {
            (0..tasks.factors).map(move |factor| tasks.loads[task].get(FIRST_RISK + factor))
        };
        // Equal risks give equal g, which leaves the input order that the ranks already have.
        let alike = (first..last).all(|task| risks(task).eq(risks(last)));
        ties.extend((first..=last).map(|task| Ties {
            ranks: first as u32..last as u32 + 1,
            bits: match (alike, first / WORD == last / WORD) {
                (true, _) => 0,
                (false, true) => bits_between(first, last, task / WORD) ^ (1 << (task % WORD)),
                (false, false) => u32::MAX,
            },
        }));
    }
    ties
}

/// The bits of one word that stand for the ranks `first..=last`.
#[inline(always)]
fn bits_between(first: usize, last: usize, word: usize) -> u32 {
    (u32::MAX << first.saturating_sub(word * WORD))
        & (u32::MAX >> (word * WORD + WORD - 1).saturating_sub(last))
}

/// g (equation 11) times the number of tasks, less the terms that all candidates share.
#[inline(always)]
fn irregularity<L: Load>(tasks: &Tasks<L>, task: usize, placed: L, position: usize) -> i128 {
    // The limits on tasks and totals keep both factors of a term within 64 bits.
    let (count, position) = (tasks.count() as i64, position as i64);
    let term = |lane: usize| {
        let risk = tasks.loads[task].get(lane);
        let lead = count * placed.get(lane) - position * tasks.total.get(lane);
        i128::from(risk) * i128::from(2 * lead + count * risk)
    };
    (FIRST_RISK..FIRST_RISK + tasks.factors).map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::MAX_TASKS;

    #[test]
    fn admission_in_fixed_point_is_exact() {
        let near = [(1_000_000_001, 3_000_000_000), (999_999_999, 3_000_000_000), (1, u32::MAX)];
        for (numerator, denominator) in [(1, 10), (1, 1), (32_766, 32_767)].into_iter().chain(near)
        {
            for tasks in [1, 30, MAX_TASKS] {
                let admission = fixed_point((numerator, denominator), tasks);
                for candidates in 1..=tasks as u32 {
                    let share = u64::from(candidates) * u64::from(numerator);
                    assert_eq!(
                        ((u64::from(candidates) * u64::from(admission)) >> 32) + 1,
                        share.div_ceil(denominator.into())
                    );
                }
            }
        }
    }
}
