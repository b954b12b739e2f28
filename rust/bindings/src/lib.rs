//! `ergobalance._core`: converts the arguments, releases the GIL and calls the core.

mod arrays;
mod running;

use ergobalance_core::{self as core, Objective, bounds, grasp, search, whole_station};
use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use running::{Outcome, RawLimits, run};

#[pyclass(frozen, module = "ergobalance._core")]
struct Problem(Kind);

enum Kind {
    Added(core::Problem),
    WholeStation(whole_station::Problem),
}

/// The number of added factors, and then the fields of `whole_station::Measures`.
type RawMeasures = (usize, Vec<Vec<core::MeasureColumns>>, Vec<usize>, f64, Vec<Option<i64>>);
/// The fields of `whole_station::Parallel`. It needs measures, which may have no columns.
type RawParallel = (usize, Vec<usize>, Vec<i64>, bool);

/// The fields of `whole_station::Sides`, with a letter for each task. It needs measures too.
type RawSides = (String, String, usize);

#[pymethods]
impl Problem {
    #[new]
    #[pyo3(signature = (values, arcs, stations, limits, homes, rules, worst=false, measures=None,
        own_areas=Vec::new(), parallel=None, u_line=false, sides=None))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = arrays::values)] values: Vec<Vec<i64>>,
        #[pyo3(from_py_with = arrays::arcs)] arcs: Vec<(usize, usize)>,
        stations: usize,
        limits: Vec<Option<i64>>,
        homes: Vec<(usize, usize)>,
        rules: core::RuleRows,
        worst: bool,
        measures: Option<RawMeasures>,
        own_areas: Vec<i64>,
        parallel: Option<RawParallel>,
        u_line: bool,
        sides: Option<RawSides>,
    ) -> PyResult<Self> {
        let sides = sides.map(|(needed, today, most_operators)| {
            PyResult::Ok(whole_station::Sides {
                needed: sides_of(&needed)?,
                today: sides_of(&today)?,
                most_operators,
            })
        });
        let sides = sides.transpose()?;
        let objective = if worst { Objective::Worst } else { Objective::Mean };
        let kind = py.detach(|| {
            let base = core::Problem::new(values, &arcs, stations, &limits)?;
            let base = base
                .with_rules(rules, &homes)?
                .with_objective(objective)
                .with_own_areas(own_areas)
                .on_u_line(u_line);
            let Some((added, columns, task_of, unit_risk, limits)) = measures else {
                return Ok(Kind::Added(base.with_margins()));
            };
            let measures = whole_station::Measures { columns, task_of, unit_risk, limits };
            let parallel =
                parallel.map(|(operators, allowances, time_limits, has_all_stations)| {
                    whole_station::Parallel { operators, allowances, time_limits, has_all_stations }
                });
            let problem = whole_station::Problem::new(base, added, &measures, parallel)?;
            sides
                .into_iter()
                .try_fold(problem, whole_station::Problem::with_sides)
                .map(Kind::WholeStation)
        });
        kind.map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn peak_floors(&self, py: Python<'_>) -> Option<Vec<i64>> {
        py.detach(|| match &self.0 {
            Kind::Added(problem) => bounds::peak_floors(problem),
            Kind::WholeStation(problem) => problem.peak_floors(),
        })
    }

    /// `None` if a task or its station is missing.
    fn peaks(&self, station_of: Vec<usize>) -> Option<Vec<i64>> {
        match &self.0 {
            Kind::Added(problem) => problem.peaks(&station_of),
            Kind::WholeStation(problem) => problem.peaks(&station_of),
        }
    }

    fn windows(
        &self,
        py: Python<'_>,
        ceilings: Vec<i64>,
    ) -> PyResult<Option<(Vec<usize>, Vec<usize>)>> {
        let problem = self.added()?;
        let windows = py.detach(|| bounds::windows(problem, &ceilings));
        Ok(windows.map(|windows| (windows.earliest, windows.latest)))
    }

    fn grasp(
        &self,
        seed: u64,
        admission: (u32, u32),
        limits: RawLimits,
        report: Bound<'_, PyAny>,
        first_iteration: u64,
        keep: bool,
    ) -> PyResult<Outcome> {
        let (problem, settings) = (self.added()?, grasp::Settings { seed, admission });
        let (py, mut kept) = (report.py(), keep.then(grasp::Iterations::default));
        let mut outcome = run(report, |poll| {
            grasp::solve(problem, settings, first_iteration, limits.into(), kept.as_mut(), poll)
        })?;
        // The arrays take over the vectors' memory.
        let array = |values: Vec<f64>| values.into_pyarray(py).unbind();
        outcome.kept = kept.map(|kept| (array(kept.constructed), array(kept.improved)));
        Ok(outcome)
    }

    #[pyo3(signature = (seed, admission, limits, report, start=None, any_line=false, without=None))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn search(
        &self,
        seed: u64,
        admission: (u32, u32),
        limits: RawLimits,
        report: Bound<'_, PyAny>,
        start: Option<Vec<usize>>,
        any_line: bool,
        without: Option<&str>,
    ) -> PyResult<Outcome> {
        let settings = search::Settings {
            grasp: grasp::Settings { seed, admission },
            start,
            any_line,
            without: without.map(strategy).transpose()?,
        };
        run(report, |poll| match &self.0 {
            Kind::Added(problem) => search::solve(problem, &settings, limits.into(), poll),
            Kind::WholeStation(problem) => {
                whole_station::solve(problem, &settings, limits.into(), poll)
            }
        })
    }

    /// Its `lower_bound` is a number of operators.
    fn fewest_stations(
        &self,
        least: usize,
        seed: u64,
        limits: RawLimits,
        report: Bound<'_, PyAny>,
        start: Option<Vec<usize>>,
    ) -> PyResult<Outcome> {
        let settings = for_any_line(seed, start);
        run(report, |poll| match &self.0 {
            Kind::Added(problem) => {
                search::fewest_stations(problem, least, &settings, limits.into(), poll)
            }
            Kind::WholeStation(problem) => {
                whole_station::fewest_stations(problem, least, &settings, limits.into(), poll)
            }
        })
    }

    /// In the positions of a two-sided line. Its `lower_bound` is a number of operators.
    fn fewest_operators(
        &self,
        start: Vec<usize>,
        seed: u64,
        limits: RawLimits,
        report: Bound<'_, PyAny>,
    ) -> PyResult<Outcome> {
        let Kind::WholeStation(problem) = &self.0 else {
            return Err(PyValueError::new_err("this needs a two-sided line"));
        };
        let settings = for_any_line(seed, Some(start));
        run(report, |poll| whole_station::fewest_operators(problem, &settings, limits.into(), poll))
    }

    fn fewest_moves(
        &self,
        start: Vec<usize>,
        seed: u64,
        limits: RawLimits,
        report: Bound<'_, PyAny>,
    ) -> PyResult<Outcome> {
        run(report, |poll| match &self.0 {
            Kind::Added(problem) => search::fewest_moves(problem, start, seed, limits.into(), poll),
            Kind::WholeStation(problem) => {
                whole_station::fewest_moves(problem, start, seed, limits.into(), poll)
            }
        })
    }
}

