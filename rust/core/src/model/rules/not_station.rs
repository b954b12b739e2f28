//! Tasks that must not take some stations.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::places::Ban;

/// Reads the rule. Each row holds a task, and the first and the last station of a range.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    let mut bans = Vec::with_capacity(rows.len());
    for row in rows {
        let [task, first, last] = row[..].try_into().ok()?;
        let barred = first..last.checked_add(1)?;
        bans.push(Ban { tasks: vec![task], stations: vec![barred] });
    }
    restrictions.places.add_bans(bans)
}
