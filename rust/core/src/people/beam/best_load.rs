//! The most that one person's station can be worth, wherever it stands in the line.
//!
//! A station holds every task that lies between two of its own. So of each chain it holds one
//! *stretch*, or nothing. A knapsack over the chains gives a bound, and a search heeds the links
//! between them.

use super::table::{Table, Tasks, members};

/// The knapsack counts a station's room in at most so many steps.
const MOST_STEPS: i64 = 200;
/// After so many nodes, the knapsack's bound has to do.
const MOST_NODES: i64 = 200_000;
/// A search that took more nodes than this is worth a knapsack for each stretch of the first chain.
const NODES_FOR_KNAPSACKS: i64 = 300;

/// Some tasks that follow each other in a chain.
#[derive(Clone, Copy)]
struct Stretch {
    hull: Hull,
    /// Its last task. Without the first, it is the stretch before it, unless it `is_single`.
    last: usize,
    is_single: bool,
    value: i64,
    steps: usize,
    worth: i32,
}

/// Some tasks, with those that come after any of them and those that come before any.
#[derive(Clone, Copy, Default)]
struct Hull {
    tasks: Tasks,
    from: Tasks,
    up_to: Tasks,
    /// The tasks that cannot join one of them, since too much lies between the two.
    far: Tasks,
}

impl Hull {
    fn with(self, other: Self) -> Self {
        Self {
            tasks: self.tasks | other.tasks,
            from: self.from | other.from,
            up_to: self.up_to | other.up_to,
            far: self.far | other.far,
        }
    }

    /// Returns the tasks, and all that lie between them.
    fn closed(self) -> Tasks {
        self.from & self.up_to
    }
}

/// The search for one person with one room.
pub struct BestLoad {
    /// By chain: its tasks, and the stretches that fit.
    chains: Vec<(Tasks, Vec<Stretch>)>,
    room: i64,
    step: i64,
    /// By chain, then steps of room: the most that the chains from it on can be worth.
    bounds: Vec<i32>,
    /// The best load that the last search found, and its worth.
    pub load: Tasks,
    worth: i32,
    nodes: i64,
    is_hard: bool,
}

impl BestLoad {
    /// Finds the stretches that the person can hold.
    pub fn new(table: &Table, person: usize, room: i64) -> Self {
        let (values, step) = (&table.values[person], room / MOST_STEPS + 1);
        let mut far: Vec<Tasks> = vec![0; values.len()];
        for (first, &later) in table.descendants.iter().enumerate() {
            for last in members(later) {
                let between = members(later & table.ancestors[last]).map(|task| values[task]);
                let mut sums = between.scan(values[first] + values[last], |sum, value| {
                    *sum += value;
                    Some(*sum)
                });
                if sums.any(|sum| sum > room) {
                    far[first] |= 1 << last;
                    far[last] |= 1 << first;
                }
            }
        }
        let stretches = |chain: &Vec<usize>| {
            let mut fitting = Vec::new();
            for first in 0..chain.len() {
                let (mut hull, mut value) = (Hull::default(), 0);
                for &last in &chain[first..] {
                    let tasks = 1 << last;
                    let (from, up_to) =
                        (table.descendants[last] | tasks, table.ancestors[last] | tasks);
                    hull = hull.with(Hull { tasks, from, up_to, far: far[last] });
                    if members(hull.closed()).map(|task| values[task]).sum::<i64>() > room {
                        break;
                    }
                    value += values[last];
                    let (is_single, steps) = (hull.tasks == tasks, (value / step) as usize);
                    fitting.push(Stretch { hull, last, is_single, value, steps, worth: 0 });
                }
            }
            (chain.iter().fold(0, |all, task| all | 1 << task), fitting)
        };
        let chains: Vec<_> = table.chains.iter().map(stretches).collect();
        let bounds = vec![0; (chains.len() + 1) * ((room / step) as usize + 1)];
        Self { chains, room, step, bounds, load: 0, worth: 0, nodes: 0, is_hard: false }
    }

