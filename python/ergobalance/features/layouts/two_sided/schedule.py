"""Who does each task of a position, and when."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from ergobalance.base.exact import ARITHMETIC, exact, plain, total
from ergobalance.model.line import EITHER, SIDES, Line, Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.station import label_of
from ergobalance.model.task import Task

BOTH = "B"
NOISE = Decimal("1e-13")
"""A share of the time. A saved start has only the digits of a float, or of a spreadsheet."""


def needed_side(task: Task) -> str:
    """Returns the side that a task needs: `L`, `R`, `EITHER` or `BOTH`."""
    return BOTH if task.crew == 2 else task.side or EITHER


def todays_side(task: Task) -> str:
    """Returns a task's side today, or `EITHER` where none is given that it could leave."""
    return task.station_side if task.station and task.station_side and task.crew != 2 else EITHER


def operators_workplaces(
    problem: Problem, line: Line, positions: Sequence[Workplace]
) -> list[Workplace]:
    """Returns a workplace for each operator who has work, and for each empty position."""
    tasks, times = problem.tasks, problem.exact.times
    starts = [exact(line.starts.get(task.id, 0)) for task in tasks]
    task_ends = list(map(ARITHMETIC.add, starts, times))
    spans = list(zip(starts, task_ends, strict=True))
    workplaces = []
    for position in positions:
        if not position.tasks:
            workplaces.append(position)
        for side in SIDES:
            members = [
                task
                for task in position.tasks
                if tasks[task].crew == 2 or line.sides.get(tasks[task].id) == side
            ]
            if members:
                members.sort(key=spans.__getitem__)
                end = max([task_ends[task] for task in members])
                idle = ARITHMETIC.subtract(end, total([times[task] for task in members]))
                waiting = idle if idle > ARITHMETIC.multiply(end, NOISE) else Decimal(0)
                label = label_of(position.label, side)
                workplaces.append(Workplace(position.number, label, members, 1, side, waiting))
    return workplaces


def ends(
    problem: Problem, workplaces: Sequence[Workplace], times: Sequence[Decimal]
) -> list[Decimal] | None:
    """Returns when each operator is done with these times, unless their order breaks a link."""
    position_of = {task: workplace.number for workplace in workplaces for task in workplace.tasks}
    waits_for = {task: set[int]() for task in position_of}
    for before, after in problem.exact.arcs:
        if before in position_of and position_of[before] == position_of.get(after):
            waits_for[after].add(before)
    for workplace in workplaces:
        for before, after in pairwise(workplace.tasks):
            waits_for[after].add(before)
    task_ends: dict[int, Decimal] = {}
    try:
        for task in TopologicalSorter(waits_for).static_order():
            start = max((task_ends[before] for before in waits_for[task]), default=0)
            task_ends[task] = ARITHMETIC.add(start, times[task])
    except CycleError:
        return None
    return [task_ends[each.tasks[-1]] if each.tasks else Decimal(0) for each in workplaces]


def start_times(
    problem: Problem, order: Iterable[int], assignment: Mapping[str, int], sides: Mapping[int, str]
) -> dict[str, float]:
    """Returns when each task starts: once its operators are free and its predecessors are done."""
    tasks, times, starts, zero = problem.tasks, problem.exact.times, {}, Decimal(0)
    task_ends: dict[tuple[int, str], Decimal] = {}
    free: dict[tuple[int, str], Decimal] = {}
    for index in order:
        task = tasks[index]
        crew = SIDES if sides[index] == BOTH else (sides[index],)
        position, start = assignment[task.id], zero
        for side in crew:
            start = max(start, free.get((position, side), zero))
        for before in task.predecessors:
            start = max(start, task_ends.get((position, before), zero))
        starts[task.id] = plain(start)
        end = task_ends[position, task.id] = ARITHMETIC.add(start, times[index])
        for side in crew:
            free[position, side] = end
    return starts
