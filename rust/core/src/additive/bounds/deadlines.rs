//! Bounds from the stations that each task can take.

use crate::model::{AREA, LaneLimit, Problem, Windows};

/// Narrows the windows by one lane's limit. Returns false if that leaves no line.
pub fn narrow(windows: &mut Windows, problem: &Problem, lane: usize, limit: i64) -> bool {
    let (values, stations, restrictions) =
        (&problem.values[lane], problem.stations, &problem.restrictions);
    if values.iter().any(|&value| value > limit)
        || restrictions
            .resources
            .as_ref()
            .is_some_and(|resources| !resources.may_fit(values, limit, stations))
    {
        return false;
    }
    let has_gaps = restrictions.places.has_bans() || problem.has_own_areas();
    let is_barred = |task: usize, station: usize| {
        restrictions.places.bans(task, station)
            || problem.values[AREA][task] > problem.area_limit(station)
    };
    let lane = LaneLimit {
        graph: &problem.graph,
        stations,
        limit,
        values,
        heads: &problem.heads[lane],
        tails: &problem.tails[lane],
        barring: has_gaps.then_some(&is_barred),
    };
    narrow_by(windows, problem, &lane)
}

/// Does the same for values that need not be one of the problem's lanes.
pub fn narrow_by(windows: &mut Windows, problem: &Problem, lane: &LaneLimit) -> bool {
    // The stations at either end must hold the work that has to be there.
    problem.route.narrow(windows, lane)
        && meets_deadlines(windows.latest.iter().copied(), lane)
        && meets_deadlines(windows.earliest.iter().map(|first| lane.stations - 1 - first), lane)
}

/// Returns whether every first so many stations can hold the work that is due by then.
fn meets_deadlines(deadlines: impl Iterator<Item = usize>, lane: &LaneLimit) -> bool {
    let mut due = vec![0; lane.stations];
    for (deadline, value) in deadlines.zip(lane.values) {
        due[deadline] += value;
    }
    let mut room = 0;
    due.into_iter().all(|work| {
        room += lane.limit - work;
        room >= 0
    })
}
