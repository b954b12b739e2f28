//! A lower bound for a day of any length.
//!
//! Each product gets a price, and the cheapest run of units is sought without regard to the demand.
//! Any prices give a true bound. Good ones make that run use each product as the demand does.

use super::day::Day;
use super::histories::Histories;
use crate::engine::Monitor;

/// The most entries in the table of histories, and the most of them × the stations.
const MOST_ENTRIES: usize = 200_000;
const MOST_CELLS: usize = 8_000_000;
/// The prices are fitted at so many falling temperatures, with so many passes at each.
const TEMPERATURES: i32 = 8;
const PASSES: usize = 12;
/// The cheapest run is worked out for up to twice so many units, and extended from there.
const PERIOD: usize = 60;

/// Returns a total overload that no order is under. `effort` is a share of the most work.
pub fn least_total(day: &Day, effort: f64, monitor: &Monitor) -> i64 {
    let entries = MOST_ENTRIES.min(MOST_CELLS / day.stations()) as f64 * effort.min(1.0);
    let length = Histories::longest(day, entries as usize);
    if length == 0 {
        return 0;
    }
    let histories = Histories::new(day, length);
    // No price is further from zero than the highest overload, which keeps every sum in range.
    let highest = histories.overloads.iter().copied().max().unwrap_or(0);
    if highest > i64::MAX / 8 / day.units() as i64 {
        return 0;
    }
    let prices = prices(day, &histories, monitor).into_iter().map(|price| price as i64);
    let prices: Vec<_> = prices.map(|price| price.clamp(-highest, highest)).collect();
    priced_bound(day, &histories, &prices, monitor).unwrap_or(0)
}

/// Draws units as a Markov chain that prefers low overload, and scales each product's weight until
/// it comes as often as it should. As the temperature falls, the weights tend to the best prices.
fn prices(day: &Day, histories: &Histories, monitor: &Monitor) -> Vec<f64> {
    let Histories { products, count, ref overloads, .. } = *histories;
    let mean = overloads.iter().map(|&each| each as f64).sum::<f64>() / overloads.len() as f64;
    let certain = |product: usize| overloads[product..].iter().step_by(products).copied().min();
    let mut prices: Vec<_> = (0..products).map(|each| certain(each).unwrap_or(0) as f64).collect();
    let spread = (mean - prices.iter().sum::<f64>() / products as f64).max(1.0);
    let (mut arriving, mut leaving) = (vec![1.0; count], vec![1.0; count]);
    for level in (0..TEMPERATURES).take_while(|_| monitor.stop_reason().is_none()) {
        let temperature = 0.4 * spread * 0.65_f64.powi(level);
        let weight = |(at, &overload): (usize, &i64)| {
            ((prices[at % products] - overload as f64) / temperature).clamp(-200.0, 200.0).exp()
        };
        let weights: Vec<_> = overloads.iter().enumerate().map(weight).collect();
        let mut factors = vec![1.0; products];
        for _ in 0..PASSES {
            let shares = pass(&weights, &factors, &mut arriving, &mut leaving);
            for ((factor, share), &units) in factors.iter_mut().zip(shares).zip(&day.demand) {
                *factor *= (units as f64 / day.units() as f64 / share).clamp(0.1, 10.0).sqrt();
            }
        }
        for (price, factor) in prices.iter_mut().zip(factors) {
            *price += temperature * factor.ln();
        }
    }
    // Only their differences count.
    let mean = prices.iter().sum::<f64>() / products as f64;
    prices.into_iter().map(|price| price - mean).collect()
}

/// Takes one step towards the chain's steady state. Returns each product's share of the units.
fn pass(weights: &[f64], factors: &[f64], arriving: &mut [f64], leaving: &mut [f64]) -> Vec<f64> {
    let (products, count) = (factors.len(), arriving.len());
    let (mut arrived, mut left) = (vec![0.0; count], vec![0.0; count]);
    for (history, weights) in weights.chunks(products).enumerate() {
        let next = history * products % count;
        let ahead = factors.iter().zip(&leaving[next..]).zip(&mut arrived[next..]);
        for (weight, ((factor, onward), arrived)) in weights.iter().zip(ahead) {
            *arrived += arriving[history] * weight * factor;
            left[history] += weight * factor * onward;
        }
    }
    let mut shares = vec![f64::MIN_POSITIVE; products];
    for (history, (arrived, onward)) in arrived.iter().zip(&*leaving).enumerate() {
        shares[history % products] += arrived * onward;
    }
    for (kept, new) in [(arriving, arrived), (leaving, left)] {
        let total = new.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        // A chain that alternates would never settle without some of the old values.
        kept.iter_mut().zip(new).for_each(|(kept, new)| *kept = 0.3 * *kept + 0.7 * new / total);
    }
    let total: f64 = shares.iter().sum();
    shares.into_iter().map(|share| share / total).collect()
}

/// Returns the cost of the cheapest run, plus the prices of the demand. `None` if it was stopped.
fn priced_bound(
    day: &Day,
    histories: &Histories,
    prices: &[i64],
    monitor: &Monitor,
) -> Option<i64> {
    let Histories { products, count, length, ref overloads } = *histories;
    let longer = |costs: &Vec<i64>| -> Option<Vec<i64>> {
        let cheapest = |(history, overloads): (usize, &[i64])| {
            let ahead = prices.iter().zip(&costs[history * products % count..]);
            let each = overloads.iter().zip(ahead).map(|(own, (price, rest))| own - price + rest);
            each.min().unwrap_or(0)
        };
        monitor
            .stop_reason()
            .is_none()
            .then(|| overloads.chunks(products).enumerate().map(cheapest).collect())
    };
    let after =
        |costs: Vec<i64>, units: usize| (0..units).try_fold(costs, |costs, _| longer(&costs));
    let units = day.units() - length;
    let periods = (units / PERIOD).saturating_sub(1);
    let mut costs = after(vec![0; count], units - periods * PERIOD)?;
    if periods > 0 {
        // If one period adds at least so much from every history, then so does each further one.
        let later = after(costs.clone(), PERIOD)?;
        let rise = later.iter().zip(&costs).map(|(later, now)| later - now).min()?;
        costs = later.into_iter().map(|cost| cost + (periods as i64 - 1) * rise).collect();
    }
    let of_first_units = |history: usize| -> i64 {
        (0..length as u32).map(|digit| prices[history / products.pow(digit) % products]).sum()
    };
    let cheapest = costs.iter().enumerate().map(|(at, cost)| cost - of_first_units(at)).min()?;
    let demanded = prices.iter().zip(&day.demand).map(|(price, &units)| price * units as i64);
    Some(cheapest + demanded.sum::<i64>())
}
