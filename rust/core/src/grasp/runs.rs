//! Each station's tasks in order, and how far the precedences let a task move.

use std::array::from_fn;
use std::hint::select_unpredictable;

use super::batch::Batch;
use crate::model::{Adjacency, MAX_TASKS};

const _: () = assert!(2 * MAX_TASKS <= 1 << u16::BITS, "tasks and markers fit 16 bits");

/// A value for each task and marker. It has room for any 16-bit index, which spares the bounds
/// checks; the pages that nothing uses are never touched.
struct Table(Box<[u16; 1 << u16::BITS]>);

impl Table {
    fn new() -> Self {
        Self(vec![0; 1 << u16::BITS].try_into().expect("the lengths agree"))
    }

    #[inline(always)]
    fn get(&self, node: usize) -> usize {
        self.0[usize::from(node as u16)].into()
    }

    #[inline(always)]
    fn set(&mut self, node: usize, value: usize) {
        self.0[usize::from(node as u16)] = value as u16;
    }
}

/// A task's neighbours on one side.
struct Neighbours<'a> {
    all: &'a Adjacency,
    /// Those of a task that has few, padded with the marker at that end of the line, so that a loop
    /// over them needs no branch.
    few: Vec<Option<[u16; 4]>>,
}

impl<'a> Neighbours<'a> {
    fn new(all: &'a Adjacency, count: usize, marker: usize) -> Self {
        let pad = |task| {
            let mut others = all.of(task);
            let few = from_fn(|_| others.next().unwrap_or(marker) as u16);
            others.next().is_none().then_some(few)
        };
        Self { all, few: (0..count).map(pad).collect() }
    }
}

/// Each station is a ring through its tasks and one marker, numbered after the tasks.
pub struct Runs<'a> {
    count: usize,
    stations: usize,
    previous: Table,
    next: Table,
    station: Table,
    predecessors: Neighbours<'a>,
    successors: Neighbours<'a>,
}

impl<'a> Runs<'a> {
    /// Sizes the tables. They hold no line until `fill`.
    pub fn new(predecessors: &'a Adjacency, successors: &'a Adjacency, stations: usize) -> Self {
        let count = predecessors.task_count();
        let mut station = Table::new();
        (0..stations).for_each(|at| station.set(count + at, at));
        Self {
            count,
            stations,
            previous: Table::new(),
            next: Table::new(),
            station,
            predecessors: Neighbours::new(predecessors, count, count),
            successors: Neighbours::new(successors, count, count + stations - 1),
        }
    }

    /// Takes the task and the station at each position from one slot of a batch. Calls `visit` with
    /// each of them in turn.
    #[inline(always)]
    pub fn fill<T: Copy + Into<i64>>(
        &mut self,
        sequences: &[Batch<u32>],
        cuts: &[Batch<T>],
        slot: usize,
        mut visit: impl FnMut(usize, usize),
    ) {
        // A branch at the end of each station would be mispredicted. So the tasks first form one
        // chain, which is then cut.
        let mut last = sequences[0][slot] as usize;
        let mut first = last;
        for (tasks, stations) in sequences.iter().zip(cuts) {
            let (task, station) = (tasks[slot] as usize, stations[slot].into() as usize);
            self.join(last, task);
            self.station.set(task, station);
            self.previous.set(self.count + station, task);
            visit(task, station);
            last = task;
        }
        for marker in self.count..self.count + self.stations {
            let last = self.previous.get(marker);
            self.join(marker, first);
            first = self.next.get(last);
            self.next.set(last, marker);
        }
    }

    /// Returns a task's station.
    #[inline(always)]
    pub fn station_of(&self, task: usize) -> usize {
        self.station.get(task)
    }

    /// Returns the first task of a station.
    #[inline(always)]
    pub fn first_task(&self, station: usize) -> usize {
        self.next.get(self.count + station)
    }

    /// Returns the last task of a station.
    #[inline(always)]
    pub fn last_task(&self, station: usize) -> usize {
        self.previous.get(self.count + station)
    }

    /// Returns the next task in the same station.
    #[inline(always)]
    pub fn task_after(&self, task: usize) -> Option<usize> {
        Some(self.next.get(task)).filter(|&next| next < self.count)
    }

    /// Returns the first station that a task can take without passing a predecessor.
    #[inline(always)]
    pub fn earliest_station(&self, task: usize) -> usize {
        self.nearest(&self.predecessors, task, 0, usize::max)
    }

    /// Returns the last station that a task can take without passing a successor.
    #[inline(always)]
    pub fn latest_station(&self, task: usize) -> usize {
        self.nearest(&self.successors, task, usize::MAX, usize::min)
    }

    #[inline(always)]
    fn nearest(
        &self,
        neighbours: &Neighbours,
        task: usize,
        furthest: usize,
        nearer: impl Fn(usize, usize) -> usize,
    ) -> usize {
        let step = |nearest, other| nearer(nearest, self.station_of(other));
        match &neighbours.few[task] {
            Some(few) => few.iter().copied().map(usize::from).fold(furthest, step),
            None => neighbours.all.of(task).fold(furthest, step),
        }
    }

    /// Returns the task that `target` gives in an exchange: the one nearest to `source`.
    #[inline(always)]
    pub fn partner(&self, source: usize, target: usize) -> usize {
        select_unpredictable(target > source, self.first_task(target), self.last_task(target))
    }

    /// Returns whether `other` can take the place of `task`, which goes the opposite way.
    #[inline(always)]
    pub fn can_replace(&self, other: usize, task: usize) -> bool {
        let source = self.station_of(task);
        let (reaches, in_the_way) = if self.station_of(other) > source {
            (self.earliest_station(other) <= source, &self.predecessors)
        } else {
            (self.latest_station(other) >= source, &self.successors)
        };
        reaches && in_the_way.all.of(other).all(|neighbour| neighbour != task)
    }

    /// Moves a task to the near end of another station, which keeps that station's order workable.
    #[inline(always)]
    pub fn relocate(&mut self, task: usize, target: usize) {
        self.join(self.previous.get(task), self.next.get(task));
        let (marker, last) = (self.count + target, self.last_task(target));
        let before = select_unpredictable(target > self.station_of(task), marker, last);
        self.join(task, self.next.get(before));
        self.join(before, task);
        self.station.set(task, target);
    }

    #[inline(always)]
    fn join(&mut self, before: usize, after: usize) {
        self.next.set(before, after);
        self.previous.set(after, before);
    }
}
