//! The workplaces of a walk's line, with their risks and what they cost it.

use super::costs::{Costs, Limit};
use super::problem::GeneralProblem;
use super::workplaces::{CAPACITIES, Capacity, Change, Workplaces};
use crate::model::{MAX_FACTORS, Product, bits};

/// The most workplaces that one exchange changes: two in each of two stations.
pub const MOST_CHANGES: usize = 4;

/// Workplaces with their risks and costs, kept up to date from one exchange to the next.
pub struct Priced<'a> {
    problem: &'a GeneralProblem,
    pub workplaces: Workplaces<'a>,
    pub costs: Costs,
    /// Those that can be passed.
    capacities: Vec<Capacity>,
    /// By workplace, then capacity.
    excesses: Vec<[f64; CAPACITIES.len()]>,
    /// By workplace, then factor: each risk, and what it costs.
    risks: Vec<f64>,
    risk_costs: Vec<f32>,
    pub peaks: Vec<i64>,
    /// What one task adds to a workplace's risk, on average.
    pub typical_risk: f64,
    /// How many moves from today's line it stands, and what each costs, in temperatures.
    pub moved: usize,
    pub move_price: f32,
    /// By factor: the new risk and cost of each workplace of the exchange in hand.
    changed: [[(f64, f32); MOST_CHANGES]; MAX_FACTORS],
}

impl<'a> Priced<'a> {
    /// Starts with no moves, and with every limit at the same price.
    pub fn new(
        problem: &'a GeneralProblem,
        floors: &[i64],
        mut workplaces: Workplaces<'a>,
    ) -> Self {
        let (factors, count) = (floors.len(), workplaces.operators.len());
        let risk = |at: usize| workplaces.risk(at % factors, at / factors);
        let risks: Vec<_> = (0..count * factors).map(risk).collect();
        let typical_risk = typical_risk(problem, &mut workplaces);
        let excesses =
            (0..count).map(|at| CAPACITIES.map(|each| workplaces.excess(each, at))).collect();
        let mut priced = Self {
            problem,
            workplaces,
            costs: Costs::new(problem, floors, typical_risk),
            capacities: problem.capacities(),
            excesses,
            risk_costs: vec![0.0; risks.len()],
            risks,
            peaks: Vec::new(),
            typical_risk,
            moved: 0,
            move_price: 0.0,
            changed: [[(0.0, 0.0); MOST_CHANGES]; MAX_FACTORS],
        };
        priced.peaks = (0..factors).map(|factor| priced.peak(factor)).collect();
        (0..count).for_each(|workplace| priced.count_passed(workplace, 1));
        priced
    }

    /// Returns whether no limit is passed.
    pub fn is_valid(&self) -> bool {
        self.costs.limits.iter().all(|limit| limit.passed == 0)
    }

    /// Returns what a walk may still spend, in temperatures, once it stands `moved` from today's
    /// line. `None` if that passes the budget.
    #[inline(always)]
    pub fn after_moves(&self, moved: usize, allowance: f32) -> Option<f32> {
        let is_within = self.problem.base.restrictions.moves.most.is_none_or(|most| moved <= most);
        is_within.then_some(allowance - self.move_price * (moved as f32 - self.moved as f32))
    }

    /// Works out the cost of every risk afresh. Call it after any change to the costs. The softness
    /// is in typical risks.
    pub fn soften(&mut self, softness: f64) {
        self.costs.soften(softness * self.typical_risk, &self.risks, self.problem.base.objective);
        let factors = self.peaks.len();
        let workplaces = self.risk_costs.chunks_mut(factors).zip(self.risks.chunks(factors));
        for ((costs, risks), &operators) in workplaces.zip(&self.workplaces.operators) {
            for (factor, (cost, &risk)) in costs.iter_mut().zip(risks).enumerate() {
                *cost = self.costs.of_risk(factor, risk, operators);
            }
        }
    }

