//! The incumbent: the best line so far, and what it has proved.

use super::beam::Goal;
use crate::line::{Line, without_gaps};
use crate::load::{FIRST_RISK, Load};
use crate::objective::Objective;
use crate::problem::Problem;
use crate::random::Random;
use crate::run::Monitor;

#[derive(Clone)]
pub struct Incumbent {
    pub best: Option<Line>,
    /// The best line as it was found, perhaps with fewer stations than it must have.
    pub shortest: Option<Vec<usize>>,
    /// No line that beats the best has a peak below these.
    pub floors: Vec<i64>,
    /// Nor a peak sum below this.
    proved: i64,
    /// What no peak can pass: the risk limit, or else the factor's total.
    pub limits: Vec<i64>,
    pub objective: Objective,
    max_moves: Option<usize>,
    /// The target at which a beam left an empty station that the rules kept from being filled.
    strict_at: Option<i64>,
}

impl Incumbent {
    pub fn new(problem: &Problem, floors: Vec<i64>) -> Self {
        Self {
            best: None,
            shortest: None,
            floors,
            proved: 0,
            limits: problem.limits[FIRST_RISK..].to_vec(),
            objective: problem.objective,
            max_moves: problem.rules.moves.most,
            strict_at: None,
        }
    }

    /// The highest peak sum that would be news.
    pub fn target(&self) -> i64 {
        let value = |peaks| self.objective.of(peaks);
        self.best.as_ref().map_or(value(&self.limits), |line| value(&line.peaks) - 1)
    }

    pub fn can_trade(&self) -> bool {
        self.objective.allows_trades(self.floors.len())
    }

    /// The highest peak sum that a line within the goal can have.
    pub fn reach(&self, goal: &Goal) -> i64 {
        goal.sum.min(self.objective.of(&goal.ceilings))
    }

    /// Under the worst peak, there is only one way to share an aim among the factors.
    fn level_ceilings(&self, aim: i64) -> Option<Vec<i64>> {
        let ceilings = self.limits.iter().map(|&limit| limit.min(aim));
        (self.objective == Objective::Worst).then(|| ceilings.collect())
    }

    pub fn lower_bound(&self) -> i64 {
        self.proved.max(self.objective.of(&self.floors)).min(self.target() + 1)
    }

    /// How many peak sums are still in doubt. None means optimal or, without a line, infeasible.
    pub fn gap(&self) -> i64 {
        self.target() + 1 - self.lower_bound()
    }

    /// Every line that beats the best and has a peak sum of at most `sum`.
    pub fn goal(&self, sum: i64) -> Goal {
        if let Some(ceilings) = self.level_ceilings(sum) {
            return self.goal_under(ceilings);
        }
        let unspent = sum - self.floors.iter().sum::<i64>();
        let ceilings =
            self.floors.iter().zip(&self.limits).map(|(floor, &limit)| limit.min(floor + unspent));
        let goal = self.goal_under(ceilings.collect());
        // Where the ceilings alone say it all, stations may as well be filled up to them.
        if goal.sum <= sum { goal } else { Goal { floors: self.floors.clone(), sum, ..goal } }
    }

    /// A stride of at least one that takes no more than half the gap.
    pub fn capped_stride(&self, stride: i64) -> i64 {
        stride.min((self.gap() + 1) / 2).max(1)
    }

    /// Ceilings that add up to at most `sum`, a random step away from a line's peaks. The sum must
    /// not be under the lower bound.
    pub fn ceilings_near(&self, peaks: &[i64], sum: i64, random: &mut Random) -> Vec<i64> {
        if let Some(ceilings) = self.level_ceilings(sum) {
            return ceilings;
        }
        let mut ceilings: Vec<_> =
            peaks.iter().zip(&self.floors).map(|(&peak, &floor)| peak.max(floor)).collect();
        let shift = self.gap() as f32 * random.scale(0.02, 0.5) * random.unit() + random.unit();
        let favoured = random.below(peaks.len());
        ceilings[favoured] =
            self.limits[favoured].min(ceilings[favoured] + shift as i64).max(self.floors[favoured]);
        let mut excess = ceilings.iter().sum::<i64>() - sum;
        while excess > 0 {
            let factor = random.below(peaks.len());
            let cut = (ceilings[factor] - self.floors[factor]).min((excess + 2) / 3);
            ceilings[factor] -= cut;
            excess -= cut;
        }
        ceilings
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
        let ranked: Vec<_> = self.floors.iter().enumerate().map(ranked).collect();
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

    pub fn publish(&self, monitor: &Monitor) {
        monitor.report_bound(self.lower_bound());
        if let Some(line) = &self.best {
            monitor.report_line(self.objective.of(&line.peaks));
        }
        monitor.note_improvement();
    }

    /// Takes the line if it is valid and better. Returns whether it did.
    pub fn offer(&mut self, problem: &Problem, mut station_of: Vec<usize>) -> bool {
        let line = Line::completed(problem, station_of.clone());
        if line.is_none() {
            self.strict_at = Some(self.target());
        }
        let is_better = |line: &Line| self.objective.of(&line.peaks) <= self.target();
        let Some(line) = line.filter(is_better) else { return false };
        let is_short = without_gaps(&mut station_of) < problem.stations;
        // Splitting its stations may be what made it valid.
        if problem.needs_station_numbers() || (is_short && !problem.allows_with_gaps(&station_of)) {
            station_of.clone_from(&line.station_of);
        }
        (self.best, self.shortest) = (Some(line), Some(station_of));
        true
    }

    /// Every line under the ceilings.
    pub fn goal_under(&self, ceilings: Vec<i64>) -> Goal {
        let strict = self.strict_at == Some(self.target());
        Goal { strict, max_moves: self.max_moves, ..Goal::under(ceilings) }
    }

    pub fn rule_out_sum(&mut self, sum: i64) {
        self.proved = self.proved.max(sum + 1);
    }

    pub fn raise_floor(&mut self, factor: usize, floor: i64) {
        self.floors[factor] = self.floors[factor].max(floor);
    }

    pub fn learn_from(&mut self, other: &Self) {
        if other.target() < self.target() {
            self.best.clone_from(&other.best);
            self.shortest.clone_from(&other.shortest);
        }
        self.proved = self.proved.max(other.proved);
        for (factor, &floor) in other.floors.iter().enumerate() {
            self.raise_floor(factor, floor);
        }
    }
}
