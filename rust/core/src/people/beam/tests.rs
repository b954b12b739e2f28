//! Prices and beams against enumeration, on small random tables.

use super::prices::{Effort, Prices, Pricing};
use super::search::{Beam, Verdict};
use super::table::{Table, Tasks, members};
use crate::general::{GeneralProblem, Staffing, checked};
use crate::model::{OwnTime, People, Person, Problem, Random, Timing};

const TASKS: usize = 9;

/// Some people are alike, some are spare, and some values are too large for the knapsack's steps.
fn problem(seed: u64) -> GeneralProblem {
    let random = &mut Random::new(seed, 0);
    let (stations, most) = (2 + random.below(3), [9, 900][random.below(2)]);
    let pairs = (0..TASKS).flat_map(|to| (0..to).map(move |from| (from, to)));
    let arcs: Vec<_> = pairs.filter(|_| random.below(4) == 0).collect();
    let mut people = People {
        persons: Vec::new(),
        timings: Vec::new(),
        task_sets: Vec::new(),
        must_stay: false,
    };
    for timing in 0..stations + random.below(2) {
        let own_time = |task| {
            let time = random.below(most) as i64;
            OwnTime { task, ratio: time as f64, time, risks: vec![time] }
        };
        people.timings.push(Timing { pace: 1.0, own_times: (0..TASKS).map(own_time).collect() });
        people.task_sets.push((0..TASKS).filter(|_| random.below(7) == 0).collect());
        let like = if random.below(5) == 0 { 0 } else { timing };
        people.persons.push(Person {
            timing: like,
            barred_sets: vec![like],
            limits: Vec::new(),
            home: None,
        });
    }
    let base =
        Problem::new(vec![vec![1; TASKS], vec![0; TASKS], vec![1; TASKS]], &arcs, stations, &[])
            .unwrap();
    let staffing = Staffing::single(&base);
    GeneralProblem::new(base, None, staffing).unwrap().with_people(&people, &[]).unwrap()
}

fn prices(table: &Table, aim: i64, seed: u64) -> Prices {
    let effort = Effort { rounds: 10, lifts: 2, plain_share: [0.0, 0.4][seed as usize % 2] };
    let mut pricing = Pricing::new(table, table.rooms(aim), effort, None);
    while !pricing.advance(table, &mut 0) {}
    pricing.finish(table).0
}

fn value(table: &Table, person: usize, tasks: Tasks) -> i64 {
    members(tasks).map(|task| table.values[person][task]).sum()
}

/// The lowest objective, if stations may stay empty.
fn optimum(table: &Table, left: Tasks, taken: u64) -> i64 {
    if left == 0 || taken.count_ones() as usize == table.stations {
        return if left == 0 { 0 } else { i64::MAX };
    }
    let is_first = |load: &Tasks| {
        load & !left == 0 && members(*load).all(|task| table.ancestors[task] & left & !load == 0)
    };
    let free = (0..table.values.len()).filter(|person| taken >> person & 1 == 0);
    let with = |(load, person): (Tasks, usize)| {
        value(table, person, load).max(optimum(table, left & !load, taken | 1 << person))
    };
    let choices =
        (1..=left).filter(is_first).flat_map(|load| free.clone().map(move |person| (load, person)));
    choices.map(with).min().unwrap_or(i64::MAX)
}

fn verdict(table: &Table, aim: i64, seed: u64) -> Verdict {
    let mut beam = Beam::new(table, prices(table, aim, seed), table.rooms(aim), 5000, false);
    std::iter::repeat_with(|| beam.advance(table, &mut 50)).flatten().next().unwrap()
}

#[test]
fn no_station_costs_more_than_its_persons_budget() {
    for seed in 0..60 {
        let problem = problem(seed);
        let table = Table::of(&problem, problem.workforce.as_ref().unwrap()).unwrap();
        let aim = problem.highest_value() / 4;
        let prices = prices(&table, aim, seed);
        let reached = |load: Tasks, by: &[Tasks]| members(load).fold(0, |all, task| all | by[task]);
        let is_station = |&load: &Tasks| {
            reached(load, &table.ancestors) & reached(load, &table.descendants) & !load == 0
        };
        for load in (1..=table.all_tasks()).filter(is_station) {
            for person in (0..table.values.len()).filter(|&each| value(&table, each, load) <= aim) {
                let cost: i32 = members(load).map(|task| prices.of_person[person][task]).sum();
                assert!(cost <= prices.budgets[person], "seed {seed}");
            }
        }
    }
}

#[test]
fn a_wide_beam_finds_the_optimum_and_refutes_anything_lower() {
    let mut found = 0;
    for seed in 0..40 {
        let problem = problem(seed);
        let table = Table::of(&problem, problem.workforce.as_ref().unwrap()).unwrap();
        let best = optimum(&table, table.all_tasks(), 0);
        if !(1..=problem.highest_value()).contains(&best) {
            continue;
        }
        assert!(matches!(verdict(&table, best - 1, seed), Verdict::Refuted), "seed {seed}");
        match verdict(&table, best, seed) {
            Verdict::Found(line) => {
                assert_eq!(checked(&problem, &line).unwrap().value, best, "seed {seed}");
                found += 1;
            }
            // Its lines leave a station empty.
            Verdict::Undecided => {}
            Verdict::Refuted => panic!("seed {seed}: a false proof"),
        }
    }
    assert!(found >= 30, "{found}");
}
