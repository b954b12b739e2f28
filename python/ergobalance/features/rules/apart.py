"""Tasks that must not share a station."""

from collections.abc import Iterator, Sequence

from ergobalance.base.errors import listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.features.encoding import Constraint, Encoding
from ergobalance.features.groups import Groups
from ergobalance.features.rules.labels import LabelRule
from ergobalance.model.line import Line, Workplace


class Apart(LabelRule):
    """The column `apart`."""

    fields = ("apart",)

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        first_task: dict[tuple[str, int], str] = {}
        for _, task in self.problem.exact.having("apart"):
            if (station := line.assignment.get(task.id)) is None:
                continue
            for label in task.apart:
                if (other := first_task.setdefault((label, station), task.id)) != task.id:
                    yield Finding(
                        "apart",
                        "Tasks {tasks[0]} and {tasks[1]} must be apart ({label}), but share "
                        "station {station}.",
                        tasks=[other, task.id],
                        stations=[station],
                        label=label,
                        station=self.problem.station_name(station),
                    )

    def encode(self, groups: Groups) -> Encoding | None:
        """A row holds the groups of one label."""
        refuse(fault for label in self.members for fault in self._contradictions(groups, label))
        shared = (tasks for tasks in self.members.values() if len(tasks) > 1)
        rows = [[groups.of_task[task] for task in tasks] for tasks in shared]

        def constraints(stations: int) -> Iterator[Constraint]:
            for row in rows:
                for station in range(stations):
                    yield Constraint([(group, station) for group in row], most=1)

        return Encoding(["apart"], {"apart": rows}, constraints) if rows else None

    def least_stations(self) -> Iterator[tuple[int, str]]:
        for label, tasks in self.members.items():
            yield len(tasks), f"Tasks {listing(self.ids(tasks))} must be apart ({label})"

    def _contradictions(self, groups: Groups, label: str) -> Iterator[str]:
        tasks, in_group, in_station = self.problem.tasks, dict[int, int](), dict[int, int]()
        for task in self.members[label]:
            group, (first, last) = groups.of_task[task], tasks[task].fixed_range or (0, -1)
            if (other := in_group.setdefault(group, task)) != task:
                labels = {
                    each for member in groups.members[group] for each in tasks[member].together
                }
                cause = f"together ({listing(sorted(labels))}) joins {groups.name(group)}"
            elif first == last and (other := in_station.setdefault(first, task)) != task:
                cause = f"the fixed_station of both is {self.problem.station_name(first)}"
            else:
                continue
            pair = f"{tasks[other].id} and {tasks[task].id}"
            yield f"Tasks {pair} must be apart ({label}), but {cause}."
