"""A limit on the kinds of equipment that one operator needs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ergobalance.base.errors import listing
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted
from ergobalance.features.encoding import Choice, Encoding
from ergobalance.features.feature import Section
from ergobalance.features.groups import Groups
from ergobalance.features.layouts import layout_of
from ergobalance.features.rules.plant import PlantLimit, groups_by_equipment
from ergobalance.features.scaled import ScaledProblem, divide_up
from ergobalance.model.line import Line, Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy, Result
from ergobalance.model.station import Station

# The search keeps a count for each kind in each station.
_MOST_KINDS = 2000


class MaxEquipment(PlantLimit):
    """`--max-equipment`."""

    fields = ("max_equipment", "equipment")

    @property
    def _most(self) -> int:
        return self.problem.max_equipment or 0

    @property
    def _kinds(self) -> int:
        return len(self.problem.exact.equipment)

    def faults(self) -> Iterator[str]:
        yield from self.column_faults("equipment", "--max-equipment")
        if self._kinds > _MOST_KINDS:
            yield f"--max-equipment takes {_MOST_KINDS:,} kinds of equipment, not {self._kinds:,}."

    def broken(self, line: Line, workplaces: Sequence[Workplace]) -> Iterator[Finding]:
        for workplace in workplaces:
            if len(needed := self.problem.exact.equipment_for(workplace.tasks)) > self._most:
                yield Finding(
                    "over_max_equipment",
                    "Station {station} needs {count} kinds of equipment ({equipment}), over the "
                    "limit of {limit}.",
                    stations=[workplace.number],
                    station=workplace.label,
                    count=len(needed),
                    equipment=needed,
                    limit=self._most,
                )

    def encode(self, groups: Groups) -> Encoding | None:
        """The first row holds the limit, and each further row the groups that need one kind."""
        if self._most >= self._kinds:
            return None
        kinds = groups_by_equipment(groups).values()

        def constraints(stations: int) -> Iterator[Choice]:
            for station in range(stations):
                yield Choice([[(group, station) for group in kind] for kind in kinds], self._most)

        return Encoding(["--max-equipment"], {"max_equipment": [[self._most], *kinds]}, constraints)

    def least_stations(self) -> Iterator[tuple[int, str]]:
        in_station = self._most * layout_of(self.problem).workplaces_in_station
        reason = (
            f"The tasks need {self._kinds} kinds of equipment, with --max-equipment {self._most}"
        )
        yield divide_up(self._kinds, in_station), reason

    def causes(self, scaled: ScaledProblem) -> Iterator[str]:
        for group, tasks in enumerate(scaled.groups.members):
            if len(needed := self.problem.exact.equipment_for(tasks)) > self._most:
                yield (
                    f"Task {scaled.groups.name(group)} alone needs {listing(needed)}, so "
                    f"--max-equipment must be at least {len(needed)}."
                )

    def looser_problems(self) -> Iterator[Problem]:
        limits = {min(self._most + more, self._kinds) for more in (1, 2, 3, 5, 10, self._kinds)}
        higher = (limit for limit in sorted(limits) if limit > self._most)
        return (replace(self.problem, max_equipment=limit) for limit in higher)

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        most = max(len(station.equipment) for station in stations)
        remedy = Remedy("max_equipment", most, f"--max-equipment {most} gives a line.")
        return replace(problem, max_equipment=most), remedy

    def section(self, result: Result) -> Section:
        kinds = counted(max(len(station.equipment) for station in result.stations), "kind")
        return Section(
            facts={"Equipment": f"up to {kinds} in a station; the limit is {self._most}"}
        )
