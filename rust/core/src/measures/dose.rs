//! Daily noise exposure (LEX,8h) and hand-arm vibration (A(8)).
//!
//! The column `energy` holds each task's part of the sum under the logarithm or the root.

use super::{Lanes, category_of, column};

const NOISE_BANDS: [f64; 3] = [80.0, 85.0, 87.0];
const VIBRATION_BANDS: [f64; 3] = [2.5, 3.5, 5.0];

#[derive(Clone, Debug)]
pub struct Dose {
    pub energy: usize,
    is_noise: bool,
}

impl Dose {
    pub fn noise(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        Some(Self { energy: lanes.add(column(columns, "energy")?)?, is_noise: true })
    }

    pub fn vibration(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        Some(Self { is_noise: false, ..Self::noise(columns, lanes)? })
    }

    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64) -> f64 {
        match self.is_noise {
            true => category_of(NOISE_BANDS, 10.0 * sum(self.energy).max(1.0).log10()),
            false => category_of(VIBRATION_BANDS, sum(self.energy).sqrt()),
        }
    }
}
