//! One search for the order with the least overload: coolings that grow longer, each followed by an
//! attempt at a proof.

use std::time::{Duration, Instant};

use super::anneal::{Annealer, SHORTEST_STRETCH};
use super::bound::least_total;
use super::coarse::Coarse;
use super::day::Day;
use super::even::{even_order, evened};
use super::exact::{self, Goal, Verdict};
use super::walk::Pace;
use crate::engine::{Outcome, Run, StopReason, for_each};
use crate::model::{Line, Product, between, tune};

/// The tries of each thread in a full round, which is an iteration. They are for up to 16 stations.
const ROUND: usize = 100_000;
/// The first cooling is cool and moves units only a little, so it keeps most of the even order.
const FIRST_TRIES_PER_UNIT: usize = 300;
const FIRST_REACH: usize = 8;
const GROWTH: usize = 6;
/// For each pair of units. On a short day, several coolings do better than a longer one.
const MOST_TRIES_PER_PAIR: usize = 3000;
/// The share of the time for spreading the products, and its most tries for each unit.
const EVENING_SHARE: f64 = 0.04;
const EVENING_TRIES_PER_UNIT: usize = 2000;

/// Searches for the order with the least total overload, and for a proof. The outcome's line has
/// nothing but its sequence.
///
/// With a `most` overload for each station, an order that passes it is not taken. The settings'
/// line, if it has a sequence, is the one to beat, and must then keep that limit.
pub fn solve(day: &Day, most: Option<i64>, run: &Run) -> Outcome {
    let start = run.settings.start.as_ref().map(|line| line.sequence.clone());
    let even = even_order(&day.demand);
    let mut search = Search {
        day,
        most,
        coarse: Coarse::new(day, &vec![1; day.stations()]),
        best: even.clone(),
        total: i64::MAX,
        least: day.least_overloads(&day.demand).sum(),
        run: run.for_share(1.0 - EVENING_SHARE),
    };
    search.offer(&even);
    if let Some(start) = start {
        search.offer(&start);
    }
    if day.products() == 1 {
        search.least = search.total;
    }
    let stopped = search.improve();
    if search.best != even {
        search.spread_evenly(run);
    }
    let stop_reason = if search.least >= search.total { StopReason::Proved } else { stopped };
    let is_interrupted = run.monitor.is_interrupted();
    Outcome {
        lower_bound: search.least.min(search.total),
        iterations: run.monitor.progress().iterations,
        improvements: run.monitor.improvements(),
        ..Outcome::new(
            Some(Line { sequence: search.best, ..Line::default() }),
            if is_interrupted { StopReason::Interrupted } else { stop_reason },
        )
    }
}

struct Search<'a> {
    day: &'a Day,
    most: Option<i64>,
    coarse: Coarse,
    best: Vec<Product>,
    /// That of the best order, and one that no order is under.
    total: i64,
    least: i64,
    run: Run,
}

/// How long a cooling lasts.
#[derive(Clone, Copy)]
enum Length {
    Rounds(u64),
    Time(Duration),
}

