//! Tasks that must stay in a range of stations.

use crate::model::restrictions::Restrictions;

/// Reads the rule. Each row holds a task, and its first and last station.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    for row in rows {
        let [task, first, last] = row[..].try_into().ok()?;
        restrictions.places.confine(task, first, last)?;
    }
    Some(())
}
