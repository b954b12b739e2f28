//! A thread pool for each run.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon::prelude::*;

use super::outcome::Progress;
use super::run::Run;
use super::settings::{Limits, Settings};
use crate::model::Error;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Is told of a run's progress now and then, on the calling thread, and may interrupt the run.
pub type Poll<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Starts the clock and runs `work`, while the calling thread polls.
///
/// Each run has a pool of its own, since rayon's global pool deadlocks after a `fork`.
pub fn supervise<T: Send>(
    settings: Settings,
    limits: Limits,
    poll: Poll,
    work: &(dyn Fn(&Run) -> T + Sync),
) -> Result<T, Error> {
    let run = &Run::start(settings, limits);
    if limits.threads == 0 {
        return Ok(work(run));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(limits.threads).build();
    let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
    let mut result = None;
    let (running, finished) = mpsc::channel::<()>();
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let _hang_up_when_done = running;
            result = Some(work(run));
        });
        while finished.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if !run.monitor.is_interrupted() && poll(run.monitor.progress()).is_break() {
                run.monitor.interrupt();
            }
        }
    });
    Ok(result.expect("the scope passes on a worker's panic"))
}

/// Returns whether this thread belongs to a run's pool. Outside one, rayon would start its own.
pub fn in_pool() -> bool {
    rayon::current_thread_index().is_some()
}

/// Does the work on each item, side by side if there is a pool.
pub fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Send + Sync) {
    if in_pool() {
        items.par_iter_mut().with_max_len(1).for_each(work);
    } else {
        items.iter_mut().for_each(work);
    }
}
