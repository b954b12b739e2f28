//! States that another state of the same layer makes needless.

use super::state_table::StateTable;
use crate::additive::model::{Direction, Model};
use crate::model::{Load, bits};

/// Returns whether a state with peaks no higher has placed one more task at `end`, or has placed a
/// dominant task instead of a weaker one. Whatever completes this state then completes that one
/// too.
pub fn is_dominated<L: Load>(
    model: &Model<L>,
    layer: &StateTable<L>,
    index: usize,
    end: Direction,
    work: &mut i64,
) -> bool {
    let (state, set, view) = (&layer.states[index], layer.set(index), model.view(end));
    let is_ready =
        |task| view.graph.predecessors.of(task).all(|before| !bits::contains(set, before));
    let has_rival = |differences: &[usize]| {
        let hash = differences.iter().fold(state.hash, |hash, &task| hash ^ model.keys[task]);
        layer.with_hash(hash).any(|rival| {
            let differing = set.iter().zip(layer.set(rival)).map(|(a, b)| (a ^ b).count_ones());
            let differs =
                |&task| bits::contains(set, task) != bits::contains(layer.set(rival), task);
            layer.states[rival].peaks.fits(state.peaks)
                && differing.sum::<u32>() as usize == differences.len()
                && differences.iter().all(differs)
        })
    };
    *work -= model.loads.len() as i64 / 4;
    bits::members(set).filter(|&task| is_ready(task)).any(|task| {
        let dominated = view.dominates.get(task).into_iter().flatten().zip(set).enumerate();
        let mut placed = dominated.flat_map(|(word, (dominated, left))| {
            bits::ones(dominated & !left).map(move |bit| word * 64 + bit)
        });
        *work -= 2;
        has_rival(&[task])
            || placed.any(|weaker| {
                *work -= 2;
                has_rival(&[task, weaker]) && is_ready(weaker)
            })
    })
}
