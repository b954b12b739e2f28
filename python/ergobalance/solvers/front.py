"""The front door to every method."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ergobalance.errors import InputError
from ergobalance.problem import Problem
from ergobalance.result import Interrupted, Progress, Result
from ergobalance.solvers import grasp_python, native
from ergobalance.solvers.conclusion import conclude
from ergobalance.solvers.no_line import plain_causes
from ergobalance.solvers.scaled import Outcome, Report, Scaled
from ergobalance.solvers.settings import DEFAULT_ADMISSION, Method, Settings


def solve(
    problem: Problem,
    *,
    stations: int | None = None,
    cycle_time: float | str | None = None,
    area_limit: float | str | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    admission: float = DEFAULT_ADMISSION,
    threads: int | None = None,
    seed: int = 0,
    warm_start: bool = True,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Assign the tasks to stations so that the worst ergonomic risk is as low as possible.

    Args:
        problem: The tasks. Its own limits apply wherever none is given here.
        stations: How many stations the line has. None may stay empty.
        cycle_time: The most time that a station may take.
        area_limit: The most area that a station may take.
        method: `auto`, the paper's `grasp`, its twin `grasp-python`, or `milp`.
        time_limit: Seconds. The default is 3 unless `iterations` is given, and 60 for `milp`.
        iterations: A limit that makes the run repeatable, whatever the number of threads.
        admission: The share Λ of the candidates that GRASP draws from.
        threads: The default is every core.
        seed: Another seed gives another run.
        warm_start: Whether `milp` starts from a GRASP line.
        progress: Called about 20 times a second. An exception in it stops the run and is raised.

    Raises:
        InputError: A limit or a setting is wrong.
        Interrupted: On Ctrl-C, with the best line so far.
    """
    settings = Settings(
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        admission=admission,
        threads=threads,
        seed=seed,
        warm_start=warm_start,
    )
    problem, scaled = _prepare(problem, stations, cycle_time, area_limit)
    if any(plain_causes(problem, scaled)) or scaled.peak_floors is None:
        return conclude(problem, scaled, settings, Outcome(station_of=None, stop_reason="proved"))
    floor = sum(scaled.peak_floors)

    def report(iterations: int, peak_sum: int | None, lower_bound: int) -> None:
        if progress is not None:
            state = Progress(
                seconds=settings.elapsed(),
                iterations=iterations,
                objective=None if peak_sum is None else scaled.objective(peak_sum),
                lower_bound=scaled.objective(max(floor, lower_bound)),
            )
            progress(state)

    outcome = _solver(method)(scaled, settings, report)
    outcome = replace(outcome, lower_bound=max(floor, outcome.lower_bound))
    result = conclude(problem, scaled, settings, outcome)
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def export_model(
    problem: Problem,
    path: str | os.PathLike[str],
    *,
    stations: int | None = None,
    cycle_time: float | str | None = None,
    area_limit: float | str | None = None,
) -> None:
    """Write the MILP as an `.lp` or `.mps` file for another solver.

    `x_7_3` puts the problem's seventh task in station 3. The objective is in the user's units.
    """
    from ergobalance.solvers.milp.export import write_model

    problem, scaled = _prepare(problem, stations, cycle_time, area_limit)
    write_model(scaled, Path(path))


def _prepare(
    problem: Problem,
    stations: int | None,
    cycle_time: float | str | None,
    area_limit: float | str | None,
) -> tuple[Problem, Scaled]:
    if not isinstance(problem, Problem):
        raise InputError(f"Give a Problem, not {type(problem).__name__}: read_problem() makes one.")
    problem = problem.with_limits(stations=stations, cycle_time=cycle_time, area_limit=area_limit)
    if problem.stations is None:
        raise InputError("The number of stations is missing: give it with --stations.")
    return problem, Scaled.of(problem, problem.stations)


def _solver(method: Method) -> Callable[[Scaled, Settings, Report], Outcome]:
    if method == "milp":
        from ergobalance.solvers.milp import run

        return run.solve
    return {"auto": native.search, "grasp": native.grasp, "grasp-python": grasp_python.solve}[
        method
    ]
