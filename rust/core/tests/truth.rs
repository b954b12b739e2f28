//! Every line, bound and proof is held to plain enumeration.

mod common;

use std::ops::ControlFlow;

use common::{cases, seeded};
use ergobalance_core::{Limits, bounds, grasp};
use proptest::prelude::*;

fn limits(iterations: u64, threads: usize) -> Limits {
    Limits {
        iterations: Some(iterations),
        time: None,
        threads,
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_line_is_under_a_floor_or_outside_a_window(case in cases()) {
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
        let outcome = grasp::solve(&case.problem(), settings, limits(10, 1), poll).unwrap();
        match outcome.line {
            Some(line) => prop_assert_eq!(case.peaks(&line.station_of), Some(line.peaks)),
            None => prop_assert_eq!(outcome.failed_iterations, 10),
        }
    }
}
