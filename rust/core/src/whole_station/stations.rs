//! The stations of a line, or of part of one, with the sums that their risks are worked out from.

use super::problem::{Factors, Problem};
use crate::load::FIRST_RISK;
use crate::measures::Measure;

/// A station, with one task less and one more. Either may be `no_task`.
#[derive(Clone, Copy)]
pub struct Change {
    pub station: usize,
    pub leaving: usize,
    pub entering: usize,
}

pub struct Stations<'a> {
    factors: &'a Factors,
    pub no_task: usize,
    /// By station, then lane.
    sums: Vec<f64>,
    /// By station, in rising order.
    lifts: Vec<Vec<u32>>,
    changed_lifts: Vec<u32>,
}

impl<'a> Stations<'a> {
    pub fn empty(problem: &'a Problem) -> Self {
        let (tasks, count) = (problem.base.task_count(), problem.base.stations);
        Self {
            factors: &problem.factors,
            no_task: tasks,
            sums: vec![0.0; count * problem.factors.width],
            lifts: vec![Vec::new(); count],
            changed_lifts: Vec::new(),
        }
    }

    pub fn of(problem: &'a Problem, station_of: &[usize]) -> Self {
        let mut stations = Self::empty(problem);
        station_of.iter().enumerate().for_each(|(task, &station)| stations.place(task, station));
        stations
    }

    #[inline]
    pub fn place(&mut self, task: usize, station: usize) {
        let sums = &mut self.sums[station * self.factors.width..];
        sums.iter_mut().zip(self.factors.row(task)).for_each(|(sum, value)| *sum += value);
        self.factors.lifts.of(task).for_each(|rank| insert(&mut self.lifts[station], rank));
    }

    #[inline]
    pub fn remove(&mut self, task: usize, station: usize) {
        let sums = &mut self.sums[station * self.factors.width..];
        sums.iter_mut().zip(self.factors.row(task)).for_each(|(sum, value)| *sum -= value);
        for rank in self.factors.lifts.of(task) {
            self.lifts[station].retain(|&each| each as usize != rank);
        }
    }

    #[inline(always)]
    pub fn sums(&self, station: usize) -> &[f64] {
        &self.sums[station * self.factors.width..][..self.factors.width]
    }

    pub fn unchanged(&self, station: usize) -> Change {
        Change { station, leaving: self.no_task, entering: self.no_task }
    }

    #[inline(always)]
    pub fn sum_after(&self, lane: usize, change: Change) -> f64 {
        let value = |task: usize| self.factors.row(task)[lane];
        self.sums(change.station)[lane] - value(change.leaving) + value(change.entering)
    }

    /// In steps, not rounded, and going on past the top category.
    pub fn risk(&mut self, factor: usize, station: usize) -> f64 {
        self.risk_after(factor, self.unchanged(station))
    }

    #[inline(always)]
    pub fn risk_after(&mut self, factor: usize, change: Change) -> f64 {
        let factors = self.factors;
        let Some(measure) = factors.measure(factor) else {
            return self.sum_after(FIRST_RISK + factor, change);
        };
        if let Measure::Lifting(_) = measure {
            let stays =
                |&&rank: &&u32| factors.lifts.of(change.leaving).all(|it| it != rank as usize);
            self.changed_lifts.clear();
            self.changed_lifts.extend(self.lifts[change.station].iter().filter(stays));
            factors
                .lifts
                .of(change.entering)
                .for_each(|rank| insert(&mut self.changed_lifts, rank));
        }
        let (sums, less, more) =
            (self.sums(change.station), factors.row(change.leaving), factors.row(change.entering));
        let sum = |lane: usize| sums[lane] - less[lane] + more[lane];
        factors.unit_risk * measure.category(sum, &self.changed_lifts)
    }

    /// No further task can bring the station's risk below this.
    #[inline(always)]
    pub fn least_risk(&self, factor: usize, station: usize) -> i64 {
        let sums = self.sums(station);
        self.factors.least_risk(factor, |lane| sums[lane], &self.lifts[station])
    }
}

#[inline(always)]
fn insert(lifts: &mut Vec<u32>, rank: usize) {
    let (rank, mut at) = (rank as u32, lifts.len());
    lifts.push(rank);
    while at > 0 && lifts[at - 1] > rank {
        lifts.swap(at - 1, at);
        at -= 1;
    }
}
