//! The annealers and the exact search, and how they share a round.

use super::anneal::{Annealer, Style};
use super::best::Best;
use super::exact::{ExactSearch, exact_search};
use super::problem::Problem;
use super::relaxation::Relaxation;
use crate::random::Random;
use crate::run::{Limits, Monitor, StopReason, for_each};
use crate::search::{Kind, Settings};

/// A worker's steps in a round: a few milliseconds. Early rounds are shorter, so that an easy
/// problem is done at once.
const FULL_ROUND: usize = 100_000;
const FIRST_ROUND: usize = 10_000;
/// With more tasks or moves than these, a proof is seldom in reach and gets few steps.
const PROVABLE_TASKS: usize = 40;
const PROVABLE_MOVES: usize = 6;

pub struct Team<'a> {
    problem: &'a Problem,
    floors: &'a [i64],
    workers: Vec<Worker<'a>>,
    /// The part of its worker's steps that the exact search takes is one in so many.
    exact_part: usize,
}

struct Worker<'a> {
    annealer: Option<Annealer<'a>>,
    /// An annealer that still waits for a line to start from.
    waiting: Option<(Style, Random)>,
    exact: Option<Box<dyn ExactSearch + 'a>>,
    best: Best,
    is_proved: bool,
    /// Negative after a sweep that overran its round.
    credit: isize,
}

impl<'a> Team<'a> {
    pub fn new(
        problem: &'a Problem,
        floors: &'a [i64],
        relaxation: &Relaxation,
        start: Option<&[usize]>,
        settings: &Settings,
        limits: &Limits,
    ) -> Self {
        let most_moves = problem.base.rules.moves.most;
        let worker = |index: usize| {
            let random = Random::new(!settings.grasp.seed, index as u64);
            let windows = (index == 0).then(|| relaxation.windows(problem));
            let style = if index.is_multiple_of(2) {
                Style::Long { timed: limits.iterations.is_none() }
            } else {
                Style::Short
            };
            Worker {
                annealer: None,
                waiting: (settings.without != Some(Kind::Annealing)).then_some((style, random)),
                exact: windows
                    .flatten()
                    .map(|windows| exact_search(problem, floors, windows, most_moves)),
                best: Best::NONE,
                is_proved: false,
                credit: 0,
            }
        };
        let is_provable = problem.base.task_count() <= PROVABLE_TASKS
            || most_moves.is_some_and(|most| most <= PROVABLE_MOVES);
        let mut team = Self {
            problem,
            floors,
            workers: (0..limits.planned_threads()).map(worker).collect(),
            exact_part: if is_provable { 2 } else { 16 },
        };
        start.into_iter().for_each(|start| team.start_annealers(start));
        team
    }

    fn start_annealers(&mut self, start: &[usize]) {
        for worker in &mut self.workers {
            if let Some((style, random)) = worker.waiting.take() {
                worker.annealer =
                    Some(Annealer::new(self.problem, self.floors, start, style, random));
                worker.credit = 0;
            }
        }
    }

    /// Until a proof, a limit or, if `any_line`, the first line.
    pub fn run(
        &mut self,
        best: &mut Best,
        bound: i64,
        any_line: bool,
        limits: &Limits,
        monitor: &Monitor,
    ) -> StopReason {
        let is_done = |best: &Best| best.value <= bound || (any_line && best.line.is_some());
        for round in 0.. {
            monitor.report_line(best.value);
            monitor.note_improvement();
            if best.value <= bound || self.workers.iter().any(|worker| worker.is_proved) {
                break;
            }
            let spent = (is_done(best) || limits.iterations == Some(round))
                .then_some(StopReason::Iterations);
            if let Some(reason) = spent.or_else(|| monitor.stop_reason()) {
                return reason;
            }
            let steps = FULL_ROUND.min(FIRST_ROUND.saturating_mul(round as usize + 1));
            for_each(&mut self.workers, |worker| {
                worker.best.learn_from(best);
                worker.credit += steps as isize;
                if let Some(exact) = &mut worker.exact {
                    worker.is_proved = exact.advance(&mut worker.best, steps / self.exact_part);
                    worker.credit -= (steps / self.exact_part) as isize;
                }
                while let Some(annealer) = &mut worker.annealer
                    && worker.credit > 0
                    && !(worker.is_proved || is_done(&worker.best))
                    && monitor.stop_reason().is_none()
                {
                    worker.credit -= annealer.advance(&mut worker.best, monitor) as isize;
                }
            });
            self.workers.iter().for_each(|worker| best.learn_from(&worker.best));
            best.line.iter().for_each(|line| self.start_annealers(&line.station_of));
            monitor.count_iterations(1);
        }
        StopReason::Proved
    }
}
