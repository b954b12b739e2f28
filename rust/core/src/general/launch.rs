//! The launch order of a line, where the overload is limited: what the searches need of it.

use super::priced::Priced;
use super::problem::GeneralProblem;
use super::workplaces::{Capacity, Workplaces};
use crate::model::{Line, OverloadLimit, Product, ProductLimits, Random, tune};
use crate::sequence::{self, Day, Verdict};

/// The most work for settling whether some order suits some stations.
const MOST_WORK: i64 = 2_000_000;

/// The limits that an order has to keep.
#[derive(Clone, Copy)]
pub struct Launch<'a> {
    products: &'a ProductLimits,
    pub limit: &'a OverloadLimit,
}

impl<'a> Launch<'a> {
    /// Returns `None` if the overload is not limited.
    pub fn of(problem: &'a GeneralProblem) -> Option<Self> {
        let products = problem.base.restrictions.products.as_ref()?;
        Some(Self { products, limit: products.overload.as_ref()? })
    }

    /// Returns the day on the first stations, which have these times.
    fn day(&self, times: &[Vec<i64>]) -> Day {
        let windows: Vec<_> = (0..times.len()).map(|at| self.products.window(at)).collect();
        Day::new(times, &windows, self.limit.cycle, &self.limit.demand)
            .expect("the rules have been checked")
    }

    /// Returns the day on a line.
    pub fn day_of(&self, line: &Line) -> Day {
        self.day(&self.products.station_times(&line.station_of, line.station_count()))
    }

    fn day_in(&self, workplaces: &Workplaces, count: usize) -> Day {
        self.day(&(0..count).map(|at| workplaces.product_times(at)).collect::<Vec<_>>())
    }
}

/// Returns the line with an order, if it needs one: one that keeps the limit, if that is easily found.
pub fn with_order(problem: &GeneralProblem, line: Line) -> Line {
    let Some(launch) = Launch::of(problem) else { return line };
    let sequence = match sequence::order_within(&launch.day_of(&line), launch.limit.most, &mut 0) {
        Verdict::Found(order) => order,
        _ => sequence::even_order(&launch.limit.demand),
    };
    Line { sequence, ..line }
}

/// Lets the launch order of a walk, if it has one, walk too. Returns the tries made.
pub fn reorder(
    problem: &GeneralProblem,
    priced: &mut Priced,
    temperature: f32,
    tries_of_line: usize,
    random: &mut Random,
) -> usize {
    let Some(launch) = Launch::of(problem) else { return 0 };
    let day = launch.day_in(&priced.workplaces, problem.base.stations);
    let (order, most) = (&priced.workplaces.sequence, launch.limit.most);
    let tries = (tune(7) * tries_of_line.max(order.len()) as f64) as usize;
    let temperature = priced.costs.excess_worth(Capacity::Overload, temperature) * tune(10);
    priced.set_sequence(sequence::reordered(&day, order, most, temperature, tries, random));
    tries
}

/// What an exact search over lines knows of their orders.
pub struct Orders<'a> {
    launch: Launch<'a>,
    /// The last one that suited some stations. It often suits the next too.
    pub last_found: Vec<Product>,
    /// The lowest objective of a line for which neither an order nor a proof was found.
    pub lowest_undecided: i64,
}

impl<'a> Orders<'a> {
    /// Returns `None` if the overload is not limited.
    pub fn new(problem: &'a GeneralProblem) -> Option<Self> {
        let launch = Launch::of(problem)?;
        let last_found = sequence::even_order(&launch.limit.demand);
        Some(Self { launch, last_found, lowest_undecided: i64::MAX })
    }

    /// Returns whether some order suits the first so many workplaces, if that can be told. It adds
    /// the steps that it took to `work`.
    pub fn exist(
        &mut self,
        workplaces: &Workplaces,
        count: usize,
        work: &mut usize,
    ) -> Option<bool> {
        let (day, most) = (self.launch.day_in(workplaces, count), self.launch.limit.most);
        *work += 10 + self.last_found.len() * count / 8;
        if day.is_within(&self.last_found, most) {
            return Some(true);
        }
        let mut left = MOST_WORK;
        let verdict = sequence::order_within(&day, most, &mut left);
        *work += (MOST_WORK - left) as usize;
        match verdict {
            Verdict::Found(order) => {
                self.last_found = order;
                Some(true)
            }
            Verdict::Refuted => Some(false),
            Verdict::Undecided { .. } => None,
        }
    }
}
