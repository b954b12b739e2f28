"""Where a result's line came from. A method must not get the credit for another's line."""

from collections.abc import Sequence
from dataclasses import replace

from ergobalance.base.exact import brief
from ergobalance.model.result import Result
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

_SOURCES = {
    "today": "today's line",
    "earlier_run": "from the run with fewer stations or moves",
    "auto": "from the search that takes back moves",
}


def with_origin(
    instance: Instance,
    settings: Settings,
    outcome: Outcome,
    today: Sequence[int] | None,
    start: Sequence[int] | None,
) -> Outcome:
    """`start` is the line that the method had to beat."""
    line, own = outcome.station_of, outcome.own_line
    if not line:
        return outcome
    if today and list(line) == list(today):
        return replace(outcome, found_by="today")
    if settings.options["method"] == "auto" or (line is own and not start):
        return outcome
    reached = instance.peak_sum(line)
    if start and instance.peak_sum(start) <= reached:
        return replace(outcome, found_by="auto" if start is today else "earlier_run")
    if not own or reached < instance.peak_sum(own):
        return replace(outcome, found_by="auto")
    return outcome


def with_credit(result: Result, instance: Instance, outcome: Outcome) -> Result:
    if not result.stations:
        return result
    if not result.method.startswith("grasp"):
        return replace(result, found_by=outcome.found_by or result.method)
    if not outcome.found_by:
        return replace(result, found_by=result.method, grasp_objective=result.objective)
    own = instance.score(outcome.own_line)[1] if outcome.own_line else None
    reached = "found no line" if own is None else f"reached {brief(own)}"
    warning = f"This line is not GRASP's: it is {_SOURCES[outcome.found_by]}. GRASP {reached}."
    warnings = (*result.warnings, warning)
    return replace(result, found_by=outcome.found_by, grasp_objective=own, warnings=warnings)
