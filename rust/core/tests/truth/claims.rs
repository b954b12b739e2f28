//! What each question claims, held to the list of all valid lines.

use std::ops::ControlFlow;

use ergobalance_core::{Limits, Progress, Settings, StopReason, StrategyKind};

use crate::case::{Case, Dice};
use crate::oracle::Valid;

pub fn limits(iterations: u64) -> Limits {
    Limits { iterations: Some(iterations), time: None, threads: 0 }
}

pub fn go_on(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Tests the case of each seed, given its valid lines. Both cases with a line and cases without one
/// must be common, or the test would show little.
pub fn for_cases(
    seeds: u64,
    draw: fn(&mut Dice) -> Case,
    test: impl Fn(&Case, &[Valid], &mut Dice),
) {
    let mut feasible = 0;
    for seed in 0..seeds {
        let dice = &mut Dice(seed << 32);
        let case = draw(dice);
        let _report = ReportOnFailure(seed, &case);
        let lines = case.valid_lines();
        feasible += u64::from(!lines.is_empty());
        test(&case, &lines, dice);
    }
    assert!((seeds / 5..seeds * 19 / 20).contains(&feasible), "{feasible} of {seeds} have a line");
}

struct ReportOnFailure<'a>(u64, &'a Case);

impl Drop for ReportOnFailure<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}: {:?}", self.0, self.1);
        }
    }
}

/// No line is under a floor, and the core gives a line the peaks that it has.
pub fn floors_hold(case: &Case, lines: &[Valid]) {
    let instance = case.instance();
    let floors = instance.peak_floors();
    for valid in lines {
        let floors = floors.as_ref().expect("a line exists");
        assert!(floors.iter().zip(&valid.peaks).all(|(floor, peak)| floor <= peak));
    }
    if let Some(valid) = lines.last() {
        assert_eq!(instance.peaks(&valid.line).unwrap(), valid.peaks);
    }
}

/// The search reaches the optimum, proves it, and claims no more.
pub fn search_is_true(
    case: &Case,
    lines: &[Valid],
    without: Option<StrategyKind>,
    dice: &mut Dice,
) {
    let optimum = lines.iter().map(|valid| valid.value).min();
    let settings = Settings { without, ..Settings::seeded(dice.0) };
    let outcome = case.instance().search(&settings, limits(100), &mut go_on).unwrap();
    let found = outcome.line.map(|line| case.check(&line).expect("the line is valid").value);
    assert_eq!((outcome.stop_reason, found), (StopReason::Proved, optimum));
    assert!(optimum.is_none_or(|optimum| outcome.lower_bound == optimum));
}

/// Sizing finds the lowest count that has a line, and proves it.
pub fn sizing_is_true(case: &Case, lines: &[Valid], dice: &mut Dice) {
    let lower = (1..case.count()).find(|&count| !case.with_count(count).valid_lines().is_empty());
    let fewest = lower.or(lines.first().map(|_| case.count()));
    let start = lines.first().filter(|_| dice.percent(30)).map(|valid| &valid.line);
    let outcome =
        case.instance().fewest_stations(1, start, dice.0, limits(100), &mut go_on).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Proved);
    assert_eq!(outcome.lower_bound as usize, fewest.unwrap_or(case.count() + 1));
    assert_eq!(outcome.line.is_some(), fewest.is_some());
    if let (Some(line), Some(fewest)) = (outcome.line, fewest) {
        assert!(case.with_count(fewest).check(&line).is_some(), "{line:?}");
    }
}

/// From the best line with the most moves, undoing moves leads to one with the fewest.
pub fn moves_are_fewest(case: &Case, lines: &[Valid], value: fn(&Valid) -> i64) {
    let Some(optimum) = lines.iter().map(value).min() else { return };
    let best = lines.iter().filter(|valid| value(valid) == optimum).map(|valid| &valid.line);
    let fewest = best.clone().map(|line| case.moves(line)).min().unwrap();
    let start = best.max_by_key(|line| case.moves(line)).unwrap();
    let outcome = case.instance().fewest_moves(start, 0, limits(1), &mut go_on).unwrap();
    let found = case.check(&outcome.line.unwrap()).expect("the line is valid");
    assert_eq!((value(&found), case.moves(&found.line)), (optimum, fewest));
}
