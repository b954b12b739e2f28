//! A limit on the kinds of equipment in a station.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::resources::ResourceLimit;

/// Reads the rule. The first row holds the limit, and each other row the tasks that need one kind.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    let (first, tasks_by_kind) = rows.split_first()?;
    restrictions.require_tasks(tasks_by_kind.iter().flatten())?;
    let limit = ResourceLimit::new(*first.first()?, tasks_by_kind, restrictions.task_count());
    restrictions.resources = Some(limit);
    Some(())
}
