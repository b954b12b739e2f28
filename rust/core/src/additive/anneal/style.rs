//! The settings of a cooling, by the size of the line.

/// With this few tasks, good lines lie far apart.
const SMALL: usize = 80;

/// How a walk is cooled.
#[derive(Clone, Copy)]
pub struct Style {
    /// The first temperature, for each factor, in squares of a mean task's risk.
    pub hottest: f64,
    /// The root of the last temperature, as a share of a mean peak's distance from its floor.
    pub coldest: f64,
    /// The length of the longest cooling.
    pub sweeps_per_task: usize,
    /// If the walk may pass the limits on time and area: how many times as much that costs as the
    /// same share of a station's risk.
    pub limit_weight: Option<f32>,
}

impl Style {
    /// A small line gets many short, hot coolings, which may go through invalid lines.
    pub fn for_tasks(tasks: usize) -> Self {
        if tasks <= SMALL {
            Self { hottest: 0.05, coldest: 0.15, sweeps_per_task: 3, limit_weight: Some(3.0) }
        } else {
            Self { hottest: 0.015, coldest: 0.05, sweeps_per_task: 24, limit_weight: None }
        }
    }
}
