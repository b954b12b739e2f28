//! The least concave function over a multiplier, which turns the mean of stations into a bound.
//!
//! Under a peak P, each station has actions ≤ P × multiplier(share). The envelope is concave and no
//! lower, so by Jensen's inequality the stations' mean actions are ≤ P × envelope(mean share).

/// The corners of the envelope, by rising share.
#[derive(Clone, Debug)]
pub struct Envelope(Vec<(f64, f64)>);

impl Envelope {
    /// `points` are the corners of a falling multiplier, which is level before and after them. No
    /// station has a share over `most`.
    pub fn new(points: &[(f64, f64)], most: f64) -> Self {
        let within = points.iter().copied().filter(|&(share, _)| share < most);
        let mut corners = vec![(0.0, points[0].1)];
        for next in within.chain([(most, value_at(points, most))]) {
            while let [.., before, last] = corners[..]
                && (last.1 - before.1) * (next.0 - before.0)
                    <= (next.1 - before.1) * (last.0 - before.0)
            {
                corners.pop();
            }
            corners.push(next);
        }
        Self(corners)
    }

    /// Returns a value that the mean multiplier of stations with this mean share cannot pass.
    #[inline(always)]
    pub fn at(&self, share: f64) -> f64 {
        value_at(&self.0, share)
    }
}

#[inline(always)]
fn value_at(points: &[(f64, f64)], share: f64) -> f64 {
    let mut before = points[0];
    for &(to, value) in points {
        if share <= to {
            let part = if to > before.0 { (share - before.0) / (to - before.0) } else { 0.0 };
            return before.1 + (value - before.1) * part;
        }
        before = (to, value);
    }
    before.1
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: [(f64, f64); 4] = [(0.5, 1.0), (1.0, 0.85), (2.0, 0.65), (3.0, 0.35)];

    #[test]
    fn it_is_the_highest_mean_of_two_stations() {
        for most in [0.0, 0.4, 0.75, 1.5, 2.0, 3.0, 8.0] {
            let envelope = Envelope::new(&POINTS, most);
            let shares: Vec<_> =
                (0..=160).map(|step| f64::from(step) / 20.0).filter(|&at| at <= most).collect();
            for &mean in &shares {
                let mut highest = value_at(&POINTS, mean);
                for &low in shares.iter().filter(|&&at| at < mean) {
                    for &high in shares.iter().filter(|&&at| at > mean) {
                        let ends = [low, high].map(|at| (at, value_at(&POINTS, at)));
                        highest = highest.max(value_at(&ends, mean));
                    }
                }
                assert!((envelope.at(mean) - highest).abs() < 1e-12, "{most} {mean}");
            }
        }
    }
}
