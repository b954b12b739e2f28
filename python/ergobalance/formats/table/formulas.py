"""A column that is worked out from others, as `--column "time=average(C:F)"` asks."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import product
from statistics import fmean
from typing import NamedTuple

from ergobalance.base.errors import InputError, listing
from ergobalance.base.units import TIME, DecimalMark, Dimension, parse_quantity
from ergobalance.formats.sheet import Cell, Sheet, column_letter, is_not_given, seconds_of, text_of
from ergobalance.formats.table.headers import DIMENSION_OF_ROLE, meaning_of, unit_of
from ergobalance.formats.table.numbers import evident_mark, factor_in
from ergobalance.formats.table.vocabulary import FREQUENCY_WORDS, has_word

_FUNCTIONS: dict[str, Callable[[Sequence[float]], float]] = {
    "sum": math.fsum,
    "average": fmean,
    "product": math.prod,
    "max": max,
}
HEADING = "heading"
"""Gives the header of the column in which a row has its cell."""
_FORMULA = re.compile(rf"=?({'|'.join([*_FUNCTIONS, HEADING])})\s*\((.+)\)", re.IGNORECASE)
_LIKE_A_FORMULA = re.compile(r"\w\(.*[,;:].*\)|\w ?[+*] ?\w")
_PERCENT = re.compile(r"(?i)%|\b(percent|percentage|pct)\b")
_LARGEST_SHARE = 10
_Place = tuple[int, int]
_Quantity = tuple[float, str | None]


class Formula(NamedTuple):
    """A function, such as `sum`, of some of a table's columns."""

    function: str
    parts: Sequence[int]
    """The columns that it reads."""

    def text(self, headers: Sequence[str]) -> str:
        """Returns the formula for `--column`, by headers if it can: they outlast a change."""
        names = [headers[index] for index in self.parts]
        is_plain = all(
            name and headers.count(name) == 1 and not set(",;:") & set(name) for name in names
        )
        if not is_plain or len(names) > 6:
            names = list(map(column_letter, self.parts))
            are_neighbours = list(self.parts) == list(range(self.parts[0], self.parts[-1] + 1))
            if len(names) > 2 and are_neighbours:
                names = [f"{names[0]}:{names[-1]}"]
        return f"{self.function}({','.join(names)})"


class WorkedOut(NamedTuple):
    """The column that a formula gives: a cell for each row, and their unit."""

    cells: list[Cell]
    unit: str | None
    faults: list[tuple[int, str]]
    """Each with its row. They matter only in the rows that turn out to be tasks."""


def formula_in(text: str, width: int, find: Callable[[str], int]) -> Formula | None:
    """Returns the formula that a text spells, or `None` if it is none.

    `find` gives the column of a header or a letter. The ends of a range are always letters.
    """
    if not (call := _FORMULA.fullmatch(text)):
        return None
    columns, letters = list[int](), {column_letter(index): index for index in range(width)}
    for name in map(str.strip, re.split("[,;]", call[2])):
        ends = [letters.get(end.strip().upper(), -1) for end in name.split(":")]
        is_range = len(ends) == 2 and min(ends) >= 0
        columns += range(min(ends), max(ends) + 1) if is_range else [find(name)]
    if repeated := [index for index in columns if columns.count(index) > 1]:
        raise InputError(f"--column: {text} names column {column_letter(repeated[0])} twice.")
    return Formula(call[1].lower(), columns)


def formula_advice(text: str) -> str:
    """Returns a sentence on formulas if a text that names no column looks like one, or else ""."""
    if not _LIKE_A_FORMULA.search(text):
        return ""
    return f" A formula is {', '.join(_FUNCTIONS)} or {HEADING}, as in sum(B,D) or average(C:F)."


