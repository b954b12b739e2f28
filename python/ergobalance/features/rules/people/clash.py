"""The fewest people and tasks that leave no line between them, where only a search can tell.

It frees people, and then tasks, from all that is particular to them, for as long as there is still
a proof that no line exists. The answer is printed on pages, so it never tells what holds them back.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from ergobalance.base.errors import listing
from ergobalance.base.exact import plain
from ergobalance.base.subsets import small_subset
from ergobalance.base.text import plural
from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.features.trials import Proofs
from ergobalance.model.own_times import own_time, stated_times
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem
from ergobalance.model.task import Task

_Item = TypeVar("_Item")
# A longer list would not help anyone.
_MOST_NAMED = 12


class Clash:
    """The search for them. With `keeps_today`, it leaves alone what today's peaks follow from."""

    def __init__(self, abilities: Abilities, proofs: Proofs, keeps_today: bool) -> None:
        self._abilities, self._proofs, self._keeps_today = abilities, proofs, keeps_today
        self._problem = abilities.problem
        self._freed = {person.name: self._free(person) for person in self._problem.present}

    def described(self) -> str | None:
        """Returns a sentence that names them, or `None` if the people are not seen to matter."""
        if not self._proofs.has_line(self._holding_back([])):
            return None
        people = self._fewest(self._problem.present, self._holding_back)
        if len(people) > _MOST_NAMED:
            return None
        names = listing([person.name for person in people], _MOST_NAMED)
        where = " in today's stations (--keep-people)" if self._problem.keep_people else ""
        tasks = self._fewest(
            [task.id for task in self._problem.tasks], lambda ids: self._only_on(people, set(ids))
        )
        if not 0 < len(tasks) <= _MOST_NAMED:
            return f"The clash is over the work that {names} can take on{where}."
        return (
            f"The clash is over what {names} can take on of {plural('task', len(tasks))} "
            f"{listing(tasks, _MOST_NAMED)}{where}."
        )

    def _fewest(
        self, items: Sequence[_Item], keeping: Callable[[Sequence[_Item]], Problem]
    ) -> list[_Item]:
        """Returns as few of the items as could be proved to leave no line."""
        return small_subset(
            items,
            lambda rest: self._proofs.rules_out(keeping(rest)),
            chunk=len(items),
            must_stop=lambda: self._proofs.is_spent,
        )

    def _free(self, person: Person) -> Person:
        """Returns them with every skill and no limit, and never slower than the standard."""
        pace, by_id = person.pace, self._abilities.tasks.by_id
        times = stated_times(person)
        if not self._keeps_today:
            pace = min(pace, 1)
            times = {name: min(time, by_id[name].time) for name, time in times.items()}
        skills = list(self._abilities.by_skill)
        return Person(person.name, station=person.station, skills=skills, pace=pace, times=times)

    def _holding_back(self, people: Sequence[Person]) -> Problem:
        """Returns the problem with these people in it, and everyone else who is here set free."""
        by_name = self._freed | {person.name: person for person in people}
        everyone = [by_name.get(person.name, person) for person in self._problem.people]
        return replace(self._problem, people=everyone)

    def _only_on(self, people: Sequence[Person], ids: Collection[str]) -> Problem:
        """Returns the problem in which only these tasks hold these people back."""
        problem = self._holding_back([self._held_back_by(ids, person) for person in people])
        if self._keeps_today or not any(map(self._abilities.caps, people)):
            return problem
        tasks = [self._with_risk(task, task.id in ids) for task in self._abilities.tasks]
        # Where it is not given, the hall's noise would rise to that of the tasks that are left.
        return replace(problem, tasks=tasks, background_noise=problem.background_noise or 0)

    def _held_back_by(self, ids: Collection[str], person: Person) -> Person:
        freed, barred = self._freed[person.name], self._abilities.barred(person)
        times = dict(freed.times)
        for position, task in enumerate(self._abilities.tasks):
            if task.id in ids and position in barred:
                times[task.id] = None
            elif task.id in ids and (task.time or task.id in times):
                times[task.id] = plain(own_time(task, person))
        return replace(freed, times=times, max_risk=person.max_risk, max_risks=person.max_risks)

    def _with_risk(self, task: Task, keeps_it: bool) -> Task:
        """A score that an index has replaced is dropped, since the index itself may go."""
        added = self._abilities.tasks.added_factors
        if not keeps_it:
            return replace(task, categories={}, risks=dict.fromkeys(added, 0), exposures=None)
        return replace(
            task,
            categories={name: each for name, each in task.categories.items() if name in added},
            risks={name: each for name, each in task.risks.items() if name in added},
        )
