//! What a station costs a walk: a smooth stand-in for the peaks, and a price on each limit passed.
//!
//! The objective sees only each factor's worst station, so most moves leave it as it is. Here every
//! station costs `exp((risk - reference) / softness)`. That rewards any levelling while the
//! softness is high, and comes to count only the peaks as it falls.

use super::problem::GeneralProblem;
use super::workplaces::{CAPACITIES, Capacity};
use crate::model::{AREA, Objective, ProductLimits, TIME};

/// Risk past the top category does not count, but a slight slope still shows the way down.
const SLOPE_PAST_TOP: f64 = 0.05;
/// The least that passing a limit costs, as a share of its price. An index can pass it by a hair.
const LEAST_PENALTY: f32 = 0.1;
/// So many doublings above the average, a cost goes on in a straight line. A walk can then still
/// pass through a line in which one station is far too high.
const MOST_DOUBLINGS: f32 = 4.0;
/// A price may have risen without end on a line that the walk has left.
const HIGHEST_KEPT_PRICE: f32 = 20.0;
const PRICES: (f32, f32) = (0.05, 1e6);

/// A limit that a walk may pass, at a price.
#[derive(Clone, Copy)]
pub struct Limit {
    most: f64,
    /// One over what a typical task brings.
    per_task: f64,
    price: f32,
    /// How many stations, or pairs of tasks, are over it.
    pub passed: usize,
}

impl Limit {
    fn new(most: f64, typical_task: f64) -> Self {
        Self { most, per_task: 1.0 / typical_task.max(1.0), price: 1.0, passed: 0 }
    }

    /// Returns whether the amount is over the limit.
    #[inline(always)]
    pub fn is_passed_by(&self, amount: f64) -> bool {
        amount > self.most
    }

    /// Changes the number of those that are over it.
    #[inline(always)]
    pub fn count(&mut self, more: isize) {
        self.passed = self.passed.wrapping_add_signed(more);
    }

    /// Returns the cost of so many more breaches, where each costs the same.
    #[inline(always)]
    pub fn of_count(&self, more: isize) -> f32 {
        self.price * more as f32
    }

    /// Returns what the amount costs, which is nothing within the limit.
    #[inline(always)]
    pub fn penalty(&self, amount: f64) -> f32 {
        let penalty =
            || self.price * (LEAST_PENALTY + ((amount - self.most) * self.per_task) as f32);
        if self.is_passed_by(amount) { penalty() } else { 0.0 }
    }
}

#[derive(Clone, Copy)]
struct Level {
    reference: f64,
    top: f64,
    /// Zero for a factor whose peak no line can change.
    weight: f32,
}

/// The present prices of the limits, and the present shape of the cost of risk.
pub struct Costs {
    /// On the excess over each of `CAPACITIES`, on each factor, on groups that are split, on what
    /// the layout adds, in steps of time, on tasks that are barred to their person, and on the
    /// people's own limits.
    pub limits: Vec<Limit>,
    levels: Vec<Level>,
    /// In doublings of the cost for each step of risk.
    steepness: f64,
}

impl Costs {
    /// Starts with every price at 1. `typical_risk` is what one task adds to a station.
    pub fn new(problem: &GeneralProblem, floors: &[i64], typical_risk: f64) -> Self {
        let (base, factors) = (&problem.base, &problem.factors);
        let mean = |lane: usize| base.total(lane) as f64 / base.task_count() as f64;
        // The products' times have steps of their own.
        let product_time =
            base.restrictions.products.as_ref().map_or(0.0, ProductLimits::mean_time);
        let of_capacities = [mean(TIME), mean(AREA), 1.0, product_time, product_time / 2.0]
            .map(|typical| Limit::new(0.0, typical));
        let of_factor = |factor: usize| {
            // Risks are counted to the nearest step.
            let most = problem.limits[factor];
            let binds = most < factors.counted(factor, f64::MAX);
            Limit::new(if binds { most as f64 + 0.499 } else { f64::MAX }, typical_risk)
        };
        let level = |factor| Level { reference: 0.0, top: factors.top(factor), weight: 0.0 };
        let others = [1.0, mean(TIME), 1.0, typical_risk].map(|typical| Limit::new(0.0, typical));
        let mut costs = Self {
            limits: of_capacities
                .into_iter()
                .chain((0..floors.len()).map(of_factor))
                .chain(others)
                .collect(),
            levels: (0..floors.len()).map(level).collect(),
            steepness: 0.0,
        };
        costs.heed_risk(floors);
        costs
    }

    /// Returns the limit on pairs of tasks that are in one group and in different stations.
    #[inline(always)]
    pub fn split_pairs(&mut self) -> &mut Limit {
        &mut self.limits[CAPACITIES.len() + self.levels.len()]
    }

    /// Returns the limit that the layout's exchanges may use as they see fit.
    #[inline(always)]
    pub fn of_layout(&mut self) -> &mut Limit {
        &mut self.limits[CAPACITIES.len() + self.levels.len() + 1]
    }

