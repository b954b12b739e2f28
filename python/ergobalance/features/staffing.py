"""Who may work which station of a given line, by all the features that depend on the person."""

from collections.abc import Iterator, Sequence

from ergobalance.base.finding import Finding
from ergobalance.features.rules.cycle_time import CycleTime
from ergobalance.features.rules.overload import Overload
from ergobalance.features.rules.people.abilities import Abilities
from ergobalance.features.rules.people.feature import People
from ergobalance.features.rules.reliability import Reliability
from ergobalance.features.rules.risk_caps import RiskCaps
from ergobalance.features.rules.window import Window
from ergobalance.model.line import Line, Workplace
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem

__all__ = ["Restrictions", "broken_at_pace", "unsuited"]

_TIMED_RULES = (CycleTime, RiskCaps, Reliability, Window, Overload)
"""The line's rules that depend on a person's times. Whoever is faster keeps them too."""


def broken_at_pace(
    worked: Problem, line: Line, workplaces: Sequence[Workplace]
) -> Iterator[Finding]:
    """Yields what some workplaces break of those rules. The problem is `as_worked` on the line."""
    for rule in (kind(worked) for kind in _TIMED_RULES):
        if rule.is_used:
            yield from rule.broken(line, workplaces)


def unsuited(worked: Problem, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
    """Yields each reason why a workplace may not have its person. They are not for paper."""
    for finding in broken_at_pace(worked, line, workplaces):
        name = line.person_in(finding.stations[0])
        yield finding.within("With {worker}: {finding}", worker=name)
    people = People(worked)
    for workplace in workplaces:
        if person := worked.people_by_name.get(line.person_in(workplace.number) or ""):
            yield from people.unsuited(person, line, workplace)


class Restrictions:
    """What keeps people from stations, in a form for the search."""

    def __init__(self, problem: Problem, line: Line) -> None:
        self._problem, self._abilities = problem, Abilities(problem)
        self._station_of = [line.assignment[task.id] - 1 for task in problem.tasks]
        self._stations: list[frozenset[int]] = []

    def barred(self, person: Person) -> list[frozenset[int]]:
        """Returns sets of stations, counted from 0, with a task that the person cannot do."""
        numbers = self._abilities.barred_sets(person) if self._problem.people else []
        for tasks in self._abilities.sets[len(self._stations) :]:
            self._stations.append(frozenset(map(self._station_of.__getitem__, tasks)))
        return [self._stations[number] for number in numbers]

    def most_risks(self, person: Person) -> tuple[tuple[str, float], ...]:
        """Returns each factor that the person has a limit for, with the most risk of a station."""
        if not (caps := self._abilities.caps(person)):
            return ()
        scale = self._problem.risk_scale
        # Risks are whole steps, unless they had to be rounded down to them.
        margin = 1 if scale.error else 0.5
        return tuple(
            (factor, (steps + margin) * float(scale.step))
            for factor, steps in zip(self._problem.factors, caps.risk_limits, strict=True)
            if steps is not None
        )
