"""From a solver's outcome to a checked result."""

from dataclasses import replace

from ergobalance.checker import broken_rules
from ergobalance.result import Result
from ergobalance.scoring import score
from ergobalance.solvers.no_line import describe_failure, plain_causes
from ergobalance.solvers.scaled import Outcome, Scaled
from ergobalance.solvers.settings import Settings


def seconds_to_conclude(scaled: Scaled) -> float:
    """Roughly. On the largest problems it would otherwise take a solve past its time limit."""
    cells = (len(scaled.problem.tasks) + 5 * scaled.stations) * (9 + 2 * len(scaled.risks))
    return 0.6e-6 * cells


def conclude(scaled: Scaled, settings: Settings, outcome: Outcome) -> Result:
    problem = scaled.problem
    result = Result(
        status="unknown",
        objective=None,
        lower_bound=scaled.objective(outcome.lower_bound),
        stations=(),
        method=settings.method,
        iterations=outcome.iterations,
        failed_iterations=outcome.failed_iterations,
        seconds=0,
        seed=int(settings.seed),
        settings=settings.arguments(),
        stop_reason=outcome.stop_reason,
        warnings=(*problem._all_warnings(), *scaled.rounding_warnings()),
        problem=problem,
    )
    if outcome.station_of is None:
        reason = " ".join(plain_causes(scaled)) or describe_failure(scaled, outcome)
        result = replace(result, reason=reason)
        if outcome.stop_reason == "proved":
            result = replace(result, status="infeasible", lower_bound=None)
        return replace(result, seconds=settings.elapsed())

    assignment = scaled.assignment(outcome.station_of)
    peak_sum = scaled.peak_sum(outcome.station_of)
    faults = broken_rules(problem, assignment, settings.max_moves)
    if peak_sum < outcome.lower_bound:
        faults.append("The line is better than the lower bound.")
    if faults:
        raise RuntimeError(f"This is a fault in ergobalance, whose own check failed: {faults[0]}")
    stations, objective = score(problem, assignment)
    is_optimal = peak_sum == outcome.lower_bound
    lower_bound = objective if is_optimal else scaled.objective(outcome.lower_bound)
    return replace(
        result,
        status="optimal" if is_optimal else "feasible",
        objective=objective,
        lower_bound=lower_bound,
        factor_bounds=scaled.factor_bounds(lower_bound),
        stations=stations,
        seconds=settings.elapsed(),
    )
