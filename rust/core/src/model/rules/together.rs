//! Tasks that must share a station.
//!
//! Where such tasks can be merged into one, the caller does that instead.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::groups::Groups;

/// Reads the rule. Each row holds one group, and no task may be in two.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    restrictions.groups = Some(Groups::new(rows, restrictions.task_count())?);
    Some(())
}