    /// Returns what the changes leave of the allowance. No cost is negative, so it stops once that
    /// is.
    ///
    /// `PLAIN` says that each workplace has one operator, and the lanes' own limits as its
    /// capacities. As a constant, it spares such problems the cost of the others.
    #[inline(always)]
    pub fn spend<const PLAIN: bool>(
        &mut self,
        changes: &[Change],
        affected: u64,
        mut allowance: f32,
    ) -> f32 {
        let factors = self.peaks.len();
        for &capacity in &self.capacities {
            let limit = &self.costs.limits[capacity as usize];
            for &change in changes {
                let (lane, before) =
                    (capacity as usize, self.excesses[change.workplace][capacity as usize]);
                let after = if PLAIN {
                    before + self.workplaces.gain(lane, change)
                } else if capacity == Capacity::Overload {
                    0.0 // It takes long to work out, so it comes last.
                } else {
                    self.workplaces.excess_after(capacity, change)
                };
                allowance += limit.penalty(before) - limit.penalty(after);
            }
        }
        for factor in bits::ones(affected) {
            let cost = |change: &Change| self.risk_costs[change.workplace * factors + factor];
            allowance +=
                changes[1..].iter().fold(cost(&changes[0]), |sum, change| cost(change) + sum);
        }
        for factor in bits::ones(affected) {
            for (index, &change) in changes.iter().enumerate() {
                let change = if PLAIN { Change { operators: 1, ..change } } else { change };
                if allowance < 0.0 {
                    return allowance;
                }
                let risk = self.workplaces.risk_after(factor, change);
                let cost = self.costs.of_risk(factor, risk, change.operators);
                self.changed[factor][index] = (risk, cost);
                allowance -= cost;
            }
        }
        if !PLAIN && self.capacities.last() == Some(&Capacity::Overload) {
            for &change in changes {
                if allowance >= 0.0 {
                    let affordable = self.costs.excess_worth(Capacity::Overload, allowance);
                    let excess = self.workplaces.overload_excess_after(change, affordable as i64);
                    allowance -= self.costs.of_excess(Capacity::Overload, excess);
                }
            }
        }
        allowance
    }

    /// Makes the changes, which must be those that were last given to `spend`.
    #[inline(always)]
    pub fn apply(&mut self, changes: &[Change], affected: u64) {
        let (factors, mut fallen) = (self.peaks.len(), 0);
        for (index, &change) in changes.iter().enumerate() {
            let Change { workplace, leaving, entering, operators } = change;
            self.count_passed(workplace, -1);
            for &capacity in &self.capacities {
                self.excesses[workplace][capacity as usize] =
                    self.workplaces.excess_after(capacity, change);
            }
            self.workplaces.operators[workplace] = operators;
            self.workplaces.remove(leaving, workplace);
            self.workplaces.place(entering, workplace);
            for factor in bits::ones(affected) {
                let (at, peak) = (workplace * factors + factor, &mut self.peaks[factor]);
                fallen |= u64::from(self.problem.factors.counted(factor, self.risks[at]) == *peak)
                    << factor;
                (self.risks[at], self.risk_costs[at]) = self.changed[factor][index];
                *peak = self.problem.factors.counted(factor, self.risks[at]).max(*peak);
            }
            self.count_passed(workplace, 1);
        }
        bits::ones(fallen).for_each(|factor| self.peaks[factor] = self.peak(factor));
    }

    /// Returns the risk that a workplace has or, for a factor that they affect, will have after the
    /// changes that were last given to `spend`. `index` is its place among them.
    #[inline(always)]
    pub fn risk_after(&self, workplace: usize, index: usize, factor: usize, affected: u64) -> f64 {
        if affected >> factor & 1 == 1 {
            self.changed[factor][index].0
        } else {
            self.risks[workplace * self.peaks.len() + factor]
        }
    }

    /// Returns what a workplace costs: its risks, and the limits that it passes.
    pub fn cost_of(&self, workplace: usize) -> f32 {
        let factors = self.peaks.len();
        let excess =
            |&each: &Capacity| self.costs.of_excess(each, self.excesses[workplace][each as usize]);
        let of_risks: f32 = self.risk_costs[workplace * factors..][..factors].iter().sum();
        of_risks + self.capacities.iter().map(excess).sum::<f32>()
    }

