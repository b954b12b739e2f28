"""A straight line: the product passes the stations once, in the order of their numbers.

The other layouts override the steps in which they differ. A *line* is the solvers' form of it.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, repeat

from ergobalance.base.exact import totals
from ergobalance.base.precedence import Arcs, workable_order
from ergobalance.features.layouts import parallel
from ergobalance.features.layouts.arrangement import Arrangement, Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.task import todays_assignment


class Straight:
    name = "straight"
    roles: Sequence[str] = ()
    """The columns that only this layout uses."""

    def faults(self, problem: Problem) -> Iterator[str]:
        """What is wrong with the input, whatever the line."""
        for role in (*self.roles, *("parallel", "station_operators") * problem.parallel):
            yield from problem.column_errors(role)

    def today(self, problem: Problem, operators: int | None = None) -> Arrangement:
        """What the tasks do not tell is worked out. `operators` is their number, if it is known."""
        counts = parallel.todays_operators(problem, operators)
        return Arrangement(
            operators=counts, warnings=[*parallel.assumed_operators(problem, counts)]
        )

    def todays_workplaces(self, problem: Problem) -> list[Workplace]:
        assignment = todays_assignment(problem.tasks)
        return self.workplaces(
            problem, assignment, self.today(problem), max(assignment.values(), default=0)
        )

    def workplaces(
        self, problem: Problem, assignment: Mapping[str, int], arrangement: Arrangement, count: int
    ) -> list[Workplace]:
        """Of so many stations. Tasks that are in none of them are left out."""
        ids = [task.id for task in problem.tasks]
        members = {at + 1: list[int]() for at in range(count)}
        for task in problem.exact.order:
            if (station := assignment.get(ids[task])) in members:
                members[station].append(task)
        staffed = zip(members.items(), chain(arrangement.operators, repeat(1)), strict=False)
        return [
            Workplace(at, problem.station_name(at), tasks, people)
            for (at, tasks), people in staffed
        ]

    def ends(
        self, problem: Problem, workplaces: Sequence[Workplace], times: Sequence[Decimal]
    ) -> list[Decimal]:
        """When each workplace would be done, if the tasks took these times."""
        return totals(times, (each.tasks for each in workplaces))

    def broken(
        self,
        problem: Problem,
        placed: Mapping[str, int],
        arrangement: Arrangement,
        workplaces: Sequence[Workplace],
    ) -> Iterator[str]:
        """The check: a sentence for each breach."""
        yield from broken_links(problem, placed)
        yield from parallel.broken_staffing(problem, workplaces)

    def stations_in(self, problem: Problem, line: Sequence[int]) -> Sequence[int]:
        """From 0."""
        return parallel.stations_of(line) if problem.parallel else line

    def count_of(self, line: Sequence[int]) -> int:
        """What `size` counts first."""
        return max(line) + 1

    def arrangement_of(self, problem: Problem, line: Sequence[int]) -> Arrangement:
        return Arrangement(operators=parallel.operators_of(line) if problem.parallel else ())

    def line_of(
        self, problem: Problem, stations: Sequence[int], arrangement: Arrangement
    ) -> list[int]:
        """The inverse of `stations_in` and `arrangement_of`."""
        if not problem.parallel:
            return list(stations)
        return parallel.by_last_operator(stations, arrangement.operators)

    def cutting_order(self, problem: Problem, arcs: Arcs, line: Sequence[int]) -> Sequence[int]:
        """The solvers' tasks, in an order in which any station can be cut in two."""
        return workable_order(len(line), arcs)

    def shifted(self, line: Sequence[int], steps: Sequence[int]) -> list[int]:
        """With each task so many stations further on."""
        return [at + step for at, step in zip(line, steps, strict=True)]


def broken_links(problem: Problem, placed: Mapping[str, int]) -> Iterator[str]:
    name = problem.station_name
    for task in problem.tasks:
        station = placed.get(task.id)
        for before in task.predecessors:
            if station is not None and placed.get(before, 0) > station:
                yield (
                    f"Task {task.id} (station {name(station)}) comes before its "
                    f"predecessor {before} (station {name(placed[before])})."
                )
