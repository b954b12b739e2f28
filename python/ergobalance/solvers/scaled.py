"""The problem in whole numbers, as the solvers see it, and what they hand back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ergobalance import _core
from ergobalance.exact import ARITHMETIC, Scale, plain, show
from ergobalance.problem import Problem
from ergobalance.result import StopReason

Report = Callable[[int, int | None, int], None]
"""Takes the iterations done, the best peak sum so far and the lower bound."""


@dataclass(frozen=True)
class Scaled:
    """Tasks and stations count from 0. The objective is the sum of the factors' peaks."""

    times: list[int]
    areas: list[int]
    risks: list[list[int]]
    """By factor, then task."""
    arcs: Sequence[tuple[int, int]]
    stations: int
    cycle_time: int | None
    area_limit: int | None
    scales: dict[str, Scale]

    @classmethod
    def of(cls, problem: Problem, stations: int) -> Self:
        risks = problem._risks.values()
        time, area = Scale.fit(problem._times), Scale.fit(problem._areas)
        # Factors are added together, so they share a step.
        risk = Scale.fit([value for factor in risks for value in factor])
        return cls(
            times=list(map(time.count, problem._times)),
            areas=list(map(area.count, problem._areas)),
            risks=[list(map(risk.count, factor)) for factor in risks],
            arcs=problem._arcs,
            stations=stations,
            cycle_time=time.count_limit(problem.cycle_time),
            area_limit=area.count_limit(problem.area_limit),
            scales={"time": time, "area": area, "risk": risk},
        )

    @cached_property
    def core(self) -> _core.Problem:
        import numpy as np

        values = np.array([self.times, self.areas, *self.risks], dtype=np.int64)
        return _core.Problem(values, self.arcs, self.stations, self.cycle_time, self.area_limit)

    @cached_property
    def peak_floors(self) -> list[int] | None:
        """A lower bound on each factor's peak, or `None` if the bounds rule out every line."""
        return self.core.peak_floors()

    def station_loads(self, values: Sequence[int], station_of: Sequence[int]) -> list[int]:
        loads = [0] * self.stations
        for station, value in zip(station_of, values, strict=True):
            loads[station] += value
        return loads

    def peak_sum(self, station_of: Sequence[int]) -> int:
        return sum(max(self.station_loads(factor, station_of)) for factor in self.risks)

    def objective(self, peak_sum: int) -> float:
        """Equation 1 in the user's units."""
        risk = ARITHMETIC.multiply(self.scales["risk"].step, peak_sum)
        return plain(ARITHMETIC.divide(risk, len(self.risks)))

    def rounding_warnings(self) -> list[str]:
        return [
            f"Each task's {quantity} was rounded down to a multiple of {show(scale.error)}. "
            "Limits and proofs hold to within that much for each task of a station."
            for quantity, scale in self.scales.items()
            if scale.error
        ]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The stop reason `proved` without a line says that none exists."""

    station_of: Sequence[int] | None
    stop_reason: StopReason
    lower_bound: int = 0
    iterations: int = 0
    failed_iterations: int = 0
