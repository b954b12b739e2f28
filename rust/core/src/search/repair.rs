//! Lowers the best line's ceilings, then re-solves windows of neighbouring stations until none
//! passes them.

use super::beam::{Beam, Effort, Plan, Verdict};
use super::board::Board;
use super::model::{End, Model};
use super::team::Agent;
use crate::line::Line;
use crate::load::Load;
use crate::random::Random;

/// How many windows in a row may fail before other ceilings are tried.
const PATIENCE: u32 = 20;
/// The share of windows placed anywhere. They move spare room along the line.
const WANDERING: f32 = 0.3;
const WIDENING: f32 = 1.05;
const WIDEST: f32 = 1000.0;
/// How far the working line may fall behind the best, as a share of the gap.
const DRIFT: f32 = 0.1;

pub struct Repairer<L> {
    random: Random,
    memory: usize,
    width: f32,
    /// How far below the best line to aim.
    stride: i64,
    /// The working line, which keeps the windows solved under earlier ceilings.
    station_of: Vec<usize>,
    job: Option<Job<L>>,
    /// The board's target when the working line was taken from it.
    target: i64,
}

/// The repair of the working line under one set of ceilings.
struct Job<L> {
    plan: Plan<L>,
    window: Option<Beam<L>>,
    fewest_overloaded: usize,
    failures: u32,
}

impl<L: Load> Repairer<L> {
    pub fn new(random: Random, memory: usize) -> Self {
        Self {
            random,
            memory,
            width: 2.0,
            stride: 1,
            station_of: Vec::new(),
            job: None,
            target: i64::MAX,
        }
    }

    fn next_job(
        &mut self,
        model: &Model<L>,
        board: &Board,
        best: &Line,
        work: &mut i64,
    ) -> Option<Job<L>> {
        let mut line = best.clone();
        if self.target == board.target() {
            let working = Line::new(model.problem, std::mem::take(&mut self.station_of));
            if working.peak_sum() - best.peak_sum() <= (board.gap() as f32 * DRIFT) as i64 {
                line = working;
            }
        }
        (self.target, self.station_of) = (board.target(), line.station_of);
        self.stride = board.capped_stride(self.stride);
        let ceilings =
            board.ceilings_near(&line.peaks, best.peak_sum() - self.stride, &mut self.random);
        let plan = Plan::new(model, &board.goal_under(ceilings), &mut self.random, work)?;
        Some(Job {
            plan,
            window: None,
            fewest_overloaded: usize::MAX,
            failures: 0,
        })
    }

    /// `None` if no station passes the ceilings.
    fn next_window(&mut self, model: &Model<L>, job: &mut Job<L>) -> Option<Beam<L>> {
        let (loads, random) = (model.station_loads(&self.station_of), &mut self.random);
        let overloaded: Vec<_> = (0..loads.len())
            .filter(|&station| !loads[station].fits(job.plan.ceiling))
            .collect();
        if overloaded.len() < job.fewest_overloaded {
            (job.fewest_overloaded, job.failures) = (overloaded.len(), 0);
        }
        let mut station = *overloaded.get(random.below(overloaded.len()))?;
        if random.unit() < WANDERING {
            station = random.below(loads.len());
        }
        let size = loads.len().min(random.scale(3.0, 12.0).round() as usize);
        let first = station
            .saturating_sub(random.below(size))
            .min(loads.len() - size);
        let effort = Effort {
            width: self.width as usize,
            depth: random.scale(250.0, 2500.0) as u64,
            end: Some([End::Front, End::Back][random.below(2)]),
            proof_only: false,
            memory: self.memory,
        };
        Some(Beam::in_window(
            model,
            &job.plan,
            &self.station_of,
            first..first + size,
            effort,
        ))
    }
}

impl<L: Load> Agent<L> for Repairer<L> {
    fn advance(&mut self, model: &Model<L>, board: &mut Board, work: &mut i64) {
        let Some(best) = &board.best else { return };
        let Some(mut job) = self.job.take().filter(|_| self.target == board.target()) else {
            self.job = self.next_job(model, board, best, work);
            self.stride /= if self.job.is_some() { 1 } else { 2 };
            return;
        };
        let window = job.window.take().or_else(|| {
            *work -= model.loads.len() as i64;
            self.next_window(model, &mut job)
        });
        let Some(mut window) = window else {
            if board.offer(model.problem, self.station_of.clone()) {
                self.stride = self.stride.saturating_mul(2);
            } else {
                self.target = i64::MAX;
            }
            return;
        };
        match window.advance(model, &job.plan, work) {
            None => job.window = Some(window),
            Some(Verdict::Found(placed)) => placed
                .into_iter()
                .for_each(|(task, station)| self.station_of[task] = station),
            Some(_) => job.failures += 1,
        }
        if job.failures <= PATIENCE {
            self.job = Some(job);
        } else {
            self.width = WIDEST.min(self.width * WIDENING);
            self.stride /= 2;
        }
    }
}
