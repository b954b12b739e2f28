//! The shifts and swaps that lead from a line to another with the same precedences and rules.

use super::line::tasks_by_station;
use super::problem::Problem;
use super::random::Random;
use super::route::Legs;

/// A task goes to another station, and perhaps a task there takes its place.
#[derive(Clone, Copy)]
pub struct Exchange {
    pub task: usize,
    pub source: usize,
    pub target: usize,
    pub other: Option<usize>,
}

/// A line, with the stations that each of its tasks could go to.
pub struct Neighbourhood {
    pub station_of: Vec<usize>,
    pub members: Vec<Vec<usize>>,
    /// The first and last station that each task's neighbours leave it.
    ranges: Vec<(usize, usize)>,
    /// Where the route has legs.
    legs: Option<Box<dyn Legs>>,
}

/// Returns a number below `count`, from one of the four parts of a random word.
#[inline(always)]
pub fn draw(bits: u64, part: u32, count: usize) -> usize {
    (usize::from((bits >> (16 * part)) as u16) * count) >> 16
}

impl Neighbourhood {
    /// Starts at a line, which must keep the links.
    pub fn new(problem: &Problem, station_of: &[usize]) -> Self {
        let members = tasks_by_station(station_of);
        let legs = problem.legs(station_of);
        let mut line = Self { station_of: station_of.to_vec(), members, ranges: Vec::new(), legs };
        line.find_ranges(problem);
        line
    }

    fn find_ranges(&mut self, problem: &Problem) {
        self.ranges = (0..self.station_of.len()).map(|task| self.range(problem, task)).collect();
    }

    /// Draws other legs. A task that changes its leg gives its neighbours other stations to go to.
    pub fn shuffle_legs(&mut self, problem: &Problem, random: &mut Random) {
        if let Some(legs) = &mut self.legs {
            legs.shuffle(&problem.graph, random);
            self.find_ranges(problem);
        }
    }

    /// A line may have fewer stations than its problem allows.
    #[inline(always)]
    fn range(&self, problem: &Problem, task: usize) -> (usize, usize) {
        let (first, last) = problem.range(task, &self.station_of, self.legs.as_deref());
        (first, last.min(self.members.len() - 1))
    }

    /// Draws a task, a station in its range, and perhaps a task there. It uses three parts of
    /// `bits`.
    #[inline(always)]
    pub fn draw(&self, bits: u64) -> Option<Exchange> {
        let task = draw(bits, 0, self.station_of.len());
        self.draw_partner(task, self.draw_target(task, bits)?, bits)
    }

    /// Draws another station in a task's range. It uses the second part of `bits`.
    #[inline(always)]
    pub fn draw_target(&self, task: usize, bits: u64) -> Option<usize> {
        let (first, last) = self.ranges[task];
        let target = (first < last).then(|| first + draw(bits, 1, last - first))?;
        Some(target + usize::from(target >= self.station_of[task]))
    }

    /// Draws an exchange with today's station as the target.
    pub fn draw_homeward(&self, problem: &Problem, bits: u64) -> Option<Exchange> {
        let task = draw(bits, 0, self.station_of.len());
        let homes = &problem.restrictions.moves.homes[task];
        let home = *homes.get(draw(bits, 1, homes.len()))?;
        let is_open = home != self.station_of[task] && self.can_take(task, home);
        is_open.then(|| self.draw_partner(task, home, bits))?
    }

    #[inline(always)]
    fn draw_partner(&self, task: usize, target: usize, bits: u64) -> Option<Exchange> {
        let (source, members) = (self.station_of[task], &self.members[target]);
        let other = members.get(draw(bits, 2, members.len() + 1)).copied();
        let fits = other.is_none_or(|other| self.can_take(other, source));
        fits.then_some(Exchange { task, source, target, other })
    }

    /// Returns whether the station is in the task's range.
    #[inline(always)]
    pub fn can_take(&self, task: usize, station: usize) -> bool {
        (self.ranges[task].0..=self.ranges[task].1).contains(&station)
    }

    /// Makes the checks that a draw leaves out, since they seldom fail and most draws are rejected
    /// anyway. The joint restrictions and the groups are left to the caller.
    #[inline(always)]
    pub fn allows(&self, problem: &Problem, exchange: Exchange) -> bool {
        let Exchange { task, source, target, other } = exchange;
        let is_barred = |mover, station| exchange.bars(problem, &self.station_of, mover, station);
        let can_swap = |other: usize| {
            let (early, late) = if target > source { (task, other) } else { (other, task) };
            !(is_barred(other, source)
                || problem.graph.has_arc(early, late)
                || (self.legs.is_some() && problem.graph.has_arc(late, early)))
        };
        other.map_or(self.members[source].len() > 1, can_swap) && !is_barred(task, target)
    }

    /// Returns a station's tasks, with one less and one more.
    pub fn members_after(
        &self,
        station: usize,
        [leaving, entering]: [Option<usize>; 2],
    ) -> impl Iterator<Item = usize> {
        let staying = self.members[station].iter().filter(move |&&task| Some(task) != leaving);
        entering.into_iter().chain(staying.copied())
    }

    /// Makes an exchange that it allows.
    pub fn apply(&mut self, problem: &Problem, exchange: Exchange) {
        if let Some(other) = exchange.other {
            self.relocate(problem, other, exchange.source);
        }
        self.relocate(problem, exchange.task, exchange.target);
    }

    fn relocate(&mut self, problem: &Problem, task: usize, target: usize) {
        let members = &mut self.members[self.station_of[task]];
        let place = members.iter().position(|&member| member == task);
        members.swap_remove(place.expect("a task is a member of its station"));
        self.members[target].push(task);
        self.station_of[task] = target;
        let graph = &problem.graph;
        if let Some(legs) = &mut self.legs {
            legs.put(graph, task, target);
            for neighbour in graph.predecessors.of(task).chain(graph.successors.of(task)) {
                self.ranges[neighbour] = self.range(problem, neighbour);
            }
            return;
        }
        // A predecessor's last station is no later than this task's, so the line has it.
        for before in graph.predecessors.of(task) {
            self.ranges[before].1 = problem.last_station(before, &self.station_of);
        }
        for next in graph.successors.of(task) {
            self.ranges[next].0 = problem.first_station(next, &self.station_of);
        }
    }
}

impl Exchange {
    /// Returns whether a ban, or a rival that stays, keeps one of its tasks from a station.
    #[inline(always)]
    pub fn bars(
        self,
        problem: &Problem,
        station_of: &[usize],
        mover: usize,
        station: usize,
    ) -> bool {
        let stays = |&rival: &usize| rival != self.task && Some(rival) != self.other;
        let mut rivals = problem.restrictions.conflicts.of(mover).filter(stays);
        rivals.any(|rival| station_of[rival] == station)
            || problem.restrictions.places.bans(mover, station)
    }

    /// Returns how many moves from today's line it would stand, if it stands `moved` from it now.
    #[inline(always)]
    pub fn moves_after(self, problem: &Problem, moved: usize) -> usize {
        let to = |task: usize, station: usize| problem.restrictions.moves.to(task, station);
        let moved = moved + to(self.task, self.target) - to(self.task, self.source);
        self.other.map_or(moved, |other| moved + to(other, self.source) - to(other, self.target))
    }
}
