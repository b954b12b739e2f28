//! A beam's verdict against a search with no pruning, on problems too large to enumerate. The
//! portfolio's tests would miss a false refutation whenever another strategy found the line first.

use std::collections::BTreeSet;

use super::*;
use crate::layouts::u_line::ULine;
use crate::model::{Problem, Random, RuleRows, load::Narrow, read_rules};
use goal::Goal;

const TASKS: usize = 11;

/// Most have rules, and a third are on a U. Half have two or three tasks to a station, where bin
/// packing decides.
fn synthetic(random: &mut Random) -> Problem {
    let (largest, stations) = ([2, 4, 12, 50, 9000][random.below(5)], 2 + random.below(5));
    let (least, lanes) = [(0, 3 + random.below(3)), (largest / 3, 3)][random.below(2)];
    let values: Vec<Vec<i64>> = (0..lanes)
        .map(|_| (0..TASKS).map(|_| (least + random.below(largest)) as i64).collect())
        .collect();
    let mut arcs: Vec<_> =
        (0..random.below(40)).map(|_| (random.below(TASKS), random.below(TASKS))).collect();
    arcs.retain(|(from, to)| from < to);
    let [cycle_time, area_limit] = [0, 1].map(|lane| {
        let average = values[lane].iter().sum::<i64>() / stations as i64;
        (random.below(2) == 0).then(|| average + 1 + random.below(largest) as i64)
    });
    let mut problem = Problem::new(values, &arcs, stations, &[cycle_time, area_limit]).unwrap();
    let homes: Vec<_> = (0..TASKS).map(|task| (task, task * stations / TASKS)).collect();
    let (task, first) = (random.below(TASKS), random.below(stations));
    let mut some = |count: usize, one_in: usize| -> Vec<_> {
        (0..count).filter(|_| random.below(one_in) == 0).collect()
    };
    let kinds: Vec<_> = (0..4).map(|_| some(TASKS, 4)).collect();
    let installed = vec![some(TASKS, 4), some(stations, 2), some(TASKS, 4), some(stations, 2)];
    let margins = (0..TASKS).map(|_| random.below(3) << 36).collect();
    let cycle = problem.limits[0] as usize;
    let group = (0..TASKS).filter(|_| random.below(4) == 0).collect();
    let rules = [
        ("together", vec![group]),
        ("fixed_station", vec![vec![task, first, first + random.below(stations - first)]]),
        ("apart", vec![(0..3).map(|_| random.below(TASKS)).collect()]),
        ("max_moves", vec![vec![random.below(TASKS)]]),
        ("max_equipment", [vec![vec![2 + random.below(2)]], kinds].concat()),
        ("station_table", installed),
        ("reliability", vec![margins, vec![cycle + cycle / 8, 1 << 39]]),
    ];
    let rules = rules.into_iter().filter(|_| random.below(5) == 0);
    let rows: RuleRows = rules.map(|(name, rows)| (name.into(), rows)).collect();
    let area = problem.total(1) as usize / stations;
    let count = if random.below(5) == 0 { stations } else { 0 };
    let own_areas = (0..count).map(|_| (area / 2 + random.below(2 * area + 1)) as i64).collect();
    problem.restrictions = read_rules(rows, &homes, &problem.values[0], stations).unwrap();
    if random.below(3) == 0 {
        problem.route = &ULine;
    }
    problem.with_own_areas(own_areas)
}

