//! The most overload that a station may have in a day, in a launch order that the search chooses.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::products::OverloadLimit;
use crate::model::sizes::is_valid_demand;

/// Reads the rule, which needs `window`. The first row holds the cycle and the most overload, and
/// the second each product's units.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    let [limits, demand] = rows else { return None };
    let [cycle, most] = <[usize; 2]>::try_from(&limits[..]).ok()?.map(i64::try_from);
    let (cycle, most, products) = (cycle.ok()?, most.ok()?, restrictions.products.as_mut()?);
    let is_valid = demand.len() == products.count
        && is_valid_demand(demand)
        && products.shortest_window() >= cycle;
    is_valid.then(|| {
        let demand = demand[..].into();
        products.overload = Some(OverloadLimit { cycle, most, demand, order: [].into() });
    })
}
