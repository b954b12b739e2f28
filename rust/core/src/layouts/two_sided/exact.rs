//! Branch, bound and remember for a two-sided line: every load of both sides of every position in
//! turn, depth first. A position is scheduled only once it has passed every other test.

use super::check::solution;
use super::crew::{Crew, line_of, operators, side_of};
use super::schedule::{Scheduler, Verdict};
use super::sides::TwoSided;
use crate::engine::Incumbent;
use crate::general::{
    ExactSearch, GeneralProblem, Memory, Ready, Scope, UNPLACED, Workplaces, used_peaks,
};
use crate::model::{TIME, Windows, ones};

/// The most steps for one position's schedule. If they are not enough, no proof is claimed.
const SCHEDULE_STEPS: i64 = 200_000;

/// The exact search for a two-sided line.
pub struct PositionSearch<'a> {
    problem: &'a GeneralProblem,
    sides: &'a TwoSided,
    windows: Windows,
    main_lanes: Vec<(usize, usize)>,
    most_moves: usize,

    /// The turn of each task that is placed, and which of its crews it has.
    placed: Vec<(usize, usize)>,
    /// By closed position: how many tasks were placed before it, and its own in working order.
    closed: Vec<(usize, Vec<(usize, Crew)>)>,
    /// The first turn that the open position has not yet considered.
    next: usize,
    ready: Ready,
    workplaces: Workplaces<'a>,
    position_of: Vec<usize>,
    /// By task: when it ends at the soonest, by its links within its position.
    ends: Vec<i64>,
    /// By operator: its number of tasks.
    sizes: Vec<usize>,
    working: usize,
    /// Of the tasks that are placed.
    moved: usize,
    /// By position, then factor: what the peaks are sure to reach, given the positions before it.
    peaks: Vec<i64>,
    memory: Memory,
    /// Steps that schedules have taken, and that are still to be charged.
    owed: usize,
    is_exhaustive: bool,
}

impl<'a> PositionSearch<'a> {
    /// Starts with the first position empty.
    pub fn new(
        problem: &'a GeneralProblem,
        sides: &'a TwoSided,
        Scope { floors, windows, most_moves }: Scope,
    ) -> Self {
        let (base, positions) = (&problem.base, problem.base.stations);
        Self {
            problem,
            sides,
            windows,
            main_lanes: problem.factors.main_lanes(),
            most_moves: most_moves.unwrap_or(usize::MAX),
            placed: Vec::new(),
            closed: Vec::new(),
            next: 0,
            ready: Ready::new(base),
            workplaces: Workplaces::empty(problem, 2 * positions),
            position_of: vec![UNPLACED; base.task_count()],
            ends: vec![0; base.task_count()],
            sizes: vec![0; 2 * positions],
            working: 0,
            moved: 0,
            peaks: floors.repeat(positions + 1),
            memory: Memory::default(),
            owed: 0,
            is_exhaustive: true,
        }
    }

    fn task_and_crew(&self, (turn, choice): (usize, usize)) -> (usize, Crew) {
        let task = self.ready.tasks[turn];
        (task, self.sides.crews(task)[choice])
    }

    /// Where the open position's tasks start among those placed.
    fn first_open(&self) -> usize {
        self.closed.last().map_or(0, |(before, order)| before + order.len())
    }

    /// Places the task with one of its crews from `choice` on, or else leaves it for later.
    fn decide(&mut self, turn: usize, choice: usize, incumbent: &Incumbent) -> bool {
        let task = self.ready.tasks[turn];
        self.next = turn + 1;
        (choice..self.sides.crews(task).len()).any(|choice| self.try_place(turn, choice, incumbent))
            || (self.windows.latest[task] > self.closed.len()
                && self.certain_moves(self.next) <= self.most_moves)
    }

    /// With those of the tasks that miss today's position, if the turns before `end` are over.
    fn certain_moves(&self, end: usize) -> usize {
        if self.most_moves == usize::MAX {
            return 0;
        }
        let (homes, open) = (&self.problem.base.restrictions.moves.homes, self.closed.len());
        let is_missed = |&(turn, &task): &(usize, &usize)| {
            self.position_of[task] == UNPLACED
                && homes[task].iter().any(|&home| (home, turn) < (open, end))
        };
        self.moved + self.ready.tasks.iter().enumerate().filter(is_missed).count()
    }

