//! A random walk by shifts and swaps, over lines that keep the precedences but may pass a ceiling.

use crate::load::Load;
use crate::random::Random;
use crate::search::model::Model;

pub struct Walk<L: Load> {
    station_of: Vec<usize>,
    /// The first and last station that each task's neighbours leave it.
    ranges: Vec<(usize, usize)>,
    members: Vec<Vec<usize>>,
    loads: Vec<L>,
    capacity: L,
    weights: L::Weights,
    /// Each station's weighted load above the capacity.
    costs: Vec<f32>,
    overloaded: usize,
}

impl<L: Load> Walk<L> {
    pub fn new(model: &Model<L>, station_of: &[usize]) -> Self {
        let mut members = vec![Vec::new(); model.problem.stations];
        for (task, &station) in station_of.iter().enumerate() {
            members[station].push(task);
        }
        let mut walk = Self {
            station_of: station_of.to_vec(),
            ranges: Vec::new(),
            members,
            loads: model.station_loads(station_of),
            capacity: L::ZERO,
            weights: L::weights([]),
            costs: Vec::new(),
            overloaded: 0,
        };
        walk.ranges = (0..station_of.len())
            .map(|task| walk.range(model, task))
            .collect();
        walk
    }

    pub fn station_of(&self) -> &[usize] {
        &self.station_of
    }

    pub fn loads(&self) -> &[L] {
        &self.loads
    }

    pub fn peaks(&self) -> L {
        self.loads
            .iter()
            .fold(L::ZERO, |peaks, &load| peaks.max(load))
    }

    pub fn aim(&mut self, capacity: L, weights: L::Weights) {
        (self.capacity, self.weights) = (capacity, weights);
        self.costs = self
            .loads
            .iter()
            .map(|load| load.excess(capacity, weights))
            .collect();
        self.overloaded = self.costs.iter().filter(|&&cost| cost > 0.0).count();
    }

    /// Tries so many moves, or fewer if no station is left overloaded. Returns the work done.
    pub fn wander(
        &mut self,
        model: &Model<L>,
        temperature: f32,
        moves: usize,
        random: &mut Random,
    ) -> i64 {
        let mut work = 0;
        for _ in 0..moves {
            if self.overloaded == 0 {
                break;
            }
            work += 1 + 5 * i64::from(self.try_move(model, temperature, random.bits()).is_some());
        }
        work
    }

    /// Draws a task, a station in its range, and perhaps a task there to swap with.
    #[inline(always)]
    fn try_move(&mut self, model: &Model<L>, temperature: f32, bits: u64) -> Option<()> {
        let draw =
            |part: u32, count: usize| (usize::from((bits >> (16 * part)) as u16) * count) >> 16;
        let task = draw(0, self.station_of.len());
        let (source, (first, last)) = (self.station_of[task], self.ranges[task]);
        let target = (first < last).then(|| first + draw(1, last - first))?;
        let target = target + usize::from(target >= source);
        let other = self.members[target]
            .get(draw(2, self.members[target].len() + 1))
            .copied();
        let mut moved = model.loads[task];
        if let Some(other) = other {
            let (first, last) = self.ranges[other];
            moved -= (first..=last)
                .contains(&source)
                .then(|| model.loads[other])?;
        }
        let loads = [self.loads[source] - moved, self.loads[target] + moved];
        let costs = loads.map(|load| load.excess(self.capacity, self.weights));
        let rise = costs[0] + costs[1] - self.costs[source] - self.costs[target];
        // No draw of 16 bits accepts a rise of 12 temperatures, so most moves need no logarithm.
        let chance = (draw(3, 1 << 16) + 1) as f32 / 65536.0;
        if rise > 12.0 * temperature || rise > -temperature * chance.ln() {
            return None;
        }
        if let Some(other) = other {
            let (early, late) = if target > source {
                (task, other)
            } else {
                (other, task)
            };
            if model
                .problem
                .graph
                .successors
                .of(early)
                .any(|next| next == late)
            {
                return None;
            }
            self.relocate(model, other, source);
        }
        self.relocate(model, task, target);
        for ((station, load), cost) in [source, target].into_iter().zip(loads).zip(costs) {
            self.overloaded += usize::from(cost > 0.0);
            self.overloaded -= usize::from(self.costs[station] > 0.0);
            (self.loads[station], self.costs[station]) = (load, cost);
        }
        Some(())
    }

    fn relocate(&mut self, model: &Model<L>, task: usize, target: usize) {
        let members = &mut self.members[self.station_of[task]];
        let place = members.iter().position(|&member| member == task);
        members.swap_remove(place.expect("a task is a member of its station"));
        self.members[target].push(task);
        self.station_of[task] = target;
        let graph = &model.problem.graph;
        for neighbour in graph.predecessors.of(task).chain(graph.successors.of(task)) {
            self.ranges[neighbour] = self.range(model, neighbour);
        }
    }

    fn range(&self, model: &Model<L>, task: usize) -> (usize, usize) {
        let (graph, station) = (&model.problem.graph, |other: usize| self.station_of[other]);
        (
            graph.predecessors.of(task).map(station).fold(0, usize::max),
            graph
                .successors
                .of(task)
                .map(station)
                .fold(self.loads.len() - 1, usize::min),
        )
    }
}
