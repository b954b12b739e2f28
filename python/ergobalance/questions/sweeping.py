"""Risk against the number of stations: what each extra worker buys."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Unpack

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.base.units import whole_numbers
from ergobalance.features import layout_of
from ergobalance.model.line import Line
from ergobalance.model.options import SweepOptions, checked, takes
from ergobalance.model.problem import Problem
from ergobalance.model.result import Interrupted, Result, Sweep
from ergobalance.model.task import MAX_TASKS
from ergobalance.questions.limits import for_new_line
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.questions.running import run
from ergobalance.questions.solving import closures_of
from ergobalance.solvers.instance import Instance, count_of
from ergobalance.solvers.settings import Settings

_NEWCOMERS_TRIED = 4


@takes(SweepOptions)
def sweep(
    problem: Problem,
    stations: Iterable[int] | str | None = None,
    *,
    operators: Iterable[int] | int | str | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Returns the result of `solve` for each of several numbers of stations.

    Each count starts from the line before it with a station cut in two, or with one more operator.
    So the risk rises only if no such step is allowed, or if the step raises a lifting index or an
    operator's share. The limits on time and iterations apply to each count.

    Args:
        problem: The tasks, and the limits that apply wherever none is given here.
        stations: The numbers, as in `range(19, 26)` or `"19-25"`. With `parallel`, of people.
        operators: Another name for `stations`. Where stations have sides, it is one cap on the
            people.
    """
    given = checked(options, SweepOptions)
    problem = for_new_line(problem, given)
    if layout_of(problem).caps_operators:
        problem, operators = replace(problem, operators=_cap(problem, operators)), None
    if stations is not None and operators is not None:
        raise InputError("A sweep counts people, so give either --stations or --operators.")
    counts = _counts(problem, operators if stations is None else stations)
    first = Instance.of(replace(problem, stations=None).with_count(MAX_TASKS), given)
    results: dict[int, Result] = {}
    line = None
    # The other counts are remedy enough, but only a search can tell which rules clash.
    is_ruled = any(feature.clauses() for feature in first.features)
    try:
        for count in counts:
            afresh = Settings.of(given)
            instance = first.with_count(count)
            if count != counts[-1] and is_ruled_out(instance):  # It has no progress to tell of.
                afresh = replace(afresh, options={**given, "progress": None})
            start = line and _lengthened(instance, line)
            if closures := closures_of(instance.problem, {**given, "stations": count}):
                from ergobalance.questions.closing.solving import solve_closing

                results[count] = solve_closing(closures, afresh, start, with_remedies=is_ruled)
            else:
                results[count] = run(instance, afresh, start, with_remedies=is_ruled)
            line = (
                instance.for_solvers(Line.of(results[count].stations, results[count].sequence))
                or line
            )
    except KeyboardInterrupt as interruption:
        if isinstance(interruption, Interrupted):
            results[count] = interruption.result
        if not results:
            raise
        raise Interrupted(Sweep(results)) from None
    return Sweep(results)


def _cap(problem: Problem, operators: Iterable[int] | int | str | None) -> int | None:
    if isinstance(operators, str):
        operators = whole_numbers(operators, "--operators", 2 * MAX_TASKS)
    if len(caps := list(operators) if isinstance(operators, Iterable) else [operators]) != 1:
        raise InputError(
            f"With --layout {problem.layout}, a sweep does not support a range of --operators. "
            "Give the positions as a range in --stations, and one number in --operators as a cap."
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


def _lengthened(instance: Instance, line: rust.Line) -> rust.Line | None:
    """A valid line of a lower count, stretched to this one a step at a time."""
    if instance.count > sum(instance.allowances):
        return None
    for count in range(count_of(line) + 1, instance.count + 1):
        line = instance.staffed(line)
        candidates = chain(
            _with_another_operator(instance, line), _with_another_station(instance, line)
        )
        longer = next(filter(instance.with_count(count).is_valid, candidates), None)
        if longer is None:
            return None
        line = longer
    return line


def _with_another_operator(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    station_of, operators = line.station_of, line.operators
    if not operators:
        return
    allowances = zip(station_of, instance.allowances, strict=True)
    for station in sorted({each for each, allowance in allowances if allowance > operators[each]}):
        more = [*operators[:station], operators[station] + 1, *operators[station + 1 :]]
        yield rust.Line(station_of=station_of, operators=more)


def _with_another_station(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    """Lines in which a part of some station has moved to a new one."""
    station_of = line.station_of
    members: list[list[int]] = [[] for _ in range(max(station_of) + 1)]
    for task in instance.layout.cutting_order(instance.groups, line):
        members[station_of[task]].append(task)

    def risk(tasks: list[int]) -> int:
        return sum(factor[task] for factor in instance.risks for task in tasks)

    # A new station needs someone who has none yet.
    free = sorted(set(range(len(instance.problem.present))) - set(line.people))[:_NEWCOMERS_TRIED]
    newcomers = [[person] for person in free] if line.people else [[]]

    def with_station(new: int, tasks: Sequence[int]) -> Iterator[rust.Line]:
        moved = [station + 1 if station >= new else station for station in station_of]
        for task in tasks:
            moved[task] = new
        operators = line.operators
        if operators:
            operators.insert(new, 1)
        for newcomer in newcomers:
            yield rust.Line(
                station_of=moved,
                operators=operators,
                sides=line.sides,
                order=line.order,
                sequence=line.sequence,
                people=[*line.people[:new], *newcomer, *line.people[new:]],
            )

    can_be_cut = sorted((tasks for tasks in members if len(tasks) > 1), key=risk, reverse=True)
    for tasks in can_be_cut:
        yield from with_station(station_of[tasks[0]] + 1, tasks[len(tasks) // 2 :])
    # Where station numbers matter, a task that nothing follows can still go to the very end.
    followed = {before for before, _ in instance.groups.arcs}
    for last in (task for tasks in can_be_cut for task in tasks if task not in followed):
        yield from with_station(len(members), [last])
