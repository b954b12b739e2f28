//! Sets of tasks as bits in slices of words.

/// Returns whether the task is in the set.
#[inline(always)]
pub fn contains(set: &[u64], task: usize) -> bool {
    set[task / 64] >> (task % 64) & 1 == 1
}

/// Adds the task to the set or, if it is there, takes it out.
#[inline(always)]
pub fn toggle(set: &mut [u64], task: usize) {
    set[task / 64] ^= 1 << (task % 64);
}

/// Returns the set of some tasks, out of so many.
pub fn set_of(task_count: usize, tasks: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = vec![0; task_count.div_ceil(64)];
    for task in tasks {
        set[task / 64] |= 1 << (task % 64);
    }
    set
}

/// Returns the positions of a word's set bits, lowest first.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// Returns the lowest member that is not below `start`.
#[inline(always)]
pub fn first_from(set: &[u64], start: usize) -> Option<usize> {
    let (mut index, mut mask) = (start / 64, u64::MAX << (start % 64));
    while set.get(index)? & mask == 0 {
        (index, mask) = (index + 1, u64::MAX);
    }
    Some(index * 64 + (set[index] & mask).trailing_zeros() as usize)
}

/// Returns the tasks of a set, lowest first.
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let words = set.iter().enumerate();
    words.flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}
