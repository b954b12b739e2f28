//! Which strategies run, and how they share a round.

use super::Settings;
use super::anneal::Annealer;
use super::bounding::Bounder;
use super::correction::Correction;
use super::descent::Descent;
use super::incumbent::Incumbent;
use super::levelling::Levelling;
use super::model::Model;
use super::proof::Prover;
use super::repair::Repairer;
use super::strategy::{Share, Strategy};
use crate::load::Load;
use crate::random::Random;
use crate::run::{Limits, Monitor, StopReason, for_each};

/// What all the strategies' beams together may hold.
const MEMORY: usize = 400 << 20;
/// A strategy's work in a round: a few milliseconds. Early rounds are shorter, so that an easy
/// problem is done at once.
const FULL_ROUND: i64 = 300_000;
const FIRST_ROUND: i64 = 5_000;
/// A strategy looks at the clock after this much work.
const SLICE: i64 = 30_000;
/// With this few tasks, good lines lie far apart, and annealing crosses between them.
const SMALL: usize = 80;
/// Each leg of a U gets through half the work, so a task can go twice as far. From this many
/// stations, it pays to repair stations that are further apart.
const LONG_U: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Correction,
    Descent,
    Levelling,
    Repair,
    Annealing,
    Bounding,
    Proof,
}

struct Worker<L> {
    strategy: Box<dyn Strategy<L>>,
    incumbent: Incumbent,
    /// Negative after a step that overran its share.
    credit: i64,
}

pub struct Portfolio<L> {
    workers: Vec<Worker<L>>,
    threads: usize,
}

impl<L: Load> Portfolio<L> {
    pub fn new(
        model: &Model<L>,
        settings: &Settings,
        limits: &Limits,
        incumbent: &Incumbent,
    ) -> Self {
        let threads = limits.planned_threads();
        let mut kinds = composition(model, incumbent);
        let size = threads.max(kinds.len());
        kinds.retain(|&kind| Some(kind) != settings.without);
        // More of the exact searches would only repeat each other.
        let is_heuristic = |kind: &&Kind| !matches!(kind, Kind::Proof | Kind::Bounding);
        let extras = kinds.iter().filter(is_heuristic).chain(&[Kind::Descent]).cycle();
        let memory = MEMORY / 4 / size;
        let is_long_u = model.problem.is_u && model.problem.stations >= LONG_U;
        let worker = |(index, &kind): (usize, &Kind)| {
            let random = Random::new(!settings.grasp.seed, index as u64);
            let strategy: Box<dyn Strategy<L>> = match kind {
                Kind::Correction => Box::new(Correction::new(random, memory)),
                Kind::Descent => Box::new(Descent::new(random, memory)),
                Kind::Levelling => Box::new(Levelling::new(random, memory)),
                Kind::Repair => Box::new(Repairer::new(random, memory, is_long_u)),
                Kind::Annealing => Box::new(Annealer::new(random)),
                Kind::Bounding => Box::new(Bounder::new(random, MEMORY / 4, model, incumbent)),
                Kind::Proof => Box::new(Prover::new(random, MEMORY / 2)),
            };
            Worker { strategy, incumbent: incumbent.clone(), credit: 0 }
        };
        let workers = kinds.iter().chain(extras).take(size).enumerate().map(worker).collect();
        Self { workers, threads }
    }

    /// For a model with another number of stations.
    pub fn restart(&mut self, incumbent: &Incumbent) {
        for worker in &mut self.workers {
            worker.strategy.restart();
            worker.incumbent = incumbent.clone();
        }
    }

    /// Runs until the gap is closed or `is_done`. Returns the limit, if one was reached first.
    pub fn run(
        &mut self,
        model: &Model<L>,
        incumbent: &mut Incumbent,
        rounds: Option<u64>,
        monitor: &Monitor,
        is_done: fn(&Incumbent) -> bool,
    ) -> Option<StopReason> {
        let last = rounds.map(|rounds| monitor.progress().iterations.saturating_add(rounds));
        while incumbent.gap() > 0 && !is_done(incumbent) {
            let done = monitor.progress().iterations;
            let spent = (last == Some(done)).then_some(StopReason::Iterations);
            if let Some(reason) = monitor.stop_reason().or(spent) {
                return Some(reason);
            }
            self.run_round(done + 1, model, incumbent, monitor);
            monitor.count_iterations(1);
            incumbent.publish(monitor);
        }
        None
    }

    fn run_round(
        &mut self,
        round: u64,
        model: &Model<L>,
        incumbent: &mut Incumbent,
        monitor: &Monitor,
    ) {
        let share = FULL_ROUND.min(FIRST_ROUND.saturating_mul(round as i64)) / L::COST;
        let others = share * (self.workers.len() as i64 - 1).max(1);
        let thread = others / (self.threads as i64 - 1);
        let run = |worker: &mut Worker<L>| {
            worker.incumbent.learn_from(incumbent);
            worker.credit += match worker.strategy.share(&worker.incumbent, others as u64) {
                Share::None => 0,
                Share::Equal => share,
                Share::Thread => thread,
            };
            while worker.credit > 0 && worker.incumbent.gap() > 0 && monitor.stop_reason().is_none()
            {
                let slice = worker.credit.min(SLICE / L::COST);
                let mut left = slice;
                worker.strategy.advance(model, &mut worker.incumbent, &mut left);
                worker.credit -= (slice - left).max(1);
            }
        };
        for_each(&mut self.workers, run);
        self.workers.iter().for_each(|worker| incumbent.learn_from(&worker.incumbent));
    }
}

/// Chosen by ablation: see `docs/benchmarks.md`.
fn composition<L: Load>(model: &Model<L>, incumbent: &Incumbent) -> Vec<Kind> {
    use Kind::{Annealing, Bounding, Correction, Descent, Levelling, Proof, Repair};
    match (&incumbent.best, incumbent.can_trade()) {
        (None, _) if model.problem.needs_station_numbers() => {
            vec![Proof, Descent, Bounding, Descent, Descent]
        }
        // Levelling would lose a cap on a risk.
        (None, _) if model.problem.is_u && model.problem.is_uncapped() => {
            vec![Proof, Levelling, Correction, Levelling, Descent, Levelling]
        }
        (None, _) => vec![Proof, Correction, Bounding, Descent, Correction],
        (Some(_), _) if model.is_long() => vec![Descent, Annealing, Descent, Bounding],
        // A beam over the whole line cannot foresee which equipment its last stations will need.
        (Some(_), _) if model.problem.rules.equipment.is_some() => {
            vec![Proof, Repair, Repair, Repair, Descent, Repair, Repair, Bounding]
        }
        (Some(_), false) => vec![Proof, Descent, Repair, Descent, Bounding],
        (Some(_), _) if model.problem.task_count() <= SMALL => {
            vec![Proof, Descent, Repair, Repair, Bounding, Annealing]
        }
        (Some(_), _) => vec![Proof, Descent, Repair, Repair, Descent, Repair, Bounding],
    }
}
