//! The NIOSH Composite Lifting Index, or the index of a station's heaviest load if that is higher.
//!
//! `hours` holds one number, the duration of the work. The other columns hold each task's lifts a
//! minute (`frequency`), its frequency-independent index with the `mean` and the `highest` load,
//! whether it starts `low`, and its `rank` by falling single-task index.

use rustc_hash::FxHashMap;

use super::category::{BEYOND, NEAR, TOP_CATEGORY, category_of, higher};
use super::columns::{Lanes, column};

const BANDS: [f64; 3] = [1.0, 2.0, 3.0];
const LONGEST_DAY: f64 = 8.0;
/// By duration: the frequency multipliers in hundredths at 0.2, 0.5, 1, 2, 3 and so on lifts a
/// minute, and the most lifts a minute if one of them starts low.
const TABLES: [(&[u8], f64); 3] = [
    (&[100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 34, 31, 28], 12.0),
    (&[95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 23, 21], 10.0),
    (&[85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 15, 13], 8.0),
];

/// The lifts of a line, and the frequency multipliers for its day.
#[derive(Clone, Debug)]
pub struct Lifting {
    pub frequency: usize,
    pub low: usize,
    /// The multiplier at each tenth of a lift a minute, and its rise to the next tenth.
    multipliers: Vec<(f64, f64)>,
    /// The most lifts a minute: if all start high, and if one starts low.
    most: [f64; 2],
    /// By rank.
    lifts: Vec<Lift>,
    /// The lowest frequency-independent index of any lift.
    lightest: f64,
    /// Added to the category of a station with lifts. On a day that is too long for the method it
    /// gives them all the top category, while a limit can still tell them apart.
    surcharge: f64,
}

#[derive(Clone, Copy, Debug)]
struct Lift {
    row: usize,
    frequency: f64,
    single_task_index: f64,
    independent_index: f64,
    /// The least by which this lift, or one that ranks before it, exceeds a lightest lift that is
    /// as frequent.
    least_surplus: f64,
}

impl Lifting {
    /// Reads the columns, or returns `None` if they are wrong.
    pub fn new(columns: &[(String, Vec<f64>)], lanes: &mut Lanes) -> Option<Self> {
        let hours = *column(columns, "hours")?.first()?;
        let (table, most_if_low) = TABLES[usize::from(hours > 1.0) + usize::from(hours > 2.0)];
        let rows = lanes.task_of.len();
        let named = |name| column(columns, name).filter(|values| values.len() == rows);
        let (frequency, rank) = (named("frequency")?, named("rank")?);
        let (mean, highest) = (named("mean")?, named("highest")?);
        let mut order: Vec<_> = (0..rows).filter(|&row| frequency[row] > 0.0).collect();
        order.sort_by(|&a, &b| rank[a].total_cmp(&rank[b]));
        let mut lifting = Self {
            frequency: lanes.add(frequency)?,
            low: lanes.add(named("low")?)?,
            multipliers: by_tenths(table),
            most: [(table.len() - 2) as f64, most_if_low],
            lifts: Vec::new(),
            lightest: order.iter().map(|&row| mean[row]).reduce(f64::min).unwrap_or(0.0),
            surcharge: if hours > LONGEST_DAY { TOP_CATEGORY } else { 0.0 },
        };
        let mut least_surplus = f64::INFINITY;
        for row in order {
            let strain = lifting.strain(frequency[row]);
            least_surplus = least_surplus.min((mean[row] - lifting.lightest) * strain);
            lifting.lifts.push(Lift {
                row,
                frequency: frequency[row],
                single_task_index: mean[row] * strain,
                independent_index: highest[row],
                least_surplus,
            });
        }
        Some(lifting)
    }

    /// Returns the row of each lift, by rank.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.lifts.iter().map(|lift| lift.row)
    }

    /// Returns the rank of each row's lift, or `None` if one of the rows has no lift.
    pub fn ranks_of(&self, rows: &[usize]) -> Option<Vec<u32>> {
        let ranks: FxHashMap<_, _> = self.rows().zip(0..).collect();
        rows.iter().map(|row| ranks.get(row).copied()).collect()
    }

    /// One over the frequency multiplier. It never falls as the frequency rises.
    #[inline(always)]
    fn strain(&self, frequency: f64) -> f64 {
        let tenths = frequency * 10.0;
        let at = (tenths as u32).min(self.multipliers.len() as u32 - 1);
        let (multiplier, rise) = self.multipliers[at as usize];
        1.0 / (multiplier + rise * (tenths - f64::from(at)))
    }

    #[inline(always)]
    fn beyond(&self, sum: &impl Fn(usize) -> f64) -> Option<f64> {
        let excess = sum(self.frequency) - self.most[usize::from(sum(self.low) > 0.0)];
        (excess > NEAR).then_some(BEYOND + excess)
    }

    /// Returns the category of a station with these sums, and with lifts of these rising ranks.
    #[inline(always)]
    pub fn category(&self, sum: impl Fn(usize) -> f64, lifts: &[u32]) -> f64 {
        let Some((&first, others)) = lifts.split_first() else { return 1.0 };
        if let Some(category) = self.beyond(&sum) {
            return category;
        }
        let first = &self.lifts[first as usize];
        let (mut frequency, mut index) = (first.frequency, first.single_task_index);
        let mut heaviest = first.independent_index;
        let mut before = self.strain(frequency);
        for lift in others.iter().map(|&rank| &self.lifts[rank as usize]) {
            frequency += lift.frequency;
            let after = self.strain(frequency);
            index += lift.independent_index * (after - before);
            heaviest = higher(heaviest, lift.independent_index);
            before = after;
        }
        category_of(BANDS, higher(index, heaviest)) + self.surcharge
    }

    /// Returns a category that no further lift can bring the station below. More lifts can lower
    /// the index, but not below the worst single lift's. Nor can it fall below what it would be if
    /// every lift after the worst were the lightest of the line.
    #[inline(always)]
    pub fn least_category(&self, sum: impl Fn(usize) -> f64, worst_lift: Option<u32>) -> f64 {
        let frequency = sum(self.frequency);
        self.beyond(&sum).unwrap_or_else(|| {
            let light = if frequency > 0.0 { self.lightest * self.strain(frequency) } else { 0.0 };
            let worst = worst_lift.map(|rank| &self.lifts[rank as usize]);
            let with_worst = |lift: &Lift| {
                let alone = higher(lift.single_task_index, lift.independent_index);
                higher(alone, light + lift.least_surplus)
            };
            let surcharge = if frequency > 0.0 { self.surcharge } else { 0.0 };
            category_of(BANDS, worst.map_or(light, with_worst)) + surcharge
        })
    }
}

/// Every point of the table is a whole number of tenths, so this is the same function.
fn by_tenths(table: &[u8]) -> Vec<(f64, f64)> {
    let tenths = |entry: usize| if entry < 2 { [2, 5][entry] } else { 10 * (entry - 1) };
    let value = |entry: usize| f64::from(table[entry]) / 100.0;
    let mut multipliers = vec![(value(0), 0.0); tenths(0)];
    for entry in 1..table.len() {
        let steps = tenths(entry) - tenths(entry - 1);
        let rise = (value(entry) - value(entry - 1)) / steps as f64;
        multipliers.extend((0..steps).map(|step| (value(entry - 1) + rise * step as f64, rise)));
    }
    multipliers.push((value(table.len() - 1), 0.0));
    multipliers
}
