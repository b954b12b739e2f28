//! A problem in which one value for each person and task decides everything.

use crate::general::{GeneralProblem, Workforce};
use crate::model::{AREA, FIRST_RISK, Line, TIME};

/// A set of tasks, which are numbered in a workable order.
pub type Tasks = u128;
/// The value of a task that a person cannot do. All tasks' values still add up safely.
const NEVER: i64 = i64::MAX >> 8;
/// A set of people is one word, whose last bit stands for nobody.
pub const NOBODY: usize = 63;

/// Returns the tasks of a set, lowest first.
#[inline(always)]
pub fn members(mut set: Tasks) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// Each person's value for each task, and the order among the tasks.
pub struct Table {
    pub stations: usize,
    /// By person, then task.
    pub values: Vec<Vec<i64>>,
    /// By person: the most that they may hold, whatever the aim.
    limits: Vec<i64>,
    /// By person: the last one before them who is alike.
    pub twins: Vec<Option<usize>>,
    /// By task: all that must come before it, and all that must come after it.
    pub ancestors: Vec<Tasks>,
    pub descendants: Vec<Tasks>,
    /// Every task is in one chain, where it comes after the task before it.
    pub chains: Vec<Vec<usize>>,
    /// By task: its number in the problem.
    originals: Vec<usize>,
}

impl Table {
    /// Returns `None` if the problem is too large, or has anything that a table does not hold.
    pub fn of(problem: &GeneralProblem, workforce: &Workforce) -> Option<Self> {
        let (base, originals) = (&problem.base, problem.base.graph.order.clone());
        if originals.len() > Tasks::BITS as usize
            || workforce.count() > NOBODY
            || !is_plain(problem)
        {
            return None;
        }
        let (mut values, mut limits) = (Vec::new(), Vec::new());
        for person in 0..workforce.count() {
            let row = |task: usize| problem.factors.row(workforce.row(person, task));
            let mut limit = problem.limits[0].min(workforce.limit(person, 0));
            if originals.iter().all(|&task| row(task)[TIME] == row(task)[FIRST_RISK]) {
                limit = limit.min(problem.time_limit(1) as i64);
            } else if originals.iter().map(|&task| row(task)[TIME]).sum::<f64>()
                > problem.time_limit(1)
            {
                return None;
            }
            let value = |&task: &usize| {
                if workforce.is_barred(person, task) { NEVER } else { row(task)[FIRST_RISK] as i64 }
            };
            values.push(originals.iter().map(value).collect());
            limits.push(limit);
        }
        let mut numbers = vec![0; originals.len()];
        (0..).zip(&originals).for_each(|(number, &task)| numbers[task] = number);
        let mut ancestors: Vec<Tasks> = vec![0; originals.len()];
        let mut descendants = ancestors.clone();
        for (task, &original) in originals.iter().enumerate() {
            for before in base.graph.predecessors.of(original).map(|before| numbers[before]) {
                ancestors[task] |= ancestors[before] | 1 << before;
            }
            members(ancestors[task]).for_each(|before| descendants[before] |= 1 << task);
        }
        Some(Self {
            stations: base.stations,
            values,
            limits,
            twins: (0..workforce.count()).map(|person| workforce.twin(person)).collect(),
            chains: chains(&ancestors),
            ancestors,
            descendants,
            originals,
        })
    }

    /// Returns the number of tasks.
    pub fn task_count(&self) -> usize {
        self.originals.len()
    }

    /// Returns the set of all tasks.
    pub fn all_tasks(&self) -> Tasks {
        Tasks::MAX >> (Tasks::BITS as usize - self.task_count())
    }

    /// Returns what each person may hold in a line whose objective is at most the `aim`.
    pub fn rooms(&self, aim: i64) -> Vec<i64> {
        self.limits.iter().map(|&limit| limit.min(aim)).collect()
    }

    /// Returns the line that has these people with these tasks, in this order.
    ///
    /// If they are too few, further people each take one task from the start or the end of a
    /// station. It is `None` if that cannot be done.
    pub fn line(&self, mut stations: Vec<(usize, Tasks)>, rooms: &[i64]) -> Option<Line> {
        while stations.len() < self.stations {
            let is_free = |person: &usize| stations.iter().all(|(own, _)| own != person);
            let free = (0..rooms.len()).filter(is_free);
            let ends =
                (0..stations.len()).filter(|&at| stations[at].1.count_ones() > 1).flat_map(|at| {
                    let tasks = stations[at].1;
                    let is_end = move |&task: &usize| {
                        self.ancestors[task] & tasks == 0 || self.descendants[task] & tasks == 0
                    };
                    members(tasks).filter(is_end).map(move |task| (at, task))
                });
            let (at, task, person) = ends
                .flat_map(|(at, task)| free.clone().map(move |person| (at, task, person)))
                .find(|&(_, task, person)| self.values[person][task] <= rooms[person])?;
            stations[at].1 &= !(1 << task);
            let goes_after = self.ancestors[task] & stations[at].1 != 0;
            stations.insert(at + usize::from(goes_after), (person, 1 << task));
        }
        let mut line = Line::new(vec![0; self.task_count()]);
        for (station, &(person, tasks)) in stations.iter().enumerate() {
            members(tasks).for_each(|task| line.station_of[self.originals[task]] = station);
            line.people.push(person);
        }
        Some(line)
    }
}

/// Returns whether the problem has one added factor, a straight line and no rule but the people's.
fn is_plain(problem: &GeneralProblem) -> bool {
    let (base, restrictions) = (&problem.base, &problem.base.restrictions);
    [problem.limits.len(), problem.factors.added] == [1, 1]
        && problem.most_person_moves.is_none()
        && !(base.route.has_legs() || base.has_limit(AREA) || base.needs_station_numbers())
        && !(restrictions.are_joint() || restrictions.conflicts.any())
}

/// Takes out the longest chain, again and again.
fn chains(ancestors: &[Tasks]) -> Vec<Vec<usize>> {
    let mut left = Tasks::MAX >> (Tasks::BITS as usize - ancestors.len());
    let (mut chains, mut lengths) = (Vec::new(), vec![0; ancestors.len()]);
    while left != 0 {
        for task in members(left) {
            let before = members(ancestors[task] & left).map(|before| lengths[before]);
            lengths[task] = 1 + before.max().unwrap_or(0);
        }
        let (mut chain, mut earlier) = (Vec::new(), left);
        while let Some(task) = members(earlier).max_by_key(|&task| lengths[task]) {
            chain.insert(0, task);
            left &= !(1 << task);
            earlier = ancestors[task] & left;
        }
        chains.push(chain);
    }
    chains
}
