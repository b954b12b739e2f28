//! Simulated annealing: one cooling of a walk after another, each from the best line.

use std::time::{Duration, Instant};

use super::exchanges::Visit;
use super::launch;
use super::layout::Layout;
use super::priced::Priced;
use super::problem::GeneralProblem;
use super::walk::Walk;
use crate::engine::{Incumbent, Monitor};
use crate::model::{Line, Random, Solution, between};

/// Prices, softness and temperature stay the same for a sweep.
const TRIES_PER_STATION: usize = 32;
const FIRST_TRIES_PER_TASK: f64 = 60.0;
const GROWTH: f64 = 2.5;
/// For each pair of tasks. On a small line, several coolings do better than a longer one.
const MOST_TRIES_PER_PAIR: f64 = 120.0;
/// The walk's tries for each step that goes to cutting the line afresh.
const TRIES_PER_RECUT_STEP: usize = 4;
/// While only a valid line is sought: the first and last price of a typical task too many, in
/// temperatures.
const SEARCH_PRICES: (f64, f64) = (0.8, 40.0);

/// The kind of coolings that an annealer runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Hot coolings that grow longer. If `timed`, the last ends at the time limit, which
    /// an iteration limit forbids.
    Long { timed: bool },
    /// Many short ones, each with settings of its own. Some start with a station moved.
    Short,
}

/// A walk, with its schedule of temperatures.
pub struct Annealer<'a> {
    problem: &'a GeneralProblem,
    layout: &'a dyn Layout,
    style: Style,
    walk: Walk<'a>,
    random: Random,
    cooling: Cooling,
    /// In all coolings so far.
    tries: f64,
    tries_until_recut: usize,
}

struct Cooling {
    tries: f64,
    length: f64,
    began: Instant,
    /// Where it is the last before the time limit, it lasts just so long.
    span: Option<Duration>,
    /// The first and last of each. A temperature of 1 is a station's average cost for a factor.
    softness: (f64, f64),
    temperature: (f64, f64),
}

impl Cooling {
    fn hot(length: f64, span: Option<Duration>) -> Self {
        let (softness, temperature) = ((1.5, 0.012), (1.3, 0.3));
        Self { tries: 0.0, length, began: Instant::now(), span, softness, temperature }
    }

    fn progress(&self) -> f64 {
        let by_clock = |span| self.began.elapsed().div_duration_f64(span);
        self.span.map_or(self.tries / self.length, by_clock).min(1.0)
    }
}

/// Returns the number of tries in a sweep.
pub fn sweep_length(problem: &GeneralProblem) -> usize {
    (TRIES_PER_STATION * problem.base.stations).clamp(256, 1 << 15)
}

impl<'a> Annealer<'a> {
    /// Starts the first cooling. `start` must keep the precedences and the rules.
    pub fn new(
        problem: &'a GeneralProblem,
        layout: &'a dyn Layout,
        floors: &[i64],
        start: &Line,
        style: Style,
        random: Random,
    ) -> Self {
        let cooling = Cooling::hot(FIRST_TRIES_PER_TASK * problem.base.task_count() as f64, None);
        Self {
            problem,
            layout,
            style,
            walk: Walk::new(problem, layout, floors, start),
            random,
            cooling,
            tries: 0.0,
            tries_until_recut: 0,
        }
    }

