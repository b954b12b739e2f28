//! The bounds and the prover against enumeration. No annealer runs, since it would hide their gaps.

use super::bound::floor;
use super::factor::{DayFactor, DayRule};
use super::matching::first_rota;
use super::periods::{Periods, Place};
use super::problem::{Member, Merit, Rotation};
use super::prover::{NO_ROTA, Prover};
use crate::engine::Monitor;
use crate::model::{Objective, Random};

fn drawn_factor(random: &mut Random, stations: usize, paces: &[f64]) -> DayFactor {
    use DayRule::{Added, Lifting, Noise, Repetition, Vibration};
    let rule = [Added, Added, Added, Noise, Vibration, Lifting, Repetition][random.below(7)];
    let mut station = || -> Vec<f64> {
        let (size, other) = (random.below(9) as f64, (1 + random.below(4)) as f64);
        match rule {
            Added | Vibration => vec![size],
            Noise => vec![1.5_f64.powf(size)],
            Lifting => vec![size.min(1.0), size / 4.0, size / other, size],
            Repetition => vec![size, other / 4.0],
        }
    };
    let mut places: Vec<_> = (0..stations).map(|_| station()).collect();
    let count = places[0].len();
    places.push((0..count).map(|at| f64::from(rule == Repetition && at == 1)).collect());
    let is_paced = |column: usize| column == 0 && rule != Lifting;
    let column = |at: usize| {
        let cells =
            paces.iter().flat_map(|&pace| places.iter().map(move |place| (pace, place[at])));
        cells.map(|(pace, value)| if is_paced(at) { pace * value } else { value }).collect()
    };
    let scale = if rule == Added { vec![] } else { vec![(0.0, 5.0), (3.0, 40.0), (14.0, 60.0)] };
    DayFactor { rule, columns: (0..count).map(column).collect(), scale }
}

fn drawn(seed: u64) -> Rotation {
    let random = &mut Random::new(seed, 0);
    let (people, periods) = [(2, 6), (3, 3), (3, 5), (4, 2), (4, 3), (5, 2)][random.below(6)];
    let stations = people - random.below(2) * random.below(people);
    let (is_even, paces) = (random.below(3) > 0, &[2.0, 3.0][..1 + random.below(2)]);
    let weights: Vec<_> =
        (0..periods).map(|_| if is_even { 1 } else { 1 + random.below(2) as u32 }).collect();
    let count = 1 + random.below(3);
    let factors = (0..count).map(|_| drawn_factor(random, stations, paces)).collect();
    let has_limits = random.below(4) == 0;
    let mut member = |person: usize| Member {
        timing: if person < paces.len() { person } else { random.below(paces.len()) },
        allowed: (0..stations).map(|_| random.below(6) > 0).collect(),
        most: (0..count).filter(|_| has_limits).map(|_| (4 + random.below(60)) as f64).collect(),
        home: None,
    };
    let members = (0..people).map(&mut member).collect();
    let periods = Periods::new(&weights, [2.0, 3.0, 8.0, 10.0][random.below(4)]);
    let objective = if random.below(3) == 0 { Objective::Worst } else { Objective::Mean };
    let most = [1, 2, 9, 9][random.below(4)];
    Rotation::new(stations, periods, members, factors, objective, most).unwrap()
}

/// Returns the best objective and its fewest changes, over all ways to fill the cells from `at`.
fn best_from(rotation: &Rotation, rota: &mut [Place], at: usize) -> Option<(i64, usize)> {
    let (people, periods) = (rotation.people(), rotation.periods.count());
    if at == rota.len() {
        return rotation.merit(rota).map(|merit| (merit.objective, merit.changes));
    }
    let (period, person) = (at / people, at % people);
    let with_place = |place: Place| {
        let seats = if place == rotation.off() { people - rotation.stations } else { 1 };
        let taken = (0..person).filter(|other| rota[other * periods + period] == place).count();
        (taken < seats && rotation.may_take(person, place)).then_some(())?;
        rota[person * periods + period] = place;
        best_from(rotation, rota, at + 1)
    };
    (0..=rotation.off()).filter_map(with_place).min()
}

fn run(prover: &mut Prover, rotation: &Rotation, mut best: Option<Merit>) -> Option<Merit> {
    while !prover.is_done() {
        prover.advance(best, 2_000, &Monitor::unlimited());
        if let Some(rota) = prover.found.take() {
            let places: Vec<_> = rota.iter().map(|&place| usize::from(place)).collect();
            assert!(rotation.is_staffed_by(&places));
            best = rotation.merit(&rota);
        }
    }
    best
}

#[test]
fn the_prover_alone_finds_the_optimum_and_the_fewest_changes() {
    let (mut solved, mut ruled_out) = (0, 0);
    for seed in 0..600 {
        let rotation = &drawn(seed);
        let truth =
            best_from(rotation, &mut vec![0; rotation.people() * rotation.periods.count()], 0);
        if let Err(clash) = first_rota(rotation) {
            assert!(truth.is_none() && clash.people.len() < clash.stations.len(), "seed {seed}");
            continue;
        }
        let mut prover = Prover::new(rotation, floor(rotation, &Monitor::unlimited()));
        let optimum = truth.map_or(NO_ROTA, |(objective, _)| objective);
        assert!(prover.least <= optimum, "the floor of seed {seed}");
        let best = run(&mut prover, rotation, None);
        assert_eq!(prover.least, optimum, "the bound of seed {seed}");
        prover.turn_to_changes();
        let best = run(&mut prover, rotation, best);
        assert_eq!(best.map(|merit| (merit.objective, merit.changes)), truth, "seed {seed}");
        solved += usize::from(truth.is_some());
        ruled_out += usize::from(truth.is_none());
    }
    assert!(solved > 400 && ruled_out > 8, "{solved} solved, {ruled_out} ruled out");
}
