"""A factor that an index measures: a station's risk is cycle time × the category of its index."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ergobalance.errors import listing
from ergobalance.exact import ARITHMETIC, exact, exact_product
from ergobalance.indices.base import GUARDED_CATEGORY, TOP_CATEGORY, Index
from ergobalance.layouts.arrangement import Workplace
from ergobalance.measures.added_risk import worse_than
from ergobalance.problem import Problem
from ergobalance.result import Result
from ergobalance.station import Station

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


def risk_of(
    problem: Problem, index: Index, value: float | None, top: int = TOP_CATEGORY
) -> Decimal:
    # Twelve digits clear the noise of floating point, so that a band's end gives a round risk.
    return exact_product(problem.cycle_time or 0, float(f"{index.category(value, top):.12g}"))


def guarded_risk(problem: Problem, index: Index, value: float | None) -> Decimal:
    """What a cap is compared with."""
    return risk_of(problem, index, value, GUARDED_CATEGORY)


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


def exposure_warnings(problem: Problem) -> Iterator[str]:
    exposures = {task.id: task.exposures or {} for _, task in problem.exact.having("exposures")}
    for index, columns in problem.exact.indices.items():
        yield from index.warnings(exposures)
        scored = [task for task in problem.tasks if index.factor in task.implied_categories]
        missed = [
            task.id
            for task in scored
            if task.implied_categories[index.factor] > 1
            and (task.exposures or {}).keys().isdisjoint(columns)
        ]
        if scored:
            lack = f" These scored tasks lack {columns[0]}, and add nothing: {listing(missed)}."
            yield (
                f"The {index.title} measures {index.factor}, so the scores for {index.factor} only "
                f"set the tasks' own levels.{lack * bool(missed)}"
            )


def index_warnings(result: Result) -> Iterator[str]:
    for index in result.problem.indices if result.stations else ():
        day = result.problem.assessment.day
        if index.needs_recovery and day.hours_without_recovery > day.hours:
            yield (
                f"The {index.title} counts more hours without recovery than the shift has. Give "
                "the true number with --hours-without-recovery."
            )
        if beyond := [each.label for each in result.stations if each.indices[index.factor] is None]:
            yield (
                f"The {index.title} is beyond its method in station{'s' * (len(beyond) > 1)} "
                f"{listing(beyond)}: {index.if_beyond} It counts as the highest risk."
            )
        if result.before:
            old, new = highest(result.before, index), highest(result, index)
            if old is not None and has_risen(old, new):
                places = next((n for n in range(1, 9) if round(old, n) != round(new or 0, n)), 9)
                than, advice = worse_than(result)
                yield (
                    f"The highest {index.title} is worse than {than}: it rises from "
                    f"{index.shown(old, places)} to {index.shown(new, places)}.{advice}"
                )