    fn try_place(&mut self, turn: usize, choice: usize, incumbent: &Incumbent) -> bool {
        let (base, position, (task, crew)) =
            (&self.problem.base, self.closed.len(), self.task_and_crew((turn, choice)));
        let holds = |operator: usize| {
            let change = self.workplaces.joining(task, operator);
            self.workplaces.fits_after(change)
        };
        let linked =
            base.graph.predecessors.of(task).filter(|&before| self.position_of[before] == position);
        self.ends[task] =
            linked.map(|before| self.ends[before]).fold(0, i64::max) + base.values[TIME][task];
        let fits = self.windows.earliest[task] <= position
            && self.ends[task] <= base.limits[TIME]
            && operators(position, crew).all(holds)
            && !base.restrictions.places.bans(task, position)
            && base.restrictions.conflicts.admits(task, position, &self.position_of);
        if !fits {
            return false;
        }
        self.placed.push((turn, choice));
        self.mark(task, crew, true);
        let later = base.stations - 1 - position;
        let goes_on = self.working + later <= self.sides.most_operators
            && self.position_of.len() - self.placed.len() >= later
            && self.certain_moves(turn) <= self.most_moves
            && self.may_beat(incumbent, |workplaces, factor, operator| {
                workplaces.least_risk(factor, operator)
            });
        if !goes_on {
            self.placed.pop();
            self.mark(task, crew, false);
        }
        goes_on
    }

    /// Enters a task at the open position, or takes it out.
    fn mark(&mut self, task: usize, crew: Crew, is_placed: bool) {
        let (position, sign) = (self.closed.len(), if is_placed { 1 } else { -1 });
        for operator in operators(position, crew) {
            self.working -= usize::from(self.sizes[operator] > 0);
            self.sizes[operator] = self.sizes[operator].wrapping_add_signed(sign);
            self.working += usize::from(self.sizes[operator] > 0);
            if is_placed {
                self.workplaces.place(task, operator)
            } else {
                self.workplaces.remove(task, operator)
            }
        }
        let moves = self.sides.moves_to(&self.problem.base, task, position, crew);
        self.moved = self.moved.wrapping_add_signed(sign * moves as isize);
        self.position_of[task] = if is_placed { position } else { UNPLACED };
        self.ready.mark(task, is_placed);
    }

    /// Sets the next position's peaks: this one's, raised to the `risk` of each of its operators.
    fn may_beat(
        &mut self,
        incumbent: &Incumbent,
        risk: impl Fn(&mut Workplaces, usize, usize) -> i64,
    ) -> bool {
        let (factors, position) = (self.problem.limits.len(), self.closed.len());
        let (before, after) = self.peaks[position * factors..][..2 * factors].split_at_mut(factors);
        for factor in 0..factors {
            let risks = [0, 1].map(|side| risk(&mut self.workplaces, factor, 2 * position + side));
            after[factor] = before[factor].max(risks[0]).max(risks[1]);
        }
        self.problem.is_promising(after, incumbent)
    }

    /// Returns whether the later positions could hold the tasks left. Raises the peaks to their
    /// average.
    fn may_hold_the_rest(&mut self, incumbent: &Incumbent) -> bool {
        let (problem, factors, position) =
            (self.problem, self.problem.limits.len(), self.closed.len());
        let later = problem.base.stations - 1 - position;
        let operators = (2 * later).min(self.sides.most_operators - self.working);
        let (mut left, mut by_side) = (vec![0.0; problem.factors.width], [0; 2]);
        for task in (0..self.position_of.len()).filter(|&task| self.position_of[task] == UNPLACED) {
            let crews = self.sides.crews(task);
            let count = f64::from(crews[0].count_ones());
            left.iter_mut()
                .zip(problem.factors.row(task))
                .for_each(|(sum, value)| *sum += count * value);
            if let &[crew] = crews {
                ones(crew).for_each(|side| by_side[side] += problem.base.values[TIME][task]);
            }
        }
        self.owed += self.position_of.len() / 8;
        let peaks = &mut self.peaks[(position + 1) * factors..][..factors];
        for &(factor, lane) in &self.main_lanes {
            peaks[factor] = peaks[factor].max(problem.factors.least_risk_at(
                factor,
                lane,
                left[lane] / operators as f64,
            ));
        }
        by_side[0].max(by_side[1]) <= later as i64 * problem.base.limits[TIME]
            && problem.may_hold_time(|lane| left[lane], operators)
            && problem.is_promising(peaks, incumbent)
    }

