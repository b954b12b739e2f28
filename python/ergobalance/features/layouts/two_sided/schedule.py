"""From the solvers' line to sides and start times.

The line holds every task's operator (2 × position, and 1 more on the right), and then every task's
rank in the working order.
"""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from ergobalance.base.exact import ARITHMETIC, plain
from ergobalance.model.problem import Problem
from ergobalance.model.task import EITHER, SIDES, Task

BOTH = "B"
NOISE = Decimal("1e-13")
"""A share of the time. A saved start has only the digits of a float, or of a spreadsheet."""


def needed_side(task: Task) -> str:
    return BOTH if task.crew == 2 else task.side or EITHER


def todays_side(task: Task) -> str:
    """`EITHER` where no side is given that the task could leave."""
    return task.station_side if task.station and task.station_side and task.crew != 2 else EITHER


def by_rank(line: Sequence[int]) -> list[int]:
    ranks = line[len(line) // 2 :]
    return sorted(range(len(ranks)), key=ranks.__getitem__)


def people_in(problem: Problem, line: Sequence[int]) -> int:
    helpers = (line[at] + 1 for at, task in problem.exact.having("crew") if task.crew == 2)
    return len({*line[: len(problem.tasks)], *helpers})


def sides_in(line: Sequence[int], needed: Sequence[str]) -> list[str]:
    return [BOTH if side == BOTH else SIDES[at % 2] for side, at in zip(needed, line, strict=False)]


def start_times(
    problem: Problem, order: Iterable[int], assignment: Mapping[str, int], sides: Mapping[int, str]
) -> dict[str, float]:
    """Each task starts as soon as its operators are free and its predecessors have ended."""
    tasks, times, starts, zero = problem.tasks, problem.exact.times, {}, Decimal(0)
    ends: dict[tuple[int, str], Decimal] = {}
    free: dict[tuple[int, str], Decimal] = {}
    for at in order:
        task, crew = tasks[at], SIDES if sides[at] == BOTH else (sides[at],)
        position, start = assignment[task.id], zero
        for side in crew:
            start = max(start, free.get((position, side), zero))
        for before in task.predecessors:
            start = max(start, ends.get((position, before), zero))
        starts[task.id] = plain(start)
        end = ends[position, task.id] = ARITHMETIC.add(start, times[at])
        for side in crew:
            free[position, side] = end
    return starts
