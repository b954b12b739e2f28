//! The clock, the interruption and the progress of a run.

use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::outcome::{Improvement, Progress, StopReason};
use super::settings::Limits;

/// What the workers and the calling thread share.
#[derive(Clone)]
pub struct Monitor {
    started: Instant,
    deadline: Option<Instant>,
    interrupted: Arc<AtomicBool>,
    record: Arc<Record>,
}

/// The progress of a run.
struct Record {
    iterations: AtomicU64,
    peak_sum: AtomicI64,
    lower_bound: AtomicI64,
    improvements: Mutex<Vec<Improvement>>,
}

impl Monitor {
    /// Starts the clock.
    pub fn new(limits: &Limits) -> Self {
        Self::until(limits.time.and_then(|time| Instant::now().checked_add(time)), Arc::default())
    }

    /// Returns one that never stops, for a search that counts its own work.
    pub fn unlimited() -> Self {
        Self::until(None, Arc::default())
    }

    /// Returns a monitor for a search on another problem. It stops with this one, but its progress
    /// is its own.
    pub fn inner(&self) -> Self {
        Self::until(self.deadline, self.interrupted.clone())
    }

    /// Returns the same monitor, which stops once a share of the time that is left has passed.
    pub fn for_share(&self, share: f64) -> Self {
        let deadline = self.time_left().map(|left| Instant::now() + left.mul_f64(share));
        Self { deadline, ..self.clone() }
    }

    fn until(deadline: Option<Instant>, interrupted: Arc<AtomicBool>) -> Self {
        let record = Record {
            iterations: AtomicU64::new(0),
            peak_sum: AtomicI64::new(i64::MAX),
            lower_bound: AtomicI64::new(0),
            improvements: Mutex::default(),
        };
        Self { started: Instant::now(), deadline, interrupted, record: Arc::new(record) }
    }

    /// Stops this run, and those within it.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    /// Returns whether the run has been told to stop.
    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    /// Returns why the run must stop, if it must.
    ///
    /// Workers read the clock themselves, so a slow callback cannot stretch the time limit.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if self.is_interrupted() {
            return Some(StopReason::Interrupted);
        }
        let late = self.deadline.is_some_and(|end| Instant::now() >= end);
        late.then_some(StopReason::Time)
    }

    /// Returns the time until the limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// Adds to the iterations done.
    pub fn count_iterations(&self, done: u64) {
        self.record.iterations.fetch_add(done, Relaxed);
    }

    /// Records the objective of a line.
    pub fn report_line(&self, peak_sum: i64) {
        self.record.peak_sum.fetch_min(peak_sum, Relaxed);
    }

    /// Records a lower bound.
    pub fn report_bound(&self, lower_bound: i64) {
        self.record.lower_bound.fetch_max(lower_bound, Relaxed);
    }

    /// Returns the iterations, the best objective and the highest bound so far.
    pub fn progress(&self) -> Progress {
        Progress {
            iterations: self.record.iterations.load(Relaxed),
            peak_sum: Some(self.record.peak_sum.load(Relaxed)).filter(|&sum| sum < i64::MAX),
            lower_bound: self.record.lower_bound.load(Relaxed),
        }
    }

    /// Returns the time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Keeps the progress so far, if the line or the bound has changed.
    pub fn note_improvement(&self) {
        let (progress, values) = (self.progress(), |of: Progress| (of.peak_sum, of.lower_bound));
        let mut all = self.record.improvements.lock().expect("no thread panics with the lock");
        if all.last().is_none_or(|last| values(last.progress) != values(progress)) {
            all.push(Improvement { time: self.elapsed(), progress });
        }
    }

    /// Returns all the progress that has been kept.
    pub fn improvements(&self) -> Vec<Improvement> {
        self.record.improvements.lock().expect("no thread panics with the lock").clone()
    }
}
