//! Bin-packing bounds on the tasks that a state has left.
//!
//! A *cut* is a set of prices under which the stations still open cannot pay for those tasks.
//! Finding one takes a linear program, but it then rules out many other states at almost no cost.

use std::array::from_fn;

use super::state_table::StateTable;
use crate::additive::bounds::prices::Prices;
use crate::additive::model::Model;
use crate::model::{Load, bits};

const POOL: usize = 16;
/// With more tasks to a station, small ones fill every gap and the totals are as good a bound.
const MOST_TASKS_PER_STATION: usize = 4;
/// The share of the search's work that may go to finding cuts, while they are being found.
const SHARE: f64 = 0.3;

/// One amount for each cut.
pub type Amounts = [i32; POOL];

/// A pool of cuts, with the budget for finding more.
pub struct Cuts {
    /// By task.
    prices: Vec<Amounts>,
    station: Amounts,
    /// How many states each has ruled out lately.
    hits: [u32; POOL],
    /// The work that may go to finding cuts. The search earns it.
    credit: f64,
    share: f64,
    tries: usize,
}

impl Cuts {
    /// Returns an empty pool, or `None` if the stations have too many tasks for cuts to help.
    pub fn new(tasks: usize, stations: usize) -> Option<Self> {
        (tasks <= MOST_TASKS_PER_STATION * stations).then(|| Self {
            prices: Vec::new(),
            station: [0; POOL],
            hits: [0; POOL],
            credit: 0.0,
            share: SHARE,
            tries: 0,
        })
    }

    /// Returns the least that the next station must take, if the `later` ones are to pay for the
    /// rest.
    #[inline(always)]
    pub fn needed(&self, set: &[u64], later: usize) -> Option<Amounts> {
        if self.prices.is_empty() {
            return None;
        }
        let mut needed =
            self.station.map(|price| price.saturating_mul(later as i32).wrapping_neg());
        bits::members(set).for_each(|task| self.add(&mut needed, task, 1));
        needed.iter().any(|&amount| amount > 0).then_some(needed)
    }

    /// Returns whether the tasks pay for all that is `needed`.
    #[inline(always)]
    pub fn are_met(&mut self, mut needed: Amounts, tasks: impl Iterator<Item = usize>) -> bool {
        tasks.for_each(|task| self.add(&mut needed, task, -1));
        let is_met = needed.iter().fold(0, |most, &amount| amount.max(most)) == 0;
        if !is_met {
            self.hits = from_fn(|cut| self.hits[cut].wrapping_add(u32::from(needed[cut] > 0)));
        }
        is_met
    }

    #[inline(always)]
    fn add(&self, amounts: &mut Amounts, task: usize, sign: i32) {
        amounts.iter_mut().zip(self.prices[task]).for_each(|(own, price)| *own += sign * price);
    }

    /// Adds a share of the search's work to the budget for finding cuts.
    pub fn earn(&mut self, work: u64) {
        self.credit += self.share * work as f64;
    }

    /// Looks for cuts among a layer's states, which have `open` stations left.
    pub fn separate<L: Load>(
        &mut self,
        model: &Model<L>,
        ceiling: L,
        layer: &StateTable<L>,
        open: usize,
        work: &mut i64,
    ) {
        for _ in 0..layer.states.len().min(4 * POOL) {
            if self.credit <= 0.0 {
                break;
            }
            self.tries += 1;
            let set = layer.set(self.tries.wrapping_mul(0x9E37_79B1) % layer.states.len());
            if self.needed(set, open).is_some() {
                continue;
            }
            let (lane, before) = (model.lanes[self.tries % model.lanes.len()], *work);
            let sizes = &model.problem.values[lane];
            let prices = Prices::new(sizes, ceiling.get(lane), bits::members(set), open, work);
            self.credit -= (before - *work).max(1) as f64;
            if prices.total(bits::members(set)) > open as i64 * i64::from(prices.station) {
                self.replace_least_used(&prices);
                self.share = SHARE.min(2.0 * self.share);
            } else {
                self.share = (SHARE / 16.0).max(0.8 * self.share);
            }
        }
    }

    fn replace_least_used(&mut self, prices: &Prices) {
        let cut = (0..POOL).min_by_key(|&cut| self.hits[cut]).unwrap_or(0);
        self.prices.resize(prices.of.len(), [0; POOL]);
        self.prices.iter_mut().zip(&prices.of).for_each(|(own, &price)| own[cut] = price);
        self.station[cut] = prices.station;
        self.hits = self.hits.map(|hits| hits - hits / 8);
        self.hits[cut] = self.hits.iter().max().map_or(0, |most| most / 2 + 1);
    }
}
