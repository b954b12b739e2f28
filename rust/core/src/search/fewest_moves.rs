//! Takes back the moves that gain nothing: a line as good, and nearer to today's.

use std::ops::ControlFlow;

use super::beam::{Beam, DIRECTIONS, Effort, Goal, Guide, Verdict};
use super::model::Model;
use crate::line::Line;
use crate::load::{Load, with_load};
use crate::problem::Problem;
use crate::random::Random;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};

/// It gives up after this many windows in a row without a gain, for each station.
const PATIENCE: usize = 25;
const SLICE: i64 = 30_000;

/// `start` must be a valid line. Of the limits only the time applies, since it ends by itself.
pub fn fewest_moves(
    problem: &Problem,
    start: Vec<usize>,
    seed: u64,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    let line = monitor.supervise(1, poll, || {
        let line = problem.allows(&start).then(|| Line::new(problem, start))?;
        Some(with_load!(problem, undo_moves(problem, line, seed, &monitor)))
    })?;
    Ok(Outcome::without_bound(line, monitor.stop_reason().unwrap_or(StopReason::Iterations)))
}

fn undo_moves<L: Load>(problem: &Problem, mut line: Line, seed: u64, monitor: &Monitor) -> Line {
    let model = Model::<L>::new(problem);
    let (random, mut failures) = (&mut Random::new(seed, 0), 0);
    undo_single_moves(&model, &mut line);
    while failures < PATIENCE * problem.stations && monitor.stop_reason().is_none() {
        let moves = problem.rules.moves.count(&line.station_of);
        if moves == 0 {
            break;
        }
        // A window with as many moves is no gain, but it opens the way to others.
        let most = moves - usize::from(random.unit() < 0.7);
        if let Some(found) = resolve_window(&model, &line, most, random, monitor) {
            line = found;
            undo_single_moves(&model, &mut line);
        }
        failures =
            if problem.rules.moves.count(&line.station_of) < moves { 0 } else { failures + 1 };
    }
    line
}

fn resolve_window<L: Load>(
    model: &Model<L>,
    line: &Line,
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Option<Line> {
    let stations = model.problem.stations;
    let size = stations.min(random.scale(2.0, 2.0 * stations as f32) as usize);
    let first = random.below(stations - size + 1);
    // On a U, a window that leaves out stations further in may break their links.
    let first = if model.problem.is_u && random.below(2) == 0 { stations - size } else { first };
    let mut goal = Goal::under(line.peaks.clone());
    if size == stations && line.peaks.len() > 1 && random.unit() < 0.5 {
        // With the whole line in hand, the factors may trade their peaks.
        let limits =
            model.problem.risk_lanes().map(|lane| model.problem.limits[lane].min(goal.sum));
        goal = Goal { floors: vec![0; line.peaks.len()], ceilings: limits.collect(), ..goal };
    }
    let guide = Guide::new(model, &Goal { max_moves: Some(most), ..goal }, random, &mut 0)?;
    let effort = Effort {
        width: random.scale(2.0, 40.0) as usize,
        depth: 500,
        end: DIRECTIONS[random.below(2)],
        proof_only: false,
        memory: 64 << 20,
    };
    let mut beam = Beam::in_window(model, &guide, &line.station_of, first..first + size, effort);
    while monitor.stop_reason().is_none() {
        if let Some(verdict) = beam.advance(model, &guide, &mut (SLICE / L::COST)) {
            let Verdict::Found(placed) = verdict else {
                break;
            };
            let mut station_of = line.station_of.clone();
            placed.into_iter().for_each(|(task, station)| station_of[task] = station);
            return Line::completed(model.problem, station_of);
        }
    }
    None
}

/// Returns single tasks to their stations until no other could go without harm.
fn undo_single_moves<L: Load>(model: &Model<L>, line: &mut Line) {
    let (problem, rules) = (model.problem, &model.problem.rules);
    let limits = model.limits();
    let peak_sum = |loads: &[L]| loads.iter().fold(L::ZERO, |peaks, &load| peaks.max(load)).risk();
    let mut station_of = std::mem::take(&mut line.station_of);
    let mut loads = model.station_loads(&station_of);
    let (mut legs, mut changed) = (problem.legs(&station_of), true);
    while std::mem::take(&mut changed) {
        for (task, homes) in rules.moves.homes.iter().enumerate() {
            for &home in homes {
                let (away, load) = (station_of[task], model.loads[task]);
                let (first, last) = problem.range(task, &station_of, legs.as_ref());
                let possible = rules.moves.to(task, home) < rules.moves.to(task, away)
                    && (first..=last).contains(&home)
                    && rules.admit(task, home, &station_of)
                    && (loads[home] + load).fits(limits)
                    && station_of.iter().filter(|&&station| station == away).nth(1).is_some();
                if possible {
                    let mut after = loads.clone();
                    after[away] -= load;
                    after[home] += load;
                    if peak_sum(&after) <= peak_sum(&loads) {
                        (station_of[task], loads, changed) = (home, after, true);
                        legs.iter_mut().for_each(|legs| legs.put(&problem.graph, task, home));
                    }
                }
            }
        }
    }
    *line = Line::new(problem, station_of);
}
