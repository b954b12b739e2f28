"""Which tasks each person may do."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from ergobalance.base.finding import Finding
from ergobalance.features.rules.risk_caps import OwnCaps
from ergobalance.model.person import Person, label_key
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task

_WEIGHTS = ("lift_load", "lift_max_load")


def heaviest_lift(problem: Problem, task: Task) -> float:
    """Returns the most that a task lifts on any product, in kg. It is infinite if not known."""
    names = problem.exact.standard.exposure_names
    cells = [(names[name], value) for name, value in (task.exposures or {}).items()]
    weighed = {name.product for name, _ in cells if name.column in _WEIGHTS}
    counted = {name.product for name, value in cells if name.column == "lift_count" and value}
    by_index = {name.product for name, _ in cells if name.column == "lifting_index"}
    if None not in weighed and (by_index - weighed or (counted and not weighed)):
        return math.inf
    if weighed:
        return max(float(value) for name, value in cells if name.column in _WEIGHTS)
    has_lift_columns = any(name.column == "lift_count" for name in names.values())
    is_scored = task.implied_categories.get("handling", 1) > 1
    return math.inf if is_scored and not has_lift_columns else 0


def objections(problem: Problem, person: Person, task: Task, station: int) -> Iterator[Finding]:
    """Yields each reason why a person may not do a task, which is in this station."""

    def finding(code: str, sentence: str, **values: object) -> Finding:
        return Finding(
            code, sentence, tasks=[task.id], stations=[station], person=person.name, **values
        )

    if lacking := person.lacking(task.skill):
        yield finding(
            "lacks_skill", "Task {tasks} needs {skills}, which {person} lacks.", skills=lacking
        )
    if person.times.get(task.id, 0) is None:
        yield finding("cannot_do_task", "{person} cannot do task {tasks}, by the table of times.")
    if person.max_load is not None and (load := heaviest_lift(problem, task)) > person.max_load:
        verb = "may pass" if math.isinf(load) else "passes"
        yield finding(
            "over_max_load", f"The weight in task {{tasks}} {verb} {{person}}'s max_load."
        )


class Abilities:
    """The tasks that people cannot do, in sets that many of them share. Tasks go by position."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.tasks = problem, problem.exact.standard
        self.sets: list[Sequence[int]] = []
        self._numbers: dict[object, int] = {}
        self._caps: dict[object, OwnCaps] = {}

    @cached_property
    def by_skill(self) -> dict[str, list[int]]:
        """The tasks that need each skill, under its first spelling."""
        spellings: dict[str, str] = {}
        needing: dict[str, list[int]] = {}
        for position, task in self.tasks.having("skill"):
            for skill in task.skill:
                first = spellings.setdefault(label_key(skill), skill)
                needing.setdefault(first, []).append(position)
        return needing

    @cached_property
    def weights(self) -> list[float]:
        """Each task's `heaviest_lift`."""
        return [heaviest_lift(self.problem, task) for task in self.tasks]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {task.id: position for position, task in enumerate(self.tasks)}

    def holders(self, skill: str) -> list[Person]:
        """Returns those who are present and have a skill."""
        return [person for person in self.problem.present if not person.lacking([skill])]

    def barred_sets(self, person: Person) -> list[int]:
        """Returns the places in `sets` of the tasks that a person cannot do."""
        numbers = [
            self._number(each, self.by_skill[each]) for each in person.lacking([*self.by_skill])
        ]
        if (most := person.max_load) is not None:
            if most not in self._numbers:
                self._number(most, [at for at, weight in enumerate(self.weights) if weight > most])
            numbers.append(self._numbers[most])
        if unable := [self._positions[task] for task, time in person.times.items() if time is None]:
            numbers.append(self._number(person, unable))
        return numbers

    def _number(self, key: object, tasks: Sequence[int]) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.sets)
            self.sets.append(tasks)
        return self._numbers[key]

    def barred(self, person: Person) -> set[int]:
        """Returns the tasks that a person cannot do."""
        numbers = self.barred_sets(person)
        return set[int]().union(*(self.sets[number] for number in numbers))

    def caps(self, person: Person) -> OwnCaps | None:
        """Returns a person's limits on risk, if they have any."""
        if person.max_risk is None and not person.max_risks:
            return None
        key = person.max_risk, *person.max_risks.items()
        if key not in self._caps:
            self._caps[key] = OwnCaps(self.problem, person)
        return self._caps[key]
