//! What the core promises its callers, whichever search it picks.

use ergobalance_core::{AnyLayout, Error, Instance, Limits, Line, Settings, Side};

use crate::case::{Case, Dice};
use crate::claims::{go_on, limits};

/// Returns a problem without limits in each layout, and one with indices.
fn one_of_each_kind(tasks: usize) -> [Case; 5] {
    let dice = &mut Dice(3);
    let mut case = Case::plain(dice, tasks..=tasks, 1);
    case.stations = tasks / 4;
    case.limits.fill(None);
    for lane in &mut case.values {
        lane.fill_with(|| dice.within(1..=1000) as i64);
    }
    [
        Case { layout: AnyLayout::ULine, ..case.clone() },
        case.clone().with_indices(dice),
        case.clone().in_parallel(dice),
        case.clone().on_two_sides(dice),
        case,
    ]
    .map(|mut case| {
        case.measures.iter_mut().for_each(|measures| measures.limits.fill(None));
        case
    })
}

#[test]
fn under_an_iteration_limit_the_threads_change_nothing() {
    for case in one_of_each_kind(48) {
        let outcomes = [0, 1, 3].map(|threads| {
            let limits = Limits { threads, ..limits(4) };
            let outcome = case.instance().search(&Settings::seeded(1), limits, &mut go_on).unwrap();
            (outcome.line.unwrap(), outcome.lower_bound, outcome.iterations)
        });
        assert_eq!(outcomes[0].2, 4, "the problem is too easy to tell");
        assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{:?}", case.layout);
    }
}

#[test]
fn a_line_that_does_not_fit_is_refused() {
    let faults: [fn(&mut Line); 9] = [
        |line| line.station_of.clear(),
        |line| line.station_of.push(0),
        |line| line.station_of[0] = 3,
        |line| line.station_of[0] = usize::MAX,
        |line| line.operators.push(0),
        |line| line.operators = vec![4; 3],
        |line| line.sides.push(Side::Left),
        |line| line.order = vec![0; 12],
        |line| (line.sides, line.order) = (vec![Side::Either; 12], (0..12).collect()),
    ];
    for case in one_of_each_kind(12) {
        let instance = case.instance();
        let found = instance.search(&Settings::seeded(0), limits(1), &mut go_on).unwrap();
        for fault in faults {
            let mut line = found.line.clone().unwrap();
            fault(&mut line);
            let settings = Settings { start: Some(line.clone()), ..Settings::seeded(0) };
            assert!(matches!(instance.peaks(&line), Err(Error::Line)), "{line:?}");
            assert!(matches!(instance.search(&settings, limits(1), &mut go_on), Err(Error::Line)));
            assert!(matches!(
                instance.fewest_moves(&line, 0, limits(1), &mut go_on),
                Err(Error::Line)
            ));
            // Sizing takes a line of any count, so it need only not panic.
            _ = instance.fewest_stations(1, Some(&line), 0, limits(1), &mut go_on);
        }
    }
}

#[test]
fn a_rule_that_is_unknown_or_wrong_is_refused() {
    let wrong_rows = [
        ("no_such_rule", vec![vec![0]]),
        ("apart", vec![vec![0, 12]]),
        ("together", vec![vec![0, 1], vec![1, 2]]),
        ("fixed_station", vec![vec![0, 3, 4]]),
        ("max_equipment", vec![vec![1], vec![12]]),
        ("station_table", vec![vec![0]]),
        ("reliability", vec![vec![0], vec![10, 0]]),
    ];
    for (name, rows) in wrong_rows {
        let mut definition = one_of_each_kind(12)[0].definition();
        definition.rules.insert(name.into(), rows);
        assert!(matches!(Instance::new(definition), Err(Error::Rule)), "{name}");
    }
}
