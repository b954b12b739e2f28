//! A validated problem.

use rustc_hash::FxHashSet as HashSet;

use crate::graph::Graph;
use crate::load::{AREA, FIRST_RISK, Load, TIME};
use crate::objective::Objective;
use crate::random::Random;
use crate::rules::{FixedStations, RuleRows, Rules};
use crate::u_line::Legs;

/// Twice this times the largest total must fit in 63 bits.
pub const MAX_TASKS: usize = 1 << 15;
/// What the widest load vector holds beside time and area.
pub const MAX_FACTORS: usize = 62;
/// The most that the times, the areas, or all risks together may add up to.
pub const MAX_TOTAL: i64 = 100_000_000_000_000;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProblemError {
    #[error("a problem needs between 1 and {MAX_TASKS} tasks, each with a value in every column")]
    Tasks,
    #[error("a problem needs between 1 and {MAX_FACTORS} risk factors")]
    Factors,
    #[error("the number of stations must be between 1 and the number of tasks")]
    Stations,
    #[error("values and limits must not be negative, and totals must not pass {MAX_TOTAL}")]
    Values,
    #[error("an arc names a task that does not exist")]
    UnknownTask,
    #[error("the precedences hold a loop")]
    Loop,
    #[error("a rule names a task or a station that does not exist")]
    Rule,
    #[error("a measure is unknown, or one of its columns is missing or out of range")]
    Measure,
    #[error("the operators, the allowances and the limits by operators do not match")]
    Operators,
    #[error("two sides need one for each task, and neither a U nor parallel operators")]
    Sides,
}

/// Time, area and each factor's risk are the *lanes* of a task, in that order.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) stations: usize,
    pub(crate) graph: Graph,
    /// By lane, then task.
    pub(crate) values: Vec<Vec<i64>>,
    /// By lane, then task: its value plus that of all tasks that must come before it.
    pub(crate) heads: Vec<Vec<i64>>,
    /// By lane, then task: its value plus that of all tasks that must come after it.
    pub(crate) tails: Vec<Vec<i64>>,
    /// By lane: the most that a station may hold. The lane's total stands for "no limit".
    pub(crate) limits: Vec<i64>,
    /// By station: the most area that it may hold. Those past the end have only the lane's limit.
    own_areas: Vec<i64>,
    pub(crate) rules: Rules,
    pub(crate) objective: Objective,
    /// See `u_line`.
    pub(crate) is_u: bool,
}

impl Problem {
    /// `values` holds the times, the areas, and then the risks of each factor. `given` holds
    /// their limits in the same order, and may stop early.
    pub fn new(
        values: Vec<Vec<i64>>,
        arcs: &[(usize, usize)],
        stations: usize,
        given: &[Option<i64>],
    ) -> Result<Self, ProblemError> {
        let require = |holds: bool, error| if holds { Ok(()) } else { Err(error) };
        let factors = values.len().saturating_sub(FIRST_RISK);
        require((1..=MAX_FACTORS).contains(&factors), ProblemError::Factors)?;
        let tasks = values[0].len();
        let complete = values.iter().all(|lane| lane.len() == tasks);
        require(complete && (1..=MAX_TASKS).contains(&tasks), ProblemError::Tasks)?;
        require((1..=tasks).contains(&stations), ProblemError::Stations)?;
        let known = arcs.iter().all(|&(from, to)| from.max(to) < tasks);
        require(known, ProblemError::UnknownTask)?;
        let in_range = [&values[..1], &values[1..FIRST_RISK], &values[FIRST_RISK..]]
            .into_iter()
            .all(adds_up_safely);
        let limits_in_range = given.iter().flatten().all(|&limit| limit >= 0);
        require(in_range && limits_in_range, ProblemError::Values)?;

        let graph = Graph::new(tasks, arcs).ok_or(ProblemError::Loop)?;
        let rules = Rules::new(RuleRows::new(), &[], &values[TIME], stations);
        let rules = rules.ok_or(ProblemError::Rule)?;
        Ok(Self::assemble(values, given, graph, stations, rules))
    }

