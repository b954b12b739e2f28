"""Risk against the number of stations: what each extra worker buys."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ergobalance.errors import InputError
from ergobalance.precedence import workable_order
from ergobalance.problem import Problem, require_problem
from ergobalance.result import Interrupted, Result, Sweep
from ergobalance.solvers.running import ProgressCallback, run
from ergobalance.solvers.scaled import Scaled
from ergobalance.solvers.settings import DEFAULT_ADMISSION, Method, Settings
from ergobalance.task import MAX_TASKS
from ergobalance.units import whole_numbers


def sweep(
    problem: Problem,
    stations: Iterable[int] | str,
    *,
    cycle_time: float | str | None = None,
    area_limit: float | str | None = None,
    max_moves: int | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    admission: float = DEFAULT_ADMISSION,
    threads: int | None = None,
    seed: int = 0,
    warm_start: bool = True,
    progress: ProgressCallback | None = None,
) -> Sweep:
    """Solve for each number of `stations`, given as in `range(19, 26)` or `"19-25"`.

    Each count starts from the line before it with a station cut in two, so the risk never rises,
    unless `fixed_station` or `max_moves` forbids every such cut. The other arguments are those of
    `solve`, and the limits on time and iterations apply to each count.
    """
    settings = Settings(
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        admission=admission,
        threads=threads,
        seed=seed,
        warm_start=warm_start,
        max_moves=max_moves,
    )
    problem = require_problem(problem).with_limits(cycle_time=cycle_time, area_limit=area_limit)
    counts = _counts(problem, stations)
    first = Scaled.of(problem._with(stations=counts[0]), max_moves)
    results: dict[int, Result] = {}
    line = None
    # The other counts are remedy enough, but only a search can tell which rules clash.
    is_ruled = any(task.fixed_station or task.together or task.apart for task in problem.tasks)
    try:
        for count in counts:
            afresh = replace(settings, started=time.perf_counter())
            scaled = first.with_stations(count)
            start = line and _lengthened(scaled, line)
            results[count] = run(scaled, afresh, progress, start, with_remedies=is_ruled)
            line = scaled.line_of(results[count].assignment) or line
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            results[count] = interruption.result
        if not results:
            raise
        raise Interrupted(Sweep(results)) from None
    return Sweep(results)


def _counts(problem: Problem, stations: Iterable[int] | str) -> list[int]:
    if isinstance(stations, str):
        stations = whole_numbers(stations, "--stations", MAX_TASKS)
    given = stations if isinstance(stations, Iterable) else [stations]
    counts = {problem.with_limits(stations=count).stations for count in given}
    if not counts or None in counts:
        raise InputError("A sweep needs numbers of stations, as in --stations 19-25.")
    return sorted(filter(None, counts))


def _lengthened(scaled: Scaled, line: list[int]) -> list[int] | None:
    """A valid line of fewer stations, stretched to this many with no peak raised."""
    if scaled.stations > len(line):
        return None
    for stations in range(max(line) + 2, scaled.stations + 1):
        step = scaled.with_stations(stations)
        valid = filter(None, (step.line_of(step.assignment(each)) for each in _cuts(scaled, line)))
        if not (line := next(valid, [])):
            return None
    return line


def _cuts(scaled: Scaled, line: Sequence[int]) -> Iterator[list[int]]:
    """Lines of one more station, each with a part of some station moved to the new one."""
    members: list[list[int]] = [[] for _ in range(max(line) + 1)]
    for task in workable_order(len(line), scaled.arcs):
        members[line[task]].append(task)

    def risk(tasks: list[int]) -> int:
        return sum(factor[task] for factor in scaled.risks for task in tasks)

    shared = sorted((tasks for tasks in members if len(tasks) > 1), key=risk, reverse=True)
    for tasks in shared:
        station, leaving = line[tasks[0]], set(tasks[len(tasks) // 2 :])
        yield [at + (at > station or task in leaving) for task, at in enumerate(line)]
    # Where station numbers matter, a task that nothing follows can still go to the very end.
    followed = {before for before, _ in scaled.arcs}
    for last in (task for tasks in shared for task in tasks if task not in followed):
        yield [len(members) if task == last else at for task, at in enumerate(line)]
