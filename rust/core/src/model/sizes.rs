//! How large a problem may be.

/// The most tasks. Twice this times the largest total must fit in 63 bits.
pub const MAX_TASKS: usize = 1 << 15;
/// The most risk factors, which is what the widest load vector holds beside time and area.
pub const MAX_FACTORS: usize = 62;
/// The most that the times, the areas, or all risks together may add up to.
pub const MAX_TOTAL: i64 = 100_000_000_000_000;

/// Returns whether no value is negative, and all together stay within `MAX_TOTAL`.
pub fn adds_up_safely<'a>(values: impl IntoIterator<Item = &'a i64>) -> bool {
    let add = |sum: i64, &value: &i64| (0..=MAX_TOTAL - sum).contains(&value).then(|| sum + value);
    values.into_iter().try_fold(0, add).is_some()
}
