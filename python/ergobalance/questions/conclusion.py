"""From a solver's outcome to a checked result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.base.garbage import collection_paused
from ergobalance.evaluation.checker import all_warnings
from ergobalance.features.measures.whole_station import tolerance
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.questions.no_line import describe_failure, plain_causes
from ergobalance.questions.origin import with_credit
from ergobalance.questions.trace import with_course
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings


def seconds_to_conclude(instance: Instance) -> float:
    """Roughly. On the largest problems it would otherwise take a solve past its time limit."""
    cells = (len(instance.problem.tasks) + 5 * instance.stations) * (9 + len(instance.risks))
    of_layout = {"u": 12e-6, "two-sided": 35e-6}.get(instance.problem.layout, 0)
    # The check of today's line has already assessed each task by itself.
    of_index = 4e-6 if instance.groups.homes else 10e-6
    for_each_task = of_index * len(instance.indices) + of_layout
    return 0.6e-6 * cells + for_each_task * len(instance.problem.tasks)


@collection_paused()
def conclude(instance: Instance, settings: Settings, outcome: Outcome) -> Result:
    result = with_credit(_checked(instance, settings, outcome), instance, outcome)
    return with_course(result, instance, outcome, settings)


def _checked(instance: Instance, settings: Settings, outcome: Outcome) -> Result:
    problem = instance.problem
    result = Result(
        status="unknown",
        objective=None,
        lower_bound=instance.objective(outcome.lower_bound),
        stations=(),
        method=settings.options["method"],
        iterations=outcome.iterations,
        failed_iterations=outcome.failed_iterations,
        seconds=0,
        seed=settings.options["seed"],
        settings=settings.recorded(),
        stop_reason=outcome.stop_reason,
        warnings=(*all_warnings(problem), *instance.rounding_warnings(), *settings.warnings),
        problem=problem,
    )
    if outcome.station_of is None:
        reason = " ".join(plain_causes(instance)) or describe_failure(instance, outcome)
        result = replace(result, reason=reason)
        if outcome.stop_reason == "proved":
            result = replace(result, status="infeasible", lower_bound=None)
        return replace(result, seconds=settings.elapsed())

    peak_sum = instance.peak_sum(outcome.station_of)
    faults, stations, objective = instance.checked_and_scored(outcome.station_of)
    # An index and its bound are worked out in floating point, and each rounded to a step.
    if peak_sum < outcome.lower_bound - len(instance.indices):
        faults.append("The line is better than the lower bound.")
    faults += _disagreements(instance, outcome.station_of, stations)
    if faults:
        raise RuntimeError(f"This is a bug in ergobalance, whose own check failed: {faults[0]}")
    is_optimal = peak_sum <= outcome.lower_bound
    lower_bound = objective if is_optimal else instance.objective(outcome.lower_bound)
    return replace(
        result,
        status="optimal" if is_optimal else "feasible",
        objective=objective,
        lower_bound=lower_bound,
        factor_bounds=instance.factor_bounds(lower_bound),
        stations=stations,
        seconds=settings.elapsed(),
    )


def _disagreements(
    instance: Instance, line: Sequence[int], stations: Sequence[Station]
) -> Iterator[str]:
    """A proof is about the core's indices, so they must be the checker's too."""
    peaks = (instance.core.peaks(line) or [])[len(instance.risks) :] if instance.indices else []
    for index, steps in zip(instance.indices, peaks, strict=True):
        checked = max(station.risk[index.factor] for station in stations)
        if abs(steps * float(instance.scales["risk"].step) - checked) > tolerance(instance.problem):
            yield f"The search and the check differ on the {index.title}."
