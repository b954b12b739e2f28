"""The questions that the editor answers beside the line: redesigns, a launch order and a rota."""

from collections.abc import Callable
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.editor.jobs import Job
from ergobalance.editor.scenario import Scenario
from ergobalance.model.options import EffortOptions, described
from ergobalance.model.result import Interrupted, Result
from ergobalance.questions.redesigning.prioritising import priorities
from ergobalance.questions.rotating import rotate
from ergobalance.questions.sequencing import sequence


def _priorities(scenario: Scenario, typed: str, job: Job) -> Result:
    """It takes the pins and the budget, and so counts its moves from the floor too."""
    if not typed.strip().isdecimal():
        raise InputError(f"The number of redesigns must be a whole number, not {typed!r}.")
    options = {**scenario.solve_options, "progress": job.watch}
    return priorities(scenario.whole, redesigns=int(typed), **options)


def _launch_order(scenario: Scenario, typed: str, job: Job) -> Result:
    return sequence(scenario.placed, **_effort(scenario, job))


def _rota(scenario: Scenario, typed: str, job: Job) -> Result:
    return rotate(scenario.placed, typed, objective=scenario.objective, **_effort(scenario, job))


def _effort(scenario: Scenario, job: Job) -> dict[str, Any]:
    search = scenario.draft.search
    given = {name: search[name] for name in search.keys() & described(EffortOptions)}
    return given | {"progress": job.watch}


STUDIES: dict[str, Callable[[Scenario, str, Job], Result]] = {
    "priorities": _priorities,
    "order": _launch_order,
    "rota": _rota,
}


def study(kind: str, scenario: Scenario, typed: str, job: Job) -> Result:
    """Returns the answer to one of the `STUDIES`, or as much of it as there was at `Stop`."""
    try:
        return STUDIES[kind](scenario, typed, job)
    except Interrupted as interruption:
        result: Result = interruption.result
        return result
