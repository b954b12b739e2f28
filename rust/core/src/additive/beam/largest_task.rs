//! A bound from the station that holds the largest task.
//!
//! A task that nearly fills one factor leaves its station short of the other factors, and the other
//! stations must make up for that. Bounds on one factor at a time cannot see it.

use super::guide::Guide;
use super::state_table::State;
use crate::additive::model::{Direction, Model};
use crate::model::{Load, bits, divide_up};

/// The largest task, and the stations that could hold it.
pub struct LargestTask<L> {
    task: usize,
    /// Every set of tasks that its station can hold in a line that meets the goal, with its load.
    stations: Vec<(Vec<u64>, L)>,
}

impl<L: Load> LargestTask<L> {
    /// Lists the stations. Returns `None` if no task is large, or if listing its stations takes
    /// more than `budget` steps.
    pub fn new(
        model: &Model<L>,
        guide: &Guide<L>,
        root: &State<L>,
        budget: usize,
        work: &mut i64,
    ) -> Option<Self> {
        let [after, before] =
            [Direction::Forward, Direction::Backward].map(|end| &model.view(end).followers);
        let size = |task: usize| {
            let share = |&lane: &usize| {
                model.loads[task].get(lane) as f64 / guide.floor.get(lane).max(1) as f64
            };
            model.lanes.iter().map(share).fold(0.0, f64::max)
        };
        let task = (0..after.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)))?;
        // The other stations are taken to be alike, and each to be one stretch of the line.
        if model.lanes.len() == 1
            || size(task) <= 0.5
            || model.problem.has_own_areas()
            || model.has_legs()
        {
            return None;
        }
        let (mut stations, mut steps) = (Vec::new(), 0);
        // A station is what lies both after one of its tasks and before one.
        let mut open = vec![(after[task].clone(), before[task].clone(), 0)];
        while let Some((later, earlier, first)) = open.pop() {
            let set = both(&later, &earlier);
            let load = model.load_of(&set);
            if !is_within(guide, load.max(root.peaks)) {
                continue;
            }
            for next in (first..after.len()).filter(|&next| !bits::contains(&set, next)) {
                if is_within(guide, (load + model.loads[next]).max(root.peaks)) {
                    let grown = (either(&later, &after[next]), either(&earlier, &before[next]));
                    // A set is listed once: by adding its tasks in rising order.
                    let is_new = |&each: &usize| !bits::contains(&set, each);
                    if bits::members(&both(&grown.0, &grown.1)).find(is_new) == Some(next) {
                        open.push((grown.0, grown.1, next + 1));
                    }
                    (steps, *work) = (steps + 1, *work - 10);
                }
            }
            if steps > budget {
                return None;
            }
            if leaves_room(model, guide, root, load, model.problem.stations) {
                stations.push((set, load));
            }
        }
        Some(Self { task, stations })
    }

    /// Returns whether a state that has `open` stations left can still give the task one.
    pub fn allows(
        &mut self,
        model: &Model<L>,
        guide: &Guide<L>,
        state: &State<L>,
        set: &[u64],
        open: usize,
        work: &mut i64,
    ) -> bool {
        if !bits::contains(set, self.task) {
            return true;
        }
        let found = self.stations.iter().position(|(tasks, load)| {
            tasks.iter().zip(set).all(|(own, left)| own & !left == 0)
                && leaves_room(model, guide, state, *load, open)
        });
        *work -= 1 + found.unwrap_or(self.stations.len()) as i64 / 4;
        // What suits one state tends to suit the next.
        found.inspect(|&at| self.stations.swap(at, at / 8)).is_some()
    }
}

/// Returns whether the other open stations can hold what a station of this load leaves.
fn leaves_room<L: Load>(
    model: &Model<L>,
    guide: &Guide<L>,
    state: &State<L>,
    load: L,
    open: usize,
) -> bool {
    let rest = state.remaining - load;
    let average = |lane| divide_up(rest.get(lane), open as i64 - 1);
    is_within(guide, L::from_lanes((0..model.steps.len()).map(average)).max(load).max(state.peaks))
}

fn is_within<L: Load>(guide: &Guide<L>, peaks: L) -> bool {
    peaks.fits(guide.ceiling) && peaks.risk() <= guide.sum
}

fn both(one: &[u64], other: &[u64]) -> Vec<u64> {
    one.iter().zip(other).map(|(one, other)| one & other).collect()
}

fn either(one: &[u64], other: &[u64]) -> Vec<u64> {
    one.iter().zip(other).map(|(one, other)| one | other).collect()
}
