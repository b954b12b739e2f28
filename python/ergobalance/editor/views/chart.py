"""The yamazumi: a column for each station, with a lane for each of its workplaces."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ergobalance.base.finding import Finding
from ergobalance.base.text import figure, shown
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.figures import Figure, figures_of
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.line import SIDES
from ergobalance.model.result import Result
from ergobalance.model.station import Station, label_of
from ergobalance.report import changes
from ergobalance.report.privacy import without_personal_reasons

_HEADROOM, _LABEL_HEIGHT, _MOST_TICKS = 1.12, 0.06, 6


def chart(result: Result, count: int, top: float | None = None) -> Json:
    """Returns the chart of a line with so many stations, of which the last may be empty."""
    problem, lanes, top = result.problem, _Lanes(result), top or top_of(result)
    sides = SIDES if layout_of(problem).workplaces_in_station > 1 else [None]
    return {
        "top": top,
        "cycle": problem.cycle_time,
        "cycle_text": f"Cycle {figure(result.pace, problem.time_unit)}",
        "ticks": [{"time": time, "text": figure(time)} for time in _ticks(top, problem.cycle_time)],
        "rows": list(map(shown, lanes.figures)),
        "stations": [
            {
                "number": number,
                "name": shown(problem.station_name(number)),
                "lanes": [lanes.lane(number, side) for side in sides],
            }
            for number in range(1, count + 1)
        ],
    }


def top_of(result: Result) -> float:
    """Returns the time at the top of the chart. It stays put while the stations keep the cycle."""
    stations = [*result.stations, *(result.before.stations if result.before else ())]
    return (
        max(_HEADROOM * (result.problem.cycle_time or 0), *(1.02 * _end(at) for at in stations))
        or 1
    )


def _end(station: Station) -> float:
    return (station.time + station.waiting) / station.operators


def _ticks(top: float, cycle: float | None) -> list[float]:
    """Returns round times, without any that the label of the cycle would cover."""
    power = 10 ** math.floor(math.log10(top / _MOST_TICKS))
    step = next(each * power for each in (1, 2, 5, 10) if each * power * _MOST_TICKS >= top)
    times = (at * step for at in range(int(top / step) + 1))
    return [time for time in times if not cycle or abs(time - cycle) > _LABEL_HEIGHT * top]


class _Lanes:
    """Makes the lanes of one line, from what is looked up once for all."""

    def __init__(self, result: Result) -> None:
        self._result, self._problem, before = result, result.problem, result.before
        self.figures = figures_of(result)
        # Risks at another cycle cannot be compared.
        self._earlier = figures_of(before, not result.changes_cycle) if before else {}
        self._rows, self._earlier_rows = _rows_of(result), _rows_of(before)
        self._origins = {move.task: shown(move.origin) for move in changes.moves_of(result)}
        self._faults_of_task: dict[str, list[str]] = defaultdict(list)
        self._faults_of_station: dict[int, list[Finding]] = defaultdict(list)
        for finding in map(
            Finding.of, without_personal_reasons(result.broken_rules, self._problem)
        ):
            for task in finding.tasks:
                self._faults_of_task[task].append(shown(finding))
            for number in () if finding.tasks else finding.stations:
                self._faults_of_station[number].append(finding)
        self._placed = set[str]()

    def lane(self, number: int, side: str | None) -> Json:
        """Returns a workplace, even one that has no work."""
        name = self._problem.station_name(number)
        label, row = label_of(name, side), self._rows.get((number, side))
        faults = [
            shown(finding)
            for finding in self._faults_of_station[number]
            if finding.values.get("station", name) in (name, label)
        ]
        lane: Json = {"side": side, "label": shown(label), "faults": faults}
        if row is None or not (station := self._result.stations[row]).tasks:
            return lane | {"level": None, "today_end": None, "cells": [], "tasks": []}
        earlier = self._result.station_before(station)
        earlier_row = self._earlier_rows[earlier.number, earlier.side] if earlier else None
        return lane | {
            "level": self._level(max(station.level, station.worst_task_level)),
            "today_end": _end(earlier) if earlier else None,
            "cells": [self._cell(title, row, earlier_row) for title in self.figures],
            "tasks": list(self._tasks(station)),
        }

    def _level(self, level: Level) -> Level | None:
        return level if self._problem.is_assessed else None

    def _cell(self, title: str, row: int, earlier_row: int | None) -> Json:
        now = self.figures[title][row]
        old: Figure | None = None
        if earlier_row is not None and title in self._earlier:
            old = self._earlier[title][earlier_row]
        is_same = old is None or old == now or old == Figure("", now.level)
        return now._asdict() | {"today": None if is_same or old is None else old._asdict()}

    def _tasks(self, station: Station) -> Iterator[Json]:
        """A block is as high as its person takes, but tells only the standard time."""
        worked, end = self._result.as_worked, 0.0
        for task in map(worked.exact.by_id.__getitem__, station.tasks):
            start, length = station.starts.get(task.id, end), task.time / station.operators
            end = start + length
            yield {
                "id": task.id,
                "label": shown(task.id),
                "name": shown(task.name),
                "time": figure(self._problem.exact.by_id[task.id].time, worked.time_unit),
                "start": start,
                "length": length,
                "level": self._level(worked.task_level(task)),
                "leg": station.legs.get(task.id),
                "moved_from": self._origins.get(task.id),
                "faults": self._faults_of_task.get(task.id, []),
                "is_pinned": bool(task.fixed_station),
                # A task for two people stands in both lanes.
                "is_repeat": task.id in self._placed,
            }
            self._placed.add(task.id)


def _rows_of(result: Result | None) -> dict[tuple[int, str | None], int]:
    stations: Sequence[Station] = result.stations if result else ()
    return {(station.number, station.side): row for row, station in enumerate(stations)}
