//! The check of a line whose stations are its workplaces.

use super::problem::GeneralProblem;
use super::workplaces::Workplaces;
use crate::model::overload::meets_demand;
use crate::model::{Line, Solution};

/// Returns the line with its risks, if it is valid.
pub fn checked(problem: &GeneralProblem, line: &Line) -> Option<Solution> {
    let (base, station_of) = (&problem.base, &line.station_of);
    if !(problem.has_room_for(line)
        && base.keeps_links(station_of)
        && base.restrictions.hold_but_for_joint(station_of)
        && base
            .restrictions
            .overload()
            .is_none_or(|limit| meets_demand(&line.sequence, &limit.demand)))
    {
        return None;
    }
    let mut workplaces = Workplaces::of(problem, line);
    if !suits_its_people(problem, line, &mut workplaces) {
        return None;
    }
    // Each station needs a task that allows its operators.
    let mut is_allowed = vec![false; workplaces.operators.len()];
    for (task, &station) in station_of.iter().enumerate() {
        is_allowed[station] |= problem.allowance(task) >= workplaces.operators[station];
    }
    if is_allowed.contains(&false) { None } else { workplaces.into_solution(line) }
}

fn suits_its_people(problem: &GeneralProblem, line: &Line, workplaces: &mut Workplaces) -> bool {
    let Some(workforce) = &problem.workforce else { return true };
    let is_able =
        |(task, &station): (usize, &usize)| !workforce.is_barred(line.people[station], task);
    line.station_of.iter().enumerate().all(is_able)
        && (0..line.people.len()).all(|station| problem.keeps_own_limits(workplaces, station))
        && problem.most_person_moves.is_none_or(|most| workforce.moves_in(&line.people) <= most)
}

impl GeneralProblem {
    /// Returns whether a station's risks are within the limits of its person, if it has one.
    pub fn keeps_own_limits(&self, workplaces: &mut Workplaces, station: usize) -> bool {
        let Some(workforce) = &self.workforce else { return true };
        let mut limits = workforce.limits(workplaces.people[station]).iter().enumerate();
        limits.all(|(factor, &limit)| {
            self.factors.counted(factor, workplaces.risk(factor, station)) <= limit
        })
    }
}
