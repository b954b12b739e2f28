"""A rotation in the core's whole numbers, and the search for its rota."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ergobalance.base import rust
from ergobalance.base.exact import ARITHMETIC, plain
from ergobalance.ergonomics.indices.base import NEAR, TOP_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.options import Objective
from ergobalance.model.rota import Rota, weights_of
from ergobalance.solvers import native
from ergobalance.solvers.outcome import Outcome, Report
from ergobalance.solvers.rota_tables import Tables
from ergobalance.solvers.settings import Settings

_BEYOND = 1e100
"""Stands for an index that is beyond its method."""
_MOST_EXACT_STEPS = 10**13
_DIGITS = 9
"""Where risks are not whole steps, they are counted to so many digits."""


class Rotation:
    """The people of some tables, over these periods. `levels` are the most that each may have."""

    def __init__(
        self,
        tables: Tables,
        hours: Sequence[float],
        *,
        pace: float,
        objective: Objective,
        max_stations: int | None,
        levels: Mapping[str, Mapping[str, Level]],
    ) -> None:
        self.tables, self.problem, self.hours, self.pace = tables, tables.problem, hours, pace
        self.stations, self.weights = len(tables.workplaces), weights_of(hours)
        self.divisor = 1 if objective == "worst" else len(self.problem.factors)
        self.is_exact, self.step = self._step()
        homes: dict[int | None, int] = {at + 1: at for at in range(self.stations)}
        members = [
            rust.Member(
                timing=timing,
                allowed=allowed,
                most=self._most(levels[person.name]) if levels else (),
                home=homes.get(person.station),
            )
            for person, timing, allowed in zip(
                tables.people, tables.timing_of, tables.allowed(), strict=True
            )
        ]
        added = map(self._added, self.problem.exact.added_factors)
        self.core = rust.Rotation(
            stations=self.stations,
            weights=self.weights,
            hours=self.problem.assessment.day.hours if self.problem.indices else sum(hours),
            members=members,
            factors=[*added, *map(self._index, self.problem.indices)],
            worst=objective == "worst",
            max_stations=min(max_stations or len(hours), len(hours)),
        )

    def _step(self) -> tuple[bool, Decimal]:
        """Returns whether a day's risk is a whole number of steps, and the step."""
        columns = (each for timing in self.tables.timings for each in timing.risks.values())
        highest, scale = max(map(max, columns), default=0), self.problem.exact.risk_scale
        step = ARITHMETIC.divide(scale.step, sum(self.weights))
        if not (self.problem.indices or scale.error) and highest < _MOST_EXACT_STEPS * float(step):
            return True, step
        size = max(highest, self.pace if self.problem.indices else 0) or 1
        return False, Decimal((0, (1,), math.floor(math.log10(size)) - _DIGITS))

    def _added(self, factor: str) -> rust.DayFactor:
        unit = float(self.step) * sum(self.weights)
        column = [risk / unit for each in self.tables.timings for risk in (*each.risks[factor], 0)]
        whole = list(map(round, column)) if self.is_exact else column
        return rust.DayFactor(rule="added", columns=[whole], scale=[])

    def _index(self, index: Index) -> rust.DayFactor:
        terms = (each for timing in self.tables.timings for each in timing.terms(index))
        columns = [[min(term, _BEYOND) for term in each] for each in zip(*terms, strict=True)]
        risks = (category * self.pace / float(self.step) for category in (1, 2, 3, 4, TOP_CATEGORY))
        scale = list(zip(index.category_points(), risks, strict=True))
        return rust.DayFactor(rule=index.factor, columns=columns, scale=scale)

    def _most(self, levels: Mapping[str, Level]) -> list[float]:
        """Returns, for each factor, the highest value of a day that is still at its level."""
        indices = {index.factor: index for index in self.problem.indices}

        def most(factor: str) -> float:
            if (band := int(levels[factor][1])) == 4:
                return math.inf
            if index := indices.get(factor):
                return index.bands[band - 1] + (-1.01 if band <= index.open_ends else 0.99) * NEAR
            return (band + 1) * (self.pace or 1) / float(self.step) * (1 - 1e-14)

        return list(map(most, self.problem.factors))

    def objective(self, peak_sum: int) -> float:
        """Returns the core's objective in the user's units."""
        whole = ARITHMETIC.multiply(self.step, peak_sum)
        return plain(float(ARITHMETIC.divide(whole, self.divisor)))

    def lower_bound(self, peak_sum: int) -> float:
        """Returns the same for a bound, which must hold for risks that were rounded too."""
        return max(0, self.objective(peak_sum) - (0 if self.is_exact else self.tolerance))

    @property
    def tolerance(self) -> float:
        """How far the core's objective may be from the checker's."""
        return float(self.step) * (0.1 / self.divisor if self.is_exact else 2)

    def search(self, settings: Settings, report: Report, start: Rota | None) -> Outcome:
        """Seeks the best rota. In `start`, each station must have someone who may work it."""
        off = [None] * len(self.hours)
        days = [start.stations.get(each.name, off) for each in self.tables.people] if start else []
        places = [station - 1 if station else self.stations for day in days for station in day]
        return native.best_rota(self.core, settings, report, places or None)

    def rota_in(self, line: rust.Line) -> Rota:
        """Returns the rota that the search has found, in the user's terms."""
        count = len(self.hours)
        stations = [place + 1 if place < self.stations else None for place in line.station_of]
        days = {
            person.name: stations[at * count : (at + 1) * count]
            for at, person in enumerate(self.tables.people)
        }
        return Rota(self.hours, days)
