//! Tasks that must not share a station.

use crate::model::restrictions::Restrictions;

/// Reads the rule. Each row holds tasks that are all apart from each other.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    restrictions.require_tasks(rows.iter().flatten())?;
    restrictions.conflicts.add(rows);
    Some(())
}
