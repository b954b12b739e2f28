//! Raises the lower bound by exact search, with an effort that grows whenever it falls short.

use super::aims::Aims;
use super::attempt::{Attempt, Ending};
use super::beam::goal::Goal;
use super::beam::{DIRECTIONS, Effort};
use super::model::{Direction, Model};
use crate::engine::{Incumbent, Round, Strategy};
use crate::model::{FIRST_RISK, Load, Problem, Random};

const WIDENING: usize = 4;
const WIDEST: usize = 1 << 30;
/// With more tasks than these, a better line is far more likely than a better bound. It then takes
/// one part in so many of its share.
const LARGE_LINE: usize = 1000;
const PARTS_ON_A_LARGE_LINE: i64 = 8;

/// What a refutation would show.
#[derive(Clone, Copy, PartialEq)]
enum Claim {
    /// The best line is optimal, or there is no line.
    NothingBetter,
    /// The peak sum is some way above the lower bound.
    SumAbove,
    /// One factor's peak is some way above its floor.
    PeakAbove(usize),
}

/// A claim, argued from one end of the line.
struct Case {
    claim: Claim,
    end: Option<Direction>,
    /// How far above the bound to aim.
    stride: i64,
    width: usize,
    /// The work it has had, weighted by how little that promised. The lowest goes next.
    spent: f64,
}

impl Case {
    fn goal(&mut self, problem: &Problem, incumbent: &Incumbent) -> Goal {
        let aims = Aims::new(problem, incumbent);
        self.stride = incumbent.capped_stride(self.stride);
        match self.claim {
            Claim::NothingBetter => aims.goal(incumbent.target()),
            Claim::SumAbove => aims.goal(incumbent.lower_bound() + self.stride - 1),
            Claim::PeakAbove(factor) => {
                let mut ceilings = aims.goal(incumbent.target()).ceilings;
                ceilings[factor] = ceilings[factor].min(incumbent.floors[factor] + self.stride - 1);
                aims.goal_under(ceilings)
            }
        }
    }
}

/// The strategy that argues several claims in turn.
pub struct Bounder<L> {
    random: Random,
    memory: usize,
    cases: Vec<Case>,
    /// The attempt under way, and its case.
    attempt: Option<(usize, Attempt<L>)>,
    is_unpromising: bool,
}

impl<L: Load> Bounder<L> {
    /// Lists the claims that are worth arguing for this problem.
    pub fn new(random: Random, memory: usize, model: &Model<L>, incumbent: &Incumbent) -> Self {
        let peaks =
            (0..incumbent.floors.len()).filter(|_| incumbent.can_trade()).map(Claim::PeakAbove);
        let cases = ([Claim::NothingBetter, Claim::SumAbove].into_iter().chain(peaks))
            .flat_map(|claim| {
                DIRECTIONS.map(|end| Case { claim, end, stride: 1, width: 16, spent: 0.0 })
            })
            // That one is the prover's.
            .filter(|case| case.claim != Claim::NothingBetter || case.end.is_some())
            .filter(|case| !model.has_legs() || case.end == Some(Direction::Forward));
        // A move budget keeps the search small on any line.
        let is_unpromising = model.problem.task_count() > LARGE_LINE
            && model.problem.restrictions.moves.most.is_none();
        Self { random, memory, cases: cases.collect(), attempt: None, is_unpromising }
    }

    fn next_attempt(
        &mut self,
        model: &Model<L>,
        incumbent: &Incumbent,
        work: &mut i64,
    ) -> (usize, Attempt<L>) {
        // Until there is a line, all that matters is whether there is one.
        let cases = self.cases.iter_mut().enumerate();
        let cases =
            cases.filter(|(_, case)| incumbent.has_line() || case.claim == Claim::NothingBetter);
        let (index, case) =
            cases.min_by(|a, b| a.1.spent.total_cmp(&b.1.spent)).expect("there are cases");
        let effort = Effort {
            width: case.width,
            depth: 2000,
            end: case.end,
            proof_only: true,
            memory: self.memory,
        };
        (
            index,
            Attempt::new(
                model,
                case.goal(&model.problem, incumbent),
                effort,
                &mut self.random,
                work,
            ),
        )
    }
}

impl<L: Load> Strategy<Model<L>> for Bounder<L> {
    fn begin_round(&mut self, incumbent: &Incumbent, round: Round) -> i64 {
        let gives_way = self.is_unpromising && incumbent.has_line();
        round.share / if gives_way { PARTS_ON_A_LARGE_LINE } else { 1 }
    }

    fn restart(&mut self) {
        self.attempt = None;
        self.cases.iter_mut().for_each(|case| (case.width, case.spent) = (16, 0.0));
    }

    fn advance(&mut self, model: &Model<L>, incumbent: &mut Incumbent, work: &mut i64) {
        let before = *work;
        let current = self.attempt.take().filter(|(index, attempt)| {
            matches!(self.cases[*index].claim, Claim::PeakAbove(_))
                || (incumbent.lower_bound()..=incumbent.target())
                    .contains(&attempt.goal.reach(incumbent.objective))
        });
        let (index, mut attempt) =
            current.unwrap_or_else(|| self.next_attempt(model, incumbent, work));
        let ending = attempt.advance(model, incumbent, work);
        let case = &mut self.cases[index];
        case.spent += (before - *work) as f64;
        match ending {
            None => self.attempt = Some((index, attempt)),
            Some(Ending::Refuted) => {
                case.stride = case.stride.saturating_mul(2);
                if let Claim::PeakAbove(factor) = case.claim {
                    let step = model.steps[FIRST_RISK + factor];
                    incumbent
                        .raise_floor(factor, (attempt.goal.ceilings[factor] / step + 1) * step);
                } else {
                    incumbent.rule_out(attempt.goal.reach(incumbent.objective));
                }
            }
            Some(Ending::Found) => {
                // A floor that some line meets can rise only once the best line has improved.
                if matches!(case.claim, Claim::PeakAbove(_)) && case.stride == 1 {
                    case.spent *= 2.0;
                }
                case.stride /= 2;
            }
            Some(Ending::Undecided) => {
                case.stride /= 2;
                case.width = WIDEST.min(case.width * WIDENING);
            }
        }
    }
}
