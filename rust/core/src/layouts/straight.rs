//! A straight line, with one operator to a station.

use crate::general::Layout;

/// The layout that the defaults of `Layout` describe.
pub struct Straight;

impl Layout for Straight {}