impl Problem {
    fn added(&self) -> PyResult<&core::Problem> {
        match &self.0 {
            Kind::Added(problem) => Ok(problem),
            Kind::WholeStation(_) => Err(PyValueError::new_err("this needs factors that add up")),
        }
    }
}

fn for_any_line(seed: u64, start: Option<Vec<usize>>) -> search::Settings {
    let grasp = grasp::Settings { seed, admission: (1, 1) };
    search::Settings { grasp, start, any_line: true, without: None }
}

fn sides_of(letters: &str) -> PyResult<Vec<whole_station::Side>> {
    let side = |letter| match letter {
        'L' => Ok(whole_station::Side::Left),
        'R' => Ok(whole_station::Side::Right),
        'E' => Ok(whole_station::Side::Either),
        'B' => Ok(whole_station::Side::Both),
        _ => Err(PyValueError::new_err(format!("no side is called {letter}"))),
    };
    letters.chars().map(side).collect()
}

#[pyfunction]
fn schedule_position(
    py: Python<'_>,
    times: Vec<i64>,
    arcs: Vec<(usize, usize)>,
    sides: &str,
    cycle: Option<i64>,
) -> PyResult<(Vec<usize>, bool)> {
    let sides = sides_of(sides)?;
    let found = py.detach(|| whole_station::schedule_position(&times, &arcs, &sides, cycle));
    found.ok_or_else(|| PyValueError::new_err("the times, the arcs and the sides do not match"))
}

fn strategy(name: &str) -> PyResult<search::Kind> {
    match name {
        "correction" => Ok(search::Kind::Correction),
        "descent" => Ok(search::Kind::Descent),
        "levelling" => Ok(search::Kind::Levelling),
        "repair" => Ok(search::Kind::Repair),
        "annealing" => Ok(search::Kind::Annealing),
        "bounding" => Ok(search::Kind::Bounding),
        "proof" => Ok(search::Kind::Proof),
        _ => Err(PyValueError::new_err(format!("no strategy is called {name}"))),
    }
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_FACTORS", core::MAX_FACTORS)?;
    module.add("MAX_TOTAL", core::MAX_TOTAL)?;
    module.add_function(wrap_pyfunction!(schedule_position, module)?)?;
    module.add_class::<Problem>()?;
    module.add_class::<Outcome>()
}
