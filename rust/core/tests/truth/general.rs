//! The general search: whole-station indices, parallel operators and two sides.

use ergobalance_core::{AnyLayout, Line, Settings, Side, StopReason, StrategyKind};

use crate::case::{Case, Dice};
use crate::claims::{
    floors_hold, for_cases, go_on, limits, moves_are_fewest, search_is_true, sizing_is_true,
};

const SEEDS: u64 = 600;

fn base(dice: &mut Dice, most_tasks: usize, most_stations: usize) -> Case {
    let case = Case::plain(dice, 2..=most_tasks, most_stations);
    if dice.percent(60) { case.with_rules(dice) } else { case }
}

fn with_indices(dice: &mut Dice) -> Case {
    let mut case = base(dice, 7, 4);
    if dice.percent(30) {
        case.layout = AnyLayout::ULine;
    }
    case.with_indices(dice)
}

fn in_parallel(dice: &mut Dice) -> Case {
    let case = base(dice, 7, 3).in_parallel(dice);
    if dice.percent(30) { case.with_indices(dice) } else { case }
}

fn on_two_sides(dice: &mut Dice) -> Case {
    let case = base(dice, 6, 3).on_two_sides(dice);
    if dice.percent(30) { case.with_indices(dice) } else { case }
}

fn every_claim_is_true(draw: fn(&mut Dice) -> Case) {
    for_cases(SEEDS, draw, |case, lines, dice| {
        floors_hold(case, lines);
        // Annealing finds the optimum of a small problem so soon that it would hide a false proof.
        search_is_true(case, lines, Some(StrategyKind::Annealing), dice);
        search_is_true(case, lines, None, dice);
        sizing_is_true(case, lines, dice);
        if !case.rules.homes.is_empty() {
            moves_are_fewest(case, lines, |valid| valid.value);
        }
    });
}

#[test]
fn every_claim_is_true_with_indices() {
    every_claim_is_true(with_indices);
}

/// These are too large to enumerate, and large enough for states to be met again and dominated.
#[test]
fn both_exact_searches_prove_the_same() {
    let mut with_a_line = 0;
    for seed in 0..SEEDS {
        let dice = &mut Dice(seed);
        let mut case = Case::plain(dice, 9..=13, 6);
        if dice.percent(30) {
            case = case.with_rules(dice);
        }
        if dice.percent(20) {
            case.layout = AnyLayout::ULine;
        }
        let instance = case.with_indices(dice).instance();
        // Without annealing, it is the capped search that decides.
        let [capped, plain] = [StrategyKind::Annealing, StrategyKind::Bounding].map(|kind| {
            let settings = Settings { without: Some(kind), ..Settings::seeded(seed) };
            let outcome = instance.search(&settings, limits(1000), &mut go_on).unwrap();
            assert_eq!(outcome.stop_reason, StopReason::Proved, "seed {seed}");
            outcome.line.map(|_| outcome.lower_bound)
        });
        assert_eq!(capped, plain, "seed {seed}");
        with_a_line += u64::from(plain.is_some());
    }
    assert!(with_a_line > SEEDS / 5, "{with_a_line}");
}

#[test]
fn every_claim_is_true_with_parallel_operators() {
    every_claim_is_true(in_parallel);
}

#[test]
fn every_claim_is_true_on_two_sides() {
    every_claim_is_true(on_two_sides);
}

#[test]
fn the_fewest_operators_on_two_sides_are_found_and_proved() {
    let working = |line: &Line| {
        let has_work = |station: usize, side: Side| {
            let mut placed = line.station_of.iter().zip(&line.sides);
            placed.any(|(&at, own)| at == station && [side, Side::Both].contains(own))
        };
        let stations = 0..line.station_count();
        stations
            .flat_map(|at| [has_work(at, Side::Left), has_work(at, Side::Right)])
            .filter(|&works| works)
            .count()
    };
    for_cases(SEEDS, on_two_sides, |case, lines, dice| {
        let lines = lines.iter().map(|valid| &valid.line);
        let Some(start) = lines.clone().max_by_key(|line| working(line)) else { return };
        let fewest = lines.map(working).min().unwrap();
        let outcome =
            case.instance().fewest_operators(start, dice.0, limits(100), &mut go_on).unwrap();
        let found = case.check(&outcome.line.unwrap()).expect("the line is valid");
        assert_eq!((outcome.stop_reason, working(&found.line)), (StopReason::Proved, fewest));
        assert_eq!(outcome.lower_bound as usize, fewest);
    });
}
