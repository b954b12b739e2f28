//! The stations of a line, or of part of one, with the sums that their risks are worked out from.

use super::factors::Factors;
use super::parallel::Staffed;
use super::problem::Problem;
use crate::load::{AREA, FIRST_RISK};
use crate::measures::Measure;
use crate::rules::EquipmentLimit;

/// What a station has only so much of, apart from the risks. Time and area are numbered as their lanes.
#[derive(Clone, Copy, PartialEq)]
pub enum Capacity {
    Time,
    Area,
    Equipment,
}

pub const CAPACITIES: [Capacity; 3] = [Capacity::Time, Capacity::Area, Capacity::Equipment];

/// A station, with one task less and one more. Either may be `no_task`.
#[derive(Clone, Copy)]
pub struct Change {
    pub station: usize,
    pub leaving: usize,
    pub entering: usize,
    /// How many it has afterwards.
    pub operators: usize,
}

pub struct Stations<'a> {
    problem: &'a Problem,
    factors: &'a Factors,
    pub no_task: usize,
    pub operators: Vec<usize>,
    /// By station, then lane.
    sums: Vec<f64>,
    /// By station, in rising order.
    lifts: Vec<Vec<u32>>,
    changed_lifts: Vec<u32>,
    equipment: Option<EquipmentUses<'a>>,
}

impl<'a> Stations<'a> {
    pub fn empty(problem: &'a Problem, count: usize) -> Self {
        let (no_task, limit) = (problem.base.task_count(), problem.base.rules.equipment.as_ref());
        Self {
            problem,
            factors: &problem.factors,
            no_task,
            operators: vec![1; count],
            sums: vec![0.0; count * problem.factors.width],
            lifts: vec![Vec::new(); count],
            changed_lifts: Vec::new(),
            equipment: limit.map(|limit| EquipmentUses {
                limit,
                no_task,
                uses: vec![0; count * limit.kinds],
                kinds: vec![0; count],
            }),
        }
    }

    pub fn of(problem: &'a Problem, line: &Staffed) -> Self {
        let mut stations = Self::empty(problem, line.operators.len());
        stations.operators.clone_from(&line.operators);
        line.station_of.iter().enumerate().for_each(|(task, &at)| stations.place(task, at));
        stations
    }

    #[inline]
    pub fn place(&mut self, task: usize, station: usize) {
        let sums = &mut self.sums[station * self.factors.width..];
        sums.iter_mut().zip(self.factors.row(task)).for_each(|(sum, value)| *sum += value);
        self.factors.lifts.of(task).for_each(|rank| insert(&mut self.lifts[station], rank));
        if let Some(equipment) = &mut self.equipment {
            equipment.count(task, station, 1);
        }
    }

    #[inline]
    pub fn remove(&mut self, task: usize, station: usize) {
        let sums = &mut self.sums[station * self.factors.width..];
        sums.iter_mut().zip(self.factors.row(task)).for_each(|(sum, value)| *sum -= value);
        for rank in self.factors.lifts.of(task) {
            self.lifts[station].retain(|&each| each as usize != rank);
        }
        if let Some(equipment) = &mut self.equipment {
            equipment.count(task, station, -1);
        }
    }

    #[inline(always)]
    pub fn sums(&self, station: usize) -> &[f64] {
        &self.sums[station * self.factors.width..][..self.factors.width]
    }

    #[inline(always)]
    pub fn unchanged(&self, station: usize) -> Change {
        let operators = self.operators[station];
        Change { station, leaving: self.no_task, entering: self.no_task, operators }
    }

    #[inline(always)]
    pub fn sum_after(&self, lane: usize, change: Change) -> f64 {
        self.sums(change.station)[lane] + self.gain(lane, change)
    }

    #[inline(always)]
    pub fn gain(&self, lane: usize, change: Change) -> f64 {
        self.factors.row(change.entering)[lane] - self.factors.row(change.leaving)[lane]
    }

    /// What the station holds too much. It is valid if that is not above zero.
    pub fn excess(&self, capacity: Capacity, station: usize) -> f64 {
        self.excess_after(capacity, self.unchanged(station))
    }

