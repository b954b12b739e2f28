//! Branch, bound and remember: every staffing and load of every station in turn, depth first.
//!
//! It tries loads that could hold more too, and knows no dominance between tasks. Neither shortcut
//! is sound where a further task can lower an index.

use super::check::checked;
use super::crew::Crew;
use super::launch::Orders;
use super::means::MeanBounds;
use super::memory::{Memory, used_peaks};
use super::problem::GeneralProblem;
use super::ready::Ready;
use super::workplaces::Workplaces;
use crate::engine::Incumbent;
use crate::model::{AREA, Line, Windows};

/// The station of a task that has none yet.
pub const UNPLACED: usize = usize::MAX;

/// A search that tries every line, a few steps at a time.
pub trait ExactSearch: Send {
    /// Takes so many steps, or fewer if it finds a better line. Returns whether none can be left.
    fn advance(&mut self, incumbent: &mut Incumbent, steps: usize) -> bool;
}

/// The lines that an exact search has to try.
#[derive(Clone)]
pub struct Scope {
    /// No line has a peak under these.
    pub floors: Vec<i64>,
    /// No line has a task outside its window.
    pub windows: Windows,
    pub most_moves: Option<usize>,
}

/// A step on the way to the partial line in hand.
#[derive(Clone, Copy)]
enum Step {
    /// The task of this turn joined the open station.
    Placed(usize),
    /// The open station was closed, which made so many more moves certain.
    Closed(usize),
}

/// The exact search for a line whose stations are its workplaces.
pub struct StationSearch<'a> {
    problem: &'a GeneralProblem,
    windows: Windows,
    means: MeanBounds<'a>,
    /// By station: the last turns of the tasks that it has today, where moves are limited.
    today: Vec<Vec<usize>>,
    most_moves: usize,

    steps: Vec<Step>,
    workplaces: Workplaces<'a>,
    station_of: Vec<usize>,
    /// The open station, and the first turn that it has not yet considered.
    station: usize,
    next: usize,
    /// The operators of the closed stations.
    staffed: usize,
    ready: Ready,
    /// The tasks in no station yet, and by lane the sums of those in no closed station.
    unplaced: usize,
    left: Vec<f64>,
    /// The allowances of the tasks in no station yet, added up.
    allowed: usize,
    moved: usize,
    /// By station, then factor: what the peaks are sure to reach, given the stations before it.
    peaks: Vec<i64>,

    /// For the ready tasks and the operators and stations used: the peaks and moves that it was
    /// searched with.
    memory: Memory,
    /// Where the overload is limited.
    orders: Option<Orders<'a>>,
    /// Where the problem has people.
    crew: Option<Crew<'a>>,
    /// The steps taken, less those that were asked for. Testing an order takes many.
    steps_ahead: usize,
    is_exhausted: bool,
}

impl<'a> StationSearch<'a> {
    /// Starts with the first station empty.
    pub fn new(problem: &'a GeneralProblem, Scope { floors, windows, most_moves }: Scope) -> Self {
        let (base, tasks) = (&problem.base, 0..problem.base.task_count());
        let (ready, mut today) = (Ready::new(base), vec![Vec::new(); base.stations]);
        for task in tasks.clone().filter(|_| most_moves.is_some()) {
            let homes =
                base.restrictions.moves.homes[task].iter().filter(|&&home| home < base.stations);
            homes.for_each(|&home| today[home].push(ready.last_turn(task)));
        }
        let mut search = Self {
            problem,
            windows,
            means: MeanBounds::new(problem),
            today,
            most_moves: most_moves.unwrap_or(usize::MAX),
            steps: Vec::new(),
            workplaces: Workplaces::empty(problem, base.stations),
            station_of: vec![UNPLACED; tasks.len()],
            station: 0,
            next: 0,
            staffed: 0,
            ready,
            unplaced: tasks.len(),
            left: problem.totals(),
            allowed: tasks.clone().map(|task| problem.allowance(task)).sum(),
            moved: 0,
            peaks: floors.repeat(base.stations + 1),
            memory: Memory::default(),
            orders: Orders::new(problem),
            crew: Crew::new(problem),
            steps_ahead: 0,
            is_exhausted: false,
        };
        if search.crew.is_some() {
            search.workplaces.people = vec![0; base.stations];
            search.is_exhausted = !search.next_person();
        }
        search
    }

