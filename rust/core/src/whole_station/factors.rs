//! The tasks' values by lane, and the risks that follow from their sums.

use crate::bounds::step;
use crate::graph::Adjacency;
use crate::load::FIRST_RISK;
use crate::measures::{BEYOND, Lanes, Measure, MeasureColumns, TOP_CATEGORY};
use crate::problem;

/// What a problem's measures are made from.
pub struct Measures {
    /// For a station of one operator, of two, and so on.
    pub columns: Vec<Vec<MeasureColumns>>,
    /// For each row of the columns, the task that it is part of.
    pub task_of: Vec<usize>,
    /// The risk of a station of category 1, in the steps of the added risks.
    pub unit_risk: f64,
    /// For each measure, the most risk that a station may have.
    pub limits: Vec<Option<i64>>,
}

/// The added factors come first, and then the measures.
pub struct Factors {
    pub added: usize,
    /// By added factor: every sum is a multiple of it.
    steps: Vec<f64>,
    staffings: Vec<Staffing>,
    pub unit_risk: f64,
    /// The number of lanes: time, area, the added risks, the measures' own, and any variance.
    pub width: usize,
    /// By task, then lane. A last row of zeros stands for no task.
    rows: Vec<f64>,
    /// The ranks of each task's lifts, for one operator.
    pub lifts: Adjacency,
    /// For each task, a bit for each factor that it can change.
    pub affected: Vec<u64>,
}

/// How a station of so many operators is measured. Each sees a share of every sum.
pub struct Staffing {
    pub share: f64,
    pub measures: Vec<Measure>,
    /// A lift's rank here, by its rank for one operator. Empty for one operator.
    ranks: Vec<u32>,
}

impl Staffing {
    /// From the ranks for one operator to these, in rising order. It is for several operators.
    pub fn rerank(&self, lifts: &mut [u32]) {
        lifts.iter_mut().for_each(|rank| *rank = self.ranks[*rank as usize]);
        lifts.sort_unstable();
    }

    /// The first that `rerank` would give.
    #[inline(always)]
    pub fn worst(&self, lifts: &[u32]) -> Option<u32> {
        match self.ranks.is_empty() {
            true => lifts.first().copied(),
            false => lifts.iter().map(|&rank| self.ranks[rank as usize]).min(),
        }
    }
}

impl Factors {
    pub fn new(base: &problem::Problem, added: usize, given: &Measures) -> Option<Self> {
        let floats = |lane: &Vec<i64>| lane.iter().map(|&value| value as f64).collect();
        let plain: Vec<_> = base.values[..FIRST_RISK + added].iter().map(floats).collect();
        let tasks = base.task_count();
        let mut owners: Vec<_> =
            (0..added).map(|at| FIRST_RISK + at..FIRST_RISK + at + 1).collect();
        let (mut values, mut staffings, mut lifts) = (Vec::new(), Vec::new(), Vec::new());
        for (operators, all_columns) in (1..).zip(&given.columns) {
            let mut lanes = Lanes { values: plain.clone(), task_of: &given.task_of };
            let (mut measures, mut ranks) = (Vec::new(), Vec::new());
            for columns in all_columns {
                let first = lanes.values.len();
                let measure = Measure::new(columns, &mut lanes)?;
                match &measure {
                    Measure::Lifting(lifting) if operators == 1 => lifts = lifting.rows().collect(),
                    Measure::Lifting(lifting) => ranks = lifting.ranks_of(&lifts)?,
                    _ => {}
                }
                owners.extend((operators == 1).then_some(first..lanes.values.len()));
                measures.push(measure);
            }
            // The lanes of one operator serve them all.
            if operators == 1 {
                values = lanes.values;
            } else if lanes.values.len() != values.len() {
                return None;
            }
            staffings.push(Staffing { share: 1.0 / f64::from(operators), measures, ranks });
        }
        values.extend(base.rules.reliability.iter().map(|times| times.variances.clone()));
        let value = |task: usize| values.iter().map(move |lane| *lane.get(task).unwrap_or(&0.0));
        let affected = |task: usize| {
            let row: Vec<_> = value(task).collect();
            let bit = |(factor, owned): (usize, &std::ops::Range<usize>)| {
                u64::from(row[owned.clone()].iter().any(|&value| value > 0.0)) << factor
            };
            owners.iter().enumerate().map(bit).sum()
        };
        let lifts = lifts.iter().map(|&row| given.task_of[row]).zip(0..);
        let is_whole = |each: &Staffing| each.measures.len() == given.limits.len();
        (given.unit_risk >= 1.0 && !staffings.is_empty() && staffings.iter().all(is_whole)).then(
            || Self {
                added,
                steps: base.values[FIRST_RISK..][..added]
                    .iter()
                    .map(|lane| step(lane) as f64)
                    .collect(),
                unit_risk: given.unit_risk,
                width: values.len(),
                rows: (0..=tasks).flat_map(value).collect(),
                affected: (0..=tasks).map(affected).collect(),
                lifts: Adjacency::new(tasks + 1, lifts),
                staffings,
            },
        )
    }

    #[inline(always)]
    pub fn row(&self, task: usize) -> &[f64] {
        &self.rows[task * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn staffing(&self, operators: usize) -> &Staffing {
        &self.staffings[operators - 1]
    }

    /// One operator's part of a sum, in whole steps.
    #[inline(always)]
    pub fn added_risk(&self, sum: f64, operators: usize) -> i64 {
        (sum * self.staffing(operators).share + 0.5) as i64
    }

    /// The least risk of an operator who bears at least this much of one lane.
    pub fn least_risk_at(&self, factor: usize, lane: usize, amount: f64) -> i64 {
        let least = |(operators, staffing): (usize, &Staffing)| {
            let Some(measure) = staffing.measures.get(factor.wrapping_sub(self.added)) else {
                let steps = operators as f64 * amount / self.steps[factor] * (1.0 - 1e-15);
                return self.added_risk(steps.ceil() * self.steps[factor], operators);
            };
            let sum = |each: usize| if each == lane { amount } else { 0.0 };
            self.counted(factor, self.unit_risk * measure.least_category(sum, None))
        };
        (1..).zip(&self.staffings).map(least).min().unwrap_or(0)
    }

    /// Each factor, with each lane that gives a bound on it.
    pub fn main_lanes(&self) -> Vec<(usize, usize)> {
        let measures = (self.added..).zip(&self.staffings[0].measures);
        let of_measures = measures.flat_map(|(factor, measure)| {
            measure.main_lanes().into_iter().map(move |lane| (factor, lane))
        });
        (0..self.added).map(|factor| (factor, FIRST_RISK + factor)).chain(of_measures).collect()
    }

    /// A risk as a limit sees it: in whole steps, and an index only up to `BEYOND`.
    #[inline(always)]
    pub fn counted(&self, factor: usize, risk: f64) -> i64 {
        (risk.min(self.top(factor) * (BEYOND / TOP_CATEGORY)) + 0.5) as i64
    }

    #[inline(always)]
    pub fn top(&self, factor: usize) -> f64 {
        if factor < self.added { f64::INFINITY } else { TOP_CATEGORY * self.unit_risk }
    }
}
