//! Threads, stopping and progress, for every method.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::line::Line;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub iterations: Option<u64>,
    pub time: Option<Duration>,
    /// Zero runs the work on the calling thread, which then cannot poll. That saves two hand-overs
    /// between threads, which cost a short run a fifth of its time when every core is busy.
    pub threads: usize,
}

impl Limits {
    /// An iteration limit promises the same line on any machine, so the number cannot follow it.
    pub(crate) fn planned_threads(&self) -> usize {
        if self.iterations.is_some() { 2 } else { self.threads.max(2) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub iterations: u64,
    pub peak_sum: Option<i64>,
    pub lower_bound: i64,
}

/// A better line or a higher bound.
#[derive(Clone, Copy, Debug)]
pub struct Improvement {
    /// From the start of the run.
    pub time: Duration,
    pub progress: Progress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    Iterations,
    Time,
    Interrupted,
    /// The line is optimal or, without one, the problem is infeasible.
    Proved,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub line: Option<Line>,
    /// No line has a lower peak sum.
    pub lower_bound: i64,
    pub iterations: u64,
    pub failed_iterations: u64,
    pub stop_reason: StopReason,
    /// Only a search for the lowest risk keeps them.
    pub improvements: Vec<Improvement>,
}

impl Outcome {
    pub(crate) fn without_bound(line: Option<Line>, stop_reason: StopReason) -> Self {
        let improvements = Vec::new();
        Self {
            line,
            lower_bound: 0,
            iterations: 0,
            failed_iterations: 0,
            stop_reason,
            improvements,
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the worker threads could not be started: {0}")]
pub struct RunError(#[from] rayon::ThreadPoolBuildError);

/// Whether this thread belongs to a run's pool. Outside one, rayon would start its global pool.
pub(crate) fn in_pool() -> bool {
    rayon::current_thread_index().is_some()
}

/// Does the work on each item, side by side if there is a pool.
pub(crate) fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Send + Sync) {
    if in_pool() {
        items.par_iter_mut().with_max_len(1).for_each(work);
    } else {
        items.iter_mut().for_each(work);
    }
}

/// What the workers and the calling thread share.
pub(crate) struct Monitor {
    started: Instant,
    deadline: Option<Instant>,
    interrupted: Arc<AtomicBool>,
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

    /// For a search on another problem. It stops with this one, but its progress is its own.
    pub fn inner(&self) -> Self {
        Self::until(self.deadline, self.interrupted.clone())
    }

    fn until(deadline: Option<Instant>, interrupted: Arc<AtomicBool>) -> Self {
        Self {
            started: Instant::now(),
            deadline,
            interrupted,
            iterations: AtomicU64::new(0),
            peak_sum: AtomicI64::new(i64::MAX),
            lower_bound: AtomicI64::new(0),
            improvements: Mutex::default(),
        }
    }

    /// Workers read the clock themselves, so a slow callback cannot stretch the time limit.
    pub fn stop_reason(&self) -> Option<StopReason> {
        if self.interrupted.load(Relaxed) {
            return Some(StopReason::Interrupted);
        }
        let late = self.deadline.is_some_and(|end| Instant::now() >= end);
        late.then_some(StopReason::Time)
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()))
    }

    pub fn count_iterations(&self, done: u64) {
        self.iterations.fetch_add(done, Relaxed);
    }

    pub fn report_line(&self, peak_sum: i64) {
        self.peak_sum.fetch_min(peak_sum, Relaxed);
    }

    pub fn report_bound(&self, lower_bound: i64) {
        self.lower_bound.fetch_max(lower_bound, Relaxed);
    }

    pub fn progress(&self) -> Progress {
        Progress {
            iterations: self.iterations.load(Relaxed),
            peak_sum: Some(self.peak_sum.load(Relaxed)).filter(|&sum| sum < i64::MAX),
            lower_bound: self.lower_bound.load(Relaxed),
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Keeps the progress so far, if the line or the bound has changed.
    pub fn note_improvement(&self) {
        let (progress, values) = (self.progress(), |of: Progress| (of.peak_sum, of.lower_bound));
        let mut all = self.improvements.lock().expect("no thread panics with the lock");
        if all.last().is_none_or(|last| values(last.progress) != values(progress)) {
            all.push(Improvement { time: self.elapsed(), progress });
        }
    }

    pub fn into_improvements(self) -> Vec<Improvement> {
        self.improvements.into_inner().expect("no thread panics with the lock")
    }

    /// Runs `work` in a pool of its own, since rayon's global pool deadlocks after a `fork`.
    /// Meanwhile the calling thread calls `poll`, which may interrupt the work.
    pub fn supervise<T: Send>(
        &self,
        threads: usize,
        mut poll: impl FnMut(Progress) -> ControlFlow<()>,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, RunError> {
        if threads == 0 {
            return Ok(work());
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        let mut result = None;
        let (running, finished) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _hang_up_when_done = running;
                result = Some(work());
            });
            while finished.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if !self.interrupted.load(Relaxed) && poll(self.progress()).is_break() {
                    self.interrupted.store(true, Relaxed);
                }
            }
        });
        Ok(result.expect("the scope passes on a worker's panic"))
    }
}
