//! The next station of a partial line: each person who is left, with each load that is worth trying.

use super::level::{Level, State};
use super::prices::Prices;
use super::table::{NOBODY, Table, Tasks, members};
use crate::model::bits::ones;

const MOST_TASKS: usize = Tasks::BITS as usize;
/// A set of the candidates for one station is one word.
const MOST_CANDIDATES: usize = 64;
/// The most nodes for the loads of one person.
const MOST_NODES: i64 = 20_000;

/// The end of the line at which a station is added.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

/// A task that the station may take. Candidates are numbered so that none waits for a later one.
#[derive(Clone, Copy, Default)]
struct Candidate {
    task: usize,
    value: i64,
    /// What it would cost the other people, and how much more that is than it costs this one.
    saving: i32,
    gain: i32,
    /// The candidates that wait for it.
    waiting: u64,
}

/// A load in the making.
#[derive(Clone, Copy)]
struct Load {
    chosen: u64,
    room: i64,
    /// The slack of the state that it would give.
    slack: i32,
    /// The same if the person's budget were spent to the end, on tasks without any gain.
    slack_at_budget: i32,
    /// The least value of a candidate that was passed over.
    least_passed: i64,
}

/// Adds the states that follow from others to a level.
pub struct Loads<'a> {
    table: &'a Table,
    prices: &'a Prices,
    rooms: &'a [i64],
    end: End,
    level: &'a mut Level,
    candidates: [Candidate; MOST_CANDIDATES],
    /// The state in hand, but with its next person taken.
    next: State,
    nodes: i64,
}

impl<'a> Loads<'a> {
    /// Prepares to add stations at one end.
    pub fn new(
        table: &'a Table,
        prices: &'a Prices,
        rooms: &'a [i64],
        end: End,
        level: &'a mut Level,
    ) -> Self {
        let candidates = [Candidate::default(); MOST_CANDIDATES];
        let next = State { left: 0, taken: 0, slack: 0, parent: 0 };
        Self { table, prices, rooms, end, level, candidates, next, nodes: 0 }
    }

    /// Adds all that follow from a state, which is at this `place` in its level.
    pub fn expand(&mut self, state: &State, place: usize, work: &mut i64) {
        let (table, prices) = (self.table, self.prices);
        let is_free = |person: usize| state.taken >> person & 1 == 0;
        // By task: its two lowest prices, and whose the first is.
        let mut cheapest = [(0, 0, 0); MOST_TASKS];
        // The cost of all tasks, and by person how much higher that is without them.
        let (mut cost, mut surcharges) = (0, [0; NOBODY + 1]);
        for task in members(state.left) {
            let mut offers = prices.offers[task].iter().filter(|offer| is_free(offer.1.into()));
            let [(first, person), (second, _)] =
                [(); 2].map(|()| *offers.next().expect("nobody is free"));
            cheapest[task] = (first, second, usize::from(person));
            cost += first;
            surcharges[usize::from(person)] += second - first;
        }
        let free = (0..self.rooms.len()).filter(|&person| is_free(person));
        let budgets_beside = self.budgets_beside(state);
        for person in free.filter(|&person| !table.twins[person].is_some_and(is_free)) {
            let saving = |task: usize| {
                let (first, second, cheapest) = cheapest[task];
                if cheapest == person { second } else { first }
            };
            let open = self.find_candidates(state.left, person, saving);
            let slack = budgets_beside(person) - cost - surcharges[person];
            let load = Load {
                chosen: 0,
                room: self.rooms[person],
                slack,
                slack_at_budget: slack + prices.budgets[person],
                least_passed: i64::MAX,
            };
            self.next = State { taken: state.taken | 1 << person, parent: place as u32, ..*state };
            self.nodes = 0;
            self.extend(load, open);
            self.level.is_cut |= self.nodes > MOST_NODES;
            *work -= 3 + self.nodes / 3;
        }
    }

