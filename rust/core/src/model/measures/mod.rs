//! Indices that are worked out for a station as a whole, and the categories that they lead to.
//!
//! Each is a function of a few sums over the station's tasks. The lifting index also needs the
//! lifts themselves. Only `least_category` is monotone, so every bound and proof rests on that.

pub mod category;
pub mod columns;
mod dose;
mod envelope;
mod lifting;
mod ocra;

use columns::{Lanes, MeasureColumns};
use dose::Dose;
use lifting::Lifting;
pub use ocra::MeanOcra;
use ocra::Ocra;

/// One index, ready to be worked out.
#[derive(Clone, Debug)]
pub enum Measure {
    Lifting(Lifting),
    Ocra(Ocra),
    Dose(Dose),
}

impl Measure {
    /// Reads a measure, and adds its lanes. Returns `None` if the measure is unknown, or a column
    /// is missing or wrong.
    pub fn new(
        MeasureColumns { name, columns }: &MeasureColumns,
        lanes: &mut Lanes,
    ) -> Option<Self> {
        match name.as_str() {
            "handling" => Lifting::new(columns, lanes).map(Self::Lifting),
            "repetition" => Ocra::new(columns, lanes).map(Self::Ocra),
            "noise" => Dose::noise(columns, lanes).map(Self::Dose),
            "vibration" => Dose::vibration(columns, lanes).map(Self::Dose),
            _ => None,
        }
    }

    /// Returns a station's category. `sum` gives the station's total in a lane, and `lifts` are in
    /// rising order. The result goes on past `BEYOND`, which tells a search the way down.
    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64, lifts: &[u32]) -> f64 {
        match self {
            Self::Lifting(lifting) => lifting.category(sum, lifts),
            Self::Ocra(ocra) => ocra.category(sum),
            Self::Dose(dose) => dose.category(sum),
        }
    }

    /// Returns a category that no station with at least these sums and this lift is under.
    #[inline(always)]
    pub fn least_category(&self, sum: impl Fn(usize) -> f64, worst_lift: Option<u32>) -> f64 {
        match self {
            Self::Lifting(lifting) => lifting.least_category(sum, worst_lift),
            _ => self.category(sum, &[]),
        }
    }

    /// Returns the lanes that count events, and so do not grow when a task takes longer.
    pub fn counting_lanes(&self) -> Vec<usize> {
        match self {
            Self::Lifting(lifting) => vec![lifting.frequency, lifting.low],
            Self::Ocra(ocra) => ocra.action_lanes().collect(),
            Self::Dose(_) => Vec::new(),
        }
    }

    /// Returns the lanes that by themselves give a useful `least_category`.
    pub fn main_lanes(&self) -> Vec<usize> {
        match self {
            Self::Lifting(lifting) => vec![lifting.frequency],
            Self::Ocra(ocra) => ocra.action_lanes().collect(),
            Self::Dose(dose) => vec![dose.energy],
        }
    }
}
