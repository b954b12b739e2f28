//! What a run is asked to do, and when it stops.

use std::time::Duration;

use crate::model::{Line, Random};

/// When a run stops, and how many threads it uses.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most iterations. With this limit, the result does not depend on the threads.
    pub iterations: Option<u64>,
    /// The most time.
    pub time: Option<Duration>,
    /// Zero runs the work on the calling thread, which then cannot poll. That saves two hand-overs
    /// between threads, which cost a short run a fifth of its time when every core is busy.
    pub threads: usize,
}

impl Limits {
    /// Returns the number of threads to plan the work for. An iteration limit promises the same
    /// line on any machine, so under one it cannot follow the true number.
    pub(crate) fn planned_threads(&self) -> usize {
        if self.iterations.is_some() { 2 } else { self.threads.max(2) }
    }
}

/// A kind of strategy in a portfolio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StrategyKind {
    /// It looks for a line with few stations by correcting the tasks' prices.
    Correction,
    /// It looks for better lines with beams over the whole line.
    Descent,
    /// It looks for a line by lowering the fullest station until it fits.
    Levelling,
    /// It solves a few stations at a time again.
    Repair,
    /// It repairs a line of its own, which may be worse than the best.
    Roaming,
    /// It walks by shifts and swaps, under a falling temperature.
    Annealing,
    /// It raises the lower bound.
    Bounding,
    /// It tries to prove that nothing beats the best line.
    Proof,
}

/// How a method is to search.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The seed of every random draw.
    pub seed: u64,
    /// GRASP's Λ as numerator and denominator, since 0.1 × 30 in floating point rounds up to 4.
    pub admission: (u32, u32),
    /// A line to beat. It is skipped if it is not valid.
    pub start: Option<Line>,
    /// Whether to stop at the first line, however poor.
    pub any_line: bool,
    /// A kind of strategy to do without, to measure what it is worth.
    pub without: Option<StrategyKind>,
}

impl Settings {
    /// Returns the settings of a search for the best line, with no line to start from.
    pub fn seeded(seed: u64) -> Self {
        Self { seed, admission: (1, 1), start: None, any_line: false, without: None }
    }

    /// Returns the generator of one of a portfolio's workers. It shares no stream with GRASP.
    pub(crate) fn random_for(&self, worker: usize) -> Random {
        Random::new(!self.seed, worker as u64)
    }
}
