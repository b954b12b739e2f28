//! Step 3: the four stages of local search. Each takes the first move that gains.

use fearless_simd::Simd;

use super::risk_rows::RiskRows;
use super::screen::Screen;
use super::stations::Stations;
use super::tasks::Tasks;
use crate::engine::Monitor;
use crate::model::Load;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Unload,
    Reload,
    Insert,
    Exchange,
}

const STAGES: [Stage; 4] = [Stage::Unload, Stage::Reload, Stage::Insert, Stage::Exchange];

/// On thousands of tasks one iteration takes seconds, so it looks at the clock this often.
const MOVES_PER_LOOK: u64 = 128;

/// The line under improvement, with the screen or the rows that speed up its scans.
pub struct LocalSearch<'a, L: Load> {
    pub line: Stations<'a, L>,
    screen: Option<Screen>,
    is_screened: bool,
    rows: Option<RiskRows<L::Lane>>,
}

impl<'a, L: Load> LocalSearch<'a, L> {
    /// Sizes the buffers for these tasks.
    pub fn new(tasks: &'a Tasks<L>) -> Self {
        Self {
            line: Stations::new(tasks),
            screen: Screen::if_worthwhile(tasks),
            is_screened: false,
            rows: RiskRows::if_worthwhile(tasks),
        }
    }

    /// Repeats each stage while it helps, and goes round until none does. Returns false if the run
    /// stopped first. The line is valid either way.
    #[inline(always)]
    pub fn improve<S: Simd>(&mut self, simd: S, monitor: &Monitor) -> bool {
        let stations = 0..self.line.tasks.stations;
        self.is_screened = self.screen.as_ref().is_some_and(|screen| screen.covers(&self.line));
        if let Some(screen) = &mut self.screen {
            for station in stations.clone() {
                screen.copy_load(&self.line, station);
            }
        }
        if let Some(rows) = &mut self.rows {
            for station in stations.clone() {
                rows.copy(&self.line, station);
            }
        }
        let (mut spent_stages, mut moves) = (0, 0);
        for stage in STAGES.into_iter().cycle() {
            if let (Stage::Exchange, Some(screen)) = (stage, &mut self.screen) {
                for station in stations.clone() {
                    screen.copy_partners(&self.line.runs, station);
                }
            }
            while self.step(simd, stage) {
                (spent_stages, moves) = (0, moves + 1);
                if moves % MOVES_PER_LOOK == 0 && monitor.stop_reason().is_some() {
                    return false;
                }
            }
            spent_stages += 1;
            if spent_stages == STAGES.len() {
                break;
            }
        }
        true
    }

    /// Tries a stage on the riskiest station, then on each factor's own peak station.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, stage: Stage) -> bool {
        let (factors, is_reload) = (self.line.tasks.factors, stage == Stage::Reload);
        let first = if is_reload { self.line.least_risky() } else { self.line.riskiest() };
        let turns = if is_reload || factors == 1 { 1 } else { 1 + factors };
        for turn in 0..turns {
            let station = if turn == 0 { first } else { self.line.peak_station(turn - 1) };
            let helped = (turn == 0 || station != first)
                && match stage {
                    Stage::Unload | Stage::Reload => self.shift_borders(station, is_reload),
                    Stage::Insert => self.move_one::<S, false>(simd, station),
                    Stage::Exchange => self.move_one::<S, true>(simd, station),
                };
            if helped {
                return true;
            }
        }
        false
    }

    /// Passes a task to the next station and one to the previous, or takes one from each.
    #[inline(always)]
    fn shift_borders(&mut self, station: usize, inwards: bool) -> bool {
        let mut helped = false;
        for neighbour in [station + 1, station.wrapping_sub(1)] {
            if neighbour < self.line.tasks.stations {
                let (source, target) =
                    if inwards { (neighbour, station) } else { (station, neighbour) };
                let task = self.line.runs.partner(target, source);
                if is_better::<L, false>(&self.line, task, source, target, None) {
                    self.apply::<false>(task, source, target);
                    helped = true;
                }
            }
        }
        helped
    }

    #[inline(always)]
    fn move_one<S: Simd, const EXCHANGE: bool>(&mut self, simd: S, source: usize) -> bool {
        let line = &self.line;
        let found = match &mut self.screen {
            Some(screen) if self.is_screened => {
                let others = line.peaks_without(source);
                screen.set_source(line, source, &others);
                screen.first_move::<S, EXCHANGE>(simd, &line.runs, &|task, target| {
                    simd.vectorize(
                        #[inline(always)]
                        || is_better::<L, EXCHANGE>(line, task, source, target, Some(&others)),
                    )
                })
            }
            _ => match &self.rows {
                Some(rows) => rows.first_move::<S, L, EXCHANGE>(
                    simd,
                    line,
                    source,
                    #[inline(always)]
                    |task, target| is_better::<L, EXCHANGE>(line, task, source, target, None),
                ),
                None => first_move::<L, EXCHANGE>(line, source),
            },
        };
        if let Some((task, target)) = found {
            self.apply::<EXCHANGE>(task, source, target);
        }
        found.is_some()
    }

    #[inline(always)]
    fn apply<const EXCHANGE: bool>(&mut self, task: usize, source: usize, target: usize) {
        let (runs, loads) = (&mut self.line.runs, &self.line.tasks.loads);
        let (other, mut load) = (runs.partner(source, target), loads[task]);
        runs.relocate(task, target);
        if EXCHANGE {
            runs.relocate(other, source);
            load -= loads[other];
        }
        self.line.pass(source, target, load);
        if let Some(rows) = &mut self.rows {
            rows.copy(&self.line, source);
            rows.copy(&self.line, target);
        }
        if let Some(screen) = &mut self.screen {
            for station in [source, target] {
                screen.copy_load(&self.line, station);
                if EXCHANGE {
                    screen.copy_partners(&self.line.runs, station);
                }
            }
        }
    }
}

/// Tries each task of a station in later stations, then in earlier ones, nearest first.
#[inline(always)]
fn first_move<L: Load, const EXCHANGE: bool>(
    line: &Stations<L>,
    source: usize,
) -> Option<(usize, usize)> {
    let mut task = line.runs.first_task(source);
    loop {
        for target in source + 1..line.runs.latest_station(task) + 1 {
            if is_better::<L, EXCHANGE>(line, task, source, target, None) {
                return Some((task, target));
            }
        }
        for target in (line.runs.earliest_station(task)..source).rev() {
            if is_better::<L, EXCHANGE>(line, task, source, target, None) {
                return Some((task, target));
            }
        }
        task = line.runs.task_after(task)?;
    }
}

/// The caller has seen to it that the precedences let `task` go to `target`.
#[inline(always)]
fn is_better<L: Load, const EXCHANGE: bool>(
    line: &Stations<L>,
    task: usize,
    source: usize,
    target: usize,
    others: Option<&L>,
) -> bool {
    let (runs, loads) = (&line.runs, &line.tasks.loads);
    if EXCHANGE {
        let other = runs.partner(source, target);
        // With several factors, `gains` costs more, and the screen leaves few moves that fail it.
        let is_screened = line.tasks.factors > 1;
        (!is_screened || runs.can_replace(other, task))
            && line.gains(source, target, loads[task] - loads[other], others)
            && (is_screened || runs.can_replace(other, task))
    } else {
        line.gains(source, target, loads[task], others)
            && runs.first_task(source) != runs.last_task(source)
    }
}
