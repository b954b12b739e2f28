"""The paper's measure: a task's risk is time × category, and a station's is their sum.

It is monotone: a station's risk never falls when it gains a task. Its level is an average, which
can hide harm, so this module also says what a new line must be warned of.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, totals
from ergobalance.base.finding import Finding
from ergobalance.base.text import figure
from ergobalance.ergonomics.categories import rounded_category
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.scores import SCORES
from ergobalance.features.feature import Section
from ergobalance.features.measures.measure import Measure, Scores, worse_than_before
from ergobalance.model.line import Workplace
from ergobalance.model.peaks import average_level, compared_peaks, has_higher_peak, station_level
from ergobalance.model.result import Result
from ergobalance.model.station import Station

_GATHERING = {score.factor: score.gathering for score in SCORES.values() if score.gathering}


class AddedRisk(Measure):
    """The factors whose risks add up."""

    fields = ("categories", "risks")

    @property
    def is_used(self) -> bool:
        return bool(self.problem.exact.added_factors)

    def scores(self, workplaces: Sequence[Workplace], pace: Decimal) -> Scores:
        members = [workplace.tasks for workplace in workplaces]
        operators = [workplace.operators for workplace in workplaces]
        risks = {name: totals(risks, members) for name, risks in self.problem.exact.risks.items()}
        if max(operators, default=1) > 1:
            risks = {name: list(map(ARITHMETIC.divide, risks[name], operators)) for name in risks}
        by_workplace = zip(*risks.values(), strict=True)
        return Scores(risks, [station_level(max(each), pace) for each in by_workplace])

    def line_warnings(self, result: Result) -> Iterator[Finding]:
        # A check of today's line alone changes nothing, and so gathers nothing.
        if result.before or result.method != "check":
            yield from self._gathering_warnings(result)
        if result.before:
            yield from self._worse_than_before(result, result.before)

    def section(self, result: Result) -> Section:
        if not any(self._gathering_warnings(result)):
            return Section()
        caveat = (
            "This line gathers lifts or hand work in some stations. Together they can be far more "
            "harmful than their added scores show."
        )
        return Section(caveats=[caveat])

    def _gathering_warnings(self, result: Result) -> Iterator[Finding]:
        if not result.before:
            subject = "This line gathers {work}: {places:5}."
        elif result.is_comparison:
            subject = "This line gathers {work} that were in different stations before: {places:5}."
        else:
            subject = "This line gathers {work} that are in different stations today: {places:5}."
        for factor, (work, index) in _GATHERING.items():
            if factor not in self.problem.exact.added_factors:
                continue
            if gathered := self._gathered(result, factor):
                yield Finding(
                    "gathered_exposures",
                    subject + " Together they can be far more harmful than their added scores "
                    "show. Work out each such station's {index} before you use the line, or give "
                    "{column} to have it minimised.",
                    tasks=[task for _, tasks in gathered for task in tasks],
                    stations=[station.number for station, _ in gathered],
                    places=[
                        f"station {station.label} (tasks {listing(tasks, 6)})"
                        for station, tasks in gathered
                    ],
                    work=work,
                    index=index,
                    column=INDICES[factor].main_column,
                )

    def _gathered(self, result: Result, factor: str) -> list[tuple[Station, list[str]]]:
        """The stations with several exposed tasks that no one operator had before."""
        problem = self.problem
        scores = [column for column in problem.kept_columns if column.factor == factor]
        exposed = {task for column in scores for task, score in column.cells.items() if score}
        # A task for two is with both operators of its position.
        old_places: dict[str, set[int]] = {}
        if result.before:
            exposed |= {task.id for task in problem.tasks if task.categories.get(factor, 1) > 1}
            for place, station in enumerate(result.before.stations):
                for task in exposed.intersection(station.tasks):
                    old_places.setdefault(task, set()).add(place)
        gathered = []
        for station in result.stations:
            tasks = [task for task in station.tasks if task in exposed]
            places = (old_places.get(task, set()) for task in tasks)
            if len(tasks) > 1 and not set.intersection(*places):
                gathered.append((station, tasks))
        return gathered

    def _worse_than_before(self, after: Result, before: Result) -> Iterator[Finding]:
        for factor in self.problem.exact.added_factors:
            if has_higher_peak(after, before, factor):
                old, new = compared_peaks(after, before, factor)
                then, now = (
                    figure(rounded_category(peak) if after.changes_cycle else peak)
                    for peak in (old, new)
                )
                rise = "slightly, to {now}." if then == now else "from {then} to {now}."
                yield worse_than_before(
                    after,
                    "peak_rises",
                    "The highest {measure} of a station is worse than {than}: it rises " + rise,
                    measure=f"average {factor} category"
                    if after.changes_cycle
                    else f"{factor} risk",
                    factor=factor,
                    old=old,
                    new=new,
                    then=then,
                    now=now,
                )
        old_level, new_level = average_level(before), average_level(after)
        if new_level > old_level:
            yield Finding(
                "level_rises",
                "The average level of the worst station is worse than {than}: it rises from {old} "
                "to {new}.",
                than="before" if after.is_comparison else "today's",
                old=old_level,
                new=new_level,
            )
