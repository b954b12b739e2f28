//! Proves that nothing beats the best line, by one exhaustive search from both ends.
//!
//! It gets a whole thread while its end looks to be in reach, and otherwise waits without losing
//! its place.

use super::attempt::{Attempt, Ending};
use super::beam::Effort;
use super::incumbent::Incumbent;
use super::model::Model;
use super::strategy::{Share, Strategy};
use crate::load::Load;
use crate::random::Random;

/// A proof is in reach if it needs at most this many times the work spent on its target so far.
const IN_REACH: u64 = 32;

pub struct Prover<L> {
    random: Random,
    memory: usize,
    attempt: Option<Attempt<L>>,
    /// The target and the sum of the floors when the last attempt began.
    began_at: Option<(i64, i64)>,
    /// The work that the whole portfolio has done since the target fell.
    waited: u64,
}

impl<L: Load> Prover<L> {
    pub fn new(random: Random, memory: usize) -> Self {
        Self { random, memory, attempt: None, began_at: None, waited: 0 }
    }
}

fn standing(incumbent: &Incumbent) -> (i64, i64) {
    (incumbent.target(), incumbent.floors.iter().sum())
}

impl<L: Load> Strategy<L> for Prover<L> {
    fn restart(&mut self) {
        (self.attempt, self.began_at, self.waited) = (None, None, 0);
    }

    fn share(&mut self, incumbent: &Incumbent, round: u64) -> Share {
        if self.began_at.is_some_and(|(target, _)| target != incumbent.target()) {
            self.restart();
        }
        self.waited += round;
        match &self.attempt {
            Some(attempt) if attempt.work_ahead() / IN_REACH <= self.waited => Share::Thread,
            _ if self.began_at == Some(standing(incumbent)) => Share::None,
            // Higher floors make for a smaller search.
            _ => {
                (self.attempt, self.began_at) = (None, None);
                Share::Equal
            }
        }
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        if self.began_at.is_none() {
            let (width, memory) = (1 << 30, self.memory);
            let effort = Effort { width, depth: 2000, end: None, proof_only: true, memory };
            let goal = incumbent.goal(incumbent.target());
            self.attempt = Some(Attempt::new(model, goal, effort, &mut self.random, work));
            self.began_at = Some(standing(incumbent));
        }
        let Some(mut attempt) = self.attempt.take() else { return *work = 0 };
        match attempt.advance(model, incumbent, work) {
            None => self.attempt = Some(attempt),
            Some(Ending::Refuted) => incumbent.rule_out_sum(incumbent.reach(&attempt.goal)),
            Some(Ending::Found) => self.restart(),
            Some(Ending::Undecided) => {}
        }
    }
}
