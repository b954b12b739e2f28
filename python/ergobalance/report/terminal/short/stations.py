"""The stations in short: one row for each, or for the worst of a long line."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console, RenderableType

from ergobalance.base.text import counted, fitting
from ergobalance.ergonomics.levels import Level
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.report import indices, staffing
from ergobalance.report.sections import section_of
from ergobalance.report.stations import working_order
from ergobalance.report.tables import Columns, Value
from ergobalance.report.terminal.short import pieces

_LEAST_FOR_TASKS = 12
_LINES_FOR_TASKS = 16


def station_blocks(result: Result, console: Console) -> Iterator[RenderableType]:
    """Yields the table of the stations, with their tasks, and a sentence on any that it omits."""
    stations = result.stations
    rows = pieces.worst_rows(stations, lambda each: (_level(each), max(each.risk.values())))
    columns = dict(pieces.only_rows(_figures(result), rows))
    room = pieces.room_beside(columns, console)
    if room < _LEAST_FOR_TASKS:  # They get a table of their own.
        room = pieces.room_beside({"Station": columns["Station"]}, console)
        yield from pieces.fitting_tables(columns, console)
        columns = {"Station": columns["Station"]}
    letters = room * max(1, _LINES_FOR_TASKS // len(rows))
    columns["Tasks"] = [_tasks(stations[at], letters) for at in rows]
    yield from ("", pieces.plain_table(columns))
    if others := [each for at, each in enumerate(stations) if at not in rows]:
        sentence = f"These are the worst. --details has the other {len(others):,}"
        if result.problem.is_assessed:
            sentence += f", which reach {max(map(_level, others))}"
        yield f"{sentence}."


def _level(station: Station) -> Level:
    return max(station.level, station.worst_task_level)


def _figures(result: Result) -> Columns:
    problem, stations = result.problem, result.stations
    leading = (each for each in section_of(result).columns if each.comes_before_time)
    columns: dict[str, Sequence[Value]] = {
        "Station": [station.label for station in stations],
        **staffing.person_column(result),
        **{each.terminal_header: each.values for each in leading},
        "Time": [station.time for station in stations],
    }
    if problem.is_assessed:
        columns["Level" if problem.indices else "Average"] = [each.level for each in stations]
        if not problem.indices or any(each.worst_task_level > each.level for each in stations):
            columns["Worst task"] = [station.worst_task_level for station in stations]
    for index in problem.indices:
        values = (station.indices[index.factor] for station in stations)
        columns[pieces.index_header(index)] = [indices.cell(index, value) for value in values]
    if problem.is_assessed and not problem.indices:
        header = "Risk" if len(problem.factors) == 1 else "Top risk"
        columns[header] = [max(station.risk.values()) for station in stations]
    return columns


def _tasks(station: Station, letters: int) -> str:
    """Returns a station's tasks in working order, or as many as fit in so many letters."""
    whole = working_order(station) if station.legs else " ".join(station.tasks)
    if cell_len(whole) <= letters or len(station.tasks) == 1:
        return whole
    ending = f"... ({counted(len(station.tasks), 'task')})"
    count = fitting((cell_len(task) + 1 for task in station.tasks), 1, letters - len(ending))
    return " ".join([*station.tasks[:count], ending])
