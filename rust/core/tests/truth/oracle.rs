//! A plain check of a line, and the list of all valid lines.
//!
//! It shares no logic with the searches. Only the indices of a given line are taken from the core,
//! since the Python tests hold their formulas to a second implementation.

use ergobalance_core::{AnyLayout, Instance, Line, Side};

use crate::case::Case;

/// A valid line, with each factor's peak.
pub struct Valid {
    pub line: Line,
    pub peaks: Vec<i64>,
    pub value: i64,
}

/// The tasks that some operators share, and the time at which they are done.
struct Workplace {
    tasks: Vec<usize>,
    operators: usize,
    end: i64,
}

impl Case {
    /// Returns the line with its peaks, if it is valid.
    pub fn check(&self, line: &Line) -> Option<Valid> {
        self.check_with(line, &mut None)
    }

    fn check_with(&self, line: &Line, instance: &mut Option<Instance>) -> Option<Valid> {
        if !(self.has_its_stations(line)
            && self.keeps_links(&line.station_of)
            && self.keeps_rules(line))
        {
            return None;
        }
        let (mut peaks, mut working) = (vec![0; self.values.len() - 2], 0);
        for station in 0..line.station_count() {
            for workplace in self.workplaces(line, station)? {
                working += usize::from(!workplace.tasks.is_empty());
                for (peak, risk) in peaks.iter_mut().zip(self.risks(&workplace, station)?) {
                    *peak = risk.max(*peak);
                }
            }
        }
        if matches!(&self.layout, AnyLayout::TwoSided(sides) if working > sides.most_operators) {
            return None;
        }
        let mut limits = self.limits[2..].to_vec();
        if let Some(measures) = &self.measures {
            let all = instance.get_or_insert_with(|| self.wide_instance(line)).peaks(line).unwrap();
            peaks.extend(&all[peaks.len()..]);
            limits.extend(&measures.limits);
        }
        let is_within = peaks.iter().zip(limits).all(|(&peak, limit)| is_within(peak, limit));
        is_within.then(|| Valid { line: line.clone(), value: self.objective.of(&peaks), peaks })
    }

    /// Returns an instance that can score the lines of this case, even if it is a sized one.
    fn wide_instance(&self, line: &Line) -> Instance {
        let mut wide = self.clone();
        wide.rules = Default::default();
        if let AnyLayout::Parallel(parallel) = &mut wide.layout {
            wide.stations = wide.stations.min(line.operators.iter().sum());
            parallel.has_all_stations = false;
        }
        wide.instance()
    }

    fn has_its_stations(&self, line: &Line) -> bool {
        let count = line.station_count();
        let is_staffed = match &self.layout {
            AnyLayout::Parallel(parallel) => {
                line.operators.len() == count
                    && line.operators.iter().sum::<usize>() == parallel.operators
                    && (count == self.stations
                        || (count < self.stations && !parallel.has_all_stations))
            }
            _ => line.operators.is_empty() && count == self.stations,
        };
        is_staffed && (0..count).all(|station| line.station_of.contains(&station))
    }

    /// For the first so many tasks. On a U, each takes the first of its two stops that it can.
    fn keeps_links(&self, station_of: &[usize]) -> bool {
        if !matches!(self.layout, AnyLayout::ULine) {
            let mut placed = self.arcs.iter().filter(|arc| arc.1 < station_of.len());
            return placed.all(|&(from, to)| station_of[from] <= station_of[to]);
        }
        let mut stops: Vec<usize> = Vec::with_capacity(station_of.len());
        station_of.iter().enumerate().all(|(task, &station)| {
            let first = self.predecessors(task).map(|before| stops[before]).max().unwrap_or(0);
            stops.push(if station < first { 2 * self.stations - 1 - station } else { station });
            stops[task] >= first
        })
    }

    fn predecessors(&self, task: usize) -> impl Iterator<Item = usize> {
        self.arcs.iter().filter(move |arc| arc.1 == task).map(|arc| arc.0)
    }

