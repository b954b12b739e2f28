//! One beam search, for a line whose objective is at most an aim.

use super::level::{Level, State};
use super::loads::{End, Loads};
use super::prices::Prices;
use super::table::Table;
use crate::model::Line;

/// The states of a level on which both ends are tried, at the least and at the most.
const SAMPLE: (usize, usize) = (8, 128);

/// How a beam has ended.
pub enum Verdict {
    Found(Line),
    /// No line reaches the aim.
    Refuted,
    Undecided,
}

/// A search that adds one station to each partial line, and keeps the best of what that gives.
pub struct Beam {
    prices: Prices,
    rooms: Vec<i64>,
    width: usize,
    /// Whether it is of use only as a proof.
    only_proves: bool,
    /// By the number of their stations: the states, and where the last station was added.
    levels: Vec<(Vec<State>, End)>,
    /// The level in the making, with its end and the first state that it has yet to expand.
    next: Option<(Level, End, usize)>,
    is_cut: bool,
}

impl Beam {
    /// Starts with the line that has no station.
    pub fn new(
        table: &Table,
        prices: Prices,
        rooms: Vec<i64>,
        width: usize,
        only_proves: bool,
    ) -> Self {
        let empty = State { left: table.all_tasks(), taken: 0, slack: 0, parent: 0 };
        let levels = vec![(vec![empty], End::Front)];
        Self { prices, rooms, width, only_proves, levels, next: None, is_cut: false }
    }

    /// Goes on while there is `work`, and takes its cost off that.
    pub fn advance(&mut self, table: &Table, work: &mut i64) -> Option<Verdict> {
        let (mut level, end, mut place) = match self.next.take() {
            Some(next) => next,
            None => (Level::new(self.width), self.tighter_end(table, work), 0),
        };
        let states = self.last_states();
        let mut loads = Loads::new(table, &self.prices, &self.rooms, end, &mut level);
        while *work > 0 && place < states.len() {
            loads.expand(&states[place], place, work);
            place += 1;
        }
        if self.only_proves && level.is_cut {
            return Some(Verdict::Undecided);
        }
        if place < states.len() {
            self.next = Some((level, end, place));
            return None;
        }
        let (mut states, is_cut) = level.finish(work);
        self.is_cut |= is_cut;
        for complete in states.extract_if(.., |state| state.left == 0) {
            match self.line(table, complete, end) {
                Some(line) => return Some(Verdict::Found(line)),
                None => self.is_cut = true,
            }
        }
        if states.is_empty() || self.levels.len() == table.stations {
            return Some(if self.is_cut { Verdict::Undecided } else { Verdict::Refuted });
        }
        self.levels.push((states, end));
        None
    }

    fn last_states(&self) -> &[State] {
        &self.levels[self.levels.len() - 1].0
    }

    /// Returns the end with fewer ways to go on, or else with worse ones. Choices that are forced
    /// should come first, or the beam fills up with lines that cannot make them.
    fn tighter_end(&self, table: &Table, work: &mut i64) -> End {
        let sample = (self.width / 16).clamp(SAMPLE.0, SAMPLE.1);
        let freedom = |&end: &End| {
            let mut level = Level::new(sample);
            let mut loads = Loads::new(table, &self.prices, &self.rooms, end, &mut level);
            for state in self.last_states().iter().take(sample) {
                loads.expand(state, 0, work);
            }
            let (states, _) = level.finish(work);
            (states.len().min(sample / 2 + 1), states.get(sample / 2).map(|state| state.slack))
        };
        [End::Front, End::Back].into_iter().min_by_key(freedom).unwrap_or(End::Front)
    }

    /// Returns the line of a complete state, whose last station was added at this end.
    fn line(&self, table: &Table, mut state: State, mut end: End) -> Option<Line> {
        let mut stations = Vec::new();
        for (states, earlier_end) in self.levels.iter().rev() {
            let parent = states[state.parent as usize];
            let person = (state.taken ^ parent.taken).trailing_zeros() as usize;
            let at = if end == End::Front { 0 } else { stations.len() };
            stations.insert(at, (person, state.left ^ parent.left));
            (state, end) = (parent, *earlier_end);
        }
        table.line(stations, &self.rooms)
    }
}
