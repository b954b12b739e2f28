"""The station table: today's stations in line order, with their names, equipment and limits."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.units import AREA, TIME, DecimalMark, Dimension
from ergobalance.formats.sheet import Cell, Sheet, is_not_given, text_of
from ergobalance.formats.table.flagged_columns import equipment_in, operator_count
from ergobalance.formats.table.flagged_headers import flagged_meaning
from ergobalance.formats.table.formatting import formatting_warnings
from ergobalance.formats.table.headers import (
    HEADER_SEARCH_ROWS,
    Certainty,
    Meaning,
    meaning_of,
    unit_of,
)
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.stations import StationTable, station_in, station_key
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import ID_NOUNS, ROLE_OF_NAME, TOTALS, key_of, words_of
from ergobalance.model.problem import Problem
from ergobalance.model.station_setup import StationSetup
from ergobalance.model.task import MAX_TASKS

_HEADERS = "station, name, equipment, area, window and operators"
_PEOPLE_WORDS = {"operators", "workers", "people", "manpower", "headcount"}
_Value = TypeVar("_Value")


def read_station_table(
    sheets: Sequence[Sheet], mark: DecimalMark | None, warnings: list[Finding]
) -> StationTable:
    """Returns the stations in whichever of the sheets lists them."""
    layout = _with_units_row(_find_layout(sheets))
    sheet, keys = layout.sheet, (layout.having("station") or layout.having("name"))[0]
    rows = [
        row for row in range(layout.first_row, len(sheet.rows)) if _is_station(layout, keys, row)
    ]
    if not 1 <= len(rows) <= MAX_TASKS:
        raise InputError(
            f"{sheet.place(layout.first_row - 1)} has {len(rows):,} stations under it."
        )
    values = Values(layout, rows, mark)
    ids, first_rows = values.each(keys, station_in, ""), dict[object, int]()
    for row, station in zip(rows, ids, strict=True):
        if not station and sheet.cell(row, keys.index) in ("", "-"):
            values.add_error(row, keys, "the station is missing. Give it, or delete the row.")
        elif (first := first_rows.setdefault(station_key(station), row)) != row:
            where = sheet.rows_named([first])
            values.add_error(row, keys, f"{station} is in {where} too. Give each station one row.")

    def column(role: str, read: Callable[[Cell], _Value]) -> Sequence[_Value | None]:
        columns = layout.having(role)
        return values.each(columns[0], read, None) if columns else [None] * len(rows)

    def quantity(role: str, dimension: Dimension, cell: Cell) -> tuple[float, str | None] | None:
        if is_not_given(cell):
            return None
        if role == "window" and ("%" in text_of(cell) or cell in (0, "0")):
            raise InputError("give the station's window as a time, which is at least the cycle.")
        value, unit = values.quantity(cell, role, dimension)
        return value, unit or layout.having(role)[0].meaning.unit

    labels, equipment = column("name", station_in), column("equipment", equipment_in)
    areas = column("area", partial(quantity, "area", AREA))
    windows = column("window", partial(quantity, "window", TIME))
    operators = column("operators", partial(operator_count, values))
    values.errors.advice.clear()
    refuse(values.errors.messages())
    warnings += map(Finding.of, values.warnings)
    warnings += formatting_warnings(sheet, rows, [column.index for column in layout.columns])
    if ignored := [index for index in layout.unused() if layout.headers[index]]:
        warnings.append(
            Finding(
                "station_columns_ignored",
                "In the station table, these columns were ignored: {headers!r}. Those that are "
                "read are {known}.",
                headers=[layout.headers[index] for index in ignored],
                known=_HEADERS,
                **sheet.location(columns=ignored),
            )
        )
    return StationTable(
        title=sheet.title,
        ids=ids,
        names=_names(ids, labels),
        setups=[
            StationSetup(has, area and area[0], window and window[0])
            for has, area, window in zip(equipment, areas, windows, strict=True)
        ],
        area_units=[area and area[1] for area in areas],
        window_units=[window and window[1] for window in windows],
        operators=operators,
    )


def _find_layout(sheets: Sequence[Sheet]) -> Layout:
    """Returns the layout whose header names a station and most other roles, but no task's time."""
    layouts = []
    for sheet in sheets:
        if sheet.hidden:
            continue
        for row, cells in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
            headers = list(map(text_of, cells[:500]))
            meanings = ((index, _meaning(header)) for index, header in enumerate(headers))
            columns = [
                Column(index, headers[index], meaning) for index, meaning in meanings if meaning
            ]
            layout = Layout(sheet, row, row + 1, headers, columns)
            if layout.having("station") or (layout.having("name") and len(columns) > 1):
                layouts.append(layout)
    if not layouts:
        raise InputError(
            f"{sheets[0].title} is not a station table: it has no column headed station. "
            f"The columns are {_HEADERS}."
        )
    best = max(
        layouts,
        key=lambda layout: (
            not _lists_tasks(layout),
            len({column.role for column in layout.columns}),
        ),
    )
    for role in {column.role for column in best.columns}:
        rivals = sorted(best.having(role), key=lambda column: column.meaning.certainty)
        if rivals[1:] and rivals[0].meaning.certainty == rivals[1].meaning.certainty:
            named = listing([repr(column.header) for column in rivals])
            raise InputError(
                f"{best.sheet.place(best.first_row - 1)}: more than one column could be the "
                f"{role}: {named}. Head the right one {role}, or join them in one."
            )
        best = replace(
            best, columns=[column for column in best.columns if column not in rivals[1:]]
        )
    return best


