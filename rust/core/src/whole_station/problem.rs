//! A problem in which some factors are whole-station indices.

use std::sync::Arc;

use crate::graph::Adjacency;
use crate::line::Line;
use crate::load::FIRST_RISK;
use crate::measures::{BEYOND, Lanes, Measure, MeasureColumns, TOP_CATEGORY};
use crate::problem::{self, MAX_FACTORS, ProblemError};

use super::relaxation::Relaxation;
use super::stations::Stations;

/// What a problem's measures are made from.
pub struct Measures {
    pub columns: Vec<MeasureColumns>,
    /// For each row of the columns, the task that it is part of.
    pub task_of: Vec<usize>,
    /// The risk of a station of category 1, in the steps of the added risks.
    pub unit_risk: f64,
    /// For each measure, the most risk that a station may have.
    pub limits: Vec<Option<i64>>,
}

#[derive(Clone)]
pub struct Problem {
    /// All but the measures. Where there is no added factor, it has one that is zero and does not count.
    pub(super) base: problem::Problem,
    pub(super) factors: Arc<Factors>,
    /// By factor: the most risk that a station may have.
    pub(super) limits: Vec<i64>,
}

/// The added factors come first, and then the measures.
pub(super) struct Factors {
    pub added: usize,
    pub measures: Vec<Measure>,
    pub unit_risk: f64,
    /// The number of lanes: time, area, the added risks, and then the measures' own.
    pub width: usize,
    /// By task, then lane. A last row of zeros stands for no task.
    rows: Vec<f64>,
    /// The ranks of each task's lifts.
    pub lifts: Adjacency,
    /// For each task, a bit for each factor that it can change.
    pub affected: Vec<u64>,
}

impl Problem {
    pub fn new(
        base: problem::Problem,
        added: usize,
        given: &Measures,
    ) -> Result<Self, ProblemError> {
        let count = given.columns.len();
        if added > base.factor_count() || added + count > MAX_FACTORS || given.limits.len() != count
        {
            return Err(ProblemError::Factors);
        }
        let factors = Factors::new(&base, added, given).ok_or(ProblemError::Measure)?;
        let of_measures = given.limits.iter().map(|limit| limit.unwrap_or(i64::MAX));
        let of_added = (FIRST_RISK..FIRST_RISK + added).map(|lane| base.limits[lane]);
        Ok(Self { limits: of_added.chain(of_measures).collect(), factors: Arc::new(factors), base })
    }

    pub(super) fn with_stations(&self, stations: usize) -> Option<Self> {
        let base = self.base.with_stations(stations)?;
        Some(Self { base, factors: self.factors.clone(), limits: self.limits.clone() })
    }

    /// Each factor's highest station risk, as the objective counts it. `None` if a task or its
    /// station is missing.
    pub fn peaks(&self, station_of: &[usize]) -> Option<Vec<i64>> {
        Some(self.topped(&self.full_peaks(station_of)?).collect())
    }

    #[inline(always)]
    fn topped(&self, peaks: &[i64]) -> impl Iterator<Item = i64> {
        let top = |factor: usize| (self.factors.top(factor) + 0.5) as i64;
        peaks.iter().enumerate().map(move |(factor, &peak)| peak.min(top(factor)))
    }

    fn full_peaks(&self, station_of: &[usize]) -> Option<Vec<i64>> {
        self.base.is_complete(station_of).then(|| {
            let mut stations = Stations::of(self, station_of);
            let mut peak = |factor: usize| {
                let risks = (0..self.base.stations).map(|station| stations.risk(factor, station));
                self.factors.counted(factor, risks.fold(0.0, f64::max))
            };
            (0..self.limits.len()).map(&mut peak).collect()
        })
    }

    /// The line, if it is valid.
    pub(super) fn line(&self, station_of: &[usize]) -> Option<Line> {
        let peaks = self.full_peaks(station_of).filter(|peaks| self.admits(peaks))?;
        self.base.allows(station_of).then(|| Line { station_of: station_of.to_vec(), peaks })
    }

    pub(super) fn admits(&self, peaks: &[i64]) -> bool {
        peaks.iter().zip(&self.limits).all(|(peak, limit)| peak <= limit)
    }

    #[inline(always)]
    pub(super) fn value(&self, peaks: &[i64]) -> i64 {
        self.base.objective.of_each(self.topped(peaks))
    }

    /// For a search among the lines that are nowhere worse than one with these peaks.
    pub(super) fn under(&self, peaks: &[i64]) -> Self {
        Self { limits: peaks.to_vec(), ..self.clone() }
    }

    pub fn peak_floors(&self) -> Option<Vec<i64>> {
        Some(self.topped(&Relaxation::new(self).peak_floors(self)?).collect())
    }
}

impl Factors {
    fn new(base: &problem::Problem, added: usize, given: &Measures) -> Option<Self> {
        let floats = |lane: &Vec<i64>| lane.iter().map(|&value| value as f64).collect();
        let values = base.values[..FIRST_RISK + added].iter().map(floats).collect();
        let mut lanes = Lanes { values, task_of: &given.task_of };
        let tasks = base.task_count();
        let mut owners: Vec<_> =
            (0..added).map(|at| FIRST_RISK + at..FIRST_RISK + at + 1).collect();
        let (mut measures, mut lifts) = (Vec::new(), Vec::new());
        for columns in &given.columns {
            let first = lanes.values.len();
            let measure = Measure::new(columns, &mut lanes)?;
            if let Measure::Lifting(lifting) = &measure {
                lifts = lifting.tasks().zip(0..).collect();
            }
            owners.push(first..lanes.values.len());
            measures.push(measure);
        }
        let values = lanes.values;
        let value = |task: usize| values.iter().map(move |lane| *lane.get(task).unwrap_or(&0.0));
        let has_lift = Adjacency::new(tasks + 1, lifts.into_iter());
        let affected = |task: usize| {
            let row: Vec<_> = value(task).collect();
            let bit = |(factor, owned): (usize, &std::ops::Range<usize>)| {
                u64::from(row[owned.clone()].iter().any(|&value| value > 0.0)) << factor
            };
            owners.iter().enumerate().map(bit).sum()
        };
        (given.unit_risk >= 1.0).then(|| Self {
            added,
            unit_risk: given.unit_risk,
            width: values.len(),
            rows: (0..=tasks).flat_map(value).collect(),
            affected: (0..=tasks).map(affected).collect(),
            lifts: has_lift,
            measures,
        })
    }

    #[inline(always)]
    pub fn row(&self, task: usize) -> &[f64] {
        &self.rows[task * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn measure(&self, factor: usize) -> Option<&Measure> {
        self.measures.get(factor.wrapping_sub(self.added))
    }

    /// No station with at least these sums and these lifts has a lower risk.
    #[inline(always)]
    pub fn least_risk(&self, factor: usize, sum: impl Fn(usize) -> f64, lifts: &[u32]) -> i64 {
        match self.measure(factor) {
            Some(measure) => {
                self.counted(factor, self.unit_risk * measure.least_category(sum, lifts))
            }
            None => sum(FIRST_RISK + factor).ceil() as i64,
        }
    }

    /// The least risk of a station that has this much in one lane.
    pub fn least_risk_at(&self, factor: usize, lane: usize, amount: f64) -> i64 {
        self.least_risk(factor, |each| if each == lane { amount } else { 0.0 }, &[])
    }

    /// Each factor, with each lane that gives a bound on it.
    pub fn main_lanes(&self) -> Vec<(usize, usize)> {
        let of_measures = (self.added..).zip(&self.measures).flat_map(|(factor, measure)| {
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
