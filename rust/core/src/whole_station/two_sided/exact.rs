//! Branch, bound and remember for a two-sided line: every load of both sides of every position in
//! turn, depth first. A position is scheduled only once it has passed every other test.

use super::schedule::{Scheduler, Verdict};
use super::{Crew, Side, Sides, lateness, line_of, operators};
use crate::bits::ones;
use crate::bounds::Windows;
use crate::load::TIME;
use crate::whole_station::best::Best;
use crate::whole_station::exact::{ExactSearch, UNPLACED};
use crate::whole_station::memory::{Memory, used_peaks};
use crate::whole_station::problem::Problem;
use crate::whole_station::ready::Ready;
use crate::whole_station::stations::{Change, Stations};

/// The most steps for one position's schedule. If they are not enough, no proof is claimed.
const SCHEDULE_STEPS: i64 = 200_000;

pub struct Exact<'a> {
    problem: &'a Problem,
    sides: &'a Sides,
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
    stations: Stations<'a>,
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

impl<'a> Exact<'a> {
    pub fn new(
        problem: &'a Problem,
        sides: &'a Sides,
        floors: &[i64],
        windows: Windows,
        most_moves: Option<usize>,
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
            stations: Stations::empty(problem, 2 * positions),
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
        (task, self.sides.needed[task].crews()[choice])
    }

    /// Where the open position's tasks start among those placed.
    fn first_open(&self) -> usize {
        self.closed.last().map_or(0, |(before, order)| before + order.len())
    }

    /// Places the task with one of its crews from `choice` on, or else leaves it for later.
    fn decide(&mut self, turn: usize, choice: usize, best: &Best) -> bool {
        let task = self.ready.tasks[turn];
        self.next = turn + 1;
        (choice..self.sides.needed[task].crews().len())
            .any(|choice| self.try_place(turn, choice, best))
            || (self.windows.latest[task] > self.closed.len()
                && self.certain_moves(self.next) <= self.most_moves)
    }

    /// With those of the tasks that miss today's position, if the turns before `end` are over.
    fn certain_moves(&self, end: usize) -> usize {
        if self.most_moves == usize::MAX {
            return 0;
        }
        let (homes, open) = (&self.problem.base.rules.moves.homes, self.closed.len());
        let is_missed = |&(turn, &task): &(usize, &usize)| {
            self.position_of[task] == UNPLACED
                && homes[task].iter().any(|&home| (home, turn) < (open, end))
        };
        self.moved + self.ready.tasks.iter().enumerate().filter(is_missed).count()
    }