    /// Returns how many moves from today's line a line stands.
    pub fn moves(&self, line: &Line) -> usize {
        let changes_side = |task: usize| match &self.layout {
            AnyLayout::TwoSided(sides) => {
                ![Side::Either, line.sides[task]].contains(&sides.todays_sides[task])
            }
            _ => false,
        };
        let homes = self.rules.homes.iter();
        homes.filter(|&&(task, home)| line.station_of[task] != home || changes_side(task)).count()
    }

    fn keeps_rules(&self, line: &Line) -> bool {
        let (rules, at) = (&self.rules, &line.station_of);
        let are_apart =
            |set: &Vec<usize>| set.iter().all(|&a| set.iter().all(|&b| a == b || at[a] != at[b]));
        let is_equipped = |[tasks, stations]: &[Vec<usize>; 2]| {
            tasks.iter().all(|&task| stations.contains(&at[task]))
        };
        rules.fixed.iter().all(|&[task, first, last]| (first..=last).contains(&at[task]))
            && rules.barred.iter().all(|&[task, first, last]| !(first..=last).contains(&at[task]))
            && rules.apart.iter().all(are_apart)
            && rules.together.windows(2).all(|pair| at[pair[0]] == at[pair[1]])
            && rules.max_moves.is_none_or(|most| self.moves(line) <= most)
            && (!rules.is_installed || rules.kinds.iter().all(is_equipped))
    }

    /// Returns a station's workplaces, or `None` if its operators, sides or order are wrong.
    fn workplaces(&self, line: &Line, station: usize) -> Option<Vec<Workplace>> {
        let is_here = |&task: &usize| line.station_of[task] == station;
        let AnyLayout::TwoSided(sides) = &self.layout else {
            let tasks: Vec<_> = (0..self.tasks()).filter(is_here).collect();
            let operators = line.operators.get(station).copied().unwrap_or(1);
            if let AnyLayout::Parallel(parallel) = &self.layout {
                tasks.iter().find(|&&task| parallel.allowances[task] >= operators)?;
            }
            return Some(vec![Workplace { end: self.total(0, &tasks), tasks, operators }]);
        };
        let mut both = [0, 1].map(|_| Workplace { tasks: Vec::new(), operators: 1, end: 0 });
        let mut ends = vec![None; self.tasks()];
        for task in line.order.iter().copied().filter(is_here) {
            if ![Side::Either, line.sides[task]].contains(&sides.needed_sides[task]) {
                return None;
            }
            let crew = match line.sides[task] {
                Side::Left => &mut both[..1],
                Side::Right => &mut both[1..],
                _ => &mut both[..],
            };
            let mut start = crew.iter().map(|workplace| workplace.end).max()?;
            for before in self.predecessors(task).filter(is_here) {
                start = start.max(ends[before]?);
            }
            ends[task] = Some(start + self.values[0][task]);
            for workplace in crew {
                workplace.tasks.push(task);
                workplace.end = start + self.values[0][task];
            }
        }
        Some(both.into())
    }

    fn total(&self, lane: usize, tasks: &[usize]) -> i64 {
        tasks.iter().map(|&task| self.values[lane][task]).sum()
    }

    /// Returns one operator's added risks, or `None` if the workplace holds too much.
    fn risks(&self, workplace: &Workplace, station: usize) -> Option<Vec<i64>> {
        let (rules, tasks, operators) = (&self.rules, &workplace.tasks, workplace.operators as i64);
        let is_needed =
            |[needing, _]: &&[Vec<usize>; 2]| needing.iter().any(|task| tasks.contains(task));
        let is_reliable = |margins: &Vec<usize>| {
            let cycle = self.limits[0].unwrap();
            let variance: i128 = tasks.iter().map(|&task| (margins[task] as i128).pow(2)).sum();
            variance * i128::from(cycle).pow(2)
                <= i128::from(64 * (operators * cycle - workplace.end)).pow(2)
        };
        let fits = is_within(workplace.end, self.limits[0].map(|cycle| operators * cycle))
            && is_within(self.total(1, tasks), self.limits[1])
            && is_within(self.total(1, tasks), rules.own_areas.get(station).copied())
            && rules
                .most_kinds
                .is_none_or(|most| rules.kinds.iter().filter(is_needed).count() <= most)
            && rules.margins.as_ref().is_none_or(is_reliable);
        fits.then(|| {
            (2..self.values.len()).map(|lane| self.total(lane, tasks) / operators).collect()
        })
    }

