//! The people, the stations and the periods, and the figures of a rota.

use super::factor::{DayFactor, DayRule, Order};
use super::periods::{MAX_PERIODS, Periods, Place, changes, distinct};
use crate::model::{Error, MAX_FACTORS, MAX_PEOPLE, MAX_TOTAL, Objective, require};

/// One of the people who rotate.
#[derive(Clone, Debug)]
pub struct Member {
    /// Which of the timings in the factors' columns is theirs.
    pub timing: usize,
    /// For each station, whether they may work it.
    pub allowed: Vec<bool>,
    /// For each factor, the highest value that their day may have. It may be empty.
    pub most: Vec<f64>,
    /// Their station today.
    pub home: Option<usize>,
}

/// A line whose people may change their stations between periods.
#[derive(Clone, Debug)]
pub struct Rotation {
    pub(super) stations: usize,
    pub(super) periods: Periods,
    pub(super) members: Vec<Member>,
    pub(super) factors: Vec<DayFactor>,
    pub(super) objective: Objective,
    pub(super) max_stations: usize,
}

/// What rotas are compared by, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    pub objective: i64,
    pub changes: usize,
    /// The periods that people spend away from today's place.
    pub away: usize,
}

impl Rotation {
    /// Checks the parts, and puts them together. Nobody works more than `max_stations` stations.
    pub fn new(
        stations: usize,
        periods: Periods,
        members: Vec<Member>,
        factors: Vec<DayFactor>,
        objective: Objective,
        max_stations: usize,
    ) -> Result<Self, Error> {
        require((1..usize::from(Place::MAX)).contains(&stations), Error::Stations)?;
        require((1..=MAX_FACTORS).contains(&factors.len()), Error::Factors)?;
        let has_lengths = periods.hours > 0.0 && !periods.weights.contains(&0.0);
        let has_periods = (1..=MAX_PERIODS).contains(&periods.count());
        require(has_lengths && has_periods && max_stations > 0, Error::Values)?;
        let fits = |member: &Member| {
            member.timing < MAX_PEOPLE
                && member.allowed.len() == stations
                && [0, factors.len()].contains(&member.most.len())
                && member.home.is_none_or(|home| home < stations)
        };
        let has_people = (1..=MAX_PEOPLE).contains(&members.len());
        require(has_people && members.iter().all(fits), Error::People)?;
        let timings = members.iter().map(|member| member.timing + 1).max().unwrap_or(0);
        let cells = timings * (stations + 1);
        require(factors.iter().all(|factor| factor.is_valid(cells)), Error::Measure)?;
        let is_in_range = |factor: &DayFactor| {
            let highest = factor.columns[0].iter().copied().fold(0.0, f64::max);
            factor.scale.last().map_or(highest * periods.total, |top| top.1) <= MAX_TOTAL as f64
        };
        require(factors.iter().all(is_in_range), Error::Values)?;
        Ok(Self { stations, periods, members, factors, objective, max_stations })
    }

    pub(super) fn people(&self) -> usize {
        self.members.len()
    }

    pub(super) fn off(&self) -> Place {
        self.stations as Place
    }

    pub(super) fn place_of(&self, seat: usize) -> Place {
        seat.min(self.stations) as Place
    }

    pub(super) fn home_of(&self, person: usize) -> Place {
        self.members[person].home.map_or(self.off(), |home| home as Place)
    }

    #[inline]
    pub(super) fn may_take(&self, person: usize, place: Place) -> bool {
        *self.members[person].allowed.get(usize::from(place)).unwrap_or(&true)
    }

    /// Returns where a person's timing starts in each column.
    #[inline]
    pub(super) fn first_cell(&self, person: usize) -> usize {
        self.members[person].timing * (self.stations + 1)
    }

    /// Returns whether the order of a day's periods can change its risk.
    pub(super) fn depends_on_order(&self) -> bool {
        let periods = &self.periods;
        self.factors.iter().any(|factor| factor.rule == DayRule::Repetition)
            && !periods.weights.iter().any(|&weight| periods.is_over_an_hour(weight))
    }

    /// Returns how many more stations a day has than one person may work.
    fn extra_stations(&self, day: &[Place]) -> usize {
        if self.max_stations >= day.len() {
            return 0;
        }
        distinct(day).filter(|&place| place != self.off()).count().saturating_sub(self.max_stations)
    }

    /// Writes each factor's risk for a person's day. Returns 0 if the day keeps the limit on
    /// stations and the person's own, and otherwise about 1 for each breach.
    #[inline]
    pub(super) fn score(
        &self,
        person: usize,
        day: &[Place],
        order: Order,
        risks: &mut [i64],
    ) -> f64 {
        let (first, most) = (self.first_cell(person), &self.members[person].most);
        let mut breach = self.extra_stations(day) as f64;
        for (at, (factor, risk)) in self.factors.iter().zip(risks).enumerate() {
            let value = factor.value(first, day, &self.periods, order);
            *risk = factor.risk(value);
            if let Some(&most) = most.get(at).filter(|&&most| value > most) {
                breach += 0.5 + (1.0 - most / value).sqrt();
            }
        }
        breach
    }

    /// Returns each factor's highest risk, unless someone's day breaks a limit.
    pub(super) fn peaks(&self, rota: &[Place]) -> Option<Vec<i64>> {
        let mut peaks = vec![0; self.factors.len()];
        let mut risks = peaks.clone();
        for (person, day) in rota.chunks(self.periods.count()).enumerate() {
            if self.score(person, day, Order::Given, &mut risks) > 0.0 {
                return None;
            }
            raise(&mut peaks, &risks);
        }
        Some(peaks)
    }

    pub(super) fn periods_away(&self, person: usize, day: &[Place]) -> usize {
        day.iter().filter(|&&place| place != self.home_of(person)).count()
    }

    /// Returns the merit of a rota, unless someone's day breaks a limit.
    pub(super) fn merit(&self, rota: &[Place]) -> Option<Merit> {
        let days = rota.chunks(self.periods.count());
        Some(Merit {
            objective: self.objective.of(&self.peaks(rota)?),
            changes: days.clone().map(changes).sum(),
            away: days.enumerate().map(|(person, day)| self.periods_away(person, day)).sum(),
        })
    }

    /// Returns whether each station has one person in each period, who may work it.
    pub(crate) fn is_staffed_by(&self, rota: &[usize]) -> bool {
        let periods = self.periods.count();
        let is_staffed = |period: usize| {
            let mut people = vec![0; self.stations + 1];
            rota.iter().skip(period).step_by(periods).enumerate().all(|(person, &place)| {
                place <= self.stations && self.may_take(person, place as Place) && {
                    people[place] += 1;
                    true
                }
            }) && people[..self.stations].iter().all(|&count| count == 1)
        };
        rota.len() == self.people() * periods && (0..periods).all(is_staffed)
    }

    /// Returns the objective if these risks joined these peaks.
    #[inline]
    pub(super) fn objective_with(&self, peaks: &[i64], risks: &[i64]) -> i64 {
        self.objective.of_each(peaks.iter().zip(risks).map(|(&peak, &risk)| peak.max(risk)))
    }
}

/// Raises each peak to its risk.
pub fn raise(peaks: &mut [i64], risks: &[i64]) {
    for (peak, &risk) in peaks.iter_mut().zip(risks) {
        *peak = risk.max(*peak);
    }
}
