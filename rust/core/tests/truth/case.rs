//! Small synthetic problems.

use std::ops::RangeInclusive;

use ergobalance_core::{
    AnyLayout, Definition, Instance, MAX_TOTAL, MeasureColumns, Measures, Objective, Parallel,
    RuleRows, Side, TwoSided,
};

/// The most operators in a station of a parallel line.
const MOST_IN_STATION: usize = 3;
/// The risk of an index at category 1.
const UNIT_RISK: usize = 6000;

/// A source of random choices, which are the same for the same seed.
pub struct Dice(pub u64);

impl Dice {
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        range.start() + (mixed ^ (mixed >> 31)) as usize % (range.end() - range.start() + 1)
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.within(0..=count - 1)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Returns up to three different numbers below `count`, in rising order.
    fn some(&mut self, count: usize) -> Vec<usize> {
        let mut some: Vec<_> = (0..self.below(4)).map(|_| self.below(count)).collect();
        some.sort_unstable();
        some.dedup();
        some
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    /// Each holds a task, and its first and last station.
    pub fixed: Vec<[usize; 3]>,
    /// Each holds a task, and the first and the last station that it must not take.
    pub barred: Vec<[usize; 3]>,
    pub apart: Vec<Vec<usize>>,
    pub together: Vec<usize>,
    pub homes: Vec<(usize, usize)>,
    pub max_moves: Option<usize>,
    /// By kind of equipment: the tasks that need it, and the stations that have it.
    pub kinds: Vec<[Vec<usize>; 2]>,
    pub is_installed: bool,
    pub most_kinds: Option<usize>,
    pub own_areas: Vec<i64>,
    /// By task, in 64ths of the cycle time.
    pub margins: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub values: Vec<Vec<i64>>,
    /// From a lower task to a higher one.
    pub arcs: Vec<(usize, usize)>,
    pub stations: usize,
    /// By row of the values.
    pub limits: Vec<Option<i64>>,
    pub rules: Rules,
    pub objective: Objective,
    pub measures: Option<Measures>,
    pub layout: AnyLayout,
}

impl Case {
    /// Draws a straight line without rules. Small ranges of values make zeros and ties common, and
    /// tight limits make many cases infeasible.
    pub fn plain(dice: &mut Dice, tasks: RangeInclusive<usize>, most_stations: usize) -> Self {
        let (tasks, largest) = (dice.within(tasks), dice.pick(&[1, 3, 10, 100, 1 << 33]));
        let values: Vec<Vec<_>> = (0..dice.within(3..=5))
            .map(|_| (0..tasks).map(|_| dice.within(0..=largest) as i64).collect())
            .collect();
        let pairs = (0..dice.below(2 * tasks)).map(|_| (dice.below(tasks), dice.below(tasks)));
        let arcs = pairs.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        let mut case = Self {
            limits: vec![None; values.len()],
            values,
            arcs,
            stations: dice.within(1..=tasks.min(most_stations)),
            rules: Rules::default(),
            objective: Objective::Mean,
            measures: None,
            layout: AnyLayout::Straight,
        };
        for lane in 0..2 {
            case.limits[lane] = dice.percent(50).then(|| case.share(lane, dice.within(100..=170)));
        }
        case
    }

    /// Returns a little more than so many per cent of a station's average load.
    fn share(&self, lane: usize, percent: usize) -> i64 {
        self.values[lane].iter().sum::<i64>() * percent as i64 / 100 / self.stations as i64 + 1
    }

    pub fn tasks(&self) -> usize {
        self.values[0].len()
    }

