"""The first page of a report: who is worst off, and what no balancing can fix."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

from ergobalance.ergonomics.levels import Level
from ergobalance.errors import listing
from ergobalance.exact import exact
from ergobalance.indices.base import GUARDED_CATEGORY, Index
from ergobalance.measures.added_risk import gathering_warnings, station_level
from ergobalance.measures.whole_station import severity
from ergobalance.questions.comparing import differences
from ergobalance.report import changes, indices, layouts, plant, tables, wording
from ergobalance.report.changes import MovedTask
from ergobalance.report.tables import Hazard
from ergobalance.report.text import counted, figure, percent
from ergobalance.result import Result
from ergobalance.station import Station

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


def fitting(lengths: Iterable[int], letters: int, lines: int) -> int:
    """How many texts fit in so many lines of so many letters. The first always does."""
    ends = accumulate(math.ceil(length / letters) for length in lengths)
    return max(1, sum(1 for _ in takewhile(lambda end: end <= lines, ends)))


def extract_sizes(
    result: Result, moves: Sequence[MovedTask], setbacks: Sequence[str], hazards: Sequence[Hazard]
) -> dict[str, int]:
    """How much of each list fits on the first page, in a wide font and on Letter paper."""
    station = max(len(each.label) for each in result.stations)
    is_wordy = sum(map(len, caveats(result))) > 450
    spare = (
        0
        if is_wordy or result.broken_rules or len(result.problem.factors) > 3 or station > 26
        else 2
    )
    return {
        "rules": fitting(map(len, result.broken_rules), 90, 2),
        "measures": 3 if station > 12 else 5,
        "setbacks": fitting(map(len, setbacks), 90, 2 + spare),
        "moves": fitting((len("".join(map(str, each))) + 14 for each in moves), 46, 4 + 4 * spare),
        "hazards": fitting(
            (len(each.task + each.name) + station for each in hazards),
            45,
            3 + spare + 9 * (not result.before),
        ),
    }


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
        new = _added(result, factor, now)
        earlier = _added(before, factor, then) if before and then else None
        name = "Added risk" + f": {factor}" * (len(problem.factors) > 1)
        change = _change(earlier, new, as_share=True)
        found.append(Measure(name if problem.is_assessed else "Work time", earlier, new, change))
    if before and not (_is_whole(before) and _is_whole(result)):
        # A task that is in no station only seems to be gone.
        found = [each._replace(change="not known") for each in found]
    return sorted(found, key=lambda each: _badness(each.after), reverse=True)


def _is_whole(line: Result) -> bool:
    return line.valid or not changes.unplaced(line)


def _badness(reading: Reading) -> tuple[Level, float]:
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


def _added(line: Result, factor: str, stations: Sequence[Station]) -> Reading:
    problem = line.problem
    top, labels = _highest(stations, [each.risk[factor] for each in stations])
    shown = figure(top, tables.risk_unit(problem) if problem.is_assessed else problem.time_unit)
    if not problem.is_assessed:
        return Reading(top, shown, None, labels, f"{shown} of work", 0)
    level, average = station_level(exact(top), exact(line.pace)), top / (line.pace or 1)
    finding = f"an average level of {level}" + f" for {factor}" * (len(problem.factors) > 1)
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


def headline(result: Result) -> str:
    found = measures(result)
    worst, role = found[0].after, "worst off" if result.problem.is_assessed else "the busiest"
    sentence = (
        f"{worst.place} {'are' if worst.stations[1:] else 'is'} {role}, with {worst.finding}."
    )
    if not (earlier := [each.before for each in found if each.before]):
        return sentence[0].upper() + sentence[1:]
    old, then = (
        max(earlier, key=_badness),
        "Before, it was" if result.is_comparison else "Today it is",
    )
    return f"After the change, {sentence} {then} {old.place}, with {old.finding}."


def line_facts(result: Result) -> Iterator[str]:
    problem = result.problem
    yield counted(len(problem.tasks), "task")
    yield layouts.size_of(result) + " (the fewest possible)" * result.stations_proved
    if result.stations_lower_bound and not result.stations_proved:
        yield f"{counted(result.stations_lower_bound, problem.count_noun)} may be enough"
    if (before := result.before) and layouts.size_of(before) != layouts.size_of(result):
        yield f"{changes.when(result)} {layouts.size_of(before)}"
    if problem.cycle_time:
        yield f"cycle {figure(problem.cycle_time, problem.time_unit)}"
    if problem.reliability is not None:
        yield f"overruns for {plant.facts(result)['Overruns']}"


def caveats(result: Result) -> Iterator[str]:
    """What a reader must know before acting on the figures."""
    problem = result.problem
    yield from wording.main_caveats(problem)
    if unused := [repr(each.header) for each in problem.unused_columns()]:
        yield f"All of this ignores the column{'s' * (len(unused) > 1)} {listing(unused, 6)}."
    for line, name in (result, "This line"), (result.before, changes.old_line(result).capitalize()):
        if line and (tasks := changes.unplaced(line)):
            yield f"{name} has no station for task {listing(tasks, 4)}, so it may look too good."
    if result.before and result.is_comparison:
        yield from differences(result.before.problem, problem)
    if over := [each.label for each in result.stations if each.products_over_cycle]:
        yield (
            "Times are means over the products. Some take longer than the cycle, in "
            f"station{'s' * (len(over) > 1)} {listing(over, 4)}."
        )
    if any(map(changes.has_guessed_sides, filter(None, (result, result.before)))):
        yield "Some sides were guessed, so some operators' figures, and any gain, may be wrong."
    if any(gathering_warnings(result)):
        yield (
            "This line gathers lifts or hand work in some stations. Together they can be far more "
            "harmful than their added scores show."
        )


def key_to_measures(result: Result) -> str:
    problem, levels = result.problem, ", ".join(f"{each} {each.size}" for each in Level)
    if not problem.is_assessed:
        return ""
    added = " Added risk is each task's time × its risk category, added up in a station."
    if unit := tables.risk_unit(problem):
        added += f" 1 {unit} is 1 {problem.time_unit} of work at category 1, the lowest."
    return f"Levels: {levels}." + added * bool(problem.exact.added_factors)


def floors(result: Result) -> Iterator[str]:
    """The levels that the lower bounds show no line can get under."""
    line = result
    if result.bound_max_moves is not None:
        # Today's bounds hold for any number of moves.
        if not (result.before and result.before.count == result.count):
            return
        line = result.before
    problem, staying = line.problem, []
    if not (problem.cycle_time and problem.is_assessed and line.factor_bounds):
        return
    for index in problem.indices:
        # A band includes its end, and a bound is true to about eight digits.
        category = line.factor_bounds[index.factor] / problem.cycle_time
        staying.append((Level.of(math.ceil(category - 1e-6) - 1), index.title))
    for factor in problem.exact.added_factors:
        level = station_level(exact(line.factor_bounds[factor]), exact(problem.cycle_time))
        staying.append((level, f"average for {factor}".removesuffix(" for overall")))
    ranked = sorted(staying, key=lambda each: each[0], reverse=True)
    if named := [f"{what} below {level}" for level, what in ranked if level > Level.L1]:
        yield (
            f"With {counted(line.count, problem.count_noun)} and these limits, no line brings "
            f"every station's {', or its '.join(named[:3])}."
        )
