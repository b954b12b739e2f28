//! The ceilings that a repairer sets itself, one set after another.

use crate::additive::aims::Aims;
use crate::additive::model::Model;
use crate::engine::Incumbent;
use crate::model::{Load, Random, Solution};

use super::window::excess;

/// A stride is at least this share of the gap.
const MOST_STRIDES: i64 = 50;
/// Of up to this many sets of ceilings, the one with the least excess is taken.
const DRAWS: usize = 20;
/// A following line is given up once it has this many times the best line's excess.
const LOYALTY: i64 = 3;
/// A roaming aim falls by this share of the gap after a success, and rises by that after a failure.
const FALL: f32 = 0.02;
const RISE: f32 = 0.005;
/// How often a roaming line must take one factor far down, at the cost of the others.
const TRADE_CHANCE: f32 = 0.1;

/// How a repairer chooses its ceilings.
pub enum Course {
    /// It stays near the best line, and aims so far below it.
    Following { stride: i64 },
    /// It keeps a line of its own, and aims at an objective that may be above the best. So it
    /// reaches other trades between the factors, where rules make good lines lie far apart.
    Roaming { aim: i64 },
}

impl Course {
    /// Returns the next ceilings. It may set the working line to the best.
    pub fn ceilings<L: Load>(
        &mut self,
        model: &Model<L>,
        incumbent: &Incumbent,
        best: &Solution,
        station_of: &mut Vec<usize>,
        random: &mut Random,
    ) -> Vec<i64> {
        let least_stride = (incumbent.gap() / MOST_STRIDES).max(1);
        let aims = Aims::new(&model.problem, incumbent);
        let own = model.station_loads(station_of);
        let excess_of =
            |loads: &[L], ceilings: &[i64]| excess(loads, model.capacity(ceilings)).risk();
        match self {
            Self::Following { stride } => {
                *stride = incumbent.capped_stride(*stride);
                let sum = incumbent.target() + 1 - least_stride.max(*stride);
                let others = model.station_loads(&best.line.station_of);
                let peaks = if random.unit() < 0.7 {
                    aims.least_passed_ceilings(&own, sum, random)
                } else {
                    best.peaks.clone()
                };
                let draw = |_| {
                    let ceilings = aims.ceilings_near(&peaks, sum, random);
                    let [own, others] = [&own, &others].map(|loads| excess_of(loads, &ceilings));
                    (own.min(LOYALTY * others), own > LOYALTY * others, ceilings)
                };
                let (_, gives_up, ceilings) = (0..DRAWS).map(draw).min().expect("there are draws");
                if gives_up {
                    station_of.clone_from(&best.line.station_of);
                }
                ceilings
            }
            Self::Roaming { aim } => {
                *aim = (incumbent.target() + 1 - least_stride).max(*aim);
                let mut peaks = aims.least_passed_ceilings(&own, *aim, random);
                if random.unit() < TRADE_CHANCE {
                    aims.trade_one_down(&mut peaks, random);
                }
                let draws = random.scale(1.0, DRAWS as f32) as usize;
                let drawn = (0..draws.max(1)).map(|_| aims.ceilings_near(&peaks, *aim, random));
                drawn.min_by_key(|ceilings| excess_of(&own, ceilings)).expect("there are draws")
            }
        }
    }

    /// Notes that the working line has come under its ceilings, and has this objective.
    pub fn succeed(&mut self, value: i64, incumbent: &Incumbent) {
        match self {
            Self::Following { stride } => *stride = stride.saturating_mul(2),
            Self::Roaming { aim } => *aim = value - 1 - (incumbent.gap() as f32 * FALL) as i64,
        }
    }

    /// Notes that it has given its ceilings up.
    pub fn fail(&mut self, incumbent: &Incumbent, random: &mut Random) {
        match self {
            Self::Following { stride } => *stride /= 2,
            Self::Roaming { aim } => *aim += (incumbent.gap() as f32 * RISE + random.unit()) as i64,
        }
    }
}
