//! The people who may work a line, as they are given.

use super::sizes::{MAX_PEOPLE, MAX_TIMED_TASKS};

/// The people, of whom each station gets one. Nobody works in two stations.
#[derive(Clone, Debug)]
pub struct People {
    /// Those who may work. With more of them than stations, the search picks.
    pub persons: Vec<Person>,
    /// The speeds at which they work. Several people may share one.
    pub timings: Vec<Timing>,
    /// Sets of tasks, such as those that need one skill.
    pub task_sets: Vec<Vec<usize>>,
    /// Whether those who have a station today must stay in it.
    pub must_stay: bool,
}

/// One of the people.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Person {
    /// Which of the timings is theirs.
    pub timing: usize,
    /// The sets of the tasks that they cannot do.
    pub barred_sets: Vec<usize>,
    /// By factor: the most risk that they may bear. It may stop early.
    pub limits: Vec<Option<i64>>,
    /// Their station today. It may be past the end of the line.
    pub home: Option<usize>,
}

/// How long the tasks take someone.
#[derive(Clone, Debug)]
pub struct Timing {
    /// What the standard times are multiplied by.
    pub pace: f64,
    /// The tasks to which the pace does not apply.
    pub own_times: Vec<OwnTime>,
}

/// A time that was measured for one person on one task.
#[derive(Clone, Debug)]
pub struct OwnTime {
    /// The task.
    pub task: usize,
    /// The time divided by the standard one, or 1 if that is zero.
    pub ratio: f64,
    /// The time.
    pub time: i64,
    /// The risk for each added factor.
    pub risks: Vec<i64>,
}

impl People {
    /// Returns whether all that they name exists, in a problem of so many tasks and factors.
    pub(crate) fn fit(&self, tasks: usize, added_factors: usize, factors: usize) -> bool {
        let is_ratio = |ratio: f64| ratio.is_finite() && ratio >= 0.0;
        let is_own_time = |own: &OwnTime| {
            own.task < tasks
                && is_ratio(own.ratio)
                && own.risks.len() == added_factors
                && own.risks.iter().chain([&own.time]).all(|&value| value >= 0)
        };
        let is_timing =
            |timing: &Timing| is_ratio(timing.pace) && timing.own_times.iter().all(is_own_time);
        let is_person = |person: &Person| {
            person.timing < self.timings.len()
                && person.barred_sets.iter().all(|&set| set < self.task_sets.len())
                && person.limits.len() <= factors
                && person.limits.iter().flatten().all(|&limit| limit >= 0)
        };
        let mut homes: Vec<_> = self.persons.iter().filter_map(|person| person.home).collect();
        homes.sort_unstable();
        self.persons.len() <= MAX_PEOPLE
            && self.timings.len() * tasks <= MAX_TIMED_TASKS
            && self.timings.iter().all(is_timing)
            && self.persons.iter().all(is_person)
            && self.task_sets.iter().flatten().all(|&task| task < tasks)
            && homes.windows(2).all(|pair| pair[0] < pair[1])
    }
}
