//! Simulated annealing on a smooth maximum of the people's risks, which sharpens as it cools.
//!
//! Periods of one length are alike, unless an index goes by the longest stay. So two people may
//! trade places from different periods, and the timetable is made afterwards.

use super::factor::Order;
use super::matching::{seats, timetable};
use super::periods::Place;
use super::problem::{Rotation, raise};
use crate::model::{Objective, Random, between, exponential};

/// A move may add about this many times an average person's weight.
const HEAT: f64 = 1.5;
/// Until a rota keeps the limits, a move may add about this much breach.
const BREACH_HEAT: f64 = 0.12;

/// What all annealers share.
pub struct Neighbours {
    /// Periods that are alike, and for each period which group it is in.
    groups: Vec<Vec<usize>>,
    group_of: Vec<usize>,
    /// For each person, the stations that they may work.
    stations: Vec<Vec<Place>>,
}

impl Neighbours {
    pub fn new(rotation: &Rotation) -> Self {
        let periods = 0..rotation.periods.count();
        let groups: Vec<Vec<usize>> = if rotation.depends_on_order() {
            periods.clone().map(|period| vec![period]).collect()
        } else {
            rotation.periods.by_length()
        };
        let group_of = |period| groups.iter().position(|group| group.contains(&period));
        let stations =
            |person| (0..rotation.off()).filter(|&at| rotation.may_take(person, at)).collect();
        Self {
            group_of: periods.filter_map(group_of).collect(),
            stations: (0..rotation.people()).map(stations).collect(),
            groups,
        }
    }
}

/// A person, and one of their periods.
type Cell = (usize, usize);

pub struct Annealer<'a> {
    rotation: &'a Rotation,
    neighbours: &'a Neighbours,
    random: Random,
    periods: usize,
    days: Vec<Place>,
    /// A turn is a seat in one period. Each cell holds one, from a period of its own group.
    turn_in: Vec<usize>,
    cell_of: Vec<Cell>,
    /// By person, then factor.
    risks: Vec<i64>,
    weights: Vec<f64>,
    breaches: Vec<f64>,
    people_in_breach: usize,
    /// A risk that is 1 ÷ `sharpness` under its factor's `reference` weighs half.
    sharpness: f64,
    reference: Vec<i64>,
    totals: Vec<f64>,
    /// The move that is being tried, and what follows from it.
    swaps: Vec<(Cell, Cell)>,
    touched: Vec<usize>,
    new_risks: Vec<i64>,
    new_breaches: Vec<f64>,
    new_totals: Vec<f64>,
    best: Option<(i64, Vec<Place>)>,
}

impl<'a> Annealer<'a> {
    /// Starts from a rota, which may break the people's limits for the day.
    pub fn new(
        rotation: &'a Rotation,
        neighbours: &'a Neighbours,
        rota: &[Place],
        random: Random,
    ) -> Self {
        let (people, periods) = (rotation.people(), rotation.periods.count());
        let factors = rotation.factors.len();
        let each_period: Vec<_> = (0..periods).map(|period| vec![period]).collect();
        let seats = seats(rotation, rota, &each_period).into_iter().enumerate();
        let turn_in: Vec<_> = seats.map(|(cell, seat)| seat * periods + cell % periods).collect();
        let mut cell_of = vec![(0, 0); rota.len()];
        for (cell, &turn) in turn_in.iter().enumerate() {
            cell_of[turn] = (cell / periods, cell % periods);
        }
        let mut risks = vec![0; people * factors];
        let days = rota.chunks(periods).zip(risks.chunks_mut(factors)).enumerate();
        let breaches: Vec<_> =
            days.map(|(at, (day, risks))| rotation.score(at, day, Order::Given, risks)).collect();
        Self {
            rotation,
            neighbours,
            random,
            periods,
            days: rota.to_vec(),
            turn_in,
            cell_of,
            weights: vec![0.0; risks.len()],
            new_risks: risks.clone(),
            risks,
            people_in_breach: breaches.iter().filter(|&&breach| breach > 0.0).count(),
            new_breaches: breaches.clone(),
            breaches,
            sharpness: 0.0,
            reference: vec![0; factors],
            totals: vec![0.0; factors],
            swaps: Vec::new(),
            touched: Vec::new(),
            new_totals: vec![0.0; factors],
            best: None,
        }
    }

