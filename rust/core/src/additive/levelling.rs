//! Looks for a line by lowering the longest station time, or the largest area, until it fits.
//!
//! Where almost no room is spare, a beam over the whole line runs out of tasks that fit exactly. A
//! line that is a little over the limit can instead be repaired, a few stations at a time.

use super::completion::{new_incumbent, offer};
use super::descent::Descender;
use super::model::Model;
use super::repair::{Course, Repairer};
use crate::engine::{Incumbent, Strategy};
use crate::model::{AREA, Load, Problem, Random, TIME};

/// One slice of work in so many goes to beams over the whole line.
const DESCENT_TURNS: u32 = 16;

/// The strategy that minimises the fuller lane, as if it were a risk.
pub struct Leveller<L> {
    random: Random,
    memory: usize,
    search: Option<Search<L>>,
}

struct Search<L> {
    /// The fuller lane has no limit here, and is the only risk.
    model: Model<L>,
    incumbent: Incumbent,
    descent: Descender<L>,
    repairer: Repairer<L>,
    turns: u32,
}

impl<L: Load> Leveller<L> {
    /// Starts with no search. Its beams may hold so many bytes.
    pub fn new(random: Random, memory: usize) -> Self {
        Self { random, memory, search: None }
    }

    fn start(&mut self, whole: &Problem) -> Search<L> {
        let fullness = |lane: usize| whole.total(lane) as f64 / whole.limits[lane].max(1) as f64;
        let lane = if fullness(AREA) > fullness(TIME) { AREA } else { TIME };
        let values = [TIME, AREA, lane].map(|each| whole.values[each].clone());
        let limits = [TIME, AREA].map(|each| Some(whole.limits[each]).filter(|_| each != lane));
        let problem = whole.with_values(values.into(), &limits);
        let mut random = || Random::new(self.random.bits(), 0);
        Search {
            incumbent: new_incumbent(&problem, vec![whole.limits[lane]]),
            descent: Descender::new(random(), self.memory / 2),
            repairer: Repairer::new(
                random(),
                Course::Following { stride: 1 },
                self.memory / 2,
                true,
            ),
            turns: 0,
            model: Model::without_dominance(problem),
        }
    }
}

impl<L: Load> Strategy<Model<L>> for Leveller<L> {
    fn restart(&mut self) {
        self.search = None;
    }

    fn advance(&mut self, whole: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let mut search = self.search.take().unwrap_or_else(|| self.start(&whole.problem));
        let (model, own) = (&search.model, &mut search.incumbent);
        *work -= model.loads.len() as i64;
        search.turns += 1;
        while *work > 0 && own.gap() > 0 {
            *work -= 1;
            if !own.has_line() || search.turns.is_multiple_of(DESCENT_TURNS) {
                search.descent.advance(model, own, work)
            } else {
                search.repairer.advance(model, own, work)
            }
        }
        *work = 0.min(*work);
        match own.best().filter(|best| best.value <= own.floors[0]) {
            Some(best) => _ = offer(&whole.problem, incumbent, best.line.station_of.clone()),
            None => self.search = Some(search),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layouts::u_line::ULine;
    use crate::model::load::Narrow;

    /// In a portfolio, another strategy would find the line of a small problem first.
    #[test]
    fn alone_it_finds_a_line_that_has_almost_no_room_to_spare() {
        const STATIONS: usize = 8;
        for seed in 0..20 {
            let mut random = Random::new(seed, 0);
            let mut sizes = Vec::new();
            for _ in 0..STATIONS {
                let [one, other] = [0; 2].map(|_| 15 + random.below(25) as i64);
                sizes.extend([one, other, 100 - one - other]);
            }
            let arcs: Vec<_> =
                (6..sizes.len()).map(|task| (random.below(task - 3), task)).collect();
            let (lane, mut limits) = ([TIME, AREA][random.below(2)], [None; 2]);
            let mut values = vec![vec![0; sizes.len()]; 3];
            (values[lane], limits[lane]) = (sizes, Some(102));
            let mut problem = Problem::new(values, &arcs, STATIONS, &limits).unwrap();
            problem.route = &ULine;

            let mut incumbent = new_incumbent(&problem, vec![0]);
            let model = Model::<Narrow<2>>::new(problem);
            let mut leveller = Leveller::new(random, 1 << 24);
            let is_found = (0..500).any(|_| {
                leveller.advance(&model, &mut incumbent, &mut 30_000);
                incumbent.has_line()
            });
            assert!(is_found, "seed {seed}");
            assert!(model.problem.allows(&incumbent.into_best().unwrap().line.station_of));
        }
    }
}
