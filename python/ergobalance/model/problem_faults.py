"""What can be wrong with a problem's limits, units and stations."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, get_args

from ergobalance.base.exact import is_switch, is_whole, number_faults
from ergobalance.base.units import AREA, LOUDEST, TIME
from ergobalance.model.station_setup import StationSetup
from ergobalance.model.task import MAX_PARALLEL, is_operator_count

Layout = Literal["straight", "u", "two-sided"]


def problem_faults(given: Mapping[str, Any]) -> list[str]:
    """`given` holds the fields of a `Problem`."""
    return [*_limit_faults(given), *_unit_faults(given), *_plant_faults(given)]


def _unit_faults(given: Mapping[str, Any]) -> Iterator[str]:
    for dimension, unit in (TIME, given["time_unit"]), (AREA, given["area_unit"]):
        if unit not in (None, *dimension.words):
            yield f"The {dimension.name} unit must be one of {', '.join(dimension.words)}."
    if not isinstance(given["demand"], Mapping):
        yield "The demand must be a mapping from products to numbers."
        return
    for product, units in given["demand"].items():
        yield from number_faults(f"The demand for {product}", units)


def _limit_faults(given: Mapping[str, Any]) -> Iterator[str]:
    counts = {"stations": "stations", "operators": "operators", "max_equipment": "kinds"}
    for name, noun in counts.items():
        flag = f"--{name.replace('_', '-')}"
        if is_whole(count := given[name]):
            yield from number_faults(f"The number of {noun} ({flag})", count, 1)
        elif count is not None:
            yield f"The number of {noun} must be a whole number, not {count!r}."
    cycles = {"cycle_time": "The cycle time (--cycle)", "today_cycle": "--today-cycle"}
    for name, subject in cycles.items():
        if given[name] is not None:
            yield from number_faults(subject, given[name])
            if given[name] == 0:
                yield f"{subject} must be above 0."
    if given["background_noise"] is not None:
        yield from number_faults("--background-noise", given["background_noise"], most=LOUDEST)
    if given["area_limit"] is not None:
        yield from number_faults("The area limit (--area)", given["area_limit"])
    if given["max_risk"] is not None:
        yield from number_faults("The risk cap (--max-risk)", given["max_risk"])
    for name, most in ("shift", 24), ("hours_without_recovery", 8):
        subject = f"--{name.replace('_', '-')}"
        if (hours := given[name]) is not None:
            yield from (faults := list(number_faults(subject, hours)))
            if not faults and hours > most:
                yield f"{subject} is in hours, and must be at most {most}, not {hours}."
    if given["shift"] == 0:
        yield "--shift must be above 0."


def _plant_faults(given: Mapping[str, Any]) -> Iterator[str]:
    if (layout := given["layout"]) not in get_args(Layout):
        yield f"The layout (--layout) must be straight, u or two-sided, not {layout!r}."
    elif not is_switch(given["parallel"]):
        yield f"parallel must be True or False, not {given['parallel']!r}."
    elif given["parallel"] and layout != "straight":
        yield (
            f"--parallel is not supported with --layout {layout}. Type --no-parallel, or "
            "--layout straight."
        )
    elif (
        not given["parallel"]
        and layout != "two-sided"
        and given["operators"] is not None
        and given["stations"] not in (None, given["operators"])
    ):
        yield (
            "With one operator to a station, --operators is the same as --stations. Give only "
            "one of them, or add --parallel."
        )
    if (share := given["reliability"]) is not None and (
        any(number_faults("", share)) or not 0.5 <= share < 1
    ):
        yield (
            f"The reliability (--reliability) must be at least 0.5 and under 1, not {share!r}. "
            "For 95 units in 100 within the cycle, give 0.95 or 95%."
        )
    table, counts = given["station_table"], given["station_operators"]
    if not (isinstance(table, list | tuple) and all(isinstance(at, StationSetup) for at in table)):
        yield "Give station_table as a list of StationSetup. read_problem() takes a file."
    if not (
        isinstance(counts, list | tuple) and all(n is None or is_operator_count(n) for n in counts)
    ):
        yield f"Give station_operators as a list of whole numbers from 1 to {MAX_PARALLEL}."
