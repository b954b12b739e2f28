//! Step 1: draw a sequence of the tasks (the paper's figure 6).

use super::tasks::Tasks;
use crate::load::{FIRST_RISK, Load};
use crate::random::Random;

pub struct Sequencer<'a, L> {
    tasks: &'a Tasks<L>,
    /// ⌈Λ × candidates⌉, by the number of candidates.
    admitted: Vec<u32>,
    predecessor_counts: Vec<u32>,
    waiting_for: Vec<u32>,
    /// Best rank last, where taking one out moves the fewest others.
    candidates: Vec<u32>,
    tied: Vec<(i128, u32, usize)>,
    sequence: Vec<u32>,
}

impl<'a, L: Load> Sequencer<'a, L> {
    pub fn new(tasks: &'a Tasks<L>, (numerator, denominator): (u32, u32)) -> Self {
        let count = tasks.count();
        let admit = |candidates: u64| {
            let share = (candidates * u64::from(numerator)).div_ceil(denominator.max(1).into());
            share.max(1).min(candidates) as u32
        };
        Self {
            tasks,
            admitted: (0..=count as u64).map(admit).collect(),
            predecessor_counts: (0..count)
                .map(|task| tasks.predecessors.of(task).len() as u32)
                .collect(),
            waiting_for: vec![0; count],
            candidates: Vec::with_capacity(count),
            tied: Vec::with_capacity(count),
            sequence: vec![0; count],
        }
    }

    #[inline(always)]
    pub fn draw(&mut self, mut random: Random) -> &[u32] {
        let tasks = self.tasks;
        self.waiting_for.copy_from_slice(&self.predecessor_counts);
        let free = (0..tasks.count() as u32).rev();
        self.candidates
            .extend(free.filter(|&task| self.waiting_for[task as usize] == 0));
        let mut placed = L::zero();
        for position in 0..tasks.count() {
            let count = self.candidates.len();
            let drawn = count - 1 - random.below(self.admitted[count] as usize);
            let index = self.break_tie(drawn, placed, position + 1);
            let task = self.candidates.remove(index);
            self.sequence[position] = task;
            placed += tasks.loads[task as usize];
            for next in tasks.successors.of(task as usize) {
                self.waiting_for[next] -= 1;
                if self.waiting_for[next] == 0 {
                    let at = self
                        .candidates
                        .partition_point(|&other| other > next as u32);
                    self.candidates.insert(at, next as u32);
                }
            }
        }
        &self.sequence
    }

    /// Only candidates that share the drawn one's f can change places with it, so only they need g.
    #[inline(always)]
    fn break_tie(&mut self, drawn: usize, placed: L, position: usize) -> usize {
        let ties = &self.tasks.ties[self.candidates[drawn] as usize];
        if ties.len() == 1 {
            return drawn;
        }
        let ahead = self.candidates[drawn + 1..]
            .iter()
            .take_while(|&task| ties.contains(task))
            .count();
        self.tied.clear();
        for index in (0..=drawn + ahead).rev() {
            let task = self.candidates[index];
            if !ties.contains(&task) {
                break;
            }
            self.tied.push((
                irregularity(self.tasks, task as usize, placed, position),
                task,
                index,
            ));
        }
        self.tied.select_nth_unstable(ahead).1.2
    }
}

/// g (equation 11) times the number of tasks, less the terms that all candidates share.
#[inline(always)]
fn irregularity<L: Load>(tasks: &Tasks<L>, task: usize, placed: L, position: usize) -> i128 {
    let (count, position) = (tasks.count() as i128, position as i128);
    let term = |lane: usize| {
        let risk = i128::from(tasks.loads[task].get(lane));
        let lead =
            count * i128::from(placed.get(lane)) - position * i128::from(tasks.total.get(lane));
        risk * (2 * lead + count * risk)
    };
    (FIRST_RISK..FIRST_RISK + tasks.factors).map(term).sum()
}
