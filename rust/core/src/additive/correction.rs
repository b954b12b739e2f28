//! Looks for a line with few stations by sequential value correction.
//!
//! Each task has a price, in stations, and a beam with no limit on stations places as much price as
//! early as it can. The tasks of a station that came out wasteful then get dearer, so that the next
//! beam finds them partners while there is still a choice.

use super::beam::guide::Guide;
use super::beam::{Beam, Effort, Verdict, stations_of};
use super::bounds::prices::Prices;
use super::completion::offer;
use super::model::{Direction, Model};
use crate::engine::{Incumbent, Strategy};
use crate::model::{Load, Random, close_gaps};

/// The width of the first beam, and what each pass adds to it.
const FIRST_WIDTH: f32 = 2.0;
const WIDENING: f32 = 0.04;
/// How much of a station's distance from the mean price one pass corrects.
const LEARNING_RATE: f32 = 0.2;

/// The strategy that runs one priced beam after another.
pub struct Corrector<L> {
    random: Random,
    memory: usize,
    prices: Vec<f32>,
    passes: u32,
    pass: Option<(Guide<L>, Beam<L>)>,
}

impl<L: Load> Corrector<L> {
    /// Starts without prices. Its beams may hold so many bytes.
    pub fn new(random: Random, memory: usize) -> Self {
        Self { random, memory, prices: Vec::new(), passes: 0, pass: None }
    }

    fn next_pass(&mut self, model: &Model<L>, work: &mut i64) -> (Guide<L>, Beam<L>) {
        if self.prices.is_empty() {
            self.prices = first_prices(model, work);
        }
        self.passes += 1;
        // Narrow beams teach the prices, and now and then a wide one makes the most of them.
        let width = (FIRST_WIDTH + self.passes as f32 * WIDENING) as usize;
        let effort = Effort {
            width: width << self.passes.trailing_zeros().saturating_sub(1),
            depth: 1500,
            end: Some([Direction::Forward, Direction::Backward][self.random.below(2)]),
            proof_only: false,
            memory: self.memory,
        };
        let guide = Guide::priced(model, &self.prices, &mut self.random, work);
        let tasks = model.loads.len();
        let beam = Beam::in_window(model, &guide, &vec![0; tasks], 0..tasks, effort);
        (guide, beam)
    }

    /// Moves every station's total price towards the mean.
    fn correct(&mut self, station_of: &[usize], stations: usize) {
        let mut totals = vec![0.0; stations];
        station_of.iter().zip(&self.prices).for_each(|(&at, price)| totals[at] += price);
        let mean = totals.iter().sum::<f32>() / stations as f32;
        for (price, &station) in self.prices.iter_mut().zip(station_of) {
            let total = totals[station].max(0.1 * mean);
            *price *= 1.0 + LEARNING_RATE * (mean - total) / total;
        }
    }
}

impl<L: Load> Strategy<Model<L>> for Corrector<L> {
    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let (guide, mut beam) = self.pass.take().unwrap_or_else(|| self.next_pass(model, work));
        match beam.advance(model, &guide, work) {
            None => self.pass = Some((guide, beam)),
            Some(Verdict::Found(placed)) => {
                let mut line = stations_of(placed);
                let stations = close_gaps(&mut line);
                self.correct(&line, stations);
                if stations <= model.problem.stations {
                    offer(&model.problem, incumbent, line);
                }
            }
            Some(_) => {}
        }
    }
}

/// In each lane, a blend of the size, its square and the bin-packing price.
fn first_prices<L: Load>(model: &Model<L>, work: &mut i64) -> Vec<f32> {
    let problem = &model.problem;
    let mut prices = vec![0.0; problem.task_count()];
    let limits = model.limits();
    for (&lane, weight) in model.lanes.iter().zip(model.lane_weights(limits)) {
        let (sizes, limit) = (&problem.values[lane], limits.get(lane).max(1));
        if weight * (limit as f32) < 0.01 {
            continue;
        }
        let packing = Prices::new(sizes, limit, 0..sizes.len(), 0, work);
        for ((price, &size), &packed) in prices.iter_mut().zip(sizes).zip(&packing.of) {
            let (size, packed) =
                (size as f32 / limit as f32, packed as f32 / packing.station as f32);
            *price += weight * limit as f32 * ((size + packed) / 2.0 + 0.4 * size * size);
        }
    }
    prices
}
