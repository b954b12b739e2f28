//! A day on a given line: the units to launch, and what each product takes in each station.

use crate::model::overload::{least_overload, meets_demand, overload};
use crate::model::{Error, MAX_TOTAL, Product, adds_up_safely, is_valid_demand, require};

/// What a launch order is sought for. It leaves out the stations that no order can overload.
#[derive(Clone, Debug)]
pub struct Day {
    /// The units of each product.
    pub(crate) demand: Vec<usize>,
    /// By station: its window less the cycle.
    pub(crate) rooms: Vec<i64>,
    /// By product, then station: its time less the cycle.
    excesses: Vec<i64>,
}

impl Day {
    /// Checks the data. `times` are by station and then product, and each station has a window.
    pub fn new(
        times: &[Vec<i64>],
        windows: &[i64],
        cycle: i64,
        demand: &[usize],
    ) -> Result<Self, Error> {
        let is_complete =
            times.len() == windows.len() && times.iter().all(|row| row.len() == demand.len());
        require(is_valid_demand(demand) && is_complete, Error::Demand)?;
        let is_in_range = cycle >= 0
            && windows.iter().all(|window| (cycle..=MAX_TOTAL).contains(window))
            && (0..demand.len())
                .all(|product| adds_up_safely(times.iter().map(|row| &row[product])));
        require(is_in_range, Error::Values)?;
        let busy: Vec<_> =
            (0..times.len()).filter(|&at| times[at].iter().any(|&time| time > cycle)).collect();
        let of_product = |product: usize| busy.iter().map(move |&at| times[at][product] - cycle);
        Ok(Self {
            demand: demand.to_vec(),
            rooms: busy.iter().map(|&at| windows[at] - cycle).collect(),
            excesses: (0..demand.len()).flat_map(of_product).collect(),
        })
    }

    /// Returns the number of units.
    pub(crate) fn units(&self) -> usize {
        self.demand.iter().sum()
    }

    /// Returns the number of products.
    pub(crate) fn products(&self) -> usize {
        self.demand.len()
    }

    /// Returns the number of stations that can have overload.
    pub(crate) fn stations(&self) -> usize {
        self.rooms.len()
    }

    /// Returns a product's excess in each station.
    #[inline(always)]
    pub(crate) fn excesses(&self, product: usize) -> &[i64] {
        &self.excesses[product * self.stations()..][..self.stations()]
    }

    /// Returns each station's overload under an order.
    pub(crate) fn overloads(&self, order: &[Product]) -> Vec<i64> {
        let of = |at: usize| {
            overload(order, |product| self.excesses(product)[at], self.rooms[at], i64::MAX)
        };
        (0..self.stations()).map(of).collect()
    }

    /// Returns whether an order holds just the demand.
    pub(crate) fn is_met_by(&self, order: &[Product]) -> bool {
        meets_demand(order, &self.demand)
    }

    /// Returns whether an order gives no station more than the `most` overload.
    pub(crate) fn is_within(&self, order: &[Product], most: i64) -> bool {
        self.overloads(order).iter().all(|&overload| overload <= most)
    }

    /// Returns for each station an overload that no order of these units is under.
    pub(crate) fn least_overloads(&self, units: &[usize]) -> impl Iterator<Item = i64> {
        let stations = self.rooms.iter().enumerate();
        stations
            .map(|(at, &room)| least_overload(units, |product| self.excesses(product)[at], room))
    }
}