/// The lowest peak sum, by trying every subset in every station.
fn lowest_sum(model: &Model<Narrow<2>>, strict: bool) -> Option<i64> {
    let (problem, restrictions) = (&model.problem, &model.problem.restrictions);
    let limits = model.capacity(&problem.limits[2..]);
    let load = |set| bits::ones(set).fold(Narrow::zero(), |sum, task| sum + model.loads[task]);
    // The tasks placed after one that is left must be on an exit leg, and so lead to none that is.
    let workable = |set: &u64| {
        let arcs = || problem.graph.arcs();
        let late = arcs().fold(!set, |late, (from, to)| late | (late >> from & 1) << to);
        let exits = late & set;
        exits == 0
            || (model.has_legs() && arcs().all(|(from, to)| exits >> from & 1 <= exits >> to & 1))
    };
    let sets: Vec<_> = (0..1 << TASKS).filter(workable).map(|set| (set, load(set))).collect();
    let mut states = vec![Vec::new(); sets.len()];
    states[0].push((model.capacity(&[]), 0));
    for station in 0..problem.stations {
        for (to, &(after, total)) in sets.iter().enumerate().rev() {
            let mut reached: Vec<(Narrow<2>, usize)> = Vec::new();
            for (from, &(before, done)) in sets[..to + usize::from(!strict)].iter().enumerate() {
                let taken = after ^ before;
                let is_welcome = |task| {
                    restrictions.places.admits(task, station)
                        && restrictions
                            .groups
                            .iter()
                            .flat_map(|groups| groups.of(task))
                            .all(|member| taken >> member & 1 == 1)
                        && restrictions.conflicts.of(task).all(|rival| taken >> rival & 1 == 0)
                };
                if before & !after != 0
                    || states[from].is_empty()
                    || !(total - done).fits(limits)
                    || !bits::ones(taken).all(is_welcome)
                    || (total - done).get(1) > problem.area_limit(station)
                    || !Occupancy::default().can_hold(restrictions, station, bits::ones(taken))
                {
                    continue;
                }
                let moved = |task| {
                    restrictions.moves.most.map_or(0, |_| restrictions.moves.to(task, station))
                };
                for &(peaks, moves) in &states[from] {
                    let peaks = peaks.max(total - done);
                    let moves = moves + bits::ones(taken).map(moved).sum::<usize>();
                    if moves <= restrictions.moves.most.unwrap_or(0)
                        && !reached.iter().any(|known| known.0.fits(peaks) && known.1 <= moves)
                    {
                        reached.retain(|known| !peaks.fits(known.0) || known.1 < moves);
                        reached.push((peaks, moves));
                    }
                }
            }
            states[to] = reached;
        }
    }
    states[sets.len() - 1].iter().map(|state| state.0.risk()).min()
}

#[test]
fn a_full_beam_finds_the_optimum_and_refutes_anything_lower() {
    let mut verdicts_seen = BTreeSet::new();
    for seed in 0..1500 {
        let random = &mut Random::new(seed, 0);
        let problem = synthetic(random);
        let model = Model::<Narrow<2>>::new(problem.clone());
        let max_moves = problem.restrictions.moves.most;
        let strict = max_moves.is_some() || random.below(8) == 0;
        let (optimum, totals) = (lowest_sum(&model, strict), &problem.limits[2..]);
        let reachable = optimum.unwrap_or(totals.iter().sum());
        for (sum, end) in
            (0.max(reachable - 1)..=reachable).flat_map(|sum| DIRECTIONS.map(|end| (sum, end)))
        {
            let ceilings = totals.iter().map(|&total| total.min(sum)).collect();
            let goal = Goal { floors: vec![0; totals.len()], ceilings, sum, strict, max_moves };
            let effort =
                Effort { width: 1 << 20, depth: 1000, end, proof_only: true, memory: 1 << 30 };
            let mut work = i64::MAX;
            let verdict =
                Guide::new(&model, &goal, random, &mut work).map_or(Verdict::Refuted, |guide| {
                    let mut beam = Beam::new(&model, &guide, effort);
                    beam.advance(&model, &guide, &mut work).unwrap()
                });
            let exists = optimum == Some(sum);
            assert_ne!(verdict, Verdict::Undecided, "seed {seed}");
            assert_eq!(verdict != Verdict::Refuted, exists, "seed {seed}, sum {sum}, {end:?}");
            verdicts_seen.insert((optimum.is_some(), exists));
        }
    }
    assert_eq!(verdicts_seen.len(), 3);
}
