"""Tasks that must share a station.

On a straight line they are merged, so the core never sees this rule. Elsewhere they may be on both
legs of a station, or on both sides of a position, and stay tasks of their own.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from ergobalance.base.errors import listing, refuse
from ergobalance.base.exact import ARITHMETIC, exact, show, total
from ergobalance.features.rules.base import LabelRule, Rows
from ergobalance.features.rules.groups import Groups, joined
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem


class Together(LabelRule):
    name = "together"
    headers = "together samestation juntas juntos ensemble zusammen birlikte"
    note = "Tasks with the same label must share a station."

    def broken(self, problem: Problem, placed: Mapping[str, int], _: Options) -> Iterator[str]:
        first: dict[str, str] = {}
        for task in (task for task in problem.tasks if task.together and task.id in placed):
            for label in task.together:
                if placed[other := first.setdefault(label, task.id)] != placed[task.id]:
                    where = " and ".join(problem.station_name(placed[t]) for t in (other, task.id))
                    pair = f"Tasks {other} and {task.id}"
                    yield f"{pair} must be together ({label}), but are in stations {where}."

    def merges(self, problem: Problem) -> Iterable[list[int]]:
        return self.members(problem).values() if problem.layout == "straight" else ()

    def encode(self, groups: Groups, _: Options) -> Rows:
        """A row holds the tasks that must share a station, where they are not merged."""
        problem = groups.problem
        for row in (rows := self._unmerged(problem)):
            labels = [label for at in row for label in problem.tasks[at].apart]
            refuse(
                f"{_subject(problem, row)}, but some of them must also be apart ({label})."
                for label, uses in Counter(labels).items()
                if uses > 1
            )
        return rows

    def causes(self, groups: Groups) -> Iterator[str]:
        problem, times = groups.problem, groups.problem.exact.times
        if problem.cycle_time is None:
            return
        for row in self._unmerged(problem):
            time = total(times[at] for at in row)
            if problem.is_two_sided:
                time = max(ARITHMETIC.divide(time, 2), _longest_chain(problem, row))
            error = problem.exact.time_scale.error
            if time > ARITHMETIC.fma(error, len(row), exact(problem.cycle_time)):
                yield (
                    f"{_subject(problem, row)}, which needs a cycle time of at least {show(time)}."
                )

    def _unmerged(self, problem: Problem) -> list[list[int]]:
        """Each in a workable order. Only on a U do the tasks between them stay free."""
        rows: dict[int, list[int]] = {}
        if problem.layout != "straight" and (members := self.members(problem)):
            arcs = problem.exact.arcs if problem.is_two_sided else []
            group_of = joined(len(problem.tasks), arcs, members.values())
            for task in problem.exact.order:
                rows.setdefault(group_of[task], []).append(task)
        return [row for row in rows.values() if len(row) > 1]


def _subject(problem: Problem, row: Sequence[int]) -> str:
    return f"Tasks {listing([problem.tasks[at].id for at in row])} must be together"


def _longest_chain(problem: Problem, row: Sequence[int]) -> Decimal:
    ends: dict[str, Decimal] = {}
    for task in map(problem.tasks.__getitem__, row):
        start = max((ends.get(before, 0) for before in task.predecessors), default=0)
        ends[task.id] = ARITHMETIC.add(start, exact(task.time))
    return max(ends.values())
