//! What each task costs each person, such that no station of theirs costs more than their budget.
//!
//! Whoever does a task, it costs at least what it does the cheapest person who is left. So no line
//! completes a part whose other tasks cost more than the other people's budgets.
//!
//! First each task gets one price for all, by Lagrangian relaxation: it rises while no person's best
//! load has the task, and falls while several have. Then each person's prices are *lifted* on the
//! tasks that are in none of their best loads.

use super::best_load::BestLoad;
use super::table::{NOBODY, Table, members};
use crate::model::between;

/// What all tasks cost together, at first.
const TOTAL: f64 = 1e6;
/// The price of a task that a person cannot take. It passes all budgets, and all tasks at this price
/// still fit 31 bits.
pub const TOO_DEAR: i32 = 1 << 23;
/// The first and the last step of the relaxation: from scratch, and from earlier prices.
const COLD_STEPS: (f64, f64) = (0.3, 0.04);
const WARM_STEPS: (f64, f64) = (0.11, 0.02);
const LEAST_PRICE: f64 = 20.0;
const ROUNDS_FOR_RATES: usize = 100;

/// The prices and budgets for one aim.
pub struct Prices {
    /// By person, then task.
    pub of_person: Vec<Vec<i32>>,
    /// By person.
    pub budgets: Vec<i32>,
    /// By task: each price with its person, from the cheapest up, and then `NOBODY` twice.
    pub offers: Vec<Vec<(i32, u8)>>,
}

/// How the prices are to be found.
#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: usize,
    pub lifts: usize,
    /// The share of each price that only follows the task's value. It weakens the bound, but is the
    /// better guide once the best loads are gone.
    pub plain_share: f64,
}

/// Prices in the making.
pub struct Pricing {
    effort: Effort,
    steps: (f64, f64),
    rooms: Vec<i64>,
    loads: Vec<BestLoad>,
    /// By task: the price for all, and its sum over the later rounds.
    common: Vec<f64>,
    sums: Vec<f64>,
    /// Empty until the relaxation is done.
    of_person: Vec<Vec<i32>>,
    budgets: Vec<i32>,
    /// The rounds done, and then the lifts of one person each.
    steps_done: usize,
}

impl Pricing {
    /// Starts from the `common` prices of an earlier pricing, if there was one.
    pub fn new(table: &Table, rooms: Vec<i64>, effort: Effort, common: Option<Vec<f64>>) -> Self {
        let largest = rooms.iter().copied().max().unwrap_or(0);
        let of_the_best = |task: usize| {
            let mut values: Vec<_> =
                table.values.iter().map(|own| own[task].min(largest)).collect();
            values.sort_unstable();
            1.0 + values.iter().take(3).sum::<i64>() as f64
        };
        let best_load = |(person, &room): (usize, &i64)| BestLoad::new(table, person, room);
        Self {
            effort,
            steps: if common.is_some() { WARM_STEPS } else { COLD_STEPS },
            loads: rooms.iter().enumerate().map(best_load).collect(),
            rooms,
            common: common.unwrap_or_else(|| (0..table.task_count()).map(of_the_best).collect()),
            sums: vec![0.0; table.task_count()],
            of_person: Vec::new(),
            budgets: Vec::new(),
            steps_done: 0,
        }
    }

    /// Takes a step, and takes its cost off `work`. Returns whether the prices are ready.
    pub fn advance(&mut self, table: &Table, work: &mut i64) -> bool {
        let (Effort { rounds, lifts, .. }, people) = (self.effort, self.loads.len());
        if self.steps_done < rounds {
            self.relax(table.stations, work);
        } else if self.steps_done == rounds {
            self.common.clone_from(&self.sums);
            let prices = in_whole_numbers(&self.common);
            self.budgets = self.loads.iter_mut().map(|load| load.search(&prices, work)).collect();
            self.of_person = vec![prices; people];
        } else {
            self.lift(table, (self.steps_done - rounds - 1) % people, work);
        }
        self.steps_done += 1;
        self.steps_done > rounds + lifts * people
    }

