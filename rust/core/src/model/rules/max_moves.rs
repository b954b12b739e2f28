//! A limit on the tasks that leave today's station.

use crate::model::restrictions::Restrictions;

/// Reads the rule. Its one row holds the limit.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    for &most in rows.iter().flatten() {
        restrictions.moves.limit_to(most);
    }
    Some(())
}
