//! Small synthetic problems, and their optimum by plain enumeration.

use ergobalance_core::{Objective, Problem, RuleRows};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug, Default)]
pub struct RuleList {
    pub fixed: Vec<(usize, usize, usize)>,
    pub apart: Vec<Vec<usize>>,
    pub together: Vec<usize>,
    pub is_u: bool,
    pub homes: Vec<(usize, usize)>,
    pub max_moves: Option<usize>,
    /// By factor. It may stop early.
    pub risk_limits: Vec<Option<i64>>,
    pub objective: Objective,
    pub plant: Plant,
}

#[derive(Clone, Debug, Default)]
pub struct Plant {
    /// By kind of equipment: the tasks that need it, and the stations that have it.
    pub kinds: Vec<(Vec<usize>, Vec<usize>)>,
    pub is_installed: bool,
    pub most_kinds: Option<usize>,
    pub own_areas: Vec<i64>,
    /// By task, in 64ths of the cycle time.
    pub margins: Option<Vec<usize>>,
}

fn plants(case: &Case) -> impl Strategy<Value = Plant> + use<> {
    let (tasks, stations) = (case.values[0].len(), case.stations);
    let area = case.values[1].iter().sum::<i64>() / stations as i64;
    let some = |count: usize| prop::sample::subsequence(Vec::from_iter(0..count), 0..=count.min(3));
    let kinds = prop::collection::vec((some(tasks), some(stations)), 3);
    let own_areas = prop::collection::vec(area / 2..=3 * area, 0..=stations);
    let margins = prop::option::weighted(0.3, prop::collection::vec(0..8_usize, tasks));
    let choices = (prop::bool::weighted(0.2), prop::option::weighted(0.3, 1..3_usize));
    let has_cycle = case.limits[0].is_some();
    (kinds, choices, prop::option::weighted(0.3, own_areas), margins).prop_map(
        move |(kinds, (is_installed, most_kinds), own_areas, margins)| Plant {
            kinds,
            is_installed,
            most_kinds,
            own_areas: own_areas.unwrap_or_default(),
            margins: margins.filter(|_| has_cycle),
        },
    )
}

#[derive(Clone, Debug)]
pub struct Case {
    pub values: Vec<Vec<i64>>,
    /// From a lower task to a higher one.
    pub arcs: Vec<(usize, usize)>,
    pub stations: usize,
    pub limits: [Option<i64>; 2],
    pub rules: RuleList,
}

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(2015),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

/// Small ranges of values make zeros and ties common, and tight limits make many cases infeasible.
pub fn cases() -> impl Strategy<Value = Case> {
    let largest = prop::sample::select(vec![1_i64, 3, 10, 100, 1 << 33]);
    (1..=9_usize, 3..=5_usize, largest).prop_flat_map(|(tasks, lanes, largest)| {
        let values = prop::collection::vec(prop::collection::vec(0..=largest, tasks), lanes);
        let arcs = prop::collection::vec((0..tasks, 0..tasks), 0..2 * tasks);
        let percent = || prop::option::of(100..170_i64);
        (values, arcs, 1..=tasks.min(4), [percent(), percent()]).prop_map(
            |(values, arcs, stations, percents)| Case {
                limits: [0, 1].map(|lane| {
                    let total: i64 = values[lane].iter().sum();
                    percents[lane].map(|percent| total * percent / 100 / stations as i64 + 1)
                }),
                arcs: (arcs.into_iter().filter(|(a, b)| a != b))
                    .map(|(a, b)| (a.min(b), a.max(b)))
                    .collect(),
                values,
                stations,
                rules: RuleList::default(),
            },
        )
    })
}

