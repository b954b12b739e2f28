//! Equipment that is installed in some stations only.

use crate::model::restrictions::Restrictions;
use crate::model::restrictions::places::Ban;

/// Reads the rule. Each kind of equipment has two rows: the tasks that need it, and the stations
/// that have it, in rising order.
pub fn read(rows: &[Vec<usize>], restrictions: &mut Restrictions) -> Option<()> {
    let mut bans = Vec::new();
    for kind in rows.chunks(2) {
        let [tasks, equipped] = kind else { return None };
        if !equipped.is_sorted() {
            return None;
        }
        bans.push(Ban::except_in(tasks.clone(), equipped));
    }
    restrictions.places.add_bans(bans)
}
