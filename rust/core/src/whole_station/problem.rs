//! A problem in which some factors are whole-station indices, or stations have parallel operators
//! or two sides.

use std::sync::Arc;

use super::factors::{Factors, Measures};
use super::parallel::{Parallel, Staffed};
use super::relaxation::Relaxation;
use super::stations::{CAPACITIES, Stations};
use super::two_sided::{self, Sides};
use crate::line::Line;
use crate::load::{FIRST_RISK, TIME};
use crate::problem::{self, MAX_FACTORS, ProblemError};

#[derive(Clone)]
pub struct Problem {
    /// All but the measures. Where there is no added factor, it has one that is zero and does not count.
    pub(super) base: problem::Problem,
    pub(super) factors: Arc<Factors>,
    /// By factor: the most risk that a station may have.
    pub(super) limits: Vec<i64>,
    /// On the whole line. On a two-sided one, the positions.
    pub(super) operators: usize,
    /// By a station's operators, from one up.
    time_limits: Vec<f64>,
    parallel: Option<Arc<Parallel>>,
    /// Where it is two-sided. The base's stations are then positions, but its limits one operator's.
    pub(super) sides: Option<Sides>,
}

impl Problem {
    pub fn new(
        base: problem::Problem,
        added: usize,
        given: &Measures,
        parallel: Option<Parallel>,
    ) -> Result<Self, ProblemError> {
        if added > base.factor_count() || !(1..=MAX_FACTORS).contains(&(added + given.limits.len()))
        {
            return Err(ProblemError::Factors);
        }
        let time_limits = parallel.as_ref().map_or(&base.limits[..=TIME], |it| &it.time_limits);
        let is_staffable = |it: &Parallel| {
            it.operators >= base.stations
                && it.allowances.len() == base.task_count()
                && it.allowances.iter().all(|count| (1..=time_limits.len()).contains(count))
        };
        if !parallel.iter().all(is_staffable) || given.columns.len() != time_limits.len() {
            return Err(ProblemError::Operators);
        }
        let factors = Factors::new(&base, added, given).ok_or(ProblemError::Measure)?;
        let of_measures = given.limits.iter().map(|limit| limit.unwrap_or(i64::MAX));
        let of_added = (FIRST_RISK..FIRST_RISK + added).map(|lane| base.limits[lane]);
        Ok(Self {
            limits: of_added.chain(of_measures).collect(),
            factors: Arc::new(factors),
            operators: parallel.as_ref().map_or(base.stations, |it| it.operators),
            time_limits: time_limits.iter().map(|&limit| limit as f64).collect(),
            parallel: parallel.map(Arc::new),
            sides: None,
            base,
        })
    }

    /// Makes it two-sided.
    pub fn with_sides(self, sides: Sides) -> Result<Self, ProblemError> {
        let is_whole = [sides.needed.len(), sides.today.len()] == [self.base.task_count(); 2];
        match is_whole && !self.is_parallel() && !self.base.is_u {
            true => Ok(Self { sides: Some(sides), ..self }),
            false => Err(ProblemError::Sides),
        }
    }

    /// Of one of `Stations`.
    #[inline(always)]
    pub(super) fn area_limit(&self, station: usize) -> i64 {
        self.base.area_limit(station >> u8::from(self.sides.is_some()))
    }

    /// How many moves from today's line a line stands.
    pub(super) fn moves(&self, line: &[usize]) -> usize {
        match &self.sides {
            Some(sides) => sides.moves(&self.base, line),
            None => self.base.rules.moves.count(&Staffed::of(line).station_of),
        }
    }

    /// The same with fewer operators. `None` if a rule needs a station that they cannot staff.
    pub(super) fn with_operators(&self, operators: usize) -> Option<Self> {
        if self.is_parallel() && operators < self.least_stations() {
            return None;
        }
        let base = self.base.with_stations(self.base.stations.min(operators))?;
        Some(Self { base, operators, ..self.clone() })
    }

    #[inline(always)]
    pub(super) fn is_parallel(&self) -> bool {
        self.parallel.is_some()
    }

    /// The most operators that a task lets its station have.
    #[inline(always)]
    pub(super) fn allowance(&self, task: usize) -> usize {
        self.parallel.as_ref().and_then(|it| it.allowances.get(task).copied()).unwrap_or(1)
    }

    pub(super) fn most_in_station(&self) -> usize {
        self.time_limits.len()
    }

