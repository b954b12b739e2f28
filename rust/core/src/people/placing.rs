//! Who works where, on a line whose tasks stay as they are.

use super::staffed::workforce_of;
use crate::general::{GeneralProblem, checked};
use crate::model::{Line, Solution, TIME, tasks_by_station};

/// Returns the line with people in it: each in today's station, and in the others whoever is free
/// and suits it best. The line need not be valid.
pub fn with_people(problem: &GeneralProblem, line: Line) -> Line {
    let (workforce, stations) = (workforce_of(problem), problem.base.stations);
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
        let best = || (0..free.len()).min_by_key(drawbacks).expect("the bounds count the people");
        let at = workforce.resident(station).is_none().then(best);
        people.extend(workforce.resident(station).or(at.map(|at| free.remove(at))));
    }
    Line { people, ..line }
}

/// Returns the line with a station given back to whoever stands there today. The person who had it
/// takes their place.
pub fn with_resident(problem: &GeneralProblem, line: &Line, station: usize) -> Option<Line> {
    let resident = workforce_of(problem).resident(station)?;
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
    mut best: Solution,
    goes_on: impl Fn() -> bool,
) -> Solution {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for station in (0..problem.base.stations).take_while(|_| goes_on()) {
            let line = with_resident(problem, &best.line, station);
            let solution = line.and_then(|line| checked(problem, &line));
            if let Some(nearer) = solution.filter(|each| each.value <= best.value) {
                (best, has_changed) = (nearer, true);
            }
        }
    }
    best
}