    /// Adds some rules. Today's line may break any, leave a task out, and count one twice as a
    /// merged task does.
    pub fn with_rules(mut self, dice: &mut Dice) -> Self {
        let (tasks, stations, area) = (self.tasks(), self.stations, self.share(1, 100) as usize);
        let rules = &mut self.rules;
        for task in dice.some(tasks) {
            let (one, other) = (dice.below(stations), dice.below(stations));
            rules.fixed.push([task, one.min(other), one.max(other)]);
        }
        for _ in 0..dice.pick(&[0, 0, 1, 3]) {
            let first = dice.below(stations + 1);
            rules.barred.push([dice.below(tasks), first, first + dice.below(2)]);
        }
        rules.apart = (0..dice.below(3)).map(|_| dice.some(tasks)).collect();
        if dice.percent(30) {
            rules.together = dice.some(tasks);
        }
        let mut today: Vec<_> = (dice.below(2)..tasks).map(|_| dice.below(stations)).collect();
        today.sort_unstable();
        rules.homes = today.into_iter().enumerate().collect();
        rules
            .homes
            .extend((0..dice.below(3)).map(|_| (dice.below(tasks), dice.below(stations + 1))));
        rules.max_moves = dice.percent(50).then(|| dice.within(0..=tasks));
        rules.kinds = (0..3).map(|_| [dice.some(tasks), dice.some(stations)]).collect();
        rules.is_installed = dice.percent(20);
        rules.most_kinds = dice.percent(30).then(|| dice.within(1..=2));
        if dice.percent(30) {
            let areas = (0..dice.within(0..=stations)).map(|_| dice.within(area / 2..=3 * area));
            rules.own_areas = areas.map(|area| area as i64).collect();
        }
        if self.limits[0].is_some() && dice.percent(30) {
            rules.margins = Some((0..tasks).map(|_| dice.below(8)).collect());
        }
        for lane in 2..self.values.len() {
            self.limits[lane] = dice.percent(30).then(|| self.share(lane, dice.within(110..=220)));
        }
        self.objective = dice.pick(&[Objective::Mean, Objective::Worst]);
        self
    }

    /// Lets operators share stations.
    pub fn in_parallel(mut self, dice: &mut Dice) -> Self {
        let operators = self.stations + dice.below(3);
        // Every operator's share of a risk is then a whole number.
        for lane in 2..self.values.len() {
            self.values[lane].iter_mut().for_each(|risk| *risk *= 6);
            self.limits[lane] = self.limits[lane].map(|limit| 6 * limit);
        }
        let cycle = self.limits[0].map(|cycle| cycle * self.stations as i64 / operators as i64 + 1);
        self.limits[0] = cycle;
        let time_limit = |count: usize| cycle.map_or(MAX_TOTAL, |cycle| cycle * count as i64);
        self.layout = AnyLayout::Parallel(Parallel {
            operators,
            allowances: (0..self.tasks()).map(|_| dice.pick(&[1, 1, 2, MOST_IN_STATION])).collect(),
            time_limits: (1..=MOST_IN_STATION).map(time_limit).collect(),
            has_all_stations: dice.percent(40),
        });
        self
    }

    /// Gives each station two sides.
    pub fn on_two_sides(mut self, dice: &mut Dice) -> Self {
        use Side::{Both, Either, Left, Right};
        let needed_sides: Vec<_> =
            (0..self.tasks()).map(|_| dice.pick(&[Left, Right, Either, Either, Both])).collect();
        // No tasks are merged here, so each has one home at most.
        self.rules.homes.sort_unstable();
        self.rules.homes.dedup_by_key(|home| home.0);
        let mut todays_sides = vec![Either; self.tasks()];
        for &(task, _) in self.rules.homes.iter().filter(|home| needed_sides[home.0] == Either) {
            todays_sides[task] = dice.pick(&[Left, Right, Either]);
        }
        self.limits[0] = self.limits[0].map(|cycle| cycle * dice.within(70..=100) as i64 / 100 + 1);
        let most_operators = 2 * self.stations - dice.pick(&[0, 0, 1]);
        self.layout = AnyLayout::TwoSided(TwoSided { needed_sides, todays_sides, most_operators });
        self
    }

