//! Lowers the best line's ceilings, then re-solves a few stations at a time until none passes them.
//!
//! What the stations cannot hold is left in the one that is filled last. The excess thus travels
//! along the line until it meets spare room.

mod course;
mod window;

use super::aims::Aims;
use super::beam::goal::Goal;
use super::completion::offer;
use super::model::Model;
use crate::engine::{Incumbent, Strategy};
use crate::model::{Graph, Load, Random, Solution};
pub use course::Course;
use window::{Window, WindowSize, WorkingLine, excess};

/// The windows in a row that may bring no gain, before other ceilings are tried.
const PATIENCE: u32 = 10;
const WIDENING: f32 = 1.005;
const WIDEST: f32 = 1000.0;

/// The strategy that keeps a working line, and repairs it window by window.
pub struct Repairer<L> {
    random: Random,
    size: WindowSize,
    course: Course,
    /// The working line, which keeps the windows solved under earlier ceilings.
    station_of: Vec<usize>,
    job: Option<Job<L>>,
}

/// The repair of the working line under one set of ceilings.
struct Job<L> {
    goal: Goal,
    /// With legs, the tasks keep their legs for a job.
    straightened: Option<Graph>,
    least_excess: i64,
    failures: u32,
    window: Option<Window<L>>,
}

impl<L: Load> Repairer<L> {
    /// Starts with no working line. See `WindowSize` for the last two arguments.
    pub fn new(random: Random, course: Course, memory: usize, is_spread: bool) -> Self {
        let size = WindowSize { width: 3.0, memory, is_spread };
        Self { random, size, course, station_of: Vec::new(), job: None }
    }

    fn next_job(&mut self, model: &Model<L>, incumbent: &Incumbent, best: &Solution) -> Job<L> {
        if self.station_of.is_empty() {
            self.station_of.clone_from(&best.line.station_of);
        }
        let random = &mut self.random;
        let ceilings = self.course.ceilings(model, incumbent, best, &mut self.station_of, random);
        let goal = Aims::new(&model.problem, incumbent).goal_under(ceilings);
        let straightened = model.problem.legs(&self.station_of).map(|mut legs| {
            legs.shuffle(&model.problem.graph, random);
            legs.straightened(&model.problem.graph)
        });
        Job { goal, straightened, least_excess: i64::MAX, failures: 0, window: None }
    }
}

impl<L: Load> Strategy<Model<L>> for Repairer<L> {
    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let Some(best) = incumbent.best() else { return };
        let is_roaming = matches!(self.course, Course::Roaming { .. });
        let is_of_use =
            |job: &Job<L>| is_roaming || job.goal.reach(incumbent.objective) <= incumbent.target();
        let current = self.job.take().filter(is_of_use);
        let mut job = current.unwrap_or_else(|| self.next_job(model, incumbent, best));
        if job.window.is_none() {
            *work -= model.loads.len() as i64;
            let loads = model.station_loads(&self.station_of);
            let over = excess(&loads, model.capacity(&job.goal.ceilings)).risk();
            if over == 0 {
                let value = incumbent.objective.of(&model.problem.peaks(&self.station_of));
                let is_news = value <= incumbent.target();
                if is_news && !offer(&model.problem, incumbent, self.station_of.clone()) {
                    self.station_of.clear();
                } else {
                    self.course.succeed(value, incumbent);
                }
                return;
            }
            job.failures = if over < job.least_excess { 0 } else { job.failures + 1 };
            job.least_excess = job.least_excess.min(over);
            if job.failures > PATIENCE {
                self.size.width = WIDEST.min(self.size.width * WIDENING);
                self.course.fail(incumbent, &mut self.random);
                return;
            }
            let graph = job.straightened.as_ref().unwrap_or(&model.problem.graph);
            let line = WorkingLine { graph, station_of: &self.station_of, loads: &loads };
            job.window = Window::draw(model, &line, &job.goal, self.size, &mut self.random, work);
        }
        job.window.take_if(|window| window.advance(&mut self.station_of, work));
        self.job = Some(job);
    }
}
