//! The bounds that see who can do what, and the people that the core refuses.
//!
//! The Python tests hold whole searches with people to enumeration.

use ergobalance_core::{
    AnyLayout, Definition, Error, Instance, Line, MAX_PEOPLE, MAX_TOTAL, Objective, OwnTime,
    People, Person, RuleRows, Settings, Timing,
};

use crate::case::{Case, Dice};
use crate::claims::{go_on, limits};

/// Returns people of these paces, who can do everything.
fn at_paces(paces: &[f64]) -> People {
    let person = |timing| Person { timing, barred_sets: vec![], limits: vec![], home: None };
    People {
        persons: (0..paces.len()).map(person).collect(),
        timings: paces.iter().map(|&pace| Timing { pace, own_times: vec![] }).collect(),
        task_sets: vec![],
        must_stay: false,
    }
}

/// Returns a line of two stations, and twelve tasks that each have a time and a risk of 10.
fn twelve_tasks(people: People, cycle: Option<i64>) -> Definition {
    Definition {
        values: vec![vec![10; 12], vec![0; 12], vec![10; 12]],
        arcs: vec![],
        stations: 2,
        limits: vec![cycle],
        homes: vec![],
        rules: RuleRows::default(),
        own_areas: vec![],
        objective: Objective::default(),
        measures: None,
        layout: AnyLayout::Straight,
        people: Some(people),
    }
}

fn floor_of(people: People, cycle: Option<i64>) -> Option<i64> {
    Instance::new(twelve_tasks(people, cycle)).unwrap().peak_floors().map(|floors| floors[0])
}

#[test]
fn the_floor_shares_the_work_by_pace() {
    assert_eq!(floor_of(at_paces(&[1.0, 1.0]), None), Some(60));
    assert_eq!(floor_of(at_paces(&[1.0, 2.0]), None), Some(80));
    assert_eq!(floor_of(at_paces(&[2.0, 1.0, 1.0]), None), Some(60), "the slow one can stay away");
}

#[test]
fn a_slow_person_can_rule_out_a_cycle() {
    assert_eq!(floor_of(at_paces(&[1.0, 2.0]), Some(80)), Some(80));
    assert_eq!(floor_of(at_paces(&[1.0, 2.0]), Some(79)), None);
}

#[test]
fn what_one_person_may_not_bear_falls_to_the_others() {
    let mut people = at_paces(&[1.0, 1.0]);
    people.persons[0].limits = vec![Some(20)];
    assert_eq!(floor_of(people.clone(), None), Some(100));
    people.persons[1].limits = vec![Some(99)];
    assert_eq!(floor_of(people, None), None);
}

#[test]
fn too_few_people_or_a_task_for_nobody_leave_no_line() {
    assert_eq!(floor_of(at_paces(&[1.0]), None), None);
    let mut people = People { task_sets: vec![vec![3]], ..at_paces(&[1.0, 1.0]) };
    people.persons[0].barred_sets = vec![0];
    assert_eq!(floor_of(people.clone(), None), Some(60));
    people.persons[1].barred_sets = vec![0];
    assert_eq!(floor_of(people, None), None);
}

#[test]
fn where_people_must_stay_a_spare_one_does_not_count() {
    let mut people = People { must_stay: true, ..at_paces(&[1.0, 2.0, 1.0]) };
    people.persons[0].home = Some(0);
    assert_eq!(floor_of(people.clone(), None), Some(60), "the second station is free");
    people.persons[1].home = Some(1);
    assert_eq!(floor_of(people, None), Some(80));
}

#[test]
fn a_station_goes_back_only_to_someone_who_can_work_it() {
    let nearest = |is_barred: bool| {
        let mut people = People { task_sets: vec![(0..7).collect()], ..at_paces(&[1.0; 3]) };
        (people.persons[0].home, people.persons[1].home) = (Some(0), Some(1));
        people.persons[0].barred_sets.extend(is_barred.then_some(0));
        let instance = Instance::new(twelve_tasks(people, None)).unwrap();
        let station_of = (0..12).map(|task| task / 6).collect();
        let start = Line { people: vec![1, 2], ..Line::new(station_of) };
        instance.fewest_moves(&start, 0, limits(1), &mut go_on).unwrap().line.unwrap().people
    };
    assert_eq!(nearest(false), [0, 1]);
    assert_eq!(nearest(true), [2, 1]);
}

#[test]
fn people_who_do_not_fit_are_refused() {
    const OWN: OwnTime = OwnTime { task: 0, ratio: 1.0, time: 10, risks: vec![] };
    fn add(people: &mut People, own: OwnTime, risks: &[i64]) {
        people.timings[0].own_times.push(OwnTime { risks: risks.to_vec(), ..own });
    }
    let faults: [fn(&mut People); 14] = [
        |people| people.persons[0].timing = 2,
        |people| people.persons[0].barred_sets.push(0),
        |people| people.persons[0].limits = vec![None, None],
        |people| people.persons[0].limits = vec![Some(-1)],
        |people| people.persons.iter_mut().for_each(|person| person.home = Some(1)),
        |people| people.persons = vec![people.persons[0].clone(); MAX_PEOPLE + 1],
        |people| people.task_sets.push(vec![12]),
        |people| people.timings[0].pace = -1.0,
        |people| people.timings[0].pace = f64::NAN,
        |people| add(people, OwnTime { task: 12, ..OWN }, &[10]),
        |people| add(people, OwnTime { ratio: f64::INFINITY, ..OWN }, &[10]),
        |people| add(people, OwnTime { time: -1, ..OWN }, &[10]),
        |people| add(people, OWN, &[-1]),
        |people| add(people, OWN, &[]),
    ];
    for (number, fault) in faults.iter().enumerate() {
        let mut people = at_paces(&[1.0, 2.0]);
        fault(&mut people);
        assert!(
            matches!(Instance::new(twelve_tasks(people, None)), Err(Error::People)),
            "{number}"
        );
    }
    let too_slow = twelve_tasks(at_paces(&[1.0, MAX_TOTAL as f64]), None);
    assert!(matches!(Instance::new(too_slow), Err(Error::Values)));
}

#[test]
fn people_are_refused_where_a_station_has_two_sides() {
    let dice = &mut Dice(3);
    let mut definition = Case::plain(dice, 8..=8, 2).on_two_sides(dice).definition();
    definition.people = Some(at_paces(&[1.0; 4]));
    assert!(matches!(Instance::new(definition), Err(Error::Unsupported(_))));
}

#[test]
fn a_line_without_one_person_for_each_station_is_refused() {
    let instance = Instance::new(twelve_tasks(at_paces(&[1.0, 2.0]), None)).unwrap();
    for people in [vec![], vec![0], vec![0, 0], vec![0, 2], vec![0, 1, 1]] {
        let line = Line { people, ..Line::new((0..12).map(|task| task % 2).collect()) };
        let settings = Settings { start: Some(line.clone()), ..Settings::seeded(0) };
        assert!(matches!(instance.peaks(&line), Err(Error::Line)), "{line:?}");
        assert!(matches!(instance.search(&settings, limits(1), &mut go_on), Err(Error::Line)));
        // Sizing takes a line of any count, so it need only not panic.
        _ = instance.fewest_stations(1, Some(&line), 0, limits(1), &mut go_on);
    }
}
