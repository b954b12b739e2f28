//! A random walk over the orders of one stretch of the day, by swaps, shifts and reversals.

use std::ops::Range;

use super::coarse::Coarse;
use super::delays::{Delays, From};
use crate::model::{Product, Random, draw, exponential, tune, with_best_simd};

/// Changes that lie further apart than this are taken not to affect each other.
const INDEPENDENT: usize = 24;
/// Changes that lie nearer than this affect each other too much to be priced one by one.
const ADJACENT: usize = 4;
/// The most units that a shift or a reversal passes, since all their delays are worked out again.
const LONGEST: usize = 64;

/// The order that a walk stands on.
pub struct Walk<'a> {
    delays: Delays<'a>,
    /// The changed units of the step in hand.
    changed: Vec<Product>,
}

/// How a walk moves.
#[derive(Clone, Copy)]
pub struct Pace {
    /// In the steps of the coarse day.
    pub temperature: f32,
    /// How far a unit may go in one step.
    pub reach: usize,
}

impl<'a> Walk<'a> {
    /// Starts at a stretch of a whole order.
    pub fn new(coarse: &'a Coarse, whole: &[Product], stretch: Range<usize>) -> Self {
        Self { delays: Delays::new(coarse, whole, stretch), changed: Vec::new() }
    }

    /// Returns the order of its stretch.
    pub fn order(&self) -> &[Product] {
        &self.delays.order
    }

    /// Makes so many tries, or fewer if no overload is left.
    pub fn sweep(&mut self, pace: Pace, tries: usize, random: &mut Random) {
        with_best_simd!(_ => self.sweep_inline(pace, tries, random));
    }

    #[inline(always)]
    fn sweep_inline(&mut self, pace: Pace, tries: usize, random: &mut Random) {
        if self.delays.overload() == 0 {
            return;
        }
        for _ in 0..tries {
            if self.try_step(pace, random.bits()).is_some() && self.delays.overload() == 0 {
                return;
            }
        }
    }

    #[inline(always)]
    fn try_step(&mut self, pace: Pace, bits: u64) -> Option<()> {
        let allowance = (pace.temperature * exponential(draw(bits, 0, 1 << 16))) as i32;
        let (units, kind) = (self.delays.order.len(), draw(bits, 1, 32));
        let is_swap = kind < tune(0) as usize;
        let reach = if is_swap { pace.reach } else { pace.reach.min(tune(3) as usize) };
        let distance = 1 + draw(bits, 2, reach.min(units - 1));
        let first = draw(bits, 3, units - distance);
        // Two bits that the draws have not used choose the length of a block.
        let length = [1, 1, 2, 3][(bits >> 16) as usize & 3];
        let (last, is_forward) = (first + distance, bits >> 18 & 1 == 0);
        if is_swap {
            self.try_swap(
                first,
                last,
                if kind < tune(1) as usize { 1 } else { length + 1 },
                allowance,
            )
        } else if kind < tune(2) as usize {
            let cut = if is_forward { first + length } else { (last + 1).checked_sub(length)? };
            self.try_shift(first..last + 1, cut, allowance)
        } else {
            self.try_reversal(first..last + 1, allowance)
        }
    }

    /// Swaps two blocks of the same length.
    #[inline(always)]
    fn try_swap(
        &mut self,
        first: usize,
        second: usize,
        length: usize,
        allowance: i32,
    ) -> Option<()> {
        let (one, other, delays) = (first..first + length, second..second + length, &self.delays);
        let (early, late) = (delays.order.get(one.clone())?, delays.order.get(other.clone())?);
        let gap = second.checked_sub(one.end).filter(|_| early[0] != late[0])?;
        if gap >= ADJACENT {
            let rise = delays.with(one.clone(), late) - delays.of(one.clone())
                + (delays.with(other.clone(), early) - delays.of(other.clone()));
            (rise <= allowance).then_some(())?;
        }
        if gap < INDEPENDENT {
            return self.try_exactly(first..other.end, allowance, |units| {
                let (early, late) = units.split_at_mut(second - first);
                early[..length].swap_with_slice(late);
            });
        }
        (0..length).for_each(|at| self.delays.order.swap(first + at, second + at));
        self.delays.refresh(one);
        self.delays.refresh(other);
        Some(())
    }

    /// Lets the units of a stretch that lie before the `cut` change places with the others.
    #[inline(always)]
    fn try_shift(&mut self, stretch: Range<usize>, cut: usize, allowance: i32) -> Option<()> {
        let (Range { start, end }, delays) = (stretch.clone(), &self.delays);
        (start < cut && cut < end).then_some(())?;
        let (block, to) =
            if cut - start < end - cut { (start..cut, end) } else { (cut..end, start) };
        if stretch.len() - block.len() >= ADJACENT {
            let rise = delays.with(block.clone(), &[]) - delays.of(block.clone())
                + (delays.with(to..to, &delays.order[block]) - delays.of(to..to));
            (rise <= allowance).then_some(())?;
        }
        self.try_exactly(stretch, allowance, |units| units.rotate_left(cut - start))
    }

    #[inline(always)]
    fn try_reversal(&mut self, stretch: Range<usize>, allowance: i32) -> Option<()> {
        let (Range { start, end }, delays) = (stretch.clone(), &self.delays);
        if stretch.len() > ADJACENT {
            let joined = |from| delays.between((from, start), &[], (from, end));
            let old = delays.of(start..start) + delays.of(end..end);
            (joined(From::Before) + joined(From::After) - old <= allowance).then_some(())?;
        }
        self.try_exactly(stretch, allowance, <[Product]>::reverse)
    }

    /// Makes a change to a stretch, if going through all its units shows that it is cheap enough.
    #[inline(always)]
    fn try_exactly(
        &mut self,
        stretch: Range<usize>,
        allowance: i32,
        change: impl FnOnce(&mut [Product]),
    ) -> Option<()> {
        self.delays.order[stretch.clone()].clone_into(&mut self.changed);
        change(&mut self.changed);
        let rise =
            self.delays.with(stretch.clone(), &self.changed) - self.delays.of(stretch.clone());
        (rise <= allowance).then_some(())?;
        self.delays.order[stretch.clone()].copy_from_slice(&self.changed);
        self.delays.refresh(stretch);
        Some(())
    }
}
