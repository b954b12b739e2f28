"""A factor that an index measures: a station's risk is cycle time × the category of its index."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ergobalance.base.exact import ARITHMETIC, exact, exact_product
from ergobalance.ergonomics.indices.base import Index
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station

Values = Mapping[Index, Sequence[float | None]]
"""By index, then station."""


def station_values(problem: Problem, workplaces: Sequence[Workplace]) -> Values:
    """One operator's."""
    return {
        index: [
            problem.assessment.shared_by(each.operators).value(index, each.tasks)
            for each in workplaces
        ]
        for index in problem.indices
    }


def risk_of(problem: Problem, index: Index, value: float | None) -> Decimal:
    return _risk_at(problem, index.category(value))


def guarded_risk(problem: Problem, index: Index, station: Workplace) -> Decimal:
    """What a cap is compared with."""
    assessment = problem.assessment.shared_by(station.operators)
    return _risk_at(problem, assessment.guarded_category(index, station.tasks))


def _risk_at(problem: Problem, category: float) -> Decimal:
    # Twelve digits clear the noise of floating point, so that a band's end gives a round risk.
    return exact_product(problem.cycle_time or 0, float(f"{category:.12g}"))


def tolerance(problem: Problem) -> Decimal:
    """How far the core's risk for an index may be from the checker's."""
    noise = ARITHMETIC.scaleb(exact(problem.cycle_time or 0), -8)
    return ARITHMETIC.fma(3, problem.risk_scale.step, noise)


def severity(value: float | None) -> float:
    """Orders the values of one index. Beyond the method is the worst."""
    return math.inf if value is None else value


def has_risen(old: float | None, new: float | None) -> bool:
    """By more than the noise of floating point."""
    return severity(new) > severity(old) * (1 + 1e-9)


def worst_station(result: Result, index: Index) -> Station:
    return max(result.stations, key=lambda station: severity(station.indices[index.factor]))


def highest(result: Result, index: Index) -> float | None:
    return worst_station(result, index).indices[index.factor]
