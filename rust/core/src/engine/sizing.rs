//! The search for the lowest count, of stations or of operators, that has a line.

use std::ops::RangeInclusive;

use super::monitor::Monitor;
use super::outcome::{Outcome, StopReason};
use super::settings::Limits;
use crate::model::{Line, MAX_TASKS};

/// On its way up, `FromTheTop` gives each count this many rounds.
const QUICK_ROUNDS: u64 = 8;
/// The rounds that `Galloping` first gives a count, and the factor by which they grow.
const FIRST_ROUNDS: u64 = 4;
const GROWTH: u64 = 3;

/// What came of the search for a line with one count.
pub enum Trial {
    /// There is this line with this count, which may be lower than the one tried.
    Found(usize, Line),
    /// No line has the count.
    Refuted,
    /// No line has the count, nor any lower one.
    RefutedWithAllBelow,
    /// A limit came first.
    Stopped(StopReason),
}

/// A count to try, and the most rounds to give it.
#[derive(Clone, Copy)]
pub struct Turn {
    pub count: usize,
    pub rounds: Option<u64>,
}

/// The order in which counts are tried.
pub trait Order {
    /// Picks one of the undecided counts, which are in rising order, or says why to stop.
    fn next_turn(&mut self, undecided: &[usize], has_line: bool) -> Result<Turn, StopReason>;

    /// Is told what came of the last turn.
    fn learn(&mut self, trial: &Trial);
}

/// Tries counts until the lowest is proved, or a limit is reached.
///
/// `known` is a line to beat, with its count. The outcome's lower bound is a count too: one past
/// the range, if there is no line.
pub fn lowest_count(
    counts: RangeInclusive<usize>,
    known: Option<(usize, Line)>,
    order: &mut dyn Order,
    try_count: &mut dyn FnMut(Turn) -> Trial,
    monitor: &Monitor,
) -> Outcome {
    let mut lowest = known.as_ref().map_or(counts.end() + 1, |known| known.0);
    let mut outcome = Outcome::new(known.map(|known| known.1), StopReason::Proved);
    let mut undecided: Vec<_> = (*counts.start()..lowest).collect();
    while !undecided.is_empty() && outcome.stop_reason == StopReason::Proved {
        let turn = match order.next_turn(&undecided, outcome.line.is_some()) {
            Ok(turn) => turn,
            Err(reason) => {
                outcome.stop_reason = reason;
                break;
            }
        };
        let trial = try_count(turn);
        order.learn(&trial);
        match trial {
            Trial::Found(count, line) => {
                lowest = count.max(*counts.start());
                undecided.retain(|&each| each < lowest);
                outcome.line = Some(line);
            }
            Trial::Refuted => undecided.retain(|&each| each != turn.count),
            Trial::RefutedWithAllBelow => undecided.retain(|&each| each > turn.count),
            Trial::Stopped(StopReason::Iterations) => {}
            Trial::Stopped(reason) => outcome.stop_reason = reason,
        }
    }
    outcome.lower_bound = undecided.first().copied().unwrap_or(lowest) as i64;
    outcome.iterations = monitor.progress().iterations;
    outcome
}

/// Always aims at the highest undecided count. It suits a search whose lines often come out shorter
/// than it asked for, and which keeps what it has learnt from one count to the next.
pub struct FromTheTop {
    /// Until there is a line, the counts from this one up each get a quick try first.
    quick_from: Option<usize>,
    /// The count in hand, if its try is a quick one.
    quick_count: Option<usize>,
    rounds: Option<u64>,
    is_spent: bool,
}

impl FromTheTop {
    /// Gives each count the iteration limit. `climbs_first` is for problems in which the highest
    /// count is no easier than the others.
    pub fn new(limits: &Limits, climbs_first: bool) -> Self {
        let quick_from = climbs_first.then_some(0);
        Self { quick_from, quick_count: None, rounds: limits.iterations, is_spent: false }
    }
}

impl Order for FromTheTop {
    fn next_turn(&mut self, undecided: &[usize], has_line: bool) -> Result<Turn, StopReason> {
        if self.is_spent {
            return Err(StopReason::Iterations);
        }
        let quick_from = self.quick_from.filter(|_| !has_line);
        self.quick_count =
            quick_from.and_then(|from| undecided.iter().copied().find(|&at| at >= from));
        Ok(match self.quick_count {
            Some(count) => Turn { count, rounds: Some(at_most(QUICK_ROUNDS, self.rounds)) },
            None => Turn { count: undecided[undecided.len() - 1], rounds: self.rounds },
        })
    }

    fn learn(&mut self, trial: &Trial) {
        if let Trial::Stopped(_) = trial {
            match self.quick_count {
                Some(count) => self.quick_from = Some(count + 1),
                None => self.is_spent = true,
            }
        }
    }
}

/// Gallops up from the lowest count, and bisects once there is a line. Each pass over the counts
/// gives them more rounds. It suits a search that starts afresh on each count.
pub struct Galloping<'a> {
    monitor: &'a Monitor,
    most_rounds: Option<u64>,
    rounds: u64,
    /// The first place among the undecided counts that this pass has not gone by.
    low: usize,
    stride: usize,
    /// The place of the count in hand.
    place: usize,
    /// Whether the rounds were too few for some count of this pass.
    fell_short: bool,
}

impl<'a> Galloping<'a> {
    /// Gives no count more rounds at a time than the iteration limit.
    pub fn new(limits: &Limits, monitor: &'a Monitor) -> Self {
        let most_rounds = limits.iterations;
        let rounds = at_most(FIRST_ROUNDS, most_rounds);
        Self { monitor, most_rounds, rounds, low: 0, stride: 1, place: 0, fell_short: false }
    }
}

impl Order for Galloping<'_> {
    fn next_turn(&mut self, undecided: &[usize], _has_line: bool) -> Result<Turn, StopReason> {
        if let Some(reason) = self.monitor.stop_reason() {
            return Err(reason);
        }
        if self.low >= undecided.len() {
            if self.fell_short && self.most_rounds == Some(self.rounds) {
                return Err(StopReason::Iterations);
            }
            if self.fell_short {
                self.rounds = at_most(self.rounds.saturating_mul(GROWTH), self.most_rounds);
            }
            (self.low, self.stride, self.fell_short) = (0, 1, false);
        }
        self.place = (self.low + self.stride - 1).min(self.low.midpoint(undecided.len()));
        Ok(Turn { count: undecided[self.place], rounds: Some(self.rounds) })
    }

    fn learn(&mut self, trial: &Trial) {
        self.low = match trial {
            Trial::Found(..) => return,
            Trial::Refuted => self.place,
            Trial::RefutedWithAllBelow => 0,
            Trial::Stopped(_) => {
                self.fell_short = true;
                self.place + 1
            }
        };
        self.stride = (2 * self.stride).min(MAX_TASKS);
    }
}

fn at_most(rounds: u64, limit: Option<u64>) -> u64 {
    limit.map_or(rounds, |limit| limit.min(rounds))
}
