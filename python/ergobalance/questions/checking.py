"""Score the line that a problem's tasks are in today."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Unpack

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.garbage import collection_paused
from ergobalance.evaluation.checker import all_warnings, broken_rules
from ergobalance.evaluation.scoring import score
from ergobalance.features.layouts import LAYOUTS, parallel
from ergobalance.features.measures.added_risk import risk_warnings
from ergobalance.features.measures.guards import with_max_risk
from ergobalance.features.measures.index_warnings import index_warnings
from ergobalance.features.rules import RULES
from ergobalance.model.options import CheckOptions, Objective, Options, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.task import todays_assignment
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import guards_given

Assignment = Mapping[Any, int | str] | Iterable[int | str]


def with_limits(problem: Problem, options: Options) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(f"Give a Problem, not {type(problem).__name__}: read_problem() makes one.")
    problem = problem.with_limits(
        cycle_time=options["cycle_time"],
        today_cycle=options["today_cycle"],
        area_limit=options["area_limit"],
        shift=options["shift"],
        hours_without_recovery=options["hours_without_recovery"],
        background_noise=options["background_noise"],
        layout=options["layout"],
        parallel=options["parallel"],
        max_equipment=options["max_equipment"],
        reliability=options["reliability"],
    )
    problem = parallel.with_counts(problem, options)
    if problem.today_cycle and not problem.cycle_time:
        raise InputError("--today-cycle goes with --cycle, the cycle time of the new line.")
    refuse(
        [
            *LAYOUTS[problem.layout].faults(problem),
            *(it for rule in RULES.values() for it in rule.faults(problem)),
        ]
    )
    return with_max_risk(problem, options["max_risk"])


@takes(CheckOptions)
def check(
    problem: Problem, *, assignment: Assignment | None = None, **options: Unpack[CheckOptions]
) -> Result:
    """Score the line that the tasks' `station` gives, and name each rule that it breaks.

    The status is `unknown` for a line that breaks one: another may still be valid.

    An `assignment` gives another line: each task's station, counted from 1 or by name. It is a
    mapping, or a list in the order of the tasks. Any line in `station` is then its `before`.
    Without one, a line that runs at another cycle today has itself at that cycle as its `before`.
    """
    given = checked(options, CheckOptions)
    problem = with_limits(problem, given)
    if assignment is None and not problem.today_cycle:
        return _check(problem, given)
    from ergobalance.questions.assignment import with_assignment

    result = _check(problem if assignment is None else with_assignment(problem, assignment), given)
    if not problem.exact.having("station"):
        return result
    return with_before(result, check_today(problem, given["objective"]))


def check_today(problem: Problem, objective: Objective) -> Result:
    """At its own cycle, whatever the number of people. A cap only guides a guess of sides."""
    problem = replace(problem.today, stations=None)
    if problem.is_two_sided and problem.operators:
        capped = check(problem, objective=objective)
        if capped.operators <= problem.operators:
            return capped
    return check(replace(problem, operators=None), objective=objective)


def with_before(result: Result, before: Result | None) -> Result:
    """And with the warnings about its risks, which tell what has become worse."""
    result = replace(result, before=before)
    warnings = (*result.warnings, *risk_warnings(result), *index_warnings(result))
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))


@collection_paused()
def _check(problem: Problem, given: Options) -> Result:
    started = time.perf_counter()
    assignment = todays_assignment(problem.tasks)
    if not assignment:
        raise InputError(
            "There is no line to check: the table needs a station column. "
            "If it has one under another name, give --column station=HEADER. A saved sweep has "
            "line_of_M for each count M, as in --column station=line_of_5"
        )
    # On a two-sided line it is a cap, which the checker sees.
    wanted = None if problem.is_two_sided else given["operators"] and int(given["operators"])
    today = LAYOUTS[problem.layout].today(problem, wanted)
    count = sum(today.operators) or max(assignment.values())
    if wanted not in (None, count):
        raise InputError(
            f"--operators is {wanted}, but the line has {count}. Leave the flag out, or "
            "give each station's people in a column station_operators, with --parallel."
        )
    problem = replace(problem, stations=None, today_cycle=None).with_count(count)
    stations, objective = score(problem, assignment, given["objective"], today)
    broken = broken_rules(problem, assignment, arrangement=today)
    lower_bound, factor_bounds, is_optimal = None, {}, False
    if not broken:
        instance = Instance.of(problem, given)
        line = instance.line_of_checked(assignment, today)
        is_optimal = instance.peak_sum(line) <= instance.floor
        lower_bound = (
            objective if is_optimal else min(objective, instance.objective(instance.floor))
        )
        factor_bounds = instance.factor_bounds(lower_bound)
    result = Result(
        status="unknown" if broken else "optimal" if is_optimal else "feasible",
        objective=objective,
        lower_bound=lower_bound,
        factor_bounds=factor_bounds,
        stations=stations,
        broken_rules=tuple(broken),
        method="check",
        seconds=time.perf_counter() - started,
        settings=guards_given(given),
        stop_reason="checked",
        warnings=(*all_warnings(problem), *today.warnings),
        problem=problem,
    )
    return replace(result, warnings=(*result.warnings, *index_warnings(result)))