    /// Makes one sweep. Returns the tries made.
    pub fn advance(&mut self, incumbent: &mut Incumbent, monitor: &Monitor) -> usize {
        if self.cooling.progress() == 1.0 {
            self.reheat(incumbent, monitor);
        }
        let seeks_validity_first = self.layout.tactics().seeks_validity_first
            || self.problem.base.restrictions.overload().is_some();
        let (problem, walk, progress) = (self.problem, &mut self.walk, self.cooling.progress());
        let priced = &mut walk.priced;
        if let Some(most) = problem.base.restrictions.moves.most {
            // A price on moves keeps idle ones from using up the budget.
            let change = if priced.moved >= most { 0.1 } else { -0.1 };
            priced.move_price = (priced.move_price + change).clamp(0.01, 20.0);
        }
        let temperature = between(self.cooling.temperature, progress) as f32;
        if !incumbent.has_line() && seeks_validity_first {
            // Prices that only ever rise would freeze the walk long before it has a line.
            priced.costs.ignore_risk();
            priced.costs.set_prices(
                temperature
                    * between(
                        if problem.base.restrictions.overload().is_some() {
                            (crate::model::tune(14), crate::model::tune(15))
                        } else {
                            SEARCH_PRICES
                        },
                        progress,
                    ) as f32,
            );
        } else {
            priced.costs.adapt_prices();
            walk.heed_risk();
        }
        walk.priced.soften(between(self.cooling.softness, progress));
        let tries = sweep_length(problem);
        let mut visit = |priced: &Priced, line: &dyn Fn() -> Line| {
            let value = problem.value(&priced.peaks);
            if value <= incumbent.target() && priced.is_valid() {
                incumbent.offer(Solution { line: line(), peaks: priced.peaks.clone(), value });
            }
        };
        walk.sweep(temperature, tries, &mut self.random, &mut visit);
        let reordering =
            launch::reorder(problem, &mut walk.priced, temperature, tries, &mut self.random);
        if reordering > 0 {
            visit(&walk.priced, &|| walk.line());
        }
        self.cooling.tries += tries as f64;
        tries + reordering + self.recut_if_due(tries, temperature, &mut visit)
    }

    /// Returns the steps that it took.
    fn recut_if_due(&mut self, tries_made: usize, temperature: f32, visit: Visit) -> usize {
        self.tries_until_recut = self.tries_until_recut.saturating_sub(tries_made);
        if self.tries_until_recut > 0 {
            return 0;
        }
        let (walk, random) = (&mut self.walk, &mut self.random);
        let (costs, move_cost) = (&walk.priced.costs, walk.priced.move_price * temperature);
        let Some(recut) =
            self.layout.recut(self.problem, &|| walk.line(), costs, move_cost, random)
        else {
            return 0;
        };
        if let Some(line) = recut.line {
            walk.step_to(&line);
            visit(&walk.priced, &|| line.clone());
        }
        self.tries_until_recut = TRIES_PER_RECUT_STEP * recut.work;
        recut.work
    }

    fn reheat(&mut self, incumbent: &Incumbent, monitor: &Monitor) {
        self.tries += self.cooling.tries;
        if let Some(best) = incumbent.best() {
            self.walk.jump_to(&best.line);
        }
        self.cooling = match self.style {
            Style::Long { timed } => self.long_cooling(monitor.time_left().filter(|_| timed)),
            Style::Short => self.short_cooling(),
        };
    }

    fn long_cooling(&mut self, time_left: Option<Duration>) -> Cooling {
        let longest = MOST_TRIES_PER_PAIR * (self.problem.base.task_count() as f64).powi(2);
        let grown = |length: f64| longest.min(length * GROWTH);
        let length = grown(self.cooling.tries);
        let next_two =
            self.cooling.began.elapsed().mul_f64((length + grown(length)) / self.cooling.tries);
        let span = time_left.filter(|&left| left < next_two);
        let mut cooling = Cooling::hot(length, span.map(|left| left.max(Duration::from_millis(1))));
        if length == longest {
            // It will be one of many, so it may stay hot for longer and leave the polish to others.
            cooling.softness.0 = f64::from(self.random.scale(1.0, 4.0));
            cooling.temperature.1 = f64::from(self.random.scale(0.7, 2.5));
        }
        cooling
    }

    fn short_cooling(&mut self) -> Cooling {
        // A cold one polishes the best line, and a hot one looks for another.
        let is_cold = self.random.unit() < 0.5;
        // Where the search chooses the operators, cutting the line afresh does what a shake would.
        if !is_cold && !self.problem.staffing.is_chosen() && self.random.unit() < 0.6 {
            self.walk.shake(&mut self.random);
        }
        let mut draw = |low, high| f64::from(self.random.scale(low, high));
        // Their length grows with the root of the work done, so they get both longer and more.
        let first = FIRST_TRIES_PER_TASK * self.problem.base.task_count() as f64;
        Cooling {
            softness: (if is_cold { draw(0.02, 0.4) } else { draw(0.03, 1.5) }, draw(0.003, 0.03)),
            temperature: (if is_cold { draw(0.2, 1.5) } else { draw(1.0, 10.0) }, draw(0.2, 0.7)),
            ..Cooling::hot((first * self.tries).sqrt() * draw(0.2, 2.0), None)
        }
    }
}
