//! The load vector: time, area and each factor's risk as lanes of one small array.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use fearless_simd::{SimdIntElement, i32x4, i32x8, i64x8, prelude::*};

use super::simd::{Baseline, baseline};

/// The lane that holds time.
pub const TIME: usize = 0;
/// The lane that holds area.
pub const AREA: usize = 1;
/// The lane of the first risk factor. The others follow it.
pub const FIRST_RISK: usize = 2;

/// The integer in a lane.
pub trait Lane:
    Copy
    + Ord
    + Default
    + SimdIntElement
    + Send
    + Sync
    + Into<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + std::fmt::Debug
    + 'static
{
    /// Eight of them, with the instructions chosen at run time.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    const MAX: Self;
    /// The caller knows that the value fits: see `Problem::is_narrow`.
    fn narrow(value: i64) -> Self;
}

impl Lane for i32 {
    type Vector<S: Simd> = i32x8<S>;
    const MAX: Self = Self::MAX;
    #[inline(always)]
    fn narrow(value: i64) -> Self {
        debug_assert!(Self::try_from(value).is_ok());
        value as Self
    }
}

impl Lane for i64 {
    type Vector<S: Simd> = i64x8<S>;
    const MAX: Self = Self::MAX;
    #[inline(always)]
    fn narrow(value: i64) -> Self {
        value
    }
}

/// The time, area and risks of a task or a station.
pub trait Load:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + AddAssign + SubAssign + 'static
{
    type Lane: Lane;

    /// Roughly how many times as long an operation takes as on the narrowest load.
    const COST: i64 = size_of::<Self>().div_ceil(32) as i64;

    /// Lanes past the given ones are zero.
    fn from_lanes(values: impl IntoIterator<Item = i64>) -> Self;
    /// Returns the load of an empty station.
    fn zero() -> Self;
    /// Returns the value in one lane.
    fn lane(&self, lane: usize) -> Self::Lane;
    /// Returns the higher value in each lane.
    fn max(self, other: Self) -> Self;
    /// Keeps the lanes that are above `other`'s, and clears the rest.
    fn keep_above(self, other: Self) -> Self;
    /// Returns whether no lane passes its limit.
    fn fits(self, limits: Self) -> bool;
    /// The risk summed over the factors.
    fn risk(self) -> i64;

    #[inline(always)]
    fn get(&self, lane: usize) -> i64 {
        self.lane(lane).into()
    }
}

/// `N` vectors of four 32-bit lanes: what nearly every problem runs on. The vectors are explicit
/// because the compiler takes plain arrays apart as soon as one lane is read alone.
#[derive(Clone, Copy)]
pub struct Narrow<const N: usize>([Integers; N]);

type Integers = i32x4<Baseline>;

impl<const N: usize> Narrow<N> {
    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(Integers, Integers) -> Integers) -> Self {
        for index in 0..N {
            self.0[index] = combine(self.0[index], other.0[index]);
        }
        self
    }
}

impl<const N: usize> Load for Narrow<N> {
    type Lane = i32;

    #[inline(always)]
    fn zero() -> Self {
        Self([Integers::splat(baseline(), 0); N])
    }

    fn from_lanes(values: impl IntoIterator<Item = i64>) -> Self {
        let mut values = values.into_iter().map(i32::narrow);
        Self(from_fn(|_| Integers::simd_from(baseline(), from_fn(|_| values.next().unwrap_or(0)))))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> i32 {
        self.0[lane / 4][lane % 4]
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, |own, other| own.max(other))
    }

    #[inline(always)]
    fn keep_above(self, other: Self) -> Self {
        self.zip(other, |own, other| own & own.simd_gt(other).to_vector())
    }

    #[inline(always)]
    fn fits(self, limits: Self) -> bool {
        let mut is_over = self.0[0].simd_gt(limits.0[0]);
        for index in 1..N {
            is_over |= self.0[index].simd_gt(limits.0[index]);
        }
        is_over.all_false()
    }

    #[inline(always)]
    fn risk(self) -> i64 {
        let first = self.0[0] & Integers::simd_from(baseline(), [0, 0, -1, -1]);
        self.0[1..].iter().fold(first, |sum, &risks| sum + risks).reduce_sum().into()
    }
}

/// `N` 64-bit lanes, for large values and many factors.
#[derive(Clone, Copy)]
pub struct Wide<const N: usize>([i64; N]);

impl<const N: usize> Wide<N> {
    /// Inlining these loops everywhere would double the build time.
    #[inline(never)]
    fn zip(self, other: Self, combine: impl Fn(i64, i64) -> i64) -> Self {
        Self(from_fn(|lane| combine(self.0[lane], other.0[lane])))
    }
}

impl<const N: usize> Load for Wide<N> {
    type Lane = i64;

    fn zero() -> Self {
        Self([0; N])
    }

    fn from_lanes(values: impl IntoIterator<Item = i64>) -> Self {
        let mut values = values.into_iter();
        Self(from_fn(|_| values.next().unwrap_or(0)))
    }

    fn lane(&self, lane: usize) -> i64 {
        self.0[lane]
    }

    fn max(self, other: Self) -> Self {
        self.zip(other, i64::max)
    }

    fn keep_above(self, other: Self) -> Self {
        self.zip(other, |own, other| if own > other { own } else { 0 })
    }

    fn fits(self, limits: Self) -> bool {
        self.0.iter().zip(&limits.0).all(|(own, limit)| own <= limit)
    }

    fn risk(self) -> i64 {
        self.0[FIRST_RISK..].iter().sum()
    }
}

macro_rules! lanewise {
    ($load:ident, $trait:ident, $method:ident, $assign_trait:ident, $assign:ident) => {
        impl<const N: usize> $trait for $load<N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, $trait::$method)
            }
        }

        impl<const N: usize> $assign_trait for $load<N> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

lanewise!(Narrow, Add, add, AddAssign, add_assign);
lanewise!(Narrow, Sub, sub, SubAssign, sub_assign);
lanewise!(Wide, Add, add, AddAssign, add_assign);
lanewise!(Wide, Sub, sub, SubAssign, sub_assign);

/// Calls a generic function with the smallest load vector that holds the problem.
macro_rules! with_load {
    ($problem:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::model::load::{Narrow, Wide};
        match ($problem.values.len(), $problem.is_narrow()) {
            (..=4, true) => $function::<Narrow<1>>($($argument),*),
            (..=8, true) => $function::<Narrow<2>>($($argument),*),
            (..=8, false) => $function::<Wide<8>>($($argument),*),
            _ => $function::<Wide<{ $crate::model::sizes::MAX_FACTORS + 2 }>>($($argument),*),
        }
    }};
}

pub(crate) use with_load;
