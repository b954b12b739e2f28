//! The annealers and the exact search, as the strategies of a portfolio.

use super::anneal::{Annealer, Style};
use super::bounding::Bounding;
use super::exact::{ExactSearch, Scope};
use super::layout::{Layout, OwnStrategies};
use super::problem::GeneralProblem;
use crate::engine::{Incumbent, Monitor, Pace, Portfolio, Round, Run, Strategy, StrategyKind};
use crate::model::{Line, Random};

/// An annealer ends each step after one sweep, so the work needs no slices.
const PACE: Pace = Pace { growth: 10_000, full_round: 100_000, slice: i64::MAX, step_cost: 1 };
/// With more tasks or moves than these, a proof is seldom in reach and gets few steps.
const PROVABLE_TASKS: usize = 40;
const PROVABLE_MOVES: usize = 6;
/// So many steps of `Bounding` take about as long as one try of an annealer.
const STEPS_FOR_A_TRY: i64 = 2;
/// The annealers' first coolings gain the most, so on a long line `Bounding` waits so many rounds.
const ROUNDS_BEFORE_BOUNDING: usize = 40;

/// Returns an annealer for each thread. The first shares its thread with the exact search.
///
/// Without a line to `start` from, they wait until the exact search has found one.
pub fn new_portfolio<'a>(
    problem: &'a GeneralProblem,
    layout: &'a dyn Layout,
    scope: Scope,
    start: Option<&Line>,
    run: &Run,
    incumbent: &Incumbent,
) -> Portfolio<'a, Monitor> {
    let Run { settings, limits, .. } = run;
    let is_provable = problem.base.task_count() <= PROVABLE_TASKS
        || scope.most_moves.is_some_and(|most| most <= PROVABLE_MOVES);
    let OwnStrategies { mut strategies, share_for_others } = layout.strategies(problem, run);
    let strategy = |index: usize| -> Box<dyn Strategy<Monitor> + 'a> {
        let style = match index % 2 {
            0 => Style::Long { timed: limits.iterations.is_none() },
            _ => Style::Short,
        };
        let mut annealing = Annealing {
            problem,
            layout,
            floors: scope.floors.clone(),
            any_line: settings.any_line,
            share: share_for_others,
            waiting: Some((style, settings.random_for(index))),
            annealer: None,
        };
        if settings.without == Some(StrategyKind::Annealing) {
            annealing.waiting = None;
        }
        if let Some(line) = start {
            annealing.start_from(line);
        }
        if index > 0 {
            return Box::new(annealing);
        }
        let exact = layout.exact_search(problem, scope.clone());
        let is_wanted = settings.without != Some(StrategyKind::Bounding);
        let bounding = Bounding::new(problem, &scope).filter(|_| is_wanted);
        let one_in = if is_provable { 2 } else { 16 };
        let rounds_to_wait = if is_provable { 0 } else { ROUNDS_BEFORE_BOUNDING };
        Box::new(Proving {
            exact,
            one_in,
            due: 0,
            bounding,
            due_to_bounding: 0,
            rounds_to_wait,
            annealing,
        })
    };
    strategies.extend((0..limits.planned_threads()).map(strategy));
    Portfolio::new(strategies, PACE, limits, incumbent)
}

struct Annealing<'a> {
    problem: &'a GeneralProblem,
    layout: &'a dyn Layout,
    floors: Vec<i64>,
    any_line: bool,
    /// How much of an equal share of each round it takes.
    share: f64,
    /// What the annealer needs, while it waits for a line to start from.
    waiting: Option<(Style, Random)>,
    annealer: Option<Annealer<'a>>,
}

impl Annealing<'_> {
    fn start_from(&mut self, line: &Line) {
        if let Some((style, random)) = self.waiting.take() {
            self.annealer =
                Some(Annealer::new(self.problem, self.layout, &self.floors, line, style, random));
        }
    }
}

impl Strategy<Monitor> for Annealing<'_> {
    fn begin_round(&mut self, incumbent: &Incumbent, round: Round) -> i64 {
        if let Some(best) = incumbent.best() {
            self.start_from(&best.line);
        }
        (self.share * round.share as f64) as i64
    }

    fn advance(&mut self, monitor: &Monitor, incumbent: &mut Incumbent, work: &mut i64) {
        let is_done = self.any_line && incumbent.has_line();
        match &mut self.annealer {
            Some(annealer) if !is_done => *work -= annealer.advance(incumbent, monitor) as i64,
            _ => *work = 0,
        }
    }
}

/// Gives the first part of each round to the exact searches, and the rest to an annealer.
struct Proving<'a> {
    exact: Box<dyn ExactSearch + 'a>,
    /// The exact search takes one step in so many.
    one_in: i64,
    /// The steps that it has yet to take.
    due: i64,
    bounding: Option<Bounding<'a>>,
    due_to_bounding: i64,
    rounds_to_wait: usize,
    annealing: Annealing<'a>,
}

impl Strategy<Monitor> for Proving<'_> {
    fn begin_round(&mut self, incumbent: &Incumbent, round: Round) -> i64 {
        let work = self.annealing.begin_round(incumbent, round);
        let mut exact_work = work / self.one_in;
        self.rounds_to_wait = self.rounds_to_wait.saturating_sub(1);
        if let Some(bounding) = &self.bounding {
            // It is the stronger of the two, and the other has to decide only what it cannot.
            let is_in_reach = self.rounds_to_wait == 0 && bounding.is_in_reach(incumbent);
            self.due_to_bounding += if is_in_reach { work - work / 32 } else { exact_work / 2 };
            exact_work = if is_in_reach { work / 32 } else { exact_work / 2 };
        }
        self.due += exact_work;
        work
    }

    fn advance(&mut self, monitor: &Monitor, incumbent: &mut Incumbent, work: &mut i64) {
        if let Some(bounding) = self.bounding.as_mut().filter(|_| self.due_to_bounding > 0) {
            let steps = std::mem::take(&mut self.due_to_bounding) * STEPS_FOR_A_TRY;
            *work -= bounding.advance(incumbent, steps) / STEPS_FOR_A_TRY;
            return;
        }
        if self.due == 0 {
            return self.annealing.advance(monitor, incumbent, work);
        }
        if self.exact.advance(incumbent, self.due as usize) {
            incumbent.rule_out(incumbent.target());
        }
        *work -= std::mem::take(&mut self.due);
    }
}
