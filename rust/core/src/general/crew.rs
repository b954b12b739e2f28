//! The people that an exact search has put in its stations so far.

use super::problem::GeneralProblem;
use super::workforce::Workforce;
use crate::model::bits;

/// Who works the closed stations and the open one.
pub struct Crew<'a> {
    problem: &'a GeneralProblem,
    pub workforce: &'a Workforce,
    /// By station, up to the open one.
    pub people: Vec<usize>,
    /// The same people as a set.
    taken: Vec<u64>,
    /// How many people that moves, where it is limited.
    pub moved: usize,
    /// By station, then lane: the sums of its tasks' least values, which the bounds count.
    least_sums: Vec<f64>,
}

impl<'a> Crew<'a> {
    /// Starts with nobody in any station. Returns `None` if the problem has no people.
    pub fn new(problem: &'a GeneralProblem) -> Option<Self> {
        let workforce = problem.workforce.as_deref()?;
        Some(Self {
            problem,
            workforce,
            people: Vec::new(),
            taken: bits::set_of(workforce.count(), []),
            moved: 0,
            least_sums: vec![0.0; problem.base.stations * problem.factors.width],
        })
    }

    /// Puts the next person who is worth trying in a station, which is the open one or the one
    /// after it. Returns that person. If there is none, the station is left with nobody.
    pub fn next_for(&mut self, station: usize) -> Option<usize> {
        let mut first = 0;
        if self.people.len() > station {
            let last = self.people.pop()?;
            bits::toggle(&mut self.taken, last);
            (self.moved, first) = (self.moved - self.moves(last, station), last + 1);
        }
        let person = (first..self.workforce.count()).find(|&each| self.may_take(each, station))?;
        bits::toggle(&mut self.taken, person);
        self.moved += self.moves(person, station);
        self.people.push(person);
        Some(person)
    }

    fn may_take(&self, person: usize, station: usize) -> bool {
        let is_free = |each: usize| !bits::contains(&self.taken, each);
        is_free(person)
            && match self.problem.most_person_moves {
                Some(most) => self.moved + self.moves(person, station) <= most,
                // Of people who are alike, only the first who is free need be tried.
                None => !self.workforce.twin(person).is_some_and(is_free),
            }
    }

    fn moves(&self, person: usize, station: usize) -> usize {
        let moves = |_| self.workforce.moves(person, station, self.problem.base.stations);
        self.problem.most_person_moves.map_or(0, moves)
    }

    /// Returns the set of those who have a station.
    pub fn taken(&self) -> &[u64] {
        &self.taken
    }

    /// Adds a task to a station's `least_sums`, or with a sign of -1 takes it off.
    pub fn count(&mut self, task: usize, station: usize, sign: f64) {
        let (row, width) = (self.problem.factors.row(task), self.problem.factors.width);
        let sums = self.least_sums[station * width..].iter_mut();
        sums.zip(row).for_each(|(sum, value)| *sum += sign * value);
    }

    /// Returns the sums of the least values of a station's tasks.
    pub fn least_sums(&self, station: usize) -> &[f64] {
        let width = self.problem.factors.width;
        &self.least_sums[station * width..][..width]
    }
}
