"""From a solver's outcome to a checked result."""

from collections.abc import Sequence

from ergobalance.checker import broken_rules
from ergobalance.ergonomics.levels import Level
from ergobalance.exact import ARITHMETIC, exact, plain, total
from ergobalance.precedence import workable_order
from ergobalance.problem import Problem
from ergobalance.result import Result, Station, Status
from ergobalance.solvers.no_line import describe_failure, plain_causes
from ergobalance.solvers.scaled import Outcome, Scaled
from ergobalance.solvers.settings import Settings


def conclude(problem: Problem, scaled: Scaled, settings: Settings, outcome: Outcome) -> Result:
    status: Status
    stations: tuple[Station, ...] = ()
    objective = reason = None
    bound: float | None = scaled.objective(outcome.lower_bound)
    if outcome.station_of is None:
        reason = " ".join(plain_causes(problem, scaled)) or describe_failure(problem, outcome)
        status, bound = (
            ("infeasible", None) if outcome.stop_reason == "proved" else ("unknown", bound)
        )
    else:
        peak_sum = scaled.peak_sum(outcome.station_of)
        _verify(problem, outcome.station_of, peak_sum, outcome.lower_bound)
        stations, objective = _measure(problem, outcome.station_of)
        status, bound = (
            ("optimal", objective) if peak_sum == outcome.lower_bound else ("feasible", bound)
        )
    return Result(
        status=status,
        objective=objective,
        lower_bound=bound,
        stations=stations,
        reason=reason,
        method=settings.method,
        iterations=outcome.iterations,
        failed_iterations=outcome.failed_iterations,
        seconds=settings.elapsed(),
        seed=int(settings.seed),
        stop_reason=outcome.stop_reason,
        warnings=tuple(
            dict.fromkeys([*problem.warnings, *problem._assumptions, *scaled.rounding_warnings()])
        ),
        problem=problem,
    )


def _verify(problem: Problem, station_of: Sequence[int], peak_sum: int, lower_bound: int) -> None:
    assignment = {task.id: at + 1 for task, at in zip(problem.tasks, station_of, strict=True)}
    faults = broken_rules(problem, assignment)
    if peak_sum < lower_bound:
        faults.append("The line is better than the lower bound.")
    if faults:
        raise RuntimeError(f"This is a fault in ergobalance, whose own check failed: {faults[0]}")


def _measure(problem: Problem, station_of: Sequence[int]) -> tuple[tuple[Station, ...], float]:
    """The stations and the objective, added up from the user's own numbers."""
    members: list[list[int]] = [[] for _ in range(max(station_of) + 1)]
    for task in workable_order(len(problem.tasks), problem._arcs):
        members[station_of[task]].append(task)
    risks = {
        factor: [total(values[task] for task in tasks) for tasks in members]
        for factor, values in problem._risks.items()
    }
    times = [total(problem._times[task] for task in tasks) for tasks in members]
    cycle_time = max(times) if problem.cycle_time is None else exact(problem.cycle_time)
    stations = tuple(
        Station(
            number=index + 1,
            tasks=tuple(problem.tasks[task].id for task in tasks),
            time=plain(times[index]),
            area=plain(total(problem._areas[task] for task in tasks)),
            risk={factor: plain(loads[index]) for factor, loads in risks.items()},
            level=Level.of(
                float(
                    ARITHMETIC.divide(max(each[index] for each in risks.values()), cycle_time or 1)
                )
            ),
            worst_task_level=max(problem.tasks[task].level for task in tasks),
        )
        for index, tasks in enumerate(members)
    )
    return stations, plain(ARITHMETIC.divide(total(map(max, risks.values())), len(risks)))