    #[inline(always)]
    pub fn excess_after(&self, capacity: Capacity, change: Change) -> f64 {
        let (problem, sum) = (self.problem, |lane| self.sum_after(lane, change));
        match capacity {
            Capacity::Time => problem.time_excess(sum, change.operators),
            Capacity::Area => sum(AREA) - problem.area_limit(change.station) as f64,
            Capacity::Equipment => self.equipment.as_ref().map_or(0.0, |it| it.excess(change)),
        }
    }

    #[inline(always)]
    pub fn fits_after(&self, change: Change) -> bool {
        CAPACITIES.iter().all(|&capacity| self.excess_after(capacity, change) <= 0.0)
    }

    /// One operator's. In steps, not rounded, and going on past the top category.
    pub fn risk(&mut self, factor: usize, station: usize) -> f64 {
        self.risk_after(factor, self.unchanged(station))
    }

    #[inline(always)]
    pub fn risk_after(&mut self, factor: usize, change: Change) -> f64 {
        let factors = self.factors;
        let staffing = factors.staffing(change.operators);
        let share = if change.operators == 1 { 1.0 } else { staffing.share };
        let Some(measure) = staffing.measures.get(factor.wrapping_sub(factors.added)) else {
            return self.sum_after(FIRST_RISK + factor, change) * share;
        };
        if let Measure::Lifting(_) = measure {
            let stays =
                |&&rank: &&u32| factors.lifts.of(change.leaving).all(|it| it != rank as usize);
            self.changed_lifts.clear();
            for &rank in self.lifts[change.station].iter().filter(stays) {
                self.changed_lifts.push(rank);
            }
            factors
                .lifts
                .of(change.entering)
                .for_each(|rank| insert(&mut self.changed_lifts, rank));
            if change.operators > 1 {
                staffing.rerank(&mut self.changed_lifts);
            }
        }
        let (sums, less, more) =
            (self.sums(change.station), factors.row(change.leaving), factors.row(change.entering));
        let sum = |lane: usize| (sums[lane] - less[lane] + more[lane]) * share;
        factors.unit_risk * measure.category(sum, &self.changed_lifts)
    }

    /// With its operators, no further task can bring the station's risk below this.
    #[inline(always)]
    pub fn least_risk(&self, factor: usize, station: usize) -> i64 {
        let (factors, sums, operators) =
            (self.factors, self.sums(station), self.operators[station]);
        let staffing = factors.staffing(operators);
        let Some(measure) = staffing.measures.get(factor.wrapping_sub(factors.added)) else {
            return factors.added_risk(sums[FIRST_RISK + factor], operators);
        };
        let sum = |lane: usize| sums[lane] * staffing.share;
        let worst_lift = staffing.worst(&self.lifts[station]);
        factors.counted(factor, factors.unit_risk * measure.least_category(sum, worst_lift))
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

struct EquipmentUses<'a> {
    limit: &'a EquipmentLimit,
    no_task: usize,
    /// By station, then kind: how many tasks need it.
    uses: Vec<u16>,
    /// By station: how many kinds are in use.
    kinds: Vec<usize>,
}

impl EquipmentUses<'_> {
    #[inline(always)]
    fn of(&self, task: usize) -> impl Iterator<Item = usize> + use<'_> {
        (task != self.no_task).then(|| self.limit.of(task)).into_iter().flatten()
    }

    #[inline(never)]
    fn count(&mut self, task: usize, station: usize, change: i16) {
        for kind in (task != self.no_task).then(|| self.limit.of(task)).into_iter().flatten() {
            let uses = &mut self.uses[station * self.limit.kinds + kind];
            self.kinds[station] -= usize::from(*uses > 0);
            *uses = uses.wrapping_add_signed(change);
            self.kinds[station] += usize::from(*uses > 0);
        }
    }

    fn excess(&self, Change { station, leaving, entering, .. }: Change) -> f64 {
        let uses = &self.uses[station * self.limit.kinds..];
        let is_gone = |&kind: &usize| uses[kind] == 1 && self.of(entering).all(|it| it != kind);
        let new = self.of(entering).filter(|&kind| uses[kind] == 0).count();
        (self.kinds[station] + new - self.of(leaving).filter(is_gone).count()) as f64
            - self.limit.most as f64
    }
}
