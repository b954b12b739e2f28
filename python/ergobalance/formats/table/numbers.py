"""Cells as numbers, read without complaint, for telling what a column or a row holds."""

import math
import re
from collections.abc import Iterable

from ergobalance.base.errors import InputError
from ergobalance.base.units import TIME, DecimalMark, decimal_mark_shown, parse_quantity
from ergobalance.formats.sheet import Cell, Sheet, is_number, seconds_of

_SO_MANY_TIMES = re.compile(r"[x×] ?(\d{1,4})|(\d{1,4}) ?[x×]")
_PLAIN = re.compile(r"[0-9]{1,15}(\.[0-9]{1,15})?")
_FRACTION = re.compile(r"(\d{1,6}) ?/ ?([1-9]\d{0,5})")


def evident_mark(cells: set[str], separator: str | None) -> DecimalMark | None:
    """Returns the decimal mark of a table's clear numbers, or the one its separator implies."""
    if marks := set(filter(None, map(decimal_mark_shown, cells))):
        return marks.pop() if len(marks) == 1 else None
    if separator == ";":
        return None if any("." in cell for cell in cells) else ","
    return None if any("," in cell for cell in cells) else "."


def numbers_in(
    sheet: Sheet, column: int, rows: Iterable[int], mark: DecimalMark | None = None
) -> list[float | None]:
    """Returns a column's number in each row, or `None` for a cell that holds no number."""
    cells = sheet.column(column, rows)
    distinct = set(cells)
    texts = {cell for cell in distinct if isinstance(cell, str) and is_number(cell)}
    if mark != "," and all(map(_PLAIN.fullmatch, texts)):  # The usual case, which is much quicker.
        known = {cell: float(str(cell)) if cell in texts else number_in(cell) for cell in distinct}
        return list(map(known.__getitem__, cells))
    mark = mark or evident_mark(texts, sheet.separator) or "."
    known = {cell: number_in(cell, mark) for cell in distinct}
    return list(map(known.__getitem__, cells))


def number_in(cell: Cell, mark: DecimalMark = ".") -> float | None:
    """Returns a cell's number, or `None`. `12 s` and `0:45` are numbers too, and so is a factor."""
    if not isinstance(cell, str):
        value = cell if isinstance(cell, int | float) else seconds_of(cell)
    else:
        try:
            value = factor_in(cell, mark)
            if value is None and is_number(cell):
                value = parse_quantity(cell, TIME, mark)[0]
        except InputError:
            return None
    return value if value is not None and math.isfinite(value) else None


def factor_in(text: str, mark: DecimalMark | None) -> float | None:
    """Returns the number in a factor such as `x2`, `1/5` or `85%`, or else `None`."""
    if times := _SO_MANY_TIMES.fullmatch(text):
        return int(times[1] or times[2])
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1]) / int(fraction[2])
    if text.endswith("%") and is_number(text):
        return parse_quantity(text[:-1].strip(), None, mark)[0] / 100
    return None
