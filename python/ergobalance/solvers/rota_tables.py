"""What each station is to each person: its risks at their times, and whether they may work it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

from ergobalance.base.exact import totals
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import Index, Terms
from ergobalance.features import layout_of, staffing
from ergobalance.model.line import Line
from ergobalance.model.own_times import timing_key
from ergobalance.model.person import Person
from ergobalance.model.problem import Problem


class Timing:
    """The stations of a problem, at the times that its tasks have."""

    def __init__(self, problem: Problem, members: Sequence[Sequence[int]]) -> None:
        self.problem, self.members = problem, members
        self._terms: dict[Index, list[Terms]] = {}
        self._guarded: dict[Index, list[float]] = {}

    @cached_property
    def risks(self) -> dict[str, list[float]]:
        """By added factor: the risk of each station."""
        of_tasks = self.problem.exact.risks.items()
        return {factor: list(map(float, totals(each, self.members))) for factor, each in of_tasks}

    @cached_property
    def assessment(self) -> Assessment:
        """What works out their indices."""
        return self.problem.assessment

    def terms(self, index: Index) -> list[Terms]:
        """Returns the terms of each station, and then those of the time off the line."""
        if index not in self._terms:
            places = (*self.members, ())
            self._terms[index] = [self.assessment.terms(index, tasks) for tasks in places]
        return self._terms[index]

    def guarded_risks(self, factor: str) -> list[float]:
        """Returns the risk of each station that a limit is compared with."""
        if factor in self.risks:
            return self.risks[factor]
        index = INDICES[factor]
        if index not in self._guarded:
            categories = (self.assessment.guarded_category(index, each) for each in self.members)
            self._guarded[index] = [(self.problem.cycle_time or 0) * each for each in categories]
        return self._guarded[index]


class PacedTiming(Timing):
    """The same at another pace. Scaling the stations is far quicker than retiming the tasks."""

    def __init__(self, standard: Timing, pace: float) -> None:
        super().__init__(standard.problem, standard.members)
        self.standard, self.pace = standard, pace

    @cached_property
    def risks(self) -> dict[str, list[float]]:
        by_factor = self.standard.risks.items()
        return {factor: [self.pace * risk for risk in each] for factor, each in by_factor}

    @cached_property
    def assessment(self) -> Assessment:
        return self.standard.assessment.at_pace(self.pace)

    def terms(self, index: Index) -> list[Terms]:
        return super().terms(index) if index.depends_on_pace else self.standard.terms(index)


class Tables:
    """The timings of some people, and the stations that each may work."""

    def __init__(self, problem: Problem, line: Line, people: Sequence[Person]) -> None:
        self.problem, self.line, self.people = problem, line, people
        self.workplaces = layout_of(problem).workplaces(line)
        keys = list(map(timing_key, people))
        examples = dict(zip(keys, people, strict=True))
        numbers = {key: number for number, key in enumerate(examples)}
        self.timing_of = [numbers[key] for key in keys]
        self._examples = list(examples.values())
        members = [workplace.tasks for workplace in self.workplaces]
        standard = Timing(problem, members)
        self.timings = [
            Timing(problem.as_worked(self._all_by(person)), members)
            if _has_own_times(person)
            else PacedTiming(standard, person.pace)
            for person in self._examples
        ]

    def _all_by(self, person: Person) -> Line:
        return replace(self.line, people=[person.name] * len(self.workplaces))

    def allowed(self) -> list[bytes]:
        """Returns, for each person, a 1 for each station that they may work, and otherwise 0."""
        restrictions, count = staffing.Restrictions(self.problem, self.line), len(self.workplaces)

        # A set of stations is a number with a byte for each, so that sets are quick to join.
        def as_number(is_in: Iterable[bool]) -> int:
            return int.from_bytes(bytes(is_in))

        @cache
        def of_set(stations: frozenset[int]) -> int:
            return as_number(map(stations.__contains__, range(count)))

        @cache
        def over(timing: int, factor: str, most: float) -> int:
            return as_number(map(most.__lt__, self.timings[timing].guarded_risks(factor)))

        too_slow = list(map(as_number, self._too_slow()))
        everywhere, allowed = as_number([True] * count), []
        for person, timing in zip(self.people, self.timing_of, strict=True):
            barred = too_slow[timing]
            for stations in restrictions.barred(person):
                barred |= of_set(stations)
            for factor, most in restrictions.most_risks(person):
                barred |= over(timing, factor, most)
            allowed.append((everywhere ^ barred).to_bytes(count))
        return allowed

    def _too_slow(self) -> Iterable[Iterable[bool]]:
        """Yields, for each timing, whether it breaks a rule of the line in each station."""
        stations, paces = range(len(self.workplaces)), self._least_paces_that_fail()
        for person in self._examples:
            if _has_own_times(person):
                failing = self._failing(dict.fromkeys(stations, person))
                yield map(failing.__contains__, stations)
            else:
                yield map(float(person.pace).__ge__, paces)

    def _least_paces_that_fail(self) -> list[float]:
        """Bisects in all stations at once. It starts at the slowest pace, which most bear."""
        paced = [person for person in self._examples if not _has_own_times(person)]
        paced.sort(key=lambda person: person.pace)
        ranges = [(0, len(paced))] * len(self.workplaces)
        trials = dict.fromkeys(range(len(ranges)), len(paced) - 1) if paced else {}
        while trials:
            failing = self._failing({station: paced[at] for station, at in trials.items()})
            for station, at in trials.items():
                low, high = ranges[station]
                ranges[station] = (low, at) if station in failing else (at + 1, high)
            trials = {at: (low + high) // 2 for at, (low, high) in enumerate(ranges) if low < high}
        return [paced[low].pace if low < len(paced) else math.inf for low, _ in ranges]

    def _failing(self, people: Mapping[int, Person]) -> set[int]:
        names = [people[at].name if at in people else None for at in range(len(self.workplaces))]
        line, workplaces = replace(self.line, people=names), [self.workplaces[at] for at in people]
        broken = staffing.broken_at_pace(self.problem.as_worked(line), line, workplaces)
        return {finding.stations[0] - 1 for finding in broken}


def _has_own_times(person: Person) -> bool:
    return any(time is not None for time in person.times.values())
