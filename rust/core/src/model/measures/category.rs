//! The categories that indices lead to, and the arithmetic that their formulas share.

/// In the objective, no station counts for more.
pub const TOP_CATEGORY: f64 = 10.0;
/// A limit still tells categories apart up to this one, which is that of a station beyond its
/// method.
pub const BEYOND: f64 = 100.0;

/// Sums this near to a threshold count as on it, since shares such as a third are not exact.
pub const NEAR: f64 = 1e-9;

/// Returns the value at a place: linear between the points, and level beyond the first and the
/// last. It has no branch, since a search's stations fall on either side of a point at random.
#[inline(always)]
pub fn interpolate<const N: usize>(points: [(f64, f64); N], at: f64) -> f64 {
    let mut value = points[0].1;
    for index in 1..N {
        let ((from, low), (to, high)) = (points[index - 1], points[index]);
        value += (at.clamp(from, to) - from) * ((high - low) / (to - from));
    }
    value
}

/// Returns category 1 at no exposure, then 2, 3 and 4 at the ends of the bands, and on at the last
/// slope.
#[inline(always)]
pub fn category_of([first, second, third]: [f64; 3], index: f64) -> f64 {
    let past = if index > third { (index - third) * (1.0 / (third - second)) } else { 0.0 };
    interpolate([(0.0, 1.0), (first, 2.0), (second, 3.0), (third, 4.0)], index) + past
}

/// Returns the higher number in one instruction, where `f64::max` also looks for a NaN.
#[inline(always)]
pub fn higher(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}
