"""Risk against the number of stations: what each extra worker buys."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Unpack

from ergobalance.errors import InputError
from ergobalance.options import SweepOptions, checked, takes
from ergobalance.precedence import workable_order
from ergobalance.problem import Problem
from ergobalance.questions.checking import with_limits
from ergobalance.questions.running import run
from ergobalance.result import Interrupted, Result, Sweep
from ergobalance.rules import RULES
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings
from ergobalance.task import MAX_TASKS
from ergobalance.units import whole_numbers


@takes(SweepOptions)
def sweep(
    problem: Problem, stations: Iterable[int] | str, **options: Unpack[SweepOptions]
) -> Sweep:
    """Solve for each number of `stations`, given as in `range(19, 26)` or `"19-25"`.

    Each count starts from the line before it with a station cut in two, so the risk never rises,
    unless a rule forbids every such cut or the cut raises a lifting index. The limits on time and
    iterations apply to each count.
    """
    given = checked(options, SweepOptions)
    problem = with_limits(problem, given)
    counts = _counts(problem, stations)
    first = Instance.of(replace(problem, stations=MAX_TASKS), given)
    results: dict[int, Result] = {}
    line = None
    # The other counts are remedy enough, but only a search can tell which rules clash.
    is_ruled = any(rule.parts(problem) for rule in RULES.values())
    try:
        for count in counts:
            afresh = Settings.of(given)
            instance = first.with_stations(count)
            start = line and _lengthened(instance, line)
            results[count] = run(instance, afresh, start, with_remedies=is_ruled)
            line = instance.line_of(results[count].assignment) or line
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            results[count] = interruption.result
        if not results:
            raise
        raise Interrupted(Sweep(results)) from None
    return Sweep(results)


def _counts(problem: Problem, stations: Iterable[int] | str) -> list[int]:
    if isinstance(stations, str):
        stations = whole_numbers(stations, "--stations", MAX_TASKS)
    given = stations if isinstance(stations, Iterable) else [stations]
    counts = {problem.with_limits(stations=count).stations for count in given}
    if not counts or None in counts:
        raise InputError("A sweep needs numbers of stations, as in --stations 19-25.")
    return sorted(filter(None, counts))


def _lengthened(instance: Instance, line: list[int]) -> list[int] | None:
    """A valid line of fewer stations, stretched to this many by cutting stations in two."""
    if instance.stations > len(line):
        return None
    for stations in range(max(line) + 2, instance.stations + 1):
        step = instance.with_stations(stations)
        valid = filter(
            None, (step.line_of(step.assignment(each)) for each in _cuts(instance, line))
        )
        if not (line := next(valid, [])):
            return None
    return line


def _cuts(instance: Instance, line: Sequence[int]) -> Iterator[list[int]]:
    """Lines of one more station, each with a part of some station moved to the new one."""
    members: list[list[int]] = [[] for _ in range(max(line) + 1)]
    for task in workable_order(len(line), instance.groups.arcs):
        members[line[task]].append(task)

    def risk(tasks: list[int]) -> int:
        return sum(factor[task] for factor in instance.risks for task in tasks)

    shared = sorted((tasks for tasks in members if len(tasks) > 1), key=risk, reverse=True)
    for tasks in shared:
        station, leaving = line[tasks[0]], set(tasks[len(tasks) // 2 :])
        yield [at + (at > station or task in leaving) for task, at in enumerate(line)]
    # Where station numbers matter, a task that nothing follows can still go to the very end.
    followed = {before for before, _ in instance.groups.arcs}
    for last in (task for tasks in shared for task in tasks if task not in followed):
        yield [len(members) if task == last else at for task, at in enumerate(line)]
