//! A line in which tasks of all kinds are well mixed.
//!
//! The other searches place first what most work waits for, which leaves the loosely linked tasks
//! at one end. A walk needs those everywhere, and on a long line it takes too long to spread them.

use std::cmp::Reverse;

use crate::model::{Problem, Random, TIME};

/// Returns each task's station, unless that breaks a rule. It may pass the limits on time and area.
pub fn shuffled_line(problem: &Problem, random: &mut Random) -> Option<Vec<usize>> {
    let (tasks, total) = (problem.task_count(), problem.total(TIME));
    // Any place between the work that must come before a task, and the work that must follow it.
    let order = problem.graph.order_by(|task| {
        let (head, tail) = (problem.heads[TIME][task], problem.tails[TIME][task]);
        Reverse(head + ((total - tail - head) as f64 * f64::from(random.unit())) as i64)
    });
    let (mut station_of, mut station, mut time) = (vec![0; tasks], 0, 0);
    for (position, &task) in order.iter().enumerate() {
        let own = problem.values[TIME][task];
        let due = (time + own / 2) as f64 / total.max(1) as f64 * problem.stations as f64;
        let must_move_on = tasks - position < problem.stations - station;
        let may_move_on = position > 0 && station + 1 < problem.stations;
        station += usize::from(must_move_on || (may_move_on && due as usize > station));
        (station_of[task], time) = (station, time + own);
    }
    let restrictions = &problem.restrictions;
    (!restrictions.are_joint() && restrictions.hold_but_for_joint(&station_of))
        .then_some(station_of)
}
