//! What is left of the demand, as one number, with the least overload that it can still bring.

use super::day::Day;
use super::histories::Histories;
use crate::engine::Monitor;

/// The most entries in the table of bounds, and the most steps for filling it.
const MOST_ENTRIES: u64 = 4_000_000;
const MOST_STEPS: u64 = 24_000_000;

/// A *remainder* has one digit for each product: its units that are yet to be launched.
pub struct Remainders<'a> {
    day: &'a Day,
    /// By product: the value of its digit.
    pub places: Vec<u64>,
    /// The whole demand.
    pub whole: u64,
}

/// By remainder, then history: an overload that no order of the remainder is under.
pub struct RemainderBounds {
    pub histories: Histories,
    least: Vec<i64>,
}

impl<'a> Remainders<'a> {
    /// Returns `None` if there are too many to number.
    pub fn new(day: &'a Day) -> Option<Self> {
        let (mut places, mut count) = (Vec::new(), 1_u64);
        for &units in &day.demand {
            places.push(count);
            count = count.checked_mul(units as u64 + 1)?;
        }
        Some(Self { day, places, whole: count - 1 })
    }

    /// Returns each product's units in a remainder.
    pub fn units(&self, remainder: u64) -> Vec<usize> {
        let digit =
            |(place, &most): (&u64, &usize)| (remainder / place % (most as u64 + 1)) as usize;
        self.places.iter().zip(&self.day.demand).map(digit).collect()
    }

    /// Returns the bounds, unless they take more than a share `effort` of the most work.
    pub fn bounds(&self, effort: f64, monitor: &Monitor) -> Option<RemainderBounds> {
        let products = self.day.products();
        let entries = MOST_ENTRIES.min(MOST_STEPS / products as u64) as f64 * effort.min(1.0);
        let each = (entries as u64 / (self.whole + 1)).min(1 << 12) as usize;
        let length =
            Some(Histories::longest(self.day, each * products)).filter(|&units| units > 0)?;
        let histories = Histories::new(self.day, length);
        let count = histories.count;
        let mut least = vec![i64::MAX; (self.whole as usize + 1) * count];
        least[..count].fill(0);
        for remainder in 1..=self.whole {
            if remainder % 1024 == 0 && monitor.stop_reason().is_some() {
                return None;
            }
            let (smaller, own) = least.split_at_mut(remainder as usize * count);
            for (product, _) in self.units(remainder).iter().enumerate().filter(|each| *each.1 > 0)
            {
                let rest = &smaller[(remainder - self.places[product]) as usize * count..][..count];
                let overloads = histories.overloads[product..].iter().step_by(products);
                let after = rest[product..].iter().step_by(products).cycle();
                for (least, (overload, rest)) in own[..count].iter_mut().zip(overloads.zip(after)) {
                    *least = (overload + rest).min(*least);
                }
            }
        }
        Some(RemainderBounds { histories, least })
    }
}

impl RemainderBounds {
    /// Returns the bound for a remainder that follows a history.
    #[inline(always)]
    pub fn of(&self, remainder: u64, history: usize) -> i64 {
        self.least[remainder as usize * self.histories.count + history]
    }
}
