//! Helpers for numbers.

/// Returns the greatest common divisor of a lane's values. Every load is a multiple of it.
pub fn common_divisor(values: &[i64]) -> i64 {
    values.iter().copied().fold(0, greatest_divisor).max(1)
}

/// Returns the greatest common divisor of two values, which is zero if both are.
pub fn greatest_divisor(mut divisor: i64, mut value: i64) -> i64 {
    while divisor != 0 {
        (value, divisor) = (divisor, value % divisor);
    }
    value
}

/// Rounds up. The dividend is not negative, and zero needs nothing even of a zero divisor.
pub fn divide_up(dividend: i64, divisor: i64) -> i64 {
    (dividend as u64).div_ceil(divisor.max(1) as u64) as i64
}

/// Returns the value at some progress from 0 to 1, going from the first to the last by equal
/// ratios.
pub fn between((first, last): (f64, f64), progress: f64) -> f64 {
    first * (last / first).powf(progress)
}
