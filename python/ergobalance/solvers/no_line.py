"""Why there is no line, in the engineer's terms."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ergobalance.errors import listing
from ergobalance.exact import ARITHMETIC, Scale, show, total
from ergobalance.problem import Problem
from ergobalance.solvers.scaled import Outcome, Scaled


def plain_causes(problem: Problem, scaled: Scaled) -> Iterator[str]:
    """The causes that arithmetic shows, each with the smallest value that could work."""
    if scaled.stations > len(problem.tasks):
        yield (
            f"There are more stations ({scaled.stations}) than tasks ({len(problem.tasks)}), and "
            f"no station may be empty. Use at most {len(problem.tasks)}."
        )
    if problem.cycle_time is not None:
        limit = ("cycle time", problem.cycle_time)
        yield from _overflows(problem, scaled, problem._times, scaled.scales["time"], *limit)
    if problem.area_limit is not None:
        limit = ("area limit", problem.area_limit)
        yield from _overflows(problem, scaled, problem._areas, scaled.scales["area"], *limit)


def _overflows(
    problem: Problem,
    scaled: Scaled,
    values: Sequence[Decimal],
    scale: Scale,
    limit_name: str,
    limit: float,
) -> Iterator[str]:
    counts, room = list(map(scale.count, values)), scale.count_limit(limit) or 0
    average = ARITHMETIC.multiply(scale.step, -(-sum(counts) // scaled.stations))
    least = show(max(*values, average))
    too_large = [
        f"{task.id} ({show(value)})"
        for task, value, count in zip(problem.tasks, values, counts, strict=True)
        if count > room
    ]
    if too_large:
        yield (
            f"The {limit_name} of {show(limit)} is too small for "
            f"{'tasks' if len(too_large) > 1 else 'task'} {listing(too_large)}. "
            f"It must be at least {least}."
        )
    elif sum(counts) > room * scaled.stations:
        yield (
            f"The tasks need {show(total(values))} in all, which {scaled.stations} stations "
            f"cannot hold with the {limit_name} at {show(limit)}. That takes at least "
            f"{-(-sum(counts) // room)} stations, or the {limit_name} at {least} or more."
        )


def describe_failure(problem: Problem, outcome: Outcome) -> str:
    """For a problem that passes the arithmetic, and yet gave no line."""
    limits = {"cycle time": problem.cycle_time, "area limit": problem.area_limit}
    named = " and ".join(
        f"the {name} of {show(limit)}" for name, limit in limits.items() if limit is not None
    )
    if outcome.stop_reason == "proved":
        return (
            f"The tasks cannot be packed, in a workable order, into {problem.stations} stations "
            f"within {named}. Add a station or raise a limit."
        )
    if outcome.failed_iterations:
        return (
            f"None of the {outcome.failed_iterations:,} sequences drawn could be cut within "
            f"{named}. A line may still exist: try --method auto, more time or another station."
        )
    return "The run stopped before it found a line. One may still exist: give it more time."
