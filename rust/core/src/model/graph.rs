//! The precedence graph.

use super::error::{Error, require};

/// For each task a list of numbers, such as other tasks, all in one flat array.
#[derive(Clone, Debug)]
pub struct Adjacency {
    starts: Vec<u32>,
    entries: Vec<u32>,
}

impl Adjacency {
    /// Makes the lists from pairs of a task and an entry, which may come in any order and twice.
    pub fn new(task_count: usize, mut pairs: Vec<(usize, usize)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let start = |task| pairs.partition_point(|pair| pair.0 < task) as u32;
        Self {
            starts: (0..=task_count).map(start).collect(),
            entries: pairs.iter().map(|pair| pair.1 as u32).collect(),
        }
    }

    /// Returns the lists of some tasks, which are numbered anew. The entries keep their numbers.
    pub fn among(&self, tasks: &[usize]) -> Self {
        let mut kept = Self { starts: vec![0], entries: Vec::new() };
        for &task in tasks {
            kept.entries.extend(self.of(task).map(|entry| entry as u32));
            kept.starts.push(kept.entries.len() as u32);
        }
        kept
    }

    /// Returns the pairs that lie within some tasks, which are in rising order and numbered anew.
    pub fn pairs_within(&self, tasks: &[usize]) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for (index, &task) in tasks.iter().enumerate() {
            let inner = self.of(task).filter_map(|other| tasks.binary_search(&other).ok());
            pairs.extend(inner.map(|other| (index, other)));
        }
        pairs
    }

    /// Returns each task with each of its entries.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.task_count()).flat_map(|task| self.of(task).map(move |entry| (task, entry)))
    }

    /// Returns the number of lists.
    pub fn task_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Returns whether every list is empty.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Returns a task's list, in rising order.
    #[inline(always)]
    pub fn of(&self, task: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let range = self.starts[task] as usize..self.starts[task + 1] as usize;
        self.entries[range].iter().map(|&entry| entry as usize)
    }
}

/// The precedences between the tasks, which hold no loop.
#[derive(Clone, Debug)]
pub struct Graph {
    pub predecessors: Adjacency,
    pub successors: Adjacency,
    /// Every task, each after its predecessors.
    pub order: Vec<usize>,
}

impl Graph {
    /// Returns `None` if the arcs hold a loop.
    pub fn new(task_count: usize, arcs: &[(usize, usize)]) -> Option<Self> {
        let mut graph = Self {
            predecessors: Adjacency::new(
                task_count,
                arcs.iter().map(|&(from, to)| (to, from)).collect(),
            ),
            successors: Adjacency::new(task_count, arcs.to_vec()),
            order: Vec::new(),
        };
        graph.order = graph.order_by(std::cmp::Reverse);
        (graph.order.len() == task_count).then_some(graph)
    }

    /// Returns the graph of arcs that come from outside, and so may be wrong.
    pub fn checked(task_count: usize, arcs: &[(usize, usize)]) -> Result<Self, Error> {
        require(arcs.iter().all(|&(from, to)| from.max(to) < task_count), Error::UnknownTask)?;
        Self::new(task_count, arcs).ok_or(Error::Loop)
    }

    /// Returns the graph within some tasks, which are in rising order and are numbered anew.
    pub fn among(&self, tasks: &[usize]) -> Self {
        Self::new(tasks.len(), &self.successors.pairs_within(tasks))
            .expect("a part of a graph holds no loop")
    }

    /// Returns the number of each task's direct predecessors.
    pub fn predecessor_counts(&self) -> Vec<usize> {
        let tasks = 0..self.predecessors.task_count();
        tasks.map(|task| self.predecessors.of(task).len()).collect()
    }

