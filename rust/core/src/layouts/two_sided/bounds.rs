//! Bounds on a two-sided line, from straight lines that are easier.

use super::sides::TwoSided;
use crate::additive::bounds;
use crate::model::{AREA, Adjacency, Problem, Side, TIME, Windows};

/// Returns a straight line whose stations are the positions. Each holds two cycles of work, but
/// only one that needs the left side and one that needs the right. Nobody waits.
pub fn by_position(base: &Problem, sides: &TwoSided) -> Problem {
    let weighted = |lane: usize, weight: &dyn Fn(Side) -> i64| {
        base.values[lane]
            .iter()
            .zip(&sides.needed_sides)
            .map(|(value, &side)| value * weight(side))
            .collect::<Vec<_>>()
    };
    let [time, area] =
        [TIME, AREA].map(|lane| weighted(lane, &|side| 1 + i64::from(side == Side::Both)));
    let [left, right] = [Side::Left, Side::Right]
        .map(|own| weighted(TIME, &|side| i64::from(side == own || side == Side::Both)));
    let (cycle, room) = (base.limits[TIME], base.limits[AREA]);
    let limits = [2 * cycle, 2 * room, cycle, cycle].map(Some);
    let own_areas =
        (0..base.stations).take_while(|_| base.has_own_areas()).map(|at| 2 * base.area_limit(at));
    let mut added =
        base.clone().with_own_areas(Vec::new()).with_values(vec![time, area, left, right], &limits);
    added.restrictions.drop_joint();
    added.with_own_areas(own_areas.collect())
}

/// Returns the positions that each task can take, or `None` if no line exists.
pub fn position_windows(base: &Problem, sides: &TwoSided) -> Option<Windows> {
    let added = by_position(base, sides);
    let mut windows = bounds::windows(&added, added.risk_limits())?;
    let (graph, last) = (&base.graph, base.stations - 1);
    let before = along_chains(base, graph.order.iter(), &graph.predecessors, &windows.earliest);
    let from_end: Vec<_> = windows.latest.iter().map(|latest| last - latest).collect();
    let after = along_chains(base, graph.order.iter().rev(), &graph.successors, &from_end);
    windows.latest = after.iter().map(|&after| last.checked_sub(after)).collect::<Option<_>>()?;
    windows.earliest = before;
    windows
        .earliest
        .iter()
        .zip(&windows.latest)
        .all(|(first, last)| first <= last)
        .then_some(windows)
}

/// How many positions must come before each task, and no fewer than `least`. Linked tasks are done
/// one after the other, however many operators there are.
fn along_chains<'a>(
    base: &Problem,
    order: impl Iterator<Item = &'a usize>,
    earlier: &Adjacency,
    least: &[usize],
) -> Vec<usize> {
    let mut ends = vec![(0, 0); least.len()];
    for &task in order {
        let time = base.values[TIME][task];
        let (position, start) =
            earlier.of(task).map(|other| ends[other]).fold((least[task], 0), Ord::max);
        ends[task] = if start + time <= base.limits[TIME] {
            (position, start + time)
        } else {
            (position + 1, time)
        };
    }
    ends.into_iter().map(|(position, _)| position).collect()
}

/// Returns problems without links that the operators must solve: all of them, the left ones, and
/// the right ones. They have the lanes of `added`. It is `None` if there are too few operators for
/// the positions.
pub fn packings(sides: &TwoSided, added: &Problem) -> Option<Vec<Problem>> {
    let positions = added.stations;
    let counts = [sides.most_operators.min(2 * positions), positions, positions];
    let packings = shares(sides)
        .into_iter()
        .zip(counts)
        .filter_map(|(tasks, count)| packing(added, &tasks, count));
    (counts[0] >= positions).then(|| packings.collect())
}

/// Returns a number of operators that no line is under, however many positions it has.
pub fn least_operators(sides: &TwoSided, added: &Problem) -> usize {
    let least = |tasks: Vec<usize>| {
        packing(added, &tasks, 2 * added.stations)
            .map_or(0, |packing| bounds::least_stations(&packing))
    };
    let [all, left, right] = shares(sides).map(least);
    all.max(left + right)
}

/// The tasks of all operators, of the left ones, and of the right ones. A task for two counts
/// twice.
fn shares(sides: &TwoSided) -> [Vec<usize>; 3] {
    let needing = |wanted: &[Side]| {
        (0..sides.needed_sides.len())
            .filter(|&task| wanted.contains(&sides.needed_sides[task]))
            .collect::<Vec<_>>()
    };
    let [left, right] = [Side::Left, Side::Right].map(|side| needing(&[side, Side::Both]));
    [[&left[..], &right, &needing(&[Side::Either])].concat(), left, right]
}

/// `None` if there is no task, or more than a problem can hold.
fn packing(added: &Problem, tasks: &[usize], operators: usize) -> Option<Problem> {
    Problem::new(added.values_of(tasks), &[], operators.min(tasks.len()), &added.given_limits())
        .ok()
}
