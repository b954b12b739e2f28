//! What a line must respect beyond its precedences and limits.
//!
//! On a straight line, the caller merges the tasks that must share a station into one.

mod apart;
mod equipment;
mod fixed_station;
mod move_budget;
mod occupancy;
mod reliability;
mod together;

use std::collections::HashMap;

use apart::Apart;
pub(crate) use equipment::EquipmentLimit;
use equipment::InstalledEquipment;
pub(crate) use fixed_station::FixedStations;
pub(crate) use move_budget::{MoveBudget, MoveCosts, MoveCounter};
pub(crate) use occupancy::Occupancy;
use reliability::Reliability;
pub(crate) use together::Together;

/// The rules in force, by name. Each rule's module says what its rows hold.
pub type RuleRows = HashMap<String, Vec<Vec<usize>>>;

#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub fixed: FixedStations,
    pub apart: Apart,
    pub together: Option<Together>,
    pub moves: MoveBudget,
    pub installed: Option<InstalledEquipment>,
    pub equipment: Option<EquipmentLimit>,
    pub reliability: Option<Reliability>,
}

impl Rules {
    /// `None` if a rule is unknown, or names a task or a station that does not exist.
    pub fn new(
        mut given: RuleRows,
        homes: &[(usize, usize)],
        times: &[i64],
        stations: usize,
    ) -> Option<Self> {
        let tasks = times.len();
        let mut rows = |name: &str| given.remove(name).unwrap_or_default();
        let rules = Self {
            fixed: FixedStations::new(&rows("fixed_station"), tasks, stations)?,
            apart: Apart::new(&rows("apart"), tasks)?,
            together: if_given(&rows("together"), |it| Together::new(it, tasks))?,
            moves: MoveBudget::new(&rows("max_moves"), homes, tasks)?,
            installed: if_given(&rows("station_table"), |it| InstalledEquipment::new(it, tasks))?,
            equipment: if_given(&rows("max_equipment"), |it| EquipmentLimit::new(it, tasks))?,
            reliability: if_given(&rows("reliability"), |it| Reliability::new(it, times))?,
        };
        given.is_empty().then_some(rules)
    }

    /// For the tasks that a line has in some stations, both in rising order and numbered anew.
    pub fn among(
        &self,
        (tasks, stations): (&[usize], &[usize]),
        fixed: FixedStations,
        station_of: &[usize],
    ) -> Self {
        Self {
            fixed,
            apart: self.apart.among(tasks),
            together: self.together.as_ref().and_then(|rule| rule.among(tasks)),
            moves: self.moves.among(tasks, stations, station_of),
            installed: self.installed.as_ref().map(|rule| rule.among(tasks, stations)),
            equipment: self.equipment.as_ref().map(|rule| rule.among(tasks)),
            reliability: self.reliability.as_ref().map(|rule| rule.among(tasks)),
        }
    }

    #[inline(always)]
    pub fn is_equipped(&self, task: usize, station: usize) -> bool {
        self.installed.as_ref().is_none_or(|installed| installed.admits(task, station))
    }

    /// Whether the task may take the station, whatever else is there.
    #[inline(always)]
    pub fn may_take(&self, task: usize, station: usize) -> bool {
        self.fixed.admits(task, station) && self.is_equipped(task, station)
    }

    /// Whether the task cannot change its station without others.
    #[inline(always)]
    pub fn is_grouped(&self, task: usize) -> bool {
        self.together.as_ref().is_some_and(|rule| !rule.of(task).is_empty())
    }

    /// Whether some rule judges a station's tasks jointly: see `Occupancy`.
    #[inline(always)]
    pub fn are_joint(&self) -> bool {
        self.equipment.is_some() || self.reliability.is_some()
    }

    /// Whether the task may take the station, with the others where they are.
    pub fn admit(&self, task: usize, station: usize, station_of: &[usize]) -> bool {
        let members = (0..station_of.len()).filter(|&at| at == task || station_of[at] == station);
        self.may_take(task, station)
            && !self.is_grouped(task)
            && self.apart.admits(task, station, station_of)
            && (!self.are_joint() || Occupancy::default().can_hold(self, members))
    }

    pub fn hold(&self, station_of: &[usize]) -> bool {
        self.hold_but_for_joint(station_of) && (!self.are_joint() || self.hold_jointly(station_of))
    }

    pub fn hold_but_for_joint(&self, station_of: &[usize]) -> bool {
        station_of.iter().enumerate().all(|(task, &station)| {
            self.may_take(task, station) && self.apart.admits(task, station, station_of)
        }) && self.moves.holds(station_of)
            && self.together.as_ref().is_none_or(|rule| rule.split_pairs(station_of) == 0)
    }

    fn hold_jointly(&self, station_of: &[usize]) -> bool {
        let count = station_of.iter().max().map_or(0, |last| last + 1);
        let mut stations = vec![Occupancy::default(); count];
        station_of.iter().enumerate().all(|(task, &at)| stations[at].try_add(self, task))
    }

    /// Whether a rule names the task, which then neither dominates nor is dominated.
    pub fn name(&self, task: usize) -> bool {
        self.fixed.names(task)
            || self.apart.of(task).len() > 0
            || self.is_grouped(task)
            || self.installed.as_ref().is_some_and(|installed| installed.names(task))
    }

    /// Whether the joint rules let the other task take this one's place in any station.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.equipment.as_ref().is_none_or(|rule| rule.covers(task, other))
            && self.reliability.as_ref().is_none_or(|rule| rule.covers(task, other))
    }

    /// Whether splitting a station in two could break a rule.
    pub fn need_station_numbers(&self) -> bool {
        self.fixed.any()
            || self.moves.most.is_some()
            || self.installed.is_some()
            || self.together.is_some()
    }
}

/// `Some(None)` for a rule that is not in force, and `None` for one that is wrong.
fn if_given<T>(
    rows: &[Vec<usize>],
    read: impl FnOnce(&[Vec<usize>]) -> Option<T>,
) -> Option<Option<T>> {
    if rows.is_empty() { Some(None) } else { read(rows).map(Some) }
}
