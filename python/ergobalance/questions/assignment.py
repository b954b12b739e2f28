"""A line that is given in Python, as a mapping from task to station."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import is_whole
from ergobalance.formats.table.stations import line_order, station_key
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS, Task, todays_assignment

# As in `Station.label`.
_WITH_SIDE = re.compile(r"(\d+(?=[LR])|.+(?= )) ?([LR])")


def with_assignment(problem: Problem, assignment: Any) -> Problem:
    """The problem with that line as today's. What no longer follows from it is left open."""
    given, sides = _by_task(problem, assignment), dict[str, str]()
    for task, label in given.items() if problem.is_two_sided else ():
        if label not in problem.station_names and (found := _WITH_SIDE.fullmatch(str(label))):
            given[task], sides[task] = found.groups()
    names, warnings = problem.station_names, list(problem.warnings)
    texts = [at.strip() for task in problem.tasks if isinstance(at := given.get(task.id), str)]
    if not names and len(texts) == len(given) and not all(map(str.isdecimal, texts)):
        names = line_order(texts)
        warnings.append(
            f"The stations are taken in the order {listing(names, 30)}. For another order, give "
            "numbers, or give the Problem its station_names."
        )
    number_of = {station_key(name): at for at, name in enumerate(names, start=1)}
    stations: dict[str, Any] = {
        task: number_of.get(station_key(at), int(at) if at.isdecimal() and not names else at)
        if isinstance(at, str)
        else at
        for task, at in given.items()
    }
    refuse(_station_faults(stations, names))
    if problem.stations not in (None, count := int(max(stations.values()))):
        warnings.append(
            f"The problem's stations are {problem.stations}, but this line has {count}. Its status "
            f"and its bound are about lines of {count}."
        )
    if stations == todays_assignment(problem.tasks) and not sides:
        return replace(problem, warnings=warnings)

    def placed(task: Task) -> Task:
        station = stations.get(task.id)
        side = sides.get(task.id, task.station_side if station == task.station else None)
        return replace(
            task, station=station, station_side=side, station_start=None, station_leg=None
        )

    tasks = list(map(placed, problem.tasks))
    return replace(
        problem, tasks=tasks, station_names=names, station_operators=(), warnings=warnings
    )


def _by_task(problem: Problem, assignment: Any) -> dict[str, Any]:
    ids = [task.id for task in problem.tasks]
    if hasattr(assignment, "items"):
        known = set(ids)
        typed = {task.given_id: task.id for task in problem.tasks if task.given_id is not None}
        pairs = [(typed.get(task) or _id(task, known), at) for task, at in assignment.items()]
        if unknown := [task for task, _ in pairs if task not in known]:
            raise InputError(
                f"The assignment names {listing(unknown)}, which the problem does not have. Its "
                f"tasks are {listing(ids)}."
            )
        if repeated := [task for task, uses in Counter(t for t, _ in pairs).items() if uses > 1]:
            raise InputError(f"The assignment gives more than one station to {listing(repeated)}.")
        if not pairs:
            raise InputError("The assignment is empty. Give each task its station.")
        return dict(pairs)
    is_list = isinstance(assignment, Iterable) and not isinstance(assignment, str | bytes | set)
    if not is_list or getattr(assignment, "ndim", 1) != 1:
        raise InputError('Give the assignment as in {"lift": 1, "press": 2}, or as a flat list.')
    if len(stations := list(assignment)) != len(ids):
        raise InputError(f"The assignment has {len(stations)} stations for {len(ids)} tasks.")
    return dict(zip(ids, stations, strict=True))


def _id(task: Any, known: set[str]) -> str:
    return str(int(task)) if str(task) not in known and is_whole(task) else str(task)


def _station_faults(stations: dict[str, Any], names: Sequence[str]) -> Iterator[str]:
    named = f", or one of {listing(names)}" * bool(names)
    for task, station in stations.items():
        if not (is_whole(station) and 1 <= station <= MAX_TASKS):
            shown = repr(station) if isinstance(station, str) else station
            yield (
                f"The assignment puts task {task} in station {shown}. Give a whole number that "
                f"counts from 1{named}."
            )
