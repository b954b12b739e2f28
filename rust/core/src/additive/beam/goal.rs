//! What one beam looks for.

use crate::model::Objective;

/// Lines whose peaks stay under `ceilings` and, once raised to `floors`, add up to at most `sum`.
#[derive(Clone, Debug)]
pub struct Goal {
    pub floors: Vec<i64>,
    pub ceilings: Vec<i64>,
    pub sum: i64,
    /// Leave no station empty. Otherwise stations are filled to the full, which is far quicker
    /// and misses no line, but may end with empty ones.
    pub strict: bool,
    /// A limit makes the goal strict too, since a fuller station may take more moves.
    pub max_moves: Option<usize>,
}

impl Goal {
    /// Returns the highest objective that a line within the goal can have.
    pub fn reach(&self, objective: Objective) -> i64 {
        self.sum.min(objective.of(&self.ceilings))
    }

    /// Returns the goal of every line whose peaks stay under the ceilings.
    pub fn under(ceilings: Vec<i64>) -> Self {
        Self {
            sum: ceilings.iter().sum(),
            floors: ceilings.clone(),
            ceilings,
            strict: false,
            max_moves: None,
        }
    }
}
