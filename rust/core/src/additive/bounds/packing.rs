//! Bin-packing bounds on one lane, which ignore precedence.

use crate::model::divide_up;

/// The sizes of the tasks in one lane, sorted for the bounds.
pub struct Packing {
    /// Largest first.
    sizes: Vec<i64>,
    /// The sum of the first so many sizes.
    sums: Vec<i64>,
}

impl Packing {
    /// Sorts the values, and adds them up.
    pub fn new(values: &[i64]) -> Self {
        let mut sizes = values.to_vec();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        let mut sums = vec![0];
        for size in &sizes {
            sums.push(sums[sums.len() - 1] + size);
        }
        Self { sizes, sums }
    }

    /// Returns the higher of the average load and the pigeonhole bound, whose first case is the
    /// largest task.
    ///
    /// Among the `k·m + r` largest tasks, the `r` stations with the most tasks hold at least
    /// `r·(k + 1)`, which weigh no less than the smallest so many.
    pub fn lowest_ceiling(&self, stations: usize) -> i64 {
        let crowded = (1..=self.sizes.len()).map(|count| {
            let (each, fuller) = ((count - 1) / stations + 1, (count - 1) % stations + 1);
            divide_up(self.sums[count] - self.sums[count - each * fuller], fuller as i64)
        });
        let average = divide_up(self.sums[self.sizes.len()], stations as i64);
        crowded.fold(average, i64::max)
    }

    /// Returns false if a bound shows that the stations cannot hold the tasks under the ceiling.
    pub fn may_fit(&self, ceiling: i64, stations: usize) -> bool {
        ceiling >= self.lowest_ceiling(stations)
            && (ceiling == 0
                || (self.fits_with_gaps_wasted(ceiling, stations as i64)
                    && (1..=8).all(|parts| self.fits_rounded(ceiling, stations as i64, parts))))
    }

    /// Martello and Toth's L2: no task of size `least` or more joins one that leaves less room.
    fn fits_with_gaps_wasted(&self, ceiling: i64, stations: i64) -> bool {
        self.sizes.iter().enumerate().all(|(index, &least)| {
            let alone = self.sizes.partition_point(|&size| size > ceiling - least);
            2 * least > ceiling
                || self.sums[index + 1] - self.sums[alone] <= (stations - alone as i64) * ceiling
        })
    }

    /// Fekete and Schepers' dual feasible function: sizes rounded to `parts`-ths of a station.
    fn fits_rounded(&self, ceiling: i64, stations: i64, parts: i64) -> bool {
        let share = |&size: &i64| {
            let (whole, rest) = (size * (parts + 1) / ceiling, size * (parts + 1) % ceiling);
            whole * if rest == 0 { parts } else { parts + 1 }
        };
        let counted = self.sizes.iter().map(share).take_while(|&share| share > 0);
        counted.sum::<i64>() <= stations * parts * (parts + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_of_three_large_tasks_share_one_of_two_stations() {
        assert_eq!(Packing::new(&[10, 9, 8]).lowest_ceiling(2), 17);
    }

    #[test]
    fn gaps_too_small_for_any_task_are_wasted() {
        let packing = Packing::new(&[8, 8, 3, 3, 3, 3]);
        assert!(!packing.may_fit(10, 3));
        assert!(packing.may_fit(11, 3));
    }
}
