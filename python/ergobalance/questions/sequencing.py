"""The launch order with the least overload, for today's line."""

from dataclasses import fields, replace
from decimal import Decimal
from itertools import compress
from typing import Any, Unpack

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import ARITHMETIC, exact, plain
from ergobalance.base.finding import Finding
from ergobalance.features import layout_of
from ergobalance.model.mix import Steps
from ergobalance.model.options import SequenceOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import LaunchPlan, Progress, Result
from ergobalance.questions.checking import Order, check_line, with_given_order
from ergobalance.questions.limits import with_limits
from ergobalance.questions.ordering import names_in, seconds_to_score
from ergobalance.questions.running import finished
from ergobalance.solvers import native
from ergobalance.solvers.outcome import Improvement, Outcome
from ergobalance.solvers.settings import Settings

_RECORDED = ("time_limit", "iterations", "threads", "seed")


@takes(SequenceOptions)
def sequence(
    problem: Problem, *, order: Order | None = None, **options: Unpack[SequenceOptions]
) -> LaunchPlan:
    """Returns the launch order with the least overload, for the line in the tasks' `station`.

    It needs a cycle, a window and a demand in whole units. Among equal orders, each product is
    spread evenly. A product that takes longer than the window is overload here, and no error.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
        order: Today's launch order, as for `check`. It is scored as `before`, and is never better
            than the order that is returned.

    Raises:
        InputError: A limit, the demand or the order is wrong.
        Interrupted: On Ctrl-C, with the best order so far.
    """
    settings = Settings.of(checked(options, SequenceOptions))
    problem = replace(with_limits(problem, settings.options), max_overload=None, today_cycle=None)
    line = layout_of(problem).today()
    refuse(problem.mix.day_faults("sequence", line.last_station))
    _require_whole_line(problem)
    if order is not None:
        problem = with_given_order(problem, order, "sequence")
    today = check_line(problem, settings.options) if problem.order else None
    steps = problem.mix.day_steps()

    def report(iterations: int, overload: int | None, least: int) -> None:
        if (progress := settings.options["progress"]) is not None:
            progress(_progress(Improvement(settings.elapsed(), iterations, overload, least), steps))

    limited = settings.sparing(1.5 * seconds_to_score(problem, line.last_station))
    outcome = native.best_order(problem, replace(line, sequence=problem.order), limited, report)
    found = check_line(replace(problem, order=names_in(problem, outcome)), settings.options)
    found = replace(found, problem=replace(found.problem, order=problem.order), before=today)
    plan = _plan(found, outcome, settings, steps)
    if today:
        plan = replace(
            plan, before=_plan(today, replace(outcome, improvements=()), settings, steps)
        )
    finished(plan, settings)
    return plan


def _require_whole_line(problem: Problem) -> None:
    if not problem.exact.having("station"):
        raise InputError(
            "sequence orders the units on a given line, so the table needs a station column. To "
            "find the line too, use solve with --window or --max-overload."
        )
    if unplaced := [task.id for task in problem.tasks if task.station is None]:
        raise InputError(
            f"These tasks have no station: {listing(unplaced)}. Give each of them one."
        )


def _amount(count: int, steps: Steps) -> Decimal:
    return ARITHMETIC.multiply(steps.scale.step, count)


def _progress(state: Improvement, steps: Steps) -> Progress:
    return Progress(
        seconds=state.seconds,
        iterations=state.iterations,
        objective=None if state.peak_sum is None else plain(_amount(state.peak_sum, steps)),
        lower_bound=plain(_amount(state.lower_bound, steps)),
    )


def _plan(line: Result, outcome: Outcome, settings: Settings, steps: Steps) -> LaunchPlan:
    """Returns a checked line as an answer about its order."""
    overload, least = line.overload or 0, _amount(outcome.lower_bound, steps)
    cells = len(line.problem.tasks) + 3 * len(line.stations)
    # A float keeps fifteen digits of each station's overload.
    noise = ARITHMETIC.scaleb(exact(overload), -13)
    if exact(overload) < least - noise:
        raise RuntimeError(
            "This is a bug in ergobalance: the order is better than the lower bound."
        )
    is_optimal = exact(overload) <= least + noise + steps.tolerance(cells, len(line.sequence))
    lower_bound = overload if is_optimal else plain(least)
    seconds = settings.elapsed()
    end = Progress(
        seconds=seconds, iterations=outcome.iterations, objective=overload, lower_bound=lower_bound
    )
    course = [_progress(each, steps) for each in outcome.improvements]
    is_earlier = [(each.objective, each.lower_bound) != (overload, lower_bound) for each in course]
    # Whatever else is wrong with the line, no order can mend it.
    faults = [Finding.of(each) for each in line.broken_rules]
    warnings = (each for each in line.warnings if Finding.of(each).code != "no_risks")
    of_line: dict[str, Any] = {each.name: getattr(line, each.name) for each in fields(Result)}
    return replace(
        LaunchPlan(**of_line, line=line),
        status="optimal" if is_optimal else "feasible",
        objective=overload,
        lower_bound=lower_bound,
        factor_bounds={},
        broken_rules=(),
        before=None,
        method="sequence",
        found_by="today" if line.sequence == line.problem.order else "sequence",
        iterations=outcome.iterations,
        trace=(*compress(course, is_earlier), end),
        seconds=seconds,
        seed=settings.seed,
        settings={name: settings.recorded()[name] for name in _RECORDED},
        stop_reason=outcome.stop_reason,
        warnings=(*faults, *warnings),
    )
