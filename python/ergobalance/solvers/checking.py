"""Score the line that a problem's tasks are in today."""

import time

from ergobalance.checker import broken_rules
from ergobalance.errors import InputError
from ergobalance.problem import Problem, require_problem
from ergobalance.result import Result
from ergobalance.scoring import score
from ergobalance.solvers.scaled import Scaled


def check(
    problem: Problem,
    *,
    cycle_time: float | str | None = None,
    area_limit: float | str | None = None,
) -> Result:
    """Score the line that the tasks' `station` gives, and name each rule that it breaks.

    The status is `unknown` for a line that breaks one: another may still be valid.
    """
    started = time.perf_counter()
    assignment = {task.id: task.station for task in require_problem(problem).tasks if task.station}
    if not assignment:
        raise InputError(
            "There is no line to check: the table needs a station column. "
            "If it has one under another name, give --column station=HEADER"
        )
    problem = problem.with_limits(
        stations=max(assignment.values()), cycle_time=cycle_time, area_limit=area_limit
    )
    stations, objective = score(problem, assignment)
    broken = broken_rules(problem, assignment)
    lower_bound, factor_bounds, is_optimal = None, {}, False
    if not broken:
        scaled = Scaled.of(problem)
        floor = sum(scaled.peak_floors or [])
        is_optimal = scaled.peak_sum(scaled.todays_line() or []) == floor
        lower_bound = objective if is_optimal else scaled.objective(floor)
        factor_bounds = scaled.factor_bounds(lower_bound)
    return Result(
        status="unknown" if broken else "optimal" if is_optimal else "feasible",
        objective=objective,
        lower_bound=lower_bound,
        factor_bounds=factor_bounds,
        stations=stations,
        broken_rules=tuple(broken),
        method="check",
        seconds=time.perf_counter() - started,
        stop_reason="checked",
        warnings=problem._all_warnings(),
        problem=problem,
    )
