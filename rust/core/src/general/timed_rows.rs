//! The tasks' values as each person has them, who may take more or less than the standard time.

use super::factors::Factors;
use super::workforce::Workforce;
use crate::model::{
    AREA, Adjacency, FIRST_RISK, MAX_TOTAL, Problem, TIME, Timing, greatest_divisor,
};

/// A whole number that a product has missed by the last bits still counts.
const JUST_OVER_ONE: f64 = 1.0 + 1e-15;

/// How a lane follows a task's time.
#[derive(Clone, Copy)]
enum Growth {
    /// In proportion, in whole steps. It is rounded down, which keeps bounds and proofs true.
    Steps,
    /// With a power of the time, on a binary grid on which sums leave no remainder.
    Power { power: i32, grid: f64 },
}

impl Growth {
    fn of(self, standard: f64, ratio: f64) -> f64 {
        match self {
            Self::Steps => (standard * ratio * JUST_OVER_ONE).floor(),
            Self::Power { power: 0, .. } => standard,
            Self::Power { power, grid } => (standard * ratio.powi(power) / grid).round() * grid,
        }
    }
}

/// Adds each timing's rows to the standard ones, and then lowers those to the least of anyone who
/// can do the task. Returns the highest total that each lane can have, or `None` if one is too high.
pub fn add_rows(
    factors: &mut Factors,
    base: &Problem,
    timings: &[Timing],
    workforce: &Workforce,
) -> Option<Vec<f64>> {
    let (tasks, width) = (base.task_count(), factors.width);
    let growths = growths(factors, base, timings);
    let standard = factors.rows.clone();
    for timing in timings {
        let timed = |task: usize, ratio: f64| {
            let values = standard[task * width..].iter().zip(&growths);
            values.map(move |(&value, growth)| growth.of(value, ratio))
        };
        let start = factors.rows.len();
        factors.rows.extend((0..=tasks).flat_map(|task| timed(task, timing.pace)));
        for own in &timing.own_times {
            let row = &mut factors.rows[start + own.task * width..][..width];
            row.copy_from_slice(&timed(own.task, own.ratio).collect::<Vec<_>>());
            row[TIME] = own.time as f64;
            for (factor, &risk) in own.risks.iter().enumerate() {
                row[FIRST_RISK + factor] = risk as f64;
            }
        }
    }
    let mut totals = vec![0.0; width];
    let mut divisors = vec![0; factors.added];
    for (task, able) in workforce.able_timings(tasks, timings.len()).iter().enumerate() {
        let rows = able.iter().map(|timing| (timing + 1) * (tasks + 1) + task);
        for lane in 0..width {
            let values = rows.clone().map(|row| factors.row(row)[lane]);
            factors.rows[task * width + lane] = values.reduce(f64::min).unwrap_or(0.0);
        }
        // A walk may give a task to someone who cannot do it, so here every timing counts.
        let rows = (1..=timings.len()).map(|timing| timing * (tasks + 1) + task);
        for (lane, total) in totals.iter_mut().enumerate() {
            *total += rows.clone().map(|row| factors.row(row)[lane]).fold(0.0, f64::max);
        }
        factors.affected[task] = rows.clone().fold(0, |all, row| all | factors.affected_by(row));
        for (factor, divisor) in divisors.iter_mut().enumerate() {
            let risks = rows.clone().map(|row| factors.row(row)[FIRST_RISK + factor] as i64);
            *divisor = risks.fold(*divisor, greatest_divisor);
        }
    }
    factors.steps = divisors.iter().map(|&divisor| divisor.max(1) as f64).collect();
    let in_block = |block: usize| {
        factors.lifts.pairs().map(move |(task, rank)| (block * (tasks + 1) + task, rank))
    };
    let lifts = (0..=timings.len()).flat_map(in_block).collect();
    factors.lifts = Adjacency::new((timings.len() + 1) * (tasks + 1), lifts);

    let risk: f64 = totals[FIRST_RISK..][..factors.added].iter().sum();
    let products = totals[factors.first_product_lane..].iter().copied();
    (products.fold(risk.max(totals[TIME]), f64::max) <= MAX_TOTAL as f64).then_some(totals)
}

/// Returns the problem with the least values of `add_rows`. Every valid line solves it too.
pub fn with_least_values(base: &Problem, factors: &Factors, limits: &[Option<i64>]) -> Problem {
    let mut values = base.values.clone();
    for (lane, own) in values.iter_mut().enumerate().take(FIRST_RISK + factors.added) {
        *own = (0..base.task_count()).map(|task| factors.row(task)[lane] as i64).collect();
    }
    let mut least = base.with_values(values, limits);
    least.objective = base.objective;
    for task in 0..base.task_count() {
        let (row, restrictions) = (factors.row(task), &mut least.restrictions);
        let amount = |lane: usize| row[factors.first_rule_lane + lane];
        restrictions.station_rules.set_task(task, row[TIME], amount);
        if let Some(products) = &mut restrictions.products {
            products.set_task(task, |product| row[factors.first_product_lane + product] as i64);
        }
    }
    least
}

fn growths(factors: &Factors, base: &Problem, timings: &[Timing]) -> Vec<Growth> {
    let own_ratios = timings.iter().flat_map(|timing| &timing.own_times).map(|own| own.ratio);
    let slowest = timings.iter().map(|timing| timing.pace).chain(own_ratios).fold(1.0, f64::max);
    let with_power = |lane: usize, power: i32| {
        let total: f64 = (0..base.task_count()).map(|task| factors.row(task)[lane]).sum();
        let grid = ((total * slowest.powi(power)).max(1e-200).log2().ceil() - 50.0).exp2();
        Growth::Power { power, grid }
    };
    let mut growths = vec![Growth::Steps; factors.width];
    let measures = &factors.sharing(1).measures;
    let counting: Vec<_> = measures.iter().flat_map(|each| each.counting_lanes()).collect();
    growths[AREA] = with_power(AREA, 0);
    let of_measures = FIRST_RISK + factors.added..factors.first_rule_lane;
    for (lane, growth) in of_measures.clone().zip(&mut growths[of_measures]) {
        *growth = with_power(lane, i32::from(!counting.contains(&lane)));
    }
    let powers = base.restrictions.station_rules.powers_of_time();
    for (lane, power) in (factors.first_rule_lane..).zip(powers) {
        growths[lane] = with_power(lane, power);
    }
    growths
}
