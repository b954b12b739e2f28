//! The linear relaxation of bin packing, solved by column generation (Gilmore and Gomory).
//!
//! Its dual gives each task a *price*, such that no station's tasks cost more than one station.
//! Floating point only chooses the prices. What a station can hold is then worked out in whole
//! numbers, so the bound is true however well the relaxation was solved.

use crate::model::with_best_simd;

/// The price of a whole station.
pub const UNIT: i32 = 1 << 15;
/// Sizes are rounded down to this many steps of the capacity, which only loosens the problem.
const MOST_STEPS: i64 = 2048;
const MOST_CLASSES: usize = 128;
const TOLERANCE: f64 = 1e-6;

/// A price for each task, and for a station.
#[derive(Clone, Debug)]
pub struct Prices {
    /// By task. They never fall as the size rises.
    pub of: Vec<i32>,
    /// The most that the tasks of one station can cost.
    pub station: i32,
}

impl Prices {
    /// Returns prices for all `sizes`, chosen to give the highest bound for the `wanted` tasks. It
    /// stops early once they are seen to fit into `enough` stations. Adds its cost to `work`.
    pub fn new(
        sizes: &[i64],
        capacity: i64,
        wanted: impl Iterator<Item = usize>,
        enough: usize,
        work: &mut i64,
    ) -> Self {
        let step = (capacity + MOST_STEPS - 1).max(MOST_STEPS) / MOST_STEPS;
        let sizes: Vec<_> = sizes.iter().map(|size| (size / step) as usize).collect();
        let room = (capacity / step) as usize;
        let classes = classes(wanted.map(|task| sizes[task]).collect(), room);
        let duals = Simplex::new(&classes, room).solve(enough as f64, work);
        let mut by_size = vec![0; room + 1];
        for (&(size, _), dual) in classes.iter().zip(duals) {
            by_size[size] = (dual.clamp(0.0, 1.0) * f64::from(UNIT)) as i32;
        }
        (1..=room).for_each(|size| by_size[size] = by_size[size].max(by_size[size - 1]));
        let of: Vec<_> = sizes.iter().map(|&size| by_size[size.min(room)]).collect();
        let mut counts = vec![0; room + 1];
        for &size in &sizes {
            counts[size.min(room)] += 1;
        }
        let all: Vec<_> = counts.into_iter().enumerate().filter(|c| c.0 * c.1 > 0).collect();
        let prices: Vec<_> = all.iter().map(|&(size, _)| by_size[size]).collect();
        let station = Knapsack::default().best(&all, &prices, room, work).0;
        Self { of, station: station.max(1) }
    }

    /// Returns the price of some tasks together.
    pub fn total(&self, tasks: impl Iterator<Item = usize>) -> i64 {
        tasks.map(|task| i64::from(self.of[task])).sum()
    }
}

/// The distinct sizes, rising, each with its count. Close ones are merged if there are too many.
fn classes(mut sizes: Vec<usize>, room: usize) -> Vec<(usize, usize)> {
    sizes.retain(|&size| 0 < size && size <= room);
    sizes.sort_unstable();
    let mut width = 1;
    loop {
        // No class spans half the room, where the price jumps.
        let key = |size: usize| (size as i64 - room as i64 / 2 - 1).div_euclid(width);
        let runs = sizes.chunk_by(|&a, &b| key(a) == key(b));
        if runs.clone().count() <= MOST_CLASSES {
            return runs.map(|run| (run[0], run.len())).collect();
        }
        width += 1;
    }
}

/// The revised simplex method, with a dense inverse. There is a row for each class.
struct Simplex<'a> {
    classes: &'a [(usize, usize)],
    room: usize,
    inverse: Vec<Vec<f64>>,
    amounts: Vec<f64>,
    duals: Vec<f64>,
}

impl<'a> Simplex<'a> {
    /// Starts with a station for each task.
    fn new(classes: &'a [(usize, usize)], room: usize) -> Self {
        let rows = 0..classes.len();
        let unit = |row| rows.clone().map(|at| f64::from(u8::from(at == row))).collect();
        // Counts that differ a little keep pivots from cycling.
        let amount = |(row, class): (usize, &(usize, usize))| class.1 as f64 - 1e-7 * row as f64;
        Self {
            classes,
            room,
            inverse: rows.clone().map(unit).collect(),
            amounts: classes.iter().enumerate().map(amount).collect(),
            duals: vec![1.0; classes.len()],
        }
    }

    fn solve(mut self, enough: f64, work: &mut i64) -> Vec<f64> {
        let (count, mut knapsack) = (self.classes.len(), Knapsack::default());
        for _ in 0..30 * count {
            let counts = self.classes.iter().map(|class| class.1 as f64);
            if counts.zip(&self.duals).map(|(count, dual)| count * dual).sum::<f64>() <= enough {
                break;
            }
            // A task may take the place of a larger one for free. That steadies the duals.
            let below = |row: usize| row.checked_sub(1).map_or(0.0, |row| self.duals[row]);
            let falls = (0..count).map(|row| (below(row) - self.duals[row], row));
            let (fall, row) = falls.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let (column, cost) = if fall > TOLERANCE {
                (
                    row.checked_sub(1)
                        .map(|row| (row, 1.0))
                        .into_iter()
                        .chain([(row, -1.0)])
                        .collect(),
                    0.0,
                )
            } else {
                let scale = f64::from(1 << 22);
                let prices: Vec<_> =
                    self.duals.iter().map(|d| (d.min(1.0) * scale) as i32).collect();
                (knapsack.best(self.classes, &prices, self.room, work).1, 1.0)
            };
            *work -= (count * count / 64) as i64;
            if self.pivot(&column, cost).is_none() {
                break;
            }
        }
        self.duals
    }

