"""Cells as numbers, read without complaint, for telling what a column or a row holds."""

import math
import re
from collections.abc import Iterable

from ergobalance.errors import InputError
from ergobalance.formats.sheet import Cell, Sheet, is_number, seconds_of
from ergobalance.units import TIME, DecimalMark, decimal_mark_shown, parse_quantity

_SO_MANY_TIMES = re.compile(r"[x×] ?(\d{1,4})|(\d{1,4}) ?[x×]")
_FRACTION = re.compile(r"(\d{1,6}) ?/ ?([1-9]\d{0,5})")


def evident_mark(cells: set[str], separator: str | None) -> DecimalMark | None:
    """The decimal mark of a table's clear numbers, or else the one its separator implies."""
    if shown := set(filter(None, map(decimal_mark_shown, cells))):
        return shown.pop() if len(shown) == 1 else None
    if separator == ";":
        return None if any("." in cell for cell in cells) else ","
    return None if any("," in cell for cell in cells) else "."


def numbers_in(
    sheet: Sheet, column: int, rows: Iterable[int], mark: DecimalMark | None = None
) -> list[float | None]:
    """By row. `None` for a cell that is empty or holds something else."""
    cells = sheet.column(column, rows)
    distinct = set(cells)
    texts = {cell for cell in distinct if isinstance(cell, str) and is_number(cell)}
    mark = mark or evident_mark(texts, sheet.separator) or "."
    known = {cell: number_in(cell, mark) for cell in distinct}
    return list(map(known.__getitem__, cells))


def number_in(cell: Cell, mark: DecimalMark = ".") -> float | None:
    """`12 s`, `0:45`, `85%`, `x2` and `1/5` are numbers too."""
    if not isinstance(cell, str):
        value = cell if isinstance(cell, int | float) else seconds_of(cell)
    elif times := _SO_MANY_TIMES.fullmatch(cell):
        value = int(times[1] or times[2])
    elif not is_number(cell):
        return None
    elif fraction := _FRACTION.fullmatch(cell):
        value = int(fraction[1]) / int(fraction[2])
    else:
        try:
            value = parse_quantity(cell.removesuffix("%").strip(), TIME, mark)[0]
        except InputError:
            return None
        value = value / 100 if cell.endswith("%") else value
    return value if value is not None and math.isfinite(value) else None
