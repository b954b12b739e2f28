//! GRASP and the additive search, on straight lines and on a U.

use ergobalance_core::StrategyKind::{
    Annealing, Bounding, Correction, Descent, Levelling, Proof, Repair, Roaming,
};
use ergobalance_core::{AnyLayout, Settings};

use crate::case::{Case, Dice};
use crate::claims::{
    floors_hold, for_cases, go_on, limits, moves_are_fewest, search_is_true, sizing_is_true,
};
use crate::oracle::Valid;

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

/// No line has a task outside the windows for its own peaks.
fn windows_hold(case: &Case, lines: &[Valid]) {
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

fn every_claim_is_true(case: &Case, lines: &[Valid], dice: &mut Dice) {
    floors_hold(case, lines);
    windows_hold(case, lines);
    // Without each kind in turn, so that none can hide the false claims of another.
    let kinds = [Correction, Descent, Levelling, Repair, Roaming, Annealing, Bounding, Proof];
    let without = dice.percent(50).then(|| dice.pick(&kinds));
    search_is_true(case, lines, without, dice);
    sizing_is_true(case, lines, dice);
}

#[test]
fn every_claim_is_true_without_rules() {
    for_cases(SEEDS / 2, |dice| on_either_route(plain(dice), dice), every_claim_is_true);
}

#[test]
fn every_claim_is_true_with_rules() {
    for_cases(
        SEEDS,
        |dice| on_either_route(plain(dice).with_rules(dice), dice),
        |case, lines, dice| {
            every_claim_is_true(case, lines, dice);
            moves_are_fewest(case, lines, |valid| valid.peaks.iter().sum());
        },
    );
}
