"""The problem with one set of tasks redesigned, as the solvers take it.

Each variant counts risks in steps of its own, so the figures here are in the user's units.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ergobalance.base import rust
from ergobalance.model.line import Line
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.questions import running
from ergobalance.questions.no_line import is_ruled_out
from ergobalance.solvers import native
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings

if TYPE_CHECKING:
    from ergobalance.model.closure import Closure


class Placing(NamedTuple):
    """A line that fits every variant, though it may pass the caps of some."""

    line: rust.Line
    closure: "Closure" = ()


class Found(NamedTuple):
    """What one search of a variant gave."""

    placing: Placing | None
    bound: float
    """It is infinite if there is no line."""
    iterations: int
    is_interrupted: bool = False


class Variant:
    """A problem in which no station closes."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options

    def of(self, problem: Problem) -> "Variant":
        """Returns the variant for a problem that differs from this one only in its risks."""
        return Variant(problem, self.options)

    @cached_property
    def _instance(self) -> Instance:
        return Instance.of(self.problem, self.options)

    def instance(self, placing: Placing | None = None) -> Instance:
        """Returns the instance that a line belongs to, or else the likeliest one."""
        return self._instance

    @property
    def relaxed(self) -> Instance | None:
        """An instance that has all the variant's lines, if there is such a one."""
        return self._instance

    @cached_property
    def has_one_line(self) -> bool:
        """Whether all its lines give each person the same tasks, since nothing may move."""
        problem, instance = self.problem, self.instance()
        is_placed = len(problem.exact.having("station")) == len(problem.tasks)
        is_staffed = instance.most_in_station == instance.layout.workplaces_in_station == 1
        is_free = problem.people or instance.problem.closed or self.options["max_moves"] != 0
        return is_placed and is_staffed and not is_free

    @cached_property
    def floors(self) -> list[float]:
        """A bound on each factor's peak that takes no search. Infinite if there is no line."""
        instance, count = self.relaxed, len(self.problem.factors)
        if instance is None or is_ruled_out(instance):
            return [math.inf if instance else 0] * count
        return list(instance.factor_bounds(instance.objective(instance.floor)).values())

    def combined(self, peaks: list[float]) -> float:
        """Returns the objective that the factors' peaks make."""
        return max(peaks) if self.options["objective"] == "worst" else sum(peaks) / len(peaks)

    def objective(self, placing: Placing) -> float:
        """Returns a line's objective, whether or not it is valid."""
        instance = self.instance(placing)
        return instance.objective(instance.peak_sum(placing.line))

    def allows(self, placing: Placing) -> bool:
        """Tells whether another variant's line is valid here."""
        instance = self.instance(placing)
        # No other rule looks at a task's risks or at its weight.
        may_differ = instance.is_capped or self.problem.people
        return not may_differ or instance.is_valid(placing.line)

    def todays_placing(self) -> Placing | None:
        """Returns today's line, if it is valid here."""
        line = self._instance.todays_line()
        return line and Placing(line)

    def search(self, settings: Settings, start: Placing | None) -> Found:
        """Searches from a valid line, if there is one. The `floors` must be finite."""
        instance = self._instance
        report = running.reporter(instance, settings)
        found = running.improve(native.search, instance, settings, report, start and start.line)
        has_none = found.stop_reason == "proved" and not found.line
        bound = math.inf if has_none else instance.objective(found.lower_bound)
        placing = found.line and Placing(found.line)
        return Found(placing, bound, found.iterations, found.stop_reason == "interrupted")

    def solve(self, settings: Settings, start: Placing | None) -> Result:
        """Returns the checked result of a whole solve, which is no worse than `start`."""
        return running.run(self._instance, settings, start and start.line)

    def found_in(self, result: Result) -> Found:
        """Returns what a result of `solve` tells."""
        bound = math.inf if result.lower_bound is None else result.lower_bound
        if not result.stations:
            return Found(None, bound, result.iterations)
        instance, line = self.instance(), Line.of(result.stations, result.sequence)
        if self.problem.max_overload is None:
            line = replace(line, sequence=())
        placing = Placing(instance.layout.to_core(instance.groups, line))
        return Found(placing, bound, result.iterations)
