"""What happens at each station as the day's units come in their launch order."""

from collections.abc import Iterator
from typing import NamedTuple

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import plain
from ergobalance.model.result import Result
from ergobalance.model.station import Station

# In floats, 0.1 + 0.2 would pass a window of 0.3.
_NOISE = 1e-11


class UnitOverload(NamedTuple):
    """The work on one unit that the operators cannot finish, and the stations that leave it."""

    time: float
    stations: list[str]


def require_order(result: Result) -> None:
    """Raises `InputError` with the cause, unless the result has a launch order."""
    if not result.stations:
        raise InputError("There is no line, and so no launch order.")
    if not result.sequence:
        refuse(result.problem.mix.day_faults("A launch order", len(result.stations)))
        raise InputError("This result has no launch order. sequence() gives one.")


def work_spans(result: Result, station: Station) -> Iterator[tuple[float, float]]:
    """Yields when each unit's work starts and would end, from the time that it enters the station.

    The operator stops at the end of the window. Whatever lies beyond that is overload.
    """
    cycle, window, start = result.pace, station.window or 0, 0.0
    for time in map(station.product_times.__getitem__, result.sequence):
        end = start + time
        yield start, end
        start = (window if end > window else end) - cycle if end > cycle else 0


def overloads(result: Result, station: Station) -> dict[int, float]:
    """Returns a station's overload on each unit that has any, by its position from 1."""
    if not (station.overload and (window := station.window)):
        return {}
    spans, limit = enumerate(work_spans(result, station), start=1), window * (1 + _NOISE)
    return {position: end - window for position, (_, end) in spans if end > limit}


def unit_overloads(result: Result) -> list[UnitOverload]:
    """Returns the overload of each unit, in launch order."""
    times, places = [0.0] * len(result.sequence), [list[str]() for _ in result.sequence]
    for station in result.stations:
        label = station.label
        for position, time in overloads(result, station).items():
            times[position - 1] += time
            places[position - 1].append(label)
    rounded = (plain(float(f"{time:.10g}")) for time in times)
    return list(map(UnitOverload, rounded, places))


def worst_stations(result: Result, most: int) -> list[Station]:
    """Returns at most so many stations, in line order: those with the most overload."""

    def strain(station: Station) -> tuple[float, float]:
        longest = max(map(station.product_times.__getitem__, result.problem.mix.products))
        return station.overload or 0, longest / (station.window or 1)

    worst = sorted(result.stations, key=strain, reverse=True)[:most]
    return sorted(worst, key=lambda station: station.number)