    /// Starts the open station, which must be empty, with the next person, if there is one.
    fn next_person(&mut self) -> bool {
        let person = self.crew.as_mut().and_then(|crew| crew.next_for(self.station));
        if let Some(person) = person {
            (self.workplaces.people[self.station], self.next) = (person, 0);
        }
        person.is_some()
    }

    /// Returns whether the open station's person may bear a factor's `risk`.
    #[inline(always)]
    fn is_bearable(&self, factor: usize, risk: i64) -> bool {
        let limit = |crew: &Crew| crew.workforce.limit(crew.people[self.station], factor);
        self.crew.as_ref().is_none_or(|crew| risk <= limit(crew))
    }

    /// Adds a station's sums to those that are left, or with a sign of -1 takes them off.
    fn count_as_left(&mut self, station: usize, sign: f64) {
        let sums = counted_sums(&self.workplaces, &self.crew, station);
        self.left.iter_mut().zip(sums).for_each(|(left, sum)| *left += sign * sum);
    }

    /// Returns whether the open station can do without the task.
    fn pass_over(&mut self, turn: usize) -> bool {
        self.next = turn + 1;
        self.windows.latest[self.ready.tasks[turn]] > self.station
            && self.moved + self.homeless_before(self.next) <= self.most_moves
    }

    /// How many of the tasks before a turn the open station has today, but will not get.
    fn homeless_before(&self, end: usize) -> usize {
        let is_homeless =
            |&&at: &&usize| at < end && self.station_of[self.ready.tasks[at]] == UNPLACED;
        self.today[self.station].iter().filter(is_homeless).count()
    }

    fn try_place(&mut self, turn: usize, incumbent: &Incumbent) -> bool {
        let (problem, base, station) = (self.problem, &self.problem.base, self.station);
        let task = self.ready.tasks[turn];
        let row = self.workplaces.row(task, station);
        let change = self.workplaces.joining(row, station);
        let is_barred = |crew: &Crew| crew.workforce.is_barred(crew.people[station], task);
        let fits = self.workplaces.fits_after(change)
            && self.windows.earliest[task] <= station
            && self.allowed - problem.allowance(task) >= self.later_operators()
            && !base.restrictions.places.bans(task, station)
            && !self.crew.as_ref().is_some_and(is_barred)
            && self.moved + self.early_moves(task) <= self.most_moves
            && base.restrictions.conflicts.admits(task, station, &self.station_of);
        if !fits {
            return false;
        }
        self.workplaces.place(row, station);
        if !self.may_beat(incumbent, |workplaces, factor| workplaces.least_risk(factor, station)) {
            self.workplaces.remove(row, station);
            return false;
        }
        self.toggle(turn, station);
        self.steps.push(Step::Placed(turn));
        self.next = turn + 1;
        true
    }

    #[inline(always)]
    fn later_operators(&self) -> usize {
        self.problem.staffing.operators - self.staffed - self.workplaces.operators[self.station]
    }

    /// Starts the open station, which must be empty, again with one more operator, if it may have
    /// one.
    fn add_operator(&mut self) -> bool {
        let (problem, operators) = (self.problem, self.workplaces.operators[self.station] + 1);
        let allows =
            |task: usize| self.station_of[task] == UNPLACED && problem.allowance(task) >= operators;
        let may_have = operators <= problem.most_in_station()
            && self.later_operators()
                >= problem.least_stations().saturating_sub(self.station).max(1)
            && (0..self.station_of.len()).any(allows);
        (self.workplaces.operators[self.station], self.next) =
            (if may_have { operators } else { 1 }, 0);
        may_have
    }

