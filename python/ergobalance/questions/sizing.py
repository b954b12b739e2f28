"""The fewest operators, and then the lowest risk."""

from dataclasses import replace
from typing import Unpack

from ergobalance.base.errors import InputError
from ergobalance.features.layouts.two_sided.schedule import people_in
from ergobalance.features.measures.guards import with_advice_on_cap
from ergobalance.model.options import SizeOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.checking import with_limits
from ergobalance.questions.conclusion import conclude, seconds_to_conclude
from ergobalance.questions.no_line import (
    limits_named,
    plain_causes,
    refuse_at_our_caps,
    stations_for_rules,
)
from ergobalance.questions.running import finished, reporter, run
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.outcome import Outcome
from ergobalance.solvers.settings import Settings

_COUNT_SHARE = 0.8
# Of the time that the positions of a two-sided line leave.
_PEOPLE_SHARE = 0.6


@takes(SizeOptions)
def size(problem: Problem, **options: Unpack[SizeOptions]) -> Result:
    """Find the fewest stations that meet the limits, and the lowest risk with that many.

    With `parallel`, it is the operators that are counted. On a two-sided line it is the
    positions, and then the operators in them.
    `max_risk` is a number, or the highest level that a station may have, such as `"L2"`.
    The result's `stations_proved` tells whether fewer stations are ruled out, and its status is
    `optimal` only if both the count and the risk are proved.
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
    count = Outcome(station_of=None, stop_reason="proved")
    # The share that is left for the risk is time enough to conclude any other line.
    counting = settings.sparing(seconds_to_conclude(instance) * problem.is_two_sided)
    if not any(plain_causes(instance)):
        report, least = reporter(instance, settings), stations_for_rules(problem)
        count = native.fewest_stations(instance, counting.for_share(_COUNT_SHARE), report, least)
    if count.station_of:
        instance = instance.with_count(instance.layout.count_of(count.station_of))
    people = None
    if count.station_of and problem.is_two_sided and count.stop_reason != "interrupted":
        instance, count, people = _with_fewest_people(instance, counting, count)
    try:
        if count.station_of is None or count.stop_reason == "interrupted":
            result = _unsolved(instance, settings, count)
            result = finished(with_advice_on_cap(result, settings.options["max_risk"]), settings)
        else:
            result = run(instance, settings, count.station_of)
    except Interrupted as interruption:
        result = interruption.result
    result = _with_count(replace(result, operators_lower_bound=people), count)
    if result.stop_reason == "interrupted":
        raise Interrupted(result)
    return result


def _with_fewest_people(
    instance: Instance, settings: Settings, count: Outcome
) -> tuple[Instance, Outcome, int]:
    """The instance with that cap, the outcome with that line, and the bound on the people."""
    line, report = count.station_of or [], reporter(instance, settings)
    found = native.fewest_operators(instance, settings.for_share(_PEOPLE_SHARE), report, line)
    line = found.station_of or line
    capped = replace(instance.problem, operators=people_in(instance.problem, line))
    count = replace(
        count,
        station_of=line,
        iterations=count.iterations + found.iterations,
        stop_reason=count.stop_reason if found.stop_reason == "proved" else found.stop_reason,
    )
    return replace(instance, problem=capped), count, found.lower_bound


def _unsolved(instance: Instance, settings: Settings, count: Outcome) -> Result:
    """The result where the risk was never searched: there is no line, or Ctrl-C came first."""
    result = conclude(instance, settings, replace(count, lower_bound=0, iterations=0))
    if count.station_of:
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
        from ergobalance.questions.remedies.explaining import explained_for_any_count

        result = explained_for_any_count(result, instance, settings)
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