    fn assemble(
        values: Vec<Vec<i64>>,
        given: &[Option<i64>],
        graph: Graph,
        stations: usize,
        rules: Rules,
    ) -> Self {
        let mut limits: Vec<i64> = values.iter().map(|lane| lane.iter().sum()).collect();
        for (limit, given) in limits.iter_mut().zip(given) {
            *limit = given.map_or(*limit, |given| given.min(*limit));
        }
        let (heads, tails) = (graph.reversed().tails(&values), graph.tails(&values));
        let (own_areas, objective) = (Vec::new(), Objective::Mean);
        Self {
            stations,
            graph,
            values,
            heads,
            tails,
            limits,
            own_areas,
            rules,
            objective,
            is_u: false,
        }
    }

    /// The same tasks and rules, with other lanes.
    pub(crate) fn with_values(&self, values: Vec<Vec<i64>>, given: &[Option<i64>]) -> Self {
        Self::assemble(values, given, self.graph.clone(), self.stations, self.rules.clone())
            .with_own_areas(self.own_areas.clone())
            .on_u_line(self.is_u)
    }

    /// `search` and `bounds` honour it. `grasp` gives straight lines, which are valid on a U too.
    pub fn on_u_line(self, is_u: bool) -> Self {
        Self { is_u, ..self }
    }

    /// The most area of each of the first stations. `search` honours them. `grasp` does not.
    pub fn with_own_areas(mut self, own_areas: Vec<i64>) -> Self {
        self.own_areas = own_areas;
        if self.has_own_areas() {
            let largest = (0..self.stations).map(|station| self.area_limit(station)).max();
            self.limits[AREA] = largest.unwrap_or(0);
        }
        self
    }

    pub(crate) fn has_own_areas(&self) -> bool {
        !self.own_areas.is_empty()
    }

    #[inline(always)]
    pub(crate) fn area_limit(&self, station: usize) -> i64 {
        let limit = self.limits[AREA];
        self.own_areas.get(station).map_or(limit, |&own| own.clamp(0, limit))
    }

    /// Whether splitting a station in two could make a line invalid.
    pub(crate) fn needs_station_numbers(&self) -> bool {
        self.rules.need_station_numbers() || self.has_own_areas()
    }

    /// The same problem. Where times vary, each takes in the margin that it is sure to need, which
    /// the bounds and the beams then see.
    pub fn with_margins(self) -> Self {
        let Some(reliability) = &self.rules.reliability else { return self };
        let times = reliability.least_times();
        let total = times.iter().sum::<f64>().max(1.0);
        if total > MAX_TOTAL as f64 {
            return self;
        }
        // Finer steps, as long as the loads stay narrow.
        let parts = ((1 << 28) as f64 / total).clamp(1.0, 1024.0).log2().floor().exp2();
        let (mut values, mut limits) = (self.values.clone(), self.limits.clone());
        values[TIME] = times.iter().map(|time| (time * parts) as i64).collect();
        limits[TIME] = (reliability.cycle * parts) as i64;
        let limits: Vec<_> = limits.into_iter().map(Some).collect();
        self.with_values(values, &limits).with_objective(self.objective)
    }

    /// `search` honours it. `grasp` does not.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// `search` and `bounds` honour the rules. `grasp` does not.
    /// `homes` holds tasks, each with its station today.
    pub fn with_rules(
        self,
        rows: RuleRows,
        homes: &[(usize, usize)],
    ) -> Result<Self, ProblemError> {
        let rules = Rules::new(rows, homes, &self.values[TIME], self.stations);
        let rules = rules.ok_or(ProblemError::Rule)?;
        Ok(Self { rules, ..self })
    }

    /// The same with fewer stations. `None` if a rule needs one of those that are gone.
    pub(crate) fn with_stations(&self, stations: usize) -> Option<Self> {
        let mut sized = Self { stations, ..self.clone() };
        sized.rules.fixed = self.rules.fixed.within(stations)?;
        Some(sized.with_own_areas(self.own_areas.clone()))
    }

