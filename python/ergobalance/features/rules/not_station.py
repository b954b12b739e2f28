"""A task that must not take some stations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from ergobalance.base.errors import refuse
from ergobalance.base.finding import Finding
from ergobalance.features.encoding import Constraint, Encoding
from ergobalance.features.feature import Clause, Feature
from ergobalance.features.groups import Groups
from ergobalance.model.line import Line, Workplace
from ergobalance.model.station_numbers import AllowedStations, Range, StationList
from ergobalance.model.task import Task


class NotStation(Feature):
    """The column `not_station`."""

    fields = ("not_station",)

    @cached_property
    def _barred(self) -> dict[int, Sequence[Range]]:
        """The ranges that each task must not take, by its position."""
        tasks = self.problem.exact.having("not_station")
        return {position: StationList().ranges(task.not_station) or () for position, task in tasks}

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        name = self.problem.station_name
        for position, ranges in self._barred.items():
            task = self.problem.tasks[position]
            station = line.assignment.get(task.id, 0)
            if any(first <= station <= last for first, last in ranges):
                yield Finding(
                    "not_station",
                    "Task {tasks} is in station {station}, but its not_station is {barred}.",
                    tasks=[task.id],
                    stations=[station],
                    station=name(station),
                    barred=StationList().cell(task.not_station, name),
                )

    def encode(self, groups: Groups) -> Encoding:
        """A row holds a group, and the first and the last station of a range."""
        tasks = self.problem.tasks
        refuse(
            f"The not_station of task {tasks[task].id} rules out all of its fixed_station. "
            "Change one of the two."
            for task, ranges in self._barred.items()
            if _has_no_station_left(tasks[task], ranges)
        )
        rows = [
            (groups.of_task[task], first - 1, last - 1)
            for task, ranges in self._barred.items()
            for first, last in ranges
        ]

        def constraints(stations: int) -> Iterator[Constraint]:
            for group, first, last in rows:
                barred = range(first, min(last + 1, stations))
                yield Constraint([(group, station) for station in barred], most=0)

        return Encoding(["not_station"], {"not_station": rows}, constraints)

    def least_stations(self) -> Iterator[tuple[int, str]]:
        leading = {task: ranges[0][1] for task, ranges in self._barred.items() if ranges[0][0] == 1}
        if leading:
            task = max(leading, key=leading.__getitem__)
            task_id, last = self.problem.tasks[task].id, self.problem.station_name(leading[task])
            yield leading[task] + 1, f"The not_station of task {task_id} puts it after {last}"

    def clauses(self) -> dict[str, list[Clause]]:
        free = partial(replace, not_station=None)
        return {
            "not_station": [
                Clause(task.id, f"the not_station of task {task.id}", [position], free)
                for position, task in self.problem.exact.having("not_station")
            ]
        }


def _has_no_station_left(task: Task, barred: Sequence[Range]) -> bool:
    allowed = AllowedStations().ranges(task.fixed_station) or ()
    return bool(allowed) and all(
        any(first <= start and end <= last for first, last in barred) for start, end in allowed
    )
