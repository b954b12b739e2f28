//! The OCRA index of the worse arm.
//!
//! `reference` holds one number: the actions a minute that are recommended for easy work.
//! `repetition` holds the multiplier for a movement that is repeated for over half the cycle. Each
//! `actions` column, in actions a minute, starts an arm. The arm's other columns follow it, as each
//! task's part of a mean over the cycle: `force` on Borg's scale, and the shares `forceful`,
//! `severe`, `mild`, `additional` and `repeated`. A share may have several columns, and the worst
//! counts.

use super::category::{BEYOND, NEAR, category_of, higher, interpolate};
use super::columns::{Lanes, column};
use super::envelope::Envelope;

const BANDS: [f64; 3] = [2.2, 3.5, 9.0];
const MEANS: [&str; 6] = ["force", "forceful", "severe", "mild", "additional", "repeated"];
const THIRD: f64 = 1.0 / 3.0;
const FORCE: [(f64, f64); 6] =
    [(0.5, 1.0), (1.0, 0.85), (2.0, 0.65), (3.0, 0.35), (4.0, 0.2), (5.0, LEAST_FORCE_MULTIPLIER)];
const LEAST_FORCE_MULTIPLIER: f64 = 0.01;
const SEVERE: [(f64, f64); 3] = [(0.25, 1.0), (THIRD, 0.7), (1.0, 0.5)];
const MILD: [(f64, f64); 3] = [(0.5, 1.0), (2.0 * THIRD, 0.7), (1.0, 0.6)];
const ADDITIONAL: [(f64, f64); 4] = [(0.25, 1.0), (THIRD, 0.95), (2.0 * THIRD, 0.9), (1.0, 0.8)];

/// The lanes of each arm, and the multipliers of the day.
#[derive(Clone, Debug)]
pub struct Ocra {
    reference: f64,
    repetition: f64,
    arms: Vec<Arm>,
}

/// Its lanes.
#[derive(Clone, Debug)]
struct Arm {
    actions: usize,
    /// The first lane of each of `MEANS`, which is one of zeros if there is none.
    means: [usize; MEANS.len()],
    /// The further ones, each with its place in `MEANS`.
    others: Vec<(usize, usize)>,
}

impl Ocra {
    /// Reads the columns, or returns `None` if they are wrong.
    pub fn new(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        let reference = *column(columns, "reference")?.first()?;
        let repetition = *column(columns, "repetition")?.first()?;
        let zeros = lanes.add(&vec![0.0; lanes.task_of.len()])?;
        let mut arms: Vec<Arm> = Vec::new();
        for (name, values) in
            columns.iter().filter(|(name, _)| name != "reference" && name != "repetition")
        {
            let lane = lanes.add(values)?;
            if name == "actions" {
                arms.push(Arm { actions: lane, means: [zeros; MEANS.len()], others: Vec::new() });
                continue;
            }
            let (arm, mean) = (arms.last_mut()?, MEANS.iter().position(|each| each == name)?);
            if arm.means[mean] == zeros {
                arm.means[mean] = lane
            } else {
                arm.others.push((mean, lane))
            }
        }
        Some(Self { reference, repetition, arms })
    }

    /// Returns the lane of each arm's actions.
    pub fn action_lanes(&self) -> impl Iterator<Item = usize> {
        self.arms.iter().map(|arm| arm.actions)
    }

    /// Returns the category of a station with these sums.
    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64) -> f64 {
        let mut pace = 0.0;
        for arm in &self.arms {
            pace = higher(pace, arm.pace(&sum, self.repetition));
        }
        match self.reference > 0.0 {
            true => category_of(BANDS, pace / self.reference),
            false if pace > 0.0 => BEYOND,
            false => 1.0,
        }
    }
}

/// Bounds the highest OCRA index of some operators by their mean sums.
#[derive(Clone)]
pub struct MeanOcra {
    reference: f64,
    /// By arm: the lane of its actions, and each lane that has a multiplier.
    arms: Vec<(usize, Vec<(usize, Envelope)>)>,
}

