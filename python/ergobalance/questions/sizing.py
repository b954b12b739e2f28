"""The fewest operators, and then the lowest risk."""

from dataclasses import replace
from typing import Unpack

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.model.options import SizeOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.cap_advice import with_advice_on_cap
from ergobalance.questions.conclusion import conclude, seconds_to_conclude
from ergobalance.questions.limits import with_limits
from ergobalance.questions.no_line import (
    limits_named,
    plain_causes,
    refuse_at_our_caps,
    stations_for_rules,
)
from ergobalance.questions.running import finished, reporter, run
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance, count_of
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

_COUNT_SHARE = 0.8
# Where the people are counted after the stations: a share of the time that those leave.
_PEOPLE_SHARE = 0.6


@takes(SizeOptions)
def size(problem: Problem, **options: Unpack[SizeOptions]) -> Result:
    """Returns the line with the fewest stations that meet the limits, and then the lowest risk.

    With `parallel`, it is the operators that are counted. Where stations have sides, it is the
    stations, and then the operators in them. The result's `stations_proved` tells whether a lower
    count is ruled out, and its status is `optimal` only if both the count and the risk are proved.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
    """
    settings = Settings.of(checked(options, SizeOptions))
    problem = with_limits(problem, settings.options)
    if (problem.cycle_time, problem.area_limit, problem.max_risk) == (None, None, None):
        raise InputError("Without a limit one station does it all: give the cycle time (--cycle).")
    if problem.parallel and problem.cycle_time is None and not problem.exact.having("parallel"):
        raise InputError(
            "size --parallel must know how many operators may share each task. Give the cycle time "
            "(--cycle), or add a parallel column."
        )
    unbounded = replace(problem, stations=None, operators=None).with_count(MAX_TASKS)
    instance = Instance.of(unbounded, settings.options).with_highest_count()
    count = Outcome(line=None, stop_reason="proved")
    counts_people_too = instance.layout.caps_operators
    # With only one count, the share that is left for the risk is time enough to conclude.
    counting = settings.sparing(seconds_to_conclude(instance)) if counts_people_too else settings
    if not any(plain_causes(instance)):
        report, least = reporter(instance, settings), stations_for_rules(problem)
        count = native.fewest_stations(instance, counting.for_share(_COUNT_SHARE), report, least)
    if count.line:
        instance = instance.with_count(count_of(count.line))
    people = None
    if count.line and counts_people_too and count.stop_reason != "interrupted":
        instance, count, people = _with_fewest_people(instance, counting, count, count.line)
    try:
        if count.line is None or count.stop_reason == "interrupted":
            result = _unsolved(instance, settings, count)
            result = finished(with_advice_on_cap(result, settings.options["max_risk"]), settings)
        else:
            result = run(instance, settings, count.line)
    except Interrupted as interruption:
        result = interruption.result
    result = _with_count(replace(result, operators_lower_bound=people), count)
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def _with_fewest_people(
    instance: Instance, settings: Settings, count: Outcome, line: rust.Line
) -> tuple[Instance, Outcome, int]:
    """The instance with that cap, the outcome with that line, and the bound on the people."""
    report = reporter(instance, settings)
    found = native.fewest_operators(instance, settings.for_share(_PEOPLE_SHARE), report, line)
    line = found.line or line
    workplaces = instance.layout.workplaces(instance.in_users_terms(line))
    capped = replace(instance.problem, operators=len(workplaces))
    count = replace(
        count,
        line=line,
        iterations=count.iterations + found.iterations,
        stop_reason=count.stop_reason if found.stop_reason == "proved" else found.stop_reason,
    )
    return replace(instance, problem=capped), count, found.lower_bound


def _unsolved(instance: Instance, settings: Settings, count: Outcome) -> Result:
    """The result where the risk was never searched: there is no line, or Ctrl-C came first."""
    result = conclude(instance, settings, replace(count, lower_bound=0, iterations=0))
    if count.line:
        return result
    noun = instance.problem.count_noun
    if result.status == "infeasible":
        refuse_at_our_caps(instance, is_any_count=True)
    if result.status == "infeasible" and not any(plain_causes(instance)):
        result = replace(
            result,
            reason=f"No number of {noun}s meets {limits_named(instance)}.",
        )
    if result.status == "infeasible":
        from ergobalance.questions.remedies import explained

        result = explained(result, instance, settings, is_sizing=True)
    return replace(result, problem=replace(result.problem, stations=None, operators=None))


def _with_count(result: Result, count: Outcome) -> Result:
    result = replace(
        result,
        stations_lower_bound=None if result.status == "infeasible" else count.lower_bound,
        iterations=result.iterations + count.iterations,
        trace=tuple(
            replace(each, iterations=each.iterations + count.iterations) for each in result.trace
        ),
    )
    is_proved = result.stations_proved and result.operators_lower_bound in (None, result.operators)
    if result.status == "optimal" and not is_proved:
        stop_reason = count.stop_reason if result.stop_reason == "proved" else result.stop_reason
        return replace(result, status="feasible", stop_reason=stop_reason)
    return result
