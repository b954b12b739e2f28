"""The course of a run, in the user's units."""

from collections.abc import Iterator
from dataclasses import replace

from ergobalance.model.result import Progress, Result
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Improvement, Outcome
from ergobalance.solvers.settings import Settings


def with_course(result: Result, instance: Instance, outcome: Outcome, settings: Settings) -> Result:
    """Returns the result with its `trace`, and with any iterations that were kept."""
    result = replace(result, trace=tuple(_trace(result, instance, outcome)))
    if not settings.options["keep_iterations"]:
        return result
    import numpy as np

    constructed, improved = outcome.kept or (np.empty(0), np.empty(0))
    return replace(result, constructed=constructed, improved=improved)


def _trace(result: Result, instance: Instance, outcome: Outcome) -> Iterator[Progress]:
    """It ends at the result's own figures, and no entry claims more than those."""
    if (final_bound := result.lower_bound) is None:
        return
    final = None if outcome.line is None else instance.peak_sum(outcome.line)
    end = Improvement(result.seconds, outcome.iterations, final, outcome.lower_bound)
    floor, seconds = instance.floor, 0.0
    last: tuple[int | None, int] = None, -1
    best: int | None = None
    for each in *outcome.improvements, end:
        if each.peak_sum is not None and final is not None:
            best = max(final, each.peak_sum if best is None else min(best, each.peak_sum))
        bound = min(max(last[1], floor, each.lower_bound), outcome.lower_bound)
        if (best, bound) == last:
            continue
        last, seconds = (best, bound), max(seconds, each.seconds)
        objective = result.objective
        if best is not None and objective is not None and best != final:
            objective = max(objective, instance.objective(best))
        yield Progress(
            seconds=seconds,
            iterations=min(each.iterations, outcome.iterations),
            objective=None if best is None else objective,
            lower_bound=final_bound
            if bound == outcome.lower_bound
            else min(final_bound, instance.objective(bound)),
        )