    /// Returns whether one of the open station's tasks allows its operators.
    fn is_staffable(&self) -> bool {
        let (problem, operators) = (self.problem, self.workplaces.operators[self.station]);
        let mut tasks = self.steps.iter().rev().map_while(|step| match step {
            Step::Placed(turn) => Some(self.ready.tasks[*turn]),
            Step::Closed(_) => None,
        });
        tasks.any(|task| problem.allowance(task) >= operators)
    }

    /// The moves of a task that is placed before its station of today. The others are counted when
    /// that station closes.
    fn early_moves(&self, task: usize) -> usize {
        self.problem.base.restrictions.moves.away_from(task, &(self.station + 1..usize::MAX))
    }

    /// Enters a task in a station, or in `UNPLACED`, in all but the station's sums.
    fn toggle(&mut self, turn: usize, station: usize) {
        let (task, sign) = (self.ready.tasks[turn], if station == UNPLACED { 1 } else { -1 });
        self.station_of[task] = station;
        self.unplaced = self.unplaced.wrapping_add_signed(sign);
        self.allowed =
            self.allowed.wrapping_add_signed(sign * self.problem.allowance(task) as isize);
        self.moved = self.moved.wrapping_add_signed(-sign * self.early_moves(task) as isize);
        self.ready.mark(task, station != UNPLACED);
        if let Some(crew) = &mut self.crew {
            crew.count(task, self.station, -sign as f64);
        }
    }

    /// Sets the next station's peaks: this one's, raised to `risk`.
    #[inline(always)]
    fn may_beat(
        &mut self,
        incumbent: &Incumbent,
        risk: impl Fn(&mut Workplaces, usize) -> i64,
    ) -> bool {
        let factors = self.problem.limits.len();
        let (before, after) = (self.station * factors, (self.station + 1) * factors);
        for factor in 0..factors {
            let risk = risk(&mut self.workplaces, factor);
            if !self.is_bearable(factor, risk) {
                return false;
            }
            self.peaks[after + factor] = self.peaks[before + factor].max(risk);
        }
        self.problem.is_promising(&self.peaks[after..][..factors], incumbent)
    }

    fn try_close(&mut self, incumbent: &mut Incumbent) -> bool {
        let (problem, station) = (self.problem, self.station);
        let later = self.later_operators();
        let later_stations = later.min(problem.base.stations - 1 - station);
        let sums = counted_sums(&self.workplaces, &self.crew, station);
        let left = |lane: usize| self.left[lane] - sums[lane];
        let homeless = self.homeless_before(usize::MAX);

        let may_close = self.is_staffable()
            && problem.base.restrictions.split_pairs(&self.station_of) == 0
            && (later_stations == 0) == (self.unplaced == 0)
            && later <= later_stations * problem.most_in_station()
            && problem.may_hold_time(left, later)
            && left(AREA) <= problem.base.limits[AREA] as f64 * later_stations as f64
            && self.moved + homeless <= self.most_moves
            && self.may_beat(incumbent, |workplaces, factor| {
                problem.factors.counted(factor, workplaces.risk(factor, station))
            });
        if may_close && later == 0 {
            self.offer(incumbent);
        }
        if !may_close || later == 0 {
            return false;
        }
        self.count_as_left(station, -1.0);
        self.staffed += self.workplaces.operators[station];
        (self.station, self.next, self.moved) = (station + 1, 0, self.moved + homeless);
        self.steps.push(Step::Closed(homeless));
        // Some later station gets at least the average of what is left.
        let factors = problem.limits.len();
        let peaks = &mut self.peaks[self.station * factors..][..factors];
        self.means.each(
            |lane| self.left[lane],
            later,
            |factor, least| {
                peaks[factor] = peaks[factor].max(least);
            },
        );
        let goes_on = problem.is_promising(peaks, incumbent)
            && match &mut self.orders {
                // The closed stations limit the order, so the tasks that are left do not say all.
                Some(orders) => {
                    orders.exist(&self.workplaces, self.station, &mut self.steps_ahead)
                        != Some(false)
                }
                None => self.remember(incumbent),
            }
            && (self.crew.is_none() || self.next_person());
        if !goes_on {
            self.reopen(homeless);
        }
        goes_on
    }

