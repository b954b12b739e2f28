//! A random walk over lines that keep the links, but may pass a limit.
//!
//! The joint restrictions and the groups count as limits here.

use super::exchanges::{Exchanges, Visit};
use super::layout::Layout;
use super::priced::Priced;
use super::problem::GeneralProblem;
use crate::model::{Line, Random};

/// The line that a walk stands on, and what it costs.
pub struct Walk<'a> {
    problem: &'a GeneralProblem,
    layout: &'a dyn Layout,
    floors: Vec<i64>,
    exchanges: Box<dyn Exchanges + 'a>,
    pub priced: Priced<'a>,
}

impl<'a> Walk<'a> {
    /// Starts at a line, which must keep the links and all but the joint restrictions.
    pub fn new(
        problem: &'a GeneralProblem,
        layout: &'a dyn Layout,
        floors: &[i64],
        line: &Line,
    ) -> Self {
        let mut priced = Priced::new(problem, floors, layout.workplaces(problem, line));
        priced.moved = layout.moves(&problem.base, line);
        priced.costs.split_pairs().passed = problem.base.restrictions.split_pairs(&line.station_of);
        let exchanges = layout.exchanges(problem, line, &mut priced);
        Self { problem, layout, floors: floors.to_vec(), exchanges, priced }
    }

    /// Goes to another line, and keeps the prices that it has learnt.
    pub fn jump_to(&mut self, line: &Line) {
        let old = self.restart_at(line);
        self.priced.costs.take_prices(&old.costs);
    }

    /// Goes to a line near this one, and keeps all its costs as they are.
    pub fn step_to(&mut self, line: &Line) {
        let old = self.restart_at(line);
        self.priced.costs.take_all_but_counts(old.costs);
        self.priced.typical_risk = old.typical_risk;
    }

    fn restart_at(&mut self, line: &Line) -> Priced<'a> {
        let mut new = Self::new(self.problem, self.layout, &self.floors, line);
        new.priced.move_price = self.priced.move_price;
        std::mem::replace(self, new).priced
    }

    /// Lets the risks count in the costs, but for those whose peaks no line can change.
    pub fn heed_risk(&mut self) {
        self.priced.costs.heed_risk(&self.floors);
    }

    /// Returns the line that it stands on.
    pub fn line(&self) -> Line {
        self.exchanges.line(&self.priced)
    }

    /// Tries so many exchanges, and calls `visit` after each that it makes.
    pub fn sweep(&mut self, temperature: f32, tries: usize, random: &mut Random, visit: Visit) {
        self.exchanges.sweep(&mut self.priced, temperature, tries, random, visit);
    }

    /// Makes a change that no exchange leads to.
    pub fn shake(&mut self, random: &mut Random) {
        if let Some(line) = self.exchanges.shake(&self.priced, random) {
            self.jump_to(&line);
        }
    }
}
