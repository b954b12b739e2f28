"""What the rules about tasks with the same label have in common."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from ergobalance.base.errors import listing
from ergobalance.base.finding import Finding
from ergobalance.features.feature import Clause, Feature
from ergobalance.model.task import Task


class LabelRule(Feature):
    """A rule whose one column holds labels."""

    @cached_property
    def members(self) -> dict[str, list[int]]:
        """The positions of the tasks that carry each label."""
        (column,) = self.fields
        members: dict[str, list[int]] = {}
        for position, task in self.problem.exact.having(column):
            for label in getattr(task, column):
                members.setdefault(label, []).append(position)
        return members

    def ids(self, positions: list[int]) -> list[str]:
        """Returns the ids of the tasks at these positions."""
        return [self.problem.tasks[position].id for position in positions]

    def warnings(self) -> Iterator[Finding]:
        if lone := {label: tasks[0] for label, tasks in self.members.items() if len(tasks) == 1}:
            yield Finding(
                "label_on_one_task",
                "These {column} labels are each on one task only, and so do nothing: {labels}. "
                "Give every task of a group the same label.",
                tasks=self.ids(list(dict.fromkeys(lone.values()))),
                column=self.fields[0],
                labels=lone,
            )

    def clauses(self) -> dict[str, list[Clause]]:
        (column,) = self.fields

        def without(label: str, task: Task) -> Task:
            others = [other for other in getattr(task, column) if other != label]
            changes: dict[str, Any] = {column: others}
            return replace(task, **changes)

        clauses = []
        for label, tasks in self.members.items():
            description = f"{column} {label!r} (tasks {listing(self.ids(tasks))})"
            clauses.append(Clause(label, description, tasks, partial(without, label)))
        return {column: clauses}
