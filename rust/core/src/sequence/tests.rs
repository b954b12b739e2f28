//! Each part against a plain enumeration of the orders.

use super::bound::least_total;
use super::coarse::Coarse;
use super::day::Day;
use super::delays::Delays;
use super::even::even_order;
use super::exact::{Goal, Verdict, search};
use super::within::order_within;
use crate::engine::Monitor;
use crate::model::{Product, Random};

const CYCLE: i64 = 100;

/// The times by station and then product, the windows, and the day that they make.
fn drawn(random: &mut Random, stations: usize, units: usize) -> (Vec<Vec<i64>>, Vec<i64>, Day) {
    let mut demand = vec![1; 2 + random.below(2)];
    for _ in demand.len()..units {
        let product = random.below(demand.len());
        demand[product] += 1;
    }
    let mut draw = |least: i64, span: usize| least + random.below(span) as i64;
    let times: Vec<Vec<_>> =
        (0..stations).map(|_| demand.iter().map(|_| draw(70, 60)).collect()).collect();
    let windows: Vec<_> = (0..stations).map(|_| draw(CYCLE, 40)).collect();
    let day = Day::new(&times, &windows, CYCLE, &demand).unwrap();
    (times, windows, day)
}

fn plain_overloads(times: &[Vec<i64>], windows: &[i64], order: &[Product]) -> Vec<i64> {
    let of_station = |(times, &window): (&Vec<i64>, &i64)| {
        let (mut start, mut total) = (0, 0);
        for &product in order {
            let end = start + times[usize::from(product)];
            total += (end - window).max(0);
            start = (end.min(window) - CYCLE).max(0);
        }
        total
    };
    times.iter().zip(windows).map(of_station).collect()
}

fn orders(demand: &[usize]) -> Vec<Vec<Product>> {
    let mut all = Vec::new();
    for product in (0..demand.len()).filter(|&product| demand[product] > 0) {
        let mut rest = demand.to_vec();
        rest[product] -= 1;
        all.extend(
            orders(&rest).into_iter().map(|order| [order, vec![product as Product]].concat()),
        );
    }
    if all.is_empty() { vec![Vec::new()] } else { all }
}

#[test]
fn proofs_and_bounds_agree_with_enumeration() {
    let (random, monitor) = (&mut Random::new(1, 0), &Monitor::unlimited());
    let mut above_zero = 0;
    for case in 0..150 {
        let (times, windows, day) = drawn(random, 1 + case % 4, 3 + case % 6);
        let of = |order: &Vec<Product>| plain_overloads(&times, &windows, order);
        let all: Vec<_> = orders(&day.demand).iter().map(of).collect();
        let least: i64 = all.iter().map(|each| each.iter().sum()).min().unwrap();
        let lowest_peak = *all.iter().map(|each| each.iter().max().unwrap()).min().unwrap();
        if day.stations() == 0 {
            continue;
        }
        // The first has a table of bounds, and the second none.
        for mut work in [10_000_000, 100_000] {
            let found = search(&day, Goal::TotalUnder(least + 20), &mut work, monitor);
            assert!(
                matches!(found, Verdict::Found(order) if of(&order).iter().sum::<i64>() == least)
            );
        }
        assert_eq!(
            search(&day, Goal::TotalUnder(least), &mut 10_000_000, monitor),
            Verdict::Refuted
        );
        let found = search(&day, Goal::EachWithin(lowest_peak), &mut 10_000_000, monitor);
        assert!(matches!(found, Verdict::Found(order) if day.is_within(&order, lowest_peak)));
        assert_eq!(order_within(&day, lowest_peak - 1, &mut 10_000_000), Verdict::Refuted);
        // The units of the first history count for nothing, so it must be short on so short a day.
        let bound = least_total(&day, 0.00005, monitor);
        assert!(bound <= least, "case {case}");
        above_zero += usize::from(bound > 0);
    }
    assert!(above_zero > 10, "{above_zero}");
}

#[test]
fn the_bound_of_a_long_day_is_true() {
    let (random, monitor) = (&mut Random::new(2, 0), &Monitor::unlimited());
    let mut tight = 0;
    for _ in 0..12 {
        let times: Vec<_> =
            (0..3).map(|at| vec![75 + 10 * at + random.below(30) as i64, 115 - 12 * at]).collect();
        let day = Day::new(&times, &[120; 3], CYCLE, &[90 + random.below(60), 100]).unwrap();
        let Verdict::Found(best) =
            search(&day, Goal::TotalUnder(i64::MAX), &mut (1 << 40), monitor)
        else {
            panic!("two products are in reach");
        };
        let (least, bound) =
            (day.overloads(&best).iter().sum::<i64>(), least_total(&day, 0.01, monitor));
        assert!(bound <= least);
        tight += usize::from(least > 0 && 10 * bound >= 8 * least);
    }
    assert!(tight > 3);
}

#[test]
fn the_price_of_a_change_is_what_it_does_to_the_overload() {
    let random = &mut Random::new(3, 0);
    let (times, windows, day) = drawn(random, 37, 60);
    let total = |order: &[Product]| plain_overloads(&times, &windows, order).iter().sum::<i64>();
    let coarse = Coarse::new(&day, &vec![1; day.stations()]);
    let mut delays = Delays::new(&coarse, &even_order(&day.demand), 0..60);
    for _ in 0..300 {
        let first = random.below(55);
        let stretch = first..first + 2 + random.below(4);
        let changed: Vec<_> = delays.order[stretch.clone()].iter().rev().copied().collect();
        let price = delays.with(stretch.clone(), &changed) - delays.of(stretch.clone());
        let (old_total, old_own) = (total(&delays.order), delays.overload());
        delays.order[stretch.clone()].copy_from_slice(&changed);
        delays.refresh(stretch);
        assert_eq!(i64::from(price), (total(&delays.order) - old_total) * coarse.scale as i64);
        assert_eq!(i64::from(price), delays.overload() - old_own);
    }
}
