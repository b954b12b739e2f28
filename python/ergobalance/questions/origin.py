"""Where a result's line came from. A method must not get the credit for another's line."""

from dataclasses import replace

from ergobalance.base import rust
from ergobalance.base.exact import brief
from ergobalance.base.finding import Finding
from ergobalance.evaluation.scoring import score
from ergobalance.model.result import Result
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

_SOURCES = {
    "today": "today's line",
    "start": "the start that was given",
    "earlier_run": "from the run with fewer stations or moves",
    "auto": "from the search that takes back moves",
}


def with_origin(
    instance: Instance,
    settings: Settings,
    outcome: Outcome,
    today: rust.Line | None,
    start: rust.Line | None,
) -> Outcome:
    """Returns the outcome with its `found_by`. `start` is the line that the method had to beat."""
    line, own = outcome.line, outcome.own_line
    if not line:
        return outcome
    if today and instance.staffed(line) == instance.staffed(today):
        return replace(outcome, found_by="today")
    if settings.start and instance.staffed(line) == instance.staffed(settings.start):
        return replace(outcome, found_by="start")
    if settings.options["method"] == "auto" or (line is own and not start):
        return outcome
    reached = instance.peak_sum(line)
    if start and instance.peak_sum(start) <= reached:
        is_given = start is today or start is settings.start
        return replace(outcome, found_by="auto" if is_given else "earlier_run")
    if not own or reached < instance.peak_sum(own):
        return replace(outcome, found_by="auto")
    return outcome


def with_credit(result: Result, instance: Instance, outcome: Outcome) -> Result:
    """Returns the result with `found_by`, and a warning if GRASP did not find its line."""
    if not result.stations:
        return result
    if not result.method.startswith("grasp"):
        return replace(result, found_by=outcome.found_by or result.method)
    if not outcome.found_by:
        return replace(result, found_by=result.method, grasp_objective=result.objective)
    own, sentence = None, "This line is not GRASP's: it is {source}. GRASP found no line."
    if outcome.own_line:
        line = instance.in_users_terms(outcome.own_line)
        own = score(instance.problem, line, instance.options.get("objective", "mean")).objective
        sentence = "This line is not GRASP's: it is {source}. GRASP reached {reached}."
    warning = Finding(
        "not_grasps_line", sentence, source=_SOURCES[outcome.found_by], reached=brief(own)
    )
    warnings = (*result.warnings, warning)
    return replace(result, found_by=outcome.found_by, grasp_objective=own, warnings=warnings)
