//! Which strategies run side by side.

use super::anneal::Annealer;
use super::bounding::Bounder;
use super::correction::Corrector;
use super::descent::Descender;
use super::levelling::Leveller;
use super::model::Model;
use super::proof::Prover;
use super::repair::{Course, Repairer};
use crate::engine::{Incumbent, Pace, Portfolio, Run, Strategy, StrategyKind};
use crate::model::Load;

/// What all the strategies' beams together may hold.
const MEMORY: usize = 400 << 20;
/// Beams lose ground with each further factor. Annealing overtakes them where the tasks times the
/// square of the further factors pass this.
const MOST_FOR_BEAMS: usize = 3000;
/// Where there are legs, each gets through half the work, so a task can go twice as far.
/// From this many stations, it pays to repair stations that are further apart.
const LONG_LEGS: usize = 50;

/// Returns the strategies that suit the problem, and whether or not it has a line yet.
pub fn new_portfolio<L: Load>(
    model: &Model<L>,
    run: &Run,
    incumbent: &Incumbent,
) -> Portfolio<'static, Model<L>> {
    use StrategyKind::*;
    let Run { settings, limits, .. } = run;
    let mut kinds = composition(model, incumbent);
    let size = limits.planned_threads().max(kinds.len());
    kinds.retain(|&kind| Some(kind) != settings.without);
    // More of the exact searches would only repeat each other.
    let is_heuristic = |kind: &&StrategyKind| !matches!(kind, Proof | Bounding);
    let extras = kinds.iter().filter(is_heuristic).chain(&[Descent]).cycle();
    let memory = MEMORY / 4 / size;
    let is_spread = model.has_legs() && model.problem.stations >= LONG_LEGS;
    let strategy = |(index, &kind)| -> Box<dyn Strategy<Model<L>>> {
        let random = settings.random_for(index);
        match kind {
            Correction => Box::new(Corrector::new(random, memory)),
            Descent => Box::new(Descender::new(random, memory)),
            Levelling => Box::new(Leveller::new(random, memory)),
            Repair => {
                Box::new(Repairer::new(random, Course::Following { stride: 1 }, memory, is_spread))
            }
            Roaming => {
                Box::new(Repairer::new(random, Course::Roaming { aim: 0 }, memory, is_spread))
            }
            Annealing => {
                Box::new(Annealer::new(random, &model.problem, run, annealing_leads(model)))
            }
            Bounding => Box::new(Bounder::new(random, MEMORY / 4, model, incumbent)),
            Proof => Box::new(Prover::new(random, MEMORY / 2)),
        }
    };
    let strategies = kinds.iter().chain(extras).take(size).enumerate().map(strategy).collect();
    let pace = Pace { growth: 5_000, full_round: 300_000, slice: 30_000, step_cost: L::COST };
    Portfolio::new(strategies, pace, limits, incumbent)
}

/// Returns the kinds of strategy to run. They were chosen by leaving each out in the benchmarks.
fn composition<L: Load>(model: &Model<L>, incumbent: &Incumbent) -> Vec<StrategyKind> {
    use StrategyKind::*;
    let restrictions = &model.problem.restrictions;
    match (incumbent.best(), incumbent.can_trade()) {
        (None, _) if model.problem.needs_station_numbers() => {
            vec![Proof, Descent, Bounding, Descent, Descent]
        }
        // Levelling would lose a cap on a risk.
        (None, _) if model.has_legs() && model.problem.is_uncapped() => {
            vec![Proof, Levelling, Correction, Levelling, Descent, Levelling]
        }
        (None, _) => vec![Proof, Correction, Bounding, Descent, Correction],
        // Bans stop most of a walk's exchanges.
        (Some(_), _) if model.is_long() && restrictions.places.has_bans() => {
            vec![Descent, Descent, Bounding]
        }
        (Some(_), _) if model.is_long() => vec![Descent, Annealing, Bounding],
        (Some(_), _) if annealing_leads(model) => {
            vec![Annealing, Repair, Descent, Repair, Bounding]
        }
        (Some(_), true) if restrictions.resources.is_some() || restrictions.places.has_bans() => {
            vec![Proof, Roaming, Repair, Roaming, Annealing, Descent, Roaming, Repair, Bounding]
        }
        // A beam over the whole line cannot foresee which resources its last stations will need.
        (Some(_), _) if restrictions.resources.is_some() => {
            vec![Proof, Repair, Repair, Repair, Descent, Repair, Repair, Bounding]
        }
        (Some(_), _) => vec![Proof, Descent, Repair, Repair, Descent, Repair, Bounding],
    }
}

/// Returns whether annealing should get a whole thread. On a long line it has one anyway.
fn annealing_leads<L: Load>(model: &Model<L>) -> bool {
    let problem = &model.problem;
    problem.task_count() * (problem.factor_count() - 1).pow(2) > MOST_FOR_BEAMS
        && !model.is_long()
        && !problem.needs_station_numbers()
        && !problem.restrictions.are_joint()
}