impl MeanOcra {
    /// Each operator is measured by one of `kinds`, which share their lanes. `most` gives a sum
    /// that no operator passes in a lane.
    pub fn new(kinds: &[&Ocra], most: impl Fn(usize) -> f64) -> Self {
        let mildest = |value: fn(&Ocra) -> f64| kinds.iter().copied().map(value).fold(0.0, higher);
        let repeated = [(0.5 + NEAR, 1.0), (0.5 + 2.0 * NEAR, mildest(|ocra| ocra.repetition))];
        let forceful = [(0.1, 1.0), (0.1 + NEAR, LEAST_FORCE_MULTIPLIER)];
        let points: [&[_]; MEANS.len()] =
            [&FORCE, &forceful, &SEVERE, &MILD, &ADDITIONAL, &repeated];
        let of_arm = |arm: &Arm| {
            let lanes = arm.means.into_iter().enumerate().chain(arm.others.iter().copied());
            let shares = lanes.map(|(mean, lane)| (points[mean], lane, most(lane)));
            let binding = shares.filter(|&(points, _, most)| most > points[0].0);
            let envelopes = binding.map(|(points, lane, most)| (lane, Envelope::new(points, most)));
            (arm.actions, envelopes.collect())
        };
        Self {
            reference: mildest(|ocra| ocra.reference),
            arms: kinds[0].arms.iter().map(of_arm).collect(),
        }
    }

    /// Returns a category that one of the operators reaches, given their `mean` in each lane.
    ///
    /// Only the lowest envelope counts: the product of two need not be concave.
    #[inline(always)]
    pub fn least_category(&self, mean: impl Fn(usize) -> f64) -> f64 {
        let mut pace = 0.0;
        for (actions, envelopes) in &self.arms {
            let multipliers = envelopes.iter().map(|(lane, envelope)| envelope.at(mean(*lane)));
            pace = higher(pace, mean(*actions) / multipliers.fold(1.0, f64::min));
        }
        // The margin covers the errors of floating point.
        if self.reference > 0.0 {
            category_of(BANDS, pace / self.reference * (1.0 - 1e-12))
        } else {
            1.0
        }
    }
}

impl Arm {
    /// The actions a minute, divided by the multipliers.
    #[inline(always)]
    fn pace(&self, sum: &impl Fn(usize) -> f64, if_repeated: f64) -> f64 {
        let mut means = [0.0; MEANS.len()];
        for (mean, &lane) in means.iter_mut().zip(&self.means) {
            *mean = sum(lane);
        }
        for &(mean, lane) in &self.others {
            means[mean] = higher(means[mean], sum(lane));
        }
        let [force, forceful, severe, mild, additional, repeated] = means;
        let force =
            if forceful >= 0.1 - NEAR { LEAST_FORCE_MULTIPLIER } else { interpolate(FORCE, force) };
        let (severe, mild) = (interpolate(SEVERE, severe), interpolate(MILD, mild));
        let posture = if severe < mild { severe } else { mild };
        let repetition = if repeated > 0.5 + NEAR { if_repeated } else { 1.0 };
        let additional = interpolate(ADDITIONAL, additional);
        sum(self.actions) / (force * posture * repetition * additional)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Random;

    #[test]
    fn no_mean_shows_more_than_the_peak_that_all_stations_are_at() {
        let names = ["reference", "repetition", "actions"].into_iter().chain(MEANS);
        let value = |name| if name == "repetition" { 0.7 } else { 18.0 };
        let columns: Vec<_> = names.map(|name| (name.to_string(), vec![value(name)])).collect();
        let mut lanes = Lanes { values: vec![vec![0.0]], task_of: &[0] };
        let ocra = Ocra::new(&columns, &mut lanes).unwrap();
        let (arm, mut random, mut highest) = (&ocra.arms[0], Random::new(1, 0), 0.0_f64);
        for _ in 0..20_000 {
            // Two stations, each at one end of every lane's range, are the hardest case.
            let mut stations = vec![vec![0.0; lanes.values.len()]; 2];
            for (&lane, top) in arm.means.iter().zip([4.0, 0.12, 1.0, 1.0, 1.0, 1.0]) {
                let mut shares = [0.0; 2].map(|_| top * f64::from(random.unit()));
                shares.sort_by(f64::total_cmp);
                if random.unit() < 0.4 {
                    [stations[0][lane], stations[1][lane]] = shares;
                }
            }
            for sums in &mut stations {
                sums[arm.actions] = 1.0;
                sums[arm.actions] = 18.0 * 2.2 / arm.pace(&|lane| sums[lane], 0.7);
            }
            let means = MeanOcra::new(&[&ocra], |lane| stations[1][lane]);
            highest = highest
                .max(means.least_category(|lane| (stations[0][lane] + stations[1][lane]) / 2.0));
        }
        assert!((1.999..=2.0).contains(&highest), "{highest}");
    }
}