    fn relax(&mut self, stations: usize, work: &mut i64) {
        let prices = in_whole_numbers(&self.common);
        let mut best: Vec<_> =
            self.loads.iter_mut().map(|each| (each.search(&prices, work), each.load)).collect();
        best.sort_unstable_by(|one, other| other.cmp(one));
        let mut uses = vec![0.0; prices.len()];
        for task in best.iter().take(stations).flat_map(|&(_, load)| members(load)) {
            uses[task] += 1.0;
        }
        let used: f64 =
            uses.iter().zip(&prices).map(|(uses, &price)| uses * f64::from(price)).sum();
        let progress = self.steps_done as f64 / self.effort.rounds as f64;
        let step = between(self.steps, progress);
        for (task, price) in prices.into_iter().map(f64::from).enumerate() {
            let shortage = 1.0 - uses[task] * TOTAL / used.max(1.0);
            self.common[task] = price.max(LEAST_PRICE) * (step * shortage.max(-4.0)).exp();
            if 2 * (self.steps_done + 1) > self.effort.rounds {
                self.sums[task] += price;
            }
        }
    }

    /// Each task takes of its loads' least slack the share that it has of the room. The shares of a
    /// load add up to one at most, so none passes the budget.
    fn lift(&mut self, table: &Table, person: usize, work: &mut i64) {
        if let Some(twin) = table.twins[person] {
            (self.of_person[person], self.budgets[person]) =
                (self.of_person[twin].clone(), self.budgets[twin]);
            return;
        }
        let (prices, best) = (&mut self.of_person[person], &mut self.loads[person]);
        let (values, room) = (&table.values[person], self.rooms[person]);
        let mut rises = vec![0; prices.len()];
        for task in (0..prices.len()).filter(|&task| (1..=room).contains(&values[task])) {
            // With such a price, the best load is sure to have the task.
            prices[task] += TOO_DEAR;
            best.load = 1 << task;
            let slack = (self.budgets[person] + TOO_DEAR - best.search(prices, work)).max(0);
            prices[task] -= TOO_DEAR;
            rises[task] = (i128::from(slack) * i128::from(values[task]) / i128::from(room)) as i32;
        }
        prices.iter_mut().zip(rises).for_each(|(price, rise)| *price += rise);
    }

    /// Returns the prices, and those for all that the next pricing may start from.
    pub fn finish(self, table: &Table) -> (Prices, Vec<f64>) {
        let Self { effort, rooms, common, mut of_person, mut budgets, .. } = self;
        let kept = 1.0 - effort.plain_share;
        for (person, rate) in rates(table, &rooms).into_iter().enumerate() {
            let blended = |own: i32, value: i64| {
                kept * f64::from(own) + effort.plain_share * rate * value as f64
            };
            for (price, &value) in of_person[person].iter_mut().zip(&table.values[person]) {
                *price =
                    if value > rooms[person] { TOO_DEAR } else { blended(*price, value) as i32 };
            }
            budgets[person] = blended(budgets[person], rooms[person]) as i32 + 1;
        }
        let offers = |task: usize| {
            let own = of_person.iter().zip(0..).map(|(prices, person)| (prices[task], person));
            let mut offers: Vec<_> = own.filter(|&(price, _)| price < TOO_DEAR).collect();
            offers.sort_unstable();
            offers.extend([(TOO_DEAR, NOBODY as u8); 2]);
            offers
        };
        let offers = (0..table.task_count()).map(offers).collect();
        (Prices { of_person, budgets, offers }, common)
    }
}

fn in_whole_numbers(prices: &[f64]) -> Vec<i32> {
    let scale = TOTAL / prices.iter().sum::<f64>();
    prices.iter().map(|price| (price * scale) as i32).collect()
}

/// Returns a price for a step of each person's value, at which all are about equally in demand.
fn rates(table: &Table, rooms: &[i64]) -> Vec<f64> {
    let (people, mut rates) = (0..rooms.len(), vec![1.0_f64; rooms.len()]);
    for round in 0..ROUNDS_FOR_RATES {
        let mut fullness = vec![0.0; rooms.len()];
        for task in 0..table.task_count() {
            let able = people.clone().filter(|&person| table.values[person][task] <= rooms[person]);
            let price = |person: &usize| rates[*person] * table.values[*person][task] as f64;
            if let Some(person) = able.min_by(|one, other| price(one).total_cmp(&price(other))) {
                fullness[person] += table.values[person][task] as f64 / rooms[person].max(1) as f64;
            }
        }
        let mean = (fullness.iter().sum::<f64>() / rooms.len() as f64).max(1e-9);
        let step = 2.0 / (10 + round) as f64;
        for (rate, fullness) in rates.iter_mut().zip(fullness) {
            *rate *= (step * (fullness / mean - 1.0).min(3.0)).exp();
        }
    }
    let all: f64 = rates.iter().zip(rooms).map(|(rate, &room)| rate * room.max(1) as f64).sum();
    rates.iter().map(|rate| rate * TOTAL / all).collect()
}
