"""The one check and the one scoring of every rota. They share no code with the search."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, zip_longest
from typing import NamedTuple

from ergobalance.base.exact import ARITHMETIC, exact, exact_product, plain, total, totals
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.indices.base import Stays, Terms
from ergobalance.features import layout_of, staffing
from ergobalance.model.line import Line
from ergobalance.model.options import Objective
from ergobalance.model.peaks import station_level
from ergobalance.model.problem import Problem
from ergobalance.model.rota import Rota, weights_of
from ergobalance.model.rota_plan import PersonDay


class _Post(NamedTuple):
    """A whole day in one station, at one person's own times."""

    risks: Mapping[str, Decimal]
    """By added factor."""
    terms: Mapping[str, Terms]
    """By the factor of each index."""
    faults: Sequence[Finding] = ()


class Referee:
    """Checks and scores the rotas of one line. Levels are those at the cycle time `pace`."""

    def __init__(self, problem: Problem, line: Line, pace: float) -> None:
        self.problem, self.line, self.pace = problem, line, exact(pace)
        self.workplaces = layout_of(problem).workplaces(line)
        self._posts: dict[tuple[str, int | None], _Post] = {}
        terms = {index.factor: problem.assessment.terms(index, ()) for index in problem.indices}
        self._off = _Post(dict.fromkeys(problem.exact.added_factors, Decimal(0)), terms)

    def broken_rules(
        self,
        rota: Rota,
        present: Iterable[str],
        max_stations: int | None = None,
        today: Sequence[PersonDay] = (),
    ) -> list[Finding]:
        """Returns each rule that a rota breaks. Nobody's levels may pass those in `today`."""
        self._visit(rota)
        broken = list(self._staffing_faults(rota, set(present)))
        for person, day in rota.stations.items():
            stations = list(dict.fromkeys(filter(None, day)))
            broken += (fault for at in stations for fault in self._posts[person, at].faults)
            if max_stations and len(stations) > max_stations:
                sentence = "{person} works {count} stations, and --max-stations is {most}."
                broken.append(
                    Finding(
                        "too_many_stations",
                        sentence,
                        stations=stations,
                        person=person,
                        count=len(stations),
                        most=max_stations,
                    )
                )
        for old in (each for each in today if each.person in rota.stations):
            new = self.day(old.person, rota.stations[old.person], rota.hours)
            if any(new.levels[factor] > level for factor, level in old.levels.items()):
                sentence = "{person}'s level is over today's, against --no-worse."
                broken.append(Finding("over_todays_level", sentence, person=old.person))
        return broken

    def _staffing_faults(self, rota: Rota, present: set[str]) -> Iterator[Finding]:
        if away := [
            name for name, day in rota.stations.items() if any(day) and name not in present
        ]:
            sentence = "{people} {people:is|are} in the rota, but absent."
            yield Finding("absent_in_rota", sentence, people=away)
        for period, stations in enumerate(zip(*rota.stations.values(), strict=True), start=1):
            people = Counter(stations)
            for workplace in (each for each in self.workplaces if people[each.number] != 1):
                yield Finding(
                    "period_not_staffed",
                    "In period {period}, station {station} has {count} people. It needs one.",
                    stations=[workplace.number],
                    period=period,
                    station=workplace.label,
                    count=people[workplace.number],
                )

    def days(self, rota: Rota) -> list[PersonDay]:
        """Returns each person's day."""
        self._visit(rota)
        return [self.day(person, day, rota.hours) for person, day in rota.stations.items()]

    def worst_stations(self, rota: Rota) -> dict[str, PersonDay]:
        """Returns, by factor, a whole day in the worst station that anyone works."""
        self._visit(rota)
        pairs = [(name, at) for name, day in rota.stations.items() for at in day if at]
        alike = {(at, self._timing(name)): name for name, at in pairs}
        days = [self.day(name, [at], [1]) for (at, _), name in alike.items()]
        days.sort(key=lambda day: day.stations[0] or 0)

        def worst(factor: str) -> PersonDay:
            return max(days, key=lambda day: day.severity(factor))

        return {factor: worst(factor) for factor in self.problem.factors} if days else {}

    def _timing(self, name: str) -> object:
        person = self.problem.people_by_name.get(name)
        return person and (name if person.times else person.pace)

    def day(self, person: str, stations: Sequence[int | None], hours: Sequence[float]) -> PersonDay:
        """Returns a day of someone whose rota has been seen. The periods fill the shift."""
        problem, weights = self.problem, weights_of(hours)
        whole, weight_in = sum(weights), Counter[int | None]()
        for station, weight in zip(stations, weights, strict=True):
            weight_in[station] += weight
        posts = [(self._posts.get((person, at), self._off), each) for at, each in weight_in.items()]
        risks, indices, levels = {}, {}, {}
        for factor in problem.exact.added_factors:
            weighted = total(ARITHMETIC.multiply(post.risks[factor], each) for post, each in posts)
            risks[factor] = ARITHMETIC.divide(weighted, whole)
            levels[factor] = station_level(risks[factor], self.pace)
        for index in problem.indices:
            day, factor = problem.assessment.day, index.factor
            runs = groupby(zip(stations, weights, strict=True), key=lambda period: period[0])
            longest = max(sum(weight for _, weight in run) for _, run in runs)
            in_each = [(post.terms[factor], day.hours * each / whole) for post, each in posts]
            indices[factor] = value = index.of_stays(
                Stays(in_each, day.hours * longest / whole), day
            )
            # Twelve digits clear the noise of floating point, as they do for a station.
            category = float(f"{index.category(value):.12g}")
            risks[factor] = exact_product(problem.cycle_time or 0, category)
            levels[factor] = index.level(value)
        risk = {factor: plain(each) for factor, each in risks.items()}
        return PersonDay(
            person=person, stations=tuple(stations), risk=risk, indices=indices, levels=levels
        )

    def _visit(self, rota: Rota) -> None:
        """Works out each person's stations, a whole line at a time."""
        waiting: list[dict[str, None]] = [{} for _ in self.workplaces]
        for person, day in rota.stations.items():
            for station in filter(None, day):
                if (person, station) not in self._posts:
                    waiting[station - 1][person] = None
        for people in zip_longest(*waiting):
            line = replace(self.line, people=people)
            worked = self.problem.as_worked(line)
            staffed = [
                (each, name) for each, name in zip(self.workplaces, people, strict=True) if name
            ]
            workplaces = [workplace for workplace, _ in staffed]
            faults: dict[int, list[Finding]] = {}
            for fault in staffing.unsuited(worked, line, workplaces):
                faults.setdefault(fault.stations[0], []).append(fault)
            members = [workplace.tasks for workplace in workplaces]
            risks = {factor: totals(each, members) for factor, each in worked.exact.risks.items()}
            for row, (workplace, name) in enumerate(staffed):
                self._posts[name, workplace.number] = _Post(
                    {factor: each[row] for factor, each in risks.items()},
                    {
                        at.factor: worked.assessment.terms(at, workplace.tasks)
                        for at in worked.indices
                    },
                    faults.get(workplace.number, ()),
                )


def objective_of(days: Sequence[PersonDay], objective: Objective) -> float:
    """Returns the mean or the highest, over the factors, of the worst person's risk."""
    peaks = [max(day.risk[factor] for day in days) for factor in days[0].risk]
    if objective == "worst":
        return max(peaks)
    return plain(ARITHMETIC.divide(total(map(exact, peaks)), len(peaks)))