/// Today's line may break any rule, leave tasks out, and count a task twice as a merged one does.
pub fn cases_with_rules() -> impl Strategy<Value = Case> {
    cases().prop_flat_map(|case| {
        let (tasks, stations) = (case.values[0].len(), case.stations);
        let fixed =
            prop::collection::btree_map(0..tasks, (0..stations, 0..stations), 0..=tasks.min(3));
        let apart = prop::collection::vec(prop::collection::vec(0..tasks, 2..4), 0..3);
        let today = prop::collection::vec(0..stations, tasks - 1..=tasks);
        let extra = prop::collection::vec((0..tasks, 0..=stations), 0..3);
        let percents = prop::collection::vec(prop::option::weighted(0.3, 110..220_i64), 3);
        let objective = prop::sample::select(&[Objective::Mean, Objective::Worst]);
        let limits = (prop::option::of(0..=tasks), percents, objective, plants(&case));
        let together = prop::sample::subsequence(Vec::from_iter(0..tasks), 0..=tasks.min(3));
        let layout = (prop::option::weighted(0.3, together), prop::bool::weighted(0.3));
        (fixed, apart, today, extra, limits, layout).prop_map(
            move |(fixed, apart, mut today, extra, limits, (together, is_u))| {
                let (max_moves, percents, objective, plant) = limits;
                today.sort_unstable();
                let cap = |(lane, percent): (&Vec<i64>, Option<i64>)| {
                    Some(lane.iter().sum::<i64>() / stations as i64 * percent? / 100 + 1)
                };
                let rules = RuleList {
                    fixed: fixed
                        .into_iter()
                        .map(|(task, (a, b))| (task, a.min(b), a.max(b)))
                        .collect(),
                    apart,
                    together: together.unwrap_or_default(),
                    is_u: is_u && tasks <= 8,
                    homes: today.into_iter().enumerate().chain(extra).collect(),
                    max_moves,
                    risk_limits: case.values[2..].iter().zip(percents).map(cap).collect(),
                    objective,
                    plant,
                };
                Case { rules, ..case.clone() }
            },
        )
    })
}

impl Case {
    pub fn moves(&self, station_of: &[usize]) -> usize {
        self.rules.homes.iter().filter(|&&(task, home)| station_of[task] != home).count()
    }

    /// For the first so many tasks. On a U, each takes the first of its two stops that it can.
    fn keeps_links(&self, station_of: &[usize]) -> bool {
        let mut stops: Vec<usize> = Vec::new();
        station_of.iter().enumerate().all(|(task, &station)| {
            let before = self.arcs.iter().filter(|arc| arc.1 == task).map(|arc| stops[arc.0]);
            let first = before.max().unwrap_or(0);
            stops.push(if self.rules.is_u && station < first {
                2 * self.stations - 1 - station
            } else {
                station
            });
            stops[task] >= first
        })
    }

    fn keeps_rules(&self, station_of: &[usize]) -> bool {
        let RuleList { fixed, apart, max_moves, .. } = &self.rules;
        let separated = |group: &Vec<usize>| {
            group.iter().all(|&a| group.iter().all(|&b| a == b || station_of[a] != station_of[b]))
        };
        fixed.iter().all(|&(task, first, last)| (first..=last).contains(&station_of[task]))
            && apart.iter().all(separated)
            && self.rules.together.windows(2).all(|pair| station_of[pair[0]] == station_of[pair[1]])
            && max_moves.is_none_or(|most| self.moves(station_of) <= most)
            && (0..self.stations).all(|station| self.suits_the_plant(station, station_of))
    }

    fn suits_the_plant(&self, station: usize, station_of: &[usize]) -> bool {
        let plant = &self.rules.plant;
        let tasks = (0..station_of.len()).filter(|&task| station_of[task] == station);
        let [time, area] =
            [0, 1].map(|lane| tasks.clone().map(|at| self.values[lane][at]).sum::<i64>());
        let mut needed = plant
            .kinds
            .iter()
            .filter(|kind| kind.0.iter().any(|&task| station_of[task] == station));
        let is_reliable = |margins: &Vec<usize>| {
            let cycle = i128::from(self.limits[0].unwrap());
            let variance: i128 = tasks.clone().map(|task| (margins[task] as i128).pow(2)).sum();
            variance * cycle * cycle <= (64 * (cycle - i128::from(time))).pow(2)
        };
        plant.most_kinds.is_none_or(|most| needed.clone().count() <= most)
            && (!plant.is_installed || needed.all(|kind| kind.1.contains(&station)))
            && plant.own_areas.get(station).is_none_or(|&own| area <= own)
            && plant.margins.as_ref().is_none_or(is_reliable)
    }

