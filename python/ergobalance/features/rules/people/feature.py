"""Each station gets one person, who must be able to do its tasks and to bear its risks."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

from ergobalance.base import rust
from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, show
from ergobalance.base.finding import Finding, warn_of
from ergobalance.base.text import counted, plural
from ergobalance.features.encoding import Encoding
from ergobalance.features.feature import Clause, Feature
from ergobalance.features.groups import Groups
from ergobalance.features.rules.people import remedies
from ergobalance.features.rules.people.abilities import Abilities, objections
from ergobalance.features.rules.people.faults import faults, timing_key
from ergobalance.features.scaled import ScaledProblem
from ergobalance.features.trials import Trials
from ergobalance.model.line import Line, Workplace
from ergobalance.model.own_times import own_risk, own_time
from ergobalance.model.person import Person, label_key
from ergobalance.model.result import Remedy
from ergobalance.model.task import Task


class People(Feature):
    """`--people` and `--person-times`, with `--absent` and `--keep-people`.

    Their own times are the problem's business: see `Problem.as_worked`.
    """

    fields = ("people", "skill", "absent", "keep_people")

    @property
    def is_used(self) -> bool:
        return bool(self.problem.people or self.problem.absent or self.problem.keep_people)

    @cached_property
    def _abilities(self) -> Abilities:
        return Abilities(self.problem)

    def faults(self) -> Iterator[str]:
        return faults(self.problem)

    def warnings(self) -> Iterator[Finding]:
        """They are printed on pages, so they name nobody."""
        if all(person.max_load is None for person in self.problem.people):
            return
        weights = zip(self.problem.tasks, self._abilities.weights, strict=True)
        yield from warn_of(
            [task.id for task, weight in weights if math.isinf(weight)],
            "weight_not_known",
            "{tasks:Task|Tasks} {tasks} {tasks:has|have} no lift_load, so any limit on weight "
            "counts as passed there. Give the weight.",
        )
        if not any(self._abilities.weights):
            yield Finding(
                "no_weights",
                "No task has a lift_load, so no limit on weight can be checked. If anything is "
                "lifted, add the lift columns before you use this line.",
            )

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        problem, present = self.problem, {person.name: person for person in self.problem.present}
        staffed = [(each, present.get(line.person_in(each.number) or "")) for each in workplaces]
        if vacant := [workplace for workplace, person in staffed if not person]:
            yield Finding(
                "no_person",
                "Nobody who is here works in {names:station|stations} {names}. The people table's "
                "station column tells who does.",
                stations=[each.number for each in vacant],
                names=[each.label for each in vacant],
            )
        for name, uses in Counter(person.name for _, person in staffed if person).items():
            if uses > 1:
                yield Finding(
                    "person_twice", "{person} works in {uses} stations.", person=name, uses=uses
                )
        residents = {person.station: person for person in problem.present}
        for workplace, person in staffed:
            if not person:
                continue
            yield from self.unsuited(person, line, workplace)
            is_away = person.station not in (None, workplace.number)
            if problem.keep_people and (
                is_away or residents.get(workplace.number, person) != person
            ):
                yield Finding(
                    "person_moved",
                    "{person} works in station {station}, against --keep-people.",
                    stations=[workplace.number],
                    person=person.name,
                    station=workplace.label,
                )

    def unsuited(self, person: Person, line: Line, workplace: Workplace) -> Iterator[Finding]:
        """Yields each reason why a person may not work a station, whose times must be their own."""
        for task in workplace.tasks:
            yield from objections(self.problem, person, self.problem.tasks[task], workplace.number)
        caps = self._abilities.caps(person)
        if caps and any(caps.broken(line, [workplace])):
            yield Finding(
                "over_own_limit",
                "The risk of station {station} is over {person}'s own limit.",
                stations=[workplace.number],
                station=workplace.label,
                person=person.name,
            )

    def station_figures(self, line: Line, workplace: Workplace) -> dict[str, str | None]:
        return {"person": line.person_in(workplace.number)}

    def encode(self, groups: Groups) -> Encoding:
        """No tasks are merged where there are people, so each is its own group."""
        abilities, persons = self._abilities, []
        timings: dict[object, tuple[int, rust.Timing]] = {}
        for person in self.problem.present:
            if (key := timing_key(person)) not in timings:
                timings[key] = len(timings), self._timing(person)
            caps = abilities.caps(person)
            persons.append(
                rust.Person(
                    timing=timings[key][0],
                    barred_sets=abilities.barred_sets(person),
                    limits=caps.risk_limits if caps else (),
                    home=person.station and person.station - 1,
                )
            )
        people = rust.People(
            persons=persons,
            timings=[timing for _, timing in timings.values()],
            task_sets=abilities.sets,
            must_stay=self.problem.keep_people,
        )
        return Encoding(["--people"], people=people)

    def _timing(self, person: Person) -> rust.Timing:
        problem, tasks = self.problem, self.problem.exact.standard
        is_own = {task for task, time in person.times.items() if time is not None}
        own = [(at, task) for at, task in enumerate(tasks) if task.id in is_own] if is_own else []
        risks = (
            problem.risk_scale.counts([own_risk(task, factor, person) for _, task in own])
            for factor in tasks.added_factors
        )
        return rust.Timing(
            pace=person.pace,
            tasks=[at for at, _ in own],
            ratios=[
                (person.times[each.id] or 0) / each.time if each.time else 1 for _, each in own
            ],
            times=problem.exact.time_scale.counts([own_time(task, person) for _, task in own]),
            risks=list(zip(*risks, strict=True)) or [()] * len(own),
        )

    def causes(self, scaled: ScaledProblem) -> Iterator[str]:
        problem, abilities = self.problem, self._abilities
        if (people := len(problem.present)) < scaled.stations:
            yield (
                f"There are {scaled.stations} stations, but only {people} "
                f"{'person' if people == 1 else 'people'} to work them."
            )
        if lost := [skill for skill in abilities.by_skill if not abilities.holders(skill)]:
            yield from (f"Nobody who is here has {self._described(skill)}." for skill in lost)
            return
        impossible = set(range(len(problem.tasks)))
        for person in problem.present:
            if not (impossible := impossible & abilities.barred(person)):
                break
        if ids := [problem.tasks[task].id for task in sorted(impossible)]:
            yield f"Nobody who is here may do {plural('task', len(ids))} {listing(ids)}."
        for skill, tasks in abilities.by_skill.items() if scaled.cycle_time is not None else ():
            holders = min(len(abilities.holders(skill)), scaled.stations)
            if (time := sum(scaled.times[task] for task in tasks)) > holders * (
                scaled.cycle_time or 0
            ):
                amount = show(ARITHMETIC.multiply(scaled.scales["time"].step, time))
                yield (
                    f"The work with {self._described(skill)} takes {amount}, which is more than "
                    f"{counted(holders, 'cycle')}."
                )

    def _described(self, skill: str) -> str:
        """Returns a skill with the tasks that need it, and the people who have it."""
        ids = [self.problem.tasks[task].id for task in self._abilities.by_skill[skill]]
        here = [person.name for person in self._abilities.holders(skill)]
        away = [person.name for person in self.problem.people if not person.lacking([skill])]
        holders = f"held by {listing(here, 8)}" if here else f"absent: {listing(away, 8)}"
        return f"the skill {skill} ({plural('task', len(ids))} {listing(ids, 8)}; {holders})"

    def limits_in_words(self) -> list[str]:
        if self.problem.keep_people:
            return ["what each person can do in today's station (--keep-people)"]
        return ["what these people can do"]

    def clauses(self) -> dict[str, list[Clause]]:
        return {
            "skill": [
                Clause(skill, self._described(skill), tasks, partial(_without_skill, skill))
                for skill, tasks in self._abilities.by_skill.items()
            ]
        }

    def remedies(self, trials: Trials) -> Iterable[Remedy]:
        return remedies.remedies(self._abilities, trials)

    def assumptions(self) -> Iterator[str]:
        if not all(person.has_standard_times for person in self.problem.people):
            yield (
                "Times, risks and indices are those of each station's own person. With someone "
                "else in it, a station has other figures."
            )


def _without_skill(skill: str, task: Task) -> Task:
    return replace(task, skill=[each for each in task.skill if label_key(each) != label_key(skill)])
