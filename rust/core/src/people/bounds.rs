//! Bounds that see who can do what, and how fast.

use super::staffed::workforce_of;
use crate::general::{GeneralProblem, Workplaces};
use crate::model::{FIRST_RISK, TIME};

/// Sums of weighted values are not exact.
const SLACK: f64 = 1.0 + 1e-12;

/// Raises the floors of the peaks. Returns `None` if the people cannot work any line.
pub fn raise_floors(problem: &GeneralProblem, floors: &mut [i64]) -> Option<()> {
    let people = available(problem);
    if people.len() < problem.base.stations {
        return None;
    }
    let able = able_people(problem, &people, floors)?;
    let time = Shares::new(problem, &people, &able, TIME);
    time.fit(|_| problem.time_limit(1)).then_some(())?;
    for factor in 0..problem.factors.added {
        let shares = Shares::new(problem, &people, &able, FIRST_RISK + factor);
        let fits = |peak: i64| {
            shares.fit(|person| peak.min(workforce_of(problem).limit(person, factor)) as f64)
        };
        let (mut low, mut high) = (floors[factor], problem.limits[factor]);
        fits(high).then_some(())?;
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if fits(middle) { (low, middle) } else { (middle + 1, high) };
        }
        floors[factor] = problem.factors.least_risk_at(factor, FIRST_RISK + factor, low as f64);
    }
    Some(())
}

/// Returns the people who may have a station.
fn available(problem: &GeneralProblem) -> Vec<usize> {
    let (workforce, stations) = (workforce_of(problem), problem.base.stations);
    let has_vacancy = (0..stations).any(|station| workforce.resident(station).is_none());
    let may_work = |&person: &usize| {
        problem.most_person_moves != Some(0)
            || workforce.homes[person].map_or(has_vacancy, |home| home < stations)
    };
    (0..workforce.count()).filter(may_work).collect()
}

/// Returns, for each of the people and each task, whether a station of theirs can hold the task. It
/// raises the floors to the least that each task must bring, and is `None` if nobody can take one.
fn able_people(
    problem: &GeneralProblem,
    people: &[usize],
    floors: &mut [i64],
) -> Option<Vec<Vec<bool>>> {
    let (workforce, tasks) = (workforce_of(problem), problem.base.task_count());
    let mut station = Workplaces::empty(problem, 1);
    let mut least = vec![i64::MAX; tasks * floors.len()];
    let (mut able, mut risks) = (Vec::new(), vec![0; floors.len()]);
    for &person in people {
        let mut can_take = |task: usize| {
            let row = workforce.row(person, task);
            if workforce.is_barred(person, task)
                || problem.factors.row(row)[TIME] > problem.time_limit(1)
            {
                return false;
            }
            station.place(row, 0);
            for (factor, risk) in risks.iter_mut().enumerate() {
                *risk = station.least_risk(factor, 0);
            }
            station.remove(row, 0);
            let is_within =
                risks.iter().zip(workforce.limits(person)).all(|(own, most)| own <= most);
            if is_within {
                let known = least[task * risks.len()..].iter_mut();
                known.zip(&risks).for_each(|(least, &risk)| *least = risk.min(*least));
            }
            is_within
        };
        able.push((0..tasks).map(&mut can_take).collect());
    }
    for of_task in least.chunks(floors.len()) {
        floors.iter_mut().zip(of_task).for_each(|(floor, &risk)| *floor = risk.max(*floor));
    }
    (!floors.contains(&i64::MAX)).then_some(able)
}

/// One lane's work, with each person's values weighted by how fast that person is.
///
/// Whoever does a task, it weighs at least as much as for the one to whom it weighs least. Where
/// people differ only in pace, it weighs the same for all, and so no capacity is overrated.
struct Shares<'a> {
    people: &'a [usize],
    weights: Vec<f64>,
    total: f64,
    stations: usize,
}

impl<'a> Shares<'a> {
    fn new(problem: &GeneralProblem, people: &'a [usize], able: &[Vec<bool>], lane: usize) -> Self {
        let (workforce, tasks) = (workforce_of(problem), 0..problem.base.task_count());
        let mut lightest = vec![f64::INFINITY; tasks.len()];
        let mut weights = Vec::new();
        for (&person, able) in people.iter().zip(able) {
            let value = |task: usize| problem.factors.row(workforce.row(person, task))[lane];
            let own = tasks.clone().filter(|&task| able[task]);
            let least: f64 = own.clone().map(|task| problem.factors.row(task)[lane]).sum();
            let weight = least / own.clone().map(value).sum::<f64>().max(1.0);
            own.for_each(|task| lightest[task] = lightest[task].min(weight * value(task)));
            weights.push(weight);
        }
        Self { people, weights, total: lightest.iter().sum(), stations: problem.base.stations }
    }

    /// Returns false if the work cannot fit, where each person can hold so much.
    fn fit(&self, capacity: impl Fn(usize) -> f64) -> bool {
        let weighted = self.people.iter().zip(&self.weights);
        let mut rooms: Vec<_> =
            weighted.map(|(&person, weight)| weight * capacity(person)).collect();
        rooms.sort_unstable_by(|one, other| other.total_cmp(one));
        self.total <= SLACK * rooms[..self.stations].iter().sum::<f64>()
    }
}
