//! The *slots* that hold the candidates for a station.

/// The number of slots. A set of them is one word.
pub const SLOTS: usize = 64;
