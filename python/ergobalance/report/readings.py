"""Each measure before and after, for a whole line."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ergobalance.base.exact import exact
from ergobalance.base.text import figure, fitting, percent
from ergobalance.ergonomics.categories import rounded_category
from ergobalance.ergonomics.indices.base import GUARDED_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import severity, station_level
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report import changes, indices
from ergobalance.report.labels import named, risk_unit

_LETTERS_FOR_STATIONS = 16


class Reading(NamedTuple):
    """One measure, in the stations where it is highest."""

    value: float
    """Higher is worse."""
    text: str
    level: Level | None
    stations: Sequence[str]
    finding: str
    """Completes "Station 2 is worst off, with"."""
    rank: float
    """Orders the measures within a level."""
    note: str = ""

    @property
    def place(self) -> str:
        """The stations in a few words, as in `stations 2, 5 and 3 more`."""
        count = fitting((2 + len(each) for each in self.stations), 1, _LETTERS_FOR_STATIONS)
        if count == len(self.stations) - 1:  # The last is no longer than "and 1 more".
            count += 1
        return named("station", self.stations, count)


class Measure(NamedTuple):
    """One row of a table of measures: its readings before and after, and the change in words."""

    name: str
    before: Reading | None
    after: Reading
    change: str


def measures(result: Result) -> list[Measure]:
    """Returns the measures of the whole line. The worst comes first."""
    problem, before = result.problem, result.before
    now, then = result.stations, before.stations if before else []
    # A task that is in no station only seems to be gone.
    is_known = not before or not any(map(_lacks_tasks, (before, result)))
    rows = []

    def add(name: str, earlier: Reading | None, new: Reading, as_share: bool = False) -> None:
        change = _change(earlier, new, as_share) if is_known else "not known"
        rows.append(Measure(name, earlier, new, change))

    for index in problem.indices:
        add(indices.heading(index), _index(index, then) if then else None, _index(index, now))
    if problem.is_assessed:
        earlier, new = _worst_task(then) if then else None, _worst_task(now)
        # An L1 task says nothing that the indices do not.
        if problem.exact.added_factors or max(new.value, (earlier or new).value) > 1:
            add("Worst task", earlier, new)
    for factor in problem.exact.added_factors:
        new = _added(result, factor, now, result.changes_cycle)
        earlier = _added(before, factor, then, result.changes_cycle) if before and then else None
        name = f"Added risk: {factor}" if len(problem.factors) > 1 else "Added risk"
        add(name if problem.is_assessed else "Work time", earlier, new, as_share=True)
    return sorted(rows, key=lambda measure: badness(measure.after), reverse=True)


def _lacks_tasks(line: Result) -> bool:
    return not line.valid and bool(changes.unplaced(line))


def badness(reading: Reading) -> tuple[Level, float]:
    """Returns a key that orders readings of different measures. Higher is worse."""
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
    text = figure(top, risk_unit(problem) if problem.is_assessed else problem.time_unit)
    if not problem.is_assessed:
        return Reading(top, text, None, labels, f"{text} of work", 0)
    level, average = station_level(exact(top), exact(line.pace)), top / (line.pace or 1)
    finding = f"an average level of {level}"
    if len(problem.factors) > 1:
        finding += f" for {factor}"
    if per_cycle:
        top, text = average, f"category {figure(rounded_category(average))}"
    # It comes after the worst task, which is at its level or above.
    return Reading(top, text, level, labels, finding, average / (1 + average), "on average")


def _change(before: Reading | None, after: Reading, as_share: bool = False) -> str:
    if before is None:
        return ""
    if math.isclose(before.value, after.value):
        has_spread = len(after.stations) > len(before.stations) and after.level != Level.L1
        return "worse: in more stations" if has_spread and not as_share else "the same"
    word = "better" if after.value < before.value else "worse"
    if as_share and before.value:
        return f"{word} by {percent(abs(after.value / before.value - 1))}"
    return f"slightly {word}" if before.text == after.text else word


def key_to_measures(result: Result) -> str:
    """Returns the sentences that explain the levels and units in a table of measures."""
    problem, levels = result.problem, ", ".join(f"{each} {each.size}" for each in Level)
    if not problem.is_assessed:
        return ""
    key = [f"Levels: {levels}."]
    if problem.exact.added_factors:
        key.append("Added risk is each task's time × its risk category, added up in a station.")
        if result.changes_cycle:
            key.append("The cycles differ, so it is shown divided by the cycle time.")
        elif unit := risk_unit(problem):
            key.append(f"1 {unit} is 1 {problem.time_unit} of work at category 1, the lowest.")
    return " ".join(key)
