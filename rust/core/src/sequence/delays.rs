//! An order with the delays at each of its gaps, from which a change is priced in a few steps.
//!
//! An order has the same overload backwards. So each gap has a delay from the units before it, and
//! one from the units after it, and where the two meet, what passes the room is overload.

use std::ops::Range;

use super::coarse::{Coarse, Stations, WIDTH, zip};
use crate::model::Product;

/// The direction in which units are worked through.
#[derive(Clone, Copy)]
pub enum From {
    Before,
    After,
}

/// The delays at a gap, from one of its sides. Gap `n` lies just before unit `n`.
pub type End = (From, usize);

/// A stretch of an order, between two ends that stay as they are.
pub struct Delays<'a> {
    coarse: &'a Coarse,
    pub order: Vec<Product>,
    /// For each direction: by gap, then vector.
    delays: [Vec<Stations>; 2],
    /// Each unit's overload, going forwards.
    overloads: Vec<i32>,
    /// Their sum.
    total: i64,
}

/// Returns a unit's overload, and the next delay.
#[inline(always)]
fn work_on(delay: Stations, excess: Stations, room: Stations) -> (Stations, Stations) {
    let late = zip(delay, excess, i16::wrapping_add);
    let capped = zip(late, room, i16::min);
    (zip(late, capped, i16::wrapping_sub), zip(capped, [0; WIDTH], i16::max))
}

#[inline(always)]
fn sum(values: Stations) -> i32 {
    values.iter().map(|&value| i32::from(value)).sum()
}

impl<'a> Delays<'a> {
    /// Takes a stretch of a whole order.
    pub fn new(coarse: &'a Coarse, whole: &[Product], stretch: Range<usize>) -> Self {
        /// A delay seldom depends on more units than these.
        const MEMORY: usize = 64;
        let (units, vectors) = (stretch.len(), coarse.vectors);
        let mut delays = [0; 2].map(|_| vec![[0; WIDTH]; (units + 1) * vectors]);
        for (vector, &room) in coarse.rooms.iter().enumerate() {
            let step = |delay, &product| work_on(delay, coarse.excess(product, vector), room).1;
            let before = &whole[stretch.start.saturating_sub(MEMORY)..stretch.start];
            let after = whole[stretch.end..].iter().take(MEMORY).rev();
            delays[0][vector] = before.iter().fold([0; WIDTH], step);
            delays[1][units * vectors + vector] = after.fold([0; WIDTH], step);
        }
        let (order, overloads) = (whole[stretch].to_vec(), vec![0; units]);
        let mut made = Self { coarse, order, delays, overloads, total: 0 };
        made.refresh(0..units);
        made
    }

    /// Returns the stretch's overload, with what it adds to the units after it.
    #[inline(always)]
    pub fn overload(&self) -> i64 {
        let end = self.order.len();
        self.total + i64::from(self.between((From::Before, end), &[], (From::After, end)))
    }

    #[inline(always)]
    fn at(&self, (from, gap): End) -> &[Stations] {
        &self.delays[from as usize][gap * self.coarse.vectors..][..self.coarse.vectors]
    }

    /// Returns the overload that comes of putting these units between two ends.
    #[inline(always)]
    pub fn between(&self, first: End, units: &[Product], last: End) -> i32 {
        let (mut totals, coarse) = ([0; WIDTH / 2], self.coarse);
        let ends = self.at(first).iter().zip(self.at(last));
        for (vector, ((&first, &last), &room)) in ends.zip(&coarse.rooms).enumerate() {
            let (mut delay, mut all) = (first, [0; WIDTH]);
            for &product in units {
                let (over, next) = work_on(delay, coarse.excess(product, vector), room);
                (all, delay) = (zip(all, over, i16::saturating_add), next);
            }
            all = zip(all, work_on(delay, last, room).0, i16::saturating_add);
            for (at, total) in totals.iter_mut().enumerate() {
                *total += i32::from(all[2 * at]) + i32::from(all[2 * at + 1]);
            }
        }
        totals.iter().sum()
    }

    /// Returns the overload that comes of having these units in place of a stretch.
    #[inline(always)]
    pub fn with(&self, stretch: Range<usize>, units: &[Product]) -> i32 {
        self.between((From::Before, stretch.start), units, (From::After, stretch.end))
    }

    /// Returns the overload that comes of a stretch's own units.
    #[inline(always)]
    pub fn of(&self, stretch: Range<usize>) -> i32 {
        let own: i32 = self.overloads[stretch.clone()].iter().sum();
        own + self.with(stretch.end..stretch.end, &[])
    }

    /// Works out the delays again, after the units of a stretch have changed.
    #[inline(always)]
    pub fn refresh(&mut self, changed: Range<usize>) {
        for unit in changed.start..self.order.len() {
            let (overload, is_same) = self.pass(From::Before, unit, unit, unit + 1);
            self.total += i64::from(overload - self.overloads[unit]);
            self.overloads[unit] = overload;
            if is_same && unit + 1 >= changed.end {
                break;
            }
        }
        for unit in (0..changed.end).rev() {
            if self.pass(From::After, unit, unit + 1, unit).1 && unit <= changed.start {
                break;
            }
        }
    }

    /// Carries the delays over one unit. Returns its overload, and whether they came out as before.
    #[inline(always)]
    fn pass(&mut self, from: From, unit: usize, gap: usize, next_gap: usize) -> (i32, bool) {
        let (coarse, delays) = (self.coarse, &mut self.delays[from as usize]);
        let (mut overload, mut differences) = (0, [0; WIDTH]);
        for (vector, &room) in coarse.rooms.iter().enumerate() {
            let excess = coarse.excess(self.order[unit], vector);
            let (over, next) = work_on(delays[gap * coarse.vectors + vector], excess, room);
            let old = std::mem::replace(&mut delays[next_gap * coarse.vectors + vector], next);
            differences = zip(differences, zip(old, next, |a, b| a ^ b), |a, b| a | b);
            overload += sum(over);
        }
        (overload, differences == [0; WIDTH])
    }
}
