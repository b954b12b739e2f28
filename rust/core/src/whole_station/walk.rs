//! A random walk by shifts and swaps, over lines that keep the rules but may pass a limit.

use super::costs::Costs;
use super::problem::Problem;
use super::stations::{Change, Stations};
use crate::bits;
use crate::load::FIRST_RISK;
use crate::neighbourhood::{Exchange, Neighbourhood, draw};
use crate::problem::MAX_FACTORS;
use crate::random::Random;

pub struct Walk<'a> {
    problem: &'a Problem,
    pub line: Neighbourhood,
    stations: Stations<'a>,
    pub costs: Costs,
    /// Of time and area, those whose limit can be passed.
    limited_lanes: Vec<usize>,
    /// By station, then factor: each risk, and what it costs.
    risks: Vec<f64>,
    risk_costs: Vec<f32>,
    pub peaks: Vec<i64>,
    /// What one task adds to a station's risk, on average.
    pub typical_risk: f64,
    /// How many moves from today's line it stands, and what each costs, in temperatures.
    pub moved: usize,
    pub move_price: f32,
    /// By factor: the new risk and cost of the two stations of the exchange in hand.
    changed: [[(f64, f32); 2]; MAX_FACTORS],
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, floors: &[i64], station_of: &[usize]) -> Self {
        let (base, factors) = (&problem.base, floors.len());
        let mut stations = Stations::of(problem, station_of);
        let risk = |at: usize| stations.risk(at % factors, at / factors);
        let risks: Vec<_> = (0..base.stations * factors).map(risk).collect();
        let typical_risk = typical_risk(problem, &mut stations, station_of);
        let mut walk = Self {
            problem,
            line: Neighbourhood::new(base, station_of),
            stations,
            costs: Costs::new(problem, floors, typical_risk),
            limited_lanes: (0..FIRST_RISK)
                .filter(|&lane| base.limits[lane] < base.total(lane))
                .collect(),
            risk_costs: vec![0.0; risks.len()],
            risks,
            peaks: Vec::new(),
            typical_risk,
            moved: base.rules.moves.count(station_of),
            move_price: 0.0,
            changed: [[(0.0, 0.0); 2]; MAX_FACTORS],
        };
        walk.peaks = (0..factors).map(|factor| walk.peak(factor)).collect();
        (0..base.stations).for_each(|station| walk.count_passed(station, 1));
        walk
    }

    /// Goes to another line, and keeps the prices that it has learnt.
    pub fn jump_to(&mut self, floors: &[i64], station_of: &[usize]) {
        let old = std::mem::replace(self, Self::new(self.problem, floors, station_of));
        self.costs.take_prices(&old.costs);
        self.move_price = old.move_price;
    }

    pub fn is_valid(&self) -> bool {
        self.costs.limits.iter().all(|limit| limit.passed == 0)
    }

    /// Call it after any change to the costs. The softness is in typical risks.
    pub fn soften(&mut self, softness: f64) {
        self.costs.soften(softness * self.typical_risk, &self.risks, self.problem.base.objective);
        let factors = (0..self.peaks.len()).cycle();
        for ((cost, &risk), factor) in self.risk_costs.iter_mut().zip(&self.risks).zip(factors) {
            *cost = self.costs.of_risk(factor, risk);
        }
    }

    /// Calls `visit` after each exchange that it makes.
    pub fn sweep(
        &mut self,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        mut visit: impl FnMut(&Self),
    ) {
        let (base, counts_moves) = (&self.problem.base, self.move_price > 0.0);
        for done in 0..tries {
            let bits = random.bits();
            let exchange = match counts_moves && done % 2 == 0 {
                true => self.line.draw_homeward(base, bits),
                false => self.line.draw(bits),
            };
            let Some(exchange) = exchange else { continue };
            let mut allowance = exponential(draw(bits, 3, 1 << 16));
            let moved = if counts_moves { exchange.moves_after(base, self.moved) } else { 0 };
            if counts_moves {
                if base.rules.moves.most.is_some_and(|most| moved > most) {
                    continue;
                }
                allowance -= self.move_price * (moved as f32 - self.moved as f32);
            }
            if self.costs_at_most(exchange, allowance * temperature)
                && self.line.allows(base, exchange)
            {
                self.apply(exchange);
                self.moved = moved;
                visit(self);
            }
        }
    }

    /// The receiving station comes first, since it is the more likely to rule the exchange out.
    #[inline(always)]
    fn changes(&self, Exchange { task, source, target, other }: Exchange) -> ([Change; 2], u64) {
        let (other, affected) =
            (other.unwrap_or(self.stations.no_task), &self.problem.factors.affected);
        let changes = [
            Change { station: target, leaving: other, entering: task },
            Change { station: source, leaving: task, entering: other },
        ];
        (changes, affected[task] | affected[other])
    }

    /// No cost is negative, so it stops as soon as the new ones pass the old and the allowance.
    #[inline(always)]
    fn costs_at_most(&mut self, exchange: Exchange, mut allowance: f32) -> bool {
        let ((changes, affected), factors) = (self.changes(exchange), self.peaks.len());
        for &lane in &self.limited_lanes {
            let limit = &self.costs.limits[lane];
            for change in changes {
                allowance += limit.penalty(self.stations.sums(change.station)[lane])
                    - limit.penalty(self.stations.sum_after(lane, change));
            }
        }
        for factor in bits::ones(affected) {
            allowance += self.risk_costs[exchange.source * factors + factor]
                + self.risk_costs[exchange.target * factors + factor];
        }
        for factor in bits::ones(affected) {
            for (side, change) in changes.into_iter().enumerate() {
                if allowance < 0.0 {
                    return false;
                }
                let risk = self.stations.risk_after(factor, change);
                let cost = self.costs.of_risk(factor, risk);
                self.changed[factor][side] = (risk, cost);
                allowance -= cost;
            }
        }
        allowance >= 0.0
    }

    fn apply(&mut self, exchange: Exchange) {
        let ((changes, affected), factors) = (self.changes(exchange), self.peaks.len());
        let mut fallen = 0;
        for (side, Change { station, leaving, entering }) in changes.into_iter().enumerate() {
            self.count_passed(station, -1);
            self.stations.remove(leaving, station);
            self.stations.place(entering, station);
            for factor in bits::ones(affected) {
                let (at, peak) = (station * factors + factor, &mut self.peaks[factor]);
                fallen |= u64::from(self.problem.factors.counted(factor, self.risks[at]) == *peak)
                    << factor;
                (self.risks[at], self.risk_costs[at]) = self.changed[factor][side];
                *peak = self.problem.factors.counted(factor, self.risks[at]).max(*peak);
            }
            self.count_passed(station, 1);
        }
        bits::ones(fallen).for_each(|factor| self.peaks[factor] = self.peak(factor));
        self.line.apply(&self.problem.base, exchange);
    }

    pub fn highest_station(&self, factor: usize) -> usize {
        let risks = self.risks[factor..].iter().step_by(self.peaks.len()).enumerate();
        risks.max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(station, _)| station)
    }

    fn peak(&self, factor: usize) -> i64 {
        let risks = self.risks[factor..].iter().step_by(self.problem.limits.len());
        self.problem.factors.counted(factor, risks.copied().fold(0.0, f64::max))
    }

    #[inline(always)]
    fn count_passed(&mut self, station: usize, sign: isize) {
        let risks = &self.risks[station * self.peaks.len()..];
        let amounts = self.stations.sums(station)[..FIRST_RISK].iter().chain(risks);
        for (limit, &amount) in self.costs.limits.iter_mut().zip(amounts) {
            limit.passed =
                limit.passed.wrapping_add_signed(sign * isize::from(limit.is_passed_by(amount)));
        }
    }
}

/// The median, over tasks and factors, of what a station would lose with the task. A mean would be
/// swayed by the jumps of an index.
fn typical_risk(problem: &Problem, stations: &mut Stations, station_of: &[usize]) -> f64 {
    let (mut losses, entering) = (Vec::new(), stations.no_task);
    for (leaving, &station) in station_of.iter().enumerate().step_by(station_of.len() / 1000 + 1) {
        for factor in bits::ones(problem.factors.affected[leaving]) {
            let top = problem.factors.top(factor);
            let without = stations.risk_after(factor, Change { station, leaving, entering });
            losses.push(stations.risk(factor, station).min(top) - without.min(top));
        }
    }
    losses.retain(|&loss| loss >= 1.0);
    losses.sort_unstable_by(f64::total_cmp);
    losses.get(losses.len() / 2).copied().unwrap_or(problem.factors.unit_risk)
}

/// About `-ln((draw + 1) / 65536)`, read off the bits of a float.
#[inline(always)]
fn exponential(draw: usize) -> f32 {
    let below_top = 65536_f32.to_bits() - ((draw + 1) as f32).to_bits();
    below_top as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}
