"""A grid of cells, whatever file or object it came from."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from itertools import zip_longest
from typing import Any, Self

from ergobalance.base.errors import listing
from ergobalance.base.text import plural

Cell = str | float | date | time | timedelta
"""An empty cell is the empty string."""

DATES_AND_TIMES = date, time, timedelta

NOT_CALCULATED = "#NOT-CALCULATED"
"""Stands for a formula whose result is not in the file."""

DITTO_MARKS = frozenset(('"', "''", "〃", "”", "“", "同上", "ditto", "Ditto", "DITTO", "-do-"))

LAUNCH_ORDER = "Launch order"
"""The sheet of a saved workbook that has it."""
MOST_BYTES = 50_000_000
MOST_CELLS = 10_000_000
# How a workbook starts.
ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\u200e\u200f\u00ad"))
_ODD_SPACES = dict.fromkeys(map(ord, "\u00a0\u2009\u202f\u3000"), " ")
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(ord("＋"), ord("；") + 1)}
_CLEANING = _INVISIBLE | _ODD_SPACES | _FULL_WIDTH
_STARTS_WITH_A_DIGIT = re.compile(r"[-+−]?[.,]?\d")
_NOT_GIVEN = re.compile(r"[-–—]*|n/?a|n\.a\.|none|null", re.IGNORECASE)
_ERROR = re.compile(r"#[¡¿]?[A-Z][A-Z/0_-]+[!?]|#N/?[ADV]|#NOT-CALCULATED|#{3,}|Err:\d{3}")
_GUARDED = re.compile(r"""="([^"]*)"|'([-+=@].*[^']|[-+=@\d][^']*)""", re.DOTALL)


@dataclass(frozen=True)
class Sheet:
    """The cells of one table, by row and column from 0, with the formatting that may matter."""

    rows: list[list[Cell]]
    name: str | None = None
    """A worksheet's name."""
    kind: str = "workbook"
    """Or `text`, or `records`."""
    hidden: bool = False
    separator: str | None = None
    """What separates the cells of a text file."""
    file: str | None = None
    """Named in messages, where a second file is read."""
    merged: Sequence[tuple[int, int, int, int]] = ()
    """The first row and column of each range, then its last. The first cell has the value."""
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    struck: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """For each filled cell with struck-through text, by row and column: the text that is left."""
    shown_units: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """For each number whose format shows a word beside it, by row and column: that word."""
    percentages: Collection[tuple[int, int]] = ()
    """The numbers that are shown as percentages. It is known only for an xlsx file with a pace."""
    is_transposed: bool = False
    """Whether `rows` holds what the user sees as columns."""
    station_order: Sequence[str] = ()
    """In a saved workbook: the stations' names along the line, as its summary lists them."""
    given: Sequence[Sequence[object]] = ()
    """For records: the rows under the header, with the values in their own types."""

    @property
    def title(self) -> str:
        """Returns what a message calls the sheet: its file's name, its own, or `the table`."""
        noun = "the key" if self.kind == "records" else "sheet"
        return self.file or (f"{noun} {self.name!r}" if self.name else "the table")

    def cell(self, row: int, column: int) -> Cell:
        """Returns one cell, which is empty beyond the end of its row."""
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def column(self, column: int, rows: Iterable[int]) -> list[Cell]:
        """Returns a column's cells in these rows."""
        return cells_at(column, [self.rows[row] for row in rows])

    def place(self, row: int, column: int | None = None) -> str:
        """Returns where a cell or a row is, in words that can start a sentence."""
        labels = [self.file, self.name and f"sheet {self.name!r}", self.rows_named([row])]
        if column is not None:
            labels.append(f"cell {self.address(row, column)}")
        place = ", ".join(filter(None, labels))
        return place if self.file else place[0].upper() + place[1:]

    def address(self, row: int, column: int) -> str:
        """Returns a cell's address as the user sees it, such as `C4`."""
        row, column = (column, row) if self.is_transposed else (row, column)
        return f"{column_letter(column)}{row + 1}"

    def rows_named(self, rows: Sequence[int]) -> str:
        """Returns the rows as the user sees them, as in `rows 4, 9-12` or `column C`."""
        name = column_letter if self.is_transposed else lambda row: str(row + 1)
        spans = spans_of(rows, name)
        noun = "column" if self.is_transposed else "row"
        return f"{plural(noun, len(rows) or 1)} {listing(spans, 30)}"

    def location(self, rows: Iterable[int] = (), columns: Iterable[int] = ()) -> dict[str, Any]:
        """Returns the values by which a `Finding` points at rows or columns of this sheet.

        They are as the user sees them: `rows` count from 1, and `columns` are letters. `sheet` is
        given for a worksheet, and `file` for a second file.
        """
        if self.is_transposed:
            rows, columns = columns, rows
        location = {
            "file": self.file,
            "sheet": self.name,
            "rows": [row + 1 for row in rows],
            "columns": list(map(column_letter, columns)),
        }
        return {name: value for name, value in location.items() if value}

    def about_rows(self, rows: Sequence[int]) -> dict[str, Any]:
        """Returns the rows' `location`, with `where` for the middle of a sentence."""
        return {"where": self.rows_named(rows), **self.location(rows)}

    def about_row(self, row: int) -> dict[str, Any]:
        """Returns a row's `location`, with `place` for the start of a sentence."""
        return {"place": self.place(row), **self.location([row])}

    def about_cell(self, row: int, column: int) -> dict[str, Any]:
        """Returns a cell's address in `cells`, with `place` for the start of a sentence."""
        place, address = self.place(row, column), self.address(row, column)
        return {"place": place, "cells": [address], **self.location()}

    def with_cells(self, cells: Mapping[tuple[int, int], Cell]) -> Self:
        """Returns a copy with these cells, by row and column, in place of its own."""
        if not cells:
            return self
        rows = list(map(list, self.rows))
        for (row, column), cell in cells.items():
            if row < len(rows):
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = cell
        return replace(self, rows=rows)

    def transposed(self) -> Self:
        """Returns a copy whose rows are this sheet's columns."""
        return replace(
            self,
            rows=list(map(list, zip_longest(*self.rows, fillvalue=""))),
            merged=[(left, top, right, bottom) for top, left, bottom, right in self.merged],
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            struck={(column, row): text for (row, column), text in self.struck.items()},
            shown_units={(column, row): unit for (row, column), unit in self.shown_units.items()},
            percentages={(column, row) for row, column in self.percentages},
            is_transposed=not self.is_transposed,
        )


