//! The fewest stations that give a line.
//!
//! One portfolio aims at one station fewer than the best line has, and keeps what it has learnt
//! when that number falls.

use super::bounds;
use super::completion::{completed, new_incumbent, offer};
use super::first_line::ranked_line;
use super::model::Model;
use super::portfolio::new_portfolio;
use crate::engine::{FromTheTop, Outcome, Portfolio, Run, Trial, Turn, lowest_count};
use crate::model::{Line, Load, Problem, with_load};

/// Tries the counts from `least` up to the problem's own. An iteration limit is for each count.
pub fn fewest_stations(problem: &Problem, least: usize, run: &Run) -> Outcome {
    with_load!(problem, size_with(problem, least, run))
}

fn size_with<L: Load>(problem: &Problem, least: usize, run: &Run) -> Outcome {
    let counts = least.max(bounds::least_stations(problem))..=problem.stations;
    let known =
        run.settings.start.iter().cloned().chain([Line::new(ranked_line::<L>(problem))]).collect();
    let mut sizer = Sizer::<L> { problem, run, known, portfolio: None };
    let order = &mut FromTheTop::new(&run.limits, problem.needs_station_numbers());
    let mut outcome =
        lowest_count(counts, None, order, &mut |turn| sizer.try_count(turn), &run.monitor);
    // The time may have run out on the way up, under the counts of the known lines.
    outcome.line = outcome.line.or_else(|| sizer.shortest_known());
    outcome
}

struct Sizer<'a, L> {
    problem: &'a Problem,
    run: &'a Run,
    /// Lines to try before any search. They need not be valid.
    known: Vec<Line>,
    portfolio: Option<Portfolio<'static, Model<L>>>,
}

impl<L: Load> Sizer<'_, L> {
    fn shortest_known(&self) -> Option<Line> {
        let known = self.known.iter().filter(|line| line.station_count() <= self.problem.stations);
        let valid = known.filter_map(|line| {
            completed(&self.problem.with_stations(line.station_count())?, line.station_of.clone())
        });
        valid.map(|solution| solution.line).min_by_key(Line::station_count)
    }

    fn try_count(&mut self, Turn { count, rounds }: Turn) -> Trial {
        // If a station can be split in two, a count without a line rules out all below it.
        let refuted = if self.problem.needs_station_numbers() {
            Trial::Refuted
        } else {
            Trial::RefutedWithAllBelow
        };
        let Some(sized) = self.problem.with_stations(count) else { return refuted };
        let Some(floors) = bounds::peak_floors(&sized) else { return refuted };
        let mut incumbent = new_incumbent(&sized, floors);
        let mut known = self.known.iter().filter(|line| line.station_count() <= count);
        if !known.any(|line| offer(&sized, &mut incumbent, line.station_of.clone())) {
            let model = Model::new(sized);
            let new = || new_portfolio(&model, self.run, &incumbent);
            let portfolio = self.portfolio.get_or_insert_with(new);
            portfolio.restart(&incumbent);
            if let Some(reason) =
                portfolio.run(&model, &mut incumbent, rounds, true, &self.run.monitor)
            {
                return Trial::Stopped(reason);
            }
        }
        match incumbent.unsplit.take().or(incumbent.into_best().map(|best| best.line)) {
            Some(line) => Trial::Found(line.station_count(), line),
            None => refuted,
        }
    }
}
