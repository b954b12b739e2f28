//! GRASP and the additive search, on straight lines and on a U.

use ergobalance_core::StrategyKind::{
    Annealing, Bounding, Correction, Descent, Levelling, Proof, Repair,
};
use ergobalance_core::{AnyLayout, Settings};

use crate::case::{Case, Dice};
use crate::claims::{
    floors_hold, for_cases, go_on, limits, moves_are_fewest, search_is_true, sizing_is_true,
};

const SEEDS: u64 = 3000;

fn plain(dice: &mut Dice) -> Case {
    Case::plain(dice, 1..=9, 4)
}

fn on_either_route(mut case: Case, dice: &mut Dice) -> Case {
    if case.tasks() <= 8 && dice.percent(30) {
        case.layout = AnyLayout::ULine;
    }
    case
}

fn with_rules(dice: &mut Dice) -> Case {
    on_either_route(plain(dice).with_rules(dice), dice)
}

fn mixed(dice: &mut Dice) -> Case {
    if dice.percent(67) { with_rules(dice) } else { on_either_route(plain(dice), dice) }
}

#[test]
fn no_line_is_under_a_floor_or_outside_a_window() {
    for_cases(SEEDS, mixed, |case, lines, _| {
        floors_hold(case, lines);
        let (instance, mut lowest) = (case.instance(), i64::MAX);
        for valid in lines {
            if valid.value < lowest {
                lowest = valid.value;
                let windows = instance.windows(&valid.peaks).unwrap().expect("a line exists");
                for (task, station) in valid.line.station_of.iter().enumerate() {
                    assert!((windows.earliest[task]..=windows.latest[task]).contains(station));
                }
            }
        }
    });
}

#[test]
fn grasp_gives_a_valid_line_or_fails_every_iteration() {
    for seed in 0..SEEDS {
        let case = plain(&mut Dice(seed << 32));
        let settings = Settings { admission: (1, 2), ..Settings::seeded(seed) };
        let outcome = case.instance().grasp(&settings, 0, None, limits(10), &mut go_on).unwrap();
        match outcome.line {
            Some(line) => {
                let claimed = outcome.improvements.last().and_then(|last| last.progress.peak_sum);
                assert_eq!(
                    Some(case.check(&line).expect("the line is valid").value),
                    claimed,
                    "seed {seed}"
                );
            }
            None => assert_eq!(outcome.failed_iterations, 10, "seed {seed}"),
        }
    }
}

/// Without each kind in turn, so that none can hide the false claims of another.
#[test]
fn the_search_reaches_the_optimum_and_claims_no_more() {
    for_cases(SEEDS, mixed, |case, lines, dice| {
        let kinds = [Correction, Descent, Levelling, Repair, Annealing, Bounding, Proof];
        let without = dice.percent(50).then(|| dice.pick(&kinds));
        search_is_true(case, lines, without, dice);
    });
}

#[test]
fn sizing_finds_the_fewest_stations_and_proves_them() {
    for_cases(SEEDS, mixed, sizing_is_true);
}

#[test]
fn undoing_moves_leaves_the_fewest_moves_that_the_optimum_allows() {
    for_cases(SEEDS, with_rules, |case, lines, _| {
        moves_are_fewest(case, lines, |valid| valid.peaks.iter().sum())
    });
}
