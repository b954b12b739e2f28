//! The shifts and swaps of a walk over two-sided lines.
//!
//! Each position keeps its tasks in an order, and a task that comes takes the best place in it. A
//! late operator has a price, as any limit has. So has work on a side that is *closed*, which is
//! how the walk keeps a cap on the operators.

use super::check::sequences;
use super::crew::{Crew, crews_of, line_of, operators};
use super::sequence::Timing;
use super::sides::TwoSided;
use crate::general::{Change, Exchanges, GeneralProblem, MOST_CHANGES, Priced, Visit};
use crate::model::{Exchange, Line, Random, Side, TIME, draw, exponential};

const NOWHERE: usize = usize::MAX;
/// Each sweep in which a closed side keeps some work makes it so much less fit to be closed.
const DOUBT: f64 = 0.002;
/// A new turn for a task needs a whole schedule, and changes no risk. While nobody is late, only
/// one in so many is tried.
const IDLE_TURNS: usize = 8;

/// A task's position and crew.
type Place = (usize, Crew);

#[derive(Clone, Copy)]
struct Shift {
    task: usize,
    from: Place,
    to: Place,
}

/// A two-sided line, in the form in which a walk changes it.
pub struct Positions<'a> {
    problem: &'a GeneralProblem,
    sides: &'a TwoSided,
    position_of: Vec<usize>,
    crews: Vec<Crew>,
    /// By position: its tasks in working order.
    orders: Vec<Vec<usize>>,
    /// By operator: how late it is or, if it is closed, the work that it has.
    excesses: Vec<f64>,
    is_closed: Vec<bool>,
    /// By operator: the reason not to close it, as a share of the cycle.
    doubts: Vec<f64>,
    timing: Timing<'a>,
    /// For the two positions of the exchange in hand.
    new_orders: [Vec<usize>; 2],
}

impl<'a> Positions<'a> {
    /// Starts at a line, which must keep the links and all but the joint restrictions.
    pub fn new(
        problem: &'a GeneralProblem,
        sides: &'a TwoSided,
        line: &Line,
        priced: &mut Priced,
    ) -> Self {
        let base = &problem.base;
        let mut positions = Self {
            problem,
            sides,
            position_of: line.station_of.clone(),
            crews: crews_of(line),
            orders: sequences(base, line),
            excesses: vec![0.0; 2 * base.stations],
            is_closed: vec![false; 2 * base.stations],
            doubts: vec![0.0; 2 * base.stations],
            timing: Timing::new(base),
            new_orders: Default::default(),
        };
        positions.close_sides(priced);
        (0..base.stations).for_each(|position| positions.reassess(priced, position));
        positions
    }

