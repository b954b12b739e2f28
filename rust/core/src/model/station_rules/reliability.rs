//! Times that vary: a station's mean time, plus the root of its variances, must fit the cycle.
//!
//! The first row holds each task's margin, z × its deviation, as a share of the cycle. The second
//! holds the cycle: its whole steps of time, and the share of a step that is left.

use super::rule::{LeastTimes, StationRule, Sums};

/// Shares are given in so many parts.
const PARTS: f64 = (1_u64 << 40) as f64;

/// A mean time and a variance. A variance here is the square of a margin, so z is part of it.
type Times = Sums<[f64; 1]>;

/// The rule for one cycle.
#[derive(Clone, Copy, Debug)]
pub struct Reliability {
    /// In steps of time.
    cycle: f64,
}

impl StationRule for Reliability {
    const NAME: &str = "reliability";
    const POWER_OF_TIME: i32 = 2;
    type Amounts = [f64; 1];

    fn read(rows: &[Vec<usize>]) -> Option<(Self, Vec<[f64; 1]>)> {
        let [margins, cycle] = rows else { return None };
        let [whole, part] = cycle[..].try_into().ok()?;
        let cycle = whole as f64 + part as f64 / PARTS;
        let variances = margins.iter().map(|&margin| (margin as f64 / PARTS * cycle).powi(2));
        // On a binary grid, a sum does not depend on its order.
        let grid = (variances.clone().sum::<f64>().max(1e-200).log2().ceil() - 51.0).exp2();
        Some((
            Self { cycle },
            variances.map(|variance| [(variance / grid).ceil() * grid]).collect(),
        ))
    }

    #[inline(always)]
    fn excess(&self, Sums { time, amounts: [variance] }: Times, operators: usize) -> f64 {
        time + variance.sqrt() - operators as f64 * self.cycle
    }

    #[inline(always)]
    fn deadline(&self, [variance]: [f64; 1]) -> f64 {
        self.cycle - variance.sqrt()
    }

    fn remainder(&self, task: Times, others: usize) -> Times {
        Sums { time: (task.time - others as f64 * self.cycle).max(0.0), ..task }
    }

    /// The roots of the stations' variances add up to at least the root of their total.
    #[inline(always)]
    fn may_share(&self, total: Times, operators: usize) -> bool {
        self.excess(total, operators) <= 1e-12 * total.time
    }

    /// The root is concave, so it lies above its chord up to the most variance of any station.
    fn least_times(&self, tasks: &[Times]) -> Option<LeastTimes> {
        let slope = (1.0 - 1e-9) / self.most_variance(tasks).sqrt().max(f64::MIN_POSITIVE);
        let least = |task: &Times| task.time + (slope * task.amounts[0]).min(2.0 * self.cycle);
        Some(LeastTimes { times: tasks.iter().map(least).collect(), cycle: self.cycle })
    }
}

impl Reliability {
    /// Solves a fractional knapsack: the tasks with the most variance for their time come first.
    fn most_variance(&self, tasks: &[Times]) -> f64 {
        let mut tasks: Vec<_> = tasks.iter().filter(|task| task.amounts[0] > 0.0).collect();
        let time_for_variance = |task: &Times| task.time / task.amounts[0];
        tasks.sort_by(|a, b| time_for_variance(a).total_cmp(&time_for_variance(b)));
        let mut station = Times::default();
        for &task in tasks {
            let with_share = |share: f64| {
                station + Sums { time: share * task.time, amounts: [share * task.amounts[0]] }
            };
            let fits = |share: f64| self.excess(with_share(share), 1) <= 0.0;
            if !fits(1.0) {
                let (mut low, mut high) = (0.0, 1.0);
                for _ in 0..20 {
                    let share = f64::midpoint(low, high);
                    (low, high) = if fits(share) { (share, high) } else { (low, share) };
                }
                return with_share(high).amounts[0];
            }
            station = station + task;
        }
        station.amounts[0]
    }
}