    /// Adds the lifting index, which a further task can lower, and vibration. Call it last.
    pub fn with_indices(mut self, dice: &mut Dice) -> Self {
        let tasks = self.tasks();
        let mut column =
            |choices: &[f64]| (0..tasks).map(|_| dice.pick(choices)).collect::<Vec<_>>();
        let (frequency, index) =
            (column(&[0.0, 0.2, 1.0, 3.0, 5.0]), column(&[0.2, 0.5, 0.9, 1.6]));
        let (low, energy) = (column(&[0.0, 1.0]), column(&[0.0, 1.0, 4.0, 9.0]));
        let ocra = [
            ("reference", vec![18.0]),
            ("repetition", vec![0.7]),
            ("actions", column(&[0.0, 4.0, 10.0, 14.0, 25.0])),
            ("force", column(&[0.0, 0.2, 0.5, 0.6, 1.4])),
            ("forceful", column(&[0.0, 0.0, 0.0, 0.0, 0.04])),
            ("severe", column(&[0.0, 0.1, 0.2, 0.4])),
            ("repeated", column(&[0.0, 0.25, 0.3])),
        ];
        let second = if dice.percent(60) {
            measure("repetition", &ocra)
        } else {
            measure("vibration", &[("energy", energy)])
        };
        let for_operators = |count: usize| {
            let frequency_each: Vec<_> = frequency.iter().map(|all| all / count as f64).collect();
            let single_task_index = |task: usize| index[task] / multiplier(frequency_each[task]);
            let lifting = [
                ("hours", vec![1.0]),
                ("rank", (0..tasks).map(|task| -single_task_index(task)).collect()),
                ("frequency", frequency.clone()),
                ("mean", index.clone()),
                ("highest", index.clone()),
                ("low", low.clone()),
            ];
            vec![measure("handling", &lifting), second.clone()]
        };
        let is_parallel = matches!(self.layout, AnyLayout::Parallel(_));
        let limit = |_| dice.percent(30).then(|| dice.within(2 * UNIT_RISK..=5 * UNIT_RISK) as i64);
        self.measures = Some(Measures {
            added_factors: self.values.len() - 2,
            by_operators: (1..=if is_parallel { MOST_IN_STATION } else { 1 })
                .map(for_operators)
                .collect(),
            task_of: (0..tasks).collect(),
            unit_risk: UNIT_RISK as f64,
            limits: (0..2).map(limit).collect(),
        });
        self
    }

    /// Returns what sizing counts.
    pub fn count(&self) -> usize {
        match &self.layout {
            AnyLayout::Parallel(parallel) => parallel.operators,
            _ => self.stations,
        }
    }

    /// Returns the case with a lower count. It may be one that the core would refuse.
    pub fn with_count(&self, count: usize) -> Self {
        let mut sized = self.clone();
        match &mut sized.layout {
            AnyLayout::Parallel(parallel) => parallel.operators = count,
            _ => sized.stations = count,
        }
        sized
    }

    pub fn instance(&self) -> Instance {
        Instance::new(self.definition()).unwrap()
    }

    pub fn definition(&self) -> Definition {
        Definition {
            people: None,
            values: self.values.clone(),
            arcs: self.arcs.clone(),
            stations: self.stations,
            limits: self.limits.clone(),
            homes: self.rules.homes.clone(),
            rules: self.rule_rows(),
            own_areas: self.rules.own_areas.clone(),
            objective: self.objective,
            measures: self.measures.clone(),
            layout: self.layout.clone(),
        }
    }

    fn rule_rows(&self) -> RuleRows {
        let (rules, mut rows) = (&self.rules, RuleRows::new());
        let mut add = |name: &str, given: Vec<Vec<usize>>| rows.insert(name.into(), given);
        add("fixed_station", rules.fixed.iter().map(Vec::from).collect());
        add("not_station", rules.barred.iter().map(Vec::from).collect());
        add("apart", rules.apart.clone());
        add("max_moves", vec![Vec::from_iter(rules.max_moves)]);
        if !rules.together.is_empty() {
            add("together", vec![rules.together.clone()]);
        }
        if rules.is_installed {
            add("station_table", rules.kinds.concat());
        }
        if let Some(most) = rules.most_kinds {
            let needs = rules.kinds.iter().map(|[tasks, _]| tasks.clone());
            add("max_equipment", [vec![most]].into_iter().chain(needs).collect());
        }
        if let (Some(margins), Some(cycle)) = (&rules.margins, self.limits[0]) {
            let shares = margins.iter().map(|margin| margin << 34).collect();
            add("reliability", vec![shares, vec![cycle as usize, 0]]);
        }
        rows
    }
}

/// Returns NIOSH's frequency multiplier for an hour's work, up to five lifts a minute.
fn multiplier(frequency: f64) -> f64 {
    let table = [(0.2, 1.0), (0.5, 0.97), (1.0, 0.94), (2.0, 0.91), (3.0, 0.88), (5.0, 0.8)];
    let fall = |pair: &[(f64, f64)]| {
        let ((from, high), (to, low)) = (pair[0], pair[1]);
        (frequency.clamp(from, to) - from) / (to - from) * (high - low)
    };
    1.0 - table.windows(2).map(fall).sum::<f64>()
}

fn measure(name: &str, columns: &[(&str, Vec<f64>)]) -> MeasureColumns {
    let columns = columns.iter().map(|(name, values)| (name.to_string(), values.clone()));
    MeasureColumns { name: name.into(), columns: columns.collect() }
}
