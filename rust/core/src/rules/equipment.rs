//! The equipment that tasks need: a limit on its kinds in a station, and where it is installed.

use crate::bounds::divide_up;
use crate::graph::Adjacency;

/// The first row holds the limit, and each further row the tasks that need one kind.
#[derive(Clone, Debug)]
pub struct EquipmentLimit {
    pub most: usize,
    pub kinds: usize,
    needs: Adjacency,
}

impl EquipmentLimit {
    pub fn new(rows: &[Vec<usize>], tasks: usize) -> Option<Self> {
        let (first, kinds) = rows.split_first()?;
        Some(Self { most: *first.first()?, kinds: kinds.len(), needs: needs(kinds.iter(), tasks)? })
    }

    pub fn among(&self, tasks: &[usize]) -> Self {
        Self { needs: needs_among(&self.needs, tasks), ..*self }
    }

    #[inline(always)]
    pub fn of(&self, task: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.needs.of(task)
    }

    /// What a line's stations need. A kind may be there more than once.
    pub fn by_station(&self, station_of: &[usize], stations: usize) -> Vec<Vec<usize>> {
        let mut kinds = vec![Vec::new(); stations];
        station_of.iter().enumerate().for_each(|(task, &at)| kinds[at].extend(self.of(task)));
        kinds
    }

    /// Whether the task needs all that the other does.
    pub fn covers(&self, task: usize, other: usize) -> bool {
        self.of(other).all(|kind| self.of(task).any(|own| own == kind))
    }

    /// Each kind must be in enough stations to hold its tasks' values.
    pub fn may_fit(&self, values: &[i64], ceiling: i64, stations: usize) -> bool {
        let mut totals = vec![0; self.kinds];
        for (task, value) in values.iter().enumerate() {
            self.of(task).for_each(|kind| totals[kind] += value);
        }
        let copies: i64 = totals.iter().map(|&total| divide_up(total, ceiling)).sum();
        copies as usize <= self.most.saturating_mul(stations)
    }
}

/// Each kind has two rows: the tasks that need it, and the stations that have it, in rising order.
#[derive(Clone, Debug)]
pub struct InstalledEquipment {
    needs: Adjacency,
    /// By kind.
    stations: Vec<Vec<usize>>,
}

impl InstalledEquipment {
    pub fn new(rows: &[Vec<usize>], tasks: usize) -> Option<Self> {
        let stations: Vec<_> = rows.iter().skip(1).step_by(2).cloned().collect();
        let needs = needs(rows.iter().step_by(2), tasks)?;
        (rows.len() == 2 * stations.len() && stations.iter().all(|row| row.is_sorted()))
            .then_some(Self { needs, stations })
    }

    /// For some tasks and stations, both in rising order and numbered anew.
    pub fn among(&self, tasks: &[usize], stations: &[usize]) -> Self {
        let renumbered = |row: &Vec<usize>| {
            (0..stations.len()).filter(|&at| row.binary_search(&stations[at]).is_ok()).collect()
        };
        let stations = self.stations.iter().map(renumbered).collect();
        Self { needs: needs_among(&self.needs, tasks), stations }
    }

    #[inline(always)]
    pub fn admits(&self, task: usize, station: usize) -> bool {
        self.needs.of(task).all(|kind| self.stations[kind].binary_search(&station).is_ok())
    }

    /// How many stations there are up to the last that has a kind which some task needs.
    pub fn equipped_stations(&self) -> usize {
        self.stations.iter().filter_map(|row| row.last()).max().map_or(0, |last| last + 1)
    }

    pub fn names(&self, task: usize) -> bool {
        self.needs.of(task).len() > 0
    }
}

fn needs<'a>(rows: impl Iterator<Item = &'a Vec<usize>>, tasks: usize) -> Option<Adjacency> {
    let pairs = rows.enumerate().flat_map(|(kind, row)| row.iter().map(move |&task| (task, kind)));
    let pairs: Vec<_> = pairs.collect();
    pairs.iter().all(|&(task, _)| task < tasks).then(|| Adjacency::new(tasks, pairs.into_iter()))
}

fn needs_among(needs: &Adjacency, tasks: &[usize]) -> Adjacency {
    let of = |(index, &task): (usize, &usize)| needs.of(task).map(move |kind| (index, kind));
    Adjacency::new(tasks.len(), tasks.iter().enumerate().flat_map(of))
}
