//! A random walk by shifts and swaps, over lines that keep the rules but may pass a limit.
//!
//! The joint rules and `together` count as limits here.

use super::parallel::{Staffed, by_last_operator};
use super::priced::Priced;
use super::problem::Problem;
use super::stations::{Change, Stations};
use super::two_sided::Positions;
use crate::neighbourhood::{Exchange, Neighbourhood, draw};
use crate::random::Random;

/// Is told of each line that a walk comes to, with a way to get it as a `Line` holds it.
pub trait Visit: FnMut(&Priced, &dyn Fn() -> Vec<usize>) {}
impl<F: FnMut(&Priced, &dyn Fn() -> Vec<usize>)> Visit for F {}

pub enum Shape<'a> {
    Stations(Neighbourhood),
    TwoSided(Box<Positions<'a>>),
}

pub struct Walk<'a> {
    problem: &'a Problem,
    pub shape: Shape<'a>,
    pub priced: Priced<'a>,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, floors: &[i64], line: &[usize]) -> Self {
        let base = &problem.base;
        let (shape, mut priced) = match &problem.sides {
            Some(sides) => {
                let (positions, priced) = Positions::new(problem, sides, floors, line);
                (Shape::TwoSided(Box::new(positions)), priced)
            }
            None => {
                let line = Staffed::of(line);
                let (stations, station_of) = (Stations::of(problem, &line), &line.station_of);
                let priced = Priced::new(
                    problem,
                    floors,
                    stations,
                    station_of,
                    base.rules.moves.count(station_of),
                );
                (Shape::Stations(Neighbourhood::new(base, station_of)), priced)
            }
        };
        let station_of = match &shape {
            Shape::Stations(line) => &line.station_of,
            Shape::TwoSided(positions) => &positions.position_of,
        };
        priced.costs.split_pairs().passed =
            base.rules.together.as_ref().map_or(0, |rule| rule.split_pairs(station_of));
        Self { problem, shape, priced }
    }

    /// Goes to another line, and keeps the prices that it has learnt.
    pub fn jump_to(&mut self, floors: &[i64], line: &[usize]) {
        let old = std::mem::replace(self, Self::new(self.problem, floors, line)).priced;
        self.priced.costs.take_prices(&old.costs);
        self.priced.move_price = old.move_price;
    }

    /// Goes to a line near this one, and keeps all its costs as they are.
    pub fn step_to(&mut self, floors: &[i64], line: &[usize]) {
        let old = std::mem::replace(self, Self::new(self.problem, floors, line)).priced;
        self.priced.costs.take_all_but_counts(old.costs);
        (self.priced.move_price, self.priced.typical_risk) = (old.move_price, old.typical_risk);
    }

    /// As a `Line` holds it.
    pub fn to_line(&self) -> Vec<usize> {
        match &self.shape {
            Shape::Stations(line) => {
                by_last_operator(&line.station_of, &self.priced.stations.operators)
            }
            Shape::TwoSided(positions) => positions.to_line(),
        }
    }

    pub fn sweep(
        &mut self,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: impl Visit,
    ) {
        let (problem, base, priced) = (self.problem, &self.problem.base, &mut self.priced);
        let line = match &mut self.shape {
            Shape::Stations(line) => line,
            Shape::TwoSided(positions) => {
                return positions.sweep(priced, temperature, tries, random, visit);
            }
        };
        line.shuffle_legs(base, random);
        let is_ruled = base.rules.are_joint() || base.rules.together.is_some();
        match problem.is_parallel() || is_ruled || base.has_own_areas() {
            true => sweep::<false>(problem, line, priced, (temperature, tries), random, visit),
            false => sweep::<true>(problem, line, priced, (temperature, tries), random, visit),
        }
    }
}

/// For `PLAIN`, see `Priced::spend`.
#[inline(never)]
fn sweep<const PLAIN: bool>(
    problem: &Problem,
    line: &mut Neighbourhood,
    priced: &mut Priced,
    (temperature, tries): (f32, usize),
    random: &mut Random,
    mut visit: impl Visit,
) {
    let (base, counts_moves) = (&problem.base, priced.move_price > 0.0);
    for done in 0..tries {
        let bits = random.bits();
        let exchange = match counts_moves && done % 2 == 0 {
            true => line.draw_homeward(base, bits),
            false => line.draw(bits),
        };
        let Some(exchange @ Exchange { task, target, other, .. }) = exchange else { continue };
        let (mut allowance, mut moved) = (exponential(draw(bits, 3, 1 << 16)), 0);
        if counts_moves {
            moved = exchange.moves_after(base, priced.moved);
            let Some(left) = priced.after_moves(moved, allowance) else { continue };
            allowance = left;
        }
        allowance *= temperature;
        let (mut changes, mut affected) = changes(problem, exchange);
        let mut split = 0;
        if !PLAIN {
            let now = changes.map(|change| priced.stations.operators[change.station]);
            let Some(operators) = operators_after(problem, line, now, exchange, random) else {
                continue;
            };
            if operators != now {
                affected = (1 << priced.peaks.len()) - 1;
            }
            [changes[0].operators, changes[1].operators] = operators;
            if let Some(rule) = &base.rules.together {
                split = rule.more_split_pairs(&line.station_of, (task, target), other);
                allowance -= priced.costs.split_pairs().of_count(split);
            }
        }
        if priced.spend::<PLAIN>(&changes, affected, allowance) >= 0.0
            && line.allows(base, exchange)
        {
            priced.apply(&changes, affected);
            line.apply(base, exchange);
            priced.moved = moved;
            if !PLAIN {
                priced.costs.split_pairs().count(split);
            }
            visit(priced, &|| by_last_operator(&line.station_of, &priced.stations.operators));
        }
    }
}

/// The receiving station comes first, since it is the more likely to rule the exchange out.
#[inline(always)]
fn changes(
    problem: &Problem,
    Exchange { task, source, target, other }: Exchange,
) -> ([Change; 2], u64) {
    let (other, affected) = (other.unwrap_or(problem.base.task_count()), &problem.factors.affected);
    let changes = [
        Change { station: target, leaving: other, entering: task, operators: 1 },
        Change { station: source, leaving: task, entering: other, operators: 1 },
    ];
    (changes, affected[task] | affected[other])
}

/// Of the receiving station and of the other. A task that allows several may take some along.
#[inline(always)]
fn operators_after(
    problem: &Problem,
    line: &Neighbourhood,
    now: [usize; 2],
    exchange: Exchange,
    random: &mut Random,
) -> Option<[usize; 2]> {
    let Exchange { task, source, target, other } = exchange;
    if problem.allowance(task) == 1 && other.is_none_or(|other| problem.allowance(other) == 1) {
        return Some(now);
    }
    let allowed = |station: usize, change| {
        line.members_after(station, change).map(|task| problem.allowance(task)).max()
    };
    let both = now[0] + now[1];
    let most = allowed(target, [other, Some(task)])?.min(both - 1);
    let least = both.saturating_sub(allowed(source, [Some(task), other])?).max(1);
    let (bits, choices) = (random.bits(), (most + 1).checked_sub(least).filter(|&it| it > 0)?);
    let count =
        if bits >> 62 == 0 { least + draw(bits, 0, choices) } else { now[0].clamp(least, most) };
    Some([count, both - count])
}

/// About `-ln((draw + 1) / 65536)`, read off the bits of a float.
#[inline(always)]
pub fn exponential(draw: usize) -> f32 {
    let below_top = 65536_f32.to_bits() - ((draw + 1) as f32).to_bits();
    below_top as f32 * (std::f32::consts::LN_2 / (1 << 23) as f32)
}