    /// Returns every valid line, but only one of those that differ in nothing but their order.
    pub fn valid_lines(&self) -> Vec<Valid> {
        let (mut valid, mut instance) = (Vec::new(), None);
        for station_of in
            sequences(self.tasks(), &|_| self.stations, &|so_far| self.keeps_links(so_far))
        {
            let lines = self.arrangements(Line::new(station_of));
            valid.extend(lines.iter().filter_map(|line| self.check_with(line, &mut instance)));
        }
        valid
    }

    /// Returns the line with each choice of operators or of sides.
    fn arrangements(&self, line: Line) -> Vec<Line> {
        match &self.layout {
            AnyLayout::Straight | AnyLayout::ULine => vec![line],
            AnyLayout::Parallel(parallel) => {
                let is_affordable = |further: &[usize]| {
                    line.station_count() + further.iter().sum::<usize>() <= parallel.operators
                };
                let choices = sequences(
                    line.station_count(),
                    &|_| parallel.time_limits.len(),
                    &is_affordable,
                );
                let staffed = |further: Vec<usize>| Line {
                    operators: further.iter().map(|count| count + 1).collect(),
                    ..line.clone()
                };
                choices.into_iter().map(staffed).collect()
            }
            AnyLayout::TwoSided(sides) => {
                let open = |task: usize| match sides.needed_sides[task] {
                    Side::Either => vec![Side::Left, Side::Right],
                    side => vec![side],
                };
                let ordered = |choice: Vec<usize>| {
                    let sides = (0..self.tasks()).map(|task| open(task)[choice[task]]).collect();
                    self.in_working_order(Line { sides, ..line.clone() })
                };
                let choices = sequences(self.tasks(), &|task| open(task).len(), &|_| true);
                choices.into_iter().filter_map(ordered).collect()
            }
        }
    }

    /// Returns the line with an order in which each position is done in time, if there is one.
    fn in_working_order(&self, mut line: Line) -> Option<Line> {
        for station in 0..self.stations {
            let here: Vec<_> =
                (0..self.tasks()).filter(|&at| line.station_of[at] == station).collect();
            let tasks_of =
                |picks: &[usize]| picks.iter().map(|&pick| here[pick]).collect::<Vec<_>>();
            let is_on_time = |picks: &[usize]| {
                let (last, earlier) = picks.split_last().unwrap();
                let workplaces =
                    || self.workplaces(&Line { order: tasks_of(picks), ..line.clone() }, station);
                !earlier.contains(last)
                    && workplaces().is_some_and(|both| {
                        both.iter().all(|each| self.risks(each, station).is_some())
                    })
            };
            let mut picks = Vec::new();
            extend(&mut picks, here.len(), &|_| here.len(), &is_on_time, &mut |_| true)
                .then_some(())?;
            line.order.extend(tasks_of(&picks));
        }
        Some(line)
    }
}

fn is_within(amount: i64, limit: Option<i64>) -> bool {
    limit.is_none_or(|limit| amount <= limit)
}

/// Returns all the sequences of a length, with so many choices at each place, of which every
/// beginning `is_possible`.
fn sequences(
    length: usize,
    choices: &dyn Fn(usize) -> usize,
    is_possible: &dyn Fn(&[usize]) -> bool,
) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    extend(&mut Vec::new(), length, choices, is_possible, &mut |whole| {
        all.push(whole.to_vec());
        false
    });
    all
}

/// Goes through those sequences, and stays at the first that is `enough`. Returns whether one was.
fn extend(
    so_far: &mut Vec<usize>,
    length: usize,
    choices: &dyn Fn(usize) -> usize,
    is_possible: &dyn Fn(&[usize]) -> bool,
    enough: &mut dyn FnMut(&[usize]) -> bool,
) -> bool {
    if so_far.len() == length {
        return enough(so_far);
    }
    for choice in 0..choices(so_far.len()) {
        so_far.push(choice);
        if is_possible(so_far) && extend(so_far, length, choices, is_possible, enough) {
            return true;
        }
        so_far.pop();
    }
    false
}
