"""The problem in whole numbers, as the solvers see it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Self

from ergobalance._core import MAX_TOTAL
from ergobalance._core import Problem as CoreProblem
from ergobalance.base.errors import InputError
from ergobalance.base.exact import ARITHMETIC, Scale, exact, exact_product, plain, show
from ergobalance.ergonomics.indices.base import TOP_CATEGORY, Index
from ergobalance.evaluation.checker import broken_rules
from ergobalance.evaluation.scoring import score
from ergobalance.features.layouts import LAYOUTS
from ergobalance.features.layouts.arrangement import Arrangement, Workplace
from ergobalance.features.layouts.straight import Straight
from ergobalance.features.layouts.two_sided.schedule import needed_side, todays_side
from ergobalance.features.measures.guards import caps
from ergobalance.features.rules import RULES
from ergobalance.features.rules.base import Rows
from ergobalance.features.rules.equipment import StationTable, own_areas
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station
from ergobalance.model.task import MAX_TASKS, todays_assignment
from ergobalance.solvers.arrays import for_the_core

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Instance:
    """Its tasks are the problem's groups: see `rules.groups`. They and the stations count from 0.

    The objective is the *peak sum*: the sum of the factors' peaks or, if `worst`, their highest.
    A *line* gives each task its station or, with parallel operators, its station's last operator.
    For a two-sided line, see `layouts.two_sided.schedule`.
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
    count: int
    """Of what the problem's `count_noun` names."""
    cycle_time: int | None
    area_limit: int | None
    own_areas: Mapping[int, int]
    """By station."""
    risk_limits: list[int | None]
    """By factor."""
    rules: Mapping[str, Rows]
    """Those in force, by name."""
    scales: dict[str, Scale]
    on_covered_days: bool = False
    """Whether an index whose day is beyond its method is taken on the nearest day within it."""

    @classmethod
    def of(cls, problem: Problem, options: Options) -> Self:
        if (count := getattr(problem, problem.count_option) or problem.stations) is None:
            noun, option = problem.count_noun, problem.count_option
            raise InputError(f"The number of {noun}s is missing: give it with --{option}.")
        groups = Groups(problem, (each for rule in RULES.values() for each in rule.merges(problem)))
        encoded = [(name, rule.encode(groups, options)) for name, rule in RULES.items()]
        tasks = problem.exact
        time, area, risk = tasks.time_scale, tasks.area_scale, problem.risk_scale
        indices = problem.assessment.indices if problem.indices else ()
        return cls(
            problem=problem,
            options=options,
            groups=groups,
            times=groups.totals(tasks.counts("time", tasks.times, time)),
            areas=groups.totals(tasks.counts("area", tasks.areas, area)),
            risks=[
                groups.totals(tasks.counts(f"risk_{factor}", each, risk))
                for factor, each in tasks.risks.items()
            ],
            indices=indices,
            worst=options.get("objective") == "worst" and len(problem.factors) > 1,
            count=count,
            cycle_time=time.count_limit(problem.cycle_time),
            area_limit=area.count_limit(problem.area_limit),
            own_areas={at: area.count_limit(own) or 0 for at, own in own_areas(problem).items()},
            risk_limits=_risk_limits(problem, options),
            rules={name: rows for name, rows in encoded if rows},
            scales={"time": time, "area": area, "risk": risk},
        )

    def with_count(self, count: int) -> Self:
        return replace(self, count=count, problem=self.problem.with_count(count))

    def with_max_moves(self, most: int) -> Self:
        options: Options = {**self.options, "max_moves": most}
        rows = RULES["max_moves"].encode(self.groups, options)
        return replace(self, options=options, rules={**self.rules, "max_moves": rows})

    def with_highest_count(self) -> Self:
        """With each task in a station of its own, and all the operators that it allows."""
        if not self.problem.parallel:
            return self.with_count(min(len(self.times), self.problem.operators or MAX_TASKS))
        allowances = sorted(self.groups.highest(self.problem.allowances), reverse=True)
        return self.with_count(min(sum(allowances[: self.problem.stations]), MAX_TASKS))

    @property
    def layout(self) -> Straight:
        return LAYOUTS[self.problem.layout]

    @property
    def most_people(self) -> int:
        if not self.problem.is_two_sided:
            return self.count
        return min(self.problem.operators or 2 * self.count, 2 * self.count)

    @property
    def risks_add_up(self) -> bool:
        """Whether a station's risk is the sum of its tasks', which the added search needs."""
        return not (self.indices or self.most_in_station > 1 or self.problem.is_two_sided)

    @property
    def stations(self) -> int:
        """With parallel operators, the most that a line can have."""
        if not self.problem.parallel:
            return self.count
        return self.problem.stations or min(self.count, len(self.times))

    @cached_property
    def allowances(self) -> list[int]:
        return [min(each, self.count) for each in self.groups.highest(self.problem.allowances)]

    @cached_property
    def most_in_station(self) -> int:
        return max(self.allowances) if self.problem.parallel else 1

    def time_limit(self, operators: int) -> int | None:
        """Of a station."""
        if self.cycle_time is None:
            return None
        return self.scales["time"].count_limit(
            exact_product(self.problem.cycle_time or 0, operators)
        )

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
    def has_day_beyond_method(self) -> bool:
        """Whether an index gives every line the top category, and so cannot tell them apart."""
        return any(not self.problem.assessment.covers(index) for index in self.indices)

    def for_covered_days(self, line: Sequence[int]) -> Self:
        """Tells apart the lines in which no factor has a higher peak than in this one."""
        covered = replace(self, on_covered_days=True, worst=False)
        top, added = round(TOP_CATEGORY * self._unit_risk), len(self.risks)
        peaks = enumerate(covered.core.peaks(line) or [])
        limits = [peak if at < added or peak < top else self.risk_limits[at] for at, peak in peaks]
        return replace(covered, risk_limits=limits)

    @property
    def is_capped(self) -> bool:
        return any(limit is not None for limit in self.risk_limits)

    @cached_property
    def core(self) -> CoreProblem:
        groups, added, measures = self.groups, len(self.risks), None
        values = [self.times, self.areas, *(self.risks or [[0] * len(self.times)])]
        limits = [self.cycle_time, self.area_limit, *self.risk_limits[:added]]
        counts, staffing, sides = range(1, self.most_in_station + 1), None, None
        if self.indices:
            if self._unit_risk < 1e6:
                raise InputError(
                    "The added risks are too large beside the cycle time to be weighed against a "
                    "whole-station index. Check their unit, or leave them out with --column."
                )
            columns = [
                each.encoded_for_covered_days if self.on_covered_days else each.encoded
                for each in map(self.problem.assessment.shared_by, counts)
            ]
            measures = added, columns, groups.of_task, self._unit_risk, self.risk_limits[added:]
        elif not self.risks_add_up:
            measures = added, [[] for _ in counts], groups.of_task, 1.0, []
        if self.problem.is_two_sided:
            needed, today = (
                "".join(map(of, self.problem.tasks)) for of in (needed_side, todays_side)
            )
            sides = needed, today, self.most_people
        if len(counts) > 1:
            times = [MAX_TOTAL if (most := self.time_limit(k)) is None else most for k in counts]
            staffing = self.count, self.allowances, times, self.problem.stations is not None
        stations = range(max(self.own_areas, default=-1) + 1)
        return CoreProblem(
            *for_the_core(values, groups.arcs),
            self.stations,
            limits,
            groups.homes,
            self.rules,
            self.worst,
            measures,
            [self.own_areas.get(station, MAX_TOTAL) for station in stations],
            staffing,
            self.problem.layout == "u",
            sides,
        )

    @property
    def _unit_risk(self) -> float:
        """The risk of an index at category 1, in steps."""
        return float(
            ARITHMETIC.divide(exact(self.problem.cycle_time or 0), self.scales["risk"].step)
        )

    def rule_names(self) -> list[str]:
        names = dict.fromkeys([*self.rules, *[StationTable.name] * bool(self.own_areas)])
        return [n if RULES[n].headers else f"--{n.replace('_', '-')}" for n in names]

    def not_linear(self) -> list[str]:
        """What is in force that the MILP cannot hold, apart from the indices."""
        rules = [f"--{name}" for name in self.rules if not RULES[name].is_linear]
        layout = [f"--layout {self.problem.layout}"] * (self.problem.layout != "straight")
        return layout + rules + ["--parallel"] * self.problem.parallel

    def beyond_grasp(self) -> list[str]:
        """What is in force that the paper's GRASP knows nothing of, apart from the indices."""
        guards = {
            "max_risk": self.problem.max_risk is not None,
            "--parallel": self.problem.parallel,
            "--no-worse": self.options.get("no_worse"),
            "--objective worst": self.options.get("objective") == "worst" and len(self.risks) > 1,
        }
        return self.rule_names() + [name for name, is_on in guards.items() if is_on]

    @cached_property
    def peak_floors(self) -> list[int] | None:
        """A lower bound on each factor's peak, or `None` if the bounds rule out every line."""
        return self.core.peak_floors()

    def limited_lanes(self) -> list[tuple[list[int], list[int]]]:
        """The values that a station may hold only so much of, each with the limits by station."""
        lanes = [(self.times, self.cycle_time), (self.areas, self.area_limit)]
        lanes += zip(self.risks, self.risk_limits, strict=False)
        found = [(values, [limit] * self.stations) for values, limit in lanes if limit is not None]
        if self.own_areas:
            total = sum(self.areas)
            own = [min(self.own_areas.get(at, total), total) for at in range(self.stations)]
            found.append((self.areas, own))
        return found

    def assignment(self, line: Sequence[int]) -> dict[str, int]:
        """A line in the user's terms."""
        station_of = self.layout.stations_in(self.problem, line)
        placed = zip(self.problem.tasks, self.groups.of_task, strict=True)
        return {task.id: station_of[group] + 1 for task, group in placed}

    def arrangement(self, line: Sequence[int]) -> Arrangement:
        return self.layout.arrangement_of(self.problem, line)

    def workplaces(self, line: Sequence[int]) -> list[Workplace]:
        assignment = self.assignment(line)
        return self.layout.workplaces(
            self.problem, assignment, self.arrangement(line), max(assignment.values())
        )

    def broken_rules(self, line: Sequence[int], problem: Problem | None = None) -> list[str]:
        """By the checker. A `problem` of the same tasks stands in for this one's."""
        assignment, arrangement = self.assignment(line), self.arrangement(line)
        return broken_rules(problem or self.problem, assignment, self.options, arrangement)

    def checked_and_scored(
        self, line: Sequence[int]
    ) -> tuple[list[str], tuple[Station, ...], float]:
        """As `broken_rules` and `score`, with the line put in the user's terms only once."""
        assignment, arrangement = self.assignment(line), self.arrangement(line)
        objective = self.options.get("objective", "mean")
        faults = broken_rules(self.problem, assignment, self.options, arrangement)
        return faults, *score(self.problem, assignment, objective, arrangement)

    def score(self, line: Sequence[int]) -> tuple[tuple[Station, ...], float]:
        objective = self.options.get("objective", "mean")
        return score(self.problem, self.assignment(line), objective, self.arrangement(line))

    def todays_line(self) -> list[int] | None:
        """Today's line, if it is valid here."""
        if not (today := todays_assignment(self.problem.tasks)):
            return None
        return self.line_of(today, self.layout.today(self.problem, self.count))

    def line_of(self, assignment: Mapping[str, int], arrangement: Arrangement) -> list[int] | None:
        """The inverse of `assignment` and `arrangement`, for a line that is valid here."""
        if broken_rules(self.problem, assignment, self.options, arrangement):
            return None
        return self.line_of_checked(assignment, arrangement)

    def line_of_checked(self, assignment: Mapping[str, int], arrangement: Arrangement) -> list[int]:
        problem = self.problem
        stations = [assignment[problem.tasks[first].id] - 1 for first, *_ in self.groups.members]
        return self.layout.line_of(problem, stations, arrangement)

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
        risk = self._risk(peak_sum)
        return plain(ARITHMETIC.divide(risk, 1 if self.worst else len(self.risk_limits)))

    def to_objectives(self, peak_sums: "NDArray[np.float64]") -> "NDArray[np.float64]":
        """Of added risks. In place, and with one rounding, as `objective` has."""
        unit = Fraction(self.scales["risk"].step) / len(self.risks)
        peak_sums *= float(unit.numerator)
        peak_sums /= float(unit.denominator)
        return peak_sums

    def _risk(self, steps: int) -> Decimal:
        # An operator's share may have been rounded up, and a bound must not be.
        is_rounded = self.most_in_station > 1 and steps % 100
        return ARITHMETIC.multiply(
            self.scales["risk"].step, steps - len(self.risks) * bool(is_rounded)
        )

    def factor_bounds(self, lower_bound: float) -> dict[str, float]:
        """With one factor, the objective's bound is that factor's too."""
        floors = [plain(self._risk(floor)) for floor in self.peak_floors or []]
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
        elif problem.parallel:
            limits[factor] += 1  # An operator's share is counted to the nearest step.
    return list(map(limits.get, problem.factors))
