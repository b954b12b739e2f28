//! What a rule on a station's sums must provide.

use std::fmt::Debug;
use std::ops::Add;

/// A rule that judges a station by its time, and by amounts that add up over its tasks.
///
/// No amount may be negative, and more of any must never mend a station that breaks the rule. Every
/// bound and proof rests on that.
pub trait StationRule: Copy + Debug {
    /// The name under which its rows come.
    const NAME: &str;

    /// A task's amounts grow with this power of its time, where someone takes longer over it.
    const POWER_OF_TIME: i32;

    /// An array with one number for each of its amounts.
    type Amounts: Amounts;

    /// Returns the rule with each task's amounts, or `None` if the rows are wrong.
    fn read(rows: &[Vec<usize>]) -> Option<(Self, Vec<Self::Amounts>)>;

    /// Returns by how much a station breaks the rule, in steps of time. It keeps the rule if that
    /// is not above zero. Where an operator has to wait, the time includes the waiting.
    fn excess(&self, station: Sums<Self::Amounts>, operators: usize) -> f64;

    /// Returns the time by which one operator with these amounts must be done. It is infinite if
    /// `excess` does not depend on the time.
    fn deadline(&self, amounts: Self::Amounts) -> f64;

    /// Returns what is left of a task for one operator, once so many `others` have taken all that
    /// the rule lets them. One operator must keep the rule with it just when they all would.
    fn remainder(&self, task: Sums<Self::Amounts>, others: usize) -> Sums<Self::Amounts>;

    /// Returns false if so many operators cannot hold these sums, in whatever stations.
    fn may_share(&self, _total: Sums<Self::Amounts>, _operators: usize) -> bool {
        true
    }

    /// Returns times that bound the stations better than the tasks' own, if the rule has any.
    fn least_times(&self, _tasks: &[Sums<Self::Amounts>]) -> Option<LeastTimes> {
        None
    }
}

/// An array of numbers. Its length is a constant, so loops over it compile away.
pub trait Amounts: Copy + Debug + Default + AsRef<[f64]> + AsMut<[f64]> {}

impl<const N: usize> Amounts for [f64; N] where Self: Default {}

/// The time and the amounts of a task, or of a station.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sums<A> {
    pub time: f64,
    pub amounts: A,
}

impl<A: Amounts> Add for Sums<A> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        self.time += other.time;
        for (own, more) in self.amounts.as_mut().iter_mut().zip(other.amounts.as_ref()) {
            *own += more;
        }
        self
    }
}

/// A time for each task, such that those of a valid station add up to at most the cycle.
pub struct LeastTimes {
    pub times: Vec<f64>,
    pub cycle: f64,
}
