//! The order of one position's tasks, and their sides where those are open, by depth-first search.
//!
//! Tasks are added in the order in which they start. None starts so late that another could have
//! been done before it, which leaves the *active* schedules of Giffler and Thompson.

use std::cmp::Reverse;

use super::crew::{Crew, crews_for, line_of};
use super::sequence::latest;
use crate::model::{Error, Graph, Line, Side, adds_up_safely, ones, require};

const WAITING: i64 = -1;
/// A step keeps no more choices, so that a position of thousands of tasks fits into memory.
const MOST_CHOICES: usize = 256;
const STEPS_FOR_TODAY: i64 = 3_000_000;

/// What came of the search for a schedule.
pub enum Verdict {
    /// The tasks in working order.
    Found(Vec<(usize, Crew)>),
    Refuted,
    Undecided,
}

#[derive(Clone, Copy)]
struct Choice {
    task: usize,
    crew: Crew,
    start: i64,
}

/// Here the tasks go by their place in `tasks`.
pub struct Scheduler<'a> {
    tasks: &'a [usize],
    graph: Graph,
    times: Vec<i64>,
    sides: Vec<Side>,
    /// The longest chain that starts with each.
    tails: Vec<i64>,
    ends: Vec<i64>,
    is_complete: bool,
}

impl<'a> Scheduler<'a> {
    /// Prepares the search for some tasks of a line, which are in rising order.
    pub fn new(
        graph: &Graph,
        times: &[i64],
        tasks: &'a [usize],
        side: impl Fn(usize) -> Side,
    ) -> Self {
        let graph = graph.among(tasks);
        let times: Vec<_> = tasks.iter().map(|&task| times[task]).collect();
        let mut tails = times.clone();
        for &task in graph.order.iter().rev() {
            tails[task] += graph.successors.of(task).map(|next| tails[next]).fold(0, i64::max);
        }
        let sides = tasks.iter().map(|&task| side(task)).collect();
        Self { tasks, graph, times, sides, tails, ends: Vec::new(), is_complete: true }
    }

    /// Returns a schedule with no deadline. It always takes the task that can start first, or else
    /// has the longest chain.
    pub fn quickly(&mut self) -> Vec<(usize, Crew)> {
        match self.search([i64::MAX / 4; 2], &mut { i64::MAX }) {
            Verdict::Found(order) => order,
            _ => unreachable!("some task can always start"),
        }
    }

    /// Looks for a schedule in which each side is done by its deadline. Takes its cost off `steps`.
    pub fn search(&mut self, deadlines: [i64; 2], steps: &mut i64) -> Verdict {
        (self.ends, self.is_complete) = (vec![WAITING; self.tasks.len()], true);
        // Each choice made, when the sides were free before it, and the choices not yet tried.
        let mut path: Vec<(Choice, [i64; 2], Vec<Choice>)> = Vec::new();
        let mut free = [0; 2];
        while path.len() < self.tasks.len() {
            *steps -= 1 + self.tasks.len() as i64 / 4;
            if *steps < 0 {
                return Verdict::Undecided;
            }
            let mut choices =
                self.choices(free, path.last().map_or(0, |step| step.0.start), deadlines);
            let choice = loop {
                if let Some(choice) = choices.pop() {
                    break choice;
                }
                let Some((undone, before, others)) = path.pop() else {
                    return if self.is_complete { Verdict::Refuted } else { Verdict::Undecided };
                };
                (self.ends[undone.task], free, choices) = (WAITING, before, others);
            };
            path.push((choice, free, choices));
            self.ends[choice.task] = choice.start + self.times[choice.task];
            ones(choice.crew).for_each(|side| free[side] = self.ends[choice.task]);
        }
        Verdict::Found(
            path.iter().map(|(choice, ..)| (self.tasks[choice.task], choice.crew)).collect(),
        )
    }

    /// What may start next, and not before `now`. The most promising comes last.
    fn choices(&mut self, free: [i64; 2], now: i64, deadlines: [i64; 2]) -> Vec<Choice> {
        let (mut choices, mut first_end) = (Vec::new(), i64::MAX);
        let mut room = [0, 1].map(|side| (deadlines[side] - free[side].max(now)).max(0));
        let mut for_either = 0;
        for task in (0..self.tasks.len()).filter(|&task| self.ends[task] == WAITING) {
            let (time, crews) = (self.times[task], crews_for(self.sides[task]));
            match crews {
                &[crew] => ones(crew).for_each(|side| room[side] -= time),
                _ => for_either += time,
            }
            let mut ends = self.graph.predecessors.of(task).map(|before| self.ends[before]);
            let Some(ready) =
                ends.try_fold(0, |ready, end| (end != WAITING).then_some(end.max(ready)))
            else {
                continue;
            };
            if ready.max(now) + self.tails[task] > deadlines[0].max(deadlines[1]) {
                return Vec::new();
            }
            for &crew in crews {
                let start = ready.max(latest(free, crew));
                if ones(crew).all(|side| start + time <= deadlines[side]) {
                    first_end = first_end.min(start + time.max(1));
                    choices.push(Choice { task, crew, start });
                }
            }
        }
        let has_room = room[0].min(room[1]) >= 0 && room[0] + room[1] >= for_either;
        choices.retain(|choice| has_room && (now..first_end).contains(&choice.start));
        choices.sort_unstable_by_key(|choice| {
            (
                Reverse(choice.start),
                self.tails[choice.task],
                self.sides[choice.task] != Side::Either,
                Reverse((choice.task, choice.crew)),
            )
        });
        self.is_complete &= choices.len() <= MOST_CHOICES;
        choices.drain(choices.len().saturating_sub(MOST_CHOICES)..).collect()
    }
}

/// The sides and the order of one position's tasks.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// A line of one position: within the cycle if that was found, and else as short as was found.
    pub line: Line,
    /// Whether a line within the cycle was either found or ruled out.
    pub is_decided: bool,
}

/// Returns a schedule for one position, given each task's time and the side that it needs.
pub fn schedule_position(
    times: &[i64],
    arcs: &[(usize, usize)],
    sides: &[Side],
    cycle: Option<i64>,
) -> Result<Schedule, Error> {
    require(sides.len() == times.len(), Error::Layout("a position needs a side for each task"))?;
    require(adds_up_safely(times) && cycle.is_none_or(|cycle| cycle >= 0), Error::Values)?;
    let graph = Graph::checked(times.len(), arcs)?;
    let tasks: Vec<_> = (0..times.len()).collect();
    let mut scheduler = Scheduler::new(&graph, times, &tasks, |task| sides[task]);
    let (mut order, mut steps) = (scheduler.quickly(), STEPS_FOR_TODAY);
    let mut is_decided = true;
    loop {
        let end = scheduler.ends.iter().copied().max().unwrap_or(0);
        if end <= cycle.unwrap_or(0) {
            break;
        }
        // Aiming at the cycle itself prunes far more, so that is tried first.
        let aim = cycle.filter(|_| steps == STEPS_FOR_TODAY);
        let ends = scheduler.ends.clone();
        match scheduler.search([aim.unwrap_or(end - 1); 2], &mut steps) {
            Verdict::Found(shorter) => order = shorter,
            verdict if aim.is_some() => {
                (is_decided, scheduler.ends) = (matches!(verdict, Verdict::Refuted), ends);
                steps = STEPS_FOR_TODAY / 10;
            }
            _ => break,
        }
    }
    let line = line_of(times.len(), order.into_iter().map(|(task, crew)| (task, 0, crew)));
    Ok(Schedule { line, is_decided })
}