    /// Offers the line in hand, whose last station is the open one.
    fn offer(&mut self, incumbent: &mut Incumbent) {
        let (problem, count) = (self.problem, self.station + 1);
        let mut line = problem.staffing.line(&self.station_of, &self.workplaces.operators[..count]);
        line.people.clone_from(&self.workplaces.people);
        if let Some(orders) = &mut self.orders {
            if orders.exist(&self.workplaces, count, &mut self.steps_ahead).is_none() {
                let factors = problem.limits.len();
                let value = problem.value(&self.peaks[count * factors..][..factors]);
                orders.lowest_undecided = orders.lowest_undecided.min(value);
            }
            line = Line { sequence: orders.last_found.clone(), ..line };
        }
        if let Some(solution) = checked(problem, &line) {
            incumbent.offer(solution);
        }
    }

    /// Undoes the last step, which closed a station.
    fn reopen(&mut self, homeless: usize) {
        self.steps.pop();
        (self.station, self.moved) = (self.station - 1, self.moved - homeless);
        self.staffed -= self.workplaces.operators[self.station];
        self.count_as_left(self.station, 1.0);
    }

    /// Returns false if the same tasks were left before, with peaks and moves no higher.
    fn remember(&mut self, incumbent: &Incumbent) -> bool {
        let factors = self.problem.limits.len();
        let mut state =
            used_peaks(self.problem, &self.peaks[self.station * factors..][..factors], incumbent);
        state.push(if self.most_moves == usize::MAX { 0 } else { self.moved as i64 });
        let is_numbered = self.problem.staffing.has_all_stations
            || self.problem.base.needs_station_numbers()
            || self.most_moves != usize::MAX;
        let station = if is_numbered { self.station } else { 0 };
        let (words, key) = (self.ready.set.len(), &mut self.ready.set);
        key.push((self.staffed as u64) << 32 | station as u64);
        if let Some(crew) = &self.crew {
            key.extend(crew.taken());
            state.push(crew.moved as i64);
        }
        let is_new = self.memory.is_new(key, &state);
        if is_new {
            self.memory.add(key, state);
        }
        key.truncate(words);
        is_new
    }

    /// Goes back to the last step that has an alternative. Returns false if none has.
    fn backtrack(&mut self) -> bool {
        loop {
            match self.steps.last().copied() {
                Some(Step::Placed(turn)) => {
                    self.steps.pop();
                    let row = self.workplaces.row(self.ready.tasks[turn], self.station);
                    self.workplaces.remove(row, self.station);
                    self.toggle(turn, UNPLACED);
                    if self.pass_over(turn) {
                        return true;
                    }
                }
                _ if self.add_operator() || self.next_person() => return true,
                Some(Step::Closed(homeless)) => self.reopen(homeless),
                None => return false,
            }
        }
    }
}

/// Returns what the bounds count of a station's tasks, which does not depend on who does them.
#[inline(always)]
fn counted_sums<'a>(
    workplaces: &'a Workplaces,
    crew: &'a Option<Crew>,
    station: usize,
) -> &'a [f64] {
    crew.as_ref().map_or_else(|| workplaces.sums(station), |crew| crew.least_sums(station))
}

impl ExactSearch for StationSearch<'_> {
    fn advance(&mut self, incumbent: &mut Incumbent, steps: usize) -> bool {
        let target = incumbent.target();
        while !self.is_exhausted && self.steps_ahead < steps && incumbent.target() == target {
            let goes_on = match self.ready.first_from(self.next) {
                Some(turn) => self.try_place(turn, incumbent) || self.pass_over(turn),
                None => self.try_close(incumbent),
            };
            self.is_exhausted = !goes_on && !self.backtrack();
            self.steps_ahead += 1;
        }
        self.steps_ahead = self.steps_ahead.saturating_sub(steps);
        let undecided = self.orders.as_ref().map_or(i64::MAX, |orders| orders.lowest_undecided);
        self.is_exhausted && undecided > incumbent.target()
    }
}
