"""What a rule can do. Each rule overrides only the steps that it needs."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ergobalance.base.errors import listing
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.model.station import Station
from ergobalance.model.task import Task

Rows = Sequence[Sequence[int]]
"""A rule in whole numbers, about groups and stations that count from 0."""
_NO_LABEL = (
    "no",
    "false",
    "falso",
    "nao",
    "não",
    "non",
    "faux",
    "nein",
    "falsch",
    "hayir",
    "hayır",
)


class Constraint(NamedTuple):
    """For the MILP: how many of these pairs of a group and a station a line may have."""

    pairs: Iterable[Sequence[int]]
    least: float = float("-inf")
    most: float = float("inf")


class Choice(NamedTuple):
    """For the MILP: from how many of these sets of such pairs a line may have any."""

    sets: Sequence[Iterable[Sequence[int]]]
    most: int


def labels_in(text: str) -> list[str]:
    labels = (" ".join(part.split()) for part in re.split(r"[,;|\n]", text))
    return [label for label in labels if label and label.casefold().rstrip(".") not in _NO_LABEL]


def missing_column(problem: Problem, role: str, flag: str) -> Sequence[str]:
    """What keeps a flag from using its column, if anything."""
    if errors := problem.column_errors(role):
        return errors
    if any(getattr(task, role) not in (None, ()) for task in problem.tasks):
        return ()
    return [
        f"{flag} needs the tasks' {role}. Add a column headed {role} or, if the table has one "
        f"under another name, type --column {role}=HEADER"
    ]


class Rule:
    name: str
    """Its column and field of `Task`, or else its option. The core knows it by this name too."""
    headers = ""
    """Other words for its column, written as in `synonyms.toml`. Empty if it has no column."""
    note = ""
    """Explains the column in the template."""
    is_linear = True
    """Whether the MILP can hold it."""

    def read(self, text: str, find_station: Callable[[str], int | None]) -> Any:
        """The field's value for a cell that is not empty."""

    def write(self, task: Task, station_label: Callable[[int], Any]) -> Any:
        """The task's cell in a saved table."""

    def faults(self, problem: Problem) -> Iterable[str]:
        """What is wrong with the input, whatever the line."""
        return ()

    def warnings(self, problem: Problem) -> Iterable[str]:
        return ()

    def broken(
        self, problem: Problem, placed: Mapping[str, int], options: Options
    ) -> Iterable[str]:
        """The check: a sentence for each breach. It must not use `encode`."""
        return ()

    def broken_stations(
        self, problem: Problem, stations: Sequence[Workplace], options: Options
    ) -> Iterable[str]:
        """The same for a rule about whole stations, or about each operator."""
        return ()

    def merges(self, problem: Problem) -> Iterable[Sequence[int]]:
        """The tasks that the solvers must treat as one."""
        return ()

    def encode(self, groups: Groups, options: Options) -> Rows:
        """Empty where it is not in force. Raises `InputError` if no limits could satisfy it."""
        return ()

    def constraints(
        self, rows: Rows, groups: Groups, stations: int
    ) -> Iterable[Constraint | Choice]:
        return ()

    def needs(self, problem: Problem) -> Iterable[tuple[int, str]]:
        """Numbers of stations that a line must at least have, each with the reason."""
        return ()

    def causes(self, groups: Groups) -> Iterable[str]:
        """Why no number of stations can keep it, where arithmetic shows that."""
        return ()

    def parts(self, problem: Problem) -> dict[str, str]:
        """What a user could drop from it to get a line, by name, each with its description."""
        return {}

    def without(self, task: Task, parts: Collection[str]) -> Task:
        return task

    def loosened(self, problem: Problem) -> Iterable[Problem]:
        """For a limit of the problem: ever looser ones, in which to look for a line."""
        return ()

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        """The least change to that limit which allows a line with these stations."""
        raise NotImplementedError

    def tightened(self, problem: Problem, changed: Problem) -> Iterable[Problem]:
        """Where that change has several parts: the changed problem without each in turn."""
        return ()


class LabelRule(Rule):
    """A rule about the tasks that carry the same label."""

    def members(self, problem: Problem) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for position, task in problem.exact.having(self.name):
            for label in getattr(task, self.name):
                found.setdefault(label, []).append(position)
        return found

    def read(self, text: str, find_station: Callable[[str], int | None]) -> list[str]:
        return [label.casefold() for label in labels_in(text)]

    def write(self, task: Task, station_label: Callable[[int], Any]) -> str:
        return "; ".join(getattr(task, self.name))

    def warnings(self, problem: Problem) -> Iterator[str]:
        if lone := [label for label, tasks in self.members(problem).items() if len(tasks) == 1]:
            yield (
                f"These {self.name} labels are each on one task only, and so do nothing: "
                f"{listing(lone)}. Give every task of a group the same label."
            )

    def parts(self, problem: Problem) -> dict[str, str]:
        return {
            label: f"{self.name} {label!r} (tasks {listing([problem.tasks[t].id for t in tasks])})"
            for label, tasks in self.members(problem).items()
        }

    def without(self, task: Task, parts: Collection[str]) -> Task:
        labels = getattr(task, self.name)
        kept: dict[str, Any] = {self.name: [label for label in labels if label not in parts]}
        return replace(task, **kept) if labels else task
