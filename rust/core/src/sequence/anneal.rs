//! Simulated annealing of a whole day. A long day is cut into stretches, which go side by side.

use std::ops::Range;

use super::coarse::Coarse;
use super::walk::{Pace, Walk};
use crate::engine::for_each;
use crate::model::{Product, Random};

/// In a shorter stretch, a unit would have too few places to go to.
pub const SHORTEST_STRETCH: usize = 100;
/// A longer one would not stay in the processor's cache.
const LONGEST_STRETCH: usize = 2000;

/// One order under annealing.
pub struct Annealer {
    pub order: Vec<Product>,
    random: Random,
}

impl Annealer {
    /// Starts at an order of two units or more.
    pub fn new(order: Vec<Product>, random: Random) -> Self {
        Self { order, random }
    }

    /// Makes so many tries on each of so many threads.
    pub fn advance(&mut self, coarse: &Coarse, pace: Pace, tries: usize, threads: usize) {
        let (units, order) = (self.order.len(), &self.order);
        let stretches = stretches(units, threads, &mut self.random);
        let mut walks: Vec<_> = stretches
            .into_iter()
            .map(|stretch| (stretch, Random::new(self.random.bits(), 0), Vec::new()))
            .collect();
        for_each(&mut walks, |(stretch, random, found)| {
            let mut walk = Walk::new(coarse, order, stretch.clone());
            walk.sweep(pace, tries * threads * stretch.len() / units, random);
            *found = walk.order().to_vec();
        });
        self.order = walks.into_iter().flat_map(|(_, _, found)| found).collect();
    }
}

/// Cuts the day in other places each time, so that units can pass from one stretch to the next.
///
/// The first and the last stretch are together as long as each of the others.
fn stretches(units: usize, threads: usize, random: &mut Random) -> Vec<Range<usize>> {
    let count = units.div_ceil(LONGEST_STRETCH).next_multiple_of(threads);
    if count == 1 {
        return std::iter::once(0..units).collect();
    }
    let offset = 2 + random.below(units / count - 3);
    let cuts: Vec<_> = (0..count).map(|at| offset + at * units / count).collect();
    let (starts, ends) = ([0].iter().chain(&cuts), cuts.iter().chain([&units]));
    starts.zip(ends).map(|(&start, &end)| start..end).collect()
}
