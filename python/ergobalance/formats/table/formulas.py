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
    function: str
    parts: Sequence[int]
    """The columns that it reads."""

    def text(self, headers: Sequence[str]) -> str:
        """By the headers where they will do, since they outlast a change to the table."""
        names = [headers[at] for at in self.parts]
        is_plain = all(
            name and headers.count(name) == 1 and not set(",;:") & set(name) for name in names
        )
        if not is_plain or len(names) > 6:
            names = list(map(column_letter, self.parts))
            if len(names) > 2 and list(self.parts) == list(
                range(self.parts[0], self.parts[-1] + 1)
            ):
                names = [f"{names[0]}:{names[-1]}"]
        return f"{self.function}({','.join(names)})"


class WorkedOut(NamedTuple):
    cells: list[Cell]
    unit: str | None
    faults: list[tuple[int, str]]
    """Each with its row. They matter only in the rows that turn out to be tasks."""


def formula_in(text: str, width: int, find: Callable[[str], int]) -> Formula | None:
    """`find` gives the column of a header or a letter. The ends of a range are always letters."""
    if not (found := _FORMULA.fullmatch(text)):
        return None
    parts, letters = list[int](), {column_letter(at): at for at in range(width)}
    for name in map(str.strip, re.split("[,;]", found[2])):
        ends = [letters.get(each.strip().upper(), -1) for each in name.split(":")]
        is_range = len(ends) == 2 and min(ends) >= 0
        parts += range(min(ends), max(ends) + 1) if is_range else [find(name)]
    if repeated := [at for at in parts if parts.count(at) > 1]:
        raise InputError(f"--column: {text} names column {column_letter(repeated[0])} twice.")
    return Formula(found[1].lower(), parts)


def formula_advice(text: str) -> str:
    """For a text that names no column."""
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
    """Empty cells are left out. A row without a number gets an empty cell."""
    if formula.function == HEADING:
        return _headings(formula, sheet, headers, rows)
    role = "time" if role == "deviation" else role
    dimension, measured = DIMENSION_OF_ROLE.get(role), _measured(formula, role, headers)
    stated = {at: unit for at in measured if (unit := unit_of(headers[at], role))}
    if len(set(stated.values())) == 1:  # As with `Reading 1 (s)`, `Reading 2` and so on.
        stated = dict.fromkeys(measured, *set(stated.values()))
    cells = {cell for at in formula.parts for cell in sheet.column(at, rows)}
    mark = mark or evident_mark({it for it in cells if isinstance(it, str)}, sheet.separator)
    quantities, faults, read = dict[_Place, _Quantity](), [], cache(_quantity_in)
    for row, at in product(rows, formula.parts):
        words = sheet.shown_units.get((row, at), ""), stated.get(at, "")
        try:
            if found := read(
                sheet.cell(row, at), words, dimension if at in measured else None, mark
            ):
                quantities[row, at] = found
        except InputError as error:
            faults.append((row, f"{sheet.place(row, at)}: {error}"))
    for at in set(formula.parts).difference(measured):
        quantities |= _from_percent(quantities, sheet, at) if _PERCENT.search(headers[at]) else {}
    units = {place: unit for place, (_, unit) in quantities.items() if place[1] in measured}
    for row, at in _odd_ones_out(units):
        fault = "only some of the formula's cells have a unit. State the others' in the header."
        faults.append((row, f"{sheet.place(row, at)}: {fault}"))
        del units[row, at]
    values, target = _in_one_unit(quantities, set(filter(None, units.values())), dimension)
    results: list[Cell] = []
    for row in rows:
        own = [values[row, at] for at in formula.parts if (row, at) in values]
        # A frequency without its time is no time.
        is_given = any((row, at) in values for at in measured)
        results.append(float(f"{_FUNCTIONS[formula.function](own):.12g}") if is_given else "")
    return WorkedOut(results, target or next(iter(stated.values()), None), sorted(faults))


def _from_percent(
    quantities: Mapping[_Place, _Quantity], sheet: Sheet, column: int
) -> dict[_Place, _Quantity]:
    """The bare numbers of a factor in percent, unless they are the shares that Excel stores."""
    bare = {
        place: value
        for place, (value, _) in quantities.items()
        if place[1] == column and not re.search("[%/x×]", text_of(sheet.cell(*place)))
    }
    if max(bare.values(), default=0) <= _LARGEST_SHARE:
        return {}
    return {place: (value / 100, None) for place, value in bare.items()}


def _odd_ones_out(units: Mapping[_Place, str | None]) -> list[_Place]:
    """The few cells that have a unit, or the few that lack one."""
    bare = [place for place, unit in units.items() if not unit]
    return min(bare, [place for place, unit in units.items() if unit], key=len)


def _in_one_unit(
    quantities: Mapping[_Place, _Quantity], units: set[str], dimension: Dimension | None
) -> tuple[dict[_Place, float], str | None]:
    """Of these units, the one nearest to the base unit."""
    if not (dimension and units):
        return {place: float(value) for place, (value, _) in quantities.items()}, None
    target = min(sorted(units), key=lambda it: abs(math.log(float(dimension.sizes.get(it, 1)))))
    return {
        place: float(dimension.convert(value, unit or target, target))
        for place, (value, unit) in quantities.items()
    }, target


def _measured(formula: Formula, role: str, headers: Sequence[str]) -> Sequence[int]:
    """The parts that may have a unit. In a product that is one, and the others are its factors."""
    if formula.function != "product":
        return formula.parts

    def merit(at: int) -> tuple[bool, bool, bool]:
        header, meaning = headers[at], meaning_of(headers[at])
        has_role = bool(meaning and meaning.role == role)
        return not has_word(header, FREQUENCY_WORDS), has_role, bool(unit_of(header, role))

    return [max(formula.parts, key=merit)]


def _quantity_in(
    cell: Cell, words: Sequence[str], dimension: Dimension | None, mark: DecimalMark | None
) -> _Quantity | None:
    """`words` may name its unit, if the cell itself does not."""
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
    units = quantity[1], *(map(dimension.unit, words) if dimension else ())
    return quantity[0], next(filter(None, units), None)


def _headings(formula: Formula, sheet: Sheet, headers: Sequence[str], rows: range) -> WorkedOut:
    found = WorkedOut([], None, [])
    for row in rows:
        cells = ((at, sheet.cell(row, at)) for at in formula.parts)
        names = [headers[at] for at, it in cells if not is_not_given(it) and text_of(it) != "0"]
        found.cells.append(names[0] if len(names) == 1 else "")
        if len(names) > 1:
            fault = f"has a cell under each of {listing(names)}. Give each a row of its own."
            found.faults.append((row, f"{sheet.place(row)} {fault}"))
    return found
