//! The load vector: time, area and each factor's risk as lanes of one small array.
//!
//! The operations are plain loops of a fixed length, which compile to a few vector instructions.

use std::ops::{Add, AddAssign, Sub, SubAssign};

pub const TIME: usize = 0;
pub const AREA: usize = 1;
pub const FIRST_RISK: usize = 2;

/// The integer in a lane.
pub trait Lane:
    Copy
    + Ord
    + Default
    + Send
    + Sync
    + Into<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + std::fmt::Debug
    + 'static
{
    const MAX: Self;
    /// The caller knows that the value fits: see `Problem::is_narrow`.
    fn narrow(value: i64) -> Self;
}

impl Lane for i32 {
    const MAX: Self = Self::MAX;
    #[inline(always)]
    fn narrow(value: i64) -> Self {
        debug_assert!(Self::try_from(value).is_ok());
        value as Self
    }
}

impl Lane for i64 {
    const MAX: Self = Self::MAX;
    #[inline(always)]
    fn narrow(value: i64) -> Self {
        value
    }
}

pub trait Load:
    Copy
    + PartialEq
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
    + std::fmt::Debug
    + 'static
{
    type Lane: Lane;
    const LANES: usize;

    fn from_fn(value: impl FnMut(usize) -> Self::Lane) -> Self;
    fn lanes(&self) -> &[Self::Lane];

    #[inline(always)]
    fn zero() -> Self {
        Self::from_fn(|_| Self::Lane::default())
    }

    /// Lanes past the given ones are zero.
    fn from_lanes(values: impl IntoIterator<Item = i64>) -> Self {
        let mut values = values.into_iter();
        Self::from_fn(|_| Lane::narrow(values.next().unwrap_or(0)))
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> i64 {
        self.lanes()[lane].into()
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(Self::Lane, Self::Lane) -> Self::Lane) -> Self {
        Self::from_fn(|lane| combine(self.lanes()[lane], other.lanes()[lane]))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, Ord::max)
    }

    /// Whether no lane passes its limit.
    #[inline(always)]
    fn fits(self, limits: Self) -> bool {
        let pairs = self.lanes().iter().zip(limits.lanes());
        !pairs.fold(false, |over, (value, limit)| over | (value > limit))
    }

    /// The risk summed over the factors.
    #[inline(always)]
    fn risk(self) -> i64 {
        let risks = self.lanes()[FIRST_RISK..].iter();
        risks
            .fold(Self::Lane::default(), |sum, &risk| sum + risk)
            .into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(16))]
pub struct Lanes<T, const N: usize>([T; N]);

impl<T: Lane, const N: usize> Load for Lanes<T, N> {
    type Lane = T;
    const LANES: usize = N;

    #[inline(always)]
    fn from_fn(mut value: impl FnMut(usize) -> T) -> Self {
        let mut lanes = [T::default(); N];
        for (index, lane) in lanes.iter_mut().enumerate() {
            *lane = value(index);
        }
        Self(lanes)
    }

    #[inline(always)]
    fn lanes(&self) -> &[T] {
        &self.0
    }
}

macro_rules! lanewise {
    ($trait:ident, $method:ident, $assign_trait:ident, $assign:ident) => {
        impl<T: Lane, const N: usize> $trait for Lanes<T, N> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, T::$method)
            }
        }

        impl<T: Lane, const N: usize> $assign_trait for Lanes<T, N> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

lanewise!(Add, add, AddAssign, add_assign);
lanewise!(Sub, sub, SubAssign, sub_assign);

/// Calls a generic function with the smallest load vector that holds the problem.
macro_rules! with_load {
    ($problem:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::load::Lanes;
        match ($problem.values.len(), $problem.is_narrow()) {
            (..=4, true) => $function::<Lanes<i32, 4>>($($argument),*),
            (..=8, true) => $function::<Lanes<i32, 8>>($($argument),*),
            (..=8, false) => $function::<Lanes<i64, 8>>($($argument),*),
            (..=24, _) => $function::<Lanes<i64, 24>>($($argument),*),
            _ => $function::<Lanes<i64, 128>>($($argument),*),
        }
    }};
}

pub(crate) use with_load;
