"""Where people work today, matched with the stations of the tasks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, text_of
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.stations import (
    StationFinder,
    StationTable,
    line_order,
    station_in,
    station_key,
)
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import SPARE_WORDS, key_of
from ergobalance.model.kept_columns import STAFFING
from ergobalance.model.person import Person, did_you_mean, label_key
from ergobalance.model.problem import Problem


def station_count(problem: Problem) -> int:
    """Returns how many stations today's line is known to have."""
    used = (task.station or 0 for _, task in problem.exact.having("station"))
    return max(len(problem.station_names), len(problem.station_table), *used)


def read_stations(
    values: Values, column: Column, problem: Problem, table: StationTable | None
) -> tuple[list[int | None], Sequence[str]]:
    """Returns each person's station, and the stations' names, which only they may have given."""
    names, count = problem.station_names, station_count(problem)
    if not count:
        names, count = _named_by_people(values, column)
    finder = StationFinder(names, table)

    def read(cell: Cell) -> int | None:
        if not (text := station_in(cell)):
            return None
        # Beside plain numbers, `Cell 2` is more likely on another line than the second station.
        is_foreign = not finder.names and not table and station_key(text).words
        if not is_foreign and 0 < (station := finder.find(text) or 0) <= count:
            return station
        if key_of(text) in SPARE_WORDS:
            return None
        known = listing(names, 30) if names else f"1 to {count}"
        raise InputError(
            f"the tasks have no station {text}.{did_you_mean(text, names)} They have {known}. Give "
            "one station, or clear the cell for someone who has none today."
        )

    stations, first_rows = values.each(column, read, None), dict[int, int]()
    for row, station in zip(values.rows, stations, strict=True):
        if station and (first := first_rows.setdefault(station, row)) != row:
            where = values.layout.sheet.rows_named([first])
            fault = (
                f"this station is in {where} too, but each station has one person. Clear one of "
                "the cells, and list only the people of one shift."
            )
            values.add_error(row, column, fault)
    return stations, names


def _named_by_people(values: Values, column: Column) -> tuple[Sequence[str], int]:
    """Returns the names and the number of the stations, where no task has one."""
    cells = (cell for cell in values.cells(column) if isinstance(cell, str | int | float))
    texts = [text_of(cell) for cell in cells if key_of(text_of(cell)) not in SPARE_WORDS]
    names = line_order([station_in(text) for text in texts if not text.startswith("-")])
    if all(station_key(name) == station_key(str(at)) for at, name in enumerate(names, start=1)):
        return (), len(names)
    if all(name.isdecimal() and 0 < int(name[:9]) < 10 for name in names):
        return (), max(map(int, names))
    sentence = "The people's stations were taken in this order along the line: {names:60}."
    values.warnings.append(Finding("people_station_order", sentence, names=names))
    return names, len(names)


def with_saved_staffing(problem: Problem) -> Problem:
    """Returns the problem with its people where a saved task table names them, if it does."""
    column = next((each for each in problem.kept_columns if each.kind == STAFFING), None)
    if not column:
        return problem
    known = {label_key(person.name) for person in problem.people}
    names = {task: text_of(cell) for task, cell in column.cells.items()}
    refuse(
        f"The column {column.header} names {name}, who is not among the people."
        f"{did_you_mean(name, problem.people_by_name)} Add them, or delete that column."
        for name in names.values()
        if label_key(name) not in known
    )
    pairs = Counter(
        (label_key(names[task.id]), task.station)
        for task in problem.tasks
        if task.station and task.id in names
    )
    # A task that was moved by hand still has its old person, so the majority decides.
    stations: dict[str, int] = {}
    for (name, station), _ in pairs.most_common():
        if name not in stations and station not in stations.values():
            stations[name] = station
    people: list[Person] = [
        replace(person, station=stations.get(label_key(person.name))) for person in problem.people
    ]
    warnings = list(problem.warnings)
    pairs_of_people = zip(problem.people, people, strict=True)
    if any(old.station not in (None, new.station) for old, new in pairs_of_people):
        sentence = (
            "Each station has the person in the tasks' column {header}, and not the one in the "
            "people table. To change that, delete the column."
        )
        warnings.append(Finding("people_placed_by_tasks", sentence, header=column.header))
    kept = [each for each in problem.kept_columns if each is not column]
    return replace(problem, people=people, kept_columns=kept, warnings=warnings)
