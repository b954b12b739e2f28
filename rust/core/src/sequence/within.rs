//! Orders that keep each station's overload within a limit, for a search over lines.

use super::coarse::Coarse;
use super::day::Day;
use super::even::even_order;
use super::exact::{self, Goal, Verdict};
use super::walk::{Pace, Walk};
use crate::engine::Monitor;
use crate::model::{Product, Random, between};

/// Where some overload is allowed, a station over the limit counts so many times as much as another.
const WEIGHT_OVER_LIMIT: i64 = 8;
/// A quick search for an order has so many sweeps, each of so many tries for a unit.
const SWEEPS: usize = 12;
const TRIES_PER_UNIT: usize = 20;
/// A day with more units × stations than this would take too long.
const MOST_CELLS: usize = 20_000;

/// Returns an order in which no station has more than the `most` overload, or the proof that there
/// is none, or neither. The exact search gets at most so much `work`, and takes off what it used.
pub fn order_within(day: &Day, most: i64, work: &mut i64) -> Verdict {
    if day.least_overloads(&day.demand).any(|least| least > most) {
        return Verdict::Refuted;
    }
    let (mut order, random) = (even_order(&day.demand), &mut Random::new(0, 0));
    for sweep in 0..SWEEPS {
        *work -= (order.len() * day.stations()) as i64 / 8;
        if day.is_within(&order, most) {
            return Verdict::Found(order);
        }
        if day.products() == 1 {
            return Verdict::Refuted;
        }
        if order.len() * day.stations() > MOST_CELLS {
            return Verdict::Undecided { least: 0, length: 0 };
        }
        let (tries, progress) = (TRIES_PER_UNIT * order.len(), sweep as f64 / SWEEPS as f64);
        let coarse = weighted(day, &order, most);
        let temperature = coarse.spread * between((0.3, 0.02), progress) as f32;
        order = walked(&coarse, &order, temperature, tries, random);
        *work -= tries as i64;
    }
    exact::search(day, Goal::EachWithin(most), work, &Monitor::unlimited())
}

/// Returns the order that a walk comes to after so many tries. The temperature is in steps of time.
pub fn reordered(
    day: &Day,
    order: &[Product],
    most: i64,
    temperature: f64,
    tries: usize,
    random: &mut Random,
) -> Vec<Product> {
    if day.products() == 1 {
        return order.to_vec();
    }
    let coarse = weighted(day, order, most);
    let weight = if most == 0 { 1 } else { WEIGHT_OVER_LIMIT };
    walked(&coarse, order, (temperature * coarse.scale * weight as f64) as f32, tries, random)
}

fn weighted(day: &Day, order: &[Product], most: i64) -> Coarse {
    let weight = |overload: i64| if most > 0 && overload > most { WEIGHT_OVER_LIMIT } else { 1 };
    Coarse::new(day, &day.overloads(order).into_iter().map(weight).collect::<Vec<_>>())
}

fn walked(
    coarse: &Coarse,
    order: &[Product],
    temperature: f32,
    tries: usize,
    random: &mut Random,
) -> Vec<Product> {
    let mut walk = Walk::new(coarse, order, 0..order.len());
    walk.sweep(Pace { temperature, reach: order.len() }, tries, random);
    walk.order().to_vec()
}
