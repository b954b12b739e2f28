//! Looks for a line by lowering the longest station time, or the largest area, until it fits.
//!
//! Where almost no room is spare, a beam over the whole line runs out of tasks that fit exactly. A
//! line that is a little over the limit can instead be repaired, a few stations at a time.

use super::descent::Descent;
use super::incumbent::Incumbent;
use super::model::Model;
use super::repair::Repairer;
use super::strategy::Strategy;
use crate::load::{AREA, Load, TIME};
use crate::objective::Objective;
use crate::problem::Problem;
use crate::random::Random;

/// One slice of work in so many goes to beams over the whole line.
const DESCENT_TURNS: u32 = 16;

pub struct Levelling<L> {
    random: Random,
    memory: usize,
    search: Option<Search<L>>,
}

struct Search<L> {
    /// The fuller lane has no limit here, and is the only risk.
    problem: Problem,
    incumbent: Incumbent,
    descent: Descent<L>,
    repairer: Repairer<L>,
    turns: u32,
}

impl<L: Load> Levelling<L> {
    pub fn new(random: Random, memory: usize) -> Self {
        Self { random, memory, search: None }
    }

    fn start(&mut self, whole: &Problem) -> Search<L> {
        let fullness = |lane: usize| whole.total(lane) as f64 / whole.limits[lane].max(1) as f64;
        let lane = if fullness(AREA) > fullness(TIME) { AREA } else { TIME };
        let values = [TIME, AREA, lane].map(|each| whole.values[each].clone());
        let limits = [TIME, AREA].map(|each| Some(whole.limits[each]).filter(|_| each != lane));
        let problem = whole.with_values(values.into(), &limits).with_objective(Objective::Mean);
        let mut random = || Random::new(self.random.bits(), 0);
        Search {
            incumbent: Incumbent::new(&problem, vec![whole.limits[lane]]),
            descent: Descent::new(random(), self.memory / 2),
            repairer: Repairer::new(random(), self.memory / 2, true),
            turns: 0,
            problem,
        }
    }
}

impl<L: Load> Strategy<L> for Levelling<L> {
    fn restart(&mut self) {
        self.search = None;
    }

    fn advance(&mut self, whole: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let mut search = self.search.take().unwrap_or_else(|| self.start(whole.problem));
        let (model, own) = (Model::without_dominance(&search.problem), &mut search.incumbent);
        *work -= model.loads.len() as i64;
        search.turns += 1;
        while *work > 0 && own.gap() > 0 {
            *work -= 1;
            match own.best.is_none() || search.turns.is_multiple_of(DESCENT_TURNS) {
                true => search.descent.advance(&model, own, work),
                false => search.repairer.advance(&model, own, work),
            }
        }
        if let Some(line) = own.best.take_if(|line| line.peaks[0] <= own.floors[0]) {
            incumbent.offer(whole.problem, line.station_of);
        }
        *work = 0.min(*work);
        self.search = Some(search);
    }
}