impl Search<'_> {
    fn total_of(&self, order: &[Product]) -> Option<i64> {
        let overloads = self.day.overloads(order);
        let is_within = overloads.iter().all(|&each| self.most.is_none_or(|most| each <= most));
        is_within.then(|| overloads.iter().sum())
    }

    fn offer(&mut self, order: &[Product]) {
        if let Some(total) = self.total_of(order).filter(|&total| total < self.total) {
            (self.total, self.best) = (total, order.to_vec());
            self.run.monitor.report_line(total);
        }
        self.run.monitor.report_bound(self.least.min(self.total));
        self.run.monitor.note_improvement();
    }

    fn rounds_left(&self) -> Option<u64> {
        let done = self.run.monitor.progress().iterations;
        self.run.limits.iterations.map(|most| most.saturating_sub(done))
    }

    fn stop_reason(&self) -> Option<StopReason> {
        let is_spent = self.rounds_left() == Some(0);
        let reason = self.run.monitor.stop_reason().or(is_spent.then_some(StopReason::Iterations));
        (self.least >= self.total).then_some(StopReason::Proved).or(reason)
    }

    fn improve(&mut self) -> StopReason {
        let (units, round) = (self.day.units(), ROUND / self.coarse.vectors.max(1));
        let (mut tries, longest) =
            (FIRST_TRIES_PER_UNIT * units, tune(13) as usize * units * units);
        let (mut seconds_for_try, mut may_prove) = (0.0, true);
        for cooling in 0.. {
            if let Some(reason) = self.stop_reason() {
                return reason;
            }
            let (began, rounds) = (Instant::now(), tries.div_ceil(round).max(16) as u64);
            let next_too = if tries < longest { 1 + GROWTH } else { 2 };
            // The last cooling takes all that is left, and the first only a part of that.
            let part = if cooling == 0 { 4 } else { 1 };
            let length = match (self.rounds_left(), self.run.monitor.time_left()) {
                (Some(left), _) if left < rounds * next_too as u64 => {
                    Length::Rounds(left.div_ceil(part))
                }
                (None, Some(left))
                    if left.as_secs_f64() < seconds_for_try * (tries * next_too) as f64 =>
                {
                    Length::Time(left)
                }
                _ => Length::Rounds(rounds),
            };
            let tries_made = self.cool(cooling, length, tries.div_ceil(rounds as usize));
            seconds_for_try = began.elapsed().as_secs_f64() / tries_made.max(1) as f64;
            if cooling == 0 {
                self.raise_bound();
            }
            may_prove = may_prove && self.try_proof(tries_made);
            tries = longest.min(tries * GROWTH);
        }
        unreachable!("the coolings have no end")
    }

    /// Returns the tries that each thread made.
    fn cool(&mut self, cooling: u64, length: Length, tries: usize) -> usize {
        let (units, threads) = (self.day.units(), self.run.limits.planned_threads());
        let sharing = (units / SHORTEST_STRETCH).clamp(1, threads);
        let annealer = |index: usize| {
            let random = self.run.settings.random_for((cooling as usize) << 16 | index);
            Annealer::new(self.best.clone(), random)
        };
        let mut annealers: Vec<_> = (0..threads / sharing).map(annealer).collect();
        let (hottest, reach) = if cooling == 0 { (0.15, FIRST_REACH) } else { (tune(4), units) };
        let (began, mut rounds) = (Instant::now(), 0);
        while self.stop_reason().is_none() {
            let progress = match length {
                Length::Rounds(all) => (rounds + 1) as f64 / all as f64,
                Length::Time(all) => began.elapsed().div_duration_f64(all),
            };
            if progress > 1.0 {
                break;
            }
            let temperature = self.coarse.spread * between((hottest, tune(5)), progress) as f32;
            let (coarse, pace) = (&self.coarse, Pace { temperature, reach });
            for_each(&mut annealers, |annealer| annealer.advance(coarse, pace, tries, sharing));
            self.run.monitor.count_iterations(1);
            rounds += 1;
            annealers.iter().for_each(|annealer| self.offer(&annealer.order));
        }
        rounds as usize * tries
    }

    /// The bound gets more work the more the whole search has.
    fn raise_bound(&mut self) {
        /// With so many seconds or rounds, it gets all that it can use.
        const AMPLE: (f64, f64) = (2.5, 500.0);
        let effort = match (self.run.limits.iterations, self.run.monitor.time_left()) {
            (Some(rounds), _) => rounds as f64 / AMPLE.1,
            (None, left) => left.map_or(1.0, |left| left.as_secs_f64() / AMPLE.0),
        };
        if self.least < self.total {
            self.least = self.least.max(least_total(self.day, effort, &self.run.monitor));
        }
    }

    /// Returns whether a proof may be in reach with more work.
    fn try_proof(&mut self, tries_made: usize) -> bool {
        /// The steps of a proof for each try of the cooling before it.
        const SHARE: usize = 8;
        const TRIES_BEFORE_JUDGING: usize = 500_000;
        /// A day with more remainders than this is seldom proved.
        const MOST_REMAINDERS: f64 = 3e6;
        let remainders: f64 = self.day.demand.iter().map(|&units| units as f64 + 1.0).product();
        if self.least >= self.total || remainders > MOST_REMAINDERS {
            return false;
        }
        let (goal, mut work) = (Goal::TotalUnder(self.total), (SHARE * tries_made) as i64);
        match exact::search(self.day, goal, &mut work, &self.run.monitor) {
            Verdict::Found(order) => {
                self.least = self.day.overloads(&order).iter().sum();
                self.offer(&order);
                false
            }
            Verdict::Refuted => {
                self.least = self.total;
                false
            }
            Verdict::Undecided { least, length } => {
                self.least = self.least.max(least.min(self.total));
                // The middle of the day takes by far the most work.
                work <= 0 && (tries_made < TRIES_BEFORE_JUDGING || 4 * length >= self.day.units())
            }
        }
    }

    fn spread_evenly(&mut self, run: &Run) {
        let (tries, random) =
            (EVENING_TRIES_PER_UNIT * self.day.units(), &mut run.settings.random_for(0));
        let tries =
            run.limits.iterations.map_or(tries, |rounds| tries.min(ROUND * rounds as usize / 8));
        let order = evened(&self.coarse, &self.day.demand, &self.best, tries, random, &run.monitor);
        // Coarse steps may hide a little more overload.
        if let Some(total) = self.total_of(&order).filter(|&total| total <= self.total) {
            (self.total, self.best) = (total, order);
        }
    }
}