    /// The problem of placing again the tasks that a line has in some `stations`, which are in
    /// rising order, and those tasks. `None` if there are fewer of them than stations. It is a
    /// straight line, so on a U the `graph` must be one from `straightened`.
    pub(crate) fn part(
        &self,
        graph: &Graph,
        stations: &[usize],
        station_of: &[usize],
    ) -> Option<(Self, Vec<usize>)> {
        let mut is_open = vec![false; self.stations];
        stations.iter().for_each(|&station| is_open[station] = true);
        let is_inside = |task: usize| is_open[station_of[task]];
        let tasks: Vec<_> = (0..station_of.len()).filter(|&task| is_inside(task)).collect();
        let (mut arcs, mut ranges) = (Vec::new(), Vec::new());
        for (index, &task) in tasks.iter().enumerate() {
            let inner =
                graph.successors.of(task).filter_map(|next| tasks.binary_search(&next).ok());
            arcs.extend(inner.map(|next| (index, next)));
            let held = |other: usize| (!is_inside(other)).then_some(station_of[other]);
            let (first, last) = self.rules.fixed.ranges[task];
            let first = graph.predecessors.of(task).filter_map(held).fold(first, usize::max);
            let last = graph.successors.of(task).filter_map(held).fold(last, usize::min);
            ranges.push((
                stations.partition_point(|&at| at < first),
                stations.partition_point(|&at| at <= last) - 1,
            ));
        }
        let values = self.values.iter().map(|lane| tasks.iter().map(|&task| lane[task]).collect());
        let limits = [TIME, AREA].map(|lane| Some(self.limits[lane]));
        let part = Self::new(values.collect(), &arcs, stations.len(), &limits).ok()?;
        let fixed = FixedStations::of(ranges, stations.len());
        let rules = self.rules.among((&tasks, stations), fixed, station_of);
        let own_areas = stations.iter().filter_map(|&at| self.own_areas.get(at).copied());
        Some((Self { rules, ..part }.with_own_areas(own_areas.collect()), tasks))
    }

    /// Whether this is a valid line.
    pub(crate) fn allows(&self, station_of: &[usize]) -> bool {
        let used: HashSet<_> = station_of.iter().collect();
        (station_of.len(), used.len()) == (self.task_count(), self.stations)
            && self.allows_with_gaps(station_of)
    }

    /// Whether it is valid but for stations left empty.
    pub(crate) fn allows_with_gaps(&self, station_of: &[usize]) -> bool {
        station_of.iter().all(|&station| station < self.stations)
            && self.keeps_links(station_of)
            && (0..self.values.len()).all(|lane| self.peak(lane, station_of) <= self.limits[lane])
            && (!self.has_own_areas() || self.keeps_own_areas(station_of))
            && self.rules.hold(station_of)
    }

    pub(crate) fn keeps_links(&self, station_of: &[usize]) -> bool {
        match self.is_u {
            true => self.legs(station_of).is_some(),
            false => self.graph.arcs().all(|(from, to)| station_of[from] <= station_of[to]),
        }
    }

    /// `None` on a straight line, or if no legs keep the links.
    pub(crate) fn legs(&self, station_of: &[usize]) -> Option<Legs> {
        self.is_u.then(|| Legs::of(&self.graph, station_of, self.stations))?
    }

    /// On a U: the line's links once legs have been drawn for its tasks.
    pub(crate) fn straightened(&self, station_of: &[usize], random: &mut Random) -> Option<Graph> {
        let mut legs = self.legs(station_of)?;
        legs.shuffle(&self.graph, random);
        Some(legs.straightened(&self.graph))
    }

    /// The tasks in an order in which any of the line's stations can be cut in two.
    pub(crate) fn cutting_order(&self, station_of: &[usize]) -> Vec<usize> {
        self.legs(station_of)
            .map_or_else(|| self.graph.order.clone(), |legs| legs.order(&self.graph))
    }