    /// Returns the limit on the tasks that their person cannot do.
    #[inline(always)]
    pub fn barred_tasks(&mut self) -> &mut Limit {
        &mut self.limits[CAPACITIES.len() + self.levels.len() + 2]
    }

    /// Returns the limit on the risk beyond a person's own limits.
    #[inline(always)]
    pub fn own_limits(&mut self) -> &mut Limit {
        &mut self.limits[CAPACITIES.len() + self.levels.len() + 3]
    }

    /// Gives every limit the same price.
    pub fn set_prices(&mut self, price: f32) {
        self.limits.iter_mut().for_each(|limit| limit.price = price);
    }

    /// Sets the highest prices, for a walk that stays among valid lines.
    pub fn forbid_passing(&mut self) {
        self.set_prices(PRICES.1);
    }

    /// Takes over another walk's prices, but none that is very high.
    pub fn take_prices(&mut self, other: &Self) {
        self.limits
            .iter_mut()
            .zip(&other.limits)
            .for_each(|(own, its)| own.price = its.price.min(HIGHEST_KEPT_PRICE));
    }

    /// Takes over another walk's costs. The stations that are over a limit stay as they are counted
    /// here.
    pub fn take_all_but_counts(&mut self, other: Self) {
        let counted = std::mem::replace(self, other);
        self.limits.iter_mut().zip(counted.limits).for_each(|(own, old)| own.passed = old.passed);
    }

    /// Makes risk within its limit cost nothing.
    pub fn ignore_risk(&mut self) {
        self.levels.iter_mut().for_each(|level| level.weight = 0.0);
    }

    /// Undoes `ignore_risk`.
    pub fn heed_risk(&mut self, floors: &[i64]) {
        for (level, &floor) in self.levels.iter_mut().zip(floors) {
            level.weight = f32::from((floor as f64) < level.top.round());
        }
    }

    /// Makes a limit dearer while some station is over it, and cheaper while none is.
    pub fn adapt_prices(&mut self) {
        for limit in &mut self.limits {
            let change = if limit.passed > 0 { 1.05 } else { 0.88 };
            limit.price = (limit.price * change).clamp(PRICES.0, PRICES.1);
        }
    }

    /// Sets the references so that a station's cost for a factor is 1 on average. Every factor's
    /// peak then weighs the same. `risks` are by station, then factor.
    pub fn soften(&mut self, softness: f64, risks: &[f64], objective: Objective) {
        self.steepness = std::f64::consts::LOG2_E / softness;
        let factors = self.levels.len();
        let reference = |group: std::ops::Range<usize>| {
            let counted = risks.chunks(factors).flat_map(|station| {
                group.clone().map(|factor| self.levels[factor].damped(station[factor]))
            });
            let peak = counted.clone().fold(0.0, f64::max);
            let total: f32 =
                counted.map(|risk| exp2(((risk - peak) * self.steepness).max(-60.0) as f32)).sum();
            peak + softness * (f64::from(total) * factors as f64 / risks.len() as f64).ln()
        };
        let references: Vec<_> = match objective {
            Objective::Mean => (0..factors).map(|factor| reference(factor..factor + 1)).collect(),
            Objective::Worst => vec![reference(0..factors); factors],
        };
        self.levels.iter_mut().zip(references).for_each(|(level, at)| level.reference = at);
    }

    /// Returns the number of factors.
    pub fn factors(&self) -> usize {
        self.levels.len()
    }

    /// Returns what it costs to hold so much more than a capacity.
    #[inline(always)]
    pub fn of_excess(&self, capacity: Capacity, excess: f64) -> f32 {
        self.limits[capacity as usize].penalty(excess)
    }

    /// Returns the excess over a capacity that costs so much more.
    pub fn excess_worth(&self, capacity: Capacity, cost: f32) -> f64 {
        let limit = &self.limits[capacity as usize];
        f64::from(cost / limit.price) / limit.per_task
    }

    /// Returns what a workplace's risk costs. Each of the operators bears the risk, and counts.
    #[inline(always)]
    pub fn of_risk(&self, factor: usize, risk: f64, operators: usize) -> f32 {
        let level = &self.levels[factor];
        let power = ((level.damped(risk) - level.reference) * self.steepness) as f32;
        let within = power.clamp(-60.0, MOST_DOUBLINGS);
        let cost = level.weight * exp2(within) * (1.0 + 2.0 / 3.0 * (power - within));
        operators as i32 as f32 * (cost + self.limits[CAPACITIES.len() + factor].penalty(risk))
    }
}

impl Level {
    #[inline(always)]
    fn damped(&self, risk: f64) -> f64 {
        if risk > self.top { self.top + SLOPE_PAST_TOP * (risk - self.top) } else { risk }
    }
}

/// For powers from -126 to 127. It is within 0.3 %, and with no kink. It is a few instructions, and
/// gives the same bits on every machine.
#[inline(always)]
fn exp2(power: f32) -> f32 {
    let shifted = power + 127.0;
    let whole = shifted as i32;
    let part = shifted - whole as f32;
    f32::from_bits((whole << 23) as u32) * (1.0 + part * (2.0 / 3.0 + part * (1.0 / 3.0)))
}
