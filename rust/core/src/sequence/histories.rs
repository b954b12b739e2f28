//! The least overload of a unit, given only the few units before it.
//!
//! A *history* is those units, as a number with one digit for each, the latest last. Whatever came
//! before them can only add delay, so every bound that rests on this table is true.

use super::day::Day;
use crate::model::overload::work_on;

/// The table for histories of one length.
pub struct Histories {
    pub products: usize,
    /// The units in a history.
    pub length: usize,
    /// The number of histories.
    pub count: usize,
    /// By history, then product: the overload of a unit that follows it.
    pub overloads: Vec<i64>,
}

impl Histories {
    /// Returns the longest length for which the table has at most so many entries. It is at least
    /// zero, and less than the day.
    pub fn longest(day: &Day, entries: usize) -> usize {
        let length = entries.max(1).checked_ilog(day.products()).unwrap_or(1);
        (length as usize).saturating_sub(1).min(day.units() - 1)
    }

    /// Works the table out.
    pub fn new(day: &Day, length: usize) -> Self {
        let (products, count) = (day.products(), day.products().pow(length as u32));
        let mut overloads = Vec::with_capacity(count * products);
        follow(day, &vec![0; day.stations()], length, &mut overloads);
        Self { products, length, count, overloads }
    }

    /// Returns the history after one more unit.
    #[inline(always)]
    pub fn after(&self, history: usize, product: usize) -> usize {
        (history * self.products + product) % self.count
    }
}

/// Lists the overload of the last unit of every run of `length + 1` units from these delays.
fn follow(day: &Day, delays: &[i64], length: usize, overloads: &mut Vec<i64>) {
    for product in 0..day.products() {
        let stations = delays.iter().zip(day.excesses(product)).zip(&day.rooms);
        let worked = stations.map(|((&delay, &excess), &room)| work_on(delay, excess, room));
        if length == 0 {
            overloads.push(worked.map(|(overload, _)| overload).sum());
        } else {
            follow(day, &worked.map(|(_, next)| next).collect::<Vec<_>>(), length - 1, overloads);
        }
    }
}
