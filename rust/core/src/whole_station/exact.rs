//! Branch, bound and remember: every staffing and load of every station in turn, depth first.
//!
//! It tries loads that could hold more too, and knows no dominance between tasks. Neither shortcut is
//! sound where a further task can lower an index.

use rustc_hash::FxHashMap;

use super::best::Best;
use super::parallel::by_last_operator;
use super::problem::Problem;
use super::stations::{Capacity, Change, Stations};
use crate::bits;
use crate::bounds::Windows;
use crate::load::AREA;

const UNPLACED: usize = usize::MAX;
/// What the remembered states may take, in bytes.
const MEMORY: usize = 128 << 20;

/// A step on the way to the partial line in hand.
#[derive(Clone, Copy)]
enum Step {
    /// The task at this position of the graph's order joined the open station.
    Placed(usize),
    /// The open station was closed, which made so many more moves certain.
    Closed(usize),
}

pub struct Exact<'a> {
    problem: &'a Problem,
    windows: Windows,
    main_lanes: Vec<(usize, usize)>,
    /// Where each task is in the graph's order.
    positions: Vec<usize>,
    /// By station: the positions of the tasks that it has today, where moves are limited.
    today: Vec<Vec<usize>>,
    pub most_moves: usize,

    steps: Vec<Step>,
    stations: Stations<'a>,
    station_of: Vec<usize>,
    /// The open station, and the first position that it has not yet considered.
    station: usize,
    next: usize,
    /// The operators of the closed stations.
    staffed: usize,
    /// By task: its predecessors still to place.
    waiting: Vec<usize>,
    /// Sets of positions. Those that are ready are all that is left, less what must wait.
    ready: Vec<u64>,
    /// The tasks in no station yet, and by lane the sums of those in no closed station.
    unplaced: usize,
    left: Vec<f64>,
    /// The allowances of the tasks in no station yet, added up.
    allowed: usize,
    moved: usize,
    /// By station, then factor: what the peaks are sure to reach, given the stations before it.
    peaks: Vec<i64>,

    /// For the ready tasks and the operators and stations used: the peaks and moves that it was searched with.
    remembered: FxHashMap<Box<[u64]>, Vec<i64>>,
    bytes: usize,
}

impl<'a> Exact<'a> {
    /// No line may have a task outside its window, or a peak under its floor.
    pub fn new(
        problem: &'a Problem,
        floors: &[i64],
        windows: Windows,
        most_moves: Option<usize>,
    ) -> Self {
        let (base, tasks) = (&problem.base, 0..problem.base.task_count());
        let mut positions = vec![0; tasks.len()];
        base.graph
            .order
            .iter()
            .enumerate()
            .for_each(|(position, &task)| positions[task] = position);
        let mut today = vec![Vec::new(); base.stations];
        for task in tasks.clone().filter(|_| most_moves.is_some()) {
            let homes = base.rules.moves.homes[task].iter().filter(|&&home| home < base.stations);
            homes.for_each(|&home| today[home].push(positions[task]));
        }
        let waiting: Vec<_> =
            tasks.clone().map(|task| base.graph.predecessors.of(task).len()).collect();
        let ready = tasks.clone().filter(|&task| waiting[task] == 0).map(|task| positions[task]);
        Self {
            problem,
            windows,
            main_lanes: problem.factors.main_lanes(),
            today,
            most_moves: most_moves.unwrap_or(usize::MAX),
            steps: Vec::new(),
            stations: Stations::empty(problem, base.stations),
            station_of: vec![UNPLACED; tasks.len()],
            station: 0,
            next: 0,
            staffed: 0,
            ready: bits::set_of(tasks.len(), ready),
            unplaced: tasks.len(),
            left: problem.totals(),
            allowed: tasks.clone().map(|task| problem.allowance(task)).sum(),
            moved: 0,
            peaks: floors.repeat(base.stations + 1),
            remembered: FxHashMap::default(),
            bytes: 0,
            positions,
            waiting,
        }
    }

    /// Takes so many steps, or fewer if it betters `best`. Returns whether nothing is left that could.
    pub fn advance(&mut self, best: &mut Best, steps: usize) -> bool {
        let value = best.value;
        for _ in 0..steps {
            let goes_on = match bits::first_from(&self.ready, self.next) {
                Some(position) => self.try_place(position, best) || self.pass_over(position),
                None => self.try_close(best),
            };
            if !goes_on && !self.backtrack() {
                return true;
            }
            if best.value < value {
                break;
            }
        }
        false
    }

