//! A random walk by shifts and swaps, over lines that keep the precedences and the rules.
//!
//! The limits on time and area are left to the costs.

use std::hint::select_unpredictable;

use fearless_simd::Simd;

use super::excesses::Excesses;
use crate::model::{
    Exchange, Neighbourhood, Occupancy, Problem, Random, Restrictions, draw, exponential,
    with_best_simd,
};

/// The most tasks of a station that one try compares as partners.
const MOST_PARTNERS: usize = 15;

/// The line that the walk stands on, and what its stations cost.
pub struct Walk {
    line: Neighbourhood,
    pub excesses: Excesses,
    /// How many moves from today's line it stands, where they are limited.
    moved: usize,
    /// What each of them costs, in temperatures, so that idle ones do not use up the limit.
    move_penalty: f32,
    occupancy: Occupancy,
}

impl Walk {
    /// Starts at a line that keeps the links and the rules, and has no empty station.
    pub fn new(problem: &Problem, station_of: &[usize], excesses: Excesses) -> Self {
        Self {
            line: Neighbourhood::new(problem, station_of),
            excesses,
            moved: problem.restrictions.moves.count(station_of),
            move_penalty: 3.0,
            occupancy: Occupancy::default(),
        }
    }

    /// Returns each task's station.
    pub fn station_of(&self) -> &[usize] {
        &self.line.station_of
    }

    /// Prepares for the next pass over the stations.
    pub fn begin_sweep(&mut self, problem: &Problem, random: &mut Random) {
        if let Some(most) = problem.restrictions.moves.most {
            self.move_penalty =
                (self.move_penalty + if self.moved >= most { 0.1 } else { -0.1 }).clamp(0.0, 20.0);
        }
        self.line.shuffle_legs(problem, random);
        self.excesses.recount(&self.line.station_of);
    }

    /// Tries so many times to pass a task of one station to another.
    pub fn relieve(
        &mut self,
        problem: &Problem,
        source: usize,
        tries: usize,
        temperature: f32,
        random: &mut Random,
    ) {
        let turn = Turn { problem, source, temperature };
        // With a known number of blocks, the values of the first task stay in registers.
        with_best_simd!(simd => match self.excesses.blocks {
            1 => self.try_often::<_, 1>(simd, turn, tries, random),
            2 => self.try_often::<_, 2>(simd, turn, tries, random),
            3 => self.try_often::<_, 3>(simd, turn, tries, random),
            _ => self.try_often::<_, 0>(simd, turn, tries, random),
        });
    }

    #[inline(always)]
    fn try_often<S: Simd, const BLOCKS: usize>(
        &mut self,
        simd: S,
        Turn { problem, source, temperature }: Turn,
        tries: usize,
        random: &mut Random,
    ) {
        let no_task = self.excesses.no_task();
        let places = &problem.restrictions.places;
        let has_bans = places.has_bans();
        let mut partners = [no_task; MOST_PARTNERS + 1];
        for _ in 0..tries {
            let (bits, members) = (random.bits(), &self.line.members[source]);
            let task = members[draw(bits, 0, members.len())];
            let Some(target) = self.line.draw_target(task, bits) else { continue };
            if has_bans && places.bans(task, target) {
                continue;
            }
            // Most swaps are far too large, so only the best for this task and station is tried.
            let members = &self.line.members[target];
            let skipped = draw(bits, 2, 1 + members.len().saturating_sub(MOST_PARTNERS));
            let mut count = 1;
            for &other in members[skipped..].iter().take(MOST_PARTNERS) {
                partners[count] = other;
                let is_banned = has_bans && places.bans(other, source);
                count += usize::from(self.line.can_take(other, source) & !is_banned);
            }
            let mut best = (f32::INFINITY, no_task);
            for &other in &partners[..count] {
                let cost =
                    self.excesses.cost_after::<S, BLOCKS>(simd, [source, target], [task, other]);
                best = select_unpredictable(cost < best.0, (cost, other), best);
            }
            let before = self.excesses.cost(source) + self.excesses.cost(target);
            let spare = exponential(draw(bits, 3, 1 << 16)) * temperature + before - best.0;
            if spare >= 0.0 || problem.restrictions.moves.most.is_some() {
                let other = Some(best.1).filter(|&other| other != no_task);
                self.make(problem, Exchange { task, source, target, other }, spare / temperature);
            }
        }
    }

    /// Makes an exchange if the rules allow it. Its moves may cost the `spare` temperatures.
    #[inline(never)]
    fn make(&mut self, problem: &Problem, exchange: Exchange, spare: f32) {
        let (restrictions, mut moved) = (&problem.restrictions, self.moved);
        if let Some(most) = restrictions.moves.most {
            moved = exchange.moves_after(problem, moved);
            if moved > most || (moved as f32 - self.moved as f32) * self.move_penalty > spare {
                return;
            }
        }
        if self.line.allows(problem, exchange)
            && !restrictions.is_grouped(exchange.task)
            && !exchange.other.is_some_and(|other| restrictions.is_grouped(other))
            && (!restrictions.are_joint() || self.keeps_joint_rules(restrictions, exchange))
        {
            self.line.apply(problem, exchange);
            self.excesses.apply(exchange);
            self.moved = moved;
        }
    }

    fn keeps_joint_rules(&mut self, restrictions: &Restrictions, exchange: Exchange) -> bool {
        let Exchange { task, source, target, other } = exchange;
        [(target, [other, Some(task)]), (source, [Some(task), other])].into_iter().all(
            |(at, change)| {
                self.occupancy.can_hold(restrictions, at, self.line.members_after(at, change))
            },
        )
    }
}

/// What the tries for one station share.
#[derive(Clone, Copy)]
struct Turn<'a> {
    problem: &'a Problem,
    source: usize,
    temperature: f32,
}