def _with_units_row(layout: Layout) -> Layout:
    """Returns the layout with the units that stand in a row of their own under the header."""
    sheet, row = layout.sheet, layout.first_row
    if row >= len(sheet.rows):
        return layout
    texts = {column.role: text_of(sheet.cell(row, column.index)) for column in layout.columns}
    units = {
        role: unit
        for role, quantity in (("area", "area"), ("window", "time"))
        if (text := texts.get(role)) and not text[0].isdigit() and (unit := unit_of(text, quantity))
    }
    if not units or any(key_of(texts.get(role, "")) for role in ("station", "name")):
        return layout
    columns = [
        replace(each, meaning=replace(each.meaning, unit=units.get(each.role, each.meaning.unit)))
        for each in layout.columns
    ]
    return replace(layout, first_row=row + 1, columns=columns)


def _lists_tasks(layout: Layout) -> bool:
    return any(meaning and meaning.role == "time" for meaning in map(meaning_of, layout.headers))


def _meaning(header: str) -> Meaning | None:
    words, meaning = words_of(header[:120]), meaning_of(header) or flagged_meaning(header)
    if words[:1] == ["window"] and (len(words) == 1 or unit_of(header, "time")):
        return Meaning("window", Certainty.EXACT, unit=unit_of(header, "time"))
    if _PEOPLE_WORDS.intersection(words) and "max" not in words:
        return Meaning("operators", Certainty.EXACT)
    if meaning and meaning.role in ("station", "name", "area", "equipment"):
        return meaning
    if {ROLE_OF_NAME.get(word) for word in words} == {"station", "name"}:
        return Meaning("name", Certainty.SYNONYM)
    return Meaning("station", Certainty.HINT) if words and set(words) <= ID_NOUNS else None


def _is_station(layout: Layout, keys: Column, row: int) -> bool:
    """Returns whether a row is a station, and not empty, a note or a total."""
    texts = [text_of(layout.sheet.cell(row, column.index)) for column in layout.columns]
    key = text_of(layout.sheet.cell(row, keys.index))
    filled = [text for text in texts if not is_not_given(text)]
    is_note = key.startswith(("# ", "```")) or (len(key.split()) > 5 and len(filled) == 1)
    return bool(filled) and not is_note and key_of(filled[0]) not in TOTALS


