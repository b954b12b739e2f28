//! The times that follow from the order of one position's tasks.

use std::hint::select_unpredictable;

use super::crew::Crew;
use crate::model::{Adjacency, Graph, Problem, Random, TIME};

/// Returns the later of the times of a crew's sides.
#[inline(always)]
pub fn latest(times: [i64; 2], crew: Crew) -> i64 {
    let first = select_unpredictable(crew & 1 == 1, times[0], times[1]);
    first.max(select_unpredictable(crew & 2 == 2, times[1], times[0]))
}

/// Works through a position's tasks in one direction, each as soon as it can be done.
///
/// Each pass starts later than the last one ended. What other positions have left in `ends` is then
/// too early to count, so no link needs a test of where its other task is.
struct Clock<'a> {
    waits_for: &'a Adjacency,
    times: &'a [i64],
    /// By task.
    ends: Vec<i64>,
    origin: i64,
    /// By side.
    free: [i64; 2],
}

impl<'a> Clock<'a> {
    fn new(waits_for: &'a Adjacency, times: &'a [i64]) -> Self {
        Self { waits_for, times, ends: vec![0; times.len()], origin: 0, free: [0; 2] }
    }

    fn restart(&mut self) {
        self.origin = self.free[0].max(self.free[1]);
        if self.origin > i64::MAX / 2 {
            self.ends.fill(0);
            self.origin = 0;
        }
        self.free = [self.origin; 2];
    }

    /// When the tasks that it waits for have ended.
    #[inline(always)]
    fn ready(&self, task: usize) -> i64 {
        self.waits_for.of(task).map(|other| self.ends[other]).fold(self.origin, i64::max)
    }

    #[inline(always)]
    fn add(&mut self, task: usize, crew: Crew) {
        let end = self.ready(task).max(latest(self.free, crew)) + self.times[task];
        self.ends[task] = end;
        self.free =
            [0, 1].map(|side| select_unpredictable(crew >> side & 1 == 1, end, self.free[side]));
    }
}

/// Works out when a position's tasks start and end.
pub struct Timing<'a> {
    graph: &'a Graph,
    forward: Clock<'a>,
    backward: Clock<'a>,
    /// By place in the order: when a task that is inserted there has its operators.
    starts: Vec<i64>,
}

impl<'a> Timing<'a> {
    /// Sizes the buffers for the problem's tasks.
    pub fn new(problem: &'a Problem) -> Self {
        let (graph, times) = (&problem.graph, &problem.values[TIME]);
        let [forward, backward] =
            [&graph.predecessors, &graph.successors].map(|links| Clock::new(links, times));
        Self { graph, forward, backward, starts: Vec::new() }
    }

    /// Returns when each side is done. `order` must hold all the tasks of one position.
    #[inline]
    pub fn ends(&mut self, order: &[usize], crews: &[Crew]) -> [i64; 2] {
        let clock = &mut self.forward;
        clock.restart();
        for &task in order {
            clock.add(task, crews[task]);
        }
        clock.free.map(|end| end - clock.origin)
    }

    /// Gives the position one more task, where the longest chain of work through it is shortest.
    /// Any chain up to `enough` is as good as the shortest.
    pub fn insert(
        &mut self,
        order: &mut Vec<usize>,
        task: usize,
        crews: &[Crew],
        enough: i64,
        random: &mut Random,
    ) {
        let place_of = |other: usize| order.iter().position(|&each| each == other);
        let first =
            self.graph.predecessors.of(task).filter_map(place_of).max().map_or(0, |at| at + 1);
        let last = self.graph.successors.of(task).filter_map(place_of).min().unwrap_or(order.len());
        let (forward, backward, crew) = (&mut self.forward, &mut self.backward, crews[task]);
        forward.restart();
        backward.restart();
        order[..first].iter().for_each(|&other| forward.add(other, crews[other]));
        order[last..].iter().rev().for_each(|&other| backward.add(other, crews[other]));
        let (ready, after) = (forward.ready(task), backward.ready(task));
        self.starts.clear();
        self.starts.push(latest(forward.free, crew));
        for &other in &order[first..last] {
            forward.add(other, crews[other]);
            self.starts.push(latest(forward.free, crew));
        }
        let mut best = (i64::MAX, 0, 0);
        for (place, &start) in (first..last + 1).zip(&self.starts).rev() {
            if place < last {
                backward.add(order[place], crews[order[place]]);
            }
            let before = ready.max(start) - forward.origin;
            let chain = before
                + forward.times[task]
                + (after.max(latest(backward.free, crew)) - backward.origin);
            best = best.min((chain.max(enough), random.bits(), place));
        }
        order.insert(best.2, task);
    }
}
