//! The stations that each task may take, whatever else is there.

use std::ops::Range;

use crate::model::bits;
use crate::model::graph::Adjacency;

/// With more ranges than these, as a station table gives, a search for each test is too slow.
const FEW_RANGES: usize = 8;

/// Some tasks, and the stations that none of them may take.
pub struct Ban {
    pub tasks: Vec<usize>,
    /// They may overlap, come in any order, and reach past the end of the line.
    pub stations: Vec<Range<usize>>,
}

impl Ban {
    /// Returns a ban on all stations but the `open` ones, which are in rising order.
    pub fn except_in(tasks: Vec<usize>, open: &[usize]) -> Self {
        let starts = [0].into_iter().chain(open.iter().map(|station| station.saturating_add(1)));
        let ends = open.iter().copied().chain([usize::MAX]);
        Self { tasks, stations: starts.zip(ends).map(|(start, end)| start..end).collect() }
    }
}

/// A range of stations for each task, and bans that leave gaps in the ranges.
#[derive(Clone, Debug)]
pub struct Places {
    /// Each task's first and last station.
    pub ranges: Vec<(usize, usize)>,
    whole_line: (usize, usize),
    bans: Option<Bans>,
}

#[derive(Clone, Debug)]
struct Bans {
    of_task: Adjacency,
    /// By ban.
    stations: Vec<Stations>,
}

/// The stations of a ban.
#[derive(Clone, Debug)]
struct Stations {
    /// They rise, and do not touch.
    ranges: Vec<Range<usize>>,
    /// A bit for each of the first stations, if there are many ranges.
    first: Vec<u64>,
}

impl Places {
    /// Returns the places of tasks that may take any station in their ranges.
    pub fn in_ranges(ranges: Vec<(usize, usize)>, stations: usize) -> Self {
        Self { ranges, whole_line: (0, stations - 1), bans: None }
    }

    /// Narrows a task's range. Returns `None` if the task is unknown, or has no station left.
    pub fn confine(&mut self, task: usize, first: usize, last: usize) -> Option<()> {
        let range = self.ranges.get_mut(task)?;
        *range = (range.0.max(first), range.1.min(last));
        (range.0 <= range.1).then_some(())
    }

    /// Adds bans to those in force. Returns `None` if one names an unknown task.
    pub fn add_bans(&mut self, bans: Vec<Ban>) -> Option<()> {
        let (mut pairs, mut stations) = match self.bans.take() {
            Some(old) => (old.of_task.pairs().collect(), old.stations),
            None => (Vec::new(), Vec::new()),
        };
        for ban in bans {
            pairs.extend(ban.tasks.iter().map(|&task| (task, stations.len())));
            stations.push(Stations::new(ban.stations, self.whole_line.1 + 1));
        }
        if pairs.iter().any(|&(task, _)| task >= self.ranges.len()) {
            return None;
        }
        self.bans = Some(Bans { of_task: Adjacency::new(self.ranges.len(), pairs), stations });
        Some(())
    }

    /// Returns the places on a shorter line, or `None` if some range lies wholly past its end.
    pub fn within(&self, stations: usize) -> Option<Self> {
        let cut = |&(first, last): &(usize, usize)| {
            (first < stations).then(|| (first, last.min(stations - 1)))
        };
        let ranges = self.ranges.iter().map(cut).collect::<Option<_>>()?;
        Some(Self { bans: self.bans.clone(), ..Self::in_ranges(ranges, stations) })
    }

    /// Returns the places of some tasks in some stations, both numbered anew, within new ranges.
    pub fn among(&self, tasks: &[usize], stations: &[usize], ranges: Vec<(usize, usize)>) -> Self {
        let bans = self.bans.as_ref().map(|bans| {
            let kept = bans.of_task.among(tasks);
            let mut used: Vec<_> = kept.pairs().map(|(_, ban)| ban).collect();
            used.sort_unstable();
            used.dedup();
            let pairs =
                kept.pairs().map(|(task, ban)| (task, used.partition_point(|&at| at < ban)));
            let renumbered = |&ban: &usize| {
                let is_banned = |&at: &usize| bans.stations[ban].contains(stations[at]);
                let ranges = (0..stations.len()).filter(is_banned).map(|at| at..at + 1);
                Stations::new(ranges.collect(), stations.len())
            };
            Bans {
                of_task: Adjacency::new(tasks.len(), pairs.collect()),
                stations: used.iter().map(renumbered).collect(),
            }
        });
        Self { bans, ..Self::in_ranges(ranges, stations.len()) }
    }

    /// Returns whether the task may take the station.
    #[inline(always)]
    pub fn admits(&self, task: usize, station: usize) -> bool {
        let (first, last) = self.ranges[task];
        // A search for the fewest stations may go past the end of the line.
        let is_in_range = (first, last) == self.whole_line || (first..=last).contains(&station);
        is_in_range && !self.bans(task, station)
    }

    /// Returns whether a ban keeps the task from the station. The range is left to the caller.
    #[inline(always)]
    pub fn bans(&self, task: usize, station: usize) -> bool {
        self.bans.as_ref().is_some_and(|bans| {
            bans.of_task.of(task).any(|ban| bans.stations[ban].contains(station))
        })
    }

    /// Returns whether there is any ban.
    pub fn has_bans(&self) -> bool {
        self.bans.is_some()
    }

    /// If there are bans, returns the station from which all the endless ones hold.
    pub fn end_of_open_stations(&self) -> Option<usize> {
        let last_ranges = self.bans.as_ref()?.stations.iter().filter_map(|ban| ban.ranges.last());
        last_ranges.filter(|range| range.end == usize::MAX).map(|range| range.start).max()
    }

    /// Returns whether the task is kept from any station.
    pub fn restricts(&self, task: usize) -> bool {
        self.ranges[task] != self.whole_line
            || self.bans.as_ref().is_some_and(|bans| bans.of_task.of(task).len() > 0)
    }

    /// Returns whether some task may be kept from some station.
    pub fn restricts_any(&self) -> bool {
        self.has_bans() || self.ranges.iter().any(|&range| range != self.whole_line)
    }
}

impl Stations {
    /// The ranges may be in any form. The line has `count` stations.
    fn new(mut ranges: Vec<Range<usize>>, count: usize) -> Self {
        ranges.retain(|range| !range.is_empty());
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        let end = if ranges.len() > FEW_RANGES { count.next_multiple_of(64) } else { 0 };
        let first = bits::set_of(end, ranges.iter().flat_map(|at| at.start..at.end.min(end)));
        Self { ranges, first }
    }

    #[inline(always)]
    fn contains(&self, station: usize) -> bool {
        if station < 64 * self.first.len() {
            return bits::contains(&self.first, station);
        }
        let next = self.ranges.partition_point(|range| range.end <= station);
        self.ranges.get(next).is_some_and(|range| range.start <= station)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ban_of_many_ranges_holds_on_the_line_and_past_its_end() {
        let open: Vec<_> = (0..200).filter(|station| station % 7 < 3).collect();
        for stations in [1, 64, 100, 300] {
            let mut places = Places::in_ranges(vec![(0, stations - 1)], stations);
            places.add_bans(vec![Ban::except_in(vec![0], &open)]).unwrap();
            for station in 0..400 {
                assert_eq!(places.bans(0, station), !open.contains(&station), "{station}");
            }
        }
    }
}
