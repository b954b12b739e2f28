//! Looks for better lines with beams over the whole line: aim lower after a success, and widen the
//! beam after a failure.

use super::aims::Aims;
use super::attempt::{Attempt, Ending};
use super::beam::goal::Goal;
use super::beam::{DIRECTIONS, Effort};
use super::model::Model;
use crate::engine::{Incumbent, Strategy};
use crate::model::{Load, Random};

/// The successes that every end is credited with, so that each is still tried.
const PRIOR_SUCCESSES: f32 = 0.7;
const WIDENING: f32 = 1.15;
const WIDEST: f32 = 1e6;

/// The strategy that runs one beam over the whole line after another.
pub struct Descender<L> {
    random: Random,
    memory: usize,
    width: f32,
    /// How far below the best line to aim.
    stride: i64,
    has_failed: bool,
    /// Recent successes from each of `DIRECTIONS`. Many lines are far easier from one end.
    successes: [f32; DIRECTIONS.len()],
    /// The attempt under way, and its end.
    attempt: Option<(usize, Attempt<L>)>,
}

impl<L: Load> Descender<L> {
    /// Starts with the narrowest beam. Its beams may hold so many bytes.
    pub fn new(random: Random, memory: usize) -> Self {
        Self {
            random,
            memory,
            width: 1.0,
            stride: i64::MAX,
            has_failed: false,
            successes: [0.0; DIRECTIONS.len()],
            attempt: None,
        }
    }

    fn next_attempt(
        &mut self,
        model: &Model<L>,
        incumbent: &Incumbent,
        work: &mut i64,
    ) -> (usize, Attempt<L>) {
        // A long line leaves time for few beams, so they are quick and aim near the bound until one
        // fails.
        let is_hurried = model.is_long() && !self.has_failed;
        self.stride = if is_hurried {
            let most_left = if self.stride == i64::MAX { 0.13 } else { 0.5 };
            (incumbent.gap() as f32 * (1.0 - self.random.scale(0.1, most_left))).max(1.0) as i64
        } else {
            incumbent.capped_stride(self.stride)
        };
        let aims = Aims::new(&model.problem, incumbent);
        let sum = incumbent.target() + 1 - self.stride;
        let goal = match incumbent.best() {
            Some(best) if incumbent.can_trade() => {
                let ceilings = aims.ceilings_near(&best.peaks, sum, &mut self.random);
                // Loose ceilings hide which of today's stations must lose a task, and which of
                // the few stations that are open to a task can hold it.
                let restrictions = &model.problem.restrictions;
                let is_firm = (restrictions.moves.most.is_some() && self.random.unit() < 0.5)
                    || (restrictions.places.has_bans() && self.random.unit() < 0.9);
                if is_firm {
                    aims.goal_under(ceilings)
                } else {
                    self.loosened(ceilings, aims.goal(sum))
                }
            }
            Some(_) => aims.goal(sum),
            None => aims.goal(incumbent.target()),
        };
        let chances =
            self.successes.map(|successes| (successes + PRIOR_SUCCESSES) * self.random.unit());
        let end = (0..DIRECTIONS.len())
            // On a long line, working from both ends at once costs most and seldom succeeds.
            .filter(|&end| DIRECTIONS[end].is_some() || !model.is_long())
            .max_by(|&a, &b| chances[a].total_cmp(&chances[b]))
            .unwrap_or(0);
        let (shallowest, deepest) = if is_hurried { (400.0, 700.0) } else { (250.0, 2500.0) };
        let effort = Effort {
            width: self.width as usize,
            depth: self.random.scale(shallowest, deepest) as u64 * model.lanes.len().min(5) as u64,
            end: DIRECTIONS[end],
            proof_only: false,
            memory: self.memory,
        };
        (end, Attempt::new(model, goal, effort, &mut self.random, work))
    }

    /// Takes part of each ceiling back, for the beam to hand to whichever factor needs it.
    fn loosened(&mut self, ceilings: Vec<i64>, mut widest: Goal) -> Goal {
        let kept = 1.0 - self.random.scale(0.07, 1.0);
        for (floor, ceiling) in widest.floors.iter_mut().zip(ceilings) {
            *floor += ((ceiling - *floor) as f64 * f64::from(kept)) as i64;
        }
        widest
    }
}

impl<L: Load> Strategy<Model<L>> for Descender<L> {
    fn restart(&mut self) {
        self.attempt = None;
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let current = self
            .attempt
            .take()
            .filter(|(_, attempt)| attempt.goal.reach(incumbent.objective) <= incumbent.target());
        let (end, mut attempt) =
            current.unwrap_or_else(|| self.next_attempt(model, incumbent, work));
        match attempt.advance(model, incumbent, work) {
            None => self.attempt = Some((end, attempt)),
            Some(Ending::Found) => {
                self.stride = self.stride.saturating_mul(2);
                self.successes = self.successes.map(|successes| successes * 0.8);
                self.successes[end] += 1.0;
            }
            Some(Ending::Refuted) => {
                (self.stride, self.has_failed) = (self.stride / 2, true);
                // Only a goal that favours no factor speaks for every line of its sum.
                if !incumbent.has_line() || !incumbent.can_trade() {
                    incumbent.rule_out(attempt.goal.reach(incumbent.objective));
                }
            }
            Some(Ending::Undecided) => {
                (self.stride, self.has_failed) = (self.stride / 2, true);
                self.width = WIDEST.min(self.width * WIDENING);
            }
        }
    }
}
