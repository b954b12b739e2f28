//! Raises the lower bound, by refuting one goal after another with `CappedSearch`.
//!
//! A goal limits only the objective, so one factor's peak may pay for another's. Its lines are
//! therefore covered by *regions*, each with a floor under every peak, from which its caps follow.
//! A region is halved wherever it holds a line that keeps those caps and yet misses the goal.

use super::capped::{CappedSearch, DeadEnds, Verdict};
use super::check::checked;
use super::exact::Scope;
use super::means::MeanBounds;
use super::problem::GeneralProblem;
use crate::engine::Incumbent;
use crate::model::{Line, Objective, Windows};

/// The first goal takes one in so many parts of the gap, and tells how hard the line is. The second
/// takes half of what is left, and the third all.
const PARTS: [i64; 3] = [8, 2, 1];
/// A goal is *in reach* until it has taken `PATIENCE` times the steps of the earlier ones. On a
/// short line, the first may take `FIRST_STEPS`.
const PATIENCE: i64 = 60;
const FIRST_STEPS: i64 = 8_000_000;
const SHORT_LINE: usize = 150;

/// The lines whose peaks lie between these values.
#[derive(Clone)]
struct Region {
    floors: Vec<i64>,
    caps: Vec<i64>,
}

/// The goal in hand, and the regions in which it has yet to be refuted.
pub struct Bounding<'a> {
    problem: &'a GeneralProblem,
    floors: Vec<i64>,
    windows: Windows,
    means: MeanBounds<'a>,
    goal: i64,
    goals_refuted: usize,
    /// The last is the one that `search` is for.
    regions: Vec<Region>,
    search: Option<CappedSearch<'a>>,
    dead_ends: DeadEnds,
    /// The peaks of the lines that have been found. A region that holds one needs no search.
    known: Vec<Vec<i64>>,
    /// The target under which a goal was met with an empty station, which decides nothing.
    undecided_at: Option<i64>,
    steps_for_goal: i64,
    steps_before: i64,
}

impl<'a> Bounding<'a> {
    /// Returns `None` for a problem that `CappedSearch` is not for.
    pub fn new(problem: &'a GeneralProblem, scope: &Scope) -> Option<Self> {
        let (staffing, restrictions) = (&problem.staffing, &problem.base.restrictions);
        let is_plain = !staffing.is_chosen()
            && staffing.workplaces_per_station == 1
            && problem.workforce.is_none()
            && scope.most_moves.is_none()
            && restrictions.groups.is_none()
            && restrictions.overload().is_none();
        is_plain.then(|| Self {
            problem,
            floors: problem.topped(&scope.floors).collect(),
            windows: scope.windows.clone(),
            means: MeanBounds::new(problem),
            goal: 0,
            goals_refuted: 0,
            regions: Vec::new(),
            search: None,
            dead_ends: DeadEnds::default(),
            known: Vec::new(),
            undecided_at: None,
            steps_for_goal: 0,
            steps_before: 0,
        })
    }

    /// Returns whether the goal in hand may well be refuted soon, to judge by those before it.
    pub fn is_in_reach(&self, incumbent: &Incumbent) -> bool {
        let first = if self.problem.base.task_count() <= SHORT_LINE { FIRST_STEPS } else { 0 };
        self.steps_for_goal < first + PATIENCE * self.steps_before
            && self.undecided_at != Some(incumbent.target())
    }

    /// Takes up to so many steps. Returns how many it took.
    pub fn advance(&mut self, incumbent: &mut Incumbent, most: i64) -> i64 {
        let mut left = most;
        while left > 0 && incumbent.gap() > 0 && self.undecided_at != Some(incumbent.target()) {
            let is_open = (incumbent.lower_bound()..=incumbent.target()).contains(&self.goal);
            if self.regions.is_empty() || !is_open {
                self.set_goal(incumbent);
            }
            let before = left;
            self.work_on_region(incumbent, &mut left);
            self.steps_for_goal += before - left;
            if self.regions.is_empty() && self.undecided_at != Some(incumbent.target()) {
                incumbent.rule_out(self.goal);
                self.goals_refuted += 1;
                self.steps_before += std::mem::take(&mut self.steps_for_goal);
            }
        }
        most - left
    }

    fn set_goal(&mut self, incumbent: &Incumbent) {
        // Without a line, the gap is only up to the limits, and the question is whether any exists.
        let parts = if incumbent.has_line() { PARTS[self.goals_refuted.min(2)] } else { 1 };
        self.goal = incumbent.lower_bound() + (incumbent.gap() - 1) / parts;
        self.regions =
            vec![Region { floors: self.floors.clone(), caps: self.problem.limits.clone() }];
        self.end_search();
    }

    fn end_search(&mut self) {
        if let Some(search) = self.search.take() {
            self.dead_ends = search.into_dead_ends();
        }
    }

    fn work_on_region(&mut self, incumbent: &mut Incumbent, steps: &mut i64) {
        let Some(search) = &mut self.search else {
            *steps -= (self.problem.base.task_count() + self.known.len()) as i64;
            return self.enter_region();
        };
        let Some(verdict) = search.advance(steps) else { return };
        self.end_search();
        match verdict {
            Verdict::Refuted => drop(self.regions.pop()),
            Verdict::Found { station_of, peaks } => {
                let solution = checked(self.problem, &Line::new(station_of));
                let is_taken = solution.is_some_and(|solution| incumbent.offer(solution));
                if self.problem.value(&peaks) > self.goal {
                    self.known.push(peaks);
                } else if !is_taken {
                    self.undecided_at = Some(incumbent.target());
                }
            }
        }
    }

    /// Drops the last region if it is empty, halves it if it holds a known line, or searches it.
    fn enter_region(&mut self) {
        let problem = self.problem;
        let Some(mut region) = self.regions.pop() else { return };
        self.tighten(&mut region);
        let Region { floors, caps } = &region;
        let is_within = |peaks: &&Vec<i64>| peaks.iter().zip(caps).all(|(peak, cap)| peak <= cap);
        if problem.value(floors) > self.goal || !is_within(&floors) {
            return;
        }
        // A line that meets this goal, as one from a lower goal may, must be found again.
        let misses = |peaks: &&Vec<i64>| problem.value(peaks) > self.goal;
        let Some(peaks) = self.known.iter().filter(misses).find(is_within) else {
            let (windows, means) = (self.windows.clone(), self.means.clone());
            let dead_ends = std::mem::take(&mut self.dead_ends);
            self.search = Some(CappedSearch::new(problem, windows, means, caps.clone(), dead_ends));
            return self.regions.push(region);
        };
        let excesses = problem.topped(peaks).zip(floors).map(|(peak, floor)| peak - floor);
        let (factor, excess) =
            excesses.enumerate().max_by_key(|&(_, excess)| excess).unwrap_or_default();
        let middle = floors[factor] + (excess - 1) / 2;
        let mut upper = region.clone();
        (region.caps[factor], upper.floors[factor]) = (middle, middle + 1);
        self.regions.extend([upper, region]);
    }

    /// Lowers each cap to what the goal leaves, with every other peak at its floor.
    fn tighten(&self, region: &mut Region) {
        let least = self.problem.value(&region.floors);
        for (factor, (cap, &floor)) in region.caps.iter_mut().zip(&region.floors).enumerate() {
            let most = match self.problem.base.objective {
                Objective::Mean => floor + (self.goal - least),
                Objective::Worst => self.goal,
            };
            // An index counts for no more than its top category.
            if (most as f64) < self.problem.factors.top(factor).round() {
                *cap = most.min(*cap);
            }
        }
    }
}
