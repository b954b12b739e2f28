//! What the search works out once about a problem.

use crate::model::{AREA, FIRST_RISK, Graph, Load, Problem, Random, bits, common_divisor};

/// Dominance takes time and memory in the square of the tasks, and serves mostly for proofs.
const MOST_TASKS_FOR_DOMINANCE: usize = 512;
/// A beam's cost grows with tasks × stations, so above this many tasks it takes seconds.
const LONG_LINE: usize = 2500;

/// The end of the line from which a station is filled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The problem as seen from one end.
pub struct View {
    pub graph: Graph,
    /// The tasks that have a successor.
    pub followed: Vec<u64>,
    /// For each task, itself with its direct and indirect successors. Empty on large problems.
    pub followers: Vec<Vec<u64>>,
    /// For each task, the set of tasks that it dominates. Empty on large problems too.
    pub dominates: Vec<Vec<u64>>,
}

/// A problem, with its tasks as load vectors and its graph seen from either end.
pub struct Model<L> {
    pub problem: Problem,
    /// The lanes that bind: the risks, and time and area where they have a limit.
    pub lanes: Vec<usize>,
    /// Zero in the lanes that do not bind.
    pub loads: Vec<L>,
    /// By station: what it lacks of the largest area, as a load that it has from the start.
    /// Empty where all stations are alike.
    lacks: Vec<L>,
    /// By lane: every load is a multiple of it.
    pub steps: Vec<i64>,
    /// A set of tasks hashes to the exclusive or of their keys.
    pub keys: Vec<u64>,
    /// Whether no rule depends on the order of two stations.
    pub stations_can_swap: bool,
    views: [View; 2],
    /// See `Route::graph_of_legs`.
    both_legs: Option<Graph>,
}

impl<L: Load> Model<L> {
    /// Works out all that a search of the whole problem needs.
    pub fn new(problem: Problem) -> Self {
        let mut model = Self::without_dominance(problem);
        if model.loads.len() <= MOST_TASKS_FOR_DOMINANCE {
            for view in &mut model.views {
                view.followers = followers(&view.graph);
                view.dominates = dominance(&model.problem, &view.followers, &model.loads);
            }
        }
        model
    }

    /// Leaves out the dominance between tasks, for a search too short to repay it.
    pub fn without_dominance(problem: Problem) -> Self {
        let binds = |lane: usize| {
            lane >= FIRST_RISK
                || problem.has_limit(lane)
                || (lane == AREA && problem.has_own_areas())
        };
        let lanes: Vec<_> = (0..problem.values.len()).filter(|&lane| binds(lane)).collect();
        let load = |task: usize| {
            let values = problem.values.iter().enumerate();
            L::from_lanes(
                values.map(|(lane, values)| if lanes.contains(&lane) { values[task] } else { 0 }),
            )
        };
        let loads: Vec<_> = (0..problem.task_count()).map(load).collect();
        let steps: Vec<_> = problem.values.iter().map(|values| common_divisor(values)).collect();
        let lack = |station: usize| {
            let [most, own] = [problem.limits[AREA], problem.area_limit(station)];
            L::from_lanes([0, (most / steps[AREA] - own / steps[AREA]) * steps[AREA]])
        };
        let lacks =
            (0..problem.stations).take_while(|_| problem.has_own_areas()).map(lack).collect();
        let mut random = Random::new(0, 0);
        Self {
            stations_can_swap: !problem.needs_station_numbers() && !problem.route.has_legs(),
            both_legs: problem.route.graph_of_legs(&problem.graph),
            steps,
            lacks,
            keys: loads.iter().map(|_| random.bits()).collect(),
            views: [problem.graph.clone(), problem.graph.reversed()].map(|graph| View {
                followers: Vec::new(),
                dominates: Vec::new(),
                followed: bits::set_of(loads.len(), graph.arcs().map(|arc| arc.0)),
                graph,
            }),
            lanes,
            loads,
            problem,
        }
    }

    /// Returns the problem as seen from one end.
    #[inline(always)]
    pub fn view(&self, end: Direction) -> &View {
        &self.views[end as usize]
    }

    /// Returns what waits for what, as the stations are filled from one end. Its nodes are tasks
    /// or, with legs, tasks on a leg.
    #[inline(always)]
    pub fn graph_from(&self, end: Direction) -> &Graph {
        self.both_legs.as_ref().unwrap_or(&self.view(end).graph)
    }

    /// Returns the nodes in a workable order, for each end. An exit leg is worked through
    /// backwards.
    pub fn orders<P: Ord>(
        &self,
        mut priority: impl FnMut(Direction, usize) -> P,
    ) -> [Vec<usize>; 2] {
        let (count, ends) = (self.loads.len(), [Direction::Forward, Direction::Backward]);
        match &self.both_legs {
            Some(graph) => {
                [graph.order_by(|node| priority(ends[node / count], node % count)), Vec::new()]
            }
            None => ends.map(|end| self.view(end).graph.order_by(|task| priority(end, task))),
        }
    }

