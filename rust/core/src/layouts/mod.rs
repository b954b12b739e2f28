//! The list of the shapes that a line can have. Each implements `general::Layout`.

pub mod parallel;
mod straight;
pub mod two_sided;
pub mod u_line;

use std::sync::Arc;

use crate::general::Layout;
use parallel::Parallel;
use straight::Straight;
use two_sided::sides::TwoSided;
use u_line::ULine;

/// One of the layouts, with its data.
#[derive(Clone, Debug)]
pub enum AnyLayout {
    /// A straight line, with one operator to a station.
    Straight,
    /// A line whose stations the product passes on its way in, and again on its way out.
    ULine,
    /// A straight line on which a station's operators take units in turn.
    Parallel(Parallel),
    /// A line with an operator on either side of each position.
    TwoSided(TwoSided),
}

impl AnyLayout {
    /// Returns the layout as the searches take it.
    pub(crate) fn into_layout(self) -> Arc<dyn Layout> {
        match self {
            Self::Straight => Arc::new(Straight),
            Self::ULine => Arc::new(ULine),
            Self::Parallel(layout) => Arc::new(layout),
            Self::TwoSided(layout) => Arc::new(layout),
        }
    }
}
