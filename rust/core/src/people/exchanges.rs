//! The steps of a walk with people: shifts and swaps of tasks, and swaps of people.

use crate::general::{Change, Exchanges, GeneralProblem, Priced, Visit, Workforce};
use crate::model::{Exchange, Line, Neighbourhood, Random, draw, exponential};

/// One try in so many swaps two people.
const TRIES_PER_SWAP: usize = 32;
/// A swap is tried at so many times the temperature, since no task has yet made way for it.
const SWAP_HEAT: f32 = 3.0;
/// What it costs to move someone from today's station, in temperatures. Without a price, people who
/// are alike would drift all over the line.
const PERSON_MOVE_PRICE: f32 = 0.5;

/// A line with its people.
pub struct PeopleExchanges<'a> {
    problem: &'a GeneralProblem,
    workforce: &'a Workforce,
    line: Neighbourhood,
    /// By person: their station, if they work.
    station_of_person: Vec<Option<usize>>,
    /// By station: how far its risks pass its person's own limits.
    over_limits: Vec<f64>,
    people_moved: usize,
}

impl<'a> PeopleExchanges<'a> {
    /// Starts at a line, and counts in `priced` what does not suit its people.
    pub fn new(problem: &'a GeneralProblem, line: &Line, priced: &mut Priced) -> Self {
        let workforce = problem.people();
        let mut walk = Self {
            problem,
            workforce,
            line: Neighbourhood::new(&problem.base, &line.station_of),
            station_of_person: vec![None; workforce.count()],
            over_limits: vec![0.0; line.people.len()],
            people_moved: workforce.moves_in(&line.people),
        };
        for (station, &person) in line.people.iter().enumerate() {
            walk.station_of_person[person] = Some(station);
            priced.costs.barred_tasks().count(walk.barred_in(station, person));
            walk.set_over_limits(priced, station, walk.over_limits_after(priced, station, 0, 0));
        }
        walk
    }

    /// Returns how many of a station's tasks a person cannot do.
    fn barred_in(&self, station: usize, person: usize) -> isize {
        let tasks = self.line.members[station].iter();
        tasks.filter(|&&task| self.workforce.is_barred(person, task)).count() as isize
    }

    /// For the arguments, see `Priced::risk_after`.
    #[inline(always)]
    fn over_limits_after(
        &self,
        priced: &Priced,
        station: usize,
        index: usize,
        affected: u64,
    ) -> f64 {
        let risk = |factor: usize| priced.risk_after(station, index, factor, affected);
        self.over_limits_of(priced.workplaces.people[station], risk)
    }

    /// Returns how far some risks pass a person's limits. They are counted to the nearest step.
    #[inline(always)]
    fn over_limits_of(&self, person: usize, risk: impl Fn(usize) -> f64) -> f64 {
        let limits = self.workforce.limits(person).iter().enumerate();
        limits.map(|(factor, &limit)| (risk(factor) - limit as f64 - 0.499).max(0.0)).sum()
    }

    fn set_over_limits(&mut self, priced: &mut Priced, station: usize, over: f64) {
        let before = std::mem::replace(&mut self.over_limits[station], over);
        priced.costs.own_limits().count(isize::from(over > 0.0) - isize::from(before > 0.0));
    }

    /// Makes an exchange of tasks if it costs no more than the allowance. Returns whether it did.
    #[inline(always)]
    fn try_tasks(&mut self, priced: &mut Priced, exchange: Exchange, mut allowance: f32) -> bool {
        let Exchange { task, source, target, other } = exchange;
        let (base, workforce) = (&self.problem.base, self.workforce);
        let [giver, taker] = [source, target].map(|station| priced.workplaces.people[station]);
        let more_barred = |task: usize| {
            isize::from(workforce.is_barred(taker, task))
                - isize::from(workforce.is_barred(giver, task))
        };
        let barred = more_barred(task) - other.map_or(0, more_barred);
        allowance -= priced.costs.barred_tasks().of_count(barred);
        let mut split = 0;
        if let Some(groups) = &base.restrictions.groups {
            split = groups.more_split_pairs(&self.line.station_of, task, target, other);
            allowance -= priced.costs.split_pairs().of_count(split);
        }
        let own_limits = *priced.costs.own_limits();
        allowance += own_limits.penalty(self.over_limits[source])
            + own_limits.penalty(self.over_limits[target]);

        let other = other.unwrap_or(base.task_count());
        let change = |workplace: usize, person: usize, leaving: usize, entering: usize| {
            let [leaving, entering] = [leaving, entering].map(|task| workforce.row(person, task));
            Change { workplace, leaving, entering, operators: 1 }
        };
        let changes = [change(target, taker, other, task), change(source, giver, task, other)];
        let affected = self.problem.factors.affected[task] | self.problem.factors.affected[other];
        allowance = if base.restrictions.are_joint() || base.has_own_areas() {
            priced.spend::<false>(&changes, affected, allowance)
        } else {
            priced.spend::<true>(&changes, affected, allowance)
        };
        if allowance < 0.0 {
            return false;
        }
        let over = [(target, 0), (source, 1)]
            .map(|(station, index)| self.over_limits_after(priced, station, index, affected));
        if allowance < own_limits.penalty(over[0]) + own_limits.penalty(over[1])
            || !self.line.allows(base, exchange)
        {
            return false;
        }
        priced.apply(&changes, affected);
        self.line.apply(base, exchange);
        self.set_over_limits(priced, target, over[0]);
        self.set_over_limits(priced, source, over[1]);
        priced.costs.barred_tasks().count(barred);
        priced.costs.split_pairs().count(split);
        true
    }

