"""A task that must stay in one station, or in a range of stations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from ergobalance.base.errors import refuse
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import neighbours, workable_order
from ergobalance.features.encoding import Constraint, Encoding
from ergobalance.features.feature import Clause, Feature
from ergobalance.features.groups import Groups
from ergobalance.features.layouts import layout_of
from ergobalance.model.line import Line, Workplace
from ergobalance.model.task import TASK_FIELDS


class FixedStation(Feature):
    """The column `fixed_station`."""

    fields = ("fixed_station",)

    @cached_property
    def _ranges(self) -> dict[int, tuple[int, int]]:
        """The first and the last station of each fixed task, by its position."""
        fixed = self.problem.exact.having("fixed_station")
        return {position: task.fixed_range for position, task in fixed if task.fixed_range}

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        name = self.problem.station_name
        for position, (first, last) in self._ranges.items():
            task = self.problem.tasks[position]
            station = line.assignment.get(task.id)
            if station is not None and not first <= station <= last:
                yield Finding(
                    "fixed_station",
                    "Task {tasks} is in station {station}, but its fixed_station is {allowed}.",
                    tasks=[task.id],
                    stations=[station],
                    station=name(station),
                    allowed=TASK_FIELDS["fixed_station"].kind.cell(task.fixed_station, name),
                )

    def encode(self, groups: Groups) -> Encoding:
        """A row holds a group, and its first and last station."""
        problem, ranges = self.problem, self._ranges
        refuse(
            f"Task {problem.tasks[task].id} has the fixed_station {first}, but the line has "
            f"{problem.stations} stations."
            for task, (first, _) in ranges.items()
            if problem.stations and first > problem.stations
        )
        if layout_of(problem).is_one_way:
            refuse(self._out_of_order(groups))
        rows = [
            (groups.of_task[task], first - 1, last - 1) for task, (first, last) in ranges.items()
        ]

        def constraints(stations: int) -> Iterator[Constraint]:
            for group, first, last in rows:
                allowed = range(first, min(last + 1, stations))
                yield Constraint([(group, station) for station in allowed], least=1)

        return Encoding(["fixed_station"], {"fixed_station": rows}, constraints)

    def least_stations(self) -> Iterator[tuple[int, str]]:
        latest = max(first for first, _ in self._ranges.values())
        yield latest, f"A fixed_station asks for station {latest}"

    def clauses(self) -> dict[str, list[Clause]]:
        free = partial(replace, fixed_station=None)
        return {
            "fixed_station": [
                Clause(task.id, f"the fixed_station of task {task.id}", [position], free)
                for position, task in self.problem.exact.having("fixed_station")
            ]
        }

    def _out_of_order(self, groups: Groups) -> Iterator[str]:
        """A fixed task that would have to come after one that is fixed later than it may be."""
        tasks, name, ranges = self.problem.tasks, self.problem.station_name, self._ranges
        predecessors, _ = neighbours(len(groups.members), groups.arcs)
        # For each group, the latest first station among it and all before it, and whose that is.
        latest = [(0, "")] * len(groups.members)
        for group in workable_order(len(groups.members), groups.arcs):
            fixed = [task for task in groups.members[group] if task in ranges]
            firsts = [(ranges[task][0], tasks[task].id) for task in fixed]
            firsts += (latest[before] for before in predecessors[group])
            first, cause = latest[group] = max(firsts, default=(0, ""))
            for task in fixed:
                if (last := ranges[task][1]) < first:
                    yield (
                        f"The fixed_station of task {tasks[task].id} ends at {name(last)}, but it "
                        f"must follow or join task {cause}, whose fixed_station starts at "
                        f"{name(first)}."
                    )
