//! Bounds that see who can do what, and how fast.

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
    let teams = teams(problem, people, floors)?;
    let time = Shares::new(problem, &teams, TIME);
    time.fit(|_| problem.time_limit(1)).then_some(())?;
    for (factor, floor) in floors[..problem.factors.added].iter_mut().enumerate() {
        let shares = Shares::new(problem, &teams, FIRST_RISK + factor);
        let fits = |peak: i64| {
            shares.fit(|person| peak.min(problem.people().limit(person, factor)) as f64)
        };
        let (mut low, mut high) = (*floor, problem.limits[factor]);
        fits(high).then_some(())?;
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if fits(middle) { (low, middle) } else { (middle + 1, high) };
        }
        *floor = problem.factors.least_risk_at(factor, FIRST_RISK + factor, low as f64);
    }
    Some(())
}

/// Returns the people who may have a station.
fn available(problem: &GeneralProblem) -> Vec<usize> {
    let (workforce, stations) = (problem.people(), problem.base.stations);
    let has_vacancy = (0..stations).any(|station| workforce.resident(station).is_none());
    let may_work = |&person: &usize| {
        problem.most_person_moves != Some(0)
            || workforce.homes[person].map_or(has_vacancy, |home| home < stations)
    };
    (0..workforce.count()).filter(may_work).collect()
}

/// People who have the same values for every task.
struct Team {
    people: Vec<usize>,
    /// The tasks that a station of some one of them can hold.
    tasks: Vec<usize>,
}

/// Returns the people in teams. It raises the floors to the least that each task must bring, and is
/// `None` if nobody can take one.
fn teams(
    problem: &GeneralProblem,
    mut people: Vec<usize>,
    floors: &mut [i64],
) -> Option<Vec<Team>> {
    let (workforce, tasks) = (problem.people(), problem.base.task_count());
    let mut station = Workplaces::empty(problem, 1);
    let mut least = vec![i64::MAX; tasks * floors.len()];
    let (mut teams, mut risks) = (Vec::new(), vec![0; floors.len()]);
    let first_row = |person: usize| workforce.row(person, 0);
    people.sort_by_key(|&person| first_row(person));
    for team in people.chunk_by(|&one, &other| first_row(one) == first_row(other)) {
        let can_take = |&task: &usize| {
            let row = workforce.row(team[0], task);
            if problem.factors.row(row)[TIME] > problem.time_limit(1) {
                return false;
            }
            station.place(row, 0);
            for (factor, risk) in risks.iter_mut().enumerate() {
                *risk = station.least_risk(factor, 0);
            }
            station.remove(row, 0);
            let may_do = |&person: &usize| {
                !workforce.is_barred(person, task)
                    && risks.iter().zip(workforce.limits(person)).all(|(own, most)| own <= most)
            };
            let is_able = team.iter().any(may_do);
            if is_able {
                let known = least[task * risks.len()..].iter_mut();
                known.zip(&risks).for_each(|(least, &risk)| *least = risk.min(*least));
            }
            is_able
        };
        teams.push(Team { people: team.to_vec(), tasks: (0..tasks).filter(can_take).collect() });
    }
    for of_task in least.chunks(floors.len()) {
        floors.iter_mut().zip(of_task).for_each(|(floor, &risk)| *floor = risk.max(*floor));
    }
    (!floors.contains(&i64::MAX)).then_some(teams)
}

/// One lane's work, with each team's values weighted by how fast that team is.
///
/// Whoever does a task, it weighs at least as much as for the one to whom it weighs least. Where
/// people differ only in pace, it weighs the same for all, and so no capacity is overrated.
struct Shares {
    /// Each person with their weight.
    weights: Vec<(usize, f64)>,
    total: f64,
    stations: usize,
}

impl Shares {
    fn new(problem: &GeneralProblem, teams: &[Team], lane: usize) -> Self {
        let workforce = problem.people();
        let mut lightest = vec![f64::INFINITY; problem.base.task_count()];
        let mut weights = Vec::new();
        for Team { people, tasks } in teams {
            let value = |task: usize| problem.factors.row(workforce.row(people[0], task))[lane];
            let (mut least, mut own) = (0.0, 0.0);
            for &task in tasks {
                least += problem.factors.row(task)[lane];
                own += value(task);
            }
            let weight = least / f64::max(own, 1.0);
            for &task in tasks {
                lightest[task] = lightest[task].min(weight * value(task));
            }
            weights.extend(people.iter().map(|&person| (person, weight)));
        }
        Self { weights, total: lightest.iter().sum(), stations: problem.base.stations }
    }

    /// Returns false if the work cannot fit, where each person can hold so much.
    fn fit(&self, capacity: impl Fn(usize) -> f64) -> bool {
        let mut rooms: Vec<_> =
            self.weights.iter().map(|&(person, weight)| weight * capacity(person)).collect();
        rooms.sort_unstable_by(|one, other| other.total_cmp(one));
        self.total <= SLACK * rooms[..self.stations].iter().sum::<f64>()
    }
}
