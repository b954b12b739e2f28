//! How long each cooling lasts.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::engine::{Monitor, Run};

/// The first is short, so that a good line comes early.
const FIRST_SWEEPS: usize = 24;
const GROWTH: usize = 4;
/// The last leaves this share of its time, so that its line can still be checked.
const RESERVE: f64 = 0.03;

/// Coolings that grow longer. The last ends at the time limit, unless an iteration limit forbids a
/// look at the clock.
pub struct Coolings {
    clock: Option<Arc<Monitor>>,
    most_sweeps: usize,
    began: Instant,
    /// The sweeps that this one has begun, and its length.
    sweep: usize,
    sweeps: usize,
    /// Its length instead, if it is the last.
    span: Option<Duration>,
    progress: f64,
}

impl Coolings {
    /// Starts before the first sweep. No later cooling has more than `most_sweeps`.
    pub fn new(run: &Run, most_sweeps: usize) -> Self {
        Self {
            clock: run.limits.iterations.is_none().then(|| run.monitor.clone()),
            most_sweeps,
            began: Instant::now(),
            sweep: 0,
            sweeps: FIRST_SWEEPS,
            span: None,
            progress: 0.0,
        }
    }

    /// Returns how far its cooling has come, from 0 for the first sweep to 1 for the last.
    pub fn next_sweep(&mut self) -> f64 {
        if self.progress == 1.0 && self.span.is_none() {
            self.begin_next();
        }
        if self.sweep == 0 {
            self.began = Instant::now();
        }
        self.progress = match self.span {
            Some(span) if self.sweep > 0 => self.began.elapsed().div_duration_f64(span).min(1.0),
            _ => self.sweep as f64 / self.sweeps as f64,
        };
        self.sweep += 1;
        self.progress
    }

    fn begin_next(&mut self) {
        let grown = |sweeps: usize| self.most_sweeps.min(sweeps * GROWTH);
        let next = grown(self.sweeps);
        let next_two =
            self.began.elapsed().mul_f64((next + grown(next)) as f64 / self.sweeps as f64);
        let left = self.clock.as_ref().and_then(|clock| clock.time_left());
        self.span = left.filter(|&left| left < next_two).map(|left| left.mul_f64(1.0 - RESERVE));
        (self.sweep, self.sweeps) = (0, next);
    }
}
