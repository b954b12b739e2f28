"""Score the line that a problem's tasks are in today."""

import os
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.garbage import collection_paused
from ergobalance.evaluation.checker import broken_rules, input_warnings, with_line_warnings
from ergobalance.evaluation.scoring import score
from ergobalance.features import layout_of
from ergobalance.model.options import CheckOptions, Objective, Options, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result, Status
from ergobalance.questions.limits import with_limits
from ergobalance.questions.ordering import with_todays_order
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import guards_given

Assignment = Mapping[Any, int | str] | Iterable[int | str]
Order = Iterable[str] | str | os.PathLike[str]


@takes(CheckOptions)
def check(
    problem: Problem,
    *,
    assignment: Assignment | None = None,
    order: Order | None = None,
    **options: Unpack[CheckOptions],
) -> Result:
    """Returns the figures of the line in the tasks' `station`, and each rule that it breaks.

    The status is `unknown` for a line that breaks one: another may still be valid.

    Without an `assignment`, a line that runs at another cycle today has itself at that cycle as
    its `before`.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
        assignment: Another line: each task's station, counted from 1 or by name. It is a mapping,
            or a list in the order of the tasks. Any line in `station` is then its `before`.
        order: Today's launch order: a product's name for each unit, or a file or a sheet that has
            one in each row. It is the `sequence` of the result, and of its `before`.
    """
    given = checked(options, CheckOptions)
    problem = with_limits(problem, given)
    if order is not None:
        problem = with_given_order(problem, order, "--order")
    if assignment is None and not problem.today_cycle:
        result = check_line(problem, given)
        return result if order is None else replace(result, before=result)
    from ergobalance.questions.assignment import with_assignment

    result = check_line(
        problem if assignment is None else with_assignment(problem, assignment), given
    )
    if not problem.exact.having("station"):
        return result
    return with_before(result, check_today(problem, given["objective"]))


def with_given_order(problem: Problem, order: Order, subject: str) -> Problem:
    """Returns the problem with that order as today's. `subject` is what needs it, for an error."""
    from ergobalance.formats.launch_order import read_order

    if not problem.mix.products:
        refuse(problem.mix.day_faults(subject, 0))
    problem = replace(problem, order=read_order(order, problem))
    refuse(problem.mix.order_faults(problem.order))
    refuse(problem.mix.day_faults(subject, layout_of(problem).todays_count()))
    return problem


def check_today(problem: Problem, objective: Objective) -> Result:
    """Returns the check of today's line at its own cycle, whatever the number of people."""
    problem = replace(problem.today, stations=None)
    # A cap on the people only guides a guess of their places.
    if problem.operators and layout_of(problem).caps_operators:
        capped = check(problem, objective=objective)
        if capped.operators <= problem.operators:
            return capped
    return check(replace(problem, operators=None), objective=objective)


def with_before(result: Result, before: Result | None) -> Result:
    """Returns the result with the line before it, and the warnings of what has become worse."""
    return with_line_warnings(replace(result, before=before))


@collection_paused()
def check_line(problem: Problem, given: Options) -> Result:
    """Returns the check of the line in the tasks' `station`. The limits have been applied."""
    started, layout = time.perf_counter(), layout_of(problem)
    if not problem.exact.having("station"):
        raise InputError(
            "There is no line to check: the table needs a station column. "
            "If it has one under another name, give --column station=HEADER. A saved sweep has "
            "line_of_M for each count M, as in --column station=line_of_5"
        )
    # A cap is for the checker to see.
    wanted = None if layout.caps_operators else given["operators"] and int(given["operators"])
    line = layout.today(wanted)
    count = sum(line.operators) or line.last_station
    if wanted not in (None, count):
        raise InputError(
            f"--operators is {wanted}, but the line has {count}. Leave the flag out, or "
            "give each station's people in a column station_operators, with --parallel."
        )
    problem = replace(problem, stations=None, today_cycle=None).with_count(count)
    line = with_todays_order(problem, line)
    stations, objective = score(problem, line, given["objective"])
    broken = broken_rules(problem, line)
    status: Status = "unknown"
    lower_bound, factor_bounds = None, {}
    if not broken:
        instance = Instance.of(problem, given)
        if instance.peak_sum(layout.to_core(instance.groups, line)) <= instance.floor:
            status, lower_bound = "optimal", objective
        else:
            status, lower_bound = "feasible", min(objective, instance.objective(instance.floor))
        factor_bounds = instance.factor_bounds(lower_bound)
    result = Result(
        status=status,
        objective=objective,
        lower_bound=lower_bound,
        factor_bounds=factor_bounds,
        stations=stations,
        sequence=line.sequence,
        broken_rules=tuple(broken),
        method="check",
        seconds=time.perf_counter() - started,
        settings=guards_given(given),
        stop_reason="checked",
        warnings=(*input_warnings(problem), *line.warnings),
        problem=problem,
    )
    return with_line_warnings(result)
