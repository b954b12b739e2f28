//! The earliest and latest station of each task, from the work that must precede and follow it.

use super::divide_up;
use crate::graph::Adjacency;
use crate::load::AREA;
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub struct Windows {
    pub earliest: Vec<usize>,
    pub latest: Vec<usize>,
}

impl Windows {
    pub(crate) fn open(problem: &Problem) -> Self {
        let (earliest, latest) = problem.rules.fixed.ranges.iter().copied().unzip();
        Self { earliest, latest }
    }

    /// Narrows the windows by one lane's limit. Returns false if that leaves no line.
    pub(super) fn narrow(&mut self, problem: &Problem, lane: usize, limit: i64) -> bool {
        let (values, graph) = (&problem.values[lane], &problem.graph);
        let equipment = problem.rules.equipment.as_ref();
        if values.iter().any(|&value| value > limit)
            || equipment.is_some_and(|rule| !rule.may_fit(values, limit, problem.stations))
        {
            return false;
        }
        let has_gaps = problem.rules.installed.is_some() || problem.has_own_areas();
        let is_barred = |task: usize, station: usize| {
            !problem.rules.is_equipped(task, station)
                || problem.values[AREA][task] > problem.area_limit(station)
        };
        let spill = |work: i64| (divide_up(work, limit).max(1) - 1) as usize;
        let gap = |one: usize, other: usize| usize::from(values[one] + values[other] > limit);
        if problem.is_u {
            return self.narrow_on_u(problem, lane, (spill, gap), is_barred)
                && self.holds(problem, lane, limit);
        }
        for &task in &graph.order {
            let after = graph.predecessors.of(task);
            self.earliest[task] = after
                .map(|before| self.earliest[before] + gap(before, task))
                .fold(self.earliest[task], usize::max)
                .max(spill(problem.heads[lane][task]));
            while has_gaps
                && self.earliest[task] < problem.stations
                && is_barred(task, self.earliest[task])
            {
                self.earliest[task] += 1;
            }
        }
        for &task in graph.order.iter().rev() {
            let from_end = |task: usize| problem.stations - 1 - self.latest[task];
            let following = (graph.successors.of(task))
                .map(|next| from_end(next) + gap(task, next))
                .fold(from_end(task), usize::max)
                .max(spill(problem.tails[lane][task]));
            if self.earliest[task] + following >= problem.stations {
                return false;
            }
            self.latest[task] = problem.stations - 1 - following;
            while has_gaps && is_barred(task, self.latest[task]) {
                self.latest[task] -= 1;
            }
        }
        self.holds(problem, lane, limit)
    }

    /// A task on an entry leg has its predecessors no further in, and one on an exit leg has its
    /// successors there. No link keeps a task from the stations near the turn.
    fn narrow_on_u(
        &mut self,
        problem: &Problem,
        lane: usize,
        (spill, gap): (impl Fn(i64) -> usize, impl Fn(usize, usize) -> usize),
        is_barred: impl Fn(usize, usize) -> bool,
    ) -> bool {
        let on_leg = |order: &mut dyn Iterator<Item = &usize>, outer: &Adjacency, work: &[i64]| {
            let mut earliest = self.earliest.clone();
            for &task in order {
                let after = outer.of(task).map(|other| earliest[other] + gap(other, task));
                earliest[task] = after.fold(earliest[task], usize::max).max(spill(work[task]));
            }
            earliest
        };
        let graph = &problem.graph;
        let entry = on_leg(&mut graph.order.iter(), &graph.predecessors, &problem.heads[lane]);
        let exit = on_leg(&mut graph.order.iter().rev(), &graph.successors, &problem.tails[lane]);
        (0..entry.len()).all(|task| {
            let stations = entry[task].min(exit[task])..=self.latest[task];
            let mut open = stations.filter(|&station| !is_barred(task, station));
            let Some(first) = open.next() else { return false };
            (self.earliest[task], self.latest[task]) = (first, open.next_back().unwrap_or(first));
            true
        })
    }

    /// Whether the stations at either end can hold the work that must be there.
    fn holds(&self, problem: &Problem, lane: usize, limit: i64) -> bool {
        let values = &problem.values[lane];
        let from_end = self.earliest.iter().map(|first| problem.stations - 1 - first);
        meets_deadlines(self.latest.iter().copied(), values, limit, problem.stations)
            && meets_deadlines(from_end, values, limit, problem.stations)
    }
}

/// Whether every first so many stations can hold the work that is due by then.
fn meets_deadlines(
    deadlines: impl Iterator<Item = usize>,
    values: &[i64],
    limit: i64,
    stations: usize,
) -> bool {
    let mut due = vec![0; stations];
    for (deadline, value) in deadlines.zip(values) {
        due[deadline] += value;
    }
    let mut room = 0;
    due.into_iter().all(|work| {
        room += limit - work;
        room >= 0
    })
}