    /// Those with the least work, and never both sides of a position.
    fn close_sides(&mut self, priced: &mut Priced) {
        let count = self.doubts.len().saturating_sub(self.sides.most_operators);
        if count == 0 {
            return;
        }
        let cycle = self.problem.base.limits[TIME].max(1) as f64;
        let unfitness = |operator: usize| {
            let has_task = |&task: &usize| self.crews[task] >> (operator % 2) & 1 == 1;
            let work = priced.workplaces.sums(operator)[TIME]
                + f64::from(self.orders[operator / 2].iter().any(has_task));
            (work / cycle + self.doubts[operator], operator)
        };
        let fitter = |position: usize| {
            let [left, right] = [0, 1].map(|side| unfitness(2 * position + side));
            if left < right { left } else { right }
        };
        let mut ranked: Vec<_> = (0..self.orders.len()).map(fitter).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, (_, operator)) in ranked.into_iter().enumerate() {
            let now = [0, 1].map(|side| rank < count && side == operator % 2);
            let before = &mut self.is_closed[operator / 2 * 2..][..2];
            if *before != now {
                before.copy_from_slice(&now);
                self.reassess(priced, operator / 2);
            }
            if rank < count && self.excesses[operator] > 0.0 {
                self.doubts[operator] += DOUBT;
            }
        }
    }

    fn reassess(&mut self, priced: &mut Priced, position: usize) {
        self.new_orders[0].clone_from(&self.orders[position]);
        let excesses = self.new_excesses(priced, 0, position, &[]);
        self.record(priced, position, excesses);
    }

    fn record(&mut self, priced: &mut Priced, position: usize, excesses: [f64; 2]) {
        for (old, new) in self.excesses[2 * position..].iter_mut().zip(excesses) {
            priced.costs.of_layout().count(isize::from(new > 0.0) - isize::from(*old > 0.0));
            *old = new;
        }
    }

    /// Of a position with one of the `new_orders`.
    fn new_excesses(
        &mut self,
        priced: &Priced,
        index: usize,
        position: usize,
        changes: &[Change],
    ) -> [f64; 2] {
        let (order, workplaces) = (&self.new_orders[index], &priced.workplaces);
        let ends = self.timing.ends(order, &self.crews);
        [0, 1].map(|side| {
            let operator = 2 * position + side;
            let change = changes.iter().copied().find(|change| change.workplace == operator);
            let sum =
                |lane| workplaces.sum_after(lane, change.unwrap_or(workplaces.unchanged(operator)));
            if self.is_closed[operator] {
                sum(TIME) + f64::from(order.iter().any(|&task| self.crews[task] >> side & 1 == 1))
            } else {
                self.problem.time_excess(ends[side] as f64, sum, 1)
            }
        })
    }

    /// A task goes to a place, and perhaps one that is there takes its own. A task that is sent to
    /// its own place only changes its turn.
    #[inline(always)]
    fn draw(&self, bits: u64, homeward: bool) -> Option<(Shift, Option<Shift>)> {
        let (base, task) = (&self.problem.base, draw(bits, 0, self.crews.len()));
        let from = (self.position_of[task], self.crews[task]);
        let (first, last) = base.range(task, &self.position_of, None);
        let position = if homeward {
            *base.restrictions.moves.homes[task]
                .first()
                .filter(|home| (first..=last).contains(home))?
        } else {
            first + draw(bits, 1, last - first + 1)
        };
        let (crews, there) = (self.sides.crews(task), &self.orders[position]);
        let shift = Shift { task, from, to: (position, crews[draw(bits, 3, crews.len())]) };
        let other = there.get(draw(bits, 2, there.len() + 1)).copied();
        let Some(other) =
            other.filter(|&other| self.crews[other] & shift.to.1 != 0 && shift.to != from)
        else {
            return (position == from.0 || self.orders[from.0].len() > 1).then_some((shift, None));
        };
        let is_free = self.sides.needed_sides[other] == Side::Either;
        let crew = if is_free && from.1.count_ones() == 1 { from.1 } else { self.crews[other] };
        let back = Shift { task: other, from: (position, self.crews[other]), to: (from.0, crew) };
        let (first, last) = base.range(other, &self.position_of, None);
        let can_swap = back.to != back.from
            && (first..=last).contains(&from.0)
            && !base.graph.has_arc(task, other)
            && !base.graph.has_arc(other, task);
        can_swap.then_some((shift, Some(back)))
    }

    fn keep_rules(&self, shifts: &[Shift]) -> bool {
        let (Shift { task, from, to }, other) = (shifts[0], shifts.get(1).map(|shift| shift.task));
        let exchange = Exchange { task, source: from.0, target: to.0, other };
        shifts.iter().all(|shift| {
            !exchange.bars(&self.problem.base, &self.position_of, shift.task, shift.to.0)
        })
    }

    /// What happens to each operator, how many they are, and the factors that it affects.
    #[inline(always)]
    fn changes(&self, priced: &Priced, shifts: &[Shift]) -> ([Change; MOST_CHANGES], usize, u64) {
        let (mut changes, mut count, mut affected) =
            ([priced.workplaces.unchanged(0); MOST_CHANGES], 0, 0);
        for &Shift { task, from, to } in shifts {
            let entered = operators(to.0, to.1).map(|operator| (operator, true));
            for (operator, enters) in
                entered.chain(operators(from.0, from.1).map(|operator| (operator, false)))
            {
                let at = changes[..count]
                    .iter()
                    .position(|change| change.workplace == operator)
                    .unwrap_or(count);
                count = count.max(at + 1);
                changes[at].workplace = operator;
                if enters {
                    changes[at].entering = task;
                } else {
                    changes[at].leaving = task;
                }
            }
            affected |= self.problem.factors.affected[task];
        }
        (changes, count, affected)
    }

    #[inline(always)]
    fn try_shifts(
        &mut self,
        priced: &mut Priced,
        shifts: &[Shift],
        temperature: f32,
        random: &mut Random,
    ) -> Option<()> {
        let (base, Shift { task, from, to }) = (&self.problem.base, shifts[0]);
        let moves = |task, (position, crew)| self.sides.moves_to(base, task, position, crew);
        let moved = if priced.move_price > 0.0 {
            shifts.iter().fold(priced.moved, |sum, shift| {
                sum + moves(shift.task, shift.to) - moves(shift.task, shift.from)
            })
        } else {
            priced.moved
        };
        let mut allowance =
            priced.after_moves(moved, exponential(random.below(1 << 16)))? * temperature;
        let groups = base.restrictions.groups.as_ref().filter(|_| from.0 != to.0);
        let other = shifts.get(1).map(|shift| shift.task);
        let split = groups
            .map_or(0, |groups| groups.more_split_pairs(&self.position_of, task, to.0, other));
        allowance -= priced.costs.split_pairs().of_count(split);
        let (limit, positions) =
            (*priced.costs.of_layout(), &[to.0, from.0][..1 + usize::from(from.0 != to.0)]);
        let cost = |excesses: &[f64]| limit.penalty(excesses[0]) + limit.penalty(excesses[1]);
        allowance += positions.iter().map(|&at| cost(&self.excesses[2 * at..])).sum::<f32>();
        // The sums rule most exchanges out, at far less cost than the schedules.
        let (changes, count, affected) =
            self.changes(priced, if from == to { &[] } else { shifts });
        let changes = &changes[..count];
        allowance = priced.spend::<false>(changes, affected, allowance);
        let least = |change: &Change| {
            if self.is_closed[change.workplace] {
                limit.penalty(priced.workplaces.sum_after(TIME, *change))
            } else {
                limit.penalty(
                    priced.workplaces.sum_after(TIME, *change) - self.problem.deadline(|_| 0.0),
                )
            }
        };
        let may_pay = allowance >= changes.iter().map(least).sum();
        if !(may_pay && self.keep_rules(shifts)) {
            return None;
        }

        for shift in shifts {
            (self.position_of[shift.task], self.crews[shift.task]) = (NOWHERE, shift.to.1);
        }
        let mut excesses = [[0.0; 2]; 2];
        for (index, &position) in positions.iter().enumerate() {
            let order = &mut self.new_orders[index];
            order.clear();
            order.extend(
                self.orders[position].iter().filter(|&&task| self.position_of[task] == position),
            );
            // A task that only changes its turn takes any that fits, so that the order keeps
            // changing.
            let enough = if from == to { base.limits[TIME] } else { 0 };
            for shift in shifts.iter().filter(|shift| shift.to.0 == position) {
                self.timing.insert(order, shift.task, &self.crews, enough, random);
                self.position_of[shift.task] = position;
            }
            excesses[index] = self.new_excesses(priced, index, position, changes);
            allowance -= cost(&excesses[index]);
            if allowance < 0.0 {
                for shift in shifts {
                    (self.position_of[shift.task], self.crews[shift.task]) = shift.from;
                }
                return None;
            }
        }
        for (index, &position) in positions.iter().enumerate() {
            std::mem::swap(&mut self.orders[position], &mut self.new_orders[index]);
            self.record(priced, position, excesses[index]);
        }
        priced.apply(changes, affected);
        priced.costs.split_pairs().count(split);
        priced.moved = moved;
        Some(())
    }
}

