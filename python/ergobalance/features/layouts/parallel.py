"""Parallel operators: a station's k operators take units in turn.

The station holds k cycles of work, each operator bears a k-th of its risk, and the area is each
one's. k runs from 1 to the highest allowance among the station's tasks.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, exact, totals
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem

_PEOPLE_NOT_STATIONS = (
    "With --parallel, --stations alone counts people, and the search chooses the number of "
    "stations. To fix both, give --operators too."
)


def with_counts(problem: Problem, options: Options) -> Problem:
    """The numbers of stations and of operators that were given. One alone counts the people."""
    stations, operators = options["stations"], options["operators"]
    if stations is None and operators is None:
        return problem
    if problem.is_two_sided:
        stations = problem.stations if stations is None else stations
    problem = replace(problem, stations=stations, operators=operators)
    if problem.parallel and operators is None:
        warnings = (*problem.warnings, _PEOPLE_NOT_STATIONS)
        return replace(problem, stations=None, operators=stations, warnings=warnings)
    return problem


def with_todays_count(problem: Problem) -> Problem:
    """Where the number of people is still open, it is today's."""
    if getattr(problem, problem.count_option):
        return problem
    today = todays_operators(problem.today)
    given = dict(enumerate(problem.station_operators if problem.parallel else ()))
    empty = (given.get(at) or 1 for at in range(len(today), len(problem.station_table)))
    count = problem.stations or sum(today) + sum(empty)
    return replace(problem, stations=None).with_count(count) if count else problem


def todays_members(problem: Problem) -> list[list[int]]:
    """The positions of the tasks in each of today's stations."""
    placed = problem.exact.having("station")
    members: list[list[int]] = [
        [] for _ in range(max((t.station or 0 for _, t in placed), default=0))
    ]
    for position, task in placed:
        members[(task.station or 0) - 1].append(position)
    return members


def todays_operators(problem: Problem, wanted: int | None = None) -> list[int]:
    """By station. One whose number is not given has the fewest that hold its work.

    Any that are still `wanted` then join the busiest of those stations.
    """
    members = todays_members(problem)
    if not problem.parallel:
        return [1] * len(members)
    allowances = replace(problem, operators=wanted or problem.operators).allowances
    allowed = [max((allowances[task] for task in tasks), default=1) for tasks in members]
    times, counts = totals(problem.exact.times, members), [1] * len(members)
    given = dict(enumerate(problem.station_operators))
    for at, time in enumerate(times):
        whole, rest = ARITHMETIC.divmod(time, exact(problem.cycle_time or 0) or time or 1)
        counts[at] = given.get(at) or min(max(1, int(whole) + bool(rest)), allowed[at])
    open_to_more = [at for at in range(len(members)) if not given.get(at)]
    for _ in range((wanted or 0) - sum(counts)):
        if not (open_to_more := [at for at in open_to_more if counts[at] < allowed[at]]):
            break
        counts[max(open_to_more, key=lambda at: float(times[at]) / counts[at])] += 1
    return counts


def assumed_operators(problem: Problem, operators: Sequence[int]) -> Iterator[str]:
    """A warning, where today's `operators` were not all given."""
    given = dict(enumerate(problem.station_operators, start=1))
    if assumed := [
        f"{problem.station_name(number)} ({count})"
        for number, count in enumerate(operators, start=1)
        if count > 1 and not given.get(number)
    ]:
        yield (
            f"Today's operators were worked out from the times, for stations {listing(assumed)}. "
            "To give the true numbers, add a column station_operators."
        )


def broken_staffing(problem: Problem, workplaces: Sequence[Workplace]) -> Iterator[str]:
    if problem.operators not in (None, people := sum(each.operators for each in workplaces)):
        yield f"The line has {people} operators, and not {problem.operators}."
    for _, name, tasks, count, *_ in workplaces if problem.parallel else ():
        if count > (most := max((problem.allowances[task] for task in tasks), default=1)):
            yield (
                f"Station {name} has {count} operators, but none of its "
                f"tasks allows more than {most}. A parallel column can allow more."
            )


def rooms(
    times: Sequence[float], allowances: Sequence[int], limit: Callable[[int], float]
) -> list[float]:
    """By task: the most time that any station can have for it.

    `limit` is a station's, by its operators. A task has more than it allows only beside another.
    """
    most, beside = max(allowances), {max(allowances): 0.0}
    for count in range(most, 1, -1):
        shortest = min(time for time, each in zip(times, allowances, strict=True) if each >= count)
        beside[count - 1] = max(beside[count], limit(count) - shortest)
    own = {count: max(limit(count), beside[count]) for count in set(allowances)}
    return [own[count] for count in allowances]


def how_to_share(problem: Problem) -> str:
    if problem.parallel:
        return "A higher number in a parallel column lets more operators share a long task."
    if problem.layout != "straight":
        return "On a straight line, --parallel lets several operators share a long task."
    return "With --parallel, several operators can share a long task."


# The solvers give each task its station's last operator, counted from 0 along the line.


def by_last_operator(stations: Sequence[int], operators: Sequence[int]) -> list[int]:
    """`stations` holds each task's, from 0."""
    ends = list(accumulate(operators))
    return [ends[station] - 1 for station in stations]


def stations_of(line: Sequence[int]) -> list[int]:
    station = {last: at for at, last in enumerate(sorted(set(line)))}
    return [station[last] for last in line]


def operators_of(line: Sequence[int]) -> list[int]:
    return [last - before for before, last in pairwise([-1, *sorted(set(line))])]
