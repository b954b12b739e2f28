//! A validated problem.

use std::ops::Range;

use super::error::{Error, require};
use super::graph::Graph;
use super::line::{Line, Solution, close_gaps};
use super::load::{AREA, FIRST_RISK, Load, TIME};
use super::objective::Objective;
use super::occupancy::keeps_joint_restrictions;
use super::restrictions::Restrictions;
use super::route::{Legs, OnePass, Route};
use super::sizes::{MAX_FACTORS, MAX_TASKS, MAX_TOTAL, adds_up_safely};
use super::windows::Windows;

/// The tasks, the stations and all that a line must keep.
///
/// Time, area and each factor's risk are the *lanes* of a task, in that order.
#[derive(Clone, Debug)]
pub struct Problem {
    pub stations: usize,
    pub graph: Graph,
    /// By lane, then task.
    pub values: Vec<Vec<i64>>,
    /// By lane, then task: its value plus that of all tasks that must come before it.
    pub heads: Vec<Vec<i64>>,
    /// By lane, then task: its value plus that of all tasks that must come after it.
    pub tails: Vec<Vec<i64>>,
    /// By lane: the most that a station may hold. The lane's total stands for "no limit".
    pub limits: Vec<i64>,
    /// By station: the most area that it may hold. Those past the end have only the lane's limit.
    own_areas: Vec<i64>,
    pub restrictions: Restrictions,
    pub objective: Objective,
    pub route: &'static dyn Route,
}

impl Problem {
    /// Returns a problem without rules, on the usual route.
    ///
    /// `values` holds the times, the areas, and then the risks of each factor. `limits` holds their
    /// limits in the same order, and may stop early.
    pub fn new(
        values: Vec<Vec<i64>>,
        arcs: &[(usize, usize)],
        stations: usize,
        limits: &[Option<i64>],
    ) -> Result<Self, Error> {
        let factors = values.len().saturating_sub(FIRST_RISK);
        require((1..=MAX_FACTORS).contains(&factors), Error::Factors)?;
        let tasks = values[TIME].len();
        let is_complete = values.iter().all(|lane| lane.len() == tasks);
        require(is_complete && (1..=MAX_TASKS).contains(&tasks), Error::Tasks)?;
        require((1..=tasks).contains(&stations), Error::Stations)?;
        let is_in_range = adds_up_safely(&values[TIME])
            && adds_up_safely(&values[AREA])
            && adds_up_safely(values[FIRST_RISK..].iter().flatten())
            && limits.iter().flatten().all(|&limit| limit >= 0);
        require(is_in_range, Error::Values)?;
        let graph = Graph::checked(tasks, arcs)?;
        Ok(Self::assemble(values, limits, graph, stations, Restrictions::none(tasks, stations)))
    }

    fn assemble(
        values: Vec<Vec<i64>>,
        given_limits: &[Option<i64>],
        graph: Graph,
        stations: usize,
        restrictions: Restrictions,
    ) -> Self {
        let mut limits: Vec<i64> = values.iter().map(|lane| lane.iter().sum()).collect();
        for (limit, given) in limits.iter_mut().zip(given_limits) {
            *limit = given.map_or(*limit, |given| given.min(*limit));
        }
        Self {
            stations,
            heads: graph.reversed().tails(&values),
            tails: graph.tails(&values),
            graph,
            values,
            limits,
            own_areas: Vec::new(),
            restrictions,
            objective: Objective::Mean,
            route: &OnePass,
        }
    }

    /// Returns the same tasks, rules and route with other lanes, under the paper's objective.
    pub fn with_values(&self, values: Vec<Vec<i64>>, limits: &[Option<i64>]) -> Self {
        let (graph, restrictions) = (self.graph.clone(), self.restrictions.clone());
        let mut problem = Self::assemble(values, limits, graph, self.stations, restrictions);
        problem.route = self.route;
        problem.with_own_areas(self.own_areas.clone())
    }

    /// Returns the problem with a limit of its own on the area of each of the first stations.
    pub fn with_own_areas(mut self, own_areas: Vec<i64>) -> Self {
        self.own_areas = own_areas;
        if self.has_own_areas() {
            let largest = (0..self.stations).map(|station| self.area_limit(station)).max();
            self.limits[AREA] = largest.unwrap_or(0);
        }
        self
    }

    /// Returns the same problem, with as much of its joint restrictions in the lanes as they can
    /// hold. The bounds and the beams see only those.
    pub fn tightened(self) -> Self {
        self.with_margins().with_longest_product()
    }

    /// Where area has no limit, its lane takes the times of the product that has the most work.
    fn with_longest_product(self) -> Self {
        let is_free = !(self.has_limit(AREA) || self.has_own_areas());
        let Some(products) = self.restrictions.products.as_ref().filter(|_| is_free) else {
            return self;
        };
        let lanes = (0..products.count).map(|product| products.lane(product));
        let times = lanes.max_by_key(|times| times.iter().sum::<i64>()).unwrap_or_default();
        // Coarser steps keep the loads narrow. Rounding down only loosens the limit.
        let step = 1 + (times.iter().sum::<i64>() >> 28);
        let (mut values, mut limits) = (self.values.clone(), self.given_limits());
        values[AREA] = times.iter().map(|time| time / step).collect();
        limits[AREA] = Some(products.longest_window(self.stations) / step);
        Self { objective: self.objective, ..self.with_values(values, &limits) }
    }