    pub fn problem(&self) -> Problem {
        let (rules, limits) = (&self.rules, [&self.limits, &self.rules.risk_limits[..]].concat());
        let fixed = rules.fixed.iter().map(|&(task, a, b)| vec![task, a, b]);
        let Plant { kinds, is_installed, most_kinds, own_areas, margins } = rules.plant.clone();
        let needs = kinds.iter().map(|kind| kind.0.clone());
        let limit = most_kinds.map(|most| [vec![most]].into_iter().chain(needs).collect());
        let installed = kinds.into_iter().filter(|_| is_installed).flat_map(<[_; 2]>::from);
        let cycle = vec![self.limits[0].unwrap_or(0) as usize, 0];
        let margins = margins.map(|each| vec![each.iter().map(|it| it << 34).collect(), cycle]);
        let rows = RuleRows::from([
            ("max_equipment".into(), limit.unwrap_or_default()),
            ("station_table".into(), installed.collect()),
            ("reliability".into(), margins.unwrap_or_default()),
            ("fixed_station".into(), fixed.collect()),
            ("apart".into(), rules.apart.clone()),
            (
                "together".into(),
                Vec::from_iter(Some(rules.together.clone()).filter(|it| !it.is_empty())),
            ),
            ("max_moves".into(), vec![Vec::from_iter(rules.max_moves)]),
        ]);
        Problem::new(self.values.clone(), &self.arcs, self.stations, &limits)
            .and_then(|problem| problem.with_rules(rows, &rules.homes))
            .unwrap()
            .with_objective(rules.objective)
            .with_own_areas(own_areas)
            .on_u_line(rules.is_u)
            .with_margins()
    }

    /// Each factor's peak, or `None` if the line breaks a rule.
    pub fn peaks(&self, station_of: &[usize]) -> Option<Vec<i64>> {
        let peak = |lane: &Vec<i64>| {
            let mut loads = [0; 4];
            station_of.iter().zip(lane).for_each(|(&station, value)| loads[station] += value);
            loads.into_iter().max().unwrap()
        };
        let valid = station_of.iter().all(|&station| station < self.stations)
            && (0..self.stations).all(|station| station_of.contains(&station))
            && self.keeps_links(station_of)
            && (0..2)
                .all(|lane| self.limits[lane].is_none_or(|most| peak(&self.values[lane]) <= most));
        let peaks = (valid && self.keeps_rules(station_of))
            .then(|| self.values[2..].iter().map(peak).collect());
        peaks.filter(|peaks: &Vec<_>| {
            peaks
                .iter()
                .zip(&self.rules.risk_limits)
                .all(|(&peak, cap)| cap.is_none_or(|most| peak <= most))
        })
    }

    /// Calls `visit` with the stations and the peaks of every valid line.
    pub fn enumerate(&self, visit: &mut impl FnMut(&[usize], &[i64])) {
        self.extend(&mut Vec::new(), visit);
    }

    fn extend(&self, station_of: &mut Vec<usize>, visit: &mut impl FnMut(&[usize], &[i64])) {
        let task = station_of.len();
        if task == self.values[0].len() {
            return self.peaks(station_of).map_or((), |peaks| visit(station_of, &peaks));
        }
        for station in 0..self.stations {
            station_of.push(station);
            if self.keeps_links(station_of) {
                self.extend(station_of, visit);
            }
            station_of.pop();
        }
    }
}
