//! Cuts a line into stations afresh, and chooses their operators, by dynamic programming.
//!
//! The tasks keep one workable order. This joins and splits stations, and moves operators between
//! them, which shifts and swaps cannot do.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use crate::general::{Capacity, Costs, GeneralProblem, Recut, Workplaces};
use crate::model::{AREA, Line, Random};

/// A station is cut in no more places than this, on average.
const CUTS_IN_STATION: f32 = 6.0;
/// A new station takes tasks from at most so many of the old.
const REACH: usize = 3;
/// How far the operators, and the stations, before a cut may be from the old line's.
const DRIFT: usize = 2;

/// A place in the order at which a station may start.
struct Cut {
    position: usize,
    old_station: usize,
    operators: RangeInclusive<usize>,
    /// Only zero, where their number does not matter.
    stations: Range<usize>,
    /// By operators, then stations: the cheapest way to get here.
    ways: Vec<Way>,
}

#[derive(Clone, Copy)]
struct Way {
    cost: f32,
    /// The cut at which its last station starts, and that station's operators.
    from: usize,
    operators: usize,
}

impl Cut {
    fn index(&self, operators: usize, stations: usize) -> Option<usize> {
        (self.operators.contains(&operators) && self.stations.contains(&stations)).then(|| {
            (operators - self.operators.start()) * self.stations.len() + stations
                - self.stations.start
        })
    }
}

/// Finds the cheapest line in a random order within the old one's stations.
/// A move from today's line costs `move_cost`.
pub fn recut(
    problem: &GeneralProblem,
    old: &Line,
    costs: &Costs,
    move_cost: f32,
    random: &mut Random,
) -> Recut {
    let (base, count) = (&problem.base, old.station_of.len());
    let order = base.graph.order_by(|task| (Reverse(old.station_of[task]), random.bits()));
    let is_numbered = base.needs_station_numbers() || problem.staffing.has_all_stations;
    let mut cuts = cuts(old, &order, is_numbered, random);
    cuts[0].ways[0].cost = 0.0;
    let (mut station, mut work) = (Workplaces::empty(problem, 1), 4 * count);
    // By task: the cut at which the last station that it was in starts.
    let mut start_of = vec![usize::MAX; count];
    for from in 0..cuts.len() - 1 {
        let (start, later) = cuts[from..].split_first_mut().expect("there is a later cut");
        if start.ways.iter().all(|way| way.cost == f32::INFINITY) {
            continue;
        }
        // By the number that the station would have: what its tasks cost there.
        let mut placing = vec![0.0; start.stations.len()];
        let (mut end, mut allowance, mut is_valid) = (start.position, 1, true);
        for cut in later {
            for &task in &order[end..cut.position] {
                is_valid &= base.restrictions.conflicts.admits(task, from, &start_of);
                (start_of[task], allowance) = (from, allowance.max(problem.allowance(task)));
                station.place(task, 0);
                for (cost, at) in
                    placing.iter_mut().zip(start.stations.clone()).filter(|_| is_numbered)
                {
                    let moves = base.restrictions.moves.to(task, at) as f32;
                    *cost += if base.restrictions.places.admits(task, at) {
                        move_cost * moves
                    } else {
                        f32::INFINITY
                    };
                }
            }
            (work, end) = (work + cut.position - end, cut.position);
            if !is_valid {
                break;
            }
            let fewest = cut.operators.start().saturating_sub(*start.operators.end()).max(1);
            for operators in fewest..=allowance.min(cut.operators.end() - start.operators.start()) {
                station.operators[0] = operators;
                let cost = cost_wherever(&mut station, costs);
                for (at, placing) in start.stations.clone().zip(&placing) {
                    let excess = station.sums(0)[AREA] - base.area_limit(at) as f64;
                    let cost = cost + placing + costs.of_excess(Capacity::Area, excess);
                    extend(start, from, cut, (at, at + usize::from(is_numbered)), operators, cost);
                }
                work += 1 + start.ways.len() / 8;
            }
            if cut.old_station >= start.old_station + REACH {
                break;
            }
        }
        order[start.position..end].iter().for_each(|&task| station.remove(task, 0));
    }
    let is_of_use = |new: &Line| {
        new != old && problem.has_room_for(new) && base.restrictions.moves.holds(&new.station_of)
    };
    Recut { line: trace(problem, &cuts, &order, is_numbered).filter(is_of_use), work }
}

