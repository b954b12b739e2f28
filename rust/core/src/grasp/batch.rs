//! Several iterations, side by side.

/// The iterations in a batch. Each step of a draw or a split waits for the one before, so one
/// iteration alone would leave the processor idle.
pub const BATCH: usize = 8;

/// One value for each iteration of a batch, by its *slot*.
pub type Batch<T> = [T; BATCH];
