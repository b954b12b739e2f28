//! A few stations of a line, not always neighbours, solved again as a problem of their own.

use crate::additive::beam::goal::Goal;
use crate::additive::beam::guide::Guide;
use crate::additive::beam::{Beam, Effort, Verdict};
use crate::additive::model::{Direction, Model};
use crate::model::{FIRST_RISK, Graph, Load, Random};

/// A window may end with this many times the excess that it began with.
const TOLERANCE: f32 = 1.7;

/// The line that a window is drawn from.
pub struct WorkingLine<'a, L> {
    /// The links that its tasks must keep, on their present legs.
    pub graph: &'a Graph,
    pub station_of: &'a [usize],
    /// By station.
    pub loads: &'a [L],
}

/// How large a window and its beam are.
#[derive(Clone, Copy)]
pub struct WindowSize {
    pub width: f32,
    pub memory: usize,
    /// Whether a window has fewer stations, from further apart.
    pub is_spread: bool,
}

/// Some stations, with the beam that places their tasks again.
pub struct Window<L> {
    stations: Vec<usize>,
    tasks: Vec<usize>,
    model: Model<L>,
    guide: Guide<L>,
    beam: Beam<L>,
    most_excess: i64,
}

/// Returns what the stations hold above the ceiling, in all.
pub fn excess<L: Load>(loads: &[L], ceiling: L) -> L {
    loads.iter().fold(L::zero(), |sum, load| sum + load.max(ceiling) - ceiling)
}

impl<L: Load> Window<L> {
    /// Draws a window, or returns `None` if the bounds refute it. Some station of the line must
    /// pass the goal.
    pub fn draw(
        whole: &Model<L>,
        &WorkingLine { graph, station_of, loads }: &WorkingLine<L>,
        goal: &Goal,
        size: WindowSize,
        random: &mut Random,
        work: &mut i64,
    ) -> Option<Self> {
        let ceiling = whole.capacity(&goal.ceilings);
        let resources =
            whole.problem.restrictions.resources.as_ref().filter(|_| random.unit() < 0.5);
        let kinds = resources.map(|rule| rule.by_station(station_of, loads.len()));
        let stations = draw_stations(loads, size.is_spread, ceiling, kinds.as_deref(), random);
        let (part, tasks) = whole.problem.part(graph, &stations, station_of)?;
        *work -= 40 * tasks.len() as i64;
        let over = excess(&stations.iter().map(|&at| loads[at]).collect::<Vec<_>>(), ceiling);
        // Half the time, the excess may pass from one factor to another.
        let any_factor = |lane| if lane < FIRST_RISK { 0 } else { over.risk() };
        let allowance =
            [over, L::from_lanes((0..whole.steps.len()).map(any_factor))][random.below(2)];
        let goal = Goal { max_moves: part.restrictions.moves.most, ..goal.clone() };
        let model = Model::without_dominance(part);
        let guide = Guide::with_allowance(&model, &goal, allowance, random, work)?;
        let effort = Effort {
            width: size.width as usize,
            depth: random.scale(150.0, 1200.0) as u64,
            end: Some([Direction::Forward, Direction::Backward][random.below(2)]),
            proof_only: false,
            memory: size.memory,
        };
        let beam = Beam::new(&model, &guide, effort);
        let most_excess = (over.risk() as f32 * TOLERANCE) as i64;
        Some(Self { stations, tasks, model, guide, beam, most_excess })
    }

    /// Returns whether it has ended. A solution goes into the line.
    pub fn advance(&mut self, station_of: &mut [usize], work: &mut i64) -> bool {
        let verdict = self.beam.advance(&self.model, &self.guide, work);
        if let Some(Verdict::Found(placed)) = &verdict {
            let mut loads = vec![L::zero(); self.stations.len()];
            for &(task, at) in placed {
                loads[at] += self.model.loads[task];
            }
            if excess(&loads, self.guide.ceiling).risk() <= self.most_excess {
                for &(task, at) in placed {
                    station_of[self.tasks[task]] = self.stations[at];
                }
            }
        }
        verdict.is_some()
    }
}

/// Some stations in rising order, most often with one that passes the ceiling. Given each
/// station's `kinds` of resource, it prefers those that share one with that station.
fn draw_stations<L: Load>(
    loads: &[L],
    is_spread: bool,
    ceiling: L,
    kinds: Option<&[Vec<usize>]>,
    random: &mut Random,
) -> Vec<usize> {
    let (count, anywhere) = (loads.len(), random.unit() < 0.3);
    let choices: Vec<_> = (0..count).filter(|&at| anywhere || !loads[at].fits(ceiling)).collect();
    let kept = choices[random.below(choices.len())];
    let (size, spread) = if is_spread {
        (random.scale(3.5, 7.0), random.scale(1.0, 28.0))
    } else {
        (random.scale(4.0, 9.0), [1.0, random.scale(1.0, 7.0)][random.below(2)])
    };
    let size = count.min(size.round() as usize);
    let span = count.min((size as f32 * spread) as usize);
    let first = kept.saturating_sub(random.below(span)).min(count - span);
    let mut stations: Vec<_> = (first..first + span).collect();
    if let Some(kinds) = kinds {
        let is_unlike =
            |&at: &usize| at != kept && kinds[at].iter().all(|kind| !kinds[kept].contains(kind));
        let mut unlike: Vec<_> = stations.iter().copied().filter(is_unlike).collect();
        while stations.len() > size && !unlike.is_empty() {
            let left_out = unlike.swap_remove(random.below(unlike.len()));
            stations.retain(|&at| at != left_out);
        }
    }
    while stations.len() > size {
        // Of two stations drawn, the one with less room is left out.
        let [a, b] = [0; 2].map(|_| random.below(stations.len()));
        let fuller = if loads[stations[a]].risk() < loads[stations[b]].risk() { b } else { a };
        if stations[fuller] != kept {
            stations.remove(fuller);
        }
    }
    stations
}
