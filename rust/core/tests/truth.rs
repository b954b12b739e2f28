//! Every line, bound and proof is held to plain enumeration.

mod common;

use std::ops::ControlFlow;

use common::{Case, cases, cases_with_rules, seeded};
use ergobalance_core::search::Kind::{Annealing, Bounding, Correction, Descent, Proof, Repair};
use ergobalance_core::{Limits, StopReason, bounds, grasp, search};
use proptest::prelude::*;

fn limits(iterations: u64, threads: usize) -> Limits {
    Limits { iterations: Some(iterations), time: None, threads }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_line_is_under_a_floor_or_outside_a_window(case in prop_oneof![cases(), cases_with_rules()]) {
        let problem = case.problem();
        let floors = bounds::peak_floors(&problem);
        let mut lowest = i64::MAX;
        case.enumerate(&mut |station_of, peaks| {
            let floors = floors.as_ref().expect("a line exists");
            assert!(floors.iter().zip(peaks).all(|(floor, peak)| floor <= peak));
            if peaks.iter().sum::<i64>() < lowest {
                lowest = peaks.iter().sum();
                let windows = bounds::windows(&problem, peaks).expect("a line exists");
                for (task, station) in station_of.iter().enumerate() {
                    assert!((windows.earliest[task]..=windows.latest[task]).contains(station));
                }
            }
        });
    }

    #[test]
    fn grasp_gives_a_valid_line_or_fails_every_iteration(case in cases(), seed: u64) {
        let settings = grasp::Settings { seed, admission: (1, 2) };
        let poll = |_| ControlFlow::Continue(());
        let outcome = grasp::solve(&case.problem(), settings, 0, limits(10, 1), None, poll).unwrap();
        match outcome.line {
            Some(line) => prop_assert_eq!(case.peaks(&line.station_of), Some(line.peaks)),
            None => prop_assert_eq!(outcome.failed_iterations, 10),
        }
    }

    /// Without each kind in turn, so that none can hide the false claims of another.
    #[test]
    fn the_search_reaches_the_optimum_and_claims_no_more(
        case in prop_oneof![1 => cases(), 2 => cases_with_rules()],
        seed: u64,
        without in prop::option::of(prop::sample::select(&[Correction, Descent, Repair, Annealing, Bounding, Proof])),
    ) {
        let mut sums = Vec::new();
        case.enumerate(&mut |_, peaks| sums.push(case.rules.objective.of(peaks)));
        let optimum = sums.into_iter().min();
        let grasp = grasp::Settings { seed, admission: (1, 1) };
        let settings = search::Settings { grasp, start: None, any_line: false, without };
        let poll = |_| ControlFlow::Continue(());
        let outcome = search::solve(&case.problem(), &settings, limits(100, 1), poll).unwrap();
        let found = outcome.line.as_ref().map(|line| case.rules.objective.of(&line.peaks));
        if let Some(line) = outcome.line {
            prop_assert_eq!(case.peaks(&line.station_of), Some(line.peaks));
        }
        prop_assert!(optimum.is_none_or(|optimum| outcome.lower_bound <= optimum));
        prop_assert_eq!((outcome.stop_reason, found), (StopReason::Proved, optimum));
    }

    #[test]
    fn sizing_finds_the_fewest_stations_and_proves_them(
        case in prop_oneof![1 => cases(), 2 => cases_with_rules()],
        seed: u64,
    ) {
        let sized = |stations| Case { stations, ..case.clone() };
        let fewest = (1..=case.stations).find(|&stations| {
            let mut has_line = false;
            sized(stations).enumerate(&mut |_, _| has_line = true);
            has_line
        });
        let grasp = grasp::Settings { seed, admission: (1, 1) };
        let settings = search::Settings { grasp, start: None, any_line: true, without: None };
        let poll = |_| ControlFlow::Continue(());
        let outcome =
            search::fewest_stations(&case.problem(), 1, &settings, limits(100, 1), poll).unwrap();
        prop_assert_eq!(outcome.stop_reason, StopReason::Proved);
        prop_assert_eq!(outcome.lower_bound as usize, fewest.unwrap_or(case.stations + 1));
        prop_assert_eq!(outcome.line.is_some(), fewest.is_some());
        if let (Some(line), Some(fewest)) = (outcome.line, fewest) {
            prop_assert!(sized(fewest).peaks(&line.station_of).is_some());
        }
    }

    #[test]
    fn undoing_moves_leaves_the_fewest_moves_that_the_optimum_allows(case in cases_with_rules()) {
        let mut lines = Vec::new();
        case.enumerate(&mut |line, peaks| {
            lines.push((peaks.iter().sum::<i64>(), case.moves(line), line.to_vec()));
        });
        let Some((sum, fewest, _)) = lines.iter().min().cloned() else { return Ok(()) };
        let (_, _, start) = lines.into_iter().filter(|line| line.0 == sum).max().unwrap();
        let poll = |_| ControlFlow::Continue(());
        let outcome = search::fewest_moves(&case.problem(), start, 0, limits(1, 1), poll).unwrap();
        let line = outcome.line.unwrap();
        prop_assert_eq!((line.peak_sum(), case.moves(&line.station_of)), (sum, fewest));
        prop_assert_eq!(case.peaks(&line.station_of), Some(line.peaks));
    }
}
