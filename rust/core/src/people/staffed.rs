//! A line of one operator to a station, whose operators are particular people.

use std::sync::Arc;

use super::beam;
use super::bounds::raise_floors;
use super::exchanges::PeopleExchanges;
use super::placing::with_people;
use crate::engine::{Outcome, Run};
use crate::general::{
    Exchanges, GeneralProblem, Layout, OwnStrategies, Priced, Relaxation, Tactics,
};
use crate::model::{Line, Route};

/// A layout whose stations are its workplaces, with a person in each.
pub struct Staffed(pub Arc<dyn Layout>);

impl Layout for Staffed {
    fn route(&self) -> &'static dyn Route {
        self.0.route()
    }

    fn describes(&self, line: &Line) -> bool {
        line.operators.is_empty() && line.sides.is_empty() && !line.people.is_empty()
    }

    fn peak_floors(&self, problem: &GeneralProblem, relaxation: &Relaxation) -> Option<Vec<i64>> {
        let mut floors = self.0.peak_floors(problem, relaxation)?;
        raise_floors(problem, &mut floors)?;
        problem.admits(&floors).then_some(floors)
    }

    fn first_line(&self, problem: &GeneralProblem, relaxation: &Relaxation, run: &Run) -> Outcome {
        let plain = run.settings.start.as_ref().map(|start| Line::new(start.station_of.clone()));
        let first = self.0.first_line(problem, relaxation, &run.clone().with_start(plain));
        Outcome { line: first.line.map(|line| with_people(problem, line)), ..first }
    }

    fn exchanges<'a>(
        &'a self,
        problem: &'a GeneralProblem,
        line: &Line,
        priced: &mut Priced,
    ) -> Box<dyn Exchanges + 'a> {
        Box::new(PeopleExchanges::new(problem, line, priced))
    }

    fn strategies<'a>(&'a self, problem: &'a GeneralProblem, run: &Run) -> OwnStrategies<'a> {
        let beams = beam::strategies(problem, problem.people(), run);
        beams.unwrap_or_else(|| self.0.strategies(problem, run))
    }

    fn tactics(&self) -> Tactics {
        Tactics { searches_without_start: true, seeks_validity_first: true, gives_up_early: true }
    }
}