    /// Returns whether the open station can do without the task.
    fn pass_over(&mut self, position: usize) -> bool {
        self.next = position + 1;
        self.windows.latest[self.problem.base.graph.order[position]] > self.station
            && self.moved + self.homeless_before(self.next) <= self.most_moves
    }

    /// How many of the tasks before a position the open station has today, but will not get.
    fn homeless_before(&self, end: usize) -> usize {
        let is_homeless = |&&at: &&usize| {
            at < end && self.station_of[self.problem.base.graph.order[at]] == UNPLACED
        };
        self.today[self.station].iter().filter(is_homeless).count()
    }

    fn try_place(&mut self, position: usize, best: &Best) -> bool {
        let (problem, base, station) = (self.problem, &self.problem.base, self.station);
        let task = base.graph.order[position];
        let change = Change { entering: task, ..self.stations.unchanged(station) };
        let holds = |capacity| self.stations.excess_after(capacity, change) <= 0.0;
        let fits = holds(Capacity::Time)
            && holds(Capacity::Area)
            && holds(Capacity::Equipment)
            && self.windows.earliest[task] <= station
            && self.allowed - problem.allowance(task) >= self.later_operators()
            && base.rules.is_equipped(task, station)
            && self.moved + self.early_moves(task) <= self.most_moves
            && base.rules.apart.admits(task, station, &self.station_of);
        if !fits {
            return false;
        }
        self.stations.place(task, station);
        if !self.may_beat(best, |stations, factor| stations.least_risk(factor, station)) {
            self.stations.remove(task, station);
            return false;
        }
        self.toggle(position, station);
        self.steps.push(Step::Placed(position));
        self.next = position + 1;
        true
    }

    #[inline(always)]
    fn later_operators(&self) -> usize {
        self.problem.operators - self.staffed - self.stations.operators[self.station]
    }

    /// Starts the open station, which must be empty, again with one more operator, if it may have one.
    fn add_operator(&mut self) -> bool {
        let (problem, operators) = (self.problem, self.stations.operators[self.station] + 1);
        let allows =
            |task: usize| self.station_of[task] == UNPLACED && problem.allowance(task) >= operators;
        let may_have = operators <= problem.most_in_station()
            && self.later_operators()
                >= problem.least_stations().saturating_sub(self.station).max(1)
            && (0..self.station_of.len()).any(allows);
        (self.stations.operators[self.station], self.next) =
            (if may_have { operators } else { 1 }, 0);
        may_have
    }

    /// Whether one of the open station's tasks allows its operators.
    fn is_staffable(&self) -> bool {
        let (problem, operators) = (self.problem, self.stations.operators[self.station]);
        let mut tasks = self.steps.iter().rev().map_while(|step| match step {
            Step::Placed(position) => Some(problem.base.graph.order[*position]),
            Step::Closed(_) => None,
        });
        tasks.any(|task| problem.allowance(task) >= operators)
    }

    /// The moves of a task that is placed before its station of today. The others are counted when
    /// that station closes.
    fn early_moves(&self, task: usize) -> usize {
        self.problem.base.rules.moves.away_from(task, &(self.station + 1..usize::MAX))
    }

    /// Enters a task in a station, or in `UNPLACED`, in all but the station's sums.
    fn toggle(&mut self, position: usize, station: usize) {
        let graph = &self.problem.base.graph;
        let (task, sign) = (graph.order[position], if station == UNPLACED { 1 } else { -1 });
        self.station_of[task] = station;
        self.unplaced = self.unplaced.wrapping_add_signed(sign);
        self.allowed =
            self.allowed.wrapping_add_signed(sign * self.problem.allowance(task) as isize);
        self.moved = self.moved.wrapping_add_signed(-sign * self.early_moves(task) as isize);
        bits::toggle(&mut self.ready, position);
        for next in graph.successors.of(task) {
            let before = self.waiting[next];
            self.waiting[next] = before.wrapping_add_signed(sign);
            if before == 0 || self.waiting[next] == 0 {
                bits::toggle(&mut self.ready, self.positions[next]);
            }
        }
    }

    /// Sets the next station's peaks: this one's, raised to `risk`.
    #[inline(always)]
    fn may_beat(&mut self, best: &Best, risk: impl Fn(&mut Stations, usize) -> i64) -> bool {
        let factors = self.problem.limits.len();
        let (before, after) =
            self.peaks[self.station * factors..][..2 * factors].split_at_mut(factors);
        for factor in 0..factors {
            after[factor] = before[factor].max(risk(&mut self.stations, factor));
        }
        self.problem.admits(after) && self.problem.value(after) < best.value
    }

