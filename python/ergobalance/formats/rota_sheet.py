"""The rota on a saved workbook's sheet: a row for each person, and a column for each period."""

import re
from collections.abc import Callable, Iterator

from ergobalance.base.errors import InputError, listing
from ergobalance.base.units import in_hours
from ergobalance.formats.sheet import Sheet, is_not_given, text_of
from ergobalance.formats.table.formatting import filled_down
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.stations import station_key
from ergobalance.model.person import label_key
from ergobalance.model.problem import Problem
from ergobalance.model.rota import Rota, length_faults, span

OFF = "off"
"""Stands for a period off the line."""
_PERIOD = re.compile(r"period\b[^(]*(?:\((.{1,40})\))?", re.IGNORECASE)


def period_header(number: int, hours: float) -> str:
    """Returns the header of a period, from which its length is read back."""
    is_in_minutes = abs(60 * hours - round(60 * hours)) < 1e-6
    return f"Period {number} ({span(hours) if is_in_minutes else f'{hours:.6f}h'})"


def saved_rota(sheet: Sheet, problem: Problem) -> Rota | None:
    """Returns the rota on the sheet, unless it is empty. An edit that spoils it is an error."""
    sheet, faults = filled_down(sheet), list[str]()
    filled = [row for row, cells in enumerate(sheet.rows) if any(cell != "" for cell in cells)]
    if len(filled) < 2:
        return None
    is_header = (row for row in filled if "person" in _headers(sheet, row))
    if (header := next(is_header, None)) is None:
        raise _refusal(sheet, [f"Sheet {sheet.name!r} needs a column headed Person."])
    names, hours = _headers(sheet, header).index("person"), dict(_periods(sheet, header, faults))
    faults += length_faults(f"Sheet {sheet.name!r}", list(hours.values())) if not faults else ()
    station_in, days, seen = _station_reader(sheet, problem, faults), {}, set[str]()
    for row in filled[filled.index(header) + 1 :]:
        name = id_of(sheet.cell(row, names))
        if not name and all(sheet.cell(row, column) == "" for column in hours):
            continue
        if not name or label_key(name) in seen:
            faults.append(f"{sheet.place(row, names)}: each row needs a person of its own.")
        seen.add(label_key(name))
        days[name] = [station_in(row, column) for column in hours]
    if faults:
        raise _refusal(sheet, faults)
    return Rota(list(hours.values()), days) if days else None


def _refusal(sheet: Sheet, faults: list[str]) -> InputError:
    return InputError(*faults[:20], f"To do without this rota, delete the sheet {sheet.name!r}.")


def _headers(sheet: Sheet, row: int) -> list[str]:
    return [text_of(cell).casefold() for cell in sheet.rows[row]]


def _periods(sheet: Sheet, row: int, faults: list[str]) -> Iterator[tuple[int, float]]:
    """Yields the column and the hours of each period."""
    for column, header in enumerate(_headers(sheet, row)):
        if found := _PERIOD.match(header):
            try:
                yield column, in_hours(found[1] or "", "")
            except InputError:
                place = sheet.place(row, column)
                faults.append(f"{place}: give the period's length, as in Period 1 (1h30).")


def _station_reader(
    sheet: Sheet, problem: Problem, faults: list[str]
) -> Callable[[int, int], int | None]:
    count = max(task.station or 0 for task in problem.tasks)
    numbers = {problem.station_name(number): number for number in range(1, count + 1)}
    by_key = {station_key(name): number for name, number in numbers.items()}

    def station_in(row: int, column: int) -> int | None:
        cell = sheet.cell(row, column)
        name = text_of(cell)
        if number := numbers.get(name) or (name and by_key.get(station_key(id_of(cell)))):
            return number
        if not (name.casefold() == OFF or is_not_given(cell)):
            faults.append(
                f"{sheet.place(row, column)}: {name!r} is not a station. Give {OFF}, or one of "
                f"{listing(list(numbers))}."
            )
        return None

    return station_in
