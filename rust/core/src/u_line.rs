//! A U-shaped line: the product passes the entry legs of the stations from first to last, and then
//! their exit legs from last to first.
//!
//! A line gives each task only its station, since legs that keep the links are easy to find. A
//! task's *place* counts the legs in the order in which the product passes them.

use crate::graph::Graph;
use crate::random::Random;

/// Each task's place.
#[derive(Clone)]
pub struct Legs {
    places: Vec<usize>,
    stations: usize,
}

impl Legs {
    /// With as many tasks on entry legs as can be. `None` if no legs keep the links.
    pub fn of(graph: &Graph, station_of: &[usize], stations: usize) -> Option<Self> {
        let mut legs = Self { places: station_of.to_vec(), stations };
        for &task in &graph.order {
            let (station, first) = (station_of[task], legs.first_place(graph, task));
            legs.places[task] = legs.both(station).into_iter().find(|&place| place >= first)?;
        }
        Some(legs)
    }

    /// Draws other legs for the same stations.
    pub fn shuffle(&mut self, graph: &Graph, random: &mut Random) {
        for &task in graph.order.iter().rev().chain(&graph.order) {
            let other = self.mirrored(self.places[task]);
            let range = self.first_place(graph, task)..=self.last_place(graph, task);
            if range.contains(&other) && random.below(2) == 0 {
                self.places[task] = other;
            }
        }
    }

    /// The first and last station that the task's neighbours leave it, on either leg.
    #[inline(never)]
    pub fn range(&self, graph: &Graph, task: usize) -> (usize, usize) {
        let (first, last) = (self.first_place(graph, task), self.last_place(graph, task));
        let [one, other] = [first, last].map(|place| place.min(self.mirrored(place)));
        let spans_the_turn = first < self.stations && last >= self.stations;
        (one.min(other), if spans_the_turn { self.stations - 1 } else { one.max(other) })
    }

    /// The station must be in the task's range. The task keeps its leg if it can.
    #[inline(never)]
    pub fn put(&mut self, graph: &Graph, task: usize, station: usize) {
        let places = self.both(station);
        let same = places[usize::from(self.is_on_exit(task))];
        let range = self.first_place(graph, task)..=self.last_place(graph, task);
        self.places[task] = if range.contains(&same) { same } else { self.mirrored(same) };
    }

    /// With the legs fixed, a U is a straight line on which the links within the exit leg point
    /// backwards, and those between the legs are gone.
    pub fn straightened(&self, graph: &Graph) -> Graph {
        let turned = |(from, to)| match [from, to].map(|task| self.is_on_exit(task)) {
            [false, false] => Some((from, to)),
            [true, true] => Some((to, from)),
            _ => None,
        };
        let arcs: Vec<_> = graph.arcs().filter_map(turned).collect();
        Graph::new(self.places.len(), &arcs).expect("neither leg holds a loop")
    }

    /// The tasks in an order that keeps the links of the `straightened` line.
    pub fn order(&self, graph: &Graph) -> Vec<usize> {
        let entries = graph.order.iter().filter(|&&task| !self.is_on_exit(task));
        let exits = graph.order.iter().rev().filter(|&&task| self.is_on_exit(task));
        entries.chain(exits).copied().collect()
    }

    fn is_on_exit(&self, task: usize) -> bool {
        self.places[task] >= self.stations
    }

    fn mirrored(&self, place: usize) -> usize {
        mirrored(place, self.stations)
    }

    fn both(&self, station: usize) -> [usize; 2] {
        [station, self.mirrored(station)]
    }

    fn first_place(&self, graph: &Graph, task: usize) -> usize {
        graph.predecessors.of(task).map(|before| self.places[before]).fold(0, usize::max)
    }

    fn last_place(&self, graph: &Graph, task: usize) -> usize {
        graph.successors.of(task).map(|next| self.places[next]).fold(self.mirrored(0), usize::min)
    }
}

/// The place that lies opposite, where each leg has `count` of them.
pub fn mirrored(place: usize, count: usize) -> usize {
    2 * count - 1 - place
}

/// What a station waits for, as it is filled from the open end of the U. Each task stands twice: as
/// itself for the entry leg, and after all those for the exit leg, where its successors come first.
pub fn both_legs(graph: &Graph) -> Graph {
    let count = graph.order.len();
    let both = |(from, to)| [(from, to), (count + to, count + from)];
    let arcs: Vec<_> = graph.arcs().flat_map(both).collect();
    Graph::new(2 * count, &arcs).expect("neither leg holds a loop")
}

/// The task that a node of `both_legs` stands for. On a straight line, each task is its own node.
#[inline(always)]
pub fn task_of(node: usize, count: usize) -> usize {
    if node < count { node } else { node - count }
}