    pub(super) fn has_all_stations(&self) -> bool {
        self.parallel.as_ref().is_none_or(|it| it.has_all_stations)
    }

    pub(super) fn least_stations(&self) -> usize {
        if self.has_all_stations() { self.base.stations } else { 1 }
    }

    #[inline(always)]
    pub(super) fn time_limit(&self, operators: usize) -> f64 {
        self.time_limits[operators - 1]
    }

    /// The time that a station with these sums holds too much.
    #[inline(always)]
    pub(super) fn time_excess(&self, sum: impl Fn(usize) -> f64, operators: usize) -> f64 {
        let mean = sum(TIME);
        let excess = mean - self.time_limit(operators);
        self.base.rules.reliability.as_ref().map_or(excess, |times| {
            times.excess(mean, sum(self.factors.width - 1), operators).max(excess)
        })
    }

    /// False if so many operators cannot hold these sums of time, in whatever stations.
    #[inline(always)]
    pub(super) fn may_hold_time(&self, sum: impl Fn(usize) -> f64, operators: usize) -> bool {
        let mut limits = (1..).zip(&self.time_limits);
        // The roots of the stations' variances add up to at least the root of their total.
        limits.any(|(count, limit)| sum(TIME) * f64::from(count) <= limit * operators as f64)
            && self.base.rules.reliability.as_ref().is_none_or(|times| {
                times.excess(sum(TIME), sum(self.factors.width - 1), operators) <= 1e-12 * sum(TIME)
            })
    }

    /// By lane.
    pub(super) fn totals(&self) -> Vec<f64> {
        let tasks = 0..self.base.task_count();
        let total = |lane: usize| tasks.clone().map(|task| self.factors.row(task)[lane]).sum();
        (0..self.factors.width).map(total).collect()
    }

    /// Each factor's highest station risk, as the objective counts it. `None` if a task or its
    /// station is missing.
    pub fn peaks(&self, line: &[usize]) -> Option<Vec<i64>> {
        let mut stations = match &self.sides {
            Some(sides) => two_sided::stations(self, sides, line)?,
            None => Stations::of(self, &self.staffed(line)?),
        };
        Some(self.topped(&self.full_peaks(&mut stations)).collect())
    }

    #[inline(always)]
    fn topped(&self, peaks: &[i64]) -> impl Iterator<Item = i64> {
        let top = |factor: usize| (self.factors.top(factor) + 0.5) as i64;
        peaks.iter().enumerate().map(move |(factor, &peak)| peak.min(top(factor)))
    }

    /// `None` unless it has every task and operator, in stations that their tasks allow.
    fn staffed(&self, line: &[usize]) -> Option<Staffed> {
        let is_complete = line.len() == self.base.task_count()
            && line.iter().max() == Some(&(self.operators - 1));
        let line = is_complete.then(|| Staffed::of(line))?;
        let mut is_allowed = vec![false; line.operators.len()];
        for (task, &station) in line.station_of.iter().enumerate() {
            is_allowed[station] |= self.allowance(task) >= line.operators[station];
        }
        let counts = self.least_stations()..=self.base.stations;
        (counts.contains(&is_allowed.len()) && !is_allowed.contains(&false)).then_some(line)
    }

    fn full_peaks(&self, stations: &mut Stations) -> Vec<i64> {
        let count = stations.operators.len();
        let mut peak = |factor: usize| {
            let risks = (0..count).map(|station| stations.risk(factor, station));
            self.factors.counted(factor, risks.fold(0.0, f64::max))
        };
        (0..self.limits.len()).map(&mut peak).collect()
    }

    /// The line, if it is valid.
    pub(super) fn line(&self, line: &[usize]) -> Option<Line> {
        let mut stations = match &self.sides {
            Some(sides) => two_sided::stations(self, sides, line)
                .filter(|it| two_sided::is_valid(self, sides, line, it))?,
            None => {
                let staffed = self.staffed(line)?;
                let is_valid = self.base.keeps_links(&staffed.station_of)
                    && self.base.rules.hold_but_for_joint(&staffed.station_of);
                is_valid.then(|| Stations::of(self, &staffed))?
            }
        };
        let peaks = self.full_peaks(&mut stations);
        let fits = |at: usize| CAPACITIES.iter().all(|&each| stations.excess(each, at) <= 0.0);
        (self.admits(&peaks) && (0..stations.operators.len()).all(fits))
            .then(|| Line { station_of: line.to_vec(), peaks })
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
