//! Helpers for numbers.

/// Returns the greatest common divisor of a lane's values. Every load is a multiple of it.
pub fn common_divisor(values: &[i64]) -> i64 {
    let divisor = values.iter().fold(0, |mut divisor, &(mut value)| {
        while divisor != 0 {
            (value, divisor) = (divisor, value % divisor);
        }
        value
    });
    divisor.max(1)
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

/// TEMPORARY
#[inline(always)]
pub fn tune(at: usize) -> f64 {
    static ALL: std::sync::LazyLock<[f64; 24]> = std::sync::LazyLock::new(|| {
        let mut all = [0.0; 24];
        let given = [
            20.0, 16.0, 28.0, 64.0, 0.3, 0.04, 1.0, 1.0, 0.25, 0.3, 1.0, 0.5, 1.0, 3000.0, 0.8,
            40.0, 1.0, 1.0,
        ];
        for (at, value) in given.into_iter().enumerate() {
            all[at] = std::env::var(format!("T{at}")).map_or(value, |text| text.parse().unwrap());
        }
        all
    });
    ALL[at]
}
