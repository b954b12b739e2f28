//! The tasks' values by lane, and the risks that follow from their sums.

use std::ops::Range;

use crate::model::{
    Adjacency, BEYOND, FIRST_RISK, Lanes, Measure, MeasureColumns, Problem, TOP_CATEGORY,
    common_divisor,
};

/// What a problem's whole-station indices are made from.
#[derive(Clone, Debug)]
pub struct Measures {
    /// How many of the problem's rows of risks count. A row of zeros may stand in for none.
    pub added_factors: usize,
    /// The measures for a station of one operator, of two, and so on.
    pub by_operators: Vec<Vec<MeasureColumns>>,
    /// For each row of the columns, the task that it is part of.
    pub task_of: Vec<usize>,
    /// The risk of a station of category 1, in the steps of the added risks.
    pub unit_risk: f64,
    /// For each measure, the most risk that a station may have.
    pub limits: Vec<Option<i64>>,
}

impl Measures {
    /// Returns those of a problem that has only added factors.
    pub(crate) fn none(base: &Problem, most_in_station: usize) -> Self {
        Self {
            added_factors: base.factor_count(),
            by_operators: vec![Vec::new(); most_in_station],
            task_of: Vec::new(),
            unit_risk: 1.0,
            limits: Vec::new(),
        }
    }
}

/// The added factors come first, and then the measures.
pub struct Factors {
    pub added: usize,
    /// By added factor: every sum is a multiple of it.
    pub(super) steps: Vec<f64>,
    sharings: Vec<Sharing>,
    /// By factor: its lanes.
    owners: Vec<Range<usize>>,
    pub unit_risk: f64,
    /// The number of lanes: time, area, the added risks, the measures' own, the station rules',
    /// and each product's time.
    pub width: usize,
    /// Where those of the station rules start.
    pub first_rule_lane: usize,
    /// Where those of the products start.
    pub first_product_lane: usize,
    /// By task, then lane. A last row of zeros stands for no task. Where people differ in their
    /// times, these are the least of any, and each timing's own rows follow in the same way.
    pub(super) rows: Vec<f64>,
    /// The ranks of each row's lifts, for one operator.
    pub lifts: Adjacency,
    /// For each task, a bit for each factor that it can change.
    pub affected: Vec<u64>,
}

/// How a station of so many operators is measured. Each sees a share of every sum.
pub struct Sharing {
    pub share: f64,
    pub measures: Vec<Measure>,
    /// A lift's rank here, by its rank for one operator. Empty for one operator.
    ranks: Vec<u32>,
}

impl Sharing {
    /// Turns the ranks for one operator into these, in rising order. It is for several operators.
    pub fn rerank(&self, lifts: &mut [u32]) {
        for rank in &mut *lifts {
            *rank = self.ranks[*rank as usize];
        }
        lifts.sort_unstable();
    }

    /// Returns the first rank that `rerank` would give.
    #[inline(always)]
    pub fn worst(&self, lifts: &[u32]) -> Option<u32> {
        if self.ranks.is_empty() {
            lifts.first().copied()
        } else {
            lifts.iter().map(|&rank| self.ranks[rank as usize]).min()
        }
    }
}

