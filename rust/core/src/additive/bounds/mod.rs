//! Lower bounds that need no search.
//!
//! Each rests on one question: can the stations hold this lane under this ceiling? A "no" is a
//! proof, and it holds for every lower ceiling too.

mod deadlines;
mod packing;
pub mod prices;
mod products;

use crate::model::{AREA, FIRST_RISK, Problem, TIME, Windows, common_divisor, divide_up};
use deadlines::narrow;
use packing::Packing;
use prices::Prices;

/// Returns for each factor a value that its peak cannot be under, or `None` if no line exists.
pub fn peak_floors(problem: &Problem) -> Option<Vec<i64>> {
    let mut windows = problem.open_windows();
    for lane in [TIME, AREA] {
        let limit = problem.limits[lane];
        let packs = Packing::new(&problem.values[lane]).may_fit(limit, problem.stations);
        if !(packs && narrow(&mut windows, problem, lane, limit)) {
            return None;
        }
    }
    if !products::narrow(&mut windows, problem) {
        return None;
    }
    let floor = |lane| {
        Some(peak_floor(problem, lane, &windows)).filter(|&floor| floor <= problem.limits[lane])
    };
    problem.risk_lanes().map(floor).collect()
}

/// Returns a number of stations that no line is under, whatever the problem's own number is.
pub fn least_stations(problem: &Problem) -> usize {
    let needed = |lane: usize| {
        let (sizes, limit) = (&problem.values[lane], problem.limits[lane]);
        let by_total = divide_up(problem.total(lane), limit);
        // With many tasks to a station, the small ones fill every gap.
        if sizes.len() as i64 > 8 * by_total || by_total < 2 {
            return by_total;
        }
        let prices = Prices::new(sizes, limit, 0..sizes.len(), by_total as usize, &mut 0);
        by_total.max(divide_up(prices.total(0..sizes.len()), prices.station.into()))
    };
    let mut least = (0..problem.values.len()).map(needed).fold(1, i64::max) as usize;
    least = least.max(products::least_stations(problem));
    // The other bounds are answers to yes or no, so bisect. Rules would make them not monotone.
    let mut enough = problem.stations + 1;
    let mut stride = 1;
    while least < enough && !problem.needs_station_numbers() {
        let middle = (least + stride - 1).min(least.midpoint(enough));
        match problem.with_stations(middle).and_then(|sized| peak_floors(&sized)) {
            Some(_) => enough = middle,
            None => (least, stride) = (middle + 1, 2 * stride),
        }
    }
    least
}

/// Returns the stations that each task can take in a line whose peaks stay under `ceilings`, or
/// `None` if there is no such line.
pub fn windows(problem: &Problem, ceilings: &[i64]) -> Option<Windows> {
    let mut windows = problem.open_windows();
    let limits = problem.limits[..FIRST_RISK].iter().chain(ceilings);
    let possible = (0..problem.values.len())
        .zip(limits)
        .all(|(lane, &limit)| narrow(&mut windows, problem, lane, limit));
    possible.then_some(windows)
}

fn peak_floor(problem: &Problem, lane: usize, windows: &Windows) -> i64 {
    let packing = Packing::new(&problem.values[lane]);
    let step = common_divisor(&problem.values[lane]);
    let may_hold = |steps: i64| {
        packing.may_fit(steps * step, problem.stations)
            && narrow(&mut windows.clone(), problem, lane, steps * step)
    };
    // Gallop up, since the answer is seldom far above the start; then bisect.
    let most = problem.total(lane) / step;
    let mut low = divide_up(packing.lowest_ceiling(problem.stations), step);
    let (mut high, mut stride) = (low, 1);
    while high < most && !may_hold(high) {
        (low, high, stride) = (high + 1, most.min(high + stride), stride * 2);
    }
    while low < high {
        let middle = low.midpoint(high);
        if may_hold(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low * step
}
