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
    let workplaces = Workplaces::of(problem, line);
    // Each station needs a task that allows its operators.
    let mut is_allowed = vec![false; workplaces.operators.len()];
    for (task, &station) in station_of.iter().enumerate() {
        is_allowed[station] |= problem.allowance(task) >= workplaces.operators[station];
    }
    if is_allowed.contains(&false) { None } else { workplaces.into_solution(line) }
}