    /// Gives a workplace, which has these tasks, to another person. The peaks stay as they are
    /// until `find_peaks`.
    pub fn hand_over(&mut self, workplace: usize, tasks: &[usize], person: usize) {
        self.count_passed(workplace, -1);
        let workplaces = &mut self.workplaces;
        for &task in tasks {
            workplaces.remove(workplaces.row(task, workplace), workplace);
        }
        workplaces.people[workplace] = person;
        for &task in tasks {
            workplaces.place(workplaces.row(task, workplace), workplace);
        }
        for &capacity in &self.capacities {
            self.excesses[workplace][capacity as usize] = workplaces.excess(capacity, workplace);
        }
        for factor in 0..self.peaks.len() {
            let at = workplace * self.peaks.len() + factor;
            self.risks[at] = workplaces.risk(factor, workplace);
            self.risk_costs[at] = self.costs.of_risk(factor, self.risks[at], 1);
        }
        self.count_passed(workplace, 1);
    }

    /// Works out every peak afresh.
    pub fn find_peaks(&mut self) {
        (0..self.peaks.len()).for_each(|factor| self.peaks[factor] = self.peak(factor));
    }

    /// Changes the launch order.
    pub fn set_sequence(&mut self, sequence: Vec<Product>) {
        self.workplaces.sequence = sequence;
        for workplace in 0..self.excesses.len() {
            self.count_passed(workplace, -1);
            self.excesses[workplace][Capacity::Overload as usize] =
                self.workplaces.excess(Capacity::Overload, workplace);
            self.count_passed(workplace, 1);
        }
    }

    /// Returns the workplace with a factor's highest risk.
    pub fn highest_workplace(&self, factor: usize) -> usize {
        let risks = self.risks[factor..].iter().step_by(self.peaks.len()).enumerate();
        risks.max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(workplace, _)| workplace)
    }

    fn peak(&self, factor: usize) -> i64 {
        let risks = self.risks[factor..].iter().step_by(self.problem.limits.len());
        self.problem.factors.counted(factor, risks.copied().fold(0.0, f64::max))
    }

    #[inline(always)]
    fn count_passed(&mut self, workplace: usize, sign: isize) {
        let count = |limit: &mut Limit, amount: f64| {
            limit.count(sign * isize::from(limit.is_passed_by(amount)));
        };
        let (of_capacities, of_risks) = self.costs.limits.split_at_mut(CAPACITIES.len());
        for &capacity in &self.capacities {
            count(
                &mut of_capacities[capacity as usize],
                self.excesses[workplace][capacity as usize],
            );
        }
        let risks = &self.risks[workplace * self.peaks.len()..][..self.peaks.len()];
        of_risks.iter_mut().zip(risks).for_each(|(limit, &risk)| count(limit, risk));
    }
}

/// The median, over tasks and factors, of what a workplace would lose with the task. A mean would
/// be swayed by the jumps of an index.
fn typical_risk(problem: &GeneralProblem, workplaces: &mut Workplaces) -> f64 {
    let (mut losses, workplace_of) = (Vec::new(), std::mem::take(&mut workplaces.first_of_task));
    for (task, &workplace) in workplace_of.iter().enumerate().step_by(workplace_of.len() / 1000 + 1)
    {
        let leaving = workplaces.row(task, workplace);
        for factor in bits::ones(problem.factors.affected[task]) {
            let top = problem.factors.top(factor);
            let without = workplaces
                .risk_after(factor, Change { leaving, ..workplaces.unchanged(workplace) });
            losses.push(workplaces.risk(factor, workplace).min(top) - without.min(top));
        }
    }
    losses.retain(|&loss| loss >= 1.0);
    losses.sort_unstable_by(f64::total_cmp);
    losses.get(losses.len() / 2).copied().unwrap_or(problem.factors.unit_risk)
}
