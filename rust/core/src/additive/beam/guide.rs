//! How a beam tells promising partial lines from poor ones.

use super::goal::Goal;
use super::move_counter::MoveCounter;
use crate::additive::bounds;
use crate::additive::model::{Direction, Model};
use crate::model::{FIRST_RISK, Load, Problem, Random, ResourceLimit, Windows};

/// Keeps the score of a lane without spare room finite.
const LEAST_ROOM: f32 = 0.01;
/// On a line of more stations than these, the work that waits for a task would drown every other
/// term, and one station's waste would vanish in the spare room. Both are scaled to this length.
const URGENCY_HORIZON: f32 = 10.0;
const ROOM_HORIZON: f32 = 20.0;

/// No one setting suits every problem, so each guide draws its own.
struct PriorityWeights {
    /// The reward for placing large tasks early, which keeps the small ones to fill gaps.
    size: f32,
    /// The reward for placing early the tasks that much work waits for.
    urgency: f32,
    /// How far size and chance count against urgency in the order in which tasks are tried.
    size_first: f32,
    shuffle: f32,
}

impl PriorityWeights {
    fn draw(random: &mut Random) -> Self {
        Self {
            size: random.scale(0.2, 2.0),
            urgency: random.scale(0.01, 0.3),
            size_first: random.scale(0.4, 4.0),
            shuffle: random.scale(0.2, 2.0),
        }
    }
}

/// Under a limit on resources, tasks that need some go first. The others fit anywhere, so they are
/// kept to fill gaps.
#[derive(Default)]
struct ResourceWeights<'a> {
    limit: Option<&'a ResourceLimit>,
    /// For each kind that a task needs: the reward for placing it, and its lead in the order.
    reward: f32,
    first: f32,
}

impl<'a> ResourceWeights<'a> {
    fn draw(problem: &'a Problem, sizes: &[f32], random: &mut Random) -> Self {
        let Some(limit) = &problem.restrictions.resources else { return Self::default() };
        let typical_size = sizes.iter().sum::<f32>() / sizes.len() as f32;
        let reward = typical_size * random.scale(0.4, 5.0);
        Self { limit: Some(limit), reward, first: random.scale(0.2, 2.0) }
    }

    fn kinds(&self, task: usize) -> f32 {
        self.limit.map_or(0.0, |limit| limit.of(task).len() as f32)
    }
}

/// A goal in the form that a beam tests, with the order and the rewards of the tasks.
pub struct Guide<L> {
    pub floor: L,
    pub ceiling: L,
    pub allowance: L,
    pub sum: i64,
    pub strict: bool,
    pub move_counter: Option<MoveCounter>,
    /// What one move takes off a score.
    pub move_penalty: f32,
    pub windows: Windows,
    horizon: f32,
    /// From `Model::orders`, the most promising first.
    pub orders: [Vec<usize>; 2],
    /// By end and task: the reward for placing it.
    pub rewards: [Vec<f32>; 2],
}

impl<L: Load> Guide<L> {
    /// Draws a guide. Returns `None` if the bounds show that no line meets the goal.
    pub fn new(model: &Model<L>, goal: &Goal, random: &mut Random, work: &mut i64) -> Option<Self> {
        Self::with_allowance(model, goal, L::zero(), random, work)
    }

