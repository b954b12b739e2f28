"""The steps in which a two-sided line differs from a straight one."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from graphlib import TopologicalSorter
from itertools import pairwise

from ergobalance.base.exact import ARITHMETIC, exact, total
from ergobalance.base.precedence import Arcs
from ergobalance.features.layouts.arrangement import PLAIN, Arrangement, Workplace
from ergobalance.features.layouts.straight import Straight, broken_links
from ergobalance.features.layouts.two_sided.check import broken_sides, broken_times
from ergobalance.features.layouts.two_sided.schedule import (
    BOTH,
    NOISE,
    by_rank,
    needed_side,
    sides_in,
    start_times,
)
from ergobalance.features.layouts.two_sided.today import todays_arrangement
from ergobalance.model.problem import Problem
from ergobalance.model.station import label_of
from ergobalance.model.task import SIDES, todays_assignment


class TwoSided(Straight):
    name = "two-sided"
    roles = ("side", "crew", "station_side", "station_start")

    def today(self, problem: Problem, operators: int | None = None) -> Arrangement:
        def arrange() -> Arrangement:
            assignment = todays_assignment(problem.tasks)
            count = max(assignment.values(), default=0)
            positions = Straight().workplaces(problem, assignment, PLAIN, count)
            return todays_arrangement(problem, positions)

        limits = problem.cycle_time, problem.operators, problem.reliability, problem.station_names
        return problem.exact.remembered("today's sides", limits, arrange)

    def workplaces(
        self, problem: Problem, assignment: Mapping[str, int], arrangement: Arrangement, count: int
    ) -> list[Workplace]:
        """An operator without work has none, but a position without work has an empty one."""
        # The check and the scoring of one line both ask for them.
        line = dict(assignment), arrangement, count, problem.station_names
        find = partial(self._workplaces, problem, assignment, arrangement, count)
        return list(problem.exact.remembered("two-sided workplaces", line, find))

    def _workplaces(
        self, problem: Problem, assignment: Mapping[str, int], arrangement: Arrangement, count: int
    ) -> list[Workplace]:
        tasks, times, found = problem.tasks, problem.exact.times, []
        starts = [exact(arrangement.starts.get(task.id, 0)) for task in tasks]
        ends = list(map(ARITHMETIC.add, starts, times))
        span = list(zip(starts, ends, strict=True)).__getitem__
        for position in super().workplaces(problem, assignment, PLAIN, count):
            found += [position] * (not position.tasks)
            for side in SIDES:
                own = [
                    at
                    for at in position.tasks
                    if tasks[at].crew == 2 or arrangement.sides.get(tasks[at].id) == side
                ]
                if own:
                    end, work = max([ends[at] for at in own]), total([times[at] for at in own])
                    idle = ARITHMETIC.subtract(end, work)
                    waiting = idle if idle > ARITHMETIC.multiply(end, NOISE) else Decimal(0)
                    label = label_of(position.label, side)
                    found.append(
                        Workplace(position.number, label, sorted(own, key=span), 1, side, waiting)
                    )
        return found

    def ends(
        self, problem: Problem, workplaces: Sequence[Workplace], times: Sequence[Decimal]
    ) -> list[Decimal]:
        position = {task: each.number for each in workplaces for task in each.tasks}
        before = {task: set[int]() for task in position}
        links = [
            (a, b)
            for a, b in problem.exact.arcs
            if a in position and position[a] == position.get(b)
        ]
        for earlier, later in [
            *links,
            *(pair for each in workplaces for pair in pairwise(each.tasks)),
        ]:
            before[later].add(earlier)
        ends: dict[int, Decimal] = {}
        try:
            for task in TopologicalSorter(before).static_order():
                ends[task] = ARITHMETIC.add(
                    max((ends[it] for it in before[task]), default=0), times[task]
                )
        except ValueError:  # The starts break a link, which the check reports.
            return super().ends(problem, workplaces, times)
        return [ends[each.tasks[-1]] if each.tasks else Decimal(0) for each in workplaces]

    def broken(
        self,
        problem: Problem,
        placed: Mapping[str, int],
        arrangement: Arrangement,
        workplaces: Sequence[Workplace],
    ) -> Iterator[str]:
        yield from broken_links(problem, placed)
        yield from broken_sides(problem, placed, arrangement, workplaces)
        yield from dict.fromkeys(broken_times(problem, placed, arrangement.starts, workplaces))

    def stations_in(self, problem: Problem, line: Sequence[int]) -> Sequence[int]:
        return [operator // 2 for operator in line[: len(line) // 2]]

    def count_of(self, line: Sequence[int]) -> int:
        return max(line[: len(line) // 2]) // 2 + 1

    def arrangement_of(self, problem: Problem, line: Sequence[int]) -> Arrangement:
        tasks = problem.tasks
        sides = sides_in(line, [needed_side(task) for task in tasks])
        assignment = {task.id: at // 2 for task, at in zip(tasks, line, strict=False)}
        order = self.cutting_order(problem, problem.exact.arcs, line)
        return Arrangement(
            sides={task.id: side for task, side in zip(tasks, sides, strict=True) if side != BOTH},
            starts=start_times(problem, order, assignment, dict(enumerate(sides))),
        )

    def line_of(
        self, problem: Problem, stations: Sequence[int], arrangement: Arrangement
    ) -> list[int]:
        tasks, ranks = problem.tasks, [0] * len(stations)
        order = sorted(
            problem.exact.order,
            key=lambda at: (arrangement.starts[tasks[at].id], tasks[at].time > 0),
        )
        for rank, task in enumerate(order):
            ranks[task] = rank
        is_right = (arrangement.sides.get(task.id) == SIDES[1] for task in tasks)
        return [2 * at + right for at, right in zip(stations, is_right, strict=True)] + ranks

    def cutting_order(self, problem: Problem, arcs: Arcs, line: Sequence[int]) -> Sequence[int]:
        return by_rank(line)

    def shifted(self, line: Sequence[int], steps: Sequence[int]) -> list[int]:
        return [at + 2 * step for at, step in zip(line, steps, strict=False)] + [
            *line[len(steps) :]
        ]
