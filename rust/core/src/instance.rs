//! The core's interface: a problem with named parts, and lines of one type.

use std::ops::ControlFlow;

use crate::whole_station::{self, Parallel, Side};
use crate::{Improvement, Iterations, Limits, Objective, Problem, ProblemError, Progress};
use crate::{RuleRows, RunError, StopReason, StrategyKind, Windows, bounds, grasp, run, search};

pub type Poll<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Problem(#[from] ProblemError),
    #[error("the line does not fit the problem")]
    Line,
    #[error("this problem's factors or layout do not allow that question")]
    Unsupported,
    #[error(transparent)]
    Threads(#[from] RunError),
}

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Line {
    pub station_of: Vec<usize>,
    pub operators: Vec<usize>,
    pub sides: Vec<Side>,
    pub order: Vec<usize>,
}

#[derive(Clone)]
pub struct MeasureColumns {
    pub name: String,
    pub columns: Vec<(String, Vec<f64>)>,
}

#[derive(Clone)]
pub struct Measures {
    pub added_factors: usize,
    pub by_operators: Vec<Vec<MeasureColumns>>,
    pub task_of: Vec<usize>,
    pub unit_risk: f64,
    pub limits: Vec<Option<i64>>,
}

#[derive(Clone)]
pub struct TwoSided {
    pub needed_sides: Vec<Side>,
    pub todays_sides: Vec<Side>,
    pub most_operators: usize,
}

pub enum AnyLayout {
    Straight,
    ULine,
    Parallel(Parallel),
    TwoSided(TwoSided),
}

pub struct Definition {
    pub values: Vec<Vec<i64>>,
    pub arcs: Vec<(usize, usize)>,
    pub stations: usize,
    pub limits: Vec<Option<i64>>,
    pub homes: Vec<(usize, usize)>,
    pub rules: RuleRows,
    pub own_areas: Vec<i64>,
    pub objective: Objective,
    pub measures: Option<Measures>,
    pub layout: AnyLayout,
}

pub struct Settings {
    pub seed: u64,
    pub admission: (u32, u32),
    pub start: Option<Line>,
    pub any_line: bool,
    pub without: Option<StrategyKind>,
}

impl Settings {
    pub fn seeded(seed: u64) -> Self {
        Self { seed, admission: (1, 1), start: None, any_line: false, without: None }
    }
}

pub struct Outcome {
    pub line: Option<Line>,
    pub lower_bound: i64,
    pub iterations: u64,
    pub failed_iterations: u64,
    pub stop_reason: StopReason,
    pub improvements: Vec<Improvement>,
}

pub struct Schedule {
    pub line: Line,
    pub is_decided: bool,
}

pub fn schedule_position(
    times: &[i64],
    arcs: &[(usize, usize)],
    sides: &[Side],
    cycle: Option<i64>,
) -> Result<Schedule, Error> {
    let found = whole_station::schedule_position(times, arcs, sides, cycle);
    let (line, is_decided) = found.ok_or(ProblemError::Sides)?;
    Ok(Schedule { line: with_sides(&line, sides), is_decided })
}

fn with_sides(line: &[usize], needed: &[Side]) -> Line {
    let (operators, ranks) = line.split_at(needed.len());
    let side = |(&at, &needed): (&usize, &Side)| match needed {
        Side::Both => Side::Both,
        _ => [Side::Left, Side::Right][at % 2],
    };
    let mut order: Vec<_> = (0..needed.len()).collect();
    order.sort_by_key(|&task| ranks[task]);
    let station_of = operators.iter().map(|at| at / 2).collect();
    Line {
        station_of,
        operators: Vec::new(),
        sides: operators.iter().zip(needed).map(side).collect(),
        order,
    }
}

enum Kind {
    Added(Problem),
    General(whole_station::Problem),
}

pub struct Instance {
    kind: Kind,
    layout: AnyLayout,
    tasks: usize,
}

impl Instance {
    pub fn new(given: Definition) -> Result<Self, Error> {
        let base = Problem::new(given.values, &given.arcs, given.stations, &given.limits)?
            .with_rules(given.rules, &given.homes)?
            .with_objective(given.objective)
            .with_own_areas(given.own_areas)
            .on_u_line(matches!(given.layout, AnyLayout::ULine));
        let (tasks, layout) = (base.task_count(), given.layout);
        if given.measures.is_none() && matches!(layout, AnyLayout::Straight | AnyLayout::ULine) {
            return Ok(Self { kind: Kind::Added(base.with_margins()), layout, tasks });
        }
        let parallel = if let AnyLayout::Parallel(it) = &layout { Some(it.clone()) } else { None };
        let measures = given.measures.unwrap_or_else(|| Measures {
            added_factors: base.factor_count(),
            by_operators: vec![Vec::new(); parallel.as_ref().map_or(1, |it| it.time_limits.len())],
            task_of: Vec::new(),
            unit_risk: 1.0,
            limits: Vec::new(),
        });
        let Measures { added_factors, by_operators, task_of, unit_risk, limits } = measures;
        let pairs =
            |each: Vec<MeasureColumns>| each.into_iter().map(|it| (it.name, it.columns)).collect();
        let columns = by_operators.into_iter().map(pairs).collect();
        let measures = whole_station::Measures { columns, task_of, unit_risk, limits };
        let mut problem = whole_station::Problem::new(base, added_factors, &measures, parallel)?;
        if let AnyLayout::TwoSided(it) = &layout {
            let (needed, today) = (it.needed_sides.clone(), it.todays_sides.clone());
            problem = problem.with_sides(whole_station::Sides {
                needed,
                today,
                most_operators: it.most_operators,
            })?;
        }
        Ok(Self { kind: Kind::General(problem), layout, tasks })
    }

    fn encode(&self, line: &Line) -> Result<Vec<usize>, Error> {
        let (tasks, stations) = (self.tasks, line.station_of.iter());
        let mut sorted = line.order.clone();
        sorted.sort_unstable();
        let is_parallel = matches!(self.layout, AnyLayout::Parallel(_));
        let sided = if matches!(self.layout, AnyLayout::TwoSided(_)) { tasks } else { 0 };
        let end = if is_parallel { line.operators.len() } else { tasks };
        let fits = stations.len() == tasks
            && stations.clone().all(|&at| at < end)
            && line.operators.is_empty() != is_parallel
            && line.operators.iter().all(|count| (1..=crate::MAX_TASKS).contains(count))
            && line.sides.len() == sided
            && sorted.into_iter().eq(0..sided);
        if !fits {
            return Err(Error::Line);
        }
        if is_parallel {
            return Ok(stations
                .map(|&at| line.operators[..=at].iter().sum::<usize>() - 1)
                .collect());
        }
        let mut encoded = line.station_of.clone();
        encoded.resize(tasks + sided, 0);
        for (rank, &task) in line.order.iter().enumerate() {
            encoded[task] = 2 * encoded[task] + usize::from(line.sides[task] == Side::Right);
            encoded[tasks + task] = rank;
        }
        Ok(encoded)
    }

    fn decode(&self, found: Result<run::Outcome, RunError>) -> Result<Outcome, Error> {
        let run::Outcome {
            line,
            lower_bound,
            iterations,
            failed_iterations,
            stop_reason,
            improvements,
        } = found?;
        let line = line.map(|line| match &self.layout {
            AnyLayout::TwoSided(it) => with_sides(&line.station_of, &it.needed_sides),
            AnyLayout::Parallel(_) => {
                let whole_station::Staffed { station_of, operators } =
                    whole_station::Staffed::of(&line.station_of);
                Line { station_of, operators, ..Line::default() }
            }
            _ => Line { station_of: line.station_of, ..Line::default() },
        });
        Ok(Outcome { line, lower_bound, iterations, failed_iterations, stop_reason, improvements })
    }

    fn added(&self) -> Result<&Problem, Error> {
        if let Kind::Added(problem) = &self.kind { Ok(problem) } else { Err(Error::Unsupported) }
    }

    fn for_any_line(&self, seed: u64, start: Option<&Line>) -> Result<search::Settings, Error> {
        let start = start.map(|line| self.encode(line)).transpose()?;
        Ok(search::Settings {
            grasp: grasp::Settings { seed, admission: (1, 1) },
            start,
            any_line: true,
            without: None,
        })
    }

    pub fn peaks(&self, line: &Line) -> Result<Vec<i64>, Error> {
        let line = self.encode(line)?;
        match &self.kind {
            Kind::Added(problem) => problem.peaks(&line),
            Kind::General(problem) => problem.peaks(&line),
        }
        .ok_or(Error::Line)
    }

    pub fn peak_floors(&self) -> Option<Vec<i64>> {
        match &self.kind {
            Kind::Added(problem) => bounds::peak_floors(problem),
            Kind::General(problem) => problem.peak_floors(),
        }
    }

    pub fn windows(&self, ceilings: &[i64]) -> Result<Option<Windows>, Error> {
        Ok(bounds::windows(self.added()?, ceilings))
    }

    pub fn grasp(
        &self,
        settings: &Settings,
        first: u64,
        kept: Option<&mut Iterations>,
        limits: Limits,
        poll: Poll,
    ) -> Result<Outcome, Error> {
        let settings = grasp::Settings { seed: settings.seed, admission: settings.admission };
        self.decode(grasp::solve(self.added()?, settings, first, limits, kept, poll))
    }

    pub fn search(&self, given: &Settings, limits: Limits, poll: Poll) -> Result<Outcome, Error> {
        let mut settings = self.for_any_line(given.seed, given.start.as_ref())?;
        (settings.grasp.admission, settings.any_line, settings.without) =
            (given.admission, given.any_line, given.without);
        self.decode(match &self.kind {
            Kind::Added(problem) => search::solve(problem, &settings, limits, poll),
            Kind::General(problem) => whole_station::solve(problem, &settings, limits, poll),
        })
    }

    pub fn fewest_stations(
        &self,
        least: usize,
        start: Option<&Line>,
        seed: u64,
        limits: Limits,
        poll: Poll,
    ) -> Result<Outcome, Error> {
        let settings = self.for_any_line(seed, start)?;
        self.decode(match &self.kind {
            Kind::Added(problem) => {
                search::fewest_stations(problem, least, &settings, limits, poll)
            }
            Kind::General(problem) => {
                whole_station::fewest_stations(problem, least, &settings, limits, poll)
            }
        })
    }

    pub fn fewest_operators(
        &self,
        start: &Line,
        seed: u64,
        limits: Limits,
        poll: Poll,
    ) -> Result<Outcome, Error> {
        let Kind::General(problem) = &self.kind else { return Err(Error::Unsupported) };
        let settings = self.for_any_line(seed, Some(start))?;
        self.decode(whole_station::fewest_operators(problem, &settings, limits, poll))
    }

    pub fn fewest_moves(
        &self,
        start: &Line,
        seed: u64,
        limits: Limits,
        poll: Poll,
    ) -> Result<Outcome, Error> {
        let start = self.encode(start)?;
        self.decode(match &self.kind {
            Kind::Added(problem) => search::fewest_moves(problem, start, seed, limits, poll),
            Kind::General(problem) => {
                whole_station::fewest_moves(problem, start, seed, limits, poll)
            }
        })
    }
}
