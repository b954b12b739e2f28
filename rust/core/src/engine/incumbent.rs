//! The incumbent: the best line so far, and what has been proved.

use super::monitor::Monitor;
use super::outcome::{Outcome, StopReason};
use crate::model::{Line, Objective, Solution};

/// What a search knows. Each worker has a copy, and the copies are merged after each round.
#[derive(Clone)]
pub struct Incumbent {
    best: Option<Solution>,
    /// The best line as it was found, if its stations then had to be split to make enough.
    pub unsplit: Option<Line>,
    target: i64,
    /// No line that beats the best has a peak below these.
    pub floors: Vec<i64>,
    /// Nor an objective below this.
    proved: i64,
    pub objective: Objective,
    /// The target at which this worker last found a line that could not be made valid.
    pub rejected_at: Option<i64>,
}

impl Incumbent {
    /// Starts with no line. Only lines with an objective up to `target` are of interest.
    pub fn new(objective: Objective, floors: Vec<i64>, target: i64) -> Self {
        Self { best: None, unsplit: None, target, floors, proved: 0, objective, rejected_at: None }
    }

    /// Returns the best line so far.
    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    /// Returns the best line, and drops the rest.
    pub fn into_best(self) -> Option<Solution> {
        self.best
    }

    /// Returns whether there is a line.
    pub fn has_line(&self) -> bool {
        self.best.is_some()
    }

    /// Returns the highest objective that would be news.
    #[inline(always)]
    pub fn target(&self) -> i64 {
        self.target
    }

    /// Returns the objective that no line can be under.
    pub fn lower_bound(&self) -> i64 {
        self.proved.max(self.objective.of(&self.floors)).min(self.target + 1)
    }

    /// Returns how many values are still in doubt. None means optimal or, with no line, infeasible.
    pub fn gap(&self) -> i64 {
        self.target + 1 - self.lower_bound()
    }

    /// Returns a stride of at least one that takes no more than half the gap.
    pub fn capped_stride(&self, stride: i64) -> i64 {
        stride.min((self.gap() + 1) / 2).max(1)
    }

    /// Returns whether a lower peak in one factor can make up for a higher one in another.
    pub fn can_trade(&self) -> bool {
        self.objective.allows_trades(self.floors.len())
    }

    /// Takes a valid line if it is better. Returns whether it did.
    pub fn offer(&mut self, solution: Solution) -> bool {
        let is_better = solution.value <= self.target;
        if is_better {
            self.target = solution.value - 1;
            self.best = Some(solution);
            self.unsplit = None;
        }
        is_better
    }

    /// Records that no line which beats the best has an objective up to this value.
    pub fn rule_out(&mut self, value: i64) {
        self.proved = self.proved.max(value + 1);
    }

    /// Records that no line which beats the best has a peak under this floor.
    pub fn raise_floor(&mut self, factor: usize, floor: i64) {
        self.floors[factor] = self.floors[factor].max(floor);
    }

    /// Takes over another copy's line if that is better, and all that it has proved.
    pub fn learn_from(&mut self, other: &Self) {
        if other.target < self.target {
            self.target = other.target;
            self.best.clone_from(&other.best);
            self.unsplit.clone_from(&other.unsplit);
        }
        self.proved = self.proved.max(other.proved);
        for (factor, &floor) in other.floors.iter().enumerate() {
            self.raise_floor(factor, floor);
        }
    }

    /// Tells the monitor of the line and the bound.
    pub fn publish(&self, monitor: &Monitor) {
        monitor.report_bound(self.lower_bound());
        if let Some(best) = &self.best {
            monitor.report_line(best.value);
        }
        monitor.note_improvement();
    }

    /// Returns the outcome of a search that `stopped` for some reason, or else ran to its end.
    pub fn into_outcome(self, stopped: Option<StopReason>, monitor: &Monitor) -> Outcome {
        let stop_reason = match self.gap() {
            0 => StopReason::Proved,
            _ => stopped.unwrap_or(StopReason::Iterations),
        };
        Outcome {
            lower_bound: self.lower_bound(),
            iterations: monitor.progress().iterations,
            ..Outcome::new(self.best.map(|best| best.line), stop_reason)
        }
    }
}
