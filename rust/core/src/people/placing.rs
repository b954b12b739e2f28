//! Who works where, on a line whose tasks stay as they are.

use crate::general::{GeneralProblem, Workplaces, checked};
use crate::model::{Line, Solution, TIME, tasks_by_station};

/// Returns the line with people in it: each in today's station, and in the others whoever is free
/// and suits it best. The line need not be valid.
pub fn with_people(problem: &GeneralProblem, line: Line) -> Line {
    let (workforce, stations) = (problem.people(), problem.base.stations);
    let is_free = |&person: &usize| workforce.homes[person].is_none_or(|home| home >= stations);
    let mut free: Vec<_> = (0..workforce.count()).filter(is_free).collect();
    let mut people = Vec::new();
    for (station, tasks) in tasks_by_station(&line.station_of).iter().enumerate() {
        let drawbacks = |&at: &usize| {
            let person = free[at];
            let barred = tasks.iter().filter(|&&task| workforce.is_barred(person, task)).count();
            let time =
                |&task: &usize| problem.factors.row(workforce.row(person, task))[TIME] as i64;
            (workforce.homes[person].is_some(), barred, tasks.iter().map(time).sum::<i64>())
        };
        let person = match workforce.resident(station) {
            Some(resident) => resident,
            None => {
                let best = (0..free.len()).min_by_key(drawbacks);
                free.remove(best.expect("the bounds count the people"))
            }
        };
        people.push(person);
    }
    Line { people, ..line }
}

/// Returns the line with a station given back to whoever stands there today. The person who had it
/// takes their place.
pub fn with_resident(problem: &GeneralProblem, line: &Line, station: usize) -> Option<Line> {
    let resident = problem.people().resident(station)?;
    let other = line.people[station];
    let swapped = |&person: &usize| match person {
        _ if person == resident => other,
        _ if person == other => resident,
        _ => person,
    };
    let people = line.people.iter().map(swapped).collect();
    (resident != other).then(|| Line { people, ..line.clone() })
}

/// Gives back each station for which that leaves the line valid and no worse, while `goes_on`.
pub fn returned_home(
    problem: &GeneralProblem,
    start: Solution,
    goes_on: impl Fn() -> bool,
) -> Solution {
    let mut handovers = Handovers::new(problem, &start.line);
    let mut value = start.value;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for station in (0..problem.base.stations).take_while(|_| goes_on()) {
            if let Some(no_higher) = handovers.give_back(station, value) {
                (value, has_changed) = (no_higher, true);
            }
        }
    }
    let line = Line { people: handovers.workplaces.people, ..start.line.clone() };
    checked(problem, &line).unwrap_or(start)
}

/// A valid line whose stations change hands. Only those that do are checked again.
struct Handovers<'a> {
    problem: &'a GeneralProblem,
    workplaces: Workplaces<'a>,
    /// By station: its tasks.
    members: Vec<Vec<usize>>,
}

impl<'a> Handovers<'a> {
    fn new(problem: &'a GeneralProblem, line: &Line) -> Self {
        let members = tasks_by_station(&line.station_of);
        Self { problem, workplaces: Workplaces::of(problem, line), members }
    }

    /// Does what `with_resident` does, if that changes the line and leaves it valid with at most
    /// this objective. Returns the new objective.
    fn give_back(&mut self, station: usize, most: i64) -> Option<i64> {
        let (problem, other) = (self.problem, self.workplaces.people[station]);
        let resident = problem.people().resident(station).filter(|&each| each != other)?;
        let vacated = self.workplaces.people.iter().position(|&person| person == resident);
        self.hand_over(station, resident);
        vacated.inspect(|&at| self.hand_over(at, other));
        if self.suits_its_person(station) && vacated.is_none_or(|at| self.suits_its_person(at)) {
            let peaks = self.workplaces.peaks();
            if problem.admits(&peaks) && problem.value(&peaks) <= most {
                return Some(problem.value(&peaks));
            }
        }
        self.hand_over(station, other);
        vacated.inspect(|&at| self.hand_over(at, resident));
        None
    }

    fn hand_over(&mut self, station: usize, person: usize) {
        let (workplaces, workforce) = (&mut self.workplaces, self.problem.people());
        for &task in &self.members[station] {
            workplaces.remove(workplaces.row(task, station), station);
            workplaces.place(workforce.row(person, task), station);
        }
        workplaces.people[station] = person;
    }

    fn suits_its_person(&mut self, station: usize) -> bool {
        let (workplaces, workforce) = (&mut self.workplaces, self.problem.people());
        let person = workplaces.people[station];
        !self.members[station].iter().any(|&task| workforce.is_barred(person, task))
            && workplaces.fits_after(workplaces.unchanged(station))
            && self.problem.keeps_own_limits(workplaces, station)
    }
}
