//! An additive problem that every valid line solves too. It gives bounds, proofs that there is no
//! line, and lines to start from.
//!
//! Its factors are the main lanes: lifts a minute, actions a minute, and so on. A limit on a risk
//! becomes the most that such a lane can hold. Its limits are one operator's, so a layout whose
//! stations have several cannot solve it as it is.

use super::means::MeanBounds;
use super::problem::GeneralProblem;
use super::workplaces::Workplaces;
use crate::additive::bounds;
use crate::model::{AREA, FIRST_RISK, MAX_FACTORS, Problem, TIME};

/// A lane is rounded down to this many steps in all, which keeps the loads narrow.
const STEPS: f64 = (1 << 23) as f64;

/// The additive problem, and what its lanes stand for.
pub struct Relaxation {
    pub added: Problem,
    /// For each of its factors: the factor and the lane that it stands for, and its step.
    origins: Vec<(usize, usize, f64)>,
}

impl Relaxation {
    /// Rounds the main lanes down to whole steps, and finds their limits.
    pub fn new(problem: &GeneralProblem) -> Self {
        let (base, factors) = (&problem.base, &problem.factors);
        let mut values = base.values[..FIRST_RISK].to_vec();
        let mut limits = vec![Some(base.limits[TIME]), Some(base.limits[AREA])];
        let mut origins = Vec::new();
        for (factor, lane) in factors.main_lanes().into_iter().take(MAX_FACTORS) {
            let amounts = (0..base.task_count()).map(|task| factors.row(task)[lane]);
            let step = step_of(&amounts.clone().collect::<Vec<_>>());
            // Sums that the grid has left a hair short of a whole step still count as that step.
            let counts: Vec<_> = amounts.map(|amount| (amount / step + 1e-7) as i64).collect();
            let is_within = |count: i64| {
                factors.least_risk_at(factor, lane, amount(count, step)) <= problem.limits[factor]
            };
            let (mut low, mut high) = (0, counts.iter().sum::<i64>());
            while low < high {
                let middle = (low + high + 1) / 2;
                (low, high) = if is_within(middle) { (middle, high) } else { (low, middle - 1) };
            }
            limits.push(Some(low));
            values.push(counts);
            origins.push((factor, lane, step));
        }
        let added = base.with_values(values, &limits);
        // The margins are those of one operator.
        let added = if problem.staffing.is_chosen() { added } else { added.tightened() };
        Self { added, origins }
    }

    /// Returns the problem with only the lanes that a limit binds, since the others would weaken
    /// dominance.
    pub fn for_any_line(&self) -> Problem {
        let added = &self.added;
        let binds = |&lane: &usize| lane < FIRST_RISK || added.has_limit(lane);
        let lanes = (0..added.values.len()).filter(binds);
        let (mut values, limits): (Vec<_>, Vec<_>) =
            lanes.map(|lane| (added.values[lane].clone(), Some(added.limits[lane]))).unzip();
        values.resize(values.len().max(FIRST_RISK + 1), vec![0; added.task_count()]);
        added.with_values(values, &limits)
    }

    /// Raises the floors to those of a problem with the lanes of this one. Returns `None` if that
    /// has no line.
    pub fn raise_floors(
        &self,
        problem: &GeneralProblem,
        floors: &mut [i64],
        added: &Problem,
    ) -> Option<()> {
        for (&(factor, lane, step), count) in self.origins.iter().zip(bounds::peak_floors(added)?) {
            let risk = problem.factors.least_risk_at(factor, lane, amount(count, step));
            floors[factor] = floors[factor].max(risk);
        }
        Some(())
    }
}

/// The least that a station can have in a lane in which it has so many steps. The margin covers the
/// grid, and is far below the tolerance of any threshold.
fn amount(count: i64, step: f64) -> f64 {
    count as f64 * step * (1.0 - 1e-13)
}

/// The smallest amount, if the others are multiples of it, as counts of lifts or actions are: the
/// bounds then see that a lift cannot be shared. Otherwise a fine step.
fn step_of(amounts: &[f64]) -> f64 {
    let total: f64 = amounts.iter().sum();
    let finest = (total / STEPS).max(f64::MIN_POSITIVE);
    let divisor = amounts.iter().fold(0.0, |mut divisor: f64, &(mut amount)| {
        while divisor >= finest {
            (amount, divisor) = (divisor, (amount - (amount / divisor).round() * divisor).abs());
        }
        amount
    });
    // The remainders gather errors, which the total does not have.
    let step = total / (total / divisor).round();
    let divides = |amount: &f64| (amount - (amount / step).round() * step).abs() <= amount * 1e-13;
    if step >= finest && amounts.iter().all(divides) { step } else { finest }
}

/// Returns the floors that hold in any layout: those of each task alone, and of the mean of at most
/// so many operators. It is `None` if one passes a limit.
pub fn common_floors(problem: &GeneralProblem, operators: usize) -> Option<Vec<i64>> {
    let (mut workplaces, mut floors) =
        (Workplaces::empty(problem, 1), vec![0; problem.limits.len()]);
    for task in 0..problem.base.task_count() {
        workplaces.place(task, 0);
        for (factor, floor) in floors.iter_mut().enumerate() {
            *floor = workplaces.least_risk(factor, 0).max(*floor);
        }
        workplaces.remove(task, 0);
    }
    let totals = problem.totals();
    MeanBounds::new(problem).each(
        |lane| totals[lane],
        operators,
        |factor, least| {
            floors[factor] = floors[factor].max(least);
        },
    );
    problem.admits(&floors).then_some(floors)
}