    /// `None` if the column gains nothing.
    fn pivot(&mut self, column: &[(usize, f64)], cost: f64) -> Option<()> {
        let times = |row: &[f64]| column.iter().map(|&(at, value)| row[at] * value).sum::<f64>();
        let gain = Some(times(&self.duals) - cost).filter(|&gain| gain > TOLERANCE)?;
        let direction: Vec<_> = self.inverse.iter().map(|row| times(row)).collect();
        let limits = (0..direction.len()).filter(|&row| direction[row] > TOLERANCE);
        let limits = limits.map(|row| (self.amounts[row] / direction[row], row));
        let (amount, leaving) = limits.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let pivot: Vec<_> = self.inverse[leaving].iter().map(|x| x / direction[leaving]).collect();
        let subtract = |row: &mut [f64], factor: f64| {
            row.iter_mut().zip(&pivot).for_each(|(own, pivot)| *own -= factor * pivot);
        };
        for (row, &factor) in direction.iter().enumerate().filter(|(_, f)| f.abs() > 1e-12) {
            subtract(&mut self.inverse[row], factor);
            self.amounts[row] -= factor * amount;
        }
        subtract(&mut self.duals, gain);
        (self.inverse[leaving], self.amounts[leaving]) = (pivot, amount);
        Some(())
    }
}

#[derive(Default)]
struct Knapsack {
    /// By item, then room: the highest price of that item and those before it.
    table: Vec<i32>,
}

impl Knapsack {
    /// The highest price that fits, and how many tasks of each class give it.
    fn best(
        &mut self,
        classes: &[(usize, usize)],
        prices: &[i32],
        room: usize,
        work: &mut i64,
    ) -> (i32, Vec<(usize, f64)>) {
        // Lots of 1, 2, 4 and so on make up any count.
        let mut lots = Vec::new();
        for (class, &(size, count)) in classes.iter().enumerate().filter(|c| prices[c.0] > 0) {
            let (mut left, mut lot) = (count.min(room / size), 1);
            while left > 0 {
                lots.push((class, lot.min(left)));
                (left, lot) = (left - lot.min(left), 2 * lot);
            }
        }
        let width = room + 1;
        self.table.resize((lots.len() + 1) * width, 0);
        *work -= (self.table.len() / 64) as i64;
        for (at, &(class, count)) in lots.iter().enumerate() {
            let (before, after) = self.table[at * width..][..2 * width].split_at_mut(width);
            let price = prices[class].saturating_mul(count as i32);
            with_best_simd!(_ => add_lot(before, after, classes[class].0 * count, price));
        }
        let (mut left, mut column) = (room, Vec::new());
        for (at, &(class, count)) in lots.iter().enumerate().rev() {
            if self.table[(at + 1) * width + left] > self.table[at * width + left] {
                left -= classes[class].0 * count;
                column.push((class, count as f64));
            }
        }
        (self.table[lots.len() * width + room], column)
    }
}

/// The compiler turns this loop into vector instructions.
#[inline(always)]
fn add_lot(before: &[i32], after: &mut [i32], size: usize, price: i32) {
    after[..size].copy_from_slice(&before[..size]);
    for ((best, &without), &with) in after[size..].iter_mut().zip(&before[size..]).zip(before) {
        *best = without.max(with.min(i32::MAX - price) + price);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Random, ones};

    #[test]
    fn no_set_of_tasks_that_fits_costs_more_than_a_station() {
        let mut beats_the_total = 0;
        for seed in 0..600 {
            let random = &mut Random::new(seed, 0);
            let capacity = [1, 7, 100, 2049, 1 << 30][random.below(5)];
            let sizes: Vec<_> = (0..10).map(|_| random.below(capacity + 1) as i64).collect();
            let (capacity, wanted) = (capacity as i64, random.bits() >> 54 | random.bits() >> 54);
            let prices = Prices::new(&sizes, capacity, ones(wanted), 0, &mut 0);
            let size = |set| ones(set).map(|task| sizes[task]).sum::<i64>();
            for set in (0..1 << 10).filter(|&set| size(set) <= capacity) {
                assert!(prices.total(ones(set)) <= prices.station.into(), "seed {seed}");
            }
            let by_total = (size(wanted) + capacity - 1) / capacity;
            let is_higher = prices.total(ones(wanted)) > by_total * i64::from(prices.station);
            beats_the_total += usize::from(is_higher);
        }
        assert!(beats_the_total > 60);
    }
}
