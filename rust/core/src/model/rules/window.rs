//! The longest that an operator can stay with one unit, of whatever product.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::products::ProductLimits;
use crate::model::sizes::{MAX_PRODUCTS, MAX_TOTAL, adds_up_safely};

/// Reads the rule. The first row holds the window, and then the own windows of the first stations.
/// Each further row holds a product's time for every task.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    let whole = |row: &Vec<usize>| row.iter().map(|&value| i64::try_from(value).ok()).collect();
    let rows: Vec<Vec<i64>> = rows.iter().map(whole).collect::<Option<_>>()?;
    let (windows, products) = rows.split_first()?;
    let (&window, own_windows) = windows.split_first()?;
    let tasks = restrictions.task_count();
    let is_valid = (1..=MAX_PRODUCTS).contains(&products.len())
        && windows.iter().all(|&window| window <= MAX_TOTAL)
        && products.iter().all(|times| times.len() == tasks && adds_up_safely(times));
    is_valid.then(|| {
        let times = (0..tasks).flat_map(|task| products.iter().map(move |times| times[task]));
        let limits =
            ProductLimits::new(products.len(), times.collect(), window, own_windows.into());
        restrictions.products = Some(limits);
    })
}
