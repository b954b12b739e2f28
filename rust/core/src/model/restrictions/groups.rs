//! Groups of tasks that must share a station, and that cannot be merged into one task since they
//! may be on different legs or sides of it.

/// The groups, of which no two have a task in common.
#[derive(Clone, Debug)]
pub struct Groups {
    groups: Vec<Vec<usize>>,
    /// By task.
    group_of: Vec<Option<u32>>,
}

impl Groups {
    /// Takes a row for each group. Returns `None` if a task is unknown, or in two rows.
    pub fn new(rows: &[Vec<usize>], tasks: usize) -> Option<Self> {
        let mut group_of = vec![None; tasks];
        for (group, row) in (0..).zip(rows) {
            for &task in row {
                group_of.get_mut(task).filter(|own| own.is_none())?.replace(group);
            }
        }
        Some(Self { groups: rows.to_vec(), group_of })
    }

    /// Returns the groups that lie within some tasks, which are in rising order and are numbered
    /// anew.
    pub fn among(&self, tasks: &[usize]) -> Option<Self> {
        let renumbered = |group: &Vec<usize>| {
            group.iter().map(|task| tasks.binary_search(task).ok()).collect::<Option<Vec<_>>>()
        };
        let rows: Vec<_> = self.groups.iter().filter_map(renumbered).collect();
        Self::new(&rows, tasks.len()).filter(|_| !rows.is_empty())
    }

    /// Returns the task's group, with the task in it. Empty if it has none.
    #[inline(always)]
    pub fn of(&self, task: usize) -> &[usize] {
        self.group_of[task].map_or(&[], |group| &self.groups[group as usize])
    }

    /// Returns the number of pairs of tasks that are in one group and in different stations.
    pub fn split_pairs(&self, station_of: &[usize]) -> usize {
        let away = |&task: &usize| {
            self.of(task).iter().filter(|&&member| station_of[member] != station_of[task]).count()
        };
        self.groups.iter().flatten().map(away).sum::<usize>() / 2
    }

    /// Returns how many more there are once the task is in `target`, and `other` in the task's
    /// station.
    pub fn more_split_pairs(
        &self,
        station_of: &[usize],
        task: usize,
        target: usize,
        other: Option<usize>,
    ) -> isize {
        let source = station_of[task];
        let change = |mover: usize, from: usize, to: usize| {
            let staying =
                self.of(mover).iter().filter(|&&member| member != task && Some(member) != other);
            let gain = |&member: &usize| {
                isize::from(station_of[member] == from) - isize::from(station_of[member] == to)
            };
            staying.map(gain).sum::<isize>()
        };
        change(task, source, target) + other.map_or(0, |other| change(other, target, source))
    }
}
