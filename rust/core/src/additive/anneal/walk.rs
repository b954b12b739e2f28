//! A random walk by shifts and swaps, over lines that keep the precedences but may pass a ceiling.

use crate::additive::model::Model;
use crate::model::{Exchange, Load, Neighbourhood, Occupancy, Random, Restrictions, draw};

/// The line that the walk stands on, and what its overloaded stations cost.
pub struct Walk<L: Load> {
    line: Neighbourhood,
    loads: Vec<L>,
    capacity: L,
    weights: L::Weights,
    /// Each station's weighted load above the capacity.
    costs: Vec<f32>,
    overloaded: usize,
    /// Every overloaded station, once. One that is no longer so is dropped when it is drawn.
    listed: Vec<usize>,
    is_listed: Vec<bool>,
    /// How many moves from today's line it stands, where they are limited.
    moved: usize,
    /// What each of them costs, in temperatures, so that idle ones do not use up the limit.
    move_penalty: f32,
    occupancy: Occupancy,
}

impl<L: Load> Walk<L> {
    /// Starts at a valid line. It needs an `aim` before its first sweep.
    pub fn new(model: &Model<L>, station_of: &[usize]) -> Self {
        Self {
            line: Neighbourhood::new(&model.problem, station_of),
            loads: model.station_loads(station_of),
            capacity: L::zero(),
            weights: L::weights([]),
            costs: Vec::new(),
            overloaded: 0,
            listed: Vec::new(),
            is_listed: Vec::new(),
            moved: model.problem.restrictions.moves.count(station_of),
            move_penalty: 3.0,
            occupancy: Occupancy::default(),
        }
    }

    /// Returns each task's station.
    pub fn station_of(&self) -> &[usize] {
        &self.line.station_of
    }

    /// Returns each station's load.
    pub fn loads(&self) -> &[L] {
        &self.loads
    }

    /// Returns the highest load in each lane.
    pub fn peaks(&self) -> L {
        self.loads.iter().fold(L::zero(), |peaks, &load| peaks.max(load))
    }

    /// Sets the capacity to get under, and what a unit above it costs in each lane.
    pub fn aim(&mut self, capacity: L, weights: L::Weights) {
        (self.capacity, self.weights) = (capacity, weights);
        self.costs = self.loads.iter().map(|load| load.excess(capacity, weights)).collect();
        self.is_listed = self.costs.iter().map(|&cost| cost > 0.0).collect();
        self.listed = (0..self.costs.len()).filter(|&station| self.is_listed[station]).collect();
        self.overloaded = self.listed.len();
    }

    /// Makes so many tries, or fewer if no station is left overloaded. Returns the work done.
    pub fn sweep(
        &mut self,
        model: &Model<L>,
        temperature: f32,
        tries: usize,
        random: &mut Random,
    ) -> i64 {
        if let Some(most) = model.problem.restrictions.moves.most {
            self.move_penalty =
                (self.move_penalty + if self.moved >= most { 0.1 } else { -0.1 }).clamp(0.0, 20.0);
        }
        self.line.shuffle_legs(&model.problem, random);
        let mut work = 0;
        // On a long line, a draw from all tasks would seldom touch an overloaded station.
        let is_focused = model.is_long();
        for done in 0..tries {
            if self.overloaded == 0 {
                break;
            }
            let bits = random.bits();
            let exchange = if is_focused && done % 4 != 0 {
                self.draw_relief(bits, random)
            } else {
                self.line.draw(bits)
            };
            let is_made =
                exchange.and_then(|each| self.try_move(model, each, temperature, bits)).is_some();
            work += if is_made { 6 } else { 1 };
        }
        work
    }

    /// Draws an exchange for a task of an overloaded station.
    #[inline(always)]
    fn draw_relief(&mut self, bits: u64, random: &mut Random) -> Option<Exchange> {
        let place = random.below(self.listed.len());
        let station = self.listed[place];
        if self.costs[station] == 0.0 {
            self.is_listed[self.listed.swap_remove(place)] = false;
            return None;
        }
        let members = &self.line.members[station];
        self.line.draw_for(*members.get(draw(bits, 0, members.len()))?, bits)
    }

    #[inline(always)]
    fn try_move(
        &mut self,
        model: &Model<L>,
        exchange: Exchange,
        temperature: f32,
        bits: u64,
    ) -> Option<()> {
        let Exchange { task, source, target, other } = exchange;
        let mut passed = model.loads[task];
        if let Some(other) = other {
            passed -= model.loads[other];
        }
        let loads = [self.loads[source] - passed, self.loads[target] + passed];
        let costs = loads.map(|load| load.excess(self.capacity, self.weights));
        let mut rise = costs[0] + costs[1] - self.costs[source] - self.costs[target];
        let mut moved = self.moved;
        if let Some(most) = model.problem.restrictions.moves.most {
            moved = exchange.moves_after(&model.problem, moved);
            rise += (moved <= most).then_some(moved as f32 - self.moved as f32)?
                * self.move_penalty
                * temperature;
        }
        // No draw of 16 bits accepts a rise of 12 temperatures, so most moves need no logarithm.
        let chance = (draw(bits, 3, 1 << 16) + 1) as f32 / 65536.0;
        if rise > 12.0 * temperature || rise > -temperature * chance.ln() {
            return None;
        }
        let restrictions = &model.problem.restrictions;
        (self.line.allows(&model.problem, exchange)
            && !(restrictions.is_grouped(task)
                || other.is_some_and(|other| restrictions.is_grouped(other)))
            && (!restrictions.are_joint() || self.keeps_joint_rules(restrictions, exchange)))
        .then(|| self.line.apply(&model.problem, exchange))?;
        self.moved = moved;
        for ((station, load), cost) in [source, target].into_iter().zip(loads).zip(costs) {
            self.overloaded += usize::from(cost > 0.0);
            self.overloaded -= usize::from(self.costs[station] > 0.0);
            (self.loads[station], self.costs[station]) = (load, cost);
            if cost > 0.0 && !std::mem::replace(&mut self.is_listed[station], true) {
                self.listed.push(station);
            }
        }
        Some(())
    }

    fn keeps_joint_rules(&mut self, restrictions: &Restrictions, exchange: Exchange) -> bool {
        let Exchange { task, source, target, other } = exchange;
        [(target, [other, Some(task)]), (source, [Some(task), other])].into_iter().all(
            |(at, change)| {
                self.occupancy.can_hold(restrictions, at, self.line.members_after(at, change))
            },
        )
    }
}
