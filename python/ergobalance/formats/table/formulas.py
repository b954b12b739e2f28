"""A column that is worked out from others, as `--column "time=average(C:F)"` asks."""

import math
import re
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from ergobalance.errors import refuse
from ergobalance.formats.sheet import Cell, Sheet, column_letter, is_not_given, seconds_of, text_of
from ergobalance.formats.table.headers import unit_of
from ergobalance.formats.table.numbers import numbers_in
from ergobalance.units import TIME, DecimalMark

_FUNCTIONS: dict[str, Callable[[Sequence[float]], float]] = {
    "sum": math.fsum,
    "average": fmean,
    "product": math.prod,
    "max": max,
}
HEADING = "heading"
"""Gives the header of the column in which a row has its cell."""
_FORMULA = re.compile(rf"({'|'.join([*_FUNCTIONS, HEADING])})\s*\((.+)\)", re.IGNORECASE)


class Formula(NamedTuple):
    function: str
    parts: Sequence[int]
    """The columns that it reads."""

    def text(self, headers: Sequence[str]) -> str:
        """By the headers where they will do, since they outlast a change to the table."""
        names = [headers[at] for at in self.parts]
        is_plain = all(
            name and headers.count(name) == 1 and not set(",:") & set(name) for name in names
        )
        if not is_plain or len(names) > 6:
            names = list(map(column_letter, self.parts))
            if len(names) > 2 and list(self.parts) == list(
                range(self.parts[0], self.parts[-1] + 1)
            ):
                names = [f"{names[0]}:{names[-1]}"]
        return f"{self.function}({','.join(names)})"


def formula_in(text: str, find: Callable[[str], int]) -> Formula | None:
    """`find` gives the column of a header or a letter."""
    if not (found := _FORMULA.fullmatch(text)):
        return None
    parts: list[int] = []
    for name in map(str.strip, found[2].split(",")):
        if ends := re.fullmatch(r"([A-Za-z]{1,2}):([A-Za-z]{1,2})", name):
            first, last = sorted(map(find, ends.groups()))
            parts += range(first, last + 1)
        else:
            parts.append(find(name))
    return Formula(found[1].lower(), parts)


def worked_out(
    formula: Formula, sheet: Sheet, headers: Sequence[str], rows: range, mark: DecimalMark | None
) -> tuple[list[Cell], str | None]:
    """The cells for these rows, and their unit if the parts state one of time.

    Empty cells are left out. A row without a number gets an empty cell.
    """
    columns = [sheet.column(at, rows) for at in formula.parts]
    if formula.function == HEADING:
        return list(map(lambda *cells: _heading(formula, headers, cells), *columns)), None
    units = [_unit(headers[at], cells) for at, cells in zip(formula.parts, columns, strict=True)]
    unit = min(filter(None, units), key=lambda each: float(TIME.sizes[each]), default=None)
    numbers = [numbers_in(sheet, at, rows, mark) for at in formula.parts]
    cells: list[Cell] = []
    faults = []
    for row, values in zip(rows, zip(*numbers, strict=True), strict=True):
        known = [
            TIME.convert(value, own, unit) if own and unit else value
            for value, own in zip(values, units, strict=True)
            if value is not None
        ]
        for at, value in zip(formula.parts, values, strict=True) if known else ():
            if (fault := _fault(sheet.cell(row, at), value)) is not None:
                faults.append(f"{sheet.place(row, at)}: {fault}")
        if formula.function == "product" and values[0] is None:
            known = []  # A frequency without its time is no time.
        cells.append(float(f"{_FUNCTIONS[formula.function](known):.12g}") if known else "")
    refuse(faults)
    return cells, unit


def _heading(formula: Formula, headers: Sequence[str], cells: Sequence[Cell]) -> str:
    filled = zip(formula.parts, cells, strict=True)
    names = [headers[at] for at, cell in filled if not is_not_given(cell) and text_of(cell) != "0"]
    return names[0] if len(names) == 1 else ""


def _unit(header: str, cells: Sequence[Cell]) -> str | None:
    """Clock times come in seconds, whatever the header says."""
    is_clock = any(
        re.match(r"\d+:\d", cell) if isinstance(cell, str) else seconds_of(cell) for cell in cells
    )
    return "s" if is_clock else unit_of(header, "time")


def _fault(cell: Cell, value: float | None) -> str | None:
    if value is None and not is_not_given(cell):
        return f"{text_of(cell)!r} is not a number. Correct it, or clear the cell."
    if value is not None and isinstance(cell, str) and cell[-1].isalpha() and cell[-1] != "x":
        return f"{cell!r} has a unit. In a formula's columns, put the unit in the header."
    return None