    /// Draws a guide under which the station that is filled last may hold `allowance` above the
    /// goal's ceilings.
    pub fn with_allowance(
        model: &Model<L>,
        goal: &Goal,
        allowance: L,
        random: &mut Random,
        work: &mut i64,
    ) -> Option<Self> {
        let (problem, priority) = (&model.problem, PriorityWeights::draw(random));
        *work -= 20 * problem.task_count() as i64;
        let highest: Vec<_> = problem
            .risk_lanes()
            .zip(&goal.ceilings)
            .map(|(lane, ceiling)| ceiling + allowance.get(lane))
            .collect();
        let windows = bounds::windows(problem, &highest)?;
        let floor = model.capacity(&goal.floors);
        let ceiling = model.capacity(&goal.ceilings);
        let weights = model.lane_weights(floor);
        let (count, sizes) = (problem.task_count(), model.in_stations(&problem.values, &weights));
        let resources = ResourceWeights::draw(problem, &sizes, random);
        let urgency_share = (URGENCY_HORIZON / problem.stations as f32).min(1.0);
        let waiting = [&problem.tails, &problem.heads].map(|tails| {
            let tails = model.in_stations(tails, &weights);
            tails.iter().zip(&sizes).map(|(tail, size)| tail - size).collect::<Vec<_>>()
        });
        let orders = model.orders(|end, task| {
            let chance = priority.shuffle * random.unit();
            let promise = waiting[end as usize][task] + priority.size_first * sizes[task] + chance;
            let promise = (promise + resources.first * resources.kinds(task)).max(0.0);
            // A group needs slots for all its tasks at once.
            let promise = if problem.restrictions.is_grouped(task) { f32::MAX } else { promise };
            // With limited moves, a station first tries the tasks that it has today.
            let home = goal.max_moves.and(problem.restrictions.moves.homes[task].first());
            let is_rising = end == Direction::Forward || model.has_legs();
            let nearness =
                home.map_or(i64::MAX, |&home| home as i64 * if is_rising { -1 } else { 1 });
            (nearness, promise.to_bits())
        });
        let rewards = [0, 1].map(|end: usize| {
            let reward = |task: usize| {
                let (size, opposite) = (sizes[task], if model.has_legs() { 1 - end } else { end });
                let waiting = waiting[end][task].max(waiting[opposite][task]);
                size * (priority.size * size + priority.urgency * waiting * urgency_share)
                    + resources.reward * resources.kinds(task)
            };
            (0..count).map(reward).collect()
        });
        let move_counter = |most| {
            let lane = |&lane: &usize| (&problem.values[lane][..], ceiling.get(lane));
            let lanes: Vec<_> = model.lanes.iter().map(lane).collect();
            MoveCounter::new(&problem.restrictions.moves, most, problem.stations, &lanes)
        };
        Some(Self {
            floor,
            ceiling,
            allowance,
            strict: goal.strict || goal.max_moves.is_some(),
            move_counter: goal.max_moves.map(move_counter),
            move_penalty: goal.max_moves.map_or(0.0, |_| random.scale(0.2, 4.0)),
            sum: goal.sum,
            horizon: ROOM_HORIZON,
            windows,
            orders,
            rewards,
        })
    }

    /// Returns a guide for a beam with no limit on stations, which places as much price as early as
    /// it can.
    pub fn priced(model: &Model<L>, prices: &[f32], random: &mut Random, work: &mut i64) -> Self {
        let (problem, count) = (&model.problem, prices.len());
        *work -= 20 * count as i64;
        let limits = model.limits();
        let weights = model.lane_weights(limits);
        let promises = [&problem.tails, &problem.heads].map(|tails| {
            let promise = |(price, tail)| price + 0.1 * random.unit() + 0.15 * tail;
            prices.iter().zip(model.in_stations(tails, &weights)).map(promise).collect::<Vec<f32>>()
        });
        let orders = model.orders(|end, task| promises[end as usize][task].to_bits());
        Self {
            floor: limits,
            ceiling: limits,
            allowance: L::zero(),
            sum: limits.risk(),
            strict: false,
            move_counter: None,
            move_penalty: 0.0,
            horizon: f32::INFINITY,
            windows: Windows { earliest: vec![0; count], latest: vec![count - 1; count] },
            orders,
            rewards: [prices.to_vec(), prices.to_vec()],
        }
    }

    /// Returns the log of the product of the lanes' spare room, in stations. A lane that is nearly
    /// out of room thus counts for most.
    #[inline(always)]
    pub fn room(&self, model: &Model<L>, remaining: L, peaks: L, stations: usize) -> f32 {
        let unspent = (self.sum - peaks.risk()) as f32 / model.problem.factor_count() as f32;
        let mut product = 1.0_f64;
        for &lane in &model.lanes {
            let capacity = peaks.get(lane) as f32 + if lane >= FIRST_RISK { unspent } else { 0.0 };
            let spare = stations as f32 - remaining.get(lane) as f32 / capacity.max(1.0);
            product *= f64::from(spare.max(0.0) + LEAST_ROOM);
        }
        product.ln() as f32 * (stations as f32 / self.horizon).max(1.0)
    }
}
