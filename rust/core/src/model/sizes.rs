//! How large a problem may be.

/// The most tasks. Twice this times the largest total must fit in 63 bits.
pub const MAX_TASKS: usize = 1 << 15;
/// The most risk factors, which is what the widest load vector holds beside time and area.
pub const MAX_FACTORS: usize = 62;
/// The most that the times, the areas, or all risks together may add up to.
pub const MAX_TOTAL: i64 = 100_000_000_000_000;
/// The most products on a mixed-model line.
pub const MAX_PRODUCTS: usize = 2_000;
/// The most units in a day. This times the largest total must fit in 63 bits.
pub const MAX_UNITS: usize = 50_000;
/// The most people.
pub const MAX_PEOPLE: usize = 5_000;
/// The most tasks times the people's different timings. Each such pair has its own values.
pub const MAX_TIMED_TASKS: usize = 10_000_000;

/// Returns whether these units of each product make a day that can be put in order.
pub fn is_valid_demand(demand: &[usize]) -> bool {
    (1..=MAX_PRODUCTS).contains(&demand.len())
        && demand.iter().all(|units| (1..=MAX_UNITS).contains(units))
        && demand.iter().sum::<usize>() <= MAX_UNITS
}

/// Returns whether no value is negative, and all together stay within `MAX_TOTAL`.
pub fn adds_up_safely<'a>(values: impl IntoIterator<Item = &'a i64>) -> bool {
    let add = |sum: i64, &value: &i64| (0..=MAX_TOTAL - sum).contains(&value).then(|| sum + value);
    values.into_iter().try_fold(0, add).is_some()
}
