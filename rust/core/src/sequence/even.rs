//! Orders that spread each product evenly over the day.

use super::coarse::Coarse;
use super::delays::Delays;
use crate::engine::Monitor;
use crate::model::{Product, Random, with_best_simd};

/// The most units that a step passes.
const REACH: usize = 32;
/// The descent ends once so many tries for each unit have gained nothing.
const PATIENCE: usize = 200;
const TRIES_BETWEEN_STOPS: usize = 4096;

/// Returns the order in which each unit comes as near as it can to the middle of its share of the
/// day.
pub fn even_order(demand: &[usize]) -> Vec<Product> {
    let of_product = |(product, &units): (usize, &usize)| {
        (0..units).map(move |unit| ((2 * unit + 1) as f64 / units as f64, product as Product))
    };
    let mut due: Vec<_> = demand.iter().enumerate().flat_map(of_product).collect();
    due.sort_by(|one, other| one.0.total_cmp(&other.0));
    due.into_iter().map(|(_, product)| product).collect()
}

/// Returns an order with no more overload, whose units are nearer to where `even_order` wants them.
///
/// It makes at most so many `tries`.
pub fn evened(
    coarse: &Coarse,
    demand: &[usize],
    order: &[Product],
    tries: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Vec<Product> {
    let mut evening = Evening::new(coarse, demand, order);
    let mut idle = 0;
    for _ in 0..tries.div_ceil(TRIES_BETWEEN_STOPS) {
        let steps = with_best_simd!(_ => evening.sweep(random));
        idle = if steps == 0 { idle + TRIES_BETWEEN_STOPS } else { 0 };
        if idle >= PATIENCE * order.len() || monitor.stop_reason().is_some() {
            break;
        }
    }
    evening.delays.order
}

struct Evening<'a> {
    delays: Delays<'a>,
    /// By product: the units of the day for each of its own.
    intervals: Vec<f64>,
    /// For each unit: how many of its product come before it.
    ranks: Vec<u32>,
    /// By product: the rank of its next unit, in the stretch in hand.
    next_ranks: Vec<u32>,
    changed: Vec<Product>,
}

impl<'a> Evening<'a> {
    fn new(coarse: &'a Coarse, demand: &[usize], order: &[Product]) -> Self {
        let mut next_ranks = vec![0; demand.len()];
        Self {
            delays: Delays::new(coarse, order, 0..order.len()),
            intervals: demand.iter().map(|&units| order.len() as f64 / units as f64).collect(),
            ranks: order.iter().map(|&product| take_rank(&mut next_ranks, product)).collect(),
            next_ranks,
            changed: Vec::new(),
        }
    }

    /// Returns the steps that made the order more even.
    #[inline(always)]
    fn sweep(&mut self, random: &mut Random) -> usize {
        let mut steps = 0;
        for _ in 0..TRIES_BETWEEN_STOPS {
            steps += usize::from(self.try_step(random));
        }
        steps
    }

    #[inline(always)]
    fn try_step(&mut self, random: &mut Random) -> bool {
        let units = self.ranks.len();
        let reach = 1 + random.below(REACH.min(units - 1));
        let distance = 1 + random.below(reach);
        let first = random.below(units - distance);
        let stretch = first..first + distance + 1;
        self.delays.order[stretch.clone()].clone_into(&mut self.changed);
        match random.below(4) {
            0 => self.changed.swap(0, distance),
            1 => self.changed.reverse(),
            _ => self.changed.rotate_left(1 + random.below(distance)),
        }
        let mut gain = 0.0;
        for at in stretch.clone().rev() {
            let (product, rank) = (self.delays.order[at], self.ranks[at]);
            self.next_ranks[usize::from(product)] = rank;
            gain += self.miss(at, product, rank);
        }
        let mut ranks = [0; REACH + 1];
        for (at, &product) in self.changed.iter().enumerate() {
            ranks[at] = take_rank(&mut self.next_ranks, product);
            gain -= self.miss(first + at, product, ranks[at]);
        }
        let is_better = gain > 1e-6
            && self.delays.with(stretch.clone(), &self.changed) <= self.delays.of(stretch.clone());
        if is_better {
            self.ranks[stretch.clone()].copy_from_slice(&ranks[..=distance]);
            self.delays.order[stretch.clone()].copy_from_slice(&self.changed);
            self.delays.refresh(stretch);
        }
        is_better
    }

    /// Returns the square of a unit's distance from where it is due.
    #[inline(always)]
    fn miss(&self, at: usize, product: Product, rank: u32) -> f64 {
        (at as f64 + 0.5 - (f64::from(rank) + 0.5) * self.intervals[usize::from(product)]).powi(2)
    }
}

#[inline(always)]
fn take_rank(next_ranks: &mut [u32], product: Product) -> u32 {
    let next = &mut next_ranks[usize::from(product)];
    *next += 1;
    *next - 1
}
