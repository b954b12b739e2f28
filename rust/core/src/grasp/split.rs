//! Step 2: cut the sequence into stations, with the lowest highest risk (summed over factors).

use super::tasks::Tasks;
use crate::bounds::divide_up;
use crate::load::{AREA, Lane, Load, TIME};

/// How many positions are tested at once, without a branch.
const STRIDE: usize = 16;

pub struct Splitter<'a, L: Load> {
    tasks: &'a Tasks<L>,
    /// No ceiling below this can work, whatever the sequence.
    floor: i64,
    /// Running totals along the sequence, padded with values that never fit.
    time: Vec<L::Lane>,
    area: Vec<L::Lane>,
    risk: Vec<L::Lane>,
    cuts: Vec<usize>,
    trial: Vec<usize>,
}

impl<'a, L: Load> Splitter<'a, L> {
    pub fn new(tasks: &'a Tasks<L>) -> Self {
        let mut totals = vec![L::Lane::MAX; tasks.count() + 1 + STRIDE];
        totals[0] = L::Lane::default();
        let average = divide_up(tasks.total.risk(), tasks.stations as i64);
        Self {
            tasks,
            floor: tasks
                .loads
                .iter()
                .map(|load| load.risk())
                .fold(average, i64::max),
            time: totals.clone(),
            area: totals.clone(),
            risk: totals,
            cuts: vec![0; tasks.stations],
            trial: vec![0; tasks.stations],
        }
    }

    /// Where each station ends, or `None` if no cut respects the cycle time and the area.
    #[inline(always)]
    pub fn split(&mut self, sequence: &[u32]) -> Option<&[usize]> {
        let mut total = L::zero();
        for (position, &task) in sequence.iter().enumerate() {
            total += self.tasks.loads[task as usize];
            self.time[position + 1] = total.lanes()[TIME];
            self.area[position + 1] = total.lanes()[AREA];
            self.risk[position + 1] = Lane::narrow(total.risk());
        }
        let (mut low, mut high) = (self.floor, self.try_ceiling(total.risk()).ok()?);
        while low < high {
            match self.try_ceiling(low.midpoint(high)) {
                Ok(highest) => high = highest,
                Err(next_to_try) => low = next_to_try,
            }
        }
        // Cutting early leaves a task for each station that the full ones left empty.
        let spare = sequence.len() - self.cuts.len();
        for (station, cut) in self.cuts.iter_mut().enumerate() {
            *cut = (*cut).min(spare + station + 1);
        }
        Some(&self.cuts)
    }

    /// Fills each station in turn up to the ceiling. Gives the highest risk if all tasks fit, and
    /// keeps the cuts; if not, the lowest ceiling that would move a cut.
    #[inline(always)]
    fn try_ceiling(&mut self, ceiling: i64) -> Result<i64, i64> {
        let (mut start, mut highest, mut next_to_try) = (0, 0, i64::MAX);
        for station in 0..self.trial.len() {
            let end = self.furthest_end(start, Lane::narrow(ceiling));
            let risk_up_to = |end: usize| (self.risk[end] - self.risk[start]).into();
            highest = highest.max(risk_up_to(end));
            let one_more = risk_up_to(end + 1);
            next_to_try = next_to_try.min(if one_more > ceiling {
                one_more
            } else {
                i64::MAX
            });
            self.trial[station] = end;
            start = end;
        }
        if start < self.tasks.count() {
            return Err(next_to_try);
        }
        std::mem::swap(&mut self.cuts, &mut self.trial);
        Ok(highest)
    }

    #[inline(always)]
    fn furthest_end(&self, start: usize, ceiling: L::Lane) -> usize {
        let limits = self.tasks.limits.lanes();
        let most_time = self.time[start] + limits[TIME];
        let most_area = self.area[start] + limits[AREA];
        let most_risk = self.risk[start] + ceiling;
        let mut end = start;
        loop {
            let ahead = end + 1..end + 1 + STRIDE;
            let time = &self.time[ahead.clone()];
            let (area, risk) = (&self.area[ahead.clone()], &self.risk[ahead]);
            let mut fitting = 0_u32;
            for i in 0..STRIDE {
                fitting += u32::from(
                    (time[i] <= most_time) & (area[i] <= most_area) & (risk[i] <= most_risk),
                );
            }
            end += fitting as usize;
            if fitting < STRIDE as u32 {
                return end;
            }
        }
    }
}
