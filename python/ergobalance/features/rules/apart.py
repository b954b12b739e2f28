"""Tasks that must not share a station."""

from collections.abc import Iterator, Mapping

from ergobalance.base.errors import listing, refuse
from ergobalance.features.rules.base import Constraint, LabelRule, Rows
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem


class Apart(LabelRule):
    name = "apart"
    headers = "apart separadas separados separees getrennt ayri"
    note = "Tasks with the same label must not share a station."

    def broken(self, problem: Problem, placed: Mapping[str, int], _: Options) -> Iterator[str]:
        first: dict[tuple[str, int], str] = {}
        for task in (task for task in problem.tasks if task.apart and task.id in placed):
            for label in task.apart:
                if (other := first.setdefault((label, placed[task.id]), task.id)) != task.id:
                    yield (
                        f"Tasks {other} and {task.id} must be apart ({label}), but share "
                        f"station {problem.station_name(placed[task.id])}."
                    )

    def encode(self, groups: Groups, _: Options) -> Rows:
        """A row holds the groups of one label."""
        labelled = self.members(groups.problem)
        refuse(each for pair in labelled.items() for each in _contradictions(groups, *pair))
        return [[groups.of_task[t] for t in tasks] for tasks in labelled.values() if len(tasks) > 1]

    def constraints(self, rows: Rows, groups: Groups, stations: int) -> Iterator[Constraint]:
        for row in rows:
            yield from (Constraint([(each, at) for each in row], most=1) for at in range(stations))

    def needs(self, problem: Problem) -> Iterator[tuple[int, str]]:
        for label, tasks in self.members(problem).items():
            named = listing([problem.tasks[task].id for task in tasks])
            yield len(tasks), f"Tasks {named} must be apart ({label})"


def _contradictions(groups: Groups, label: str, members: list[int]) -> Iterator[str]:
    tasks, in_group, in_station = groups.problem.tasks, dict[int, int](), dict[int, int]()
    for task in members:
        group, (first, last) = groups.of_task[task], tasks[task].fixed_range or (0, -1)
        if (other := in_group.setdefault(group, task)) != task:
            labels = {each for at in groups.members[group] for each in tasks[at].together}
            cause = f"together ({listing(sorted(labels))}) joins {groups.name(group)}"
        elif first == last and (other := in_station.setdefault(first, task)) != task:
            cause = f"the fixed_station of both is {groups.problem.station_name(first)}"
        else:
            continue
        yield f"Tasks {tasks[other].id} and {tasks[task].id} must be apart ({label}), but {cause}."