def worked_out(
    formula: Formula,
    role: str,
    sheet: Sheet,
    headers: Sequence[str],
    rows: range,
    mark: DecimalMark | None,
) -> WorkedOut:
    """Returns a formula's results.

    Empty cells are left out, and a row with no number stays empty.
    """
    if formula.function == HEADING:
        return _headings(formula, sheet, headers, rows)
    role = "time" if role == "deviation" else role
    dimension, measured = DIMENSION_OF_ROLE.get(role), _measured(formula, role, headers)
    stated = {index: unit for index in measured if (unit := unit_of(headers[index], role))}
    if len(set(stated.values())) == 1:  # As with `Reading 1 (s)`, `Reading 2` and so on.
        stated = dict.fromkeys(measured, *set(stated.values()))
    cells = {cell for index in formula.parts for cell in sheet.column(index, rows)}
    mark = mark or evident_mark({cell for cell in cells if isinstance(cell, str)}, sheet.separator)
    quantities, faults, read = dict[_Place, _Quantity](), [], cache(_quantity_in)
    for row, index in product(rows, formula.parts):
        words = sheet.shown_units.get((row, index), ""), stated.get(index, "")
        cell, own_dimension = sheet.cell(row, index), dimension if index in measured else None
        try:
            if quantity := read(cell, words, own_dimension, mark):
                quantities[row, index] = quantity
        except InputError as error:
            faults.append((row, f"{sheet.place(row, index)}: {error}"))
    for index in set(formula.parts).difference(measured):
        if _PERCENT.search(headers[index]):
            quantities |= _from_percent(quantities, sheet, index)
    units = {place: unit for place, (_, unit) in quantities.items() if place[1] in measured}
    for row, index in _odd_ones_out(units):
        fault = "only some of the formula's cells have a unit. State the others' in the header."
        faults.append((row, f"{sheet.place(row, index)}: {fault}"))
        del units[row, index]
    values, target = _in_one_unit(quantities, set(filter(None, units.values())), dimension)
    results: list[Cell] = []
    for row in rows:
        operands = [values[row, index] for index in formula.parts if (row, index) in values]
        # A frequency without its time is no time.
        is_given = any((row, index) in values for index in measured)
        results.append(float(f"{_FUNCTIONS[formula.function](operands):.12g}") if is_given else "")
    return WorkedOut(results, target or next(iter(stated.values()), None), sorted(faults))


def _from_percent(
    quantities: Mapping[_Place, _Quantity], sheet: Sheet, column: int
) -> dict[_Place, _Quantity]:
    """Returns a column's bare percentages as shares, unless they are Excel's shares already."""
    bare = {
        place: value
        for place, (value, _) in quantities.items()
        if place[1] == column and not re.search("[%/x×]", text_of(sheet.cell(*place)))
    }
    if max(bare.values(), default=0) <= _LARGEST_SHARE:
        return {}
    return {place: (value / 100, None) for place, value in bare.items()}


def _odd_ones_out(units: Mapping[_Place, str | None]) -> list[_Place]:
    """Returns the few cells that have a unit, or the few that lack one."""
    bare = [place for place, unit in units.items() if not unit]
    return min(bare, [place for place, unit in units.items() if unit], key=len)


def _in_one_unit(
    quantities: Mapping[_Place, _Quantity], units: set[str], dimension: Dimension | None
) -> tuple[dict[_Place, float], str | None]:
    """Returns the values in whichever of the units is nearest to the base unit, and that unit."""
    if not (dimension and units):
        return {place: float(value) for place, (value, _) in quantities.items()}, None
    target = min(sorted(units), key=lambda unit: abs(math.log(float(dimension.sizes.get(unit, 1)))))
    return {
        place: float(dimension.convert(value, unit or target, target))
        for place, (value, unit) in quantities.items()
    }, target


def _measured(formula: Formula, role: str, headers: Sequence[str]) -> Sequence[int]:
    """Returns the columns that may have a unit. A product has one, and the others are factors."""
    if formula.function != "product":
        return formula.parts

    def merit(index: int) -> tuple[bool, bool, bool]:
        header, meaning = headers[index], meaning_of(headers[index])
        has_role = bool(meaning and meaning.role == role)
        return not has_word(header, FREQUENCY_WORDS), has_role, bool(unit_of(header, role))

    return [max(formula.parts, key=merit)]


def _quantity_in(
    cell: Cell, words: Sequence[str], dimension: Dimension | None, mark: DecimalMark | None
) -> _Quantity | None:
    """Returns a cell's number and unit. `words` may name the unit, if the cell itself does not."""
    if is_not_given(cell):
        return None
    quantity: _Quantity
    if isinstance(cell, int | float):
        quantity = cell, None
    elif dimension is TIME and (seconds := seconds_of(cell)) is not None:
        quantity = seconds, "s"
    elif (factor := factor_in(text_of(cell), mark)) is not None:
        quantity = factor, None
    else:
        quantity = parse_quantity(text_of(cell), dimension, mark)
    if not abs(quantity[0]) < 1e15:
        raise InputError(f"{text_of(cell)} is too large.")
    value, unit = quantity
    if dimension and not unit:
        unit = next(filter(None, map(dimension.unit, words)), None)
    return value, unit


def _headings(formula: Formula, sheet: Sheet, headers: Sequence[str], rows: range) -> WorkedOut:
    headings = WorkedOut([], None, [])
    for row in rows:
        cells = ((index, sheet.cell(row, index)) for index in formula.parts)
        names = [
            headers[index]
            for index, cell in cells
            if not is_not_given(cell) and text_of(cell) != "0"
        ]
        headings.cells.append(names[0] if len(names) == 1 else "")
        if len(names) > 1:
            fault = f"has a cell under each of {listing(names)}. Give each a row of its own."
            headings.faults.append((row, f"{sheet.place(row)} {fault}"))
    return headings