    fn try_close(&mut self, best: &mut Best) -> bool {
        let (problem, station) = (self.problem, self.station);
        let later = self.later_operators();
        let later_stations = later.min(problem.base.stations - 1 - station);
        let left = |lane: usize| self.left[lane] - self.stations.sums(station)[lane];
        let homeless = self.homeless_before(usize::MAX);
        let may_close = self.is_staffable()
            && (later_stations == 0) == (self.unplaced == 0)
            && later <= later_stations * problem.most_in_station()
            && problem.may_hold_time(left, later)
            && left(AREA) <= problem.base.limits[AREA] as f64 * later_stations as f64
            && self.moved + homeless <= self.most_moves
            && self.may_beat(best, |stations, factor| {
                problem.factors.counted(factor, stations.risk(factor, station))
            });
        if may_close && later == 0 {
            best.offer(problem, &by_last_operator(&self.station_of, &self.stations.operators));
        }
        if !may_close || later == 0 {
            return false;
        }
        self.left.iter_mut().zip(self.stations.sums(station)).for_each(|(left, sum)| *left -= sum);
        self.staffed += self.stations.operators[station];
        (self.station, self.next, self.moved) = (station + 1, 0, self.moved + homeless);
        self.steps.push(Step::Closed(homeless));
        // Some later station gets at least the average of what is left.
        let factors = problem.limits.len();
        let peaks = &mut self.peaks[self.station * factors..][..factors];
        for &(factor, lane) in &self.main_lanes {
            let least = problem.factors.least_risk_at(factor, lane, self.left[lane] / later as f64);
            peaks[factor] = peaks[factor].max(least);
        }
        let goes_on =
            problem.admits(peaks) && problem.value(peaks) < best.value && self.remember(best);
        if !goes_on {
            self.reopen(homeless);
        }
        goes_on
    }

    /// Undoes the last step, which closed a station.
    fn reopen(&mut self, homeless: usize) {
        self.steps.pop();
        (self.station, self.moved) = (self.station - 1, self.moved - homeless);
        self.staffed -= self.stations.operators[self.station];
        let sums = self.stations.sums(self.station);
        self.left.iter_mut().zip(sums).for_each(|(left, sum)| *left += sum);
    }

    /// Returns false if the same tasks were left before, with peaks and moves no higher.
    fn remember(&mut self, best: &Best) -> bool {
        let factors = self.problem.limits.len();
        let mut state = self.peaks[self.station * factors..][..factors].to_vec();
        if best.value == i64::MAX || !self.problem.base.objective.allows_trades(factors) {
            // All peaks under the best line's are then as good as each other.
            state.fill(best.value);
        }
        state.push(if self.most_moves == usize::MAX { 0 } else { self.moved as i64 });
        let is_numbered = self.problem.has_all_stations()
            || self.problem.base.needs_station_numbers()
            || self.most_moves != usize::MAX;
        let station = if is_numbered { self.station } else { 0 };
        self.ready.push((self.staffed as u64) << 32 | station as u64);
        let known = self.remembered.get_mut(&self.ready[..]);
        let is_no_higher = |old: &[i64]| old.iter().zip(&state).all(|(old, new)| old <= new);
        let is_new =
            known.as_ref().is_none_or(|known| !known.chunks(state.len()).any(is_no_higher));
        if is_new && self.bytes < MEMORY {
            self.bytes +=
                16 * state.len() + if known.is_none() { 8 * self.ready.len() + 112 } else { 0 };
            match known {
                Some(known) => known.extend(state),
                None => drop(self.remembered.insert(self.ready[..].into(), state)),
            }
        }
        self.ready.pop();
        is_new
    }

    /// Goes back to the last step that has an alternative. Returns false if none has.
    fn backtrack(&mut self) -> bool {
        loop {
            match self.steps.last().copied() {
                Some(Step::Placed(position)) => {
                    self.steps.pop();
                    self.stations.remove(self.problem.base.graph.order[position], self.station);
                    self.toggle(position, UNPLACED);
                    if self.pass_over(position) {
                        return true;
                    }
                }
                _ if self.add_operator() => return true,
                Some(Step::Closed(homeless)) => self.reopen(homeless),
                None => return false,
            }
        }
    }
}
