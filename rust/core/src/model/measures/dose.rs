//! Daily noise exposure (LEX,8h) and hand-arm vibration (A(8)).
//!
//! The column `energy` holds each task's part of the sum under the logarithm or the root. For
//! noise, `background` holds one number: the hall's part, which every station has.

use super::category::category_of;
use super::columns::{Lanes, column};

const NOISE_BANDS: [f64; 3] = [80.0, 85.0, 87.0];
const VIBRATION_BANDS: [f64; 3] = [2.5, 3.5, 5.0];

/// An index that depends on one sum of energy.
#[derive(Clone, Debug)]
pub struct Dose {
    pub energy: usize,
    /// `None` for vibration.
    background_noise: Option<f64>,
}

impl Dose {
    /// Reads the columns of noise, or returns `None` if they are wrong.
    pub fn noise(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        let background = *column(columns, "background")?.first()?;
        Some(Self { background_noise: Some(background), ..Self::vibration(columns, lanes)? })
    }

    /// Reads the columns of vibration, or returns `None` if they are wrong.
    pub fn vibration(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        Some(Self { energy: lanes.add(column(columns, "energy")?)?, background_noise: None })
    }

    /// Returns the category of a station with these sums.
    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64) -> f64 {
        let energy = sum(self.energy);
        match self.background_noise {
            Some(hall) => category_of(NOISE_BANDS, 10.0 * (hall + energy).max(1.0).log10()),
            None => category_of(VIBRATION_BANDS, energy.sqrt()),
        }
    }
}
