"""A task that must stay in one station, or in one of several."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise

from ergobalance.base.errors import refuse
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import neighbours, workable_order
from ergobalance.features.encoding import Constraint, Encoding
from ergobalance.features.feature import Clause, Feature
from ergobalance.features.groups import Groups
from ergobalance.features.layouts import layout_of
from ergobalance.model.line import Line, Workplace
from ergobalance.model.station_numbers import AllowedStations, Range


class FixedStation(Feature):
    """The column `fixed_station`."""

    fields = ("fixed_station",)

    @cached_property
    def _allowed(self) -> dict[int, Sequence[Range]]:
        """The ranges that each fixed task may take, by its position."""
        fixed = self.problem.exact.having("fixed_station")
        return {at: AllowedStations().ranges(task.fixed_station) or () for at, task in fixed}

    @cached_property
    def _ranges(self) -> dict[int, Range]:
        """The first and the last station of each fixed task, by its position."""
        return {at: (ranges[0][0], ranges[-1][1]) for at, ranges in self._allowed.items()}

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        name = self.problem.station_name
        for position, ranges in self._allowed.items():
            task = self.problem.tasks[position]
            station = line.assignment.get(task.id)
            if station is not None and not any(first <= station <= last for first, last in ranges):
                yield Finding(
                    "fixed_station",
                    "Task {tasks} is in station {station}, but its fixed_station is {allowed}.",
                    tasks=[task.id],
                    stations=[station],
                    station=name(station),
                    allowed=AllowedStations().cell(task.fixed_station, name),
                )

    def encode(self, groups: Groups) -> Encoding:
        """A row holds a group, and its first and last station. Gaps go as `not_station` does."""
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
        gaps = [
            (groups.of_task[task], end, start - 2)
            for task, allowed in self._allowed.items()
            for (_, end), (start, _) in pairwise(allowed)
        ]

        def constraints(stations: int) -> Iterator[Constraint]:
            for task, allowed in self._allowed.items():
                spans = (range(first - 1, min(last, stations)) for first, last in allowed)
                pairs = [(groups.of_task[task], at) for span in spans for at in span]
                yield Constraint(pairs, least=1)

        for_core = {"fixed_station": rows, "not_station": gaps}
        return Encoding(["fixed_station"], for_core, constraints)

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
