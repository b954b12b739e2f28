//! One run of a method.

use std::sync::Arc;

use super::monitor::Monitor;
use super::settings::{Limits, Settings};
use crate::model::Line;

/// What a method is asked to do, when it must stop, and where it reports.
#[derive(Clone)]
pub struct Run {
    pub settings: Settings,
    pub limits: Limits,
    pub monitor: Arc<Monitor>,
}

impl Run {
    /// Starts the clock.
    pub fn start(settings: Settings, limits: Limits) -> Self {
        Self { settings, limits, monitor: Arc::new(Monitor::new(&limits)) }
    }

    /// Returns a run for a search on another problem. It stops with this one, but its progress is
    /// its own.
    pub fn inner(&self) -> Self {
        Self { monitor: Arc::new(self.monitor.inner()), ..self.clone() }
    }

    /// Returns the same run, which stops once a share of the time that is left has passed.
    pub fn for_share(&self, share: f64) -> Self {
        Self { monitor: Arc::new(self.monitor.for_share(share)), ..self.clone() }
    }

    /// Returns the same run with another line to beat.
    pub fn with_start(mut self, start: Option<Line>) -> Self {
        self.settings.start = start;
        self
    }

    /// Returns the same run with another limit on the iterations.
    pub fn with_iterations(mut self, iterations: Option<u64>) -> Self {
        self.limits.iterations = iterations;
        self
    }
}
