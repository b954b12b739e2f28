//! The tasks that an exact search may place next.

use crate::bits;
use crate::graph::Graph;
use crate::problem::Problem;
use crate::u_line;

/// Tasks go by their *turn*, which is their place in a workable order. On a U each has two: those
/// for the exit leg come after all those for the entry leg.
pub struct Ready {
    /// Its nodes are turns.
    graph: Graph,
    /// By turn.
    pub tasks: Vec<usize>,
    /// By task: its first turn.
    turns: Vec<usize>,
    /// By turn: the tasks that it waits for, and one more once its own is placed.
    waiting: Vec<usize>,
    /// The turns that wait for nothing. They tell which tasks are left.
    pub set: Vec<u64>,
}

impl Ready {
    pub fn new(problem: &Problem) -> Self {
        let (mut tasks, count) = (problem.graph.order.clone(), problem.task_count());
        let mut turns = vec![0; count];
        tasks.iter().enumerate().for_each(|(turn, &task)| turns[task] = turn);
        let mut arcs: Vec<_> =
            problem.graph.arcs().map(|(from, to)| (turns[from], turns[to])).collect();
        if problem.is_u {
            tasks.extend(problem.graph.order.iter().rev());
            let mirrored = |turn| u_line::mirrored(turn, count);
            arcs.extend(arcs.clone().into_iter().map(|(from, to)| (mirrored(to), mirrored(from))));
        }
        let graph = Graph::new(tasks.len(), &arcs).expect("every arc leads to a later turn");
        let waiting: Vec<_> =
            (0..tasks.len()).map(|turn| graph.predecessors.of(turn).len()).collect();
        let set = bits::set_of(tasks.len(), (0..tasks.len()).filter(|&turn| waiting[turn] == 0));
        Self { graph, tasks, turns, waiting, set }
    }

    /// The next turn that is ready. A task that was ready for the entry leg gets no second one.
    #[inline(always)]
    pub fn first_from(&self, mut start: usize) -> Option<usize> {
        loop {
            let turn = bits::first_from(&self.set, start)?;
            if turn < self.turns.len() || self.waiting[self.turns[self.tasks[turn]]] > 0 {
                return Some(turn);
            }
            start = turn + 1;
        }
    }

    /// After it, a station can no longer take the task.
    pub fn last_turn(&self, task: usize) -> usize {
        let (turn, count) = (self.turns[task], self.turns.len());
        if self.tasks.len() > count { u_line::mirrored(turn, count) } else { turn }
    }

    /// Places a task, or takes it back.
    #[inline(always)]
    pub fn mark(&mut self, task: usize, is_placed: bool) {
        let (first, last) = (self.turns[task], self.last_turn(task));
        let (waiting, set, sign) =
            (&mut self.waiting, &mut self.set, if is_placed { 1 } else { -1 });
        let mut add = |turn: usize, change: isize| {
            let before = waiting[turn];
            waiting[turn] = before.wrapping_add_signed(change);
            if before == 0 || waiting[turn] == 0 {
                bits::toggle(set, turn);
            }
        };
        for turn in [first].into_iter().chain((last != first).then_some(last)) {
            add(turn, sign);
            self.graph.successors.of(turn).for_each(|next| add(next, -sign));
        }
    }
}
