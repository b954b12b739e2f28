//! Branch and price over the days: is there a rota within an objective, and a number of changes?
//!
//! The objective adds up peaks, which no linear programme sees. So the search first narrows down a
//! range for each factor's peak, and only then decides who has which day.

use std::sync::Arc;

use super::days::{Batch, Days, each_kind, set_of};
use super::problem::{Rotation, raise};
use super::simplex::{Basis, Column, Programme};

/// What a rota must stay within. It may tighten during a search.
#[derive(Clone, Copy)]
pub struct Goal {
    pub objective: i64,
    pub changes: Option<usize>,
}

/// Where a search has paused.
pub enum Step {
    /// Nothing is left to try.
    Exhausted,
    OutOfWork,
    /// Fractions of days reach this objective. Only a search that is not `whole` stops there.
    Fractional(i64),
    /// Everyone has a day. Whether some order of the periods keeps the goal is still open.
    Chosen(Vec<Column>),
}

#[derive(Clone)]
struct Node {
    /// Those of its parent, which it may have to thin out.
    batches: Arc<Vec<Batch>>,
    /// A column that it must do without.
    banned: Option<Column>,
    basis: Basis,
    /// For each factor, the range of its peak.
    least: Vec<i64>,
    most: Vec<i64>,
    demand: Vec<i32>,
    chosen: Vec<Column>,
    least_changes: usize,
}

/// A depth-first search, which can pause.
pub struct Tree {
    open: Vec<Node>,
    whole: bool,
}

impl Tree {
    /// Starts a search for whole days, or else only for fractions of them.
    pub fn new(days: &Days, floor: &[i64], whole: bool) -> Self {
        let root = Node {
            batches: Arc::new(days.batches.clone()),
            banned: None,
            basis: Basis::new(days.demand.len()),
            least: floor.to_vec(),
            most: vec![i64::MAX; floor.len()],
            demand: days.demand.clone(),
            chosen: Vec::new(),
            least_changes: 0,
        };
        Self { open: vec![root], whole }
    }

    /// Searches on, until something is found or the work is used up.
    pub fn advance(
        &mut self,
        rotation: &Rotation,
        days: &Days,
        goal: Goal,
        work: &mut i64,
    ) -> Step {
        while *work > 0 {
            let Some(mut node) = self.open.pop() else { return Step::Exhausted };
            if goal.changes.is_some_and(|most| node.least_changes > most) {
                continue;
            }
            if node.chosen.len() == rotation.people() {
                return Step::Chosen(node.chosen);
            }
            let Some(scarcest) = node.thin_out(rotation, days, goal, work) else { continue };
            let most_changes = goal.changes.map(|most| most - node.least_changes);
            let programme =
                Programme { days, batches: &node.batches, demand: &node.demand, most_changes };
            if node.basis.refutes(&programme, work) {
                continue;
            }
            let mut peaks = node.least.clone();
            for ((_, day), _) in node.basis.used() {
                raise(&mut peaks, days.risks(day));
            }
            match rotation.objective.of(&peaks) {
                objective if objective > goal.objective => self.split_range(node, &peaks),
                objective if !self.whole => return Step::Fractional(objective),
                _ => self.split_on_day(node, days, scarcest),
            }
        }
        Step::OutOfWork
    }

    /// Halves the range of the factor whose peak is furthest above its least.
    fn split_range(&mut self, mut node: Node, peaks: &[i64]) {
        let rise = |factor: &usize| peaks[*factor] - node.least[*factor];
        let factor = (0..peaks.len()).max_by_key(rise).expect("there is a factor");
        let middle = node.least[factor] + rise(&factor) / 2;
        let mut higher = node.clone();
        (node.most[factor], higher.least[factor]) = (middle, middle + 1);
        self.open.extend([higher, node]);
    }

    /// One more person has a certain day that covers this row, or else nobody more of their kind.
    fn split_on_day(&mut self, mut node: Node, days: &Days, row: usize) {
        let covers = |&(kind, day): &Column| {
            days.first_kind() + kind == row
                || days.rows(day).iter().any(|&at| usize::from(at) == row)
        };
        let used = node.basis.used().filter(|(column, _)| covers(column));
        let first = &node.batches[0];
        let any = (first.takers.trailing_zeros() as usize, first.days[0]);
        let (kind, day) = used.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(any, |(column, _)| column);
        let without = Node { banned: Some((kind, day)), ..node.clone() };
        node.demand[days.first_kind() + kind] -= 1;
        for &row in days.rows(day) {
            node.demand[usize::from(row)] -= 1;
        }
        raise(&mut node.least, days.risks(day));
        node.least_changes += days.least_changes(day);
        node.chosen.push((kind, day));
        self.open.extend([without, node]);
    }
}

impl Node {
    /// Drops the columns that no longer fit. Returns the row that is left with the fewest, unless
    /// one is left with none.
    fn thin_out(
        &mut self,
        rotation: &Rotation,
        days: &Days,
        goal: Goal,
        work: &mut i64,
    ) -> Option<usize> {
        let (first_kind, banned) = (days.first_kind(), self.banned.take());
        let waiting = set_of(days.kinds.len(), |kind| self.demand[first_kind + kind] > 0);
        let fits = |day: u32| {
            let (rows, risks) = (days.rows(day), days.risks(day));
            let has_room = |row: &u8| {
                let demand = self.demand[usize::from(*row)];
                demand > 0 && rows.iter().filter(|&other| other == row).count() as i32 <= demand
            };
            rotation.objective_with(&self.least, risks) <= goal.objective
                && risks.iter().zip(&self.most).all(|(risk, most)| risk <= most)
                && rows.iter().all(has_room)
        };
        let mut batches = Vec::new();
        for batch in self.batches.iter().filter(|batch| batch.takers & waiting != 0) {
            *work -= 8 * batch.days.len() as i64 + 20;
            let takers = batch.takers & waiting;
            let mut kept: Vec<_> = batch.days.iter().copied().filter(|&day| fits(day)).collect();
            if let Some((kind, day)) = banned.filter(|(_, day)| kept.contains(day)) {
                kept.retain(|&other| other != day);
                batches.push(Batch { takers: takers & !(1 << kind), days: vec![day] });
            }
            batches.push(Batch { takers, days: kept });
        }
        batches.retain(|batch| batch.takers != 0 && !batch.days.is_empty());
        self.basis.retain(|(kind, day)| {
            waiting >> kind & 1 == 1 && fits(day) && banned != Some((kind, day))
        });
        *work -= (self.demand.len() * self.demand.len()) as i64;

        let mut columns = vec![0; self.demand.len()];
        for batch in &batches {
            for kind in each_kind(batch.takers) {
                columns[first_kind + kind] += batch.days.len();
            }
            for &row in batch.days.iter().flat_map(|&day| days.rows(day)) {
                columns[usize::from(row)] += batch.takers.count_ones() as usize;
            }
        }
        self.batches = Arc::new(batches);
        let open_rows = (0..columns.len()).filter(|&row| self.demand[row] > 0);
        open_rows.min_by_key(|&row| columns[row]).filter(|&row| columns[row] > 0)
    }
}
