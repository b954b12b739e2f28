"""Parallel operators, equipment and varying times in a report. A line without them gets nothing."""

import math
from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.text import counted, percent
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station

_IN_TURN = (
    "The operators of a station take units in turn, each with a full set of its equipment and "
    "area. A station's time is all its work. Its risks and indices are one operator's."
)
_NORMAL_TIMES = (
    "The chances of an overrun assume that task times are independent and normally distributed. "
    "Times that rise together, or that are sometimes very long, overrun more often."
)


def assumptions(problem: Problem) -> Iterator[str]:
    if problem.parallel:
        yield _IN_TURN
    if problem.reliability is not None:
        yield _NORMAL_TIMES + " They are for the mean time over the products." * bool(
            problem.products
        )


def facts(result: Result) -> dict[str, str]:
    """By label."""
    problem, found = result.problem, {}
    if problem.parallel:
        found["Operators"] = f"{result.operators} in {counted(len(result.stations), 'station')}"
    if problem.max_equipment is not None:
        most = max(len(station.equipment) for station in result.stations)
        found["Equipment"] = (
            f"up to {counted(most, 'kind')} in a station; the limit is {problem.max_equipment}"
        )
    if problem.reliability is not None:
        worst = max(result.stations, key=lambda station: station.overrun_chance or 0)
        found["Overruns"] = (
            f"{chance(worst)} of units in the worst station ({worst.label}); "
            f"the limit is {100 * (1 - problem.reliability):.9g} %"
        )
    return found


def sentences(result: Result) -> Iterator[str]:
    if shared := [
        f"{each.name} ({each.operators})" for each in result.stations if each.operators > 1
    ]:
        yield f"Several operators share station{'s' * (len(shared) > 1)} {listing(shared)}."
    if result.problem.reliability is not None:
        yield f"Overruns: {facts(result)['Overruns']}."


def chance(station: Station) -> str:
    share = station.overrun_chance or 0
    return "under 0.01 %" if 0 < share < 1e-4 else percent(share)


def operator_column(result: Result, header: str = "Operators") -> dict[str, list[float]]:
    counts: list[float] = [station.operators for station in result.stations]
    return {header: counts} if result.problem.parallel else {}


def overrun_column(result: Result, header: str = "Overrun (%)") -> dict[str, list[float]]:
    """Rounded up, so that a small chance does not show as none."""
    percents = [
        math.ceil(10_000 * (station.overrun_chance or 0)) / 100 for station in result.stations
    ]
    return {header: percents} if result.problem.reliability is not None else {}


def equipment(station: Station) -> str:
    needs = ", ".join(station.equipment)
    return needs + f" (a set for each of {station.operators})" * (
        station.operators > 1 and bool(needs)
    )


def equipment_column(result: Result) -> dict[str, list[str]]:
    needs = list(map(equipment, result.stations))
    return {"Equipment": needs} if any(needs) else {}


def station_facts(station: Station) -> str:
    """For the head of its list of tasks."""
    parts = [
        f"{station.operators} operators take units in turn." * (station.operators > 1),
        f"Equipment: {equipment(station)}." * bool(station.equipment),
        f"It overruns for {chance(station)} of units." * (station.overrun_chance is not None),
    ]
    return " ".join(filter(None, parts))