    /// Returns, for whoever takes the next station, the most that the later ones' budgets come to.
    fn budgets_beside(&self, state: &State) -> impl Fn(usize) -> i32 + use<'a> {
        let budgets = &self.prices.budgets;
        let free = (0..budgets.len()).filter(|person| state.taken >> person & 1 == 0);
        let mut all: i32 = free.clone().map(|person| budgets[person]).sum();
        // With people to spare, only the highest count.
        let mut lowest_counted = 0;
        if budgets.len() > self.table.stations {
            let mut highest: Vec<_> = free.map(|person| budgets[person]).collect();
            highest.sort_unstable_by(|one, other| other.cmp(one));
            highest.truncate(self.table.stations - state.taken.count_ones() as usize);
            (all, lowest_counted) = (highest.iter().sum(), highest[highest.len() - 1]);
        }
        move |person| all - budgets[person].max(lowest_counted)
    }

    /// Finds the tasks that fit the person along with all that they wait for. Returns their set.
    fn find_candidates(
        &mut self,
        left: Tasks,
        person: usize,
        saving: impl Fn(usize) -> i32,
    ) -> u64 {
        let table = self.table;
        let (values, prices) = (&table.values[person], &self.prices.of_person[person]);
        let (earlier, later) = match self.end {
            End::Front => (&table.ancestors, &table.descendants),
            End::Back => (&table.descendants, &table.ancestors),
        };
        let (mut open, mut count, mut numbers) = (left, 0, [0_u8; MOST_TASKS]);
        while open != 0 {
            let task = match self.end {
                End::Front => open.trailing_zeros(),
                End::Back => open.ilog2(),
            } as usize;
            open &= !(1 << task);
            let awaited = members(earlier[task] & left);
            let room = self.rooms[person] - values[task];
            if room < 0 || awaited.clone().map(|other| values[other]).sum::<i64>() > room {
                open &= !later[task];
                continue;
            }
            if count == MOST_CANDIDATES {
                self.level.is_cut = true;
                break;
            }
            let (value, saving) = (values[task], saving(task));
            self.candidates[count] =
                Candidate { task, value, saving, gain: saving - prices[task], waiting: 0 };
            awaited.for_each(|other| {
                self.candidates[usize::from(numbers[other])].waiting |= 1 << count
            });
            numbers[task] = count as u8;
            count += 1;
        }
        u64::MAX.unbounded_shr((MOST_CANDIDATES - count) as u32)
    }

    /// Tries the load with each of the `open` candidates in turn, and then without it.
    fn extend(&mut self, mut load: Load, mut open: u64) {
        // What all the open candidates could still save, and gain.
        let (mut savings, mut gains, mut unseen) = (0, 0, open);
        while unseen != 0 {
            let at = unseen.trailing_zeros() as usize % MOST_CANDIDATES;
            let candidate = &self.candidates[at];
            if candidate.value > load.room {
                open &= !(candidate.waiting | 1 << at);
            } else {
                savings += candidate.saving;
                gains += candidate.gain.max(0);
            }
            unseen &= open & (unseen - 1);
        }
        while (load.slack + savings).min(load.slack_at_budget + gains) >= self.level.least_slack {
            self.nodes += 1;
            if open == 0 || self.nodes > MOST_NODES {
                // A load that could take one more task is no better than the one that has it.
                if load.least_passed > load.room && load.chosen != 0 {
                    self.add(load);
                }
                return;
            }
            let at = open.trailing_zeros() as usize % MOST_CANDIDATES;
            let candidate = self.candidates[at];
            let with_it = Load {
                chosen: load.chosen | 1 << at,
                room: load.room - candidate.value,
                slack: load.slack + candidate.saving,
                slack_at_budget: load.slack_at_budget + candidate.gain,
                ..load
            };
            self.extend(with_it, open & (open - 1));
            load.least_passed = load.least_passed.min(candidate.value);
            let passed = open & (candidate.waiting | 1 << at);
            open &= !passed;
            for passed in ones(passed).map(|at| &self.candidates[at % MOST_CANDIDATES]) {
                savings -= passed.saving;
                gains -= passed.gain.max(0);
            }
        }
    }

    fn add(&mut self, load: Load) {
        let tasks =
            ones(load.chosen).fold(0, |tasks: Tasks, at| tasks | 1 << self.candidates[at].task);
        if load.slack >= self.level.least_slack {
            self.level.add(State { left: self.next.left & !tasks, slack: load.slack, ..self.next });
        }
    }
}
