//! What each station holds above a set of ceilings, and what that costs a walk.
//!
//! A station costs the sum of the squares of its excesses, times a weight of its own. The values
//! are floats, so they only steer: every line is checked in whole numbers before it counts.

use fearless_simd::{f32x8, prelude::*};

use crate::model::{AREA, Exchange, FIRST_RISK, Objective, Problem};

const WIDTH: usize = 8;
/// A limit that must not be passed is scaled to about this size, so that no walk can afford to.
const LIMIT_BITS: i32 = 30;
/// A float holds every sum up to such a limit exactly. A larger limit gets this margin.
const EXACT_UP_TO: i64 = 1 << 23;
const MARGIN: f64 = 4e-6;
/// The weight of a station with so many times the mean cost rises, and any other falls.
const OUTLIER: f32 = 2.4;
const WEIGHT_CHANGES: (f32, f32) = (1.1, 0.98);
const HEAVIEST: f32 = 1000.0;

/// The values of eight lanes.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Block([f32; WIDTH]);

/// The tasks' loads and the stations' excesses. The factors come first, in units of a mean task's
/// risk, and then time and area where they bind.
pub struct Excesses {
    factors: usize,
    /// The blocks in a row.
    pub blocks: usize,
    /// What a mean task adds to a factor, in steps.
    pub unit: f32,
    /// A row for each task, and an empty one.
    tasks: Vec<Block>,
    /// A row for each station: less than nothing by its room in time and area.
    empty_stations: Vec<Block>,
    /// A row for each station: its load less the ceilings.
    stations: Vec<Block>,
    ceilings: Vec<f32>,
    /// By station. The cost is without the weight.
    costs: Vec<f32>,
    weights: Vec<f32>,
}

impl Excesses {
    /// Starts with the ceilings at these peaks. It needs a `recount` before any other use. See
    /// `Style` for the weight.
    pub fn new(
        problem: &Problem,
        binding_lanes: &[usize],
        peaks: &[i64],
        limit_weight: Option<f32>,
    ) -> Self {
        let (factors, tasks) = (problem.factor_count(), problem.task_count());
        let total: i64 = problem.risk_lanes().map(|lane| problem.total(lane)).sum();
        let unit = total.max(1) as f32 / (factors * tasks) as f32;
        let blocks = binding_lanes.len().div_ceil(WIDTH);
        let mut rows = vec![Block::default(); (tasks + 1) * blocks];
        let mut empty_stations = vec![Block::default(); problem.stations * blocks];
        let limited = binding_lanes.iter().copied().filter(|&lane| lane < FIRST_RISK);
        for (place, lane) in problem.risk_lanes().chain(limited).enumerate() {
            let at = |row: usize| row * blocks + place / WIDTH;
            let mut scale = 1.0 / unit;
            if lane < FIRST_RISK {
                let most = problem.limits[lane];
                scale = match limit_weight {
                    Some(weight) => {
                        weight * tasks as f32 / problem.stations as f32 / most.max(1) as f32
                    }
                    None => 2_f32.powi(LIMIT_BITS - most.max(1).ilog2() as i32),
                };
                let margin = if most > EXACT_UP_TO { MARGIN } else { 0.0 };
                for station in 0..problem.stations {
                    let limit = if lane == AREA { problem.area_limit(station) } else { most };
                    empty_stations[at(station)].0[place % WIDTH] =
                        (limit as f64 * (margin - 1.0)) as f32 * scale;
                }
            }
            for (task, &value) in problem.values[lane].iter().enumerate() {
                rows[at(task)].0[place % WIDTH] = value as f32 * scale;
            }
        }
        Self {
            factors,
            blocks,
            unit,
            tasks: rows,
            stations: empty_stations.clone(),
            empty_stations,
            ceilings: peaks.iter().map(|&peak| peak as f32 / unit).collect(),
            costs: vec![0.0; problem.stations],
            weights: vec![1.0; problem.stations],
        }
    }

    /// Adds a line's loads up afresh, which also clears what rounding has built up.
    pub fn recount(&mut self, station_of: &[usize]) {
        self.stations.copy_from_slice(&self.empty_stations);
        for (task, &station) in self.tasks.chunks(self.blocks).zip(station_of) {
            add(&mut self.stations[station * self.blocks..][..self.blocks], task, 1.0);
        }
        self.shift(&self.ceilings.clone());
    }

    /// Takes so much off every station's factors.
    fn shift(&mut self, amounts: &[f32]) {
        let mut row = vec![Block::default(); self.blocks];
        for (factor, &amount) in amounts.iter().enumerate() {
            row[factor / WIDTH].0[factor % WIDTH] = amount;
        }
        for station in self.stations.chunks_mut(self.blocks) {
            add(station, &row, -1.0);
        }
    }

    /// Returns, for each factor, what `fold` makes of the stations' excesses.
    fn fold(&self, first: f32, fold: impl Fn(f32, f32) -> f32) -> Vec<f32> {
        let mut folded = vec![Block([first; WIDTH]); self.blocks];
        for station in self.stations.chunks(self.blocks) {
            for (folded, block) in folded.iter_mut().zip(station) {
                folded.0 = std::array::from_fn(|at| fold(folded.0[at], block.0[at]));
            }
        }
        folded.iter().flat_map(|block| block.0).take(self.factors).collect()
    }

