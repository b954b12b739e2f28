"""The highest risks and indices of a line, and the levels that they stand for."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal

from ergobalance.base.exact import ARITHMETIC, exact
from ergobalance.ergonomics.indices.base import NEAR, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.result import Result
from ergobalance.model.station import Station


def station_level(risk: Decimal, pace: Decimal) -> Level:
    """Returns the level of a station's added risk, which is that of its average category."""
    return Level.of(float(ARITHMETIC.divide(risk, pace or 1)))


def average_level(result: Result, stations: Sequence[Station] = ()) -> Level:
    """Returns the worst level of the added factors, in these stations or else in the whole line."""
    factors = result.problem.exact.added_factors
    risks = (each.risk[factor] for each in stations or result.stations for factor in factors)
    return station_level(exact(max(risks, default=0)), exact(result.pace))


def highest_risk(result: Result, factor: str) -> float:
    """Returns a factor's peak: its risk in the station where it is highest."""
    return max(station.risk[factor] for station in result.stations)


def compared_peaks(after: Result, before: Result, factor: str) -> tuple[float, float]:
    """Returns a factor's peak before and after, each divided by its cycle if that changes."""
    old, new = (after.comparable(highest_risk(line, factor), line) for line in (before, after))
    return old, new


def has_higher_peak(after: Result, before: Result, factor: str) -> bool:
    """Tells whether a factor's peak has risen."""
    old, new = compared_peaks(after, before, factor)
    return new > old and not math.isclose(new, old, rel_tol=1e-14)


def severity(value: float | None) -> float:
    """Returns a key that orders the values of one index. Beyond the method is the worst."""
    return math.inf if value is None else value


def has_risen(old: float | None, new: float | None) -> bool:
    """Tells whether an index has risen by more than the noise of floating point."""
    return severity(new) > severity(old) * (1 + NEAR)


def first_highest(values: Mapping[str, float | None]) -> str:
    """Returns the first name whose index is the highest, but for the noise of floating point."""
    top = max(values.values(), key=severity)
    return next(name for name, value in values.items() if not has_risen(value, top))


def of_worst_product(station: Station, index: Index) -> float | None:
    """Returns a station's index if its worst product were built all day. It must have one."""
    return station.product_indices[station.worst_products[index.factor]][index.factor]


def worst_station(result: Result, index: Index) -> Station:
    """Returns the first station in which an index is highest."""
    return max(result.stations, key=lambda station: severity(station.indices[index.factor]))


def highest(result: Result, index: Index) -> float | None:
    """Returns the highest value of an index, or `None` if a station is beyond the method."""
    return worst_station(result, index).indices[index.factor]
