//! The steps of a walk: shifts of a task, and swaps of two.

use super::priced::Priced;
use super::problem::GeneralProblem;
use super::workplaces::Change;
use crate::model::{Exchange, Line, Neighbourhood, Random, draw, exponential};

/// Is told of each line that a walk comes to, with a way to get that line.
pub type Visit<'a> = &'a mut dyn FnMut(&Priced, &dyn Fn() -> Line);

/// The line that a walk stands on, in the form in which its layout changes it.
pub trait Exchanges: Send {
    /// Returns the line.
    fn line(&self, priced: &Priced) -> Line;

    /// Tries so many exchanges, and calls `visit` after each that it makes.
    fn sweep(
        &mut self,
        priced: &mut Priced,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: Visit,
    );

    /// Makes a change that no exchange leads to, or returns a line with such a change.
    fn shake(&mut self, priced: &Priced, random: &mut Random) -> Option<Line>;
}

/// The exchanges of a line whose stations are its workplaces.
pub struct StationExchanges<'a> {
    problem: &'a GeneralProblem,
    line: Neighbourhood,
}

impl<'a> StationExchanges<'a> {
    /// Starts at a line, which must keep the links.
    pub fn new(problem: &'a GeneralProblem, line: &Line) -> Self {
        Self { problem, line: Neighbourhood::new(&problem.base, &line.station_of) }
    }
}

impl Exchanges for StationExchanges<'_> {
    fn line(&self, priced: &Priced) -> Line {
        priced.workplaces.line(&self.line.station_of)
    }

    fn sweep(
        &mut self,
        priced: &mut Priced,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: Visit,
    ) {
        let (problem, base) = (self.problem, &self.problem.base);
        self.line.shuffle_legs(base, random);
        let is_restricted = base.restrictions.are_joint() || base.restrictions.groups.is_some();
        let is_plain = !(problem.staffing.is_chosen() || is_restricted || base.has_own_areas());
        let sweep = if is_plain { sweep::<true> } else { sweep::<false> };
        sweep(problem, &mut self.line, priced, temperature, tries, random, visit);
    }

    /// Splits a station that has a peak, and joins two others. The walk could get there only by
    /// passing work along all the stations between them.
    fn shake(&mut self, priced: &Priced, random: &mut Random) -> Option<Line> {
        let base = &self.problem.base;
        let split = priced.highest_workplace(random.below(priced.peaks.len()));
        let joined = random.below(base.stations - 1);
        let size = self.line.members[split].len();
        if size < 2 || (joined..=joined + 1).contains(&split) {
            return None;
        }
        let mut staying = 1 + random.below(size - 1);
        let mut station_of = self.line.station_of.clone();
        for task in base.cutting_order(&station_of) {
            let station = station_of[task];
            let is_later = station > split || (station == split && staying == 0);
            staying -= usize::from(station == split && !is_later);
            station_of[task] = station + usize::from(is_later) - usize::from(station > joined);
        }
        base.restrictions
            .hold_but_for_joint(&station_of)
            .then(|| priced.workplaces.line(&station_of))
    }
}

/// For `PLAIN`, see `Priced::spend`.
#[inline(never)]
fn sweep<const PLAIN: bool>(
    problem: &GeneralProblem,
    line: &mut Neighbourhood,
    priced: &mut Priced,
    temperature: f32,
    tries: usize,
    random: &mut Random,
    visit: Visit,
) {
    let (base, counts_moves) = (&problem.base, priced.move_price > 0.0);
    for done in 0..tries {
        let bits = random.bits();
        let exchange = if counts_moves && done % 2 == 0 {
            line.draw_homeward(base, bits)
        } else {
            line.draw(bits)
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
            let now = changes.map(|change| priced.workplaces.operators[change.workplace]);
            let Some(operators) = operators_after(problem, line, now, exchange, random) else {
                continue;
            };
            if operators != now {
                affected = (1 << priced.peaks.len()) - 1;
            }
            [changes[0].operators, changes[1].operators] = operators;
            if let Some(groups) = &base.restrictions.groups {
                split = groups.more_split_pairs(&line.station_of, task, target, other);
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
            visit(priced, &|| priced.workplaces.line(&line.station_of));
        }
    }
}

/// The receiving station comes first, since it is the more likely to rule the exchange out.
#[inline(always)]
fn changes(
    problem: &GeneralProblem,
    Exchange { task, source, target, other }: Exchange,
) -> ([Change; 2], u64) {
    let (other, affected) = (other.unwrap_or(problem.base.task_count()), &problem.factors.affected);
    let changes = [
        Change { workplace: target, leaving: other, entering: task, operators: 1 },
        Change { workplace: source, leaving: task, entering: other, operators: 1 },
    ];
    (changes, affected[task] | affected[other])
}

/// Of the receiving station and of the other. A task that allows several may take some along.
#[inline(always)]
fn operators_after(
    problem: &GeneralProblem,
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
    let (bits, choices) =
        (random.bits(), (most + 1).checked_sub(least).filter(|&count| count > 0)?);
    let count =
        if bits >> 62 == 0 { least + draw(bits, 0, choices) } else { now[0].clamp(least, most) };
    Some([count, both - count])
}
