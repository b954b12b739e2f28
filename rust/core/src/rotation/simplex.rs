//! The linear programme in which people may have fractions of days, by the revised simplex method.
//!
//! Only its prices are trusted, and any prices give a true bound. So the errors of floating point
//! can cost time, but never a proof.

use super::days::{Batch, Days, each_kind};

const TINY: f64 = 1e-7;
/// A share of a day that counts as none.
const NONE: f64 = 1e-4;
/// So many days are priced before the best of them enters.
const SAMPLE: usize = 600;

/// A kind of people, and a day.
pub type Column = (usize, u32);

/// The programme of one node of the search.
pub struct Programme<'a> {
    pub days: &'a Days,
    pub batches: &'a [Batch],
    pub demand: &'a [i32],
    /// With a limit, a day costs its least changes. Otherwise it costs nothing.
    pub most_changes: Option<usize>,
}

/// A basis. It suits any node, since a column that is no longer allowed becomes an artificial one.
#[derive(Clone)]
pub struct Basis {
    /// `None` is artificial.
    columns: Vec<Option<Column>>,
    inverse: Vec<f64>,
    values: Vec<f64>,
}

impl Basis {
    pub fn new(rows: usize) -> Self {
        let inverse = (0..rows * rows).map(|at| f64::from(at / rows == at % rows)).collect();
        Self { columns: vec![None; rows], inverse, values: vec![0.0; rows] }
    }

    /// Makes the columns that fail a test artificial.
    pub fn retain(&mut self, test: impl Fn(Column) -> bool) {
        for column in &mut self.columns {
            *column = column.filter(|&column| test(column));
        }
    }

    /// Returns the columns that are in use, each with its value.
    pub fn used(&self) -> impl Iterator<Item = (Column, f64)> {
        let pairs = self.columns.iter().zip(&self.values).filter(|(_, value)| **value > NONE);
        pairs.filter_map(|(column, &value)| Some(((*column)?, value)))
    }

    /// Solves the programme. Returns whether its prices prove that the node has no solution.
    pub fn refutes(&mut self, programme: &Programme, work: &mut i64) -> bool {
        let rows = self.columns.len();
        self.fit_to(programme.demand);
        let mut prices = vec![0.0; rows];
        for (row, column) in self.inverse.chunks(rows).zip(&self.columns) {
            add(&mut prices, row, programme.cost_in_basis(*column));
        }
        let (mut next_batch, mut direction) = (0, vec![0.0; rows]);
        for _ in 0..60 * rows {
            let in_use = self.columns.iter().zip(&self.values);
            let cost: f64 = in_use.map(|(at, value)| programme.cost_in_basis(*at) * value).sum();
            if cost < programme.most_changes.unwrap_or(0) as f64 + NONE && self.is_real() {
                return false;
            }
            let Some((column, gain)) = programme.entering(&prices, &mut next_batch, work) else {
                break;
            };
            let Some(left) = self.pivot(programme.days, column, &mut direction) else { break };
            add(&mut prices, &self.inverse[left * rows..][..rows], -gain);
            *work -= (rows * rows / 8 + 4 * rows) as i64;
        }
        programme.bound(&prices, work) > programme.most_changes.unwrap_or(0) as f64 + NONE / 10.0
    }

    fn is_real(&self) -> bool {
        self.columns.iter().zip(&self.values).all(|(at, &value)| at.is_some() || value < NONE)
    }

    /// Works out the values. A column whose value is negative is turned round.
    fn fit_to(&mut self, demand: &[i32]) {
        for (at, row) in self.inverse.chunks_mut(demand.len()).enumerate() {
            let value: f64 = row.iter().zip(demand).map(|(a, &b)| a * f64::from(b)).sum();
            if value < -TINY {
                self.columns[at] = None;
                for entry in row {
                    *entry = -*entry;
                }
            }
            // Unequal crumbs keep ties from making it go round in circles.
            self.values[at] = value.abs() + 1e-8 * (1.0 + (at as f64 * 0.618_034).fract());
        }
    }