def sheet_named(sheets: Sequence[Sheet], name: str) -> Sheet | None:
    """Returns the sheet with this name, or else one that differs in case or outer spaces."""
    key = clean_text(name).casefold()
    alike = [sheet for sheet in sheets if clean_text(sheet.name or "").casefold() == key]
    return min(alike, key=lambda sheet: sheet.name != name, default=None)


def spans_of(rows: Sequence[int], name: Callable[[int], str]) -> list[str]:
    """Returns the names of rising rows, with neighbours joined as in `9-12`."""
    among = set(rows)
    firsts = [row for row in rows if row - 1 not in among]
    lasts = [row for row in rows if row + 1 not in among]
    return [
        name(first) if first == last else f"{name(first)}-{name(last)}"
        for first, last in zip(firsts, lasts, strict=True)
    ]


def cells_at(column: int, rows: Sequence[Sequence[Cell]]) -> list[Cell]:
    """Returns each row's cell in one column, which is empty where the row ends before it."""
    try:
        return [row[column] for row in rows]
    except IndexError:  # The rows of a text file may end early.
        return [row[column] if column < len(row) else "" for row in rows]


def column_letter(column: int) -> str:
    """Returns a column's name in a spreadsheet: `A` for 0, and `AA` for 26."""
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def clean_text(text: str) -> str:
    """Returns text without stray spaces, or the marks that keep Excel from converting it."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_CLEANING))
    text = text.strip()
    guarded = _GUARDED.fullmatch(text) if text[:1] in "='" else None
    return (guarded[1] or guarded[2] or "").strip() if guarded else text


def cleaner_for(text: str) -> Callable[[str], str]:
    """Returns `clean_text`, or the quicker `str.strip` if that does the same within this text."""
    return str.strip if text.isascii() and "=" not in text and "'" not in text else clean_text


def text_of(cell: Cell) -> str:
    """Returns a cell as text. A workbook's 4.0 is `4`."""
    if type(cell) is str:
        return cell
    if not isinstance(cell, float):
        return str(cell)
    # The text is the same, but an int is quicker to write.
    return str(int(cell)) if cell.is_integer() and 0 < cell < 1e15 else f"{cell:.15g}"


def is_number(cell: Cell) -> bool:
    """Returns whether a cell is meant as a number, as `12 s` and `1,2` are."""
    return not isinstance(cell, str) or bool(_STARTS_WITH_A_DIGIT.match(cell))


def is_not_given(cell: Cell) -> bool:
    """Returns whether a cell is empty, or says so, as a dash and `n/a` do."""
    return bool(_NOT_GIVEN.fullmatch(text_of(cell)))


def is_error(cell: Cell) -> bool:
    """Returns whether a cell holds a spreadsheet's error value, such as `#REF!`."""
    return isinstance(cell, str) and cell[:1] in "#E" and bool(_ERROR.fullmatch(cell))


def seconds_of(cell: Cell) -> float | None:
    """Returns the seconds in a time cell, or else `None`. Spreadsheets count from late 1899."""
    if isinstance(cell, datetime) and cell.year < 1900:
        cell = cell.time()
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell.replace(tzinfo=None)) - datetime.min
    return cell.total_seconds() if isinstance(cell, timedelta) else None
