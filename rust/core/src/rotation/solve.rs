//! One search for a rota: coolings that grow longer, beside a prover, and then for fewer changes.

use std::time::{Duration, Instant};

use super::anneal::{Annealer, Neighbours};
use super::bound::floor;
use super::changes::{Calmer, TEMPERATURES};
use super::days::Days;
use super::factor::Order;
use super::matching::first_rota;
use super::periods::Place;
use super::problem::{Merit, Rotation};
use super::prover::{NO_ROTA, Prover};
use crate::engine::{Outcome, Run, StopReason, for_each};
use crate::model::{Line, between};

/// The tries of each thread in a full round, which is an iteration, and the prover's work for each.
const ROUND: usize = 100_000;
const WORK_FOR_TRY: usize = 50;
/// The tries for each cell of the rota in the first cooling and in the longest.
const TRIES_PER_CELL: (usize, usize) = (300, 40_000);
const GROWTH: u64 = 4;
/// The first and the last softness of a cooling, as shares of how far the stations differ.
const SOFTNESS: (f64, f64) = (0.025, 0.0015);
/// The most days that are listed for each second or each hundred iterations, and in all.
const DAYS: (f64, f64) = (800_000.0, 8_000_000.0);
/// The share of the search for a first rota under a limit on stations.
const BLOCKS_SHARE: f64 = 0.25;
/// The share of the time for fewer changes, and the most rounds that a proof of them gets.
const CHANGES_SHARE: f64 = 0.15;
const CHANGES_ROUNDS: u64 = 100;

/// Searches for the rota with the lowest objective, and for a proof. The outcome's line has each
/// person's place in each period as its `station_of`, and so has any line to beat.
pub fn solve(rotation: &Rotation, run: &Run) -> Outcome {
    let Ok(first) = first_rota(rotation) else { return Outcome::infeasible() };
    let floor = floor(rotation, &run.monitor);
    let seconds = run.limits.time.map_or(f64::MAX, |time| time.as_secs_f64());
    let effort = run.limits.iterations.map_or(seconds, |rounds| rounds as f64 / 100.0);
    let most_days = (DAYS.0 * effort).clamp(DAYS.0 / 10.0, DAYS.1);
    let can_list_days = Days::count(rotation).is_some_and(|count| count <= most_days);
    let mut search = Search {
        rotation,
        run: run.for_share(1.0 - CHANGES_SHARE),
        round: (TRIES_PER_CELL.0 * first.len()).min(2 * ROUND / (1 + rotation.factors.len())),
        best: first.clone(),
        merit: None,
        least: floor.objective,
        prover: can_list_days.then(|| Prover::new(rotation, floor)),
    };
    search.offer(Some(first));
    let start = run.settings.start.as_ref();
    search.offer(start.map(|line| line.station_of.iter().map(|&at| at as Place).collect()));
    if rotation.max_stations < rotation.periods.count() && !search.is_proved() {
        search.offer(in_blocks(rotation, run));
    }
    let stopped = search.lower_objective();
    search.run = run.clone();
    search.lower_changes(stopped == StopReason::Proved);

    let places = search.best.iter().map(|&place| usize::from(place));
    let stop_reason = match stopped {
        _ if run.monitor.is_interrupted() => StopReason::Interrupted,
        _ if search.is_proved() => StopReason::Proved,
        reason => reason,
    };
    Outcome {
        lower_bound: search.least.min(search.objective()),
        iterations: run.monitor.progress().iterations,
        improvements: run.monitor.improvements(),
        ..Outcome::new(search.merit.map(|_| Line::new(places.collect())), stop_reason)
    }
}

/// Returns a good rota whose periods are joined into as many blocks as one person may have stations.
///
/// Any such rota keeps that limit, which otherwise bars most of the annealers' moves.
fn in_blocks(rotation: &Rotation, run: &Run) -> Option<Vec<Place>> {
    let (periods, blocks) = (rotation.periods.count(), rotation.max_stations);
    let block_of = |period: usize| period * blocks / periods;
    let mut joined = rotation.clone();
    joined.periods.weights = vec![0.0; blocks];
    for (period, weight) in rotation.periods.weights.iter().enumerate() {
        joined.periods.weights[block_of(period)] += weight;
    }
    let iterations = run.limits.iterations.map(|all| (all as f64 * BLOCKS_SHARE).ceil() as u64);
    let share = if iterations.is_some() { 1.0 } else { BLOCKS_SHARE };
    let brief = run.inner().for_share(share).with_start(None).with_iterations(iterations);
    let places = solve(&joined, &brief).line?.station_of;
    let days = places.chunks(blocks);
    Some(days.flat_map(|day| (0..periods).map(move |at| day[block_of(at)] as Place)).collect())
}

