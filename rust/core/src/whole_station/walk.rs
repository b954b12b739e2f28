//! A random walk by shifts and swaps, over lines that keep the rules but may pass a limit.
//!
//! The joint rules count as limits here.

use super::costs::{Costs, Limit};
use super::parallel::{Staffed, by_last_operator};
use super::problem::Problem;
use super::stations::{CAPACITIES, Capacity, Change, Stations};
use crate::bits;
use crate::load::{AREA, TIME};
use crate::neighbourhood::{Exchange, Neighbourhood, draw};
use crate::problem::MAX_FACTORS;
use crate::random::Random;

pub struct Walk<'a> {
    problem: &'a Problem,
    pub line: Neighbourhood,
    stations: Stations<'a>,
    pub costs: Costs,
    /// Those that can be passed.
    capacities: Vec<Capacity>,
    /// By station, then capacity.
    excesses: Vec<[f64; CAPACITIES.len()]>,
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
    pub fn new(problem: &'a Problem, floors: &[i64], line: &[usize]) -> Self {
        let (base, factors, line) = (&problem.base, floors.len(), Staffed::of(line));
        let (station_of, count) = (&line.station_of, line.operators.len());
        let mut stations = Stations::of(problem, &line);
        let risk = |at: usize| stations.risk(at % factors, at / factors);
        let risks: Vec<_> = (0..count * factors).map(risk).collect();
        let typical_risk = typical_risk(problem, &mut stations, station_of);
        let can_be_passed = |capacity: &Capacity| match capacity {
            Capacity::Time => {
                base.limits[TIME] < base.total(TIME) || base.rules.reliability.is_some()
            }
            Capacity::Area => base.limits[AREA] < base.total(AREA) || base.has_own_areas(),
            Capacity::Equipment => base.rules.equipment.is_some(),
        };
        let excesses =
            (0..count).map(|at| CAPACITIES.map(|each| stations.excess(each, at))).collect();
        let mut walk = Self {
            problem,
            line: Neighbourhood::new(base, station_of),
            stations,
            costs: Costs::new(problem, floors, typical_risk),
            capacities: CAPACITIES.into_iter().filter(can_be_passed).collect(),
            excesses,
            risk_costs: vec![0.0; risks.len()],
            risks,
            peaks: Vec::new(),
            typical_risk,
            moved: base.rules.moves.count(station_of),
            move_price: 0.0,
            changed: [[(0.0, 0.0); 2]; MAX_FACTORS],
        };
        walk.peaks = (0..factors).map(|factor| walk.peak(factor)).collect();
        (0..count).for_each(|station| walk.count_passed(station, 1));
        walk
    }

    /// Goes to another line, and keeps the prices that it has learnt.
    pub fn jump_to(&mut self, floors: &[i64], line: &[usize]) {
        let old = std::mem::replace(self, Self::new(self.problem, floors, line));
        self.costs.take_prices(&old.costs);
        self.move_price = old.move_price;
    }

    /// Goes to a line near this one, and keeps all its costs as they are.
    pub fn step_to(&mut self, floors: &[i64], line: &[usize]) {
        let old = std::mem::replace(self, Self::new(self.problem, floors, line));
        self.costs.take_all_but_counts(old.costs);
        (self.move_price, self.typical_risk) = (old.move_price, old.typical_risk);
    }

    pub fn staffed(&self) -> Staffed {
        Staffed {
            station_of: self.line.station_of.clone(),
            operators: self.stations.operators.clone(),
        }
    }

    /// As a `Line` holds it.
    pub fn to_line(&self) -> Vec<usize> {
        by_last_operator(&self.line.station_of, &self.stations.operators)
    }

    pub fn is_valid(&self) -> bool {
        self.costs.limits.iter().all(|limit| limit.passed == 0)
    }

    /// Call it after any change to the costs. The softness is in typical risks.
    pub fn soften(&mut self, softness: f64) {
        self.costs.soften(softness * self.typical_risk, &self.risks, self.problem.base.objective);
        let factors = self.peaks.len();
        let stations = self.risk_costs.chunks_mut(factors).zip(self.risks.chunks(factors));
        for ((costs, risks), &operators) in stations.zip(&self.stations.operators) {
            for (factor, (cost, &risk)) in costs.iter_mut().zip(risks).enumerate() {
                *cost = self.costs.of_risk(factor, risk, operators);
            }
        }
    }

    /// Calls `visit` after each exchange that it makes.
    pub fn sweep(
        &mut self,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: impl FnMut(&Self),
    ) {
        let base = &self.problem.base;
        match self.problem.is_parallel() || base.rules.are_joint() || base.has_own_areas() {
            true => self.sweep_with::<false>(temperature, tries, random, visit),
            false => self.sweep_with::<true>(temperature, tries, random, visit),
        }
    }

    /// `PLAIN` says that each station has one operator, and the lanes' own limits as its capacities.
    /// As a constant, it spares such problems the cost of the others.
    fn sweep_with<const PLAIN: bool>(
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
            let (mut changes, mut affected) = self.changes(exchange);
            if !PLAIN {
                let Some(operators) = self.operators_after(exchange, random) else { continue };
                if operators[0] != self.stations.operators[exchange.target] {
                    affected = (1 << self.peaks.len()) - 1;
                }
                [changes[0].operators, changes[1].operators] = operators;
            }
            if self.costs_at_most::<PLAIN>(changes, affected, allowance * temperature)
                && self.line.allows(base, exchange)
            {
                self.apply(changes, affected);
                self.line.apply(base, exchange);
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
            Change { station: target, leaving: other, entering: task, operators: 1 },
            Change { station: source, leaving: task, entering: other, operators: 1 },
        ];
        (changes, affected[task] | affected[other])
    }

    /// Of the receiving station and of the other. A task that allows several may take some along.
    #[inline(always)]
    fn operators_after(&self, exchange: Exchange, random: &mut Random) -> Option<[usize; 2]> {
        let (Exchange { task, source, target, other }, problem) = (exchange, self.problem);
        let now = [target, source].map(|station| self.stations.operators[station]);
        if problem.allowance(task) == 1 && other.is_none_or(|other| problem.allowance(other) == 1) {
            return Some(now);
        }
        let allowed = |station: usize, change| {
            self.line.members_after(station, change).map(|task| problem.allowance(task)).max()
        };
        let both = now[0] + now[1];
        let most = allowed(target, [other, Some(task)])?.min(both - 1);
        let least = both.saturating_sub(allowed(source, [Some(task), other])?).max(1);
        let (bits, choices) = (random.bits(), (most + 1).checked_sub(least).filter(|&it| it > 0)?);
        let count = if bits >> 62 == 0 {
            least + draw(bits, 0, choices)
        } else {
            now[0].clamp(least, most)
        };
        Some([count, both - count])
    }

    /// No cost is negative, so it stops as soon as the new ones pass the old and the allowance.
    #[inline(always)]
    fn costs_at_most<const PLAIN: bool>(
        &mut self,
        changes: [Change; 2],
        affected: u64,
        mut allowance: f32,
    ) -> bool {
        let factors = self.peaks.len();
        for &capacity in &self.capacities {
            let limit = &self.costs.limits[capacity as usize];
            for change in changes {
                let (lane, before) =
                    (capacity as usize, self.excesses[change.station][capacity as usize]);
                let after = match PLAIN {
                    true => before + self.stations.gain(lane, change),
                    false => self.stations.excess_after(capacity, change),
                };
                allowance += limit.penalty(before) - limit.penalty(after);
            }
        }
        for factor in bits::ones(affected) {
            allowance += self.risk_costs[changes[1].station * factors + factor]
                + self.risk_costs[changes[0].station * factors + factor];
        }
        for factor in bits::ones(affected) {
            for (side, change) in changes.into_iter().enumerate() {
                let change = if PLAIN { Change { operators: 1, ..change } } else { change };
                if allowance < 0.0 {
                    return false;
                }
                let risk = self.stations.risk_after(factor, change);
                let cost = self.costs.of_risk(factor, risk, change.operators);
                self.changed[factor][side] = (risk, cost);
                allowance -= cost;
            }
        }
        allowance >= 0.0
    }

    fn apply(&mut self, changes: [Change; 2], affected: u64) {
        let (factors, mut fallen) = (self.peaks.len(), 0);
        for (side, change) in changes.into_iter().enumerate() {
            let Change { station, leaving, entering, operators } = change;
            self.count_passed(station, -1);
            for &capacity in &self.capacities {
                self.excesses[station][capacity as usize] =
                    self.stations.excess_after(capacity, change);
            }
            self.stations.operators[station] = operators;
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
        let count = |limit: &mut Limit, amount: f64| {
            limit.passed =
                limit.passed.wrapping_add_signed(sign * isize::from(limit.is_passed_by(amount)));
        };
        let (of_capacities, of_risks) = self.costs.limits.split_at_mut(CAPACITIES.len());
        for &capacity in &self.capacities {
            count(&mut of_capacities[capacity as usize], self.excesses[station][capacity as usize]);
        }
        let risks = &self.risks[station * self.peaks.len()..];
        of_risks.iter_mut().zip(risks).for_each(|(limit, &risk)| count(limit, risk));
    }
}

/// The median, over tasks and factors, of what a station would lose with the task. A mean would be
/// swayed by the jumps of an index.
fn typical_risk(problem: &Problem, stations: &mut Stations, station_of: &[usize]) -> f64 {
    let mut losses = Vec::new();
    for (leaving, &station) in station_of.iter().enumerate().step_by(station_of.len() / 1000 + 1) {
        for factor in bits::ones(problem.factors.affected[leaving]) {
            let top = problem.factors.top(factor);
            let without =
                stations.risk_after(factor, Change { leaving, ..stations.unchanged(station) });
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