    fn keeps_own_areas(&self, station_of: &[usize]) -> bool {
        let mut areas = self.loads(AREA, station_of).into_iter().enumerate();
        areas.all(|(station, area)| area <= self.area_limit(station))
    }

    /// Each factor's highest station risk. `None` if a task or its station is missing.
    pub fn peaks(&self, station_of: &[usize]) -> Option<Vec<i64>> {
        let peaks = || self.risk_lanes().map(|lane| self.peak(lane, station_of)).collect();
        self.is_complete(station_of).then(peaks)
    }

    pub(crate) fn is_complete(&self, station_of: &[usize]) -> bool {
        station_of.len() == self.task_count() && station_of.iter().all(|&at| at < self.stations)
    }

    pub(crate) fn peak(&self, lane: usize, station_of: &[usize]) -> i64 {
        self.loads(lane, station_of).into_iter().max().unwrap_or(0)
    }

    fn loads(&self, lane: usize, station_of: &[usize]) -> Vec<i64> {
        let mut loads = vec![0; self.stations];
        for (&station, value) in station_of.iter().zip(&self.values[lane]) {
            loads[station] += value;
        }
        loads
    }

    /// The first and last station that a task's neighbours and its own rule leave it.
    #[inline(always)]
    pub(crate) fn range(
        &self,
        task: usize,
        station_of: &[usize],
        legs: Option<&Legs>,
    ) -> (usize, usize) {
        let Some(legs) = legs else {
            return (self.first_station(task, station_of), self.last_station(task, station_of));
        };
        let ((first, last), (outermost, innermost)) =
            (self.rules.fixed.ranges[task], legs.range(&self.graph, task));
        (first.max(outermost), last.min(innermost))
    }

    /// One end of the `range` on a straight line.
    #[inline(always)]
    pub(crate) fn first_station(&self, task: usize, station_of: &[usize]) -> usize {
        let stations = self.graph.predecessors.of(task).map(|other| station_of[other]);
        stations.fold(self.rules.fixed.ranges[task].0, usize::max)
    }

    #[inline(always)]
    pub(crate) fn last_station(&self, task: usize, station_of: &[usize]) -> usize {
        let stations = self.graph.successors.of(task).map(|other| station_of[other]);
        stations.fold(self.rules.fixed.ranges[task].1, usize::min)
    }

    pub fn task_count(&self) -> usize {
        self.values[0].len()
    }

    pub fn factor_count(&self) -> usize {
        self.values.len() - FIRST_RISK
    }

    pub(crate) fn risk_lanes(&self) -> std::ops::Range<usize> {
        FIRST_RISK..self.values.len()
    }

    /// Whether one station may hold all of every risk.
    pub(crate) fn is_uncapped(&self) -> bool {
        self.risk_lanes().all(|lane| self.limits[lane] == self.total(lane))
    }

    pub(crate) fn total(&self, lane: usize) -> i64 {
        self.values[lane].iter().sum()
    }

    pub(crate) fn load<L: Load>(&self, task: usize) -> L {
        L::from_lanes(self.values.iter().map(|lane| lane[task]))
    }

    /// Whether 32-bit lanes hold every sum, with room to add two of them.
    pub(crate) fn is_narrow(&self) -> bool {
        let risk: i64 = self.risk_lanes().map(|lane| self.total(lane)).sum();
        // What each station lacks of the largest area counts as a load too.
        let areas = if self.has_own_areas() { self.stations as i64 + 1 } else { 1 };
        risk.max(self.total(TIME)).max(self.total(AREA) * areas) < 1 << 29
    }
}

fn adds_up_safely(lanes: &[Vec<i64>]) -> bool {
    let add = |sum: i64, &value: &i64| (0..=MAX_TOTAL - sum).contains(&value).then(|| sum + value);
    lanes.iter().flatten().try_fold(0, add).is_some()
}