fn cuts(old: &Line, order: &[usize], is_numbered: bool, random: &mut Random) -> Vec<Cut> {
    let mut sizes = vec![0.0; old.operators.len()];
    old.station_of.iter().for_each(|&station| sizes[station] += 1.0);
    let (mut cuts, mut before, mut last) = (Vec::new(), 0, 0);
    for position in 0..=order.len() {
        let old_station =
            order.get(position).map_or(old.operators.len(), |&task| old.station_of[task]);
        if old_station > last {
            before += old.operators[std::mem::replace(&mut last, old_station)];
        } else if position > 0 && random.unit() * sizes[old_station] > CUTS_IN_STATION {
            continue;
        }
        let most = before + old.operators.get(old_station).map_or(0, |own| own + DRIFT);
        let near = old_station.saturating_sub(DRIFT)..old_station + DRIFT + 1;
        let (operators, stations) =
            (before.saturating_sub(DRIFT)..=most, if is_numbered { near } else { 0..1 });
        let none = Way { cost: f32::INFINITY, from: 0, operators: 0 };
        let ways = vec![none; operators.clone().count() * stations.len()];
        cuts.push(Cut { position, old_station, operators, stations, ways });
    }
    cuts
}

/// The part of a station's cost that does not depend on its number.
fn cost_wherever(station: &mut Workplaces, costs: &Costs) -> f32 {
    let operators = station.operators[0];
    let passing = [Capacity::Time, Capacity::Resources]
        .map(|capacity| costs.of_excess(capacity, station.excess(capacity, 0)));
    let risk = |factor: usize| costs.of_risk(factor, station.risk(factor, 0), operators);
    passing[0] + passing[1] + (0..costs.factors()).map(risk).sum::<f32>()
}

/// Offers each way to `start`, followed by one station, as a way to `end`.
fn extend(
    start: &Cut,
    from: usize,
    end: &mut Cut,
    stations: (usize, usize),
    operators: usize,
    cost: f32,
) {
    for before in start.operators.clone() {
        if let (Some(old), Some(new)) =
            (start.index(before, stations.0), end.index(before + operators, stations.1))
            && start.ways[old].cost + cost < end.ways[new].cost
        {
            end.ways[new] = Way { cost: start.ways[old].cost + cost, from, operators };
        }
    }
}

fn trace(
    problem: &GeneralProblem,
    cuts: &[Cut],
    order: &[usize],
    is_numbered: bool,
) -> Option<Line> {
    let (mut cut, mut before) = (cuts.last()?, problem.staffing.operators);
    let cost = |&stations: &usize| {
        cut.index(before, stations).map_or(f32::INFINITY, |at| cut.ways[at].cost)
    };
    let counts = if is_numbered { problem.least_stations()..=problem.base.stations } else { 0..=0 };
    let cheapest = counts.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    let mut stations = cheapest.filter(|count| cost(count).is_finite())?;
    // The stations come last to first.
    let mut line = Line::new(vec![0; order.len()]);
    while cut.position > 0 {
        let way = cut.ways[cut.index(before, stations)?];
        for &task in &order[cuts[way.from].position..cut.position] {
            line.station_of[task] = line.operators.len();
        }
        line.operators.push(way.operators);
        (cut, before) = (&cuts[way.from], before - way.operators);
        stations -= usize::from(is_numbered);
    }
    line.operators.reverse();
    line.station_of.iter_mut().for_each(|station| *station = line.operators.len() - 1 - *station);
    Some(line)
}
