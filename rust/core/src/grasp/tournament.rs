//! The maximum of a list whose entries keep changing.

use std::hint::select_unpredictable;

/// A value that can win or lose against another.
pub trait Entry: Copy {
    fn higher(self, other: Self) -> Self;
}

/// A binary tree in an array: node `i` holds the higher of nodes `2i` and `2i + 1`.
pub struct Tournament<T> {
    nodes: Vec<T>,
    first_leaf: usize,
    lowest: T,
}

impl<T: Entry> Tournament<T> {
    /// Makes a list of so many entries. `lowest` is an entry that never wins.
    pub fn new(count: usize, lowest: T) -> Self {
        let first_leaf = count.next_power_of_two();
        Self { nodes: vec![lowest; 2 * first_leaf], first_leaf, lowest }
    }

    /// Sets all the entries.
    #[inline(always)]
    pub fn fill(&mut self, entries: impl Iterator<Item = T>) {
        for (leaf, entry) in self.nodes[self.first_leaf..].iter_mut().zip(entries) {
            *leaf = entry;
        }
        for node in (1..self.first_leaf).rev() {
            self.nodes[node] = self.nodes[2 * node].higher(self.nodes[2 * node + 1]);
        }
    }

    /// Changes one entry.
    #[inline(always)]
    pub fn set(&mut self, index: usize, mut entry: T) {
        let mut node = self.first_leaf + index;
        while node > 1 {
            self.nodes[node] = entry;
            entry = entry.higher(self.nodes[node ^ 1]);
            node /= 2;
        }
        self.nodes[1] = entry;
    }

    /// Returns the highest entry.
    #[inline(always)]
    pub fn highest(&self) -> T {
        self.nodes[1]
    }

    /// Returns the highest entry but for some.
    #[inline(always)]
    pub fn highest_without<const N: usize>(&self, indices: [usize; N]) -> T {
        let mut paths = indices.map(|index| self.first_leaf + index);
        let mut highest = self.lowest;
        while paths[0] > 1 {
            for node in paths {
                // Node 0 is outside the tree, and never wins.
                let is_left_out = paths.iter().fold(false, |any, &other| any | (other == node ^ 1));
                highest =
                    highest.higher(self.nodes[select_unpredictable(is_left_out, 0, node ^ 1)]);
            }
            for node in &mut paths {
                *node /= 2;
            }
        }
        highest
    }

    /// Returns the index of the first entry that passes `wins`, a test that a node passes if one of
    /// its children does.
    #[inline(always)]
    pub fn first(&self, wins: impl Fn(&T) -> bool) -> usize {
        let mut node = 1;
        while node < self.first_leaf {
            node = 2 * node + usize::from(!wins(&self.nodes[2 * node]));
        }
        node - self.first_leaf
    }
}
