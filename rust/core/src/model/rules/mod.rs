//! The list of the rules that restrict where tasks go. Those on a station's sums are listed in
//! `station_rules`.
//!
//! A rule comes as rows of whole numbers, and its module says what they hold. It only turns them
//! into `Restrictions`, which every search, bound and check honours.

mod apart;
mod fixed_station;
mod max_equipment;
mod max_moves;
mod max_overload;
mod not_station;
mod station_table;
mod together;
mod window;

use std::collections::HashMap;

use super::restrictions::Restrictions;
use super::restrictions::move_budget::MoveBudget;
use super::station_rules::StationRules;

/// The rows of each rule in force, by the rule's name.
pub type RuleRows = HashMap<String, Vec<Vec<usize>>>;

/// Adds a rule to the restrictions. It returns `None` if the rows are wrong.
type Reader = fn(&[Vec<usize>], &mut Restrictions) -> Option<()>;

/// A rule comes after any that it builds on.
const RULES: &[(&str, Reader)] = &[
    ("apart", apart::read),
    ("fixed_station", fixed_station::read),
    ("max_equipment", max_equipment::read),
    ("max_moves", max_moves::read),
    ("not_station", not_station::read),
    ("station_table", station_table::read),
    ("together", together::read),
    ("window", window::read),
    ("max_overload", max_overload::read),
];

/// Returns what the rules restrict, or `None` if one is unknown or wrong.
///
/// `homes` holds pairs of a task and its station today.
pub fn read_rules(
    mut given: RuleRows,
    homes: &[(usize, usize)],
    times: &[i64],
    stations: usize,
) -> Option<Restrictions> {
    let mut restrictions = Restrictions::none(times.len(), stations);
    restrictions.moves = MoveBudget::unlimited(homes, times.len())?;
    let mut rows_of = |name: &str| given.remove(name).filter(|rows| !rows.is_empty());
    for (name, read) in RULES {
        if let Some(rows) = rows_of(name) {
            read(&rows, &mut restrictions)?;
        }
    }
    restrictions.station_rules = StationRules::read(rows_of, times)?;
    given.is_empty().then_some(restrictions)
}
