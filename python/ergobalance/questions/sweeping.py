"""Risk against the number of stations: what each extra worker buys."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Unpack

from ergobalance.base.errors import InputError
from ergobalance.base.units import whole_numbers
from ergobalance.features.layouts.arrangement import Arrangement
from ergobalance.features.rules import RULES
from ergobalance.model.options import SweepOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result, Sweep
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.checking import with_limits
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.questions.running import run
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings


@takes(SweepOptions)
def sweep(
    problem: Problem,
    stations: Iterable[int] | str | None = None,
    *,
    operators: Iterable[int] | int | str | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Solve for each number of `stations`, given as in `range(19, 26)` or `"19-25"`.

    `operators` is another name for it. With `parallel`, both count people. On a two-sided line,
    `stations` counts positions, and `operators` is one cap on the people.

    Each count starts from the line before it with a station cut in two, or with one more operator.
    So the risk rises only if no such step is allowed, or if the step raises a lifting index or an
    operator's share. The limits on time and iterations apply to each count.
    """
    given = checked(options, SweepOptions)
    problem = with_limits(problem, given)
    if problem.is_two_sided:
        problem, operators = replace(problem, operators=_cap(operators)), None
    if stations is not None and operators is not None:
        raise InputError("A sweep counts people, so give either --stations or --operators.")
    counts = _counts(problem, operators if stations is None else stations)
    first = Instance.of(replace(problem, stations=None).with_count(MAX_TASKS), given)
    results: dict[int, Result] = {}
    line = None
    # The other counts are remedy enough, but only a search can tell which rules clash.
    is_ruled = any(rule.parts(problem) for rule in RULES.values())
    try:
        for count in counts:
            afresh = Settings.of(given)
            instance = first.with_count(count)
            if count != counts[-1] and is_ruled_out(instance):  # It has no progress to tell of.
                afresh = replace(afresh, options={**given, "progress": None})
            start = line and _lengthened(instance, line)
            results[count] = run(instance, afresh, start, with_remedies=is_ruled)
            found = results[count]
            line = instance.line_of(found.assignment, Arrangement.of(found.stations)) or line
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            results[count] = interruption.result
        if not results:
            raise
        raise Interrupted(Sweep(results)) from None
    return Sweep(results)


def _cap(operators: Iterable[int] | int | str | None) -> int | None:
    if isinstance(operators, str):
        operators = whole_numbers(operators, "--operators", 2 * MAX_TASKS)
    if len(caps := list(operators) if isinstance(operators, Iterable) else [operators]) != 1:
        raise InputError(
            "With --layout two-sided, a sweep does not support a range of --operators. Give the "
            "positions as a range in --stations, and one number in --operators as a cap."
        )
    return caps[0]


def _counts(problem: Problem, stations: Iterable[int] | int | str | None) -> list[int]:
    if isinstance(stations, str):
        stations = whole_numbers(stations, f"--{problem.count_option}", MAX_TASKS)
    given = stations if isinstance(stations, Iterable) else [stations]
    counts = {replace(problem, stations=count, operators=None).stations for count in given}
    if not counts or None in counts:
        raise InputError("A sweep needs numbers of stations, as in --stations 19-25.")
    return sorted(filter(None, counts))


def _lengthened(instance: Instance, line: list[int]) -> list[int] | None:
    """A valid line of fewer operators, stretched to this many one at a time."""
    if instance.count > sum(instance.allowances):
        return None
    for count in range(instance.layout.count_of(line) + 1, instance.count + 1):
        step = instance.with_count(count)
        longer = chain(_joined(step, line), _cuts(instance, line))
        valid = (each for each in longer if not step.broken_rules(each))
        if not (line := next(valid, [])):
            return None
    return line


def _joined(instance: Instance, line: Sequence[int]) -> Iterator[list[int]]:
    """Lines with one more operator in a station that allows it."""
    if not instance.problem.parallel:
        return
    operators = dict(zip(sorted(set(line)), instance.arrangement(line).operators, strict=True))
    allowing = zip(line, instance.allowances, strict=True)
    for last in sorted({at for at, allowance in allowing if allowance > operators.get(at, 1)}):
        yield [at + (at >= last) for at in line]


def _cuts(instance: Instance, line: Sequence[int]) -> Iterator[list[int]]:
    """Lines of one more station, each with a part of some station moved to the new one."""
    problem, layout = instance.problem, instance.layout
    places = line if problem.parallel else layout.stations_in(problem, line)
    members: list[list[int]] = [[] for _ in range(layout.count_of(line))]
    for task in layout.cutting_order(problem, instance.groups.arcs, line):
        members[places[task]].append(task)

    def risk(tasks: list[int]) -> int:
        return sum(factor[task] for factor in instance.risks for task in tasks)

    shared = sorted((tasks for tasks in members if len(tasks) > 1), key=risk, reverse=True)
    for tasks in shared:
        station, leaving = places[tasks[0]], set(tasks[len(tasks) // 2 :])
        yield layout.shifted(
            line, [at > station or task in leaving for task, at in enumerate(places)]
        )
    # Where station numbers matter, a task that nothing follows can still go to the very end.
    followed = {before for before, _ in instance.groups.arcs}
    for last in (task for tasks in shared for task in tasks if task not in followed):
        yield layout.shifted(
            line, [(len(members) - at) * (task == last) for task, at in enumerate(places)]
        )
