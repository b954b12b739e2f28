"""A task that must stay in one station, or in a range of stations."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.precedence import neighbours, workable_order
from ergobalance.features.rules.base import Constraint, Rows, Rule
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task

_RANGE_MARK = re.compile(r"\s*(?:[-–—:~]|\.\.|\bto\b)\s*")


class FixedStation(Rule):
    name = "fixed_station"
    headers = """fixedstation fixedstations allowedstations estacionfija puestofijo estacaofixa
        postofixo postefixe stationfixe festestation sabitistasyon"""
    note = "A station (4) or a range (4 to 7) that the task must stay in."

    def read(self, text: str, find_station: Callable[[str], int | None]) -> tuple[int, int]:
        cuts = ((text[: at.start()], text[at.end() :]) for at in _RANGE_MARK.finditer(text[:200]))
        for first, last in (map(find_station, ends) for ends in [(text, text), *cuts]):
            if first and last and first <= last:
                return first, last
        raise InputError(f"{text!r} is neither a station (4) nor a rising range (4-7).")

    def write(self, task: Task, station_label: Callable[[int], Any]) -> Any:
        first, last = map(station_label, task.fixed_range) if task.fixed_range else (None, None)
        return first if first == last else f"{first} to {last}"  # Excel takes 4-7 for a date.

    def broken(self, problem: Problem, placed: Mapping[str, int], _: Options) -> Iterator[str]:
        for task, first, last in _fixed(problem):
            if not first <= (station := placed.get(task.id, first)) <= last:
                yield (
                    f"Task {task.id} is in station {problem.station_name(station)}, but its "
                    f"fixed_station is {self.write(task, problem.station_name)}."
                )

    def encode(self, groups: Groups, _: Options) -> Rows:
        """A row holds a group, and its first and last station."""
        problem = groups.problem
        if not (fixed := _fixed(problem)):
            return ()
        refuse(
            f"Task {task.id} has the fixed_station {first}, "
            f"but the line has {problem.stations} stations."
            for task, first, _ in fixed
            if problem.stations and first > problem.stations
        )
        placed = zip(problem.tasks, groups.of_task, strict=True)
        rows = [(g, *(end - 1 for end in t.fixed_range)) for t, g in placed if t.fixed_range]
        if problem.layout != "u":  # There, the exit leg runs the other way.
            refuse(_out_of_order(groups))
        return rows

    def constraints(self, rows: Rows, groups: Groups, stations: int) -> Iterator[Constraint]:
        for group, first, last in rows:
            yield Constraint([(group, at) for at in range(first, min(last + 1, stations))], least=1)

    def needs(self, problem: Problem) -> Iterator[tuple[int, str]]:
        if first := max((first for _, first, _ in _fixed(problem)), default=0):
            yield first, f"A fixed_station asks for station {first}"

    def parts(self, problem: Problem) -> dict[str, str]:
        return {task.id: f"the fixed_station of task {task.id}" for task, *_ in _fixed(problem)}

    def without(self, task: Task, parts: Collection[str]) -> Task:
        return replace(task, fixed_station=None) if task.id in parts else task


def _fixed(problem: Problem) -> list[tuple[Task, int, int]]:
    fixed = problem.exact.having(FixedStation.name)
    return [(task, *ends) for _, task in fixed if (ends := task.fixed_range)]


def _out_of_order(groups: Groups) -> Iterator[str]:
    """A fixed task that would have to come after one that is fixed later than it may be."""
    tasks, name = groups.problem.tasks, groups.problem.station_name
    predecessors, _ = neighbours(len(groups.members), groups.arcs)
    # For each group, the latest first station among it and all before it, and whose that is.
    latest = [(0, "")] * len(groups.members)
    for group in workable_order(len(groups.members), groups.arcs):
        own = [
            (*fixed, tasks[t].id) for t in groups.members[group] if (fixed := tasks[t].fixed_range)
        ]
        inherited = (latest[before] for before in predecessors[group])
        first, cause = latest[group] = max([(0, ""), *inherited, *((at, t) for at, _, t in own)])
        for _, last, task in own:
            if last < first:
                yield (
                    f"The fixed_station of task {task} ends at {name(last)}, but it must follow or "
                    f"join task {cause}, whose fixed_station starts at {name(first)}."
                )
