//! Who is on the team, and how it plays a round.

use rayon::prelude::*;

use super::Settings;
use super::anneal::Annealer;
use super::board::Board;
use super::descent::Descent;
use super::model::Model;
use super::proof::Prover;
use super::repair::Repairer;
use crate::load::Load;
use crate::random::Random;
use crate::run::{Monitor, in_pool};

/// What all the agents' beams together may hold.
const MEMORY: usize = 640 << 20;
/// An agent's work in a round: a few milliseconds. Early rounds are shorter, so that an easy
/// problem is done at once.
const FULL_ROUND: i64 = 300_000;
const FIRST_ROUND: i64 = 5_000;
/// An agent looks at the clock after this much work.
const SLICE: i64 = 30_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Descent,
    Repair,
    Annealing,
    Proof,
}

pub trait Agent<L>: Send {
    /// Takes a step, and takes its cost off `work`. A unit of work is about one node of a search.
    fn advance(&mut self, model: &Model<L>, board: &mut Board, work: &mut i64);
}

struct Member<L> {
    agent: Box<dyn Agent<L>>,
    board: Board,
    /// Negative after a step that overran its share.
    credit: i64,
}

pub struct Team<L>(Vec<Member<L>>);

impl<L: Load> Team<L> {
    /// A team of at least `places` agents.
    pub fn new(model: &Model<L>, settings: &Settings, places: usize, board: &Board) -> Self {
        let mut roles = line_up(board, model.is_long());
        let size = places.max(roles.len());
        roles.retain(|&role| Some(role) != settings.without);
        // More provers would only repeat each other's exhaustive searches.
        let extras = roles
            .iter()
            .filter(|&&role| role != Role::Proof)
            .chain(&[Role::Descent])
            .cycle();
        let roles: Vec<Role> = roles.iter().chain(extras).take(size).copied().collect();
        let provers = roles.iter().filter(|&&role| role == Role::Proof).count();
        let searcher_memory = MEMORY / 4 / (size - provers);
        let member = |(index, &role): (usize, &Role)| {
            let random = Random::new(!settings.grasp.seed, index as u64);
            let agent: Box<dyn Agent<L>> = match role {
                Role::Descent => Box::new(Descent::new(random, searcher_memory)),
                Role::Repair => Box::new(Repairer::new(random, searcher_memory)),
                Role::Annealing => Box::new(Annealer::new(random)),
                Role::Proof => {
                    let turn = roles[..index]
                        .iter()
                        .filter(|&&other| other == role)
                        .count();
                    Box::new(Prover::new(
                        random,
                        MEMORY / 4 * 3 / provers,
                        model,
                        (turn, provers),
                    ))
                }
            };
            Member {
                agent,
                board: board.clone(),
                credit: 0,
            }
        };
        Self(roles.iter().enumerate().map(member).collect())
    }

    pub fn play_round(
        &mut self,
        round: u64,
        model: &Model<L>,
        board: &mut Board,
        monitor: &Monitor,
    ) {
        let share = FULL_ROUND.min(FIRST_ROUND.saturating_mul(round as i64)) / L::COST;
        let play = |member: &mut Member<L>| {
            member.board.learn_from(board);
            member.credit += share;
            while member.credit > 0 && member.board.gap() > 0 && monitor.stop_reason().is_none() {
                let slice = member.credit.min(SLICE / L::COST);
                let mut left = slice;
                member.agent.advance(model, &mut member.board, &mut left);
                member.credit -= (slice - left).max(1);
            }
        };
        if in_pool() {
            self.0.par_iter_mut().with_max_len(1).for_each(play);
        } else {
            self.0.iter_mut().for_each(play);
        }
        self.0
            .iter()
            .for_each(|member| board.learn_from(&member.board));
    }
}

/// Chosen by ablation: see `docs/benchmarks.md`.
fn line_up(board: &Board, is_long: bool) -> Vec<Role> {
    use Role::{Annealing, Descent, Proof, Repair};
    match (&board.best, board.floors.len()) {
        (None, _) => vec![Descent, Proof, Descent, Descent],
        (Some(_), _) if is_long => vec![Annealing, Descent, Proof, Annealing, Repair, Descent],
        (Some(_), 1) => vec![Descent, Proof, Repair, Descent, Descent, Proof],
        (Some(_), _) => vec![Descent, Proof, Repair, Descent, Repair, Annealing],
    }
}
