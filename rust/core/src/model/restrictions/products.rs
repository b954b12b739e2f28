//! Each product's own times, and what a station may hold of them.

use std::sync::Arc;

use crate::model::overload::{Product, least_overload, overload};

/// The limit on a station's overload in a day.
#[derive(Clone, Debug)]
pub struct OverloadLimit {
    pub cycle: i64,
    pub most: i64,
    /// The units of each product.
    pub demand: Arc<[usize]>,
    /// The launch order. While it is empty, a station need only keep the limit in some order, as
    /// far as `least_overload` can tell.
    pub order: Arc<[Product]>,
}

/// The tasks' times by product. No product's time in a station may pass the station's window.
#[derive(Clone, Debug)]
pub struct ProductLimits {
    /// The number of products.
    pub count: usize,
    /// By task, then product.
    times: Vec<i64>,
    window: i64,
    /// Those of the first stations, in place of `window`.
    own_windows: Vec<i64>,
    pub overload: Option<OverloadLimit>,
}

impl ProductLimits {
    /// Makes the limits from the times by task and then product.
    pub fn new(count: usize, times: Vec<i64>, window: i64, own_windows: Vec<i64>) -> Self {
        Self { count, times, window, own_windows, overload: None }
    }

    /// Returns the limits for some tasks in some stations, both numbered anew.
    pub fn among(&self, tasks: &[usize], stations: &[usize]) -> Self {
        let own_windows = stations.iter().filter_map(|&at| self.own_windows.get(at).copied());
        Self {
            times: tasks.iter().flat_map(|&task| self.of(task)).copied().collect(),
            own_windows: own_windows.collect(),
            overload: self.overload.clone(),
            ..*self
        }
    }

    /// Returns a task's time on each product.
    #[inline(always)]
    pub fn of(&self, task: usize) -> &[i64] {
        &self.times[task * self.count..][..self.count]
    }

    /// Gives a task another time on each product.
    pub fn set_task(&mut self, task: usize, time: impl Fn(usize) -> i64) {
        for product in 0..self.count {
            self.times[task * self.count + product] = time(product);
        }
    }

    /// Returns each task's time on one product.
    pub fn lane(&self, product: usize) -> Vec<i64> {
        self.times[product..].iter().step_by(self.count).copied().collect()
    }

    /// Returns the mean of all the times.
    pub fn mean_time(&self) -> f64 {
        self.times.iter().map(|&time| time as f64).sum::<f64>() / self.times.len() as f64
    }

    /// Returns the most time that a product may take in a station.
    #[inline(always)]
    pub fn window(&self, station: usize) -> i64 {
        self.own_windows.get(station).copied().unwrap_or(self.window)
    }

    /// Returns the longest window on a line of so many stations.
    pub fn longest_window(&self, stations: usize) -> i64 {
        let distinct = stations.min(self.own_windows.len() + 1);
        (0..distinct).map(|station| self.window(station)).max().unwrap_or(self.window)
    }

    /// Returns the shortest window that any station can have.
    pub fn shortest_window(&self) -> i64 {
        self.own_windows.iter().copied().fold(self.window, i64::min)
    }

    /// Returns whether the stations differ in their windows.
    pub fn has_own_windows(&self) -> bool {
        !self.own_windows.is_empty()
    }

    /// Adds a task's times to a station's.
    #[inline(always)]
    pub fn add(&self, sums: &mut [i64], task: usize) {
        sums.iter_mut().zip(self.of(task)).for_each(|(sum, time)| *sum += time);
    }

    /// Returns whether a station may have these times.
    #[inline]
    pub fn hold(&self, station: usize, sums: &[i64]) -> bool {
        let window = self.window(station);
        sums.iter().all(|&sum| sum <= window) && self.keeps_overload(window, |at| sums[at])
    }

    /// Returns whether the task may join a station that has these times.
    #[inline(always)]
    pub fn admit(&self, station: usize, sums: &[i64], task: usize) -> bool {
        let (window, times) = (self.window(station), self.of(task));
        // Only signs are compared, since SSE2 cannot compare 64-bit numbers.
        let signs = sums.iter().zip(times).fold(0, |all, (sum, time)| all | (window - sum - time));
        signs >= 0 && self.keeps_overload(window, |at| sums[at] + times[at])
    }

    #[inline(always)]
    fn keeps_overload(&self, window: i64, time: impl Fn(usize) -> i64) -> bool {
        self.overload.as_ref().is_none_or(|limit| limit.excess(&limit.order, window, time, 0) <= 0)
    }

    /// Returns whether the task takes at least as long as the other on every product.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.of(task).iter().zip(self.of(other)).all(|(own, other)| own >= other)
    }

    /// Returns each station's times in a line, by station and then product.
    pub fn station_times(&self, station_of: &[usize], stations: usize) -> Vec<Vec<i64>> {
        let mut times = vec![vec![0; self.count]; stations];
        for (task, &station) in station_of.iter().enumerate() {
            self.add(&mut times[station], task);
        }
        times
    }
}

impl OverloadLimit {
    /// Returns by how much a station with these times passes the limit, in an order that may be
    /// empty. It keeps the limit if that is not above zero. Any value over `enough` stands for all.
    #[inline(always)]
    pub fn excess(
        &self,
        order: &[Product],
        window: i64,
        time: impl Fn(usize) -> i64,
        enough: i64,
    ) -> i64 {
        let (excess, room) = (|product| time(product) - self.cycle, window - self.cycle);
        let overload = if (0..self.demand.len()).all(|product| excess(product) <= 0) {
            0
        } else if order.is_empty() {
            least_overload(&self.demand, excess, room)
        } else {
            overload(order, excess, room, self.most.saturating_add(enough))
        };
        overload - self.most
    }
}
