//! Annealing for fewer changes of station, among the rotas that are no worse than a given one.

use super::factor::Order;
use super::matching::seats;
use super::periods::{Place, changes};
use super::problem::Rotation;
use crate::model::{Objective, Random, between, exponential};

/// The first and the last temperature, in changes.
pub const TEMPERATURES: (f64, f64) = (0.45, 0.08);

/// The changes, and the periods away from today's place.
type Cost = (usize, usize);

pub struct Calmer<'a> {
    rotation: &'a Rotation,
    random: Random,
    periods: usize,
    /// For each factor, the risk that nobody may pass.
    caps: Vec<i64>,
    rota: Vec<Place>,
    /// Each cell's seat, and by seat and then period, its person.
    seats: Vec<usize>,
    holders: Vec<usize>,
    costs: Vec<Cost>,
    cost: Cost,
    /// The move that is being tried, as pairs of cells, and the people in it.
    swaps: Vec<(usize, usize)>,
    touched: Vec<usize>,
    risks: Vec<i64>,
    best_cost: Cost,
    pub best: Vec<Place>,
}

impl<'a> Calmer<'a> {
    /// Starts from a valid rota.
    pub fn new(rotation: &'a Rotation, rota: &[Place], random: Random) -> Self {
        let periods = rotation.periods.count();
        let mut caps = rotation.peaks(rota).expect("the rota is valid");
        if rotation.objective == Objective::Worst {
            caps = vec![rotation.objective.of(&caps); caps.len()];
        }
        let each_period: Vec<_> = (0..periods).map(|period| vec![period]).collect();
        let (seats, mut holders) = (seats(rotation, rota, &each_period), vec![0; rota.len()]);
        for (cell, seat) in seats.iter().enumerate() {
            holders[seat * periods + cell % periods] = cell / periods;
        }
        let days = rota.chunks(periods).enumerate();
        let costs: Vec<_> = days.map(|(person, day)| cost_of(rotation, person, day)).collect();
        let cost = costs.iter().fold((0, 0), |sum, each| (sum.0 + each.0, sum.1 + each.1));
        Self {
            rotation,
            random,
            periods,
            risks: caps.clone(),
            caps,
            rota: rota.to_vec(),
            seats,
            holders,
            costs,
            cost,
            swaps: Vec::new(),
            touched: Vec::new(),
            best_cost: cost,
            best: rota.to_vec(),
        }
    }

    /// Tries so many moves, while the temperature goes from one value to another.
    pub fn advance(&mut self, temperatures: (f64, f64), tries: usize) {
        let sweep = self.rotation.people();
        let sweeps = tries.div_ceil(sweep);
        for done in 0..sweeps {
            let temperature = between(temperatures, done as f64 / sweeps as f64);
            for _ in 0..sweep {
                self.try_move(temperature);
            }
            if self.cost < self.best_cost {
                self.best_cost = self.cost;
                self.best.copy_from_slice(&self.rota);
            }
        }
    }

    fn cell(&self, person: usize, period: usize) -> usize {
        person * self.periods + period
    }

    fn holder(&self, seat: usize, period: usize) -> usize {
        self.holders[seat * self.periods + period]
    }

    fn swap(&mut self, one: usize, other: usize) {
        self.rota.swap(one, other);
        self.swaps.push((one, other));
    }

    /// Makes a move in `rota`, unless it returns `None`.
    fn propose(&mut self) -> Option<()> {
        let (people, periods) = (self.rotation.people(), self.periods);
        let (person, period) = (self.random.below(people), self.random.below(periods));
        let (other_period, kind) = (self.random.below(periods), self.random.below(16));
        self.touched.push(person);
        if kind < 4 {
            return self.exchange_periods(person, period, other_period, kind < 2);
        }
        // A place that they have in another period, or have today, is the most likely to help.
        let seat = match kind {
            4..10 => self.seats[self.cell(person, other_period)],
            10..12 => self.rotation.members[person].home.unwrap_or(people - 1),
            _ => self.random.below(people),
        };
        let other = Some(self.holder(seat, period)).filter(|&other| other != person)?;
        self.touched.push(other);
        let stretch = match self.random.below(8) {
            0..3 => period..period + 1,
            3 => 0..period + 1,
            4 => period..periods,
            5 => 0..periods,
            _ => period..period + 1 + self.random.below(periods - period),
        };
        for period in stretch.clone() {
            self.swap(self.cell(person, period), self.cell(other, period));
        }
        // With a third person, nobody needs the skills for a straight trade.
        if self.random.below(4) == 0 {
            let third = Some(self.random.below(people)).filter(|at| !self.touched.contains(at))?;
            self.touched.push(third);
            for period in stretch {
                self.swap(self.cell(other, period), self.cell(third, period));
            }
        }
        Some(())
    }

    /// A person exchanges two periods, and so does everyone who would then meet another: a Kempe
    /// chain. With `is_cut`, the chain ends early, and its last person trades with its first.
    fn exchange_periods(
        &mut self,
        first: usize,
        one: usize,
        two: usize,
        is_cut: bool,
    ) -> Option<()> {
        const LONGEST: usize = 48;
        let length = if is_cut { 2 + self.random.below(5) } else { LONGEST };
        let mut person = first;
        loop {
            let next = self.holder(self.seats[self.cell(person, two)], one);
            self.swap(self.cell(person, one), self.cell(person, two));
            if next != first && self.touched.len() == length {
                // The last has a seat that `next` has too, and the first has given one up.
                self.swap(self.cell(person, one), self.cell(first, two));
                return is_cut.then_some(());
            }
            if next == first {
                return (one != two).then_some(());
            }
            self.touched.push(next);
            person = next;
        }
    }

    fn try_move(&mut self, temperature: f64) {
        self.swaps.clear();
        self.touched.clear();
        if self.propose().is_some() && self.is_accepted(temperature) {
            return self.keep();
        }
        for &(one, other) in self.swaps.iter().rev() {
            self.rota.swap(one, other);
        }
    }

    fn is_accepted(&mut self, temperature: f64) -> bool {
        let (rotation, periods) = (self.rotation, self.periods);
        // A whole day away from today's station weighs less than one change.
        let weighed = |(changes, away): Cost| changes as f64 + 0.4 * away as f64 / periods as f64;
        let day = |person: usize| &self.rota[person * periods..][..periods];
        let rise = |&at: &usize| weighed(cost_of(rotation, at, day(at))) - weighed(self.costs[at]);
        let luck = f64::from(exponential(self.random.below(1 << 16)));
        self.touched.iter().map(rise).sum::<f64>() <= temperature * luck
            && self.touched.iter().all(|&person| {
                day(person).iter().all(|&place| rotation.may_take(person, place))
                    && rotation.score(person, day(person), Order::Given, &mut self.risks) == 0.0
                    && self.risks.iter().zip(&self.caps).all(|(risk, cap)| risk <= cap)
            })
    }

    fn keep(&mut self) {
        for &(one, other) in &self.swaps {
            self.seats.swap(one, other);
        }
        for &person in &self.touched {
            let first = person * self.periods;
            for period in 0..self.periods {
                self.holders[self.seats[first + period] * self.periods + period] = person;
            }
            let new = cost_of(self.rotation, person, &self.rota[first..][..self.periods]);
            let old = std::mem::replace(&mut self.costs[person], new);
            self.cost = (self.cost.0 + new.0 - old.0, self.cost.1 + new.1 - old.1);
        }
    }
}

fn cost_of(rotation: &Rotation, person: usize, day: &[Place]) -> Cost {
    (changes(day), rotation.periods_away(person, day))
}
