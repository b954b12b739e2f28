//! The people of a problem, in the form in which the searches ask about them.

use rustc_hash::FxHashMap;

use crate::model::{People, bits};

/// Who can do what, at which values, and who stands where today.
pub struct Workforce {
    /// By person: the row of the factors at which their own values start.
    first_rows: Vec<usize>,
    timings: Vec<usize>,
    /// By person: the set of the tasks that they cannot do.
    barred: Vec<Vec<u64>>,
    /// By person, then factor. Empty for someone who has no limit.
    limits: Vec<Vec<i64>>,
    /// By person: their station today.
    pub homes: Vec<Option<usize>>,
    /// By station: who stands there today.
    residents: FxHashMap<usize, usize>,
    /// By person: the last one before them who differs in nothing but today's station.
    twins: Vec<Option<usize>>,
    /// Whether some people differ by more than a pace.
    pub has_own_times: bool,
}

impl Workforce {
    /// Prepares people who `fit` a problem of so many tasks and factors.
    pub fn new(people: &People, tasks: usize, factors: usize) -> Self {
        let sets: Vec<_> =
            people.task_sets.iter().map(|set| bits::set_of(tasks, set.iter().copied())).collect();
        let (mut barred, mut limits, mut twins) = (Vec::new(), Vec::new(), Vec::new());
        let mut last_of_kind = FxHashMap::default();
        for (number, person) in people.persons.iter().enumerate() {
            let mut own = bits::set_of(tasks, []);
            for &set in &person.barred_sets {
                own.iter_mut().zip(&sets[set]).for_each(|(word, more)| *word |= more);
            }
            let limit = |factor| person.limits.get(factor).copied().flatten().unwrap_or(i64::MAX);
            let count = if person.limits.iter().any(Option::is_some) { factors } else { 0 };
            let most: Vec<_> = (0..count).map(limit).collect();
            twins.push(last_of_kind.insert((person.timing, own.clone(), most.clone()), number));
            barred.push(own);
            limits.push(most);
        }
        let homes: Vec<_> = people.persons.iter().map(|person| person.home).collect();
        let timings: Vec<_> = people.persons.iter().map(|person| person.timing).collect();
        let placed = homes.iter().enumerate().filter_map(|(person, home)| Some(((*home)?, person)));
        Self {
            first_rows: timings.iter().map(|timing| (timing + 1) * (tasks + 1)).collect(),
            residents: placed.collect(),
            has_own_times: people.timings.iter().any(|timing| !timing.own_times.is_empty()),
            timings,
            barred,
            limits,
            homes,
            twins,
        }
    }

    /// Returns the number of people.
    pub fn count(&self) -> usize {
        self.homes.len()
    }

    /// Returns the row of the factors that has a person's values for a task.
    #[inline(always)]
    pub fn row(&self, person: usize, task: usize) -> usize {
        self.first_rows[person] + task
    }

    /// Returns whether the person cannot do the task.
    #[inline(always)]
    pub fn is_barred(&self, person: usize, task: usize) -> bool {
        bits::contains(&self.barred[person], task)
    }

    /// Returns the most risk of each factor that a person may bear. Empty if they have no limit.
    #[inline(always)]
    pub fn limits(&self, person: usize) -> &[i64] {
        &self.limits[person]
    }

    /// Returns the most risk of one factor that a person may bear.
    pub fn limit(&self, person: usize, factor: usize) -> i64 {
        self.limits[person].get(factor).copied().unwrap_or(i64::MAX)
    }

    /// Returns who stands in a station today.
    pub fn resident(&self, station: usize) -> Option<usize> {
        self.residents.get(&station).copied()
    }

    /// Returns whether anyone has a station today.
    pub fn has_residents(&self) -> bool {
        !self.residents.is_empty()
    }

    /// Returns how many people it moves to put a person in one of so many stations: whoever stands
    /// there today, and the person if their own station is gone.
    pub fn moves(&self, person: usize, station: usize, stations: usize) -> usize {
        let displaces = self.resident(station).is_some_and(|resident| resident != person);
        usize::from(displaces)
            + usize::from(self.homes[person].is_some_and(|home| home >= stations))
    }

    /// Returns how many people a line moves, given the person in each of its stations.
    pub fn moves_in(&self, people: &[usize]) -> usize {
        let placed = people.iter().enumerate();
        placed.map(|(station, &person)| self.moves(person, station, people.len())).sum()
    }

    /// Returns the last person before this one who could take their place in any line.
    pub fn twin(&self, person: usize) -> Option<usize> {
        self.twins[person]
    }

    /// Returns, for each task, the timings of those who can do it.
    pub fn able_timings(&self, tasks: usize, timings: usize) -> Vec<Vec<usize>> {
        let mut able = vec![bits::set_of(tasks, []); timings];
        for (&timing, barred) in self.timings.iter().zip(&self.barred) {
            able[timing].iter_mut().zip(barred).for_each(|(word, barred)| *word |= !barred);
        }
        let of_task = |task| (0..timings).filter(|&at| bits::contains(&able[at], task)).collect();
        (0..tasks).map(of_task).collect()
    }
}
