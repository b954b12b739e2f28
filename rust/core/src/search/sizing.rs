//! The fewest stations that give a line.
//!
//! One portfolio aims at one station fewer than the best line has, and keeps what it has learnt
//! when that number falls.

use std::ops::ControlFlow;

use super::Settings;
use super::first_line::first_line;
use super::incumbent::Incumbent;
use super::model::Model;
use super::portfolio::Portfolio;
use crate::bounds;
use crate::line::Line;
use crate::load::{Load, with_load};
use crate::problem::Problem;
use crate::run::{Limits, Monitor, Outcome, Progress, RunError, StopReason};

/// Where station numbers matter, each count first gets this many rounds, to find a line soon.
const QUICK_ROUNDS: u64 = 8;

/// Tries every count from `least` up to the problem's own. An iteration limit is for each count.
///
/// The outcome's lower bound is a number of stations: above the problem's own, if there is no line.
pub fn fewest_stations(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: Limits,
    poll: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Outcome, RunError> {
    let monitor = Monitor::new(&limits);
    monitor.supervise(limits.threads, poll, || {
        fewest_stations_under(problem, least, settings, &limits, &monitor)
    })
}

/// As a part of another search, whose monitor and threads it uses.
pub(crate) fn fewest_stations_under(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    with_load!(problem, search(problem, least, settings, limits, monitor))
}

fn search<L: Load>(
    problem: &Problem,
    least: usize,
    settings: &Settings,
    limits: &Limits,
    monitor: &Monitor,
) -> Outcome {
    // A station can be split in two, so a count without a line rules out all below it.
    let is_monotone = !problem.needs_station_numbers();
    let least = least.max(bounds::least_stations(problem));
    let mut undecided: Vec<_> = (least..=problem.stations).collect();
    let today = settings.start.clone().filter(|line| line.len() == problem.task_count());
    let known = today.into_iter().chain([first_line::<L>(problem)]).collect();
    let mut sizer = Sizer::<L> { problem, settings, limits, monitor, known, portfolio: None };
    let mut outcome = Outcome::without_bound(None, StopReason::Proved);
    let (mut shortest, mut quick_from) = (problem.stations + 1, 0);
    while let Some(&highest) = undecided.last() {
        let is_quick = |&each: &usize| !is_monotone && outcome.line.is_none() && each >= quick_from;
        let quick = undecided.iter().copied().find(is_quick);
        let stations = quick.unwrap_or(highest);
        match sizer.line_within(stations, quick.map(|_| QUICK_ROUNDS)) {
            Ok(Some(line)) => {
                shortest = line.iter().max().map_or(0, |last| last + 1).max(least);
                undecided.retain(|&each| each < shortest);
                outcome.line = Some(Line::new(problem, line));
            }
            Ok(None) => {
                undecided.retain(|&each| each > stations || (each < stations && !is_monotone));
            }
            Err(StopReason::Iterations) if quick.is_some() => quick_from = stations + 1,
            Err(reason) => {
                outcome.stop_reason = reason;
                break;
            }
        }
    }
    // The counts were tried from the lowest up, and the time ran out under those of the known lines.
    outcome.line = outcome.line.or_else(|| sizer.shortest_known());
    let lower_bound = undecided.first().copied().unwrap_or(shortest) as i64;
    Outcome { lower_bound, iterations: monitor.progress().iterations, ..outcome }
}

struct Sizer<'a, L> {
    problem: &'a Problem,
    settings: &'a Settings,
    limits: &'a Limits,
    monitor: &'a Monitor,
    /// Lines to try before any search. They need not be valid.
    known: Vec<Vec<usize>>,
    portfolio: Option<Portfolio<L>>,
}

impl<L: Load> Sizer<'_, L> {
    fn shortest_known(&self) -> Option<Line> {
        let stations = |line: &[usize]| line.iter().max().map_or(1, |last| last + 1);
        let completed = |line: &Vec<usize>| {
            let count = Some(stations(line)).filter(|&count| count <= self.problem.stations)?;
            Line::completed(&self.problem.with_stations(count)?, line.clone())
        };
        self.known.iter().filter_map(completed).min_by_key(|line| stations(&line.station_of))
    }

    /// A line of at most so many stations, or `None` if no line has that number.
    fn line_within(
        &mut self,
        stations: usize,
        rounds: Option<u64>,
    ) -> Result<Option<Vec<usize>>, StopReason> {
        let Some(sized) = self.problem.with_stations(stations) else { return Ok(None) };
        let Some(floors) = bounds::peak_floors(&sized) else { return Ok(None) };
        let mut incumbent = Incumbent::new(&sized, floors);
        let mut known = self.known.iter().filter(|line| line.iter().all(|&at| at < stations));
        if known.any(|line| incumbent.offer(&sized, line.clone())) {
            return Ok(incumbent.shortest);
        }
        let model = Model::new(&sized);
        let new = || Portfolio::new(&model, self.settings, self.limits, &incumbent);
        let portfolio = self.portfolio.get_or_insert_with(new);
        portfolio.restart(&incumbent);
        let rounds = rounds.into_iter().chain(self.limits.iterations).min();
        match portfolio.run(&model, &mut incumbent, rounds, self.monitor, |now| now.best.is_some())
        {
            Some(reason) => Err(reason),
            None => Ok(incumbent.shortest),
        }
    }
}
