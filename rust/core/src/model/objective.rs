//! What makes one line better than another.

/// How the peaks of the factors make one value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Objective {
    /// The paper's equation 1. Its value is the sum of the factors' peaks.
    #[default]
    Mean,
    /// The highest peak of any factor.
    Worst,
}

impl Objective {
    /// Returns the value of a line with these peaks.
    #[inline(always)]
    pub fn of(self, peaks: &[i64]) -> i64 {
        self.of_each(peaks.iter().copied())
    }

    /// Returns the same for peaks that are not in a slice.
    #[inline(always)]
    pub(crate) fn of_each(self, peaks: impl Iterator<Item = i64>) -> i64 {
        match self {
            Self::Mean => peaks.sum(),
            Self::Worst => peaks.max().unwrap_or(0),
        }
    }

    /// Whether a lower peak in one factor can make up for a higher one in another.
    pub(crate) fn allows_trades(self, factors: usize) -> bool {
        self == Self::Mean && factors > 1
    }
}
