//! Raises the bound with fractions of days, and then looks for a proof with whole ones.

use super::bound::Floor;
use super::days::Days;
use super::exact::{Goal, Step, Tree};
use super::matching::timetable;
use super::ordering::{OutOfWork, ordered};
use super::periods::Place;
use super::problem::{Merit, Rotation};
use super::simplex::Column;
use crate::engine::Monitor;

/// Stands for the objective while there is no rota.
pub const NO_ROTA: i64 = i64::MAX / 2;
/// The bound from fractions of days is sought to within one part in so many.
const PRECISION: i64 = 1500;
/// The most work for the order of one choice of days.
const ORDERING_WORK: i64 = 3_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Fractions of days reach `reached`, and it tries whether they reach `trial`.
    Bound {
        trial: i64,
        reached: i64,
    },
    Objective,
    Changes,
    Done,
}

pub struct Prover<'a> {
    rotation: &'a Rotation,
    floor: Vec<i64>,
    /// They are listed in its first turn.
    listed: Option<(Days, Tree)>,
    stage: Stage,
    /// Whether some choice of days had too many orders to try.
    has_gaps: bool,
    /// Work that it has done beyond its turns, as a negative number.
    credit: i64,
    /// No rota has a lower objective.
    pub least: i64,
    /// A better rota, until it is taken.
    pub found: Option<Vec<Place>>,
}

impl<'a> Prover<'a> {
    pub fn new(rotation: &'a Rotation, floor: Floor) -> Self {
        Self {
            rotation,
            floor: floor.peaks,
            listed: None,
            stage: Stage::Bound { trial: -1, reached: NO_ROTA },
            has_gaps: false,
            credit: 0,
            least: floor.objective,
            found: None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.stage == Stage::Done
    }

    /// From now on it seeks fewer changes at the best objective.
    pub fn turn_to_changes(&mut self) {
        self.start(Stage::Changes);
    }

    fn start(&mut self, stage: Stage) {
        (self.stage, self.has_gaps) = (stage, false);
        if let Some((days, tree)) = &mut self.listed {
            *tree = Tree::new(days, &self.floor, !matches!(stage, Stage::Bound { .. }));
        }
    }

    /// Goes on for about so much work. `best` is the merit of the best rota so far.
    pub fn advance(&mut self, mut best: Option<Merit>, work: i64, monitor: &Monitor) {
        if self.listed.is_none() {
            let most = best.map_or(NO_ROTA, |best| best.objective);
            self.listed = Days::list(self.rotation, &self.floor, most, monitor).map(|days| {
                let tree = Tree::new(&days, &self.floor, self.stage == Stage::Changes);
                (days, tree)
            });
        }
        self.credit = self.credit.clamp(-work / 2, 0) + work;
        while self.credit > 0 && monitor.stop_reason().is_none() {
            let Some(goal) = self.goal(best) else { return self.start(Stage::Done) };
            let Some((days, tree)) = &mut self.listed else { return };
            match (tree.advance(self.rotation, days, goal, &mut self.credit), self.stage) {
                (Step::OutOfWork, _) => {}
                (Step::Chosen(chosen), _) => self.order(&chosen, &mut best),
                (Step::Fractional(reached), _) => self.stage = Stage::Bound { trial: -1, reached },
                (Step::Exhausted, Stage::Bound { .. }) => self.least = goal.objective + 1,
                (Step::Exhausted, stage) => {
                    if stage == Stage::Objective && !self.has_gaps {
                        self.least = goal.objective + 1;
                    }
                    self.stage = Stage::Done;
                }
            }
        }
    }

    /// Returns what to search for, unless nothing is left. It starts the next trial if one is over.
    fn goal(&mut self, best: Option<Merit>) -> Option<Goal> {
        let objective = best.map_or(NO_ROTA, |best| best.objective);
        match self.stage {
            Stage::Bound { trial, reached } if trial >= self.least => {
                let trial = trial.min(reached.min(objective) - 1);
                Some(Goal { objective: trial, changes: None }).filter(|_| objective > self.least)
            }
            Stage::Bound { reached, .. } => {
                let reached = reached.min(objective);
                self.start(match reached - self.least {
                    gap if gap <= reached / PRECISION => Stage::Objective,
                    _ if reached == NO_ROTA => Stage::Bound { trial: NO_ROTA - 1, reached },
                    gap => Stage::Bound { trial: self.least + (gap - 1) / 2, reached },
                });
                self.goal(best)
            }
            Stage::Objective => Some(Goal { objective: objective - 1, changes: None })
                .filter(|_| objective > self.least),
            Stage::Changes => {
                Some(Goal { objective, changes: Some(best?.changes.checked_sub(1)?) })
            }
            Stage::Done => None,
        }
    }

    /// Finds the best order for a choice of days, if any beats the best rota.
    fn order(&mut self, chosen: &[Column], best: &mut Option<Merit>) {
        let rotation = self.rotation;
        while let (Some(goal), Some((days, _))) = (self.goal(*best), &self.listed) {
            let (unordered, mut work) = (days.handed_out(chosen), ORDERING_WORK);
            let rota = if goal.changes.is_some() || rotation.depends_on_order() {
                ordered(rotation, &unordered, &days.groups, goal, &mut work)
            } else {
                Ok(Some(timetable(rotation, &unordered, &days.groups)))
            };
            self.credit -= ORDERING_WORK - work;
            self.has_gaps |= matches!(rota, Err(OutOfWork));
            let Ok(Some(rota)) = rota else { return };
            let Some(merit) = rotation.merit(&rota).filter(|own| own.objective <= goal.objective)
            else {
                return;
            };
            (*best, self.found) = (Some(merit), Some(rota));
        }
    }
}