    fn schedule(&mut self) -> Option<Vec<(usize, Crew)>> {
        let (problem, base, position) = (self.problem, &self.problem.base, self.closed.len());
        let mut crews: Vec<_> = self.placed[self.first_open()..]
            .iter()
            .map(|&placed| self.task_and_crew(placed))
            .collect();
        crews.sort_unstable();
        let tasks: Vec<_> = crews.iter().map(|&(task, _)| task).collect();
        let side = |task| side_of(crews[tasks.partition_point(|&other| other < task)].1);
        let deadlines = [0, 1].map(|side| {
            problem.deadline(|lane| self.workplaces.sums(2 * position + side)[lane]) as i64
        });
        let mut steps = SCHEDULE_STEPS;
        let verdict = Scheduler::new(&base.graph, &base.values[TIME], &tasks, side)
            .search(deadlines, &mut steps);
        self.owed += 30 + 2 * (SCHEDULE_STEPS - steps) as usize;
        self.is_exhaustive &= !matches!(verdict, Verdict::Undecided);
        if let Verdict::Found(order) = verdict { Some(order) } else { None }
    }

    /// Returns whether the search goes on with the next position.
    fn try_close(&mut self, incumbent: &mut Incumbent) -> bool {
        let (problem, position, count) = (self.problem, self.closed.len(), self.position_of.len());
        let is_last = position + 1 == problem.base.stations;
        let moves = self.certain_moves(usize::MAX);
        let may_close = self.placed.len() > self.first_open()
            && is_last == (self.placed.len() == count)
            && problem.base.restrictions.split_pairs(&self.position_of) == 0
            && moves <= self.most_moves
            && self.may_beat(incumbent, |workplaces, factor, operator| {
                problem.factors.counted(factor, workplaces.risk(factor, operator))
            })
            && (is_last || self.may_hold_the_rest(incumbent));
        if !may_close {
            return false;
        }
        let factors = problem.limits.len();
        let mut state =
            used_peaks(problem, &self.peaks[(position + 1) * factors..][..factors], incumbent);
        let is_capped = self.sides.most_operators < self.sizes.len();
        state.extend([moves as i64, if is_capped { self.working as i64 } else { 0 }]);
        let key = [&self.ready.set[..], &[position as u64]].concat();
        if !is_last && !self.memory.is_new(&key, &state) {
            return false;
        }
        let Some(order) = self.schedule() else { return false };
        self.closed.push((self.first_open(), order));
        if is_last {
            let orders = self.closed.iter().enumerate();
            let tasks = orders.flat_map(|(at, (_, order))| {
                order.iter().map(move |&(task, crew)| (task, at, crew))
            });
            if let Some(found) = solution(problem, self.sides, &line_of(count, tasks)) {
                incumbent.offer(found);
            }
            self.closed.pop();
            return false;
        }
        self.memory.add(&key, state);
        self.next = 0;
        true
    }

    /// Goes back to the last task that has an alternative. Returns false if none has.
    fn backtrack(&mut self, incumbent: &Incumbent) -> bool {
        while let Some((turn, choice)) = self.placed.pop() {
            if self.placed.len() < self.first_open() {
                self.closed.pop();
            }
            let (task, crew) = self.task_and_crew((turn, choice));
            self.mark(task, crew, false);
            if self.decide(turn, choice + 1, incumbent) {
                return true;
            }
        }
        false
    }
}

impl ExactSearch for PositionSearch<'_> {
    fn advance(&mut self, incumbent: &mut Incumbent, steps: usize) -> bool {
        let target = incumbent.target();
        while self.owed < steps && incumbent.target() == target {
            self.owed += 2;
            let goes_on = match self.ready.first_from(self.next) {
                Some(turn) => self.decide(turn, 0, incumbent),
                None => self.try_close(incumbent),
            };
            if !goes_on && !self.backtrack(incumbent) {
                // It has nothing left to try, so it takes no more steps.
                self.owed = usize::MAX;
                return self.is_exhaustive;
            }
        }
        self.owed = self.owed.saturating_sub(steps);
        false
    }
}