    /// Returns the best rota so far, if its objective is under this one.
    pub fn better_than(&self, objective: i64) -> Option<Vec<Place>> {
        let (_, days) = self.best.as_ref().filter(|(own, _)| *own < objective)?;
        Some(timetable(self.rotation, days, &self.neighbours.groups))
    }

    /// Tries so many moves, while the softness of the maximum goes from one risk to another.
    pub fn advance(&mut self, softness: (f64, f64), tries: usize) {
        let sweep = (4 * self.rotation.people()).max(64);
        let sweeps = tries.div_ceil(sweep);
        for done in 0..sweeps {
            self.sharpness = 1.0 / between(softness, done as f64 / sweeps as f64);
            self.weigh();
            for _ in 0..sweep {
                self.try_move();
            }
        }
        self.weigh();
    }

    /// Keeps the rota if it is the best, and weighs every risk against the present peaks.
    fn weigh(&mut self) {
        let factors = self.reference.len();
        self.reference.fill(0);
        for risks in self.risks.chunks(factors) {
            raise(&mut self.reference, risks);
        }
        let objective = self.rotation.objective.of(&self.reference);
        if self.people_in_breach == 0 && self.best.as_ref().is_none_or(|best| objective < best.0) {
            self.best = Some((objective, self.days.clone()));
        }
        if self.rotation.objective == Objective::Worst {
            self.reference.fill(objective);
        }
        self.totals.fill(0.0);
        for first in (0..self.risks.len()).step_by(factors) {
            for factor in 0..factors {
                self.weights[first + factor] = self.weight(factor, self.risks[first + factor]);
                self.totals[factor] += self.weights[first + factor];
            }
        }
    }

    #[inline]
    fn weight(&self, factor: usize, risk: i64) -> f64 {
        power_of_two(self.sharpness * (risk - self.reference[factor]) as f64)
    }

    #[inline]
    fn at(&self, (person, period): Cell) -> usize {
        person * self.periods + period
    }

    /// Returns a cell of any period like this one, with a place that the person may take.
    #[inline]
    fn offer_for(&mut self, (person, period): Cell) -> Option<Cell> {
        let (stations, rotation) = (&self.neighbours.stations[person], self.rotation);
        let spare = rotation.people() - rotation.stations;
        let choice = self.random.below(stations.len() + spare);
        let seat = match stations.get(choice) {
            Some(&station) => usize::from(station),
            None => rotation.stations + choice - stations.len(),
        };
        let group = &self.neighbours.groups[self.neighbours.group_of[period]];
        let cell =
            *self.cell_of.get(seat * self.periods + group[self.random.below(group.len())])?;
        Some(cell).filter(|(other, _)| !self.touched.contains(other))
    }

    #[inline]
    fn swap(&mut self, one: Cell, other: Cell) {
        let cells = (self.at(one), self.at(other));
        self.days.swap(cells.0, cells.1);
        self.swaps.push((one, other));
    }

    #[inline]
    fn may_keep(&self, cell: Cell) -> bool {
        self.rotation.may_take(cell.0, self.days[self.at(cell)])
    }

    /// Makes a move in `days`. Returns whether everybody may work what they then have.
    fn propose(&mut self) -> Option<bool> {
        let first = (self.random.below(self.rotation.people()), self.random.below(self.periods));
        self.touched.push(first.0);
        let mut cell = self.offer_for(first)?;
        let (given, taken) = (self.days[self.at(first)], self.days[self.at(cell)]);
        if given == taken {
            return None;
        }
        self.touched.push(cell.0);
        self.swap(first, cell);
        let kind = self.random.below(32);
        match kind {
            0..4 => self.trade_stretch(first, cell.0),
            4..8 => self.trade_repeats(first.0, cell.0, given, taken),
            8..12 => {
                let (one, other) =
                    (self.random.below(self.periods), self.random.below(self.periods));
                if self.neighbours.group_of[one] == self.neighbours.group_of[other] {
                    self.swap((first.0, one), (cell.0, other));
                }
            }
            _ => {
                // Whoever cannot work what they were given passes it on. Some skills allow only
                // long circles.
                let longest = if kind == 12 { self.rotation.people().min(64) } else { 3 };
                while self.touched.len() < longest && !self.may_keep(cell) {
                    let Some(next) = (0..8).find_map(|_| self.offer_for(cell)) else { break };
                    self.touched.push(next.0);
                    self.swap(cell, next);
                    cell = next;
                }
            }
        }
        Some(self.swaps.iter().all(|&(one, other)| self.may_keep(one) && self.may_keep(other)))
    }