    /// Each time takes in the margin that a station rule is sure to need.
    fn with_margins(self) -> Self {
        let Some(least) = self.restrictions.station_rules.least_times() else { return self };
        let total = least.times.iter().sum::<f64>().max(1.0);
        if total > MAX_TOTAL as f64 {
            return self;
        }
        // Finer steps, as long as the loads stay narrow.
        let parts = ((1 << 28) as f64 / total).clamp(1.0, 1024.0).log2().floor().exp2();
        let (mut values, mut limits) = (self.values.clone(), self.given_limits());
        values[TIME] = least.times.iter().map(|time| (time * parts) as i64).collect();
        limits[TIME] = Some((least.cycle * parts) as i64);
        Self { objective: self.objective, ..self.with_values(values, &limits) }
    }

    /// Returns the problem with fewer stations, or `None` if a rule needs one that is gone.
    pub fn with_stations(&self, stations: usize) -> Option<Self> {
        let mut sized = Self { stations, ..self.clone() };
        sized.restrictions.places = self.restrictions.places.within(stations)?;
        Some(sized.with_own_areas(self.own_areas.clone()))
    }

    /// Returns the problem of placing again the tasks that a line has in some stations, and those
    /// tasks. It is `None` if there are fewer of them than stations.
    ///
    /// The stations are in rising order. The part has no legs, so where this problem has, the
    /// `graph` must be a straightened one.
    pub fn part(
        &self,
        graph: &Graph,
        stations: &[usize],
        station_of: &[usize],
    ) -> Option<(Self, Vec<usize>)> {
        let mut is_open = vec![false; self.stations];
        for &station in stations {
            is_open[station] = true;
        }
        let is_inside = |task: usize| is_open[station_of[task]];
        let tasks: Vec<_> = (0..station_of.len()).filter(|&task| is_inside(task)).collect();
        let range = |&task: &usize| {
            let held = |other: usize| (!is_inside(other)).then_some(station_of[other]);
            let (first, last) = self.restrictions.places.ranges[task];
            let first = graph.predecessors.of(task).filter_map(held).fold(first, usize::max);
            let last = graph.successors.of(task).filter_map(held).fold(last, usize::min);
            (
                stations.partition_point(|&at| at < first),
                stations.partition_point(|&at| at <= last) - 1,
            )
        };
        if tasks.len() < stations.len() {
            return None;
        }
        let ranges = tasks.iter().map(range).collect();
        let restrictions = self.restrictions.among(&tasks, stations, ranges, station_of);
        let (values, limits) =
            (self.values_of(&tasks), [TIME, AREA].map(|lane| Some(self.limits[lane])));
        let part =
            Self::assemble(values, &limits, graph.among(&tasks), stations.len(), restrictions);
        let own_areas = stations.iter().filter_map(|&at| self.own_areas.get(at).copied());
        Some((part.with_own_areas(own_areas.collect()), tasks))
    }

    /// Returns the values of some tasks, by lane.
    pub fn values_of(&self, tasks: &[usize]) -> Vec<Vec<i64>> {
        self.values.iter().map(|lane| tasks.iter().map(|&task| lane[task]).collect()).collect()
    }

    /// Returns the limits in the form that `new` and `with_values` take.
    pub fn given_limits(&self) -> Vec<Option<i64>> {
        self.limits.iter().copied().map(Some).collect()
    }

    /// Returns whether the stations differ in their limits on area.
    pub fn has_own_areas(&self) -> bool {
        !self.own_areas.is_empty()
    }

    /// Returns the most area that a station may hold.
    #[inline(always)]
    pub fn area_limit(&self, station: usize) -> i64 {
        let limit = self.limits[AREA];
        self.own_areas.get(station).map_or(limit, |&own| own.clamp(0, limit))
    }

    /// Returns whether splitting a station in two could make a line invalid.
    pub fn needs_station_numbers(&self) -> bool {
        self.restrictions.need_station_numbers() || self.has_own_areas()
    }

    /// Returns whether this is a valid line.
    pub fn allows(&self, station_of: &[usize]) -> bool {
        self.is_complete(station_of)
            && close_gaps(&mut station_of.to_vec()) == self.stations
            && self.allows_with_gaps(station_of)
    }

    /// Returns whether the line is valid but for stations left empty.
    pub fn allows_with_gaps(&self, station_of: &[usize]) -> bool {
        self.is_complete(station_of)
            && self.keeps_links(station_of)
            && (0..self.values.len()).all(|lane| self.peak(lane, station_of) <= self.limits[lane])
            && (!self.has_own_areas() || self.keeps_own_areas(station_of))
            && self.restrictions.hold_but_for_joint(station_of)
            && keeps_joint_restrictions(&self.restrictions, station_of)
    }

    /// Returns whether every task has a station of this problem.
    pub fn is_complete(&self, station_of: &[usize]) -> bool {
        station_of.len() == self.task_count() && station_of.iter().all(|&at| at < self.stations)
    }