    /// Returns a workable order that always takes the ready task of the highest priority.
    pub fn order_by<P: Ord>(&self, mut priority: impl FnMut(usize) -> P) -> Vec<usize> {
        let mut waiting = self.predecessor_counts();
        let task_count = waiting.len();
        let mut ready: std::collections::BinaryHeap<_> = (0..task_count)
            .filter(|&task| waiting[task] == 0)
            .map(|task| (priority(task), task))
            .collect();
        let mut order = Vec::with_capacity(task_count);
        while let Some((_, task)) = ready.pop() {
            order.push(task);
            for next in self.successors.of(task) {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push((priority(next), next));
                }
            }
        }
        order
    }

    /// Returns whether one task is a direct predecessor of another.
    #[inline]
    pub fn has_arc(&self, from: usize, to: usize) -> bool {
        self.successors.of(from).any(|next| next == to)
    }

    /// Returns each arc, as the earlier task and the later one.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.successors.pairs()
    }

    /// Returns the same line seen from its far end.
    pub fn reversed(&self) -> Self {
        Self {
            predecessors: self.successors.clone(),
            successors: self.predecessors.clone(),
            order: self.order.iter().rev().copied().collect(),
        }
    }

    /// Returns, for each column and task, the task's value plus that of all its direct and indirect
    /// successors, each counted once.
    ///
    /// A task inherits the sum of one successor, its heir, and adds the few tasks that only it
    /// reaches. Those are traced 64 at a time, so that memory stays linear in the number of tasks.
    pub fn tails(&self, columns: &[Vec<i64>]) -> Vec<Vec<i64>> {
        // Here tasks go by their place in the order. The place past the last stands for none.
        let count = self.order.len();
        let mut place_of = vec![0; count];
        for (place, &task) in self.order.iter().enumerate() {
            place_of[task] = place;
        }
        let mut arcs: Vec<_> =
            self.arcs().map(|(from, to)| (place_of[from], place_of[to])).collect();
        arcs.sort_unstable();
        let heirs = heirs(count, &arcs);

        let mut tails = vec![vec![0; count + 1]; columns.len()];
        let (mut reached, mut additions) = (vec![0_u64; count + 1], Vec::new());
        for (start, block) in (0..).step_by(64).zip(self.order.chunks(64)) {
            let end = start + block.len();
            reached[..start].fill(0);
            for (bit, own) in reached[start..end].iter_mut().enumerate() {
                *own = 1 << bit;
            }
            for &(from, to) in arcs[..arcs.partition_point(|arc| arc.0 < end)].iter().rev() {
                reached[from] |= reached[to];
            }
            let added = (0..end).map(|place| (place, reached[place] & !reached[heirs[place]]));
            additions.clear();
            additions.extend(added.filter(|&(_, subset)| subset != 0));
            for (column, tails) in columns.iter().zip(&mut tails) {
                let sums = SubsetSums::new(block.iter().map(|&task| column[task]));
                for &(place, subset) in &additions {
                    tails[place] += sums.of(subset);
                }
            }
        }
        let inherit = |mut tails: Vec<i64>| {
            for (place, &heir) in heirs.iter().enumerate().rev() {
                tails[place] += tails[heir];
            }
            place_of.iter().map(|&place| tails[place]).collect()
        };
        tails.into_iter().map(inherit).collect()
    }
}

/// Each task's successor with the longest chain after it, which tends to reach the most, or `count`
/// if it has none. The arcs are sorted, and all point forwards.
fn heirs(count: usize, arcs: &[(usize, usize)]) -> Vec<usize> {
    let (mut heirs, mut chains) = (vec![count; count], vec![0; count]);
    for &(from, to) in arcs.iter().rev() {
        if chains[to] >= chains[from] {
            (heirs[from], chains[from]) = (to, chains[to] + 1);
        }
    }
    heirs
}

/// The sum of any subset of 64 values, in eight look-ups.
struct SubsetSums([[i64; 256]; 8]);

impl SubsetSums {
    fn new(values: impl Iterator<Item = i64>) -> Self {
        let mut tables = [[0; 256]; 8];
        for (index, value) in values.enumerate() {
            let (table, bit) = (&mut tables[index / 8], 1 << (index % 8));
            for subset in 0..bit {
                table[bit + subset] = table[subset] + value;
            }
        }
        Self(tables)
    }

    fn of(&self, subset: u64) -> i64 {
        let bytes = subset.to_le_bytes().into_iter().zip(&self.0);
        bytes.map(|(byte, table)| table[byte as usize]).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::random::Random;

    #[test]
    fn a_successor_reached_by_two_paths_counts_once() {
        let diamond = Graph::new(4, &[(0, 1), (0, 2), (1, 3), (2, 3)]).unwrap();
        let tails = diamond.tails(&[vec![1, 10, 100, 1000]]);
        assert_eq!(tails[0], [1111, 1010, 1100, 1000]);
    }

    #[test]
    fn tails_carry_across_blocks() {
        let arcs: Vec<_> = (1..200).map(|task| (task, task - 1)).collect();
        let tails = Graph::new(200, &arcs).unwrap().tails(&[vec![1; 200]]);
        assert_eq!(tails[0], (1..=200).collect::<Vec<_>>());
    }

    #[test]
    fn tails_agree_with_a_walk_from_each_task() {
        for seed in 0..60 {
            let mut random = Random::new(seed, 0);
            let count = 1 + random.below(200);
            let mut names: Vec<_> = (0..count).collect();
            names.sort_by_cached_key(|_| random.bits());
            let arcs: Vec<_> = (0..random.below(4 * count))
                .map(|_| (random.below(count), random.below(count)))
                .filter(|(from, to)| from < to)
                .map(|(from, to)| (names[from], names[to]))
                .collect();
            let values: Vec<_> = (0..count).map(|_| random.below(1000) as i64).collect();
            let graph = Graph::new(count, &arcs).unwrap();
            for graph in [graph.reversed(), graph] {
                let walk = |task| {
                    let (mut seen, mut open, mut sum) = (vec![false; count], vec![task], 0);
                    while let Some(task) = open.pop() {
                        if !std::mem::replace(&mut seen[task], true) {
                            sum += values[task];
                            open.extend(graph.successors.of(task));
                        }
                    }
                    sum
                };
                let walked: Vec<i64> = (0..count).map(walk).collect();
                assert_eq!(graph.tails(std::slice::from_ref(&values)), [walked]);
            }
        }
    }

    #[test]
    fn a_loop_is_refused() {
        assert!(Graph::new(3, &[(0, 1), (1, 2), (2, 1)]).is_none());
    }
}