    /// Takes a column in. Returns its place in the basis.
    fn pivot(&mut self, days: &Days, (kind, day): Column, direction: &mut [f64]) -> Option<usize> {
        let rows = direction.len();
        for (entry, row) in direction.iter_mut().zip(self.inverse.chunks(rows)) {
            *entry = row[days.first_kind() + kind] + sum_at(row, days.rows(day));
        }
        let ratio = |at: usize| self.values[at] / direction[at];
        let left = (0..rows)
            .filter(|&at| direction[at] > 1e-6)
            .min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
        let step = ratio(left);
        let pivot_row: Vec<_> = self.inverse[left * rows..][..rows]
            .iter()
            .map(|entry| entry / direction[left])
            .collect();
        for (at, row) in self.inverse.chunks_mut(rows).enumerate() {
            if at == left {
                row.copy_from_slice(&pivot_row);
                self.values[at] = step;
            } else if direction[at].abs() > 1e-12 {
                add(row, &pivot_row, -direction[at]);
                self.values[at] = (self.values[at] - step * direction[at]).max(0.0);
            }
        }
        self.columns[left] = Some((kind, day));
        Some(left)
    }
}

impl Programme<'_> {
    #[inline]
    fn cost(&self, day: u32) -> f64 {
        if self.most_changes.is_some() { self.days.least_changes(day) as f64 } else { 0.0 }
    }

    fn cost_in_basis(&self, column: Option<Column>) -> f64 {
        let artificial = if self.most_changes.is_some() { 200.0 } else { 1.0 };
        column.map_or(artificial, |(_, day)| self.cost(day))
    }

    /// Returns the day of a batch that is worth the most over its cost, and by how much.
    #[inline]
    fn best_in(&self, batch: &Batch, prices: &[f64], work: &mut i64) -> (u32, f64) {
        *work -= (2 * batch.days.len() as u32 + batch.takers.count_ones() + 4) as i64;
        let worth = |&day: &u32| (day, sum_at(prices, self.days.rows(day)) - self.cost(day));
        batch.days.iter().map(worth).fold((0, f64::MIN), |a, b| if b.1 > a.1 { b } else { a })
    }

    /// Returns a column that lowers the cost, and by how much for each unit.
    fn entering(&self, prices: &[f64], next: &mut usize, work: &mut i64) -> Option<(Column, f64)> {
        let of_kinds = &prices[self.days.first_kind()..];
        let (mut best, mut most, mut priced) = (None, TINY, 0);
        for _ in 0..self.batches.len() {
            let batch = &self.batches[*next];
            *next = (*next + 1) % self.batches.len();
            let (day, worth) = self.best_in(batch, prices, work);
            for kind in each_kind(batch.takers) {
                if worth + of_kinds[kind] > most {
                    (best, most) = (Some((kind, day)), worth + of_kinds[kind]);
                }
            }
            priced += batch.days.len() + 4;
            if priced > SAMPLE && best.is_some() {
                break;
            }
        }
        Some((best?, most))
    }

    /// Returns the Lagrangian bound: what the places are worth, less the most that people can earn.
    fn bound(&self, prices: &[f64], work: &mut i64) -> f64 {
        // With larger prices, rounding could pass for a proof.
        if !prices.iter().all(|price| price.abs() < 1e5) {
            return 0.0;
        }
        let (places, kinds) = self.demand.split_at(self.days.first_kind());
        let mut earnings = vec![-1e12_f64; kinds.len()];
        for batch in self.batches {
            let (_, worth) = self.best_in(batch, prices, work);
            for kind in each_kind(batch.takers) {
                earnings[kind] = earnings[kind].max(worth);
            }
        }
        let total = |counts: &[i32], each: &[f64]| -> f64 {
            counts.iter().zip(each).map(|(&count, value)| f64::from(count) * value).sum()
        };
        total(places, prices) - total(kinds, &earnings)
    }
}

#[inline]
fn sum_at(values: &[f64], rows: &[u8]) -> f64 {
    rows.iter().map(|&row| values[usize::from(row)]).sum()
}

#[inline]
fn add(to: &mut [f64], row: &[f64], factor: f64) {
    for (entry, other) in to.iter_mut().zip(row) {
        *entry += factor * other;
    }
}
