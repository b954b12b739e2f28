//! A day in 16-bit numbers, so that one instruction works on many stations.

use std::array::from_fn;

use super::day::Day;

/// The stations in one vector.
pub const WIDTH: usize = 16;
/// The most steps in a station's room. A delay, an excess and another delay must fit together.
const MOST_STEPS: i64 = 4095;

/// A value for each of `WIDTH` stations.
pub type Stations = [i16; WIDTH];

/// Returns the result of a function on each station's pair of values.
#[inline(always)]
pub fn zip(one: Stations, other: Stations, combine: impl Fn(i16, i16) -> i16) -> Stations {
    from_fn(|at| combine(one[at], other[at]))
}

/// Only what depends on the order is kept of an excess. Where steps have to be coarser, they are
/// rounded so that an order without overload here has none that another could avoid.
pub struct Coarse {
    /// The number of vectors that hold the stations.
    pub vectors: usize,
    pub rooms: Vec<Stations>,
    /// By product, then vector.
    excesses: Vec<Stations>,
    /// The steps in one of the day's, for a station of weight 1.
    pub scale: f64,
    /// How far the products usually differ in a station, in steps.
    pub spread: f32,
}

impl Coarse {
    /// Scales the day. Each station's overload counts as often as its weight says.
    pub fn new(day: &Day, weights: &[i64]) -> Self {
        let stations = 0..day.stations();
        let units = day.units() as i64;
        let highest =
            |at: usize| (0..day.products()).map(|product| day.excesses(product)[at]).max();
        // A window that a whole day's delay cannot fill would only waste steps.
        let room = |at: usize| day.rooms[at].min(units * highest(at).unwrap_or(0));
        let widest =
            stations.clone().map(|at| room(at) as f64 * weights[at] as f64).fold(1.0, f64::max);
        let most = MOST_STEPS as f64 / widest;
        let scale = if most >= 1.0 { most.floor() } else { most };
        let scaled = |value: i64, at: usize| value as f64 * weights[at] as f64 * scale;
        let rooms: Vec<_> = stations.clone().map(|at| scaled(room(at), at).floor()).collect();
        let excess = |product: usize, at: usize| {
            scaled(day.excesses(product)[at], at).ceil().clamp(-rooms[at], rooms[at])
        };
        let vectors = day.stations().div_ceil(WIDTH);
        let packed = |value: &dyn Fn(usize) -> f64| -> Vec<Stations> {
            let lane = |at: usize| if at < day.stations() { value(at) as i16 } else { 0 };
            (0..vectors).map(|vector| from_fn(|at| lane(vector * WIDTH + at))).collect()
        };
        let deviation = |at: usize| {
            let mean_of = |value: &dyn Fn(f64) -> f64| {
                let products = day.demand.iter().enumerate();
                let total: f64 =
                    products.map(|(each, &n)| n as f64 * value(excess(each, at))).sum();
                total / units as f64
            };
            let mean = mean_of(&|excess| excess);
            mean_of(&|excess| (excess - mean).powi(2))
        };
        let variance = stations.map(deviation).sum::<f64>() / day.stations().max(1) as f64;
        Self {
            vectors,
            rooms: packed(&|at| rooms[at]),
            excesses: (0..day.products()).flat_map(|each| packed(&|at| excess(each, at))).collect(),
            scale,
            spread: variance.sqrt().max(1.0) as f32,
        }
    }

    /// Returns a product's excess in one vector of stations.
    #[inline(always)]
    pub fn excess(&self, product: u16, vector: usize) -> Stations {
        self.excesses[usize::from(product) * self.vectors + vector]
    }
}