    /// Returns whether the line keeps the precedences.
    pub fn keeps_links(&self, station_of: &[usize]) -> bool {
        self.route.keeps_links(&self.graph, station_of, self.stations)
    }

    fn keeps_own_areas(&self, station_of: &[usize]) -> bool {
        let mut areas = self.loads(AREA, station_of).into_iter().enumerate();
        areas.all(|(station, area)| area <= self.area_limit(station))
    }

    /// Returns legs for the line's tasks, if the route has legs and some keep the links.
    pub fn legs(&self, station_of: &[usize]) -> Option<Box<dyn Legs>> {
        self.route.legs(&self.graph, station_of, self.stations)
    }

    /// Returns the tasks in an order in which any of the line's stations can be cut in two.
    pub fn cutting_order(&self, station_of: &[usize]) -> Vec<usize> {
        match self.legs(station_of) {
            Some(legs) => legs.order(&self.graph),
            None => self.graph.order.clone(),
        }
    }

    /// Returns a valid line with its peaks and its objective.
    pub fn scored(&self, station_of: Vec<usize>) -> Solution {
        let peaks = self.peaks(&station_of);
        Solution { line: Line::new(station_of), value: self.objective.of(&peaks), peaks }
    }

    /// Returns each factor's highest station risk.
    pub fn peaks(&self, station_of: &[usize]) -> Vec<i64> {
        self.risk_lanes().map(|lane| self.peak(lane, station_of)).collect()
    }

    fn peak(&self, lane: usize, station_of: &[usize]) -> i64 {
        self.loads(lane, station_of).into_iter().max().unwrap_or(0)
    }

    fn loads(&self, lane: usize, station_of: &[usize]) -> Vec<i64> {
        let mut loads = vec![0; self.stations];
        for (&station, value) in station_of.iter().zip(&self.values[lane]) {
            loads[station] += value;
        }
        loads
    }

    /// Returns the windows that only the tasks' own ranges narrow.
    pub fn open_windows(&self) -> Windows {
        let (earliest, latest) = self.restrictions.places.ranges.iter().copied().unzip();
        Windows { earliest, latest }
    }

    /// Returns the first and last station that a task's neighbours and its own range leave it.
    #[inline(always)]
    pub fn range(
        &self,
        task: usize,
        station_of: &[usize],
        legs: Option<&dyn Legs>,
    ) -> (usize, usize) {
        let Some(legs) = legs else {
            return (self.first_station(task, station_of), self.last_station(task, station_of));
        };
        let (first, last) = self.restrictions.places.ranges[task];
        let (outermost, innermost) = legs.range(&self.graph, task);
        (first.max(outermost), last.min(innermost))
    }

    /// Returns the start of the `range`, on a route without legs.
    #[inline(always)]
    pub fn first_station(&self, task: usize, station_of: &[usize]) -> usize {
        let stations = self.graph.predecessors.of(task).map(|other| station_of[other]);
        stations.fold(self.restrictions.places.ranges[task].0, usize::max)
    }

    /// Returns the end of the `range`, on a route without legs.
    #[inline(always)]
    pub fn last_station(&self, task: usize, station_of: &[usize]) -> usize {
        let stations = self.graph.successors.of(task).map(|other| station_of[other]);
        stations.fold(self.restrictions.places.ranges[task].1, usize::min)
    }

    /// Returns the number of tasks.
    pub fn task_count(&self) -> usize {
        self.values[TIME].len()
    }

    /// Returns the number of risk factors.
    pub fn factor_count(&self) -> usize {
        self.values.len() - FIRST_RISK
    }

    /// Returns the lanes that hold risks.
    pub fn risk_lanes(&self) -> Range<usize> {
        FIRST_RISK..self.values.len()
    }

    /// Returns what no peak can pass: each factor's limit, or else its total.
    pub fn risk_limits(&self) -> &[i64] {
        &self.limits[FIRST_RISK..]
    }

    /// Returns whether one station could not hold all of a lane.
    pub fn has_limit(&self, lane: usize) -> bool {
        self.limits[lane] < self.total(lane)
    }

    /// Returns whether one station may hold all of every risk.
    pub fn is_uncapped(&self) -> bool {
        self.risk_lanes().all(|lane| !self.has_limit(lane))
    }

    /// Returns the sum of a lane over all tasks.
    pub fn total(&self, lane: usize) -> i64 {
        self.values[lane].iter().sum()
    }

    /// Returns a task's values as one vector.
    pub fn load<L: Load>(&self, task: usize) -> L {
        L::from_lanes(self.values.iter().map(|lane| lane[task]))
    }

    /// Returns whether 32-bit lanes hold every sum, with room to add two of them.
    pub fn is_narrow(&self) -> bool {
        let risk: i64 = self.risk_lanes().map(|lane| self.total(lane)).sum();
        // What each station lacks of the largest area counts as a load too.
        let areas = if self.has_own_areas() { self.stations as i64 + 1 } else { 1 };
        risk.max(self.total(TIME)).max(self.total(AREA) * areas) < 1 << 29
    }
}