def _names(ids: Sequence[str], labels: Sequence[str | None]) -> list[str]:
    """Returns each station's name. One that could mean another station gets its id in front."""
    names = [label or station for station, label in zip(ids, labels, strict=True)]
    uses = Counter(
        key for pair in zip(ids, names, strict=True) for key in set(map(station_key, pair))
    )
    return [
        name if uses[station_key(name)] == 1 or name == station else f"{station} {name}"
        for station, name in zip(ids, names, strict=True)
    ]


def with_station_table(problem: Problem, table: StationTable, is_placed: bool) -> Problem:
    """Returns the problem with the table's stations, their names, setups and operators.

    `is_placed` says that the tasks' stations are positions in the table already. Otherwise they are
    matched by name.
    """
    people = problem.people
    tasks, operators = problem.tasks, dict(enumerate(problem.station_operators, start=1))
    if not is_placed:
        today = {task.station for task in tasks if task.station}
        is_saved = bool(problem.station_table)
        positions = {
            station: table.position_of(problem.station_name(station), is_saved) for station in today
        }
        refuse(
            f"Task {task.id}: {table.lacks(problem.station_name(task.station))}"
            for task in tasks
            if task.station and not positions[task.station]
        )
        tasks = [replace(task, station=task.station and positions[task.station]) for task in tasks]
        people = [replace(each, station=positions.get(each.station or 0)) for each in people]
        operators = {new: operators.get(old) for old, new in positions.items() if new}
    # The tasks' own numbers win, since a saved line may have changed them.
    used, warnings = {task.station for task in tasks}, [*problem.warnings]
    added = range(len(table.ids) + 1, max(filter(None, used), default=0) + 1)
    given = [*table.operators, *(None for _ in added)]
    counts = [operators.get(station) or count for station, count in enumerate(given, start=1)]
    overruled = [
        station
        for station, count in enumerate(given, start=1)
        if count not in (None, counts[station - 1])
    ]
    if overruled:
        warnings.append(
            Finding(
                "station_operators_overruled",
                "The tasks' station_operators were used, and not the station table's operators.",
                stations=overruled,
            )
        )
    empty = {station: name for station, name in enumerate(table.names, 1) if station not in used}
    if any(used) and empty:
        warnings.append(
            Finding(
                "stations_empty_today",
                "These stations of the station table have no task today: {names}. A new line "
                "gives them work. If they are not part of the line, delete their rows.",
                stations=empty.keys(),
                names=empty.values(),
            )
        )
    if added:
        warnings.append(
            Finding(
                "stations_beyond_table",
                "The line has {count} stations, and the station table has {listed}. The others "
                "count as new stations at the end, which can get any equipment.",
                stations=added,
                count=added[-1],
                listed=len(table.ids),
            )
        )
    return replace(
        problem,
        tasks=tasks,
        people=people,
        station_names=table.shown_names,
        station_table=list(map(partial(_in_units, problem, table), range(len(table.setups)))),
        station_operators=counts if any(counts) else (),
        warnings=warnings,
    )


def _in_units(problem: Problem, table: StationTable, row: int) -> StationSetup:
    """Returns a station's setup, with its area and its window in the units of the tasks."""
    setup = table.setups[row]

    def converted(value: float, dimension: Dimension, unit: str, own_unit: str | None) -> float:
        if not own_unit:
            kind = dimension.name
            raise InputError(
                f"The {kind}s in {table.title} are in {unit}, but the tasks' {kind}s have no unit. "
                f"Head theirs {kind}_{unit} or the like."
            )
        return dimension.convert(value, unit, own_unit)

    if (unit := table.area_units[row]) and setup.area and any(problem.exact.areas):
        setup = replace(setup, area=converted(setup.area, AREA, unit, problem.area_unit))
    if (unit := table.window_units[row]) and setup.window:
        setup = replace(setup, window=converted(setup.window, TIME, unit, problem.time_unit))
    return setup
