//! The goals that strategies set their beams, given the best line and the bounds.

use super::beam::goal::Goal;
use crate::engine::Incumbent;
use crate::model::{FIRST_RISK, Load, Objective, Problem, Random};

/// Works out goals from the incumbent.
pub struct Aims<'a> {
    incumbent: &'a Incumbent,
    /// What no peak can pass.
    limits: &'a [i64],
    most_moves: Option<usize>,
}

impl<'a> Aims<'a> {
    /// Returns the aims for an incumbent of this problem.
    pub fn new(problem: &'a Problem, incumbent: &'a Incumbent) -> Self {
        Self {
            incumbent,
            limits: problem.risk_limits(),
            most_moves: problem.restrictions.moves.most,
        }
    }

    /// Returns the goal of every line that beats the best and has an objective of at most `sum`.
    pub fn goal(&self, sum: i64) -> Goal {
        if let Some(ceilings) = self.level_ceilings(sum) {
            return self.goal_under(ceilings);
        }
        let floors = &self.incumbent.floors;
        let unspent = sum - floors.iter().sum::<i64>();
        let ceilings =
            floors.iter().zip(self.limits).map(|(floor, &limit)| limit.min(floor + unspent));
        let goal = self.goal_under(ceilings.collect());
        // Where the ceilings alone say it all, stations may as well be filled up to them.
        if goal.sum <= sum { goal } else { Goal { floors: floors.clone(), sum, ..goal } }
    }

    /// Returns the goal of every line under the ceilings.
    pub fn goal_under(&self, ceilings: Vec<i64>) -> Goal {
        // A beam has left an empty station that the rules kept from being filled.
        let strict = self.incumbent.rejected_at == Some(self.incumbent.target());
        Goal { strict, max_moves: self.most_moves, ..Goal::under(ceilings) }
    }

    /// Under the worst peak, there is only one way to share an aim among the factors.
    fn level_ceilings(&self, aim: i64) -> Option<Vec<i64>> {
        let ceilings = self.limits.iter().map(|&limit| limit.min(aim));
        (self.incumbent.objective == Objective::Worst).then(|| ceilings.collect())
    }

    /// Returns ceilings that add up to at most `sum`, a random step away from a line's peaks. The
    /// sum must not be under the lower bound.
    pub fn ceilings_near(&self, peaks: &[i64], sum: i64, random: &mut Random) -> Vec<i64> {
        if let Some(ceilings) = self.level_ceilings(sum) {
            return ceilings;
        }
        let mut ceilings: Vec<_> = peaks
            .iter()
            .zip(&self.incumbent.floors)
            .map(|(&peak, &floor)| peak.max(floor))
            .collect();
        let shift =
            self.incumbent.gap() as f32 * random.scale(0.02, 0.5) * random.unit() + random.unit();
        let favoured = random.below(peaks.len());
        ceilings[favoured] = self.limits[favoured]
            .min(ceilings[favoured] + shift as i64)
            .max(self.incumbent.floors[favoured]);
        let mut excess = ceilings.iter().sum::<i64>() - sum;
        while excess > 0 {
            let factor = random.below(peaks.len());
            let cut = (ceilings[factor] - self.incumbent.floors[factor]).min((excess + 2) / 3);
            ceilings[factor] -= cut;
            excess -= cut;
        }
        ceilings
    }

    /// Takes one of several peaks far towards its floor, and gives what it loses to others.
    pub fn trade_one_down(&self, peaks: &mut [i64], random: &mut Random) {
        let (count, factor) = (peaks.len(), random.below(peaks.len()));
        let spare = (peaks[factor] - self.incumbent.floors[factor]).max(0);
        let half_cut = (spare as f64 * f64::from(random.scale(0.3, 1.5).min(1.0))) as i64 / 2;
        for _ in 0..2 {
            let other = (factor + 1 + random.below(count - 1)) % count;
            peaks[factor] -= half_cut;
            peaks[other] = self.limits[other].min(peaks[other] + half_cut);
        }
    }

    /// Shares `aim` among the factors so that each ceiling is passed by as many stations. No
    /// other sharing leaves less load above the ceilings.
    pub fn least_passed_ceilings<L: Load>(
        &self,
        loads: &[L],
        aim: i64,
        random: &mut Random,
    ) -> Vec<i64> {
        if let Some(ceilings) = self.level_ceilings(aim) {
            return ceilings;
        }
        let ranked = |(factor, &floor): (usize, &i64)| {
            let risks = loads
                .iter()
                .map(|load| load.get(FIRST_RISK + factor).min(self.limits[factor]).max(floor));
            let mut risks: Vec<_> = risks.chain([floor]).collect();
            risks.sort_unstable_by(|a, b| b.cmp(a));
            risks
        };
        let ranked: Vec<_> = self.incumbent.floors.iter().enumerate().map(ranked).collect();
        let spare = |rank: usize| aim - ranked.iter().map(|risks| risks[rank]).sum::<i64>();
        let rank = (0..loads.len()).find(|&rank| spare(rank) >= 0).unwrap_or(loads.len());
        let mut ceilings: Vec<_> = ranked.iter().map(|risks| risks[rank]).collect();
        let (mut spare, first) = (spare(rank), random.below(ranked.len()));
        for factor in (first..ranked.len()).chain(0..first) {
            let raise = spare.min(ranked[factor][rank.saturating_sub(1)] - ceilings[factor]);
            ceilings[factor] += raise;
            spare -= raise;
        }
        ceilings
    }
}