    /// Returns the stations that change hands if a person takes a station, each with its new
    /// person, and how many people would then have moved. `None` if that is not allowed.
    fn swap(&self, priced: &Priced, station: usize, person: usize) -> Option<Swap> {
        let (people, other) = (&priced.workplaces.people, priced.workplaces.people[station]);
        let changes =
            [Some((station, person)), self.station_of_person[person].map(|at| (at, other))];
        let mut people_moved = self.people_moved;
        if self.workforce.has_residents() {
            for (at, new) in changes.into_iter().flatten() {
                people_moved += self.workforce.moves(new, at, people.len());
                people_moved -= self.workforce.moves(people[at], at, people.len());
            }
        }
        let is_allowed = self.problem.most_person_moves.is_none_or(|most| people_moved <= most);
        (is_allowed && person != other).then_some(Swap { changes, people_moved })
    }

    /// Makes a swap of people if it costs no more than the allowance. Returns whether it did.
    fn try_people(&mut self, priced: &mut Priced, swap: &Swap, mut allowance: f32) -> bool {
        let changes = swap.changes.map(|change| {
            change.map(|(station, new)| (station, priced.workplaces.people[station], new))
        });
        let changes = changes.into_iter().flatten();
        let more_barred = |(at, old, new)| self.barred_in(at, new) - self.barred_in(at, old);
        let barred = changes.clone().map(more_barred).sum();
        allowance -= priced.costs.barred_tasks().of_count(barred);
        let own_limits = *priced.costs.own_limits();
        // Between people who have the same times, only their own limits can make up for that.
        let has_same_times =
            |(_, old, new)| self.workforce.row(old, 0) == self.workforce.row(new, 0);
        if changes.clone().all(has_same_times) {
            let more_over = |(station, _, new): (usize, usize, usize)| {
                let over =
                    self.over_limits_of(new, |factor| priced.risk_after(station, 0, factor, 0));
                own_limits.penalty(over) - own_limits.penalty(self.over_limits[station])
            };
            if allowance < changes.clone().map(more_over).sum() {
                return false;
            }
        }
        let cost = |priced: &Priced, station: usize| {
            priced.cost_of(station)
                + own_limits.penalty(self.over_limits_after(priced, station, 0, 0))
        };
        allowance += changes.clone().map(|(station, ..)| cost(priced, station)).sum::<f32>();
        let mut handed_over = 0;
        for (station, _, new) in changes.clone() {
            if allowance >= 0.0 {
                priced.hand_over(station, &self.line.members[station], new);
                allowance -= cost(priced, station);
                handed_over += 1;
            }
        }
        if allowance < 0.0 {
            for (station, old, _) in changes.take(handed_over) {
                priced.hand_over(station, &self.line.members[station], old);
            }
            return false;
        }
        changes.clone().for_each(|(_, old, _)| self.station_of_person[old] = None);
        for (station, _, new) in changes {
            self.station_of_person[new] = Some(station);
            self.set_over_limits(priced, station, self.over_limits_after(priced, station, 0, 0));
        }
        priced.costs.barred_tasks().count(barred);
        priced.find_peaks();
        self.people_moved = swap.people_moved;
        true
    }

    /// Draws a station, and either anyone or whoever stands there today.
    fn draw_swap(&self, priced: &Priced, bits: u64) -> Option<Swap> {
        let station = draw(bits, 0, self.over_limits.len());
        let resident = (draw(bits, 2, 4) == 0).then(|| self.workforce.resident(station)).flatten();
        self.swap(priced, station, resident.unwrap_or(draw(bits, 1, self.workforce.count())))
    }
}

/// Someone takes a station. Whoever had it takes their place, which may be off the line.
struct Swap {
    /// Each station with its new person.
    changes: [Option<(usize, usize)>; 2],
    people_moved: usize,
}

impl Exchanges for PeopleExchanges<'_> {
    fn line(&self, priced: &Priced) -> Line {
        priced.workplaces.line(&self.line.station_of)
    }

    fn sweep(
        &mut self,
        priced: &mut Priced,
        temperature: f32,
        tries: usize,
        random: &mut Random,
        visit: Visit,
    ) {
        let (base, counts_moves) = (&self.problem.base, priced.move_price > 0.0);
        self.line.shuffle_legs(base, random);
        for done in 1..=tries {
            let bits = random.bits();
            let allowance = exponential(draw(bits, 3, 1 << 16));
            if done % TRIES_PER_SWAP == 0 {
                let Some(swap) = self.draw_swap(priced, bits) else { continue };
                let more_moves = swap.people_moved as f32 - self.people_moved as f32;
                let allowance =
                    (allowance - PERSON_MOVE_PRICE * more_moves) * temperature * SWAP_HEAT;
                if !self.try_people(priced, &swap, allowance) {
                    continue;
                }
            } else {
                let exchange = if counts_moves && done % 2 == 0 {
                    self.line.draw_homeward(base, bits)
                } else {
                    self.line.draw(bits)
                };
                let Some(exchange) = exchange else { continue };
                let moved = if counts_moves {
                    exchange.moves_after(base, priced.moved)
                } else {
                    priced.moved
                };
                let Some(allowance) = priced.after_moves(moved, allowance) else { continue };
                if !self.try_tasks(priced, exchange, allowance * temperature) {
                    continue;
                }
                priced.moved = moved;
            }
            visit(priced, &|| self.line(priced));
        }
    }

    /// Swaps two people, whatever it costs.
    fn shake(&mut self, priced: &Priced, random: &mut Random) -> Option<Line> {
        let swap = self.draw_swap(priced, random.bits())?;
        let mut line = self.line(priced);
        swap.changes.into_iter().flatten().for_each(|(station, new)| line.people[station] = new);
        Some(line)
    }
}
