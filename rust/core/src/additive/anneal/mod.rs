//! Simulated annealing that drives out the load above a set of ceilings. It crosses lines that
//! break the limits, and so reaches ceilings far from those of the best line.

mod walk;

use super::aims::Aims;
use super::completion::offer;
use super::model::Model;
use crate::engine::{Incumbent, Round, Strategy};
use crate::model::{FIRST_RISK, Load, Random};
use walk::Walk;

const MOVES_PER_TASK: usize = 32;
/// The last temperature, as a share of a typical task's risk.
const COLDEST: f32 = 0.015;
/// Among thousands of stations, the usual heat would always keep some above their ceilings.
const LONG_LINE_COOLING: f32 = 0.35;

/// The strategy that cools one walk after another, each from the best line.
pub struct Annealer<L: Load> {
    random: Random,
    walk: Option<Walk<L>>,
    /// The sweeps done in this cooling, and its length. Each cooling is longer than the last.
    sweep: u32,
    sweeps: u32,
    /// The first temperature, as a share of a typical task's risk.
    hottest: f32,
    /// How far below the best line to aim, as a share of the gap. On a long line, aiming just
    /// below it would mend a few stations at a time out of thousands.
    reach: f32,
    /// The weights of too much time and too much area, which rise while some station has it.
    penalty_weights: [f32; FIRST_RISK],
    /// Whether it stops for good once another strategy has found a better line.
    gives_way: bool,
    /// The incumbent's target after its last sweep.
    own_target: Option<i64>,
}

impl<L: Load> Annealer<L> {
    /// Starts with no walk, since there may be no line yet.
    pub fn new(random: Random, gives_way: bool) -> Self {
        Self {
            random,
            walk: None,
            sweep: 0,
            sweeps: 0,
            hottest: 0.0,
            reach: 0.0,
            penalty_weights: [1.0; FIRST_RISK],
            gives_way,
            own_target: None,
        }
    }
}

impl<L: Load> Strategy<Model<L>> for Annealer<L> {
    fn begin_round(&mut self, incumbent: &Incumbent, round: Round) -> i64 {
        let is_overtaken = self.own_target.is_some_and(|own| incumbent.target() < own);
        if self.gives_way && is_overtaken { 0 } else { round.share }
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let Some(best) = incumbent.best() else { return };
        if self.sweep == self.sweeps {
            self.walk = None;
            (self.sweep, self.sweeps) = (0, (self.sweeps + self.sweeps / 2).clamp(16, 1 << 20));
            self.hottest = self.random.scale(0.05, 0.4);
            if model.is_long() {
                self.reach = self.random.scale(0.04, 0.3);
            }
        }
        let walk = self.walk.get_or_insert_with(|| Walk::new(model, &best.line.station_of));
        let (tasks, stations) = (model.loads.len(), model.problem.stations);
        let mean_peak = best.peaks.iter().sum::<i64>() as f32 / best.peaks.len() as f32;

        let aim = incumbent.target() - (incumbent.gap() as f32 * self.reach) as i64;
        let aims = Aims::new(&model.problem, incumbent);
        let ceilings = aims.least_passed_ceilings(walk.loads(), aim, &mut self.random);
        let capacity = model.capacity(&ceilings);
        for (lane, penalty) in self.penalty_weights.iter_mut().enumerate() {
            let passed = walk.peaks().get(lane) > capacity.get(lane);
            *penalty = (*penalty * if passed { 1.05 } else { 0.95 }).clamp(0.3, 10.0);
        }
        let weight = |lane: usize| {
            let in_risk = mean_peak / capacity.get(lane).max(1) as f32;
            self.penalty_weights.get(lane).map_or(1.0, |penalty| penalty * in_risk)
        };
        walk.aim(capacity, L::weights((0..model.steps.len()).map(weight)));

        let cooled = self.sweep as f32 / self.sweeps as f32;
        let share = self.hottest * (COLDEST / self.hottest).powf(cooled);
        let cooling = if model.is_long() { LONG_LINE_COOLING } else { 1.0 };
        let temperature = cooling * share * mean_peak * stations as f32 / tasks as f32;
        let moves = (MOVES_PER_TASK * tasks).min(1 << 15);
        *work -= walk.sweep(model, temperature, moves, &mut self.random) + 10 * stations as i64;

        let peaks = walk.peaks();
        let limits = model.limits();
        let risks: Vec<_> = model.problem.risk_lanes().map(|lane| peaks.get(lane)).collect();
        let is_better = incumbent.objective.of(&risks) <= incumbent.target() && peaks.fits(limits);
        if !(is_better && offer(&model.problem, incumbent, walk.station_of().to_vec())) {
            self.sweep += 1;
        }
        self.own_target = Some(incumbent.target());
    }
}
