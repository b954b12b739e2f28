//! Indices that are worked out for a station as a whole, and the categories that they lead to.
//!
//! Each is a function of a few sums over the station's tasks. The lifting index also needs the lifts
//! themselves. Only `least_category` is monotone, so every bound and proof rests on that.

mod dose;
mod lifting;
mod ocra;

use dose::Dose;
pub(crate) use lifting::Lifting;
use ocra::Ocra;

/// A measure's name and its named columns. Each measure's module says what they hold.
pub type MeasureColumns = (String, Vec<(String, Vec<f64>)>);

/// In the objective, no station counts for more.
pub(crate) const TOP_CATEGORY: f64 = 10.0;
/// A limit still tells categories apart up to this one, which is that of a station beyond its method.
pub(crate) const BEYOND: f64 = 100.0;

/// The quantities that add up over a station's tasks: by lane, then task.
pub(crate) struct Lanes<'a> {
    pub values: Vec<Vec<f64>>,
    /// For each row of a measure's columns, the task that it is part of.
    pub task_of: &'a [usize],
}

impl Lanes<'_> {
    /// Values are put on a binary grid, so that adding and taking away never leaves a remainder.
    fn add(&mut self, column: &[f64]) -> Option<usize> {
        let total: f64 = column.iter().sum();
        let is_whole = column.len() == self.task_of.len() && total.is_finite();
        if !is_whole || column.iter().any(|&value| value < 0.0) {
            return None;
        }
        let grid = (total.max(1e-200).log2().ceil() - 50.0).exp2();
        let mut lane = vec![0.0; self.values[0].len()];
        for (&task, value) in self.task_of.iter().zip(column) {
            *lane.get_mut(task)? += (value / grid).round() * grid;
        }
        self.values.push(lane);
        Some(self.values.len() - 1)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Measure {
    Lifting(Lifting),
    Ocra(Ocra),
    Dose(Dose),
}

impl Measure {
    /// `None` if the measure is unknown, or a column is missing or wrong.
    pub fn new((name, columns): &MeasureColumns, lanes: &mut Lanes) -> Option<Self> {
        match name.as_str() {
            "handling" => Lifting::new(columns, lanes).map(Self::Lifting),
            "repetition" => Ocra::new(columns, lanes).map(Self::Ocra),
            "noise" => Dose::noise(columns, lanes).map(Self::Dose),
            "vibration" => Dose::vibration(columns, lanes).map(Self::Dose),
            _ => None,
        }
    }

    /// `sum` gives the station's total in a lane, and `lifts` are in rising order. The result goes
    /// on past `BEYOND`, which tells a search the way down.
    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64, lifts: &[u32]) -> f64 {
        match self {
            Self::Lifting(lifting) => lifting.category(sum, lifts),
            Self::Ocra(ocra) => ocra.category(sum),
            Self::Dose(dose) => dose.category(sum),
        }
    }

    /// No station with at least these sums and this lift has a lower category.
    #[inline(always)]
    pub fn least_category(&self, sum: impl Fn(usize) -> f64, worst_lift: Option<u32>) -> f64 {
        match self {
            Self::Lifting(lifting) => lifting.least_category(sum, worst_lift),
            _ => self.category(sum, &[]),
        }
    }

    /// The lanes that by themselves give a useful `least_category`.
    pub fn main_lanes(&self) -> Vec<usize> {
        match self {
            Self::Lifting(lifting) => vec![lifting.frequency],
            Self::Ocra(ocra) => ocra.action_lanes().collect(),
            Self::Dose(dose) => vec![dose.energy],
        }
    }
}

/// Sums this near to a threshold count as on it, since shares such as a third are not exact.
const NEAR: f64 = 1e-9;

fn column<'a>(columns: &'a [(String, Vec<f64>)], name: &str) -> Option<&'a [f64]> {
    columns.iter().find(|(each, _)| each == name).map(|(_, values)| &values[..])
}

/// Linear between the points, and level beyond the first and the last. It has no branch, since a
/// search's stations fall on either side of a point at random.
#[inline(always)]
fn interpolate<const N: usize>(points: [(f64, f64); N], at: f64) -> f64 {
    let mut value = points[0].1;
    for index in 1..N {
        let ((from, low), (to, high)) = (points[index - 1], points[index]);
        value += (at.clamp(from, to) - from) * ((high - low) / (to - from));
    }
    value
}

/// Category 1 at no exposure, then 2, 3 and 4 at the ends of the bands, and on at the last slope.
#[inline(always)]
fn category_of([first, second, third]: [f64; 3], index: f64) -> f64 {
    let past = if index > third { (index - third) * (1.0 / (third - second)) } else { 0.0 };
    interpolate([(0.0, 1.0), (first, 2.0), (second, 3.0), (third, 4.0)], index) + past
}

/// One instruction, where `f64::max` also looks for a NaN.
#[inline(always)]
fn higher(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}
