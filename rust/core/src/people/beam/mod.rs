//! A beam search for the problem in which one value for each person and task decides everything.
//!
//! That is the published worker-assignment problem. Annealing does badly there, since a station's
//! tasks suit only its own person, and no small step changes the order of the people. A beam that
//! drops no state is a proof.

mod best_load;
mod level;
mod loads;
mod prices;
mod search;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::engine::{Incumbent, Monitor, Round, Run, Strategy, StrategyKind};
use crate::general::{GeneralProblem, OwnStrategies, Workforce, checked};
use crate::model::Random;
use prices::{Effort, Pricing};
use search::{Beam, Verdict};
use table::Table;

const FIRST_WIDTH: usize = 16;
const GROWTH: usize = 3;
/// The most states in all levels of one beam, which then takes about 100 MB.
const MOST_STATES: usize = 2_500_000;
/// The fewest and the most rounds of pricing. A wider beam gets more.
const ROUNDS: (usize, usize) = (40, 600);
/// The range of the prices' plain share. The first thread goes for the proof, and takes none.
const PLAIN_SHARES: (f32, f32) = (0.05, 0.7);
/// The share of each round that the beams and the other strategies take: where people have times of
/// their own, and where they differ only in pace.
const SHARES_WITH_OWN_TIMES: (f64, f64) = (1.0, 0.03);
const SHARES_WITH_PACES: (f64, f64) = (0.5, 1.0);

/// Returns a strategy for each thread, if the problem is of this kind.
pub fn strategies<'a>(
    problem: &'a GeneralProblem,
    workforce: &Workforce,
    run: &Run,
) -> Option<OwnStrategies<'a>> {
    let is_wanted = run.settings.without != Some(StrategyKind::Descent);
    let table = Arc::new(Table::of(problem, workforce).filter(|_| is_wanted)?);
    let (share, share_for_others) =
        if workforce.has_own_times { SHARES_WITH_OWN_TIMES } else { SHARES_WITH_PACES };
    let threads = run.limits.planned_threads();
    let strategy = |index: usize| -> Box<dyn Strategy<Monitor>> {
        Box::new(Beams {
            problem,
            table: table.clone(),
            share,
            goes_for_proof: index == 0,
            random: run.settings.random_for(threads + index),
            width: FIRST_WIDTH,
            missed: 0,
            may_raise_bound: false,
            common_prices: None,
            attempt: None,
        })
    };
    Some(OwnStrategies { strategies: (0..threads).map(strategy).collect(), share_for_others })
}

/// One beam after another. They bisect the aim, and grow wider once the incumbent's own is missed.
struct Beams<'a> {
    problem: &'a GeneralProblem,
    table: Arc<Table>,
    share: f64,
    goes_for_proof: bool,
    random: Random,
    width: usize,
    /// The highest aim that is taken to be out of reach at this width.
    missed: i64,
    /// Whether a proof for a lower aim is worth a try.
    may_raise_bound: bool,
    common_prices: Option<Vec<f64>>,
    attempt: Option<Attempt>,
}

struct Attempt {
    aim: i64,
    only_proves: bool,
    stage: Stage,
}

enum Stage {
    Pricing(Pricing),
    Searching(Beam),
}

impl Beams<'_> {
    fn next_attempt(&mut self, incumbent: &Incumbent) -> Attempt {
        let (bound, target) = (incumbent.lower_bound(), incumbent.target());
        let least = bound.max(self.missed + 1).min(target);
        let only_proves = std::mem::take(&mut self.may_raise_bound) && bound < target;
        // Far above the bound, loads are large and take long to price.
        let aim = if only_proves {
            bound + (target - bound) / 4
        } else {
            least.midpoint(target).min(least + least / 2)
        };
        let plain_share = if self.goes_for_proof || only_proves {
            0.0
        } else {
            f64::from(self.random.scale(PLAIN_SHARES.0, PLAIN_SHARES.1))
        };
        let effort = Effort {
            rounds: if only_proves {
                ROUNDS.0
            } else {
                (self.width / 16).clamp(ROUNDS.0, ROUNDS.1)
            },
            lifts: (self.width.ilog2() as usize / 2).clamp(2, 6),
            plain_share,
        };
        let rooms = self.table.rooms(aim);
        let pricing = Pricing::new(&self.table, rooms, effort, self.common_prices.clone());
        Attempt { aim, only_proves, stage: Stage::Pricing(pricing) }
    }

    fn learn(&mut self, aim: i64, only_proves: bool, verdict: Verdict, incumbent: &mut Incumbent) {
        match verdict {
            Verdict::Found(line) => {
                let before = incumbent.target();
                incumbent.offer(checked(self.problem, &line).expect("a table holds all the rules"));
                let gain = before - incumbent.target();
                self.missed = self.missed.min(incumbent.target() - gain.min(incumbent.gap()));
            }
            Verdict::Refuted => {
                incumbent.rule_out(aim);
                self.may_raise_bound = only_proves;
            }
            Verdict::Undecided if only_proves => {}
            Verdict::Undecided if aim < incumbent.target() => self.missed = aim,
            Verdict::Undecided => {
                self.missed = aim;
                self.may_raise_bound = !self.goes_for_proof;
                self.width = (GROWTH * self.width).min(MOST_STATES / self.table.stations);
            }
        }
    }
}

impl Strategy<Monitor> for Beams<'_> {
    fn begin_round(&mut self, _incumbent: &Incumbent, round: Round) -> i64 {
        (self.share * round.share as f64) as i64
    }

    fn advance(&mut self, _monitor: &Monitor, incumbent: &mut Incumbent, work: &mut i64) {
        let open = incumbent.lower_bound()..=incumbent.target();
        let going_on = self.attempt.take().filter(|attempt| open.contains(&attempt.aim));
        let Attempt { aim, only_proves, stage } =
            going_on.unwrap_or_else(|| self.next_attempt(incumbent));
        let table = &*self.table;
        let stage = match stage {
            Stage::Pricing(mut pricing) => {
                if pricing.advance(table, work) {
                    let (prices, common) = pricing.finish(table);
                    self.common_prices = Some(common);
                    Stage::Searching(Beam::new(
                        table,
                        prices,
                        table.rooms(aim),
                        self.width,
                        only_proves,
                    ))
                } else {
                    Stage::Pricing(pricing)
                }
            }
            Stage::Searching(mut beam) => match beam.advance(table, work) {
                Some(verdict) => return self.learn(aim, only_proves, verdict, incumbent),
                None => Stage::Searching(beam),
            },
        };
        self.attempt = Some(Attempt { aim, only_proves, stage });
    }
}
