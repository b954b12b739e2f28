"""A line that is given in Python, as a mapping from task to station."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import is_whole
from ergobalance.base.finding import Finding
from ergobalance.features import layout_of
from ergobalance.formats.table.stations import line_order, station_key
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS, PLACE_DETAILS, Task, todays_assignment


def with_assignment(problem: Problem, assignment: Any) -> Problem:
    """Returns the problem with that line as today's. Details that are void are cleared."""
    given, sides, layout = _by_task(problem, assignment), dict[str, str](), layout_of(problem)
    for task, label in given.items():
        given[task], side = layout.station_and_side(label)
        if side:
            sides[task] = side
    names, warnings = problem.station_names, list(problem.warnings)
    labels = (given.get(task.id) for task in problem.tasks)
    texts = [label.strip() for label in labels if isinstance(label, str)]
    if not names and len(texts) == len(given) and not all(map(str.isdecimal, texts)):
        names = line_order(texts)
        warnings.append(
            Finding(
                "assignment_station_order",
                "The stations are taken in the order {names:30}. For another order, give numbers, "
                "or give the Problem its station_names.",
                names=names,
            )
        )
    number_of = {station_key(name): number for number, name in enumerate(names, start=1)}

    def number(label: Any) -> Any:
        if not isinstance(label, str):
            return label
        if label.isdecimal() and not names:
            return int(label)
        return number_of.get(station_key(label), label)

    stations = {task: number(label) for task, label in given.items()}
    refuse(_station_faults(stations, names))
    if problem.stations not in (None, count := int(max(stations.values()))):
        warnings.append(
            Finding(
                "other_station_count",
                "The problem's stations are {stations_given}, but this line has {count}. Its "
                "status and its bound are about lines of {count}.",
                stations_given=problem.stations,
                count=count,
            )
        )
    if stations == todays_assignment(problem.tasks) and not sides:
        return replace(problem, warnings=warnings)

    def placed(task: Task) -> Task:
        station = stations.get(task.id)
        details: dict[str, Any] = dict.fromkeys(PLACE_DETAILS)
        if task.id in sides or station == task.station:
            details["station_side"] = sides.get(task.id, task.station_side)
        return replace(task, station=station, **details)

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
    named = f", or one of {listing(names)}" if names else ""
    for task, station in stations.items():
        if not (is_whole(station) and 1 <= station <= MAX_TASKS):
            shown = repr(station) if isinstance(station, str) else station
            yield (
                f"The assignment puts task {task} in station {shown}. Give a whole number that "
                f"counts from 1{named}."
            )
