//! The tasks that an exact search may place next.

use crate::model::{Graph, Problem, bits, task_of_node};

/// Tasks go by their *turn*, which is their place in a workable order. With legs each has two:
/// those for the exit leg come after all those for the entry leg.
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
    /// Starts with no task placed.
    pub fn new(problem: &Problem) -> Self {
        let (order, count) = (&problem.graph.order, problem.task_count());
        let graph_of_legs = problem.route.graph_of_legs(&problem.graph);
        let mut nodes = order.clone();
        if graph_of_legs.is_some() {
            nodes.extend(order.iter().rev().map(|task| count + task));
        }
        let mut turns = vec![0; nodes.len()];
        for (turn, &node) in nodes.iter().enumerate() {
            turns[node] = turn;
        }
        let arcs = graph_of_legs.as_ref().unwrap_or(&problem.graph).arcs();
        let arcs: Vec<_> = arcs.map(|(from, to)| (turns[from], turns[to])).collect();
        let graph = Graph::new(nodes.len(), &arcs).expect("every arc leads to a later turn");
        turns.truncate(count);
        let tasks: Vec<_> = nodes.iter().map(|&node| task_of_node(node, count)).collect();
        let waiting = graph.predecessor_counts();
        let set = bits::set_of(tasks.len(), (0..tasks.len()).filter(|&turn| waiting[turn] == 0));
        Self { graph, tasks, turns, waiting, set }
    }

    /// Returns the next turn that is ready. A task that was ready for the entry leg gets no second
    /// one.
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

    /// Returns a task's last turn. After it, a station can no longer take the task.
    pub fn last_turn(&self, task: usize) -> usize {
        let (turn, count) = (self.turns[task], self.turns.len());
        if self.tasks.len() > count { 2 * count - 1 - turn } else { turn }
    }

    /// Returns the ready tasks among those that waited for a task. One may come twice.
    #[inline(always)]
    pub fn after(&self, task: usize) -> impl Iterator<Item = usize> {
        let (first, last) = (self.turns[task], self.last_turn(task));
        let turns = [first].into_iter().chain((last != first).then_some(last));
        let following = turns.flat_map(|turn| self.graph.successors.of(turn));
        following.filter(|&turn| self.waiting[turn] == 0).map(|turn| self.tasks[turn])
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
