//! Proves that nothing beats the best line, by one exhaustive search from both ends.
//!
//! It gets up to a whole thread while its end looks to be in reach, and otherwise waits without
//! losing its place.

use super::aims::Aims;
use super::attempt::{Attempt, Ending};
use super::beam::Effort;
use super::model::Model;
use crate::engine::{Incumbent, Round, Strategy};
use crate::model::{Load, Random};

/// A proof is in reach if it needs at most this many times the work spent on its target so far.
const IN_REACH: u64 = 32;

/// The strategy that keeps one exhaustive beam going.
pub struct Prover<L> {
    random: Random,
    memory: usize,
    attempt: Option<Attempt<L>>,
    /// The target and the sum of the floors when the last attempt began.
    began_at: Option<(i64, i64)>,
    /// The work that the whole portfolio has done since the target fell.
    waited: u64,
    /// The same since the start.
    elapsed: u64,
}

impl<L: Load> Prover<L> {
    /// Starts with no attempt. Its beam may hold so many bytes.
    pub fn new(random: Random, memory: usize) -> Self {
        Self { random, memory, attempt: None, began_at: None, waited: 0, elapsed: 0 }
    }

    fn give_up(&mut self) {
        (self.attempt, self.began_at, self.waited) = (None, None, 0);
    }
}

fn standing(incumbent: &Incumbent) -> (i64, i64) {
    (incumbent.target(), incumbent.floors.iter().sum())
}

impl<L: Load> Strategy<Model<L>> for Prover<L> {
    fn restart(&mut self) {
        self.give_up();
    }

    fn begin_round(&mut self, incumbent: &Incumbent, round: Round) -> i64 {
        if self.began_at.is_some_and(|(target, _)| target != incumbent.target()) {
            self.give_up();
        }
        self.waited += round.others as u64;
        self.elapsed += round.others as u64;
        // Each better line throws the search away, so it holds back while those are frequent.
        let is_settled = 2 * self.waited >= self.elapsed;
        match &self.attempt {
            Some(attempt) if attempt.work_ahead() / IN_REACH <= self.waited => {
                if is_settled {
                    round.thread
                } else {
                    round.share / 2
                }
            }
            _ if self.began_at == Some(standing(incumbent)) => 0,
            // Higher floors make for a smaller search.
            _ => {
                (self.attempt, self.began_at) = (None, None);
                round.share
            }
        }
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        if self.began_at.is_none() {
            let (width, memory) = (1 << 30, self.memory);
            let effort = Effort { width, depth: 2000, end: None, proof_only: true, memory };
            let goal = Aims::new(&model.problem, incumbent).goal(incumbent.target());
            self.attempt = Some(Attempt::new(model, goal, effort, &mut self.random, work));
            self.began_at = Some(standing(incumbent));
        }
        let Some(mut attempt) = self.attempt.take() else { return *work = 0 };
        match attempt.advance(model, incumbent, work) {
            None => self.attempt = Some(attempt),
            Some(Ending::Refuted) => incumbent.rule_out(attempt.goal.reach(incumbent.objective)),
            Some(Ending::Found) => self.give_up(),
            Some(Ending::Undecided) => {}
        }
    }
}
