//! What some operators' work, taken together, says of the highest risk among them.

use super::problem::GeneralProblem;
use crate::model::{MeanOcra, Measure, TIME};

/// Bounds on the peaks from the sums of some tasks, however they are shared out.
#[derive(Clone)]
pub struct MeanBounds<'a> {
    problem: &'a GeneralProblem,
    main_lanes: Vec<(usize, usize)>,
    /// With its factor. Its multipliers make it far higher than its actions alone show.
    ocra: Option<(usize, MeanOcra)>,
}

impl<'a> MeanBounds<'a> {
    /// Works out how much of each lane one operator can hold.
    pub fn new(problem: &'a GeneralProblem) -> Self {
        let factors = &problem.factors;
        let ocra_at = |at: usize| {
            let kinds = (1..=problem.most_in_station()).map(|operators| {
                match &factors.sharing(operators).measures[at] {
                    Measure::Ocra(ocra) => Some(ocra),
                    _ => None,
                }
            });
            let kinds: Vec<_> = kinds.collect::<Option<_>>()?;
            Some((factors.added + at, MeanOcra::new(&kinds, |lane| most_held(problem, lane))))
        };
        let ocra = (0..factors.sharing(1).measures.len()).find_map(ocra_at);
        Self { problem, main_lanes: factors.main_lanes(), ocra }
    }

    /// Calls `reached` with factors, and a risk that one of at most so many operators must bear if
    /// they share these sums.
    #[inline(always)]
    pub fn each(
        &self,
        sum: impl Fn(usize) -> f64,
        operators: usize,
        mut reached: impl FnMut(usize, i64),
    ) {
        let (factors, mean) = (&self.problem.factors, |lane| sum(lane) / operators as f64);
        for &(factor, lane) in &self.main_lanes {
            reached(factor, factors.least_risk_at(factor, lane, mean(lane)));
        }
        if let Some((factor, least)) = self.least_ocra(mean) {
            reached(factor, least);
        }
    }

    /// Returns false if `each` would pass one of the caps. It asks the likeliest first.
    #[inline(always)]
    pub fn allow(&self, sum: impl Fn(usize) -> f64, operators: usize, caps: &[i64]) -> bool {
        let (factors, mean) = (&self.problem.factors, |lane| sum(lane) / operators as f64);
        self.least_ocra(mean).is_none_or(|(factor, least)| least <= caps[factor])
            && self.main_lanes.iter().all(|&(factor, lane)| {
                factors.least_risk_at(factor, lane, mean(lane)) <= caps[factor]
            })
    }

    #[inline(always)]
    fn least_ocra(&self, mean: impl Fn(usize) -> f64) -> Option<(usize, i64)> {
        let (factors, (factor, ocra)) = (&self.problem.factors, self.ocra.as_ref()?);
        Some((*factor, factors.counted(*factor, factors.unit_risk * ocra.least_category(mean))))
    }
}

/// Returns a sum that no operator passes in a lane: that of the densest tasks which fill a cycle.
fn most_held(problem: &GeneralProblem, lane: usize) -> f64 {
    let factors = &problem.factors;
    let rows = factors.rows.chunks(factors.width).filter(|row| row[lane] > 0.0);
    // Where people differ in their times, a task has several rows. That can only raise the sum.
    let mut parts: Vec<_> = rows.map(|row| (row[lane] / row[TIME], row[TIME], row[lane])).collect();
    parts.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
    let each_ones =
        (1..=problem.most_in_station()).map(|count| problem.time_limit(count) / count as f64);
    let (mut room, mut held) = (each_ones.fold(0.0, f64::max), 0.0);
    for (density, time, amount) in parts {
        held += if time <= room { amount } else { density * room };
        room -= time;
        if room < 0.0 {
            break;
        }
    }
    held * (1.0 + 1e-12)
}