    /// Returns each factor's peak in steps, as near as floats give it.
    pub fn peaks(&self) -> Vec<i64> {
        let highest = self.fold(f32::MIN, f32::max).into_iter().zip(&self.ceilings);
        highest.map(|(excess, ceiling)| ((excess + ceiling) * self.unit).round() as i64).collect()
    }

    /// Moves each ceiling towards the height at which a mean station costs `wanted`. None goes
    /// under its floor, unless that is near its limit.
    pub fn aim(&mut self, problem: &Problem, floors: &[i64], wanted: f32) {
        let stations = self.costs.len() as f32;
        let wanted = (wanted * stations / self.factors as f32).sqrt();
        let highest = self.fold(f32::MIN, f32::max);
        let sums = self.fold(0.0, |sum, excess| sum + excess.max(0.0));
        let squares = self.fold(0.0, |sum, excess| sum + excess.max(0.0) * excess.max(0.0));
        let ceiling = |factor: usize| {
            // Half a step of Newton's method, on the root of the squares.
            let root = squares[factor].sqrt();
            let rise = if root > 0.0 {
                0.5 * (root - wanted) * root / sums[factor]
            } else {
                highest[factor] - wanted / stations.sqrt()
            };
            let [floor, limit] =
                [floors, problem.risk_limits()].map(|values| values[factor] as f32 / self.unit);
            (self.ceilings[factor] + rise).max(floor).min(limit - wanted / stations.sqrt())
        };
        let mut ceilings: Vec<_> = (0..self.factors).map(ceiling).collect();
        if problem.objective == Objective::Worst {
            let highest = ceilings.iter().copied().fold(0.0, f32::max);
            for (ceiling, &limit) in ceilings.iter_mut().zip(problem.risk_limits()) {
                *ceiling = highest.min(limit as f32 / self.unit).max(*ceiling);
            }
        }
        let rises: Vec<_> =
            ceilings.iter().zip(&self.ceilings).map(|(new, old)| new - old).collect();
        self.shift(&rises);
        self.ceilings = ceilings;
        self.weigh();
    }

    /// Squares leave a tail of stations well above the rest, and only those count. So each that
    /// stays in the tail gets heavier.
    fn weigh(&mut self) {
        for (cost, station) in self.costs.iter_mut().zip(self.stations.chunks(self.blocks)) {
            *cost = cost_of(station);
        }
        let outlier = OUTLIER * self.costs.iter().sum::<f32>() / self.costs.len() as f32;
        for (weight, &cost) in self.weights.iter_mut().zip(&self.costs) {
            let change = if cost > outlier { WEIGHT_CHANGES.0 } else { WEIGHT_CHANGES.1 };
            *weight = (*weight * change).clamp(1.0, HEAVIEST);
        }
    }

    /// Returns what a station costs.
    #[inline(always)]
    pub fn cost(&self, station: usize) -> f32 {
        self.costs[station] * self.weights[station]
    }

    /// Returns what two stations would cost after an exchange of these rows. `BLOCKS` is 0 for any
    /// number.
    #[inline(always)]
    pub fn cost_after<S: Simd, const BLOCKS: usize>(
        &self,
        simd: S,
        [source, target]: [usize; 2],
        [task, other]: [usize; 2],
    ) -> f32 {
        let blocks = if BLOCKS == 0 { self.blocks } else { BLOCKS };
        let [giving, taking] = [source, target].map(|at| &self.stations[at * blocks..][..blocks]);
        let [going, coming] = [task, other].map(|at| &self.tasks[at * blocks..][..blocks]);
        let zero = f32x8::splat(simd, 0.0);
        let (mut of_source, mut of_target) = (zero, zero);
        for block in 0..blocks {
            let read = |row: &[Block]| f32x8::simd_from(simd, row[block].0);
            let passed = read(going) - read(coming);
            let (left, raised) =
                ((read(giving) - passed).max(zero), (read(taking) + passed).max(zero));
            of_source += left * left;
            of_target += raised * raised;
        }
        (of_source * self.weights[source] + of_target * self.weights[target]).reduce_sum()
    }

    /// Returns the row that stands for no task.
    #[inline(always)]
    pub fn no_task(&self) -> usize {
        self.tasks.len() / self.blocks - 1
    }

    /// Makes an exchange.
    pub fn apply(&mut self, Exchange { task, source, target, other }: Exchange) {
        let blocks = self.blocks;
        let rows = [task, other.unwrap_or(self.no_task())];
        let [going, coming] = rows.map(|row| &self.tasks[row * blocks..][..blocks]);
        for (station, sign) in [(source, -1.0), (target, 1.0)] {
            let row = &mut self.stations[station * blocks..][..blocks];
            add(row, going, sign);
            add(row, coming, -sign);
            self.costs[station] = cost_of(row);
        }
    }
}

#[inline(always)]
fn add(row: &mut [Block], other: &[Block], sign: f32) {
    for (own, other) in row.iter_mut().zip(other) {
        own.0 = std::array::from_fn(|at| own.0[at] + sign * other.0[at]);
    }
}

#[inline(always)]
fn cost_of(row: &[Block]) -> f32 {
    let mut squares = [0.0; WIDTH];
    for block in row {
        squares =
            std::array::from_fn(|at| squares[at] + block.0[at].max(0.0) * block.0[at].max(0.0));
    }
    squares.iter().sum()
}