impl Exchanges for Positions<'_> {
    fn line(&self, _: &Priced) -> Line {
        let tasks = self.orders.iter().flatten();
        line_of(
            self.crews.len(),
            tasks.map(|&task| (task, self.position_of[task], self.crews[task])),
        )
    }

    fn sweep(
        &mut self,
        priced: &mut Priced,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: Visit,
    ) {
        self.close_sides(priced);
        for done in 0..tries {
            let homeward = priced.move_price > 0.0 && done % 2 == 0;
            let Some((shift, other)) = self.draw(random.bits(), homeward) else { continue };
            let is_anyone_late = priced.costs.of_layout().passed > 0;
            if shift.from == shift.to && !is_anyone_late && done % IDLE_TURNS != 0 {
                continue;
            }
            let shifts = [shift, other.unwrap_or(shift)];
            let count = if other.is_some() { 2 } else { 1 };
            if self.try_shifts(priced, &shifts[..count], temperature, random).is_some() {
                visit(priced, &|| self.line(priced));
            }
        }
    }

    /// Opens a closed side, so that another will be closed in its place.
    fn shake(&mut self, _: &Priced, random: &mut Random) -> Option<Line> {
        let closed: Vec<_> = (0..self.doubts.len()).filter(|&at| self.is_closed[at]).collect();
        let &operator = closed.get(random.below(closed.len()))?;
        self.doubts.fill_with(|| f64::from(random.unit()) / 2.0);
        self.doubts[operator] = 2.0;
        None
    }
}