    /// Two people also trade the periods that follow.
    fn trade_stretch(&mut self, (person, period): Cell, other: usize) {
        for period in period + 1..=period + self.random.below(self.periods - period) {
            self.swap((person, period), (other, period));
        }
    }

    /// Two people also trade their further periods in the same two places.
    fn trade_repeats(&mut self, person: usize, other: usize, given: Place, taken: Place) {
        let neighbours = self.neighbours;
        for period in 0..self.periods {
            if self.days[self.at((person, period))] == given {
                let mut alike = neighbours.groups[neighbours.group_of[period]].iter();
                if let Some(&own) = alike.find(|&&own| self.days[self.at((other, own))] == taken) {
                    self.swap((person, period), (other, own));
                }
            }
        }
    }

    fn try_move(&mut self) {
        self.swaps.clear();
        self.touched.clear();
        if self.propose() == Some(true) && self.is_accepted() {
            return self.keep();
        }
        for &(one, other) in self.swaps.iter().rev() {
            self.days.swap(one.0 * self.periods + one.1, other.0 * self.periods + other.1);
        }
    }

    fn is_accepted(&mut self) -> bool {
        let (factors, mut more_breach) = (self.reference.len(), 0.0);
        self.new_totals.copy_from_slice(&self.totals);
        for &person in &self.touched {
            let day = &self.days[person * self.periods..][..self.periods];
            let risks = &mut self.new_risks[person * factors..][..factors];
            self.new_breaches[person] = self.rotation.score(person, day, Order::Given, risks);
            more_breach += self.new_breaches[person] - self.breaches[person];
            for (factor, at) in (person * factors..).take(factors).enumerate() {
                self.new_totals[factor] +=
                    self.weight(factor, self.new_risks[at]) - self.weights[at];
            }
        }
        let luck = f64::from(exponential(self.random.below(1 << 16)));
        if self.people_in_breach > 0 {
            return more_breach <= BREACH_HEAT * luck;
        }
        let (new, old): (f64, f64) = match self.rotation.objective {
            Objective::Mean => (self.new_totals.iter().product(), self.totals.iter().product()),
            Objective::Worst => (self.new_totals.iter().sum(), self.totals.iter().sum()),
        };
        more_breach <= 0.0 && new <= old * (1.0 + HEAT * luck / self.rotation.people() as f64)
    }

    fn keep(&mut self) {
        let factors = self.reference.len();
        for &(one, other) in &self.swaps {
            let cells = (self.at(one), self.at(other));
            self.turn_in.swap(cells.0, cells.1);
            self.cell_of[self.turn_in[cells.0]] = one;
            self.cell_of[self.turn_in[cells.1]] = other;
        }
        let was_in_breach = self.people_in_breach > 0;
        for &person in &self.touched {
            self.people_in_breach += usize::from(self.new_breaches[person] > 0.0);
            self.people_in_breach -= usize::from(self.breaches[person] > 0.0);
            self.breaches[person] = self.new_breaches[person];
            for (factor, at) in (person * factors..).take(factors).enumerate() {
                self.risks[at] = self.new_risks[at];
                self.weights[at] = self.weight(factor, self.risks[at]);
            }
        }
        // Once a peak has gone, what is left of its total is only the error of rounding.
        let has_fallen =
            self.new_totals.iter().zip(&self.totals).any(|(new, old)| *new < 1e-3 * old);
        std::mem::swap(&mut self.totals, &mut self.new_totals);
        if self.people_in_breach == 0 && (has_fallen || was_in_breach) {
            self.weigh();
        }
    }
}

/// Returns about 2 to the power of `exponent`, written into the bits of a float.
#[inline]
fn power_of_two(exponent: f64) -> f64 {
    f64::from_bits(((exponent.clamp(-200.0, 200.0) + 1023.0) * (1_u64 << 52) as f64) as i64 as u64)
}
