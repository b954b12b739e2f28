"""The problem in whole numbers, as the solvers see it, and what they hand back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ergobalance import _core
from ergobalance.checker import broken_rules
from ergobalance.errors import InputError
from ergobalance.exact import ARITHMETIC, Scale, plain, show
from ergobalance.problem import Problem
from ergobalance.result import StopReason
from ergobalance.solvers.rules import Groups, Rules

Report = Callable[[int, int | None, int], None]
"""Takes the iterations done, the best peak sum so far and the lower bound."""


def quiet(iterations: int, peak_sum: int | None, lower_bound: int) -> None:
    """The report of a run that nobody watches."""


@dataclass(frozen=True)
class Scaled:
    """Its tasks are the problem's groups: see `rules`. They and the stations count from 0.

    The objective is the sum of the factors' peaks.
    """

    problem: Problem
    groups: Groups
    times: list[int]
    areas: list[int]
    risks: list[list[int]]
    """By factor, then task."""
    arcs: Sequence[tuple[int, int]]
    stations: int
    cycle_time: int | None
    area_limit: int | None
    rules: Rules
    scales: dict[str, Scale]

    @classmethod
    def of(cls, problem: Problem, max_moves: int | None = None) -> Self:
        if max_moves is not None and not any(task.station for task in problem.tasks):
            raise InputError(
                "--max-moves counts moves from today's line, so it needs a station column."
            )
        if problem.stations is None:
            raise InputError("The number of stations is missing: give it with --stations.")
        groups, risks = Groups(problem), problem._risks.values()
        time, area = Scale.fit(problem._times), Scale.fit(problem._areas)
        # Factors are added together, so they share a step.
        risk = Scale.fit([value for factor in risks for value in factor])
        return cls(
            problem=problem,
            groups=groups,
            times=groups.totals(time.counts(problem._times)),
            areas=groups.totals(area.counts(problem._areas)),
            risks=[groups.totals(risk.counts(factor)) for factor in risks],
            arcs=groups.arcs,
            stations=problem.stations,
            cycle_time=time.count_limit(problem.cycle_time),
            area_limit=area.count_limit(problem.area_limit),
            rules=groups.rules(max_moves, risk.count_limit(problem.max_risk)),
            scales={"time": time, "area": area, "risk": risk},
        )

    def with_stations(self, stations: int) -> Self:
        return replace(self, stations=stations, problem=self.problem._with(stations=stations))

    @cached_property
    def core(self) -> _core.Problem:
        values = [self.times, self.areas, *self.risks]
        limits = self.stations, self.cycle_time, self.area_limit
        return _core.Problem(values, self.arcs, *limits, self.rules.within(self.stations))

    @cached_property
    def peak_floors(self) -> list[int] | None:
        """A lower bound on each factor's peak, or `None` if the bounds rule out every line."""
        return self.core.peak_floors()

    def limited_lanes(self) -> list[tuple[list[int], int]]:
        """The values that a station may hold only so much of, each with that limit."""
        lanes = [(self.times, self.cycle_time), (self.areas, self.area_limit)]
        lanes += [(risks, self.rules.risk_limit) for risks in self.risks]
        return [(values, limit) for values, limit in lanes if limit is not None]

    def assignment(self, station_of: Sequence[int]) -> dict[str, int]:
        """A line in the user's terms."""
        placed = zip(self.problem.tasks, self.groups.of_task, strict=True)
        return {task.id: station_of[group] + 1 for task, group in placed}

    def todays_line(self) -> list[int] | None:
        """Today's line, if it is valid here."""
        today = {task.id: task.station for task in self.problem.tasks if task.station}
        return self.line_of(today) if today else None

    def line_of(self, assignment: Mapping[str, int]) -> list[int] | None:
        """The inverse of `assignment`, for a line that is valid here."""
        problem = self.problem
        if broken_rules(problem, assignment, self.rules.max_moves):
            return None
        return [assignment[problem.tasks[first].id] - 1 for first, *_ in self.groups.members]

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

    def factor_bounds(self, lower_bound: float) -> dict[str, float]:
        """With one factor, the objective's bound is that factor's too."""
        step = self.scales["risk"].step
        floors = [plain(ARITHMETIC.multiply(step, floor)) for floor in self.peak_floors or []]
        bounds = floors if len(floors) > 1 else [lower_bound]
        return dict(zip(self.problem.factors, bounds, strict=True))

    def rounding_warnings(self) -> list[str]:
        errors = {quantity: scale.error for quantity, scale in self.scales.items() if scale.error}
        if not errors:
            return []
        *others, last = errors
        named = f"{', '.join(others)} and {last}" if others else last
        return [
            f"Each task's {named} had to be rounded down, by less than "
            f"{show(max(errors.values()))}. Limits and proofs hold to within that much a task."
        ]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The stop reason `proved` without a line says that none exists."""

    station_of: Sequence[int] | None
    stop_reason: StopReason
    lower_bound: int = 0
    iterations: int = 0
    failed_iterations: int = 0
