//! Takes back the moves that gain nothing: a line as good, and nearer to today's.

use super::beam::goal::Goal;
use super::beam::guide::Guide;
use super::beam::{Beam, DIRECTIONS, Effort, Verdict};
use super::completion::completed;
use super::model::Model;
use crate::engine::Monitor;
use crate::model::{Line, Load, Occupancy, Problem, Random, Restrictions, with_load};

/// It gives up after this many windows in a row without a gain, for each station.
const PATIENCE: usize = 25;
const SLICE: i64 = 30_000;

/// Returns a line as good as `start` with as few moves as it finds, or `None` if `start` is not
/// valid.
pub fn fewest_moves(problem: &Problem, start: &Line, seed: u64, monitor: &Monitor) -> Option<Line> {
    let start = problem.allows(&start.station_of).then(|| start.station_of.clone())?;
    Some(Line::new(with_load!(problem, undo_moves(problem, start, seed, monitor))))
}

fn undo_moves<L: Load>(
    problem: &Problem,
    mut line: Vec<usize>,
    seed: u64,
    monitor: &Monitor,
) -> Vec<usize> {
    let model = Model::<L>::new(problem.clone());
    let (random, mut failures) = (&mut Random::new(seed, 0), 0);
    undo_single_moves(&model, &mut line);
    while failures < PATIENCE * problem.stations && monitor.stop_reason().is_none() {
        let moves = problem.restrictions.moves.count(&line);
        if moves == 0 {
            break;
        }
        // A window with as many moves is no gain, but it opens the way to others.
        let most = moves - usize::from(random.unit() < 0.7);
        if let Some(found) = resolve_window(&model, &line, most, random, monitor) {
            line = found;
            undo_single_moves(&model, &mut line);
        }
        failures = if problem.restrictions.moves.count(&line) < moves { 0 } else { failures + 1 };
    }
    line
}

fn resolve_window<L: Load>(
    model: &Model<L>,
    line: &[usize],
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Option<Vec<usize>> {
    let peaks = model.problem.peaks(line);
    let stations = model.problem.stations;
    let size = stations.min(random.scale(2.0, 2.0 * stations as f32) as usize);
    let first = random.below(stations - size + 1);
    // With legs, a window that leaves out stations further in may break their links.
    let first = if model.has_legs() && random.below(2) == 0 { stations - size } else { first };
    let mut goal = Goal::under(peaks.clone());
    if size == stations && peaks.len() > 1 && random.unit() < 0.5 {
        // With the whole line in hand, the factors may trade their peaks.
        let limits =
            model.problem.risk_lanes().map(|lane| model.problem.limits[lane].min(goal.sum));
        goal = Goal { floors: vec![0; peaks.len()], ceilings: limits.collect(), ..goal };
    }
    let guide = Guide::new(model, &Goal { max_moves: Some(most), ..goal }, random, &mut 0)?;
    let effort = Effort {
        width: random.scale(2.0, 40.0) as usize,
        depth: 500,
        end: DIRECTIONS[random.below(2)],
        proof_only: false,
        memory: 64 << 20,
    };
    let mut beam = Beam::in_window(model, &guide, line, first..first + size, effort);
    while monitor.stop_reason().is_none() {
        if let Some(verdict) = beam.advance(model, &guide, &mut (SLICE / L::COST)) {
            let Verdict::Found(placed) = verdict else {
                break;
            };
            let mut station_of = line.to_vec();
            for (task, station) in placed {
                station_of[task] = station;
            }
            return completed(&model.problem, station_of).map(|found| found.line.station_of);
        }
    }
    None
}

/// Returns single tasks to their stations until no other could go without harm.
fn undo_single_moves<L: Load>(model: &Model<L>, station_of: &mut [usize]) {
    let (problem, restrictions) = (&model.problem, &model.problem.restrictions);
    let limits = model.limits();
    let peak_sum =
        |loads: &[L]| loads.iter().fold(L::zero(), |peaks, &load| peaks.max(load)).risk();

    let mut loads = model.station_loads(station_of);
    let (mut legs, mut changed) = (problem.legs(station_of), true);
    while std::mem::take(&mut changed) {
        for (task, homes) in restrictions.moves.homes.iter().enumerate() {
            for &home in homes {
                let (away, load) = (station_of[task], model.loads[task]);
                let (first, last) = problem.range(task, station_of, legs.as_deref());
                let possible = restrictions.moves.to(task, home)
                    < restrictions.moves.to(task, away)
                    && (first..=last).contains(&home)
                    && may_go(restrictions, task, home, station_of)
                    && (loads[home] + load).fits(limits)
                    && station_of.iter().filter(|&&station| station == away).nth(1).is_some();
                if possible {
                    let mut after = loads.clone();
                    after[away] -= load;
                    after[home] += load;
                    if peak_sum(&after) <= peak_sum(&loads) {
                        (station_of[task], loads, changed) = (home, after, true);
                        if let Some(legs) = &mut legs {
                            legs.put(&problem.graph, task, home);
                        }
                    }
                }
            }
        }
    }
}

/// Returns whether the restrictions let the task take the station, with the others where they are.
fn may_go(restrictions: &Restrictions, task: usize, station: usize, station_of: &[usize]) -> bool {
    let members = (0..station_of.len()).filter(|&at| at == task || station_of[at] == station);
    restrictions.may_join(task, station, station_of)
        && !restrictions.is_grouped(task)
        && (!restrictions.are_joint()
            || Occupancy::default().can_hold(restrictions, station, members))
}
