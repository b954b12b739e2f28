//! Times that vary: a station's mean time, plus the root of its variances, must fit the cycle.
//!
//! The first row holds each task's margin, z × its deviation, as a share of the cycle. The second
//! holds the cycle: its whole steps of time, and the share of a step that is left.

/// Shares are given in so many parts.
const PARTS: f64 = (1_u64 << 40) as f64;

/// All in steps of time. A variance here is the square of a margin, so z is part of it.
#[derive(Clone, Debug)]
pub struct Reliability {
    pub cycle: f64,
    pub means: Vec<f64>,
    pub variances: Vec<f64>,
}

impl Reliability {
    pub fn new(rows: &[Vec<usize>], times: &[i64]) -> Option<Self> {
        let [margins, cycle] = rows else { return None };
        let [whole, part] = cycle[..].try_into().ok()?;
        let cycle = whole as f64 + part as f64 / PARTS;
        let variances = margins.iter().map(|&margin| (margin as f64 / PARTS * cycle).powi(2));
        // On a binary grid, a sum does not depend on its order.
        let grid = (variances.clone().sum::<f64>().max(1e-200).log2().ceil() - 51.0).exp2();
        (margins.len() == times.len()).then(|| Self {
            cycle,
            means: times.iter().map(|&time| time as f64).collect(),
            variances: variances.map(|variance| (variance / grid).ceil() * grid).collect(),
        })
    }

    pub fn among(&self, tasks: &[usize]) -> Self {
        let kept = |values: &[f64]| tasks.iter().map(|&task| values[task]).collect();
        Self { cycle: self.cycle, means: kept(&self.means), variances: kept(&self.variances) }
    }

    /// By how much a station with these sums passes the cycles of its operators.
    #[inline(always)]
    pub fn excess(&self, mean: f64, variance: f64, operators: usize) -> f64 {
        mean + variance.sqrt() - operators as f64 * self.cycle
    }

    #[inline(always)]
    pub fn fits(&self, mean: f64, variance: f64) -> bool {
        self.excess(mean, variance, 1) <= 0.0
    }

    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.means[task] >= self.means[other] && self.variances[task] >= self.variances[other]
    }

    /// Times that add up to no more than the cycle in every valid station, so bounds may use them.
    ///
    /// The root is concave, so up to the most variance that a station can have it lies above its chord.
    pub fn least_times(&self) -> Vec<f64> {
        let slope = (1.0 - 1e-9) / self.most_variance().sqrt().max(f64::MIN_POSITIVE);
        let pairs = self.means.iter().zip(&self.variances);
        pairs.map(|(mean, variance)| mean + (slope * variance).min(2.0 * self.cycle)).collect()
    }

    /// A fractional knapsack: the tasks with the most variance for their time come first.
    fn most_variance(&self) -> f64 {
        let mut tasks: Vec<_> =
            (0..self.means.len()).filter(|&task| self.variances[task] > 0.0).collect();
        let time_for_variance = |&task: &usize| self.means[task] / self.variances[task];
        tasks.sort_by(|a, b| time_for_variance(a).total_cmp(&time_for_variance(b)));
        let (mut mean, mut variance) = (0.0, 0.0);
        for task in tasks {
            let (more_mean, more_variance) = (self.means[task], self.variances[task]);
            if !self.fits(mean + more_mean, variance + more_variance) {
                let (mut low, mut high) = (0.0, 1.0);
                for _ in 0..20 {
                    let share = f64::midpoint(low, high);
                    let fits =
                        self.fits(mean + share * more_mean, variance + share * more_variance);
                    (low, high) = if fits { (share, high) } else { (low, share) };
                }
                return variance + high * more_variance;
            }
            (mean, variance) = (mean + more_mean, variance + more_variance);
        }
        variance
    }
}
