"""`Optimise`: a few calls of `solve`, each longer than the last and started from its line.

`solve` gives its line only when it ends. The first calls are short, so that one is soon on screen.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.editor.contradictions import contradiction, with_last_resort
from ergobalance.editor.jobs import Job
from ergobalance.editor.scenario import Scenario
from ergobalance.model.options import checked
from ergobalance.model.result import Interrupted, Result
from ergobalance.questions.solving import solve
from ergobalance.questions.starting import InvalidStart

_FIRST_SECONDS, _GROWTH = 0.1, 4
_SECONDS_FOR_A_TASK = 1.3e-4
"""To set a call up and to check its line. The first must have time to search beside that."""


def seconds_for(scenario: Scenario) -> float | None:
    """Returns the most time that the search may take, if that is limited."""
    return checked(scenario.draft.search)["time_limit"]


def optimise(scenario: Scenario, job: Job, on_better: Callable[[Result], None]) -> Result:
    """Returns the last call's result, with the best bound of all. Each better line is told."""
    try:
        found = _searched(scenario, job, on_better)
    except InputError as error:
        return contradiction(scenario, error)
    return with_last_resort(scenario, found) if found.status == "infeasible" else found


def _searched(scenario: Scenario, job: Job, on_better: Callable[[Result], None]) -> Result:
    best = scenario.result if scenario.result.valid else None
    bound = 0.0
    for options in _calls(scenario, job):
        try:
            found = _solved(scenario, best, options)
        except InvalidStart:  # The draft is over the move budget, or is to have other stations.
            best, found = None, _solved(scenario, None, options)
        bound = max(bound, found.lower_bound or 0)
        if found.stations and (best is None or _is_better(found, best)):
            best = found
            on_better(found)
        if found.status == "optimal" or job.is_stopping:
            break
        if found.status == "infeasible":
            # The remedies need more time than a short call leaves them.
            return _solved(scenario, None, {**scenario.solve_options, "progress": job.watch})
    if found.objective is None or found.status == "optimal":
        return found
    return replace(found, lower_bound=min(bound, found.objective))


def _calls(scenario: Scenario, job: Job) -> Iterator[dict[str, Any]]:
    """Yields the options of each call. A repeatable run, or another method's, stays one call."""
    options = {**scenario.solve_options, "progress": job.watch}
    given = checked(options)
    if given["iterations"] or given["method"] != "auto":
        yield options
        return
    seconds = _FIRST_SECONDS + _SECONDS_FOR_A_TASK * len(scenario.whole.tasks)
    seed, left = given["seed"], given["time_limit"] or 0
    while left > _GROWTH * seconds:
        yield {**options, "time_limit": seconds, "seed": seed}
        seconds, seed = _GROWTH * seconds, (seed + 1) % 2**64
        left = (given["time_limit"] or 0) - job.elapsed()
    if left > 0:
        yield {**options, "time_limit": left, "seed": seed}


def _solved(scenario: Scenario, start: Result | None, options: dict[str, Any]) -> Result:
    try:
        return solve(scenario.whole, start=start, **options)
    except Interrupted as interruption:
        result: Result = interruption.result
        return result


def _is_better(found: Result, best: Result) -> bool:
    new, old = found.objective or 0, best.objective or 0
    if not math.isclose(new, old, rel_tol=1e-9):
        return new < old
    return len(found.moves) + len(found.person_moves) < len(best.moves) + len(best.person_moves)