    /// Returns what no load is worth more than at these prices, and takes its cost off `work`.
    ///
    /// It starts from `load`, which must fit.
    pub fn search(&mut self, prices: &[i32], work: &mut i64) -> i32 {
        let mut worth = 0;
        for stretch in self.chains.iter_mut().flat_map(|(_, stretches)| stretches) {
            worth = prices[stretch.last] + if stretch.is_single { 0 } else { worth };
            stretch.worth = worth;
        }
        self.find_bounds(0, 0, work);
        let bound = self.bounds[self.width() - 1];
        (self.worth, self.nodes) = (members(self.load).map(|task| prices[task]).sum(), 0);
        if self.is_hard {
            self.search_by_first_chain(work);
        } else {
            self.extend(0, Hull::default(), 0, self.room, 0);
        }
        self.is_hard |= self.nodes > NODES_FOR_KNAPSACKS;
        *work -= self.nodes / 2 + 1;
        if self.nodes > MOST_NODES { bound } else { self.worth }
    }

    /// Solves the knapsacks for the chains from the `first` on, without the `far` tasks.
    fn find_bounds(&mut self, first: usize, far: Tasks, work: &mut i64) {
        let (width, mut tried) = (self.width(), 0);
        for (chain, (_, stretches)) in self.chains.iter().enumerate().skip(first).rev() {
            let (own, later) = self.bounds[chain * width..][..2 * width].split_at_mut(width);
            own.copy_from_slice(later);
            for stretch in stretches.iter().filter(|stretch| stretch.hull.tasks & far == 0) {
                for (bound, rest) in own[stretch.steps..].iter_mut().zip(&*later) {
                    *bound = (*bound).max(rest + stretch.worth);
                }
                tried += 1;
            }
        }
        *work -= (tried * (width + 24) / 200) as i64;
    }

    /// A stretch of the longest chain rules out many other tasks, so each gets bounds of its own.
    fn search_by_first_chain(&mut self, work: &mut i64) {
        let (in_chain, last_of_rest) = (self.chains[0].0, 2 * self.width() - 1);
        let with_bound = |&stretch: &Stretch| {
            (stretch.worth + self.bounds[last_of_rest - stretch.steps], stretch)
        };
        let mut stretches: Vec<_> = self.chains[0].1.iter().map(with_bound).collect();
        stretches.sort_by_key(|&(bound, _)| -bound);
        let without_any = self.bounds.clone();
        for (bound, Stretch { hull, value, worth, .. }) in stretches {
            if bound > self.worth {
                self.find_bounds(1, hull.far, work);
                self.extend(1, hull, in_chain & !hull.tasks, self.room - value, worth);
            }
        }
        self.bounds = without_any;
        self.extend(1, Hull::default(), in_chain, self.room, 0);
    }

    fn width(&self) -> usize {
        self.bounds.len() / (self.chains.len() + 1)
    }

    /// Decides the chains from this one on. The tasks that are `left_out` are in those before it.
    fn extend(&mut self, chain: usize, hull: Hull, left_out: Tasks, room: i64, worth: i32) {
        self.nodes += 1;
        if worth > self.worth && hull.closed() == hull.tasks {
            (self.load, self.worth) = (hull.tasks, worth);
        }
        let (width, steps) = (self.width(), (room / self.step) as usize);
        if chain == self.chains.len()
            || self.nodes > MOST_NODES
            || worth + self.bounds[chain * width + steps] <= self.worth
        {
            return;
        }
        let in_chain = self.chains[chain].0;
        for at in (0..self.chains[chain].1.len()).rev() {
            let stretch = &self.chains[chain].1[at];
            let (room, worth) = (room - stretch.value, worth + stretch.worth);
            if room < 0
                || stretch.hull.tasks & hull.far != 0
                || worth + self.bounds[(chain + 1) * width + steps - stretch.steps] <= self.worth
            {
                continue;
            }
            let (hull, left_out) =
                (hull.with(stretch.hull), left_out | in_chain & !stretch.hull.tasks);
            if hull.closed() & left_out == 0 {
                self.extend(chain + 1, hull, left_out, room, worth);
            }
        }
        if hull.closed() & in_chain == 0 {
            self.extend(chain + 1, hull, left_out | in_chain, room, worth);
        }
    }
}
