//! One beam over the whole line, with its verdict entered in the incumbent.

use super::beam::goal::Goal;
use super::beam::guide::Guide;
use super::beam::{Beam, Effort, Verdict, stations_of};
use super::completion::offer;
use super::model::Model;
use crate::engine::Incumbent;
use crate::model::{Load, Random};

/// How an attempt ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Found,
    Refuted,
    Undecided,
}

/// A goal, and the beam that looks for it.
pub struct Attempt<L> {
    pub goal: Goal,
    /// `None` if the bounds refute the goal.
    search: Option<(Guide<L>, Beam<L>)>,
}

impl<L: Load> Attempt<L> {
    /// Sets the beam up, and takes the cost of that off `work`.
    pub fn new(
        model: &Model<L>,
        goal: Goal,
        effort: Effort,
        random: &mut Random,
        work: &mut i64,
    ) -> Self {
        let search = Guide::new(model, &goal, random, work).map(|guide| {
            let beam = Beam::new(model, &guide, effort);
            (guide, beam)
        });
        Self { goal, search }
    }

    /// Returns a low guess at the work still to do.
    pub fn work_ahead(&self) -> u64 {
        self.search.as_ref().map_or(0, |(_, beam)| beam.work_ahead())
    }

    /// Goes on until it ends or `work` is used up. A line that it finds goes to the incumbent.
    pub fn advance(
        &mut self,
        model: &Model<L>,
        incumbent: &mut Incumbent,
        work: &mut i64,
    ) -> Option<Ending> {
        let Some((guide, beam)) = &mut self.search else {
            return Some(Ending::Refuted);
        };
        Some(match beam.advance(model, guide, work)? {
            Verdict::Found(placed) => {
                let station_of = stations_of(placed);
                if offer(&model.problem, incumbent, station_of) {
                    Ending::Found
                } else {
                    Ending::Undecided
                }
            }
            Verdict::Refuted => Ending::Refuted,
            Verdict::Undecided => Ending::Undecided,
        })
    }
}
