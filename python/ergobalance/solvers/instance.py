"""The problem in whole numbers, as the solvers see it, and what they hand back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ergobalance._core import Problem as CoreProblem
from ergobalance.checker import broken_rules
from ergobalance.errors import InputError
from ergobalance.exact import ARITHMETIC, Scale, exact, plain, show
from ergobalance.indices.base import TOP_CATEGORY, Index
from ergobalance.measures.guards import caps
from ergobalance.options import Options
from ergobalance.problem import Problem
from ergobalance.result import StopReason
from ergobalance.rules import RULES
from ergobalance.rules.base import Rows
from ergobalance.rules.groups import Groups
from ergobalance.task import todays_assignment

Report = Callable[[int, int | None, int], None]
"""Takes the iterations done, the best peak sum so far and the lower bound."""


def quiet(iterations: int, peak_sum: int | None, lower_bound: int) -> None:
    """The report of a run that nobody watches."""


@dataclass(frozen=True)
class Instance:
    """Its tasks are the problem's groups: see `rules.groups`. They and the stations count from 0.

    The objective is the *peak sum*: the sum of the factors' peaks or, if `worst`, their highest.
    """

    problem: Problem
    options: Options
    groups: Groups
    times: list[int]
    areas: list[int]
    risks: list[list[int]]
    """By added factor, then task."""
    indices: Sequence[Index]
    """The factors that come after those."""
    worst: bool
    stations: int
    cycle_time: int | None
    area_limit: int | None
    risk_limits: list[int | None]
    """By factor."""
    rules: Mapping[str, Rows]
    """Those in force, by name."""
    scales: dict[str, Scale]

    @classmethod
    def of(cls, problem: Problem, options: Options) -> Self:
        if problem.stations is None:
            raise InputError("The number of stations is missing: give it with --stations.")
        groups = Groups(problem, (each for rule in RULES.values() for each in rule.merges(problem)))
        encoded = [(name, rule.encode(groups, options)) for name, rule in RULES.items()]
        tasks = problem.exact
        time, area, risk = tasks.time_scale, tasks.area_scale, problem.risk_scale
        indices = problem.assessment.indices if problem.indices else ()
        return cls(
            problem=problem,
            options=options,
            groups=groups,
            times=groups.totals(time.counts(tasks.times)),
            areas=groups.totals(area.counts(tasks.areas)),
            risks=[groups.totals(risk.counts(factor)) for factor in tasks.risks.values()],
            indices=indices,
            worst=options.get("objective") == "worst" and len(problem.factors) > 1,
            stations=problem.stations,
            cycle_time=time.count_limit(problem.cycle_time),
            area_limit=area.count_limit(problem.area_limit),
            risk_limits=_risk_limits(problem, options),
            rules={name: rows for name, rows in encoded if rows},
            scales={"time": time, "area": area, "risk": risk},
        )

    def with_stations(self, stations: int) -> Self:
        return replace(self, stations=stations, problem=replace(self.problem, stations=stations))

    def without_idle_risks(self) -> Self:
        """For finding any line. With no cap, risk restricts nothing but weakens dominance."""
        return self if self.is_capped else self.minimising([0] * len(self.times))

    def minimising(self, values: list[int]) -> Self:
        """With these values in place of all risks, and no cap."""
        return replace(self, risks=[values], indices=(), risk_limits=[None], worst=False)

    def for_ties(self, peak: int) -> Self:
        """Equation 1, among the lines that have no higher peak."""
        limits: list[int | None] = [
            peak if each is None else min(each, peak) for each in self.risk_limits
        ]
        # No index counts for more than its top category, so such a peak does not limit it.
        if self.indices and peak >= round(TOP_CATEGORY * self._unit_risk):
            limits[len(self.risks) :] = self.risk_limits[len(self.risks) :]
        return replace(self, risk_limits=limits, worst=False)

    @property
    def is_capped(self) -> bool:
        return any(limit is not None for limit in self.risk_limits)

    @cached_property
    def core(self) -> CoreProblem:
        groups, added, measures = self.groups, len(self.risks), None
        values = [self.times, self.areas, *(self.risks or [[0] * len(self.times)])]
        limits = [self.cycle_time, self.area_limit, *self.risk_limits[:added]]
        if self.indices:
            if self._unit_risk < 1e6:
                raise InputError(
                    "The added risks are too large beside the cycle time to be weighed against a "
                    "whole-station index. Check their unit, or leave them out with --column."
                )
            columns = self.problem.assessment.encoded
            measures = added, columns, groups.of_task, self._unit_risk, self.risk_limits[added:]
        return CoreProblem(
            values,
            groups.arcs,
            self.stations,
            limits,
            groups.homes,
            self.rules,
            self.worst,
            measures,
        )

    @property
    def _unit_risk(self) -> float:
        """The risk of an index at category 1, in steps."""
        return float(
            ARITHMETIC.divide(exact(self.problem.cycle_time or 0), self.scales["risk"].step)
        )

    def rule_names(self) -> list[str]:
        return [n if RULES[n].headers else f"--{n.replace('_', '-')}" for n in self.rules]

    def beyond_grasp(self) -> list[str]:
        """What is in force that the paper's GRASP knows nothing of, apart from the indices."""
        guards = {
            "max_risk": self.problem.max_risk is not None,
            "--no-worse": self.options.get("no_worse"),
            "--objective worst": self.options.get("objective") == "worst" and len(self.risks) > 1,
        }
        return self.rule_names() + [name for name, is_on in guards.items() if is_on]

    @cached_property
    def peak_floors(self) -> list[int] | None:
        """A lower bound on each factor's peak, or `None` if the bounds rule out every line."""
        return self.core.peak_floors()

    def limited_lanes(self) -> list[tuple[list[int], int]]:
        """The values that a station may hold only so much of, each with that limit."""
        lanes = [(self.times, self.cycle_time), (self.areas, self.area_limit)]
        lanes += zip(self.risks, self.risk_limits, strict=False)
        return [(values, limit) for values, limit in lanes if limit is not None]

    def assignment(self, station_of: Sequence[int]) -> dict[str, int]:
        """A line in the user's terms."""
        placed = zip(self.problem.tasks, self.groups.of_task, strict=True)
        return {task.id: station_of[group] + 1 for task, group in placed}

    def todays_line(self) -> list[int] | None:
        """Today's line, if it is valid here."""
        today = todays_assignment(self.problem.tasks)
        return self.line_of(today) if today else None

    def line_of(self, assignment: Mapping[str, int]) -> list[int] | None:
        """The inverse of `assignment`, for a line that is valid here."""
        problem = self.problem
        if broken_rules(problem, assignment, self.options):
            return None
        return [assignment[problem.tasks[first].id] - 1 for first, *_ in self.groups.members]

    def station_loads(self, values: Sequence[int], station_of: Sequence[int]) -> list[int]:
        loads = [0] * self.stations
        for station, value in zip(station_of, values, strict=True):
            loads[station] += value
        return loads

    def peak_sum(self, station_of: Sequence[int]) -> int:
        return self._combined(self.core.peaks(station_of))

    @property
    def floor(self) -> int:
        """The peak sum that takes no search to bound."""
        return self._combined(self.peak_floors)

    def _combined(self, peaks: Sequence[int] | None) -> int:
        return max(peaks or [0]) if self.worst else sum(peaks or [])

    def objective(self, peak_sum: int) -> float:
        """In the user's units."""
        risk = ARITHMETIC.multiply(self.scales["risk"].step, peak_sum)
        return plain(ARITHMETIC.divide(risk, 1 if self.worst else len(self.risk_limits)))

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


def _risk_limits(problem: Problem, options: Options) -> list[int | None]:
    scale, limits = problem.risk_scale, {}
    for factor, cap in caps(problem, options).items():
        limits[factor] = scale.count_limit(cap.risk) or 0
        if factor not in problem.exact.added_factors:
            # The checker rounds a category to twelve digits, and the core to a step. Neither may
            # shut out a line that is exactly on the cap, as today's is under --no-worse.
            limits[factor] += 2 + (scale.count_limit(problem.cycle_time) or 0) // 5_000_000_000
    return list(map(limits.get, problem.factors))


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The stop reason `proved` without a line says that none exists."""

    station_of: Sequence[int] | None
    stop_reason: StopReason
    lower_bound: int = 0
    iterations: int = 0
    failed_iterations: int = 0
