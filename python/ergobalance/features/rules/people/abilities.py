"""Which tasks each person may do."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ergobalance.base.finding import Finding
from ergobalance.ergonomics.scores.lifting import LIFTING_INDEX
from ergobalance.features.rules.risk_caps import OwnCaps
from ergobalance.model.person import Person, label_key
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task
from ergobalance.model.task_parts import parts_of


def heaviest_lift(problem: Problem, task: Task) -> float:
    """Returns the most that a task lifts on any product that is built, in kg.

    It is infinite if the task lifts, or its score says that it may, and the weight is not given.
    """
    standard = problem.exact.standard
    task = standard.by_id[task.id]  # On someone's own time, a product may seem not to need it.
    columns = (standard.exposure_names[name].column for name in task.exposures or ())
    if "lift_count" not in columns:
        return math.inf if _is_scored_for_handling(problem, task) else 0
    weights = (
        max(part.cells.get("lift_load", 0), part.cells.get("lift_max_load", 0)) or math.inf
        for part in parts_of([task], problem.mix.shares)
        if part.cells.get("lift_count")
    )
    return float(max(weights, default=0))


def _is_scored_for_handling(problem: Problem, task: Task) -> bool:
    """A lifting index under 1 is in the lowest category, and can still be a lift of 20 kg."""
    factor = LIFTING_INDEX.factor
    if task.categories.get(factor, 1) > 1 or task.risks.get(factor, 0) > task.time:
        return True
    return any(each.cells.get(task.id) for each in problem.kept_columns if each.factor == factor)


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
    def _holders(self) -> dict[str, list[Person]]:
        by_key: dict[str, list[Person]] = {}
        for person in self.problem.present:
            for skill in person.skills:
                by_key.setdefault(label_key(skill), []).append(person)
        return by_key

    def holders(self, skill: str) -> list[Person]:
        """Returns those who are present and have a skill."""
        return self._holders.get(label_key(skill), [])

    def barred_sets(self, person: Person) -> list[int]:
        """Returns the places in `sets` of the tasks that a person cannot do."""
        lacking = person.lacking(list(self.by_skill))
        numbers = [self._number(skill, self.by_skill[skill]) for skill in lacking]
        if (most := person.max_load) is not None:
            too_heavy = (task for task, weight in enumerate(self.weights) if weight > most)
            numbers.append(self._number(most, too_heavy))
        if unable := tuple(task for task, time in person.times.items() if time is None):
            numbers.append(self._number(unable, map(self.tasks.positions.__getitem__, unable)))
        return numbers

    def _number(self, key: object, tasks: Iterable[int]) -> int:
        if key not in self._numbers:
            self._numbers[key] = len(self.sets)
            self.sets.append(list(tasks))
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
