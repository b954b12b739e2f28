//! Simulated annealing that levels the stations from above: it drives out the load over a set of
//! ceilings, which follow the line down.

mod cooling;
mod excesses;
mod shuffled;
mod style;
mod walk;

use super::completion::offer;
use super::model::Model;
use crate::engine::{Incumbent, Round, Run, Strategy};
use crate::model::{Load, Problem, Random, between};
use cooling::Coolings;
use excesses::Excesses;
use shuffled::shuffled_line;
use style::Style;
use walk::Walk;

/// In each sweep over the stations.
const TRIES_PER_TASK: f32 = 8.0;
/// In the last sweep, a station gets so many more shares of the tries for each temperature of cost.
const FOCUS: f32 = 4.0;
/// What a mean station costs at first and at last, in temperatures.
const MEAN_COSTS: (f64, f64) = (2.5, 1.3);
/// The work of a try, to which each block of lanes adds one.
const WORK_FOR_A_TRY: i64 = 3;

/// The strategy that cools a walk again and again.
pub struct Annealer {
    random: Random,
    style: Style,
    coolings: Coolings,
    /// `None` until there is a line.
    walk: Option<Walk>,
    temperature: f32,
    /// By station: its tries in this sweep. The last are done first.
    tries: Vec<usize>,
    /// Whether it gets a whole thread.
    leads: bool,
}

impl Annealer {
    /// Starts with no walk.
    pub fn new(random: Random, problem: &Problem, run: &Run, leads: bool) -> Self {
        let style = Style::for_tasks(problem.task_count());
        let coolings = Coolings::new(run, style.sweeps_per_task * problem.task_count());
        Self { random, style, coolings, walk: None, temperature: 0.0, tries: Vec::new(), leads }
    }

    fn begin_sweep(&mut self, problem: &Problem, lanes: &[usize], incumbent: &mut Incumbent) {
        let (progress, random) = (self.coolings.next_sweep(), &mut self.random);
        let Some(best) = incumbent.best() else { return };
        let Style { hottest, coldest, limit_weight, .. } = self.style;
        let start_at = |line: &[usize]| {
            Walk::new(problem, line, Excesses::new(problem, lanes, &best.peaks, limit_weight))
        };
        let walk = self.walk.get_or_insert_with(|| {
            start_at(shuffled_line(problem, random).as_ref().unwrap_or(&best.line.station_of))
        });
        // A walk that is still over a limit after a whole cooling is unlikely to get under it.
        let has_cooled = progress == 0.0 && self.temperature > 0.0;
        if has_cooled && !problem.allows(walk.station_of()) {
            *walk = start_at(&best.line.station_of);
        }
        walk.begin_sweep(problem, random);
        let peaks = walk.excesses.peaks();
        if incumbent.objective.of(&peaks) <= incumbent.target() {
            offer(problem, incumbent, walk.station_of().to_vec());
        }

        let (excesses, factors) = (&mut walk.excesses, peaks.len() as f64);
        let distances =
            peaks.iter().zip(&incumbent.floors).map(|(peak, floor)| (peak - floor).max(1));
        let distance = distances.sum::<i64>() as f64 / factors / f64::from(excesses.unit);
        let temperature = between((hottest * factors, (coldest * distance).powi(2)), progress);
        let mean_cost = between(MEAN_COSTS, progress) * temperature;
        excesses.aim(problem, &incumbent.floors, mean_cost as f32);
        self.temperature = temperature as f32;

        let focus = FOCUS * progress as f32 / self.temperature;
        let shares = (0..problem.stations).map(|station| 1.0 + focus * excesses.cost(station));
        let for_a_share =
            TRIES_PER_TASK * problem.task_count() as f32 / shares.clone().sum::<f32>();
        self.tries.extend(shares.map(|share| (share * for_a_share + random.unit()) as usize));
    }
}

impl<L: Load> Strategy<Model<L>> for Annealer {
    fn begin_round(&mut self, _: &Incumbent, round: Round) -> i64 {
        if self.leads { round.thread } else { round.share }
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let mut tries_made = 0;
        if self.tries.is_empty() {
            self.begin_sweep(&model.problem, &model.lanes, incumbent);
            tries_made += model.loads.len() as i64 / 2;
        }
        let Some(walk) = &mut self.walk else { return };
        // Its floats are the same for all loads, so it does not slow down with them as others do.
        let for_a_try = WORK_FOR_A_TRY + walk.excesses.blocks as i64;
        while tries_made * for_a_try < *work * L::COST
            && let Some(tries) = self.tries.pop()
        {
            let station = self.tries.len();
            walk.relieve(&model.problem, station, tries, self.temperature, &mut self.random);
            tries_made += tries as i64;
        }
        *work -= tries_made * for_a_try / L::COST;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::additive::bounds::peak_floors;
    use crate::additive::completion::new_incumbent;
    use crate::engine::{Limits, Settings};
    use crate::model::load::Wide;
    use crate::model::{AREA, Objective, TIME};

    const TASKS: usize = 200;
    const PER_STATION: usize = 10;

    /// Returns a problem whose limits the tasks just keep in their own order, and that line.
    fn problem(factors: usize, step: i64, random: &mut Random) -> (Problem, Vec<usize>) {
        let mut lane = || (0..TASKS).map(|_| step * (1 + random.below(99) as i64) + 1).collect();
        let values: Vec<Vec<i64>> = (0..2 + factors).map(|_| lane()).collect();
        let arcs: Vec<_> = (20..TASKS).map(|task| (random.below(task - 10), task)).collect();
        let peak = |lane: usize| values[lane].chunks(PER_STATION).map(|own| own.iter().sum()).max();
        let limits = [TIME, AREA].map(peak);
        let problem = Problem::new(values, &arcs, TASKS / PER_STATION, &limits).unwrap();
        (problem, (0..TASKS).map(|task| task / PER_STATION).collect())
    }

    /// In a portfolio, the other strategies would hide an annealer that found nothing.
    #[test]
    fn alone_it_closes_most_of_the_gap() {
        let limits = Limits { iterations: Some(1), time: None, threads: 0 };
        let run = Run::start(Settings::seeded(0), limits);
        for (factors, step, objective) in [
            (1, 1, Objective::Mean),
            (3, 10_000_000, Objective::Mean),
            (9, 1, Objective::Worst),
            (30, 1, Objective::Mean),
        ] {
            let mut random = Random::new(factors as u64, 0);
            let (mut problem, line) = problem(factors, step, &mut random);
            problem.objective = objective;
            let mut incumbent = new_incumbent(&problem, peak_floors(&problem).unwrap());
            assert!(offer(&problem, &mut incumbent, line));
            let first_gap = incumbent.gap();
            let mut annealer = Annealer::new(random, &problem, &run, true);
            let model = Model::<Wide<32>>::without_dominance(problem);
            for _ in 0..130 {
                annealer.advance(&model, &mut incumbent, &mut 1_000_000);
            }
            assert!(
                2 * incumbent.gap() < first_gap,
                "{factors}: {} of {first_gap}",
                incumbent.gap()
            );
        }
    }
}