impl Factors {
    /// Builds the lanes, or returns `None` if a measure is wrong.
    pub fn new(base: &Problem, given: &Measures) -> Option<Self> {
        let added = given.added_factors;
        let floats = |lane: &Vec<i64>| lane.iter().map(|&value| value as f64).collect();
        let plain: Vec<_> = base.values[..FIRST_RISK + added].iter().map(floats).collect();
        let tasks = base.task_count();
        let mut owners: Vec<_> =
            (0..added).map(|at| FIRST_RISK + at..FIRST_RISK + at + 1).collect();
        let (mut values, mut sharings, mut lifts) = (Vec::new(), Vec::new(), Vec::new());
        for (operators, all_columns) in (1..).zip(&given.by_operators) {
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
                if operators == 1 {
                    owners.push(first..lanes.values.len());
                }
                measures.push(measure);
            }
            // The lanes of one operator serve them all.
            if operators == 1 {
                values = lanes.values;
            } else if lanes.values.len() != values.len() {
                return None;
            }
            sharings.push(Sharing { share: 1.0 / f64::from(operators), measures, ranks });
        }
        let first_rule_lane = values.len();
        values.extend(base.restrictions.station_rules.lanes());
        let first_product_lane = values.len();
        if let Some(products) = &base.restrictions.products {
            values.extend((0..products.count).map(|product| floats(&products.lane(product))));
        }
        let value = |task: usize| values.iter().map(move |lane| *lane.get(task).unwrap_or(&0.0));
        let is_whole = |each: &Sharing| each.measures.len() == given.limits.len();
        if !(given.unit_risk >= 1.0 && sharings.iter().all(is_whole)) {
            return None;
        }
        let lifts = lifts.iter().map(|&row| given.task_of[row]).zip(0..);
        let added_lanes = base.values[FIRST_RISK..][..added].iter();
        let mut factors = Self {
            added,
            steps: added_lanes.map(|lane| common_divisor(lane) as f64).collect(),
            unit_risk: given.unit_risk,
            width: values.len(),
            first_rule_lane,
            first_product_lane,
            rows: (0..=tasks).flat_map(value).collect(),
            affected: Vec::new(),
            lifts: Adjacency::new(tasks + 1, lifts.collect()),
            sharings,
            owners,
        };
        factors.affected = (0..=tasks).map(|task| factors.affected_by(task)).collect();
        Some(factors)
    }

    /// Returns a bit for each factor that a row can change.
    pub fn affected_by(&self, row: usize) -> u64 {
        let bit = |(factor, lanes): (usize, &Range<usize>)| {
            u64::from(self.row(row)[lanes.clone()].iter().any(|&value| value > 0.0)) << factor
        };
        self.owners.iter().enumerate().map(bit).sum()
    }

    /// Returns a row's value in each lane. Without people, a task's row has its number.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.rows[row * self.width..][..self.width]
    }

    /// Returns how a station of so many operators is measured.
    #[inline(always)]
    pub fn sharing(&self, operators: usize) -> &Sharing {
        &self.sharings[operators - 1]
    }

    /// Returns one operator's part of a sum, in whole steps.
    #[inline(always)]
    pub fn added_risk(&self, sum: f64, operators: usize) -> i64 {
        (sum * self.sharing(operators).share + 0.5) as i64
    }

    /// Returns the least risk of an operator who bears at least this much of one lane.
    pub fn least_risk_at(&self, factor: usize, lane: usize, amount: f64) -> i64 {
        let least = |(operators, sharing): (usize, &Sharing)| {
            let Some(measure) = sharing.measures.get(factor.wrapping_sub(self.added)) else {
                let steps = operators as f64 * amount / self.steps[factor] * (1.0 - 1e-15);
                return self.added_risk(steps.ceil() * self.steps[factor], operators);
            };
            let sum = |each: usize| if each == lane { amount } else { 0.0 };
            self.counted(factor, self.unit_risk * measure.least_category(sum, None))
        };
        (1..).zip(&self.sharings).map(least).min().unwrap_or(0)
    }

    /// Returns each factor, with each lane that gives a bound on it.
    pub fn main_lanes(&self) -> Vec<(usize, usize)> {
        let measures = (self.added..).zip(&self.sharings[0].measures);
        let of_measures = measures.flat_map(|(factor, measure)| {
            measure.main_lanes().into_iter().map(move |lane| (factor, lane))
        });
        (0..self.added).map(|factor| (factor, FIRST_RISK + factor)).chain(of_measures).collect()
    }

    /// Returns a risk as a limit sees it: in whole steps, and an index only up to `BEYOND`.
    #[inline(always)]
    pub fn counted(&self, factor: usize, risk: f64) -> i64 {
        (risk.min(self.top(factor) * (BEYOND / TOP_CATEGORY)) + 0.5) as i64
    }

    /// Returns the highest risk that the objective counts for a factor.
    #[inline(always)]
    pub fn top(&self, factor: usize) -> f64 {
        if factor < self.added { f64::INFINITY } else { TOP_CATEGORY * self.unit_risk }
    }
}
