//! The course of a GRASP run: its improvements and, on request, the value of every iteration.

use std::sync::Mutex;
use std::time::Duration;

use crate::engine::Improvement;

/// An iteration that the clock cut short. No peak sum is negative.
const UNFINISHED: f64 = -1.0;

/// The peak sum of each iteration before and after local search, and NaN where it failed.
///
/// Peak sums are exact as `f64`, or at worst rounded in the sixteenth digit.
#[derive(Debug, Default)]
pub struct Iterations {
    /// The values before local search.
    pub constructed: Vec<f64>,
    /// The values after it.
    pub improved: Vec<f64>,
}

impl Iterations {
    /// Adds one iteration.
    #[inline(always)]
    pub(super) fn push(&mut self, constructed: f64, improved: f64) {
        self.constructed.push(constructed);
        self.improved.push(improved);
    }
}

/// All threads write into one list, so that nothing has to be copied at the end.
#[derive(Default)]
pub struct SharedIterations(Mutex<Iterations>);

impl SharedIterations {
    /// Moves a thread's latest iterations to their places, from `first` on.
    pub fn take_from(&self, latest: &mut Iterations, first: usize) {
        let all = &mut *self.0.lock().expect("no thread panics with the lock");
        for (all, latest) in [
            (&mut all.constructed, &mut latest.constructed),
            (&mut all.improved, &mut latest.improved),
        ] {
            let end = first + latest.len();
            all.resize(all.len().max(end), UNFINISHED);
            all[first..end].copy_from_slice(latest);
            latest.clear();
        }
    }

    /// Returns the iterations that ran to their end, in order.
    pub fn finished(self) -> Iterations {
        let mut all = self.0.into_inner().expect("no thread panics with the lock");
        for values in [&mut all.constructed, &mut all.improved] {
            values.retain(|&value| value != UNFINISHED);
            values.shrink_to_fit();
        }
        all
    }
}

/// Returns, from each thread's own improvements, those that one thread alone would have seen.
pub fn in_iteration_order(mut all: Vec<Improvement>) -> Vec<Improvement> {
    all.sort_by_key(|each| each.progress.iterations);
    let (mut best, mut latest) = (None, Duration::ZERO);
    all.retain_mut(|each| {
        let is_better = best.is_none() || each.progress.peak_sum < best;
        if is_better {
            (best, latest) = (each.progress.peak_sum, latest.max(each.time));
            each.time = latest;
        }
        is_better
    });
    all
}