struct Search<'a> {
    rotation: &'a Rotation,
    run: Run,
    /// The tries in a round.
    round: usize,
    /// Until it has a merit, it breaks somebody's limits for the day.
    best: Vec<Place>,
    merit: Option<Merit>,
    least: i64,
    prover: Option<Prover<'a>>,
}

/// How far a cooling has come. It ends after so many rounds or so much time, whichever is first.
struct Cooling {
    rounds: u64,
    time: Duration,
    began: Instant,
    done: u64,
    progress: f64,
}

impl Cooling {
    fn new(rounds: u64, time: Duration) -> Self {
        Self { rounds, time, began: Instant::now(), done: 0, progress: 0.0 }
    }

    /// Returns where the next round starts and ends between two values, unless the cooling is over.
    fn next_between(&mut self, ends: (f64, f64)) -> Option<(f64, f64)> {
        let from = Some(self.progress).filter(|&progress| progress < 1.0)?;
        let by_time = self.began.elapsed().div_duration_f64(self.time);
        let with_next_round = by_time * (1.0 + 1.0 / self.done.max(1) as f64);
        self.done += 1;
        self.progress = (self.done as f64 / self.rounds as f64).max(with_next_round).min(1.0);
        Some((between(ends, from), between(ends, self.progress)))
    }
}

enum Job<'a, 'b, 'c> {
    Anneal(&'a mut Annealer<'b>),
    Prove(&'a mut Prover<'c>),
}

