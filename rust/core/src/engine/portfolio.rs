//! The scheduler: strategies that search in different ways, and share what they find.
//!
//! The portfolio works in rounds. In a round each strategy does a fixed amount of work on its own
//! copy of the incumbent, and the copies are then merged in a fixed order. Work is counted in
//! steps, not in seconds, so a given number of rounds gives the same line on any number of threads.

use super::incumbent::Incumbent;
use super::monitor::Monitor;
use super::outcome::StopReason;
use super::settings::Limits;
use super::threads::for_each;

/// One way to search. `C` is the context that all the strategies of a portfolio read.
pub trait Strategy<C>: Send {
    /// Takes a step, and takes its cost off `work`. A unit of work is about one node of a search.
    fn advance(&mut self, context: &C, incumbent: &mut Incumbent, work: &mut i64);

    /// Returns the work that it wants to do in a round that is about to begin.
    fn begin_round(&mut self, _incumbent: &Incumbent, round: Round) -> i64 {
        round.share
    }

    /// Drops whatever holds only for the number of stations that the problem had so far.
    fn restart(&mut self) {}
}

/// The work in a round, as one strategy sees it.
#[derive(Clone, Copy)]
pub struct Round {
    /// An equal share.
    pub share: i64,
    /// The shares of all the other strategies together.
    pub others: i64,
    /// What each of the other threads has to do, if this strategy has a thread to itself.
    pub thread: i64,
}

/// How much work a strategy gets at a time.
#[derive(Clone, Copy)]
pub struct Pace {
    /// Its share grows by this in each round. Early rounds are short, so that an easy problem is
    /// done at once.
    pub growth: i64,
    /// The share in a full round, which should take a few milliseconds.
    pub full_round: i64,
    /// The most work between two looks at the clock.
    pub slice: i64,
    /// All three are divided by this, for problems in which a step takes longer.
    pub step_cost: i64,
}

struct Worker<'a, C> {
    strategy: Box<dyn Strategy<C> + 'a>,
    incumbent: Incumbent,
    /// Negative after a step that overran its share.
    credit: i64,
}

/// Strategies that run side by side.
pub struct Portfolio<'a, C> {
    workers: Vec<Worker<'a, C>>,
    pace: Pace,
    threads: usize,
}

impl<'a, C: Sync> Portfolio<'a, C> {
    /// Gives each strategy a copy of the incumbent.
    pub fn new(
        strategies: Vec<Box<dyn Strategy<C> + 'a>>,
        pace: Pace,
        limits: &Limits,
        incumbent: &Incumbent,
    ) -> Self {
        let worker = |strategy| Worker { strategy, incumbent: incumbent.clone(), credit: 0 };
        let workers = strategies.into_iter().map(worker).collect();
        Self { workers, pace, threads: limits.planned_threads() }
    }

    /// Starts again on a problem with another number of stations.
    pub fn restart(&mut self, incumbent: &Incumbent) {
        for worker in &mut self.workers {
            worker.strategy.restart();
            worker.incumbent = incumbent.clone();
        }
    }

    /// Runs until the gap is closed or, with `any_line`, until there is a line. Returns the limit,
    /// if one was reached first.
    pub fn run(
        &mut self,
        context: &C,
        incumbent: &mut Incumbent,
        rounds: Option<u64>,
        any_line: bool,
        monitor: &Monitor,
    ) -> Option<StopReason> {
        let last = rounds.map(|rounds| monitor.progress().iterations.saturating_add(rounds));
        while incumbent.gap() > 0 && !(any_line && incumbent.has_line()) {
            let done = monitor.progress().iterations;
            let spent = (last == Some(done)).then_some(StopReason::Iterations);
            if let Some(reason) = monitor.stop_reason().or(spent) {
                return Some(reason);
            }
            self.run_round(self.round(done + 1), context, incumbent, monitor);
            monitor.count_iterations(1);
            incumbent.publish(monitor);
        }
        None
    }

    fn round(&self, number: u64) -> Round {
        let Pace { growth, full_round, step_cost, .. } = self.pace;
        let share = full_round.min(growth.saturating_mul(number as i64)) / step_cost;
        let others = share * (self.workers.len() as i64 - 1).max(1);
        Round { share, others, thread: others / (self.threads as i64 - 1) }
    }

    fn run_round(
        &mut self,
        round: Round,
        context: &C,
        incumbent: &mut Incumbent,
        monitor: &Monitor,
    ) {
        let longest_slice = self.pace.slice / self.pace.step_cost;
        for_each(&mut self.workers, |worker| {
            worker.incumbent.learn_from(incumbent);
            worker.credit += worker.strategy.begin_round(&worker.incumbent, round);
            while worker.credit > 0 && worker.incumbent.gap() > 0 && monitor.stop_reason().is_none()
            {
                let slice = worker.credit.min(longest_slice);
                let mut left = slice;
                worker.strategy.advance(context, &mut worker.incumbent, &mut left);
                worker.credit -= (slice - left).max(1);
            }
        });
        for worker in &self.workers {
            incumbent.learn_from(&worker.incumbent);
        }
    }
}
