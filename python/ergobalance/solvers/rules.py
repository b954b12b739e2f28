"""The shop-floor rules as the solvers see them.

Tasks that must share a station, and those that precedence traps between them, merge into one
*group*. No solver then needs to know of `together`.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from ergobalance.errors import listing, refuse
from ergobalance.precedence import Arcs, neighbours, strong_components, workable_order
from ergobalance.problem import Problem


@dataclass(frozen=True)
class Rules:
    """About groups and stations, both counted from 0."""

    fixed: Sequence[tuple[int, int, int]]
    """A group, and its first and last station."""
    apart: Sequence[Sequence[int]]
    homes: Sequence[tuple[int, int]]
    """For each task that has a station today, its group and that station."""
    max_moves: int | None
    risk_limit: int | None

    def within(self, stations: int) -> Self:
        fixed = [(group, first, min(last, stations - 1)) for group, first, last in self.fixed]
        return replace(self, fixed=fixed)

    def beyond_grasp(self) -> list[str]:
        """The names of the rules in force that the paper's GRASP knows nothing of."""
        in_force = {
            "fixed_station": bool(self.fixed),
            "apart": bool(self.apart),
            "--max-moves": self.max_moves is not None,
            "max_risk": self.risk_limit is not None,
        }
        return [name for name, holds in in_force.items() if holds]

    @property
    def least_stations(self) -> int:
        return 1 + max((first for _, first, _ in self.fixed), default=0)


class Groups:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rings = [
            pair
            for tasks in problem._labelled("together").values()
            for pair in pairwise([*tasks, tasks[0]])
        ]
        count = len(problem.tasks)
        self.of_task = (
            strong_components(count, [*problem._arcs, *rings]) if rings else list(range(count))
        )
        self.members: list[list[int]] = [[] for _ in range(max(self.of_task) + 1)]
        for task, group in enumerate(self.of_task):
            self.members[group].append(task)
        arcs = ((self.of_task[before], self.of_task[after]) for before, after in problem._arcs)
        self.arcs: Arcs = list(dict.fromkeys(arc for arc in arcs if arc[0] != arc[1]))

    def totals(self, values: Sequence[int]) -> list[int]:
        if len(self.members) == len(values):
            return list(values)
        return [sum(values[task] for task in tasks) for tasks in self.members]

    def name(self, group: int) -> str:
        return " + ".join(self.problem.tasks[task].id for task in self.members[group][:12])

    def rules(self, max_moves: int | None, risk_limit: int | None) -> Rules:
        """Raises `InputError` for rules that contradict each other, whatever the limits."""
        tasks, ranges = self.problem.tasks, defaultdict(list)
        for task, group in zip(tasks, self.of_task, strict=True):
            if task._fixed_range:
                ranges[group].append(task._fixed_range)
        fixed = [
            (group, max(first for first, _ in each) - 1, min(last for _, last in each) - 1)
            for group, each in ranges.items()
        ]
        refuse([*self._inseparable(), *self._out_of_order()])
        apart = self.problem._labelled("apart").values()
        placed = zip(tasks, self.of_task, strict=True)
        homes = [(group, task.station - 1) for task, group in placed if task.station]
        return Rules(
            fixed=fixed,
            apart=[[self.of_task[task] for task in each] for each in apart if len(each) > 1],
            homes=homes,
            max_moves=None if max_moves is None else min(int(max_moves), len(homes)),
            risk_limit=risk_limit,
        )

    def _inseparable(self) -> Iterator[str]:
        tasks = self.problem.tasks
        for label, members in self.problem._labelled("apart").items():
            in_group: dict[int, int] = {}
            in_station: dict[int, int] = {}
            for task in members:
                group, (first, last) = self.of_task[task], tasks[task]._fixed_range or (0, -1)
                if (other := in_group.setdefault(group, task)) != task:
                    labels = {each for at in self.members[group] for each in tasks[at].together}
                    cause = f"together ({listing(sorted(labels))}) joins {self.name(group)}"
                elif first == last and (other := in_station.setdefault(first, task)) != task:
                    cause = f"the fixed_station of both is {first}"
                else:
                    continue
                pair = f"Tasks {tasks[other].id} and {tasks[task].id}"
                yield f"{pair} must be apart ({label}), but {cause}."

    def _out_of_order(self) -> Iterator[str]:
        """A fixed task that would have to come after one that is fixed later than it may be."""
        tasks = self.problem.tasks
        if not any(task.fixed_station for task in tasks):
            return
        predecessors, _ = neighbours(len(self.members), self.arcs)
        # For each group, the latest first station among it and all before it, and whose that is.
        held_back = [(0, "")] * len(self.members)
        for group in workable_order(len(self.members), self.arcs):
            own = [
                (fixed, tasks[task].id)
                for task in self.members[group]
                if (fixed := tasks[task]._fixed_range)
            ]
            inherited = (held_back[before] for before in predecessors[group])
            first, cause = held_back[group] = max(
                [(0, ""), *inherited, *((fixed[0], name) for fixed, name in own)]
            )
            for (_, last), name in own:
                if last < first:
                    yield (
                        f"The fixed_station of task {name} ends at {last}, but it must follow or "
                        f"join task {cause}, whose fixed_station starts at {first}."
                    )
