"""Each measure before and after, for a whole line or for one station."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ergobalance.base.errors import listing
from ergobalance.base.exact import exact
from ergobalance.base.text import figure, fitting, percent
from ergobalance.ergonomics.indices.base import GUARDED_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import severity, station_level
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report import changes, indices, tables

_LETTERS_FOR_STATIONS = 16


class Reading(NamedTuple):
    """One measure, in the stations where it is highest."""

    value: float
    """Higher is worse."""
    shown: str
    level: Level | None
    stations: Sequence[str]
    finding: str
    """Completes "Station 2 is worst off, with"."""
    rank: float
    """Orders the measures within a level."""
    note: str = ""

    @property
    def place(self) -> str:
        count = fitting((2 + len(each) for each in self.stations), 1, _LETTERS_FOR_STATIONS)
        count += count == len(self.stations) - 1  # That is no longer than "and 1 more".
        return f"station{'s' * (len(self.stations) > 1)} {listing(self.stations, count)}"


class Measure(NamedTuple):
    name: str
    before: Reading | None
    after: Reading
    change: str


def measures(result: Result, station: Station | None = None) -> list[Measure]:
    """Of the whole line, or of one station. The worst comes first."""
    problem, before = result.problem, result.before
    now = [station] if station else result.stations
    old = result.station_before(station) if station else None
    then = ([old] if old else []) if station or not before else before.stations
    found = []
    for index in problem.indices:
        new, earlier = _index(index, now), _index(index, then) if then else None
        found.append(Measure(indices.heading(index), earlier, new, _change(earlier, new)))
    if problem.is_assessed:
        new, earlier = _worst_task(now), _worst_task(then) if then else None
        # An L1 task says nothing that the indices do not.
        if problem.exact.added_factors or max(new.value, (earlier or new).value) > 1:
            found.append(Measure("Worst task", earlier, new, _change(earlier, new)))
    for factor in problem.exact.added_factors:
        new = _added(result, factor, now, result.changes_cycle)
        earlier = _added(before, factor, then, result.changes_cycle) if before and then else None
        name = "Added risk" + f": {factor}" * (len(problem.factors) > 1)
        change = _change(earlier, new, as_share=True)
        found.append(Measure(name if problem.is_assessed else "Work time", earlier, new, change))
    if before and not (_is_whole(before) and _is_whole(result)):
        # A task that is in no station only seems to be gone.
        found = [each._replace(change="not known") for each in found]
    return sorted(found, key=lambda each: badness(each.after), reverse=True)


def _is_whole(line: Result) -> bool:
    return line.valid or not changes.unplaced(line)


def badness(reading: Reading) -> tuple[Level, float]:
    return reading.level or Level.L1, reading.rank


def _highest(stations: Sequence[Station], values: Sequence[float]) -> tuple[float, list[str]]:
    top = max(values)
    pairs = zip(stations, values, strict=True)
    return top, [each.label for each, value in pairs if math.isclose(value, top)]


def _index(index: Index, stations: Sequence[Station]) -> Reading:
    top, labels = _highest(stations, [severity(each.indices[index.factor]) for each in stations])
    value = None if math.isinf(top) else top
    finding, rank = indices.verdict(index, value), index.category(value, GUARDED_CATEGORY)
    return Reading(top, index.shown(value), index.level(value), labels, finding, rank)


def _worst_task(stations: Sequence[Station]) -> Reading:
    top, labels = _highest(stations, [int(each.worst_task_level[1]) for each in stations])
    level = Level.of(top)
    return Reading(top, level.size, level, labels, f"a task at {level} ({level.size})", top)


def _added(line: Result, factor: str, stations: Sequence[Station], per_cycle: bool) -> Reading:
    problem = line.problem
    top, labels = _highest(stations, [each.risk[factor] for each in stations])
    shown = figure(top, tables.risk_unit(problem) if problem.is_assessed else problem.time_unit)
    if not problem.is_assessed:
        return Reading(top, shown, None, labels, f"{shown} of work", 0)
    level, average = station_level(exact(top), exact(line.pace)), top / (line.pace or 1)
    finding = f"an average level of {level}" + f" for {factor}" * (len(problem.factors) > 1)
    if per_cycle:
        top, shown = average, f"category {figure(average)}"
    # It comes after the worst task, which is at its level or above.
    return Reading(top, shown, level, labels, finding, average / (1 + average), "on average")


def _change(before: Reading | None, after: Reading, as_share: bool = False) -> str:
    if before is None:
        return ""
    if math.isclose(before.value, after.value):
        spread = (
            not as_share and len(after.stations) > len(before.stations) and after.level != Level.L1
        )
        return "worse: in more stations" if spread else "the same"
    word = "better" if after.value < before.value else "worse"
    if as_share and before.value:
        return f"{word} by {percent(abs(after.value / before.value - 1))}"
    return "slightly " * (before.shown == after.shown) + word


def key_to_measures(result: Result) -> str:
    problem, levels = result.problem, ", ".join(f"{each} {each.size}" for each in Level)
    if not problem.is_assessed:
        return ""
    added = " Added risk is each task's time × its risk category, added up in a station."
    if result.changes_cycle:
        added += " The cycles differ, so it is shown divided by the cycle time."
    elif unit := tables.risk_unit(problem):
        added += f" 1 {unit} is 1 {problem.time_unit} of work at category 1, the lowest."
    return f"Levels: {levels}." + added * bool(problem.exact.added_factors)
