//! The parts of the working day.

/// The most periods in a day.
pub const MAX_PERIODS: usize = 24;
/// Hours this near to a threshold count as on it, since shares such as a third are not exact.
pub const NEAR: f64 = 1e-9;

/// A station, or the number of stations for the time off the line.
pub type Place = u16;

/// The periods of a working day.
#[derive(Clone, Debug)]
pub struct Periods {
    /// Their lengths, as whole numbers, so that weighted sums of whole numbers are exact.
    pub(super) weights: Vec<f64>,
    pub(super) total: f64,
    /// The length of the whole day.
    pub(super) hours: f64,
}

impl Periods {
    /// Returns periods whose lengths are in the ratio of the weights, and fill so many hours.
    pub fn new(weights: &[u32], hours: f64) -> Self {
        let weights: Vec<f64> = weights.iter().map(|&weight| weight.into()).collect();
        Self { total: weights.iter().sum(), weights, hours }
    }

    pub(super) fn count(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn hours_of(&self, weight: f64) -> f64 {
        weight * self.hours / self.total
    }

    pub(super) fn is_over_an_hour(&self, weight: f64) -> bool {
        self.hours_of(weight) > 1.0 + NEAR
    }

    /// Returns the weight of all the periods of a day whose place passes a test.
    pub(super) fn weight_where(&self, day: &[Place], test: impl Fn(Place) -> bool) -> f64 {
        day.iter().zip(&self.weights).filter(|&(&place, _)| test(place)).map(|(_, w)| w).sum()
    }

    /// Returns the weight of the longest run of periods in one place.
    pub(super) fn longest_stay(&self, day: &[Place]) -> f64 {
        let (mut longest, mut stay) = (0.0_f64, 0.0);
        for (period, weight) in self.weights.iter().enumerate() {
            let stays = period > 0 && day[period] == day[period - 1];
            stay = if stays { stay + weight } else { *weight };
            longest = longest.max(stay);
        }
        longest
    }

    /// Returns the periods in groups of equal length.
    pub(super) fn by_length(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (period, weight) in self.weights.iter().enumerate() {
            match groups.iter_mut().find(|group| self.weights[group[0]] == *weight) {
                Some(group) => group.push(period),
                None => groups.push(vec![period]),
            }
        }
        groups
    }
}

/// Returns how often the place changes in a day.
pub fn changes(day: &[Place]) -> usize {
    day.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Returns each place of a day once.
pub fn distinct(day: &[Place]) -> impl Iterator<Item = Place> {
    day.iter().enumerate().filter(|&(at, place)| !day[..at].contains(place)).map(|(_, &each)| each)
}
