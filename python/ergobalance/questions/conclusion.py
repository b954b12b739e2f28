"""From a solver's outcome to a checked result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.base.garbage import collection_paused
from ergobalance.evaluation.checker import broken_rules, input_warnings
from ergobalance.evaluation.scoring import score
from ergobalance.features import measures_of
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.questions.no_line import describe_failure, plain_causes
from ergobalance.questions.ordering import seconds_to_score
from ergobalance.questions.origin import with_credit
from ergobalance.questions.trace import with_course
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings


def seconds_to_conclude(instance: Instance) -> float:
    """Returns roughly how long `conclude` takes. A large solve must keep that much time back."""
    tasks = len(instance.problem.tasks)
    cells = (tasks + 5 * instance.stations) * (9 + len(instance.risks))
    # The check of today's line has already assessed each task by itself.
    for_each_index = 4e-6 if instance.groups.homes else 10e-6
    for_each_task = for_each_index * len(instance.indices) + instance.layout.seconds_for_each_task
    for_products = seconds_to_score(instance.problem, instance.stations)
    if instance.problem.people:  # Each task is made again, with its person's time.
        for_each_task += 40e-6
    if instance.indices and instance.problem.exact.has_own_exposures:  # Each product is assessed.
        for_each_task += 6e-6 * len(instance.problem.mix.products) * len(instance.indices)
    return 0.6e-6 * cells + for_each_task * tasks + for_products


@collection_paused()
def conclude(instance: Instance, settings: Settings, outcome: Outcome) -> Result:
    """Returns the result of a search, whose line has passed the checker."""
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
        seed=settings.seed,
        settings=settings.recorded(),
        stop_reason=outcome.stop_reason,
        warnings=(*input_warnings(problem), *instance.rounding_warnings(), *settings.warnings),
        problem=problem,
    )
    if outcome.line is None:
        reason = " ".join(plain_causes(instance)) or describe_failure(instance, outcome)
        result = replace(result, reason=reason)
        if outcome.stop_reason == "proved":
            result = replace(result, status="infeasible", lower_bound=None)
        return replace(result, seconds=settings.elapsed())

    line, peak_sum = instance.in_users_terms(outcome.line), instance.peak_sum(outcome.line)
    faults: list[str] = [*broken_rules(problem, line, instance.options)]
    stations, objective = score(problem, line, instance.options.get("objective", "mean"))
    # An index and its bound are worked out in floating point, and each rounded to a step.
    if peak_sum < outcome.lower_bound - len(instance.indices):
        faults.append("The line is better than the lower bound.")
    if instance.indices:
        faults += _disagreements(instance, instance.peaks(outcome.line), stations)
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
        sequence=line.sequence,
        seconds=settings.elapsed(),
    )


def _disagreements(
    instance: Instance, peaks: Sequence[int], stations: Sequence[Station]
) -> Iterator[str]:
    factors, step = instance.problem.factors, float(instance.scales["risk"].step)
    searched = {factor: step * peak for factor, peak in zip(factors, peaks, strict=True)}
    checked = {factor: max(station.risk[factor] for station in stations) for factor in factors}
    for measure in measures_of(instance.problem):
        yield from measure.disagreements(checked, searched)
