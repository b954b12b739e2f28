//! Bounds from each product's own times, which must fit the stations' windows.

use std::cmp::Reverse;

use super::deadlines::narrow_by;
use super::packing::Packing;
use crate::model::{LaneLimit, Problem, Windows, divide_up};

/// Following the precedences takes long, so it is done for this many tasks × products at most.
const MOST_CELLS: usize = 20_000;

/// Narrows the windows by the products that take longest. Returns false if that leaves no line.
pub fn narrow(windows: &mut Windows, problem: &Problem) -> bool {
    let Some(products) = &problem.restrictions.products else { return true };
    let (graph, stations) = (&problem.graph, problem.stations);
    let limit = products.longest_window(stations);
    let room = (0..stations).map(|station| products.window(station)).sum();
    let mut lanes: Vec<_> = (0..products.count).map(|product| products.lane(product)).collect();
    let may_fit = |times: &Vec<i64>| {
        times.iter().all(|&time| time <= limit) && times.iter().sum::<i64>() <= room
    };
    if !lanes.iter().all(may_fit) {
        return false;
    }
    lanes.sort_by_cached_key(|times| Reverse(times.iter().sum::<i64>()));
    lanes.truncate((MOST_CELLS / problem.task_count()).max(1));
    let (heads, tails) = (graph.reversed().tails(&lanes), graph.tails(&lanes));
    lanes.iter().zip(heads.iter().zip(&tails)).all(|(values, (heads, tails))| {
        let lane = LaneLimit { graph, stations, limit, values, heads, tails, barring: None };
        Packing::new(values).may_fit(limit, stations) && narrow_by(windows, problem, &lane)
    })
}

/// Returns the stations that the longest product needs, whatever the problem's own number is.
pub fn least_stations(problem: &Problem) -> usize {
    let Some(products) = &problem.restrictions.products else { return 1 };
    let longest = (0..products.count).map(|product| products.lane(product).iter().sum()).max();
    divide_up(longest.unwrap_or(0), products.longest_window(problem.stations)) as usize
}