    fn try_place(&mut self, turn: usize, choice: usize, best: &Best) -> bool {
        let (base, position, (task, crew)) =
            (&self.problem.base, self.closed.len(), self.task_and_crew((turn, choice)));
        let holds = |operator: usize| {
            let change = Change { entering: task, ..self.stations.unchanged(operator) };
            self.stations.fits_after(change)
        };
        let linked =
            base.graph.predecessors.of(task).filter(|&before| self.position_of[before] == position);
        self.ends[task] =
            linked.map(|before| self.ends[before]).fold(0, i64::max) + base.values[TIME][task];
        let fits = self.windows.earliest[task] <= position
            && self.ends[task] <= base.limits[TIME]
            && operators(position, crew).all(holds)
            && base.rules.is_equipped(task, position)
            && base.rules.apart.admits(task, position, &self.position_of);
        if !fits {
            return false;
        }
        self.placed.push((turn, choice));
        self.mark(task, crew, true);
        let later = base.stations - 1 - position;
        let goes_on = self.working + later <= self.sides.most_operators
            && self.position_of.len() - self.placed.len() >= later
            && self.certain_moves(turn) <= self.most_moves
            && self
                .may_beat(best, |stations, factor, operator| stations.least_risk(factor, operator));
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
            match is_placed {
                true => self.stations.place(task, operator),
                false => self.stations.remove(task, operator),
            }
        }
        let moves = self.sides.moves_to(&self.problem.base, task, position, crew);
        self.moved = self.moved.wrapping_add_signed(sign * moves as isize);
        self.position_of[task] = if is_placed { position } else { UNPLACED };
        self.ready.mark(task, is_placed);
    }

    /// Sets the next position's peaks: this one's, raised to the `risk` of each of its operators.
    fn may_beat(&mut self, best: &Best, risk: impl Fn(&mut Stations, usize, usize) -> i64) -> bool {
        let (factors, position) = (self.problem.limits.len(), self.closed.len());
        let (before, after) = self.peaks[position * factors..][..2 * factors].split_at_mut(factors);
        for factor in 0..factors {
            let risks = [0, 1].map(|side| risk(&mut self.stations, factor, 2 * position + side));
            after[factor] = before[factor].max(risks[0]).max(risks[1]);
        }
        self.problem.admits(after) && self.problem.value(after) < best.value
    }

    /// Whether the later positions could hold the tasks left. Raises the peaks to their average.
    fn may_hold_the_rest(&mut self, best: &Best) -> bool {
        let (problem, factors, position) =
            (self.problem, self.problem.limits.len(), self.closed.len());
        let later = problem.base.stations - 1 - position;
        let operators = (2 * later).min(self.sides.most_operators - self.working);
        let (mut left, mut by_side) = (vec![0.0; problem.factors.width], [0; 2]);
        for task in (0..self.position_of.len()).filter(|&task| self.position_of[task] == UNPLACED) {
            let crews = self.sides.needed[task].crews();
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
            && problem.admits(peaks)
            && problem.value(peaks) < best.value
    }

    fn schedule(&mut self) -> Option<Vec<(usize, Crew)>> {
        let (problem, base, position) = (self.problem, &self.problem.base, self.closed.len());
        let mut crews: Vec<_> =
            self.placed[self.first_open()..].iter().map(|&it| self.task_and_crew(it)).collect();
        crews.sort_unstable();
        let tasks: Vec<_> = crews.iter().map(|&(task, _)| task).collect();
        let side = |task| {
            [Side::Left, Side::Right, Side::Both]
                [crews[tasks.partition_point(|&it| it < task)].1 as usize - 1]
        };
        let deadlines = [0, 1].map(|side| {
            -lateness(problem, 0, |lane| self.stations.sums(2 * position + side)[lane]) as i64
        });
        let mut steps = SCHEDULE_STEPS;
        let verdict = Scheduler::new(&base.graph, &base.values[TIME], &tasks, side)
            .search(deadlines, &mut steps);
        self.owed += 30 + 2 * (SCHEDULE_STEPS - steps) as usize;
        self.is_exhaustive &= !matches!(verdict, Verdict::Undecided);
        if let Verdict::Found(order) = verdict { Some(order) } else { None }
    }

    fn try_close(&mut self, best: &mut Best) -> Option<()> {
        let (problem, position, count) = (self.problem, self.closed.len(), self.position_of.len());
        let (is_last, together) =
            (position + 1 == problem.base.stations, problem.base.rules.together.as_ref());
        let moves = self.certain_moves(usize::MAX);
        let may_close = self.placed.len() > self.first_open()
            && is_last == (self.placed.len() == count)
            && together.is_none_or(|rule| rule.split_pairs(&self.position_of) == 0)
            && moves <= self.most_moves
            && self.may_beat(best, |stations, factor, operator| {
                problem.factors.counted(factor, stations.risk(factor, operator))
            })
            && (is_last || self.may_hold_the_rest(best));
        may_close.then_some(())?;
        let factors = problem.limits.len();
        let mut state =
            used_peaks(problem, &self.peaks[(position + 1) * factors..][..factors], best);
        let is_capped = self.sides.most_operators < self.sizes.len();
        state.extend([moves as i64, if is_capped { self.working as i64 } else { 0 }]);
        let key = [&self.ready.set[..], &[position as u64]].concat();
        let order = (is_last || self.memory.is_new(&key, &state)).then(|| self.schedule())??;
        self.closed.push((self.first_open(), order));
        if is_last {
            let orders = self.closed.iter().enumerate();
            let tasks = orders.flat_map(|(at, (_, order))| {
                order.iter().map(move |&(task, crew)| (task, at, crew))
            });
            best.offer(problem, &line_of(count, tasks));
            self.closed.pop();
            return None;
        }
        self.memory.add(&key, state);
        self.next = 0;
        Some(())
    }

    /// Goes back to the last task that has an alternative. Returns false if none has.
    fn backtrack(&mut self, best: &Best) -> bool {
        while let Some((turn, choice)) = self.placed.pop() {
            if self.placed.len() < self.first_open() {
                self.closed.pop();
            }
            let (task, crew) = self.task_and_crew((turn, choice));
            self.mark(task, crew, false);
            if self.decide(turn, choice + 1, best) {
                return true;
            }
        }
        false
    }
}

impl ExactSearch for Exact<'_> {
    fn advance(&mut self, best: &mut Best, steps: usize) -> bool {
        let value = best.value;
        while self.owed < steps && best.value == value {
            self.owed += 2;
            let goes_on = match self.ready.first_from(self.next) {
                Some(turn) => self.decide(turn, 0, best),
                None => self.try_close(best).is_some(),
            };
            if !goes_on && !self.backtrack(best) {
                // It has nothing left to try, so it takes no more steps.
                self.owed = usize::MAX;
                return self.is_exhaustive;
            }
        }
        self.owed = self.owed.saturating_sub(steps);
        false
    }
}
