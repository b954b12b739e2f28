//! The tasks, renumbered by falling f (equation 10), so that a task's number is its rank.

use std::cmp::Reverse;

use crate::model::{Adjacency, Load, Problem};

/// The problem as GRASP sees it, with each task under its rank.
pub struct Tasks<L> {
    pub stations: usize,
    pub factors: usize,
    pub limits: L,
    pub total: L,
    pub loads: Vec<L>,
    pub predecessors: Adjacency,
    pub successors: Adjacency,
    /// Equation 10, by rank.
    pub f: Vec<i64>,
    /// The rank of each task of the problem.
    pub rank_of: Vec<usize>,
}

impl<L: Load> Tasks<L> {
    /// Ranks the problem's tasks.
    pub fn new(problem: &Problem) -> Self {
        let count = problem.task_count();
        let (f, ranked) = rank(problem);
        let mut rank_of = vec![0; count];
        for (rank, &task) in ranked.iter().enumerate() {
            rank_of[task] = rank;
        }
        let arcs = || problem.graph.arcs().map(|(from, to)| (rank_of[from], rank_of[to]));
        Self {
            stations: problem.stations,
            factors: problem.factor_count(),
            limits: L::from_lanes(problem.limits.iter().copied()),
            total: L::from_lanes((0..problem.values.len()).map(|lane| problem.total(lane))),
            loads: ranked.iter().map(|&task| problem.load(task)).collect(),
            predecessors: Adjacency::new(count, arcs().map(|(from, to)| (to, from)).collect()),
            successors: Adjacency::new(count, arcs().collect()),
            f,
            rank_of,
        }
    }

    /// Returns the number of tasks.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.loads.len()
    }
}

/// Returns f and the task, both by rank.
fn rank(problem: &Problem) -> (Vec<i64>, Vec<usize>) {
    let f = |task: usize| problem.risk_lanes().map(|lane| problem.tails[lane][task]).sum();
    let mut ranked: Vec<(i64, usize)> =
        (0..problem.task_count()).map(|task| (f(task), task)).collect();
    ranked.sort_by_key(|&(f, _)| Reverse(f));
    ranked.into_iter().unzip()
}