    /// Returns whether the product passes each station twice.
    #[inline(always)]
    pub fn has_legs(&self) -> bool {
        self.both_legs.is_some()
    }

    /// Returns whether a beam's slots depend on each other in more ways than by links.
    #[inline(always)]
    pub fn has_ties(&self) -> bool {
        self.has_legs() || self.problem.restrictions.groups.is_some()
    }

    /// Returns whether a beam over the whole line takes seconds.
    pub fn is_long(&self) -> bool {
        self.loads.len() > LONG_LINE
    }

    /// Returns the cycle time and the area limit, with the given peaks in the risk lanes.
    pub fn capacity(&self, peaks: &[i64]) -> L {
        let limit = |lane: usize| self.problem.limits[lane] / self.steps[lane] * self.steps[lane];
        L::from_lanes((0..FIRST_RISK).map(limit).chain(peaks.iter().copied()))
    }

    /// Returns the capacity under the cap on risk alone.
    pub fn limits(&self) -> L {
        self.capacity(self.problem.risk_limits())
    }

    /// Returns weights that turn a load into a number of stations, judged mostly by the fullest
    /// lanes.
    pub fn lane_weights(&self, capacity: L) -> Vec<f32> {
        let room = |lane: usize| capacity.get(lane).max(1) as f64;
        let emphasis = |lane: usize| ((self.problem.total(lane) + 1) as f64 / room(lane)).powi(16);
        let total: f64 = self.lanes.iter().map(|&lane| emphasis(lane)).sum();
        self.lanes.iter().map(|&lane| (emphasis(lane) / total / room(lane)) as f32).collect()
    }

    /// Returns each task's values, by lane, as a number of stations.
    pub fn in_stations(&self, values: &[Vec<i64>], lane_weights: &[f32]) -> Vec<f32> {
        let mut sizes = vec![0.0; self.loads.len()];
        for (&lane, weight) in self.lanes.iter().zip(lane_weights) {
            sizes
                .iter_mut()
                .zip(&values[lane])
                .for_each(|(size, &value)| *size += value as f32 * weight);
        }
        sizes
    }

    /// Returns the load of a set of tasks.
    pub fn load_of(&self, set: &[u64]) -> L {
        bits::members(set).fold(L::zero(), |sum, task| sum + self.loads[task])
    }

    /// Returns what a station lacks of the largest area, as a load.
    #[inline(always)]
    pub fn lack(&self, station: usize) -> L {
        self.lacks.get(station).copied().unwrap_or(L::zero())
    }

    /// Returns each station's load in a line, with what it lacks.
    pub fn station_loads(&self, station_of: &[usize]) -> Vec<L> {
        let mut loads: Vec<_> = (0..self.problem.stations).map(|at| self.lack(at)).collect();
        for (&station, &load) in station_of.iter().zip(&self.loads) {
            loads[station] += load;
        }
        loads
    }
}

fn followers(graph: &Graph) -> Vec<Vec<u64>> {
    let mut followers = vec![Vec::new(); graph.order.len()];
    for &task in graph.order.iter().rev() {
        let mut set = bits::set_of(followers.len(), [task]);
        for next in graph.successors.of(task) {
            set.iter_mut().zip(&followers[next]).for_each(|(own, theirs)| *own |= theirs);
        }
        followers[task] = set;
    }
    followers
}

/// Jackson's rule: a task dominates another if it is as large in every lane and has all of its
/// successors. Placing the dominant one first is then never worse, unless a rule names either.
fn dominance<L: Load>(problem: &Problem, followers: &[Vec<u64>], loads: &[L]) -> Vec<Vec<u64>> {
    let count = loads.len();
    let mut followers = followers.to_vec();
    followers.iter_mut().enumerate().for_each(|(task, set)| bits::toggle(set, task));
    let covers = |task: usize, other: usize| {
        let mut words = followers[task].iter().zip(&followers[other]);
        loads[other].fits(loads[task])
            && words.all(|(own, theirs)| theirs & !own == 0)
            && problem.restrictions.covers(task, other)
    };
    let free = |task: usize| !problem.restrictions.single_out(task);
    // A line with legs uses the dominance of both ends at once, so they must break their ties
    // alike.
    let is_equal = |task: usize, other: usize| {
        if problem.route.has_legs() { loads[task].fits(loads[other]) } else { covers(other, task) }
    };
    let dominates = |task, other| {
        free(task) && free(other) && covers(task, other) && (task < other || !is_equal(task, other))
    };
    (0..count)
        .map(|task| bits::set_of(count, (0..count).filter(|&other| dominates(task, other))))
        .collect()
}
