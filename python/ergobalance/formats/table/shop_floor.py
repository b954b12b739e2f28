"""The columns that tell of a running line: today's stations, and the rules."""

import math
import re
from datetime import date, time, timedelta
from typing import Any

from ergobalance.errors import InputError
from ergobalance.formats.sheet import Cell
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.values import Values, is_not_given
from ergobalance.formats.table.vocabulary import NO_WORDS, key_of

# A number, perhaps behind a word such as WS or Station.
_STATION = r"(?:[^\W\d]+[ .#_-]*)?0*([1-9]\d{0,5})"


def read_shop_floor(values: Values) -> dict[str, list[Any]]:
    """By field of `Task`, then task."""
    readers = {"station": _station, "fixed_station": _range, "together": _labels, "apart": _labels}
    read: dict[str, list[Any]] = {
        column.role: values.each(column, readers[column.role], readers[column.role](""))
        for column in values.layout.having(*readers)
    }
    today = set(read.get("station", ()))
    if len(today) > 1 and all(today) and (step := math.gcd(*today)) % 10 == 0:
        values.faults.append(
            f"The stations are numbered in steps of {step}. Number them 1, 2, 3 along the line, "
            "or leave the column out with --column station="
        )
    return read


def _station(cell: Cell) -> int | None:
    if is_not_given(cell):
        return None
    if not (found := re.fullmatch(_STATION, id_of(cell))):
        raise InputError(
            f"{id_of(cell)!r} is not a station number from 1 up. To leave the column out, "
            "type --column station="
        )
    return int(found[1])


def _range(cell: Cell) -> tuple[int, int] | None:
    if is_not_given(cell):
        return None
    if isinstance(cell, date | time | timedelta):
        raise InputError(f"Excel has turned a range into the date {cell}. Type it as 4 to 7.")
    found = re.fullmatch(rf"{_STATION}(?: ?(?:[-–—:]|\.\.|to) ?{_STATION})?", id_of(cell))
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise InputError(f"{id_of(cell)!r} is neither a station (4) nor a rising range (4-7).")
    return int(found[1]), int(found[2] or found[1])


def _labels(cell: Cell) -> list[str]:
    parts = (
        []
        if is_not_given(cell) or key_of(id_of(cell)) in NO_WORDS
        else re.split(r"[,;|\n]", id_of(cell))
    )
    return [" ".join(part.casefold().split()) for part in parts if part.strip()]
