//! How a person's day follows from their stations, for one risk factor.

use super::periods::{NEAR, Periods, Place, distinct};

/// A way to combine stations, and what its columns hold for a whole day in each place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DayRule {
    /// One column: the risk. The day's is their sum, by the periods' weights.
    Added,
    /// One column: the sound energy.
    Noise,
    /// One column: the square of A(8).
    Vibration,
    /// Four columns: 1 where there are lifts, and the index in the short, middle and long class.
    Lifting,
    /// Two columns for each arm: the OCRA index, and the product of its multipliers.
    Repetition,
}

/// Whether the order of a day's periods is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Given,
    /// The value must be one that no order of the same periods is under.
    Open,
}

/// A risk factor.
#[derive(Clone, Debug)]
pub struct DayFactor {
    /// How the stations are combined.
    pub rule: DayRule,
    /// Each has a value for each timing, and within that for each place.
    pub columns: Vec<Vec<f64>>,
    /// For an index: rising values, each with its risk. Past the last, the risk stays the same.
    pub scale: Vec<(f64, f64)>,
}

impl DayFactor {
    pub(super) fn is_valid(&self, cells: usize) -> bool {
        let count = self.columns.len();
        let has_columns = match self.rule {
            DayRule::Added | DayRule::Noise | DayRule::Vibration => count == 1,
            DayRule::Lifting => count == 4,
            DayRule::Repetition => count == 2 || count == 4,
        };
        let is_amount = |value: &f64| value.is_finite() && *value >= 0.0;
        has_columns
            && (self.rule == DayRule::Added) == self.scale.is_empty()
            && self.scale.windows(2).all(|pair| pair[0].0 < pair[1].0 && pair[0].1 <= pair[1].1)
            && self.columns.iter().all(|each| each.len() == cells && each.iter().all(is_amount))
    }

    /// Returns the day's index or added risk. `first` is where its timing starts in each column.
    #[inline]
    pub(super) fn value(&self, first: usize, day: &[Place], of: &Periods, order: Order) -> f64 {
        match self.rule {
            DayRule::Lifting => self.lifting(first, day, of),
            DayRule::Repetition => self.repetition(first, day, of, order),
            _ => self.value_of_sum(weighted_sum(&self.columns[0][first..], day, of), of),
        }
    }

    /// Returns the columns whose weighted sums give a value that the day's is not under.
    pub(super) fn summed_columns(&self) -> impl Iterator<Item = &Vec<f64>> {
        self.columns.iter().step_by(2).filter(|_| self.rule != DayRule::Lifting)
    }

    /// Returns the value that such a sum stands for.
    #[inline]
    pub(super) fn value_of_sum(&self, sum: f64, periods: &Periods) -> f64 {
        match self.rule {
            DayRule::Added => sum,
            DayRule::Noise => 10.0 * (sum / periods.total).max(1.0).log10(),
            DayRule::Vibration => (sum / periods.total).sqrt(),
            DayRule::Lifting | DayRule::Repetition => sum / periods.total,
        }
    }

    /// Returns the risk of a value, to the nearest step. It never falls as the value rises.
    #[inline]
    pub(super) fn risk(&self, value: f64) -> i64 {
        let Some(&(_, top)) = self.scale.last() else { return (value + 0.5) as i64 };
        let risk = self.scale.windows(2).find(|pair| value < pair[1].0).map_or(top, |pair| {
            let ((low, least), (high, most)) = (pair[0], pair[1]);
            least + (value - low) / (high - low) * (most - least)
        });
        (risk + 0.5) as i64
    }

    /// Returns the column of the duration class for so much lifting, if the method has one.
    pub(super) fn lifting_column(hours: f64) -> Option<usize> {
        [1.0, 2.0, 8.0].iter().position(|most| hours <= most + NEAR).map(|class| class + 1)
    }

    /// The highest index, in the class of the whole day's time at stations with lifts.
    fn lifting(&self, first: usize, day: &[Place], periods: &Periods) -> f64 {
        let at = |column: usize, place: Place| self.columns[column][first + usize::from(place)];
        let hours = periods.hours_of(periods.weight_where(day, |place| at(0, place) > 0.0));
        Self::lifting_column(hours).map_or(f64::INFINITY, |column| {
            day.iter().map(|&place| at(column, place)).fold(0.0, f64::max)
        })
    }

    /// The slow rule where a stay is over an hour, and otherwise the hourly one, for the worse arm.
    fn repetition(&self, first: usize, day: &[Place], periods: &Periods, order: Order) -> f64 {
        let worse_arm = |rule: fn(&[f64], &[f64], &[Place], &Periods) -> f64| {
            let arms = self.columns.chunks(2);
            arms.map(|arm| rule(&arm[0][first..], &arm[1][first..], day, periods))
                .fold(0.0, f64::max)
        };
        let is_long = |weight: f64| periods.is_over_an_hour(weight);
        let (may_be_slow, may_be_hourly) = match order {
            Order::Given => {
                let is_slow = is_long(periods.longest_stay(day));
                (is_slow, !is_slow)
            }
            Order::Open => (
                distinct(day).any(|place| is_long(periods.weight_where(day, |at| at == place))),
                !periods.weights.iter().any(|&weight| is_long(weight)),
            ),
        };
        let slow = if may_be_slow { worse_arm(slow_rule) } else { f64::INFINITY };
        if may_be_hourly { slow.min(worse_arm(hourly_rule)) } else { slow }
    }
}

#[inline]
fn weighted_sum(column: &[f64], day: &[Place], periods: &Periods) -> f64 {
    let terms = day.iter().zip(&periods.weights);
    terms.map(|(&place, weight)| weight * column[usize::from(place)]).sum()
}

/// The higher of the mean and the published ratio of sums.
fn hourly_rule(indices: &[f64], multipliers: &[f64], day: &[Place], periods: &Periods) -> f64 {
    let terms = day.iter().map(|&place| usize::from(place)).zip(&periods.weights);
    let actions: f64 = terms.map(|(at, weight)| weight * indices[at] * multipliers[at]).sum();
    let mean = weighted_sum(indices, day, periods) / periods.total;
    mean.max(actions / weighted_sum(multipliers, day, periods))
}

/// The complex index, with whichever station as its first gives the highest.
fn slow_rule(indices: &[f64], _: &[f64], day: &[Place], periods: &Periods) -> f64 {
    let mean = weighted_sum(indices, day, periods) / periods.total;
    let above_mean = day.iter().filter(|&&place| indices[usize::from(place)] > mean);
    let complex = above_mean.map(|&place| {
        let hours = periods.hours_of(periods.weight_where(day, |at| at == place));
        let share = duration_multiplier(periods.hours) / duration_multiplier(hours);
        mean + share * (indices[usize::from(place)] - mean)
    });
    complex.fold(mean, f64::max)
}

fn duration_multiplier(hours: f64) -> f64 {
    match hours {
        _ if hours < 2.0 - NEAR => 2.0,
        _ if hours < 4.0 - NEAR => 1.5,
        _ if hours <= 8.0 + NEAR => 1.0,
        _ => 0.5,
    }
}