impl Search<'_> {
    fn objective(&self) -> i64 {
        self.merit.map_or(NO_ROTA, |merit| merit.objective)
    }

    fn is_proved(&self) -> bool {
        self.least >= self.objective()
    }

    fn offer(&mut self, rota: Option<Vec<Place>>) {
        if let Some(rota) = rota
            && let Some(merit) = self.rotation.merit(&rota)
            && self.merit.is_none_or(|best| merit <= best)
        {
            (self.merit, self.best) = (Some(merit), rota);
            self.run.monitor.report_line(merit.objective);
        }
        if self.least < NO_ROTA {
            self.run.monitor.report_bound(self.least.min(self.objective()));
        }
        self.run.monitor.note_improvement();
    }

    fn rounds_left(&self) -> Option<u64> {
        let done = self.run.monitor.progress().iterations;
        self.run.limits.iterations.map(|most| most.saturating_sub(done))
    }

    /// Under an iteration limit the time must not count, or the result would depend on the machine.
    fn time_left(&self) -> Duration {
        let left = self.run.monitor.time_left().filter(|_| self.run.limits.iterations.is_none());
        left.unwrap_or(Duration::MAX)
    }

    fn stop_reason(&self) -> Option<StopReason> {
        let is_spent = self.rounds_left() == Some(0);
        let reason = self.run.monitor.stop_reason().or(is_spent.then_some(StopReason::Iterations));
        self.is_proved().then_some(StopReason::Proved).or(reason)
    }

    /// Gives each annealer a turn, side by side with the prover if that `may_prove`.
    fn take_turns(&mut self, annealers: &mut [Annealer], may_prove: bool, softness: (f64, f64)) {
        let tries = self.round;
        let (best, work, monitor) =
            (self.merit, (WORK_FOR_TRY * self.round) as i64, &self.run.monitor);
        let prover = self.prover.as_mut().filter(|prover| may_prove && !prover.is_done());
        let mut jobs: Vec<_> = prover
            .map(Job::Prove)
            .into_iter()
            .chain(annealers.iter_mut().map(Job::Anneal))
            .collect();
        for_each(&mut jobs, |job| match job {
            Job::Anneal(annealer) => annealer.advance(softness, tries),
            Job::Prove(prover) => prover.advance(best, work, monitor),
        });
        if let Some(prover) = &mut self.prover {
            self.least = self.least.max(prover.least);
            let found = prover.found.take();
            self.offer(found);
        }
    }

    /// Returns how many threads the prover leaves.
    fn free_threads(&self, may_prove: bool) -> usize {
        let is_proving = may_prove && self.prover.as_ref().is_some_and(|prover| !prover.is_done());
        self.run.limits.planned_threads() - usize::from(is_proving)
    }

    fn lower_objective(&mut self) -> StopReason {
        let (rotation, neighbours) = (self.rotation, Neighbours::new(self.rotation));
        let (spread, tries) = (spread(rotation), self.round);
        let rounds_for = |per_cell: usize| (per_cell * self.best.len()).div_ceil(tries) as u64;
        let (mut rounds, longest) = (rounds_for(TRIES_PER_CELL.0), rounds_for(TRIES_PER_CELL.1));
        let mut seconds_for_round = 0.0;
        for number in 0.. {
            if let Some(reason) = self.stop_reason() {
                return reason;
            }
            // Where no longer cooling could follow, this one takes all that is left.
            let with_next = rounds + longest.min(rounds * GROWTH);
            let (rounds_left, time_left) =
                (self.rounds_left().unwrap_or(u64::MAX), self.time_left());
            let is_last = rounds_left < with_next
                || time_left.as_secs_f64() < seconds_for_round * with_next as f64;
            let mut cooling = Cooling::new(if is_last { rounds_left } else { rounds }, time_left);
            // A good rota makes the list of days short, so the prover waits for the first cooling.
            let may_prove = number > 0;
            let annealer = |index: usize| {
                let random = self.run.settings.random_for(number << 16 | index);
                Annealer::new(rotation, &neighbours, &self.best, random)
            };
            let mut annealers: Vec<_> = (0..self.free_threads(may_prove)).map(annealer).collect();
            while self.stop_reason().is_none()
                && let Some(softness) =
                    cooling.next_between((spread * SOFTNESS.0, spread * SOFTNESS.1))
            {
                self.take_turns(&mut annealers, may_prove, softness);
                self.run.monitor.count_iterations(1);
                for annealer in &annealers {
                    self.offer(annealer.better_than(self.objective()));
                }
            }
            seconds_for_round = cooling.began.elapsed().as_secs_f64() / cooling.done.max(1) as f64;
            rounds = longest.min(rounds * GROWTH);
        }
        unreachable!("the coolings never run out")
    }

    /// Only at a proved objective is a proof of the fewest changes in reach.
    fn lower_changes(&mut self, is_proved: bool) {
        const TRIES_PER_CELL: usize = 3000;
        let tries = self.round;
        let rounds = (TRIES_PER_CELL * self.best.len()).div_ceil(tries) as u64;
        let rounds = rounds.min(self.run.limits.iterations.unwrap_or(u64::MAX));
        self.calm(rounds);
        let Some(prover) = self.prover.as_mut().filter(|_| is_proved) else { return };
        prover.turn_to_changes();
        let before = self.merit;
        let work = (WORK_FOR_TRY * ROUND) as i64;
        for _ in 0..CHANGES_ROUNDS.min(self.run.limits.iterations.unwrap_or(u64::MAX)) {
            let Some(prover) = self.prover.as_mut().filter(|prover| !prover.is_done()) else {
                break;
            };
            if self.merit.is_none_or(|merit| merit.changes == 0)
                || self.run.monitor.stop_reason().is_some()
            {
                break;
            }
            prover.advance(self.merit, work, &self.run.monitor);
            let found = prover.found.take();
            self.offer(found);
        }
        // The prover does not know where people work today.
        if self.merit != before {
            self.calm(rounds.div_ceil(4));
        }
    }

    fn calm(&mut self, rounds: u64) {
        if self.merit.is_none_or(|merit| (merit.changes, merit.away) == (0, 0)) {
            return;
        }
        let calmer =
            |at: usize| Calmer::new(self.rotation, &self.best, self.run.settings.random_for(at));
        let mut calmers: Vec<_> = (0..self.free_threads(false)).map(calmer).collect();
        let (mut cooling, tries) = (Cooling::new(rounds, self.time_left()), self.round);
        while self.run.monitor.stop_reason().is_none()
            && let Some(temperatures) = cooling.next_between(TEMPERATURES)
        {
            for_each(&mut calmers, |calmer| calmer.advance(temperatures, tries));
        }
        for calmer in calmers {
            self.offer(Some(calmer.best));
        }
    }
}

/// Returns how far the risks of a whole day in one station differ, for the factor where that is most.
fn spread(rotation: &Rotation) -> f64 {
    let seats = rotation.people();
    let of_factor = rotation.factors.iter().map(|factor| {
        let risk = |seat: usize| {
            let day = vec![rotation.place_of(seat); rotation.periods.count()];
            factor.risk(factor.value(
                rotation.first_cell(seat),
                &day,
                &rotation.periods,
                Order::Given,
            )) as f64
        };
        let risks: Vec<_> = (0..seats).map(risk).collect();
        let mean = risks.iter().sum::<f64>() / seats as f64;
        let variance = risks.iter().map(|risk| (risk - mean).powi(2)).sum::<f64>() / seats as f64;
        variance.sqrt().max(0.01 * mean)
    });
    of_factor.fold(1.0, f64::max)
}
