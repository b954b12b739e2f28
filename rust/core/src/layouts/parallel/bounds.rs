//! Bounds that need no search, for a line with parallel operators.

use crate::general::{Capacity, GeneralProblem, MeanBounds, Workplaces};
use crate::model::{AREA, FIRST_RISK, TIME};

/// Returns for each factor a value that its peak cannot be under, or `None` if no line exists.
pub fn peak_floors(problem: &GeneralProblem) -> Option<Vec<i64>> {
    let base = &problem.base;
    let allowed: usize = (0..base.task_count()).map(|task| problem.allowance(task)).sum();
    let area: i64 = (0..base.stations).map(|station| base.area_limit(station)).sum();
    if !(problem.least_stations()..=allowed).contains(&problem.staffing.operators)
        || base.total(AREA) > area
    {
        return None;
    }
    let by_totals =
        floors_by_totals(problem, &MeanBounds::new(problem), problem.staffing.operators)?;
    let floors = by_totals.iter().zip(floors_by_allowance(problem)?).map(|(&a, b)| a.max(b));
    Some(floors.collect::<Vec<_>>()).filter(|floors| problem.admits(floors))
}

/// Returns a number of operators that no line is under, whatever the problem's own number is.
pub fn least_operators(problem: &GeneralProblem) -> usize {
    let counts: Vec<_> = (1..=problem.staffing.operators).collect();
    let means = MeanBounds::new(problem);
    1 + counts.partition_point(|&count| floors_by_totals(problem, &means, count).is_none())
}

/// Some operator bears at least the average of each lane.
fn floors_by_totals(
    problem: &GeneralProblem,
    means: &MeanBounds,
    operators: usize,
) -> Option<Vec<i64>> {
    let totals = problem.totals();
    let mut floors = vec![0; problem.limits.len()];
    means.each(
        |lane| totals[lane],
        operators,
        |factor, least| floors[factor] = floors[factor].max(least),
    );
    let holds_area = totals[AREA] <= problem.base.limits[AREA] as f64 * operators as f64;
    (holds_area && problem.may_hold_time(|lane| totals[lane], operators) && problem.admits(&floors))
        .then_some(floors)
}

/// A task has the most operators that it allows, or more in the station of a task that allows more.
fn floors_by_allowance(problem: &GeneralProblem) -> Option<Vec<i64>> {
    let (factors, tasks) = (&problem.factors, 0..problem.base.task_count());
    // By the number of operators: the least that a task which allows so many brings to each lane.
    let partner = |operators: usize| {
        let allowing = tasks.clone().filter(|&task| problem.allowance(task) >= operators);
        let least =
            |lane| allowing.clone().map(|task| factors.row(task)[lane]).fold(f64::MAX, f64::min);
        (0..FIRST_RISK + factors.added).map(least).collect()
    };
    let partners: Vec<Vec<f64>> = (1..=problem.most_in_station()).map(partner).collect();
    let (mut workplaces, mut floors) =
        (Workplaces::empty(problem, 1), vec![0; problem.limits.len()]);
    for task in tasks {
        let mut lowest = vec![i64::MAX; floors.len()];
        workplaces.place(task, 0);
        for (operators, partner) in (1..).zip(&partners) {
            workplaces.operators[0] = operators;
            let is_alone = operators <= problem.allowance(task);
            let with_partner =
                |lane| factors.row(task)[lane] + if is_alone { 0.0 } else { partner[lane] };
            if workplaces.excess(Capacity::Time, 0) > 0.0
                || with_partner(TIME) > problem.time_limit(operators)
            {
                continue;
            }
            for (factor, lowest) in lowest.iter_mut().enumerate() {
                *lowest = (*lowest).min(if factor < factors.added {
                    factors.added_risk(with_partner(FIRST_RISK + factor), operators)
                } else {
                    workplaces.least_risk(factor, 0)
                });
            }
        }
        workplaces.remove(task, 0);
        if lowest[0] == i64::MAX {
            return None;
        }
        floors.iter_mut().zip(lowest).for_each(|(floor, lowest)| *floor = lowest.max(*floor));
    }
    Some(floors)
}
