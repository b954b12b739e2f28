"""A variant in which stations close. The search picks them anew for each set of tasks."""

import math
from dataclasses import replace
from functools import cached_property

from ergobalance.model.closure import Closure
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.questions.closing.closures import Closures
from ergobalance.questions.closing.race import Entrant, Race, entrant_for
from ergobalance.questions.closing.solving import solve_closing
from ergobalance.questions.redesigning.variants import Found, Placing, Variant
from ergobalance.solvers.instance import Instance
from ergobalance.solvers.settings import Settings


class ClosingVariant(Variant):
    """Its bounds hold for all the closures. `Variant` describes the methods."""

    def __init__(self, closures: Closures) -> None:
        super().__init__(closures.whole, closures.options)
        self.closures = closures
        self._entrants: dict[Closure, Entrant] = {}

    def of(self, problem: Problem) -> "ClosingVariant":
        return ClosingVariant(replace(self.closures, whole=problem))

    def _entrant(self, placing: Placing | None) -> Entrant:
        closures = self.closures
        closure = placing.closure if placing and not closures.are_alike else closures.first
        if closure not in self._entrants:
            self._entrants[closure] = entrant_for(self.closures, closure)
        return self._entrants[closure]

    def instance(self, placing: Placing | None = None) -> Instance:
        return self._entrant(placing).instance

    @cached_property
    def relaxed(self) -> Instance | None:
        if self.closures.are_alike:
            return self.instance()
        return self.closures.relaxed() if self.closures.has_one_count else None

    def todays_placing(self) -> None:
        return None

    def search(self, settings: Settings, start: Placing | None) -> Found:
        first = replace(self._entrant(start), tried=[])
        first.offer(start and start.line)
        race = Race(self.closures, settings, first)
        found, leader = race.run(settings, None), race.leader
        has_none = math.isinf(race.bound)
        bound = math.inf if has_none else leader.instance.objective(found.lower_bound)
        placing = found.line and Placing(found.line, leader.closure)
        return Found(placing, bound, found.iterations, found.stop_reason == "interrupted")

    def solve(self, settings: Settings, start: Placing | None) -> Result:
        if self.closures.are_alike or not start:
            return solve_closing(self.closures, settings, start and start.line)
        # A short run might never come to the closure that the line needs.
        only = replace(self.closures, certain=start.closure, candidates=(), picks=0)
        result = solve_closing(only, settings, start.line)
        floors = dict(zip(self.problem.factors, self.floors, strict=True))
        return replace(result, lower_bound=self.combined(self.floors), factor_bounds=floors)

    def found_in(self, result: Result) -> Found:
        found, numbers = super().found_in(result), range(1, self.closures.size + 1)
        closure = tuple(at for at in numbers if self.problem.station_name(at) in result.closed)
        return found._replace(placing=found.placing and Placing(found.placing.line, closure))
