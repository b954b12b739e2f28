"""A sheet while it is being read, in the same form for every format."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ergobalance.formats.sheet import MOST_CELLS, Cell, Sheet, clean_text
from ergobalance.formats.workbook.refusals import TOO_LARGE, Unreadable

_WORD_AFTER_DIGITS = re.compile(r"""(?:[0#?]|General)((?:"[^"]*"|\\.|\s)+)(?:_.)*$""")
Place = tuple[int, int]
Runs = list[tuple[str, bool]]
"""The pieces of a cell's text, and whether each is struck through."""


@dataclass
class Grid:
    """The cells and formatting of one sheet, as a reader gathers them."""

    name: str | None = None
    hidden: bool = False
    rows: list[list[Cell]] = field(default_factory=list)
    cells: dict[Place, Cell] = field(default_factory=dict)
    """These replace or extend what is in `rows`."""
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    struck: dict[Place, str] = field(default_factory=dict)
    shown_units: dict[Place, str] = field(default_factory=dict)
    percentages: set[Place] = field(default_factory=set)

    def put(self, row: int, column: int, value: Cell, runs: Runs) -> None:
        """Sets a cell's value, and notes what is struck through in its text."""
        check_size(row + 1, column + 1)
        if value != "":
            self.cells[row, column] = value
            # A value may come without any text.
            self.strike(row, column, runs if len(runs) != 1 else [(str(value), runs[0][1])])

    def strike(self, row: int, column: int, runs: Runs) -> None:
        """Notes what is left of a cell's text, if any of it is struck through."""
        if any(is_struck and clean_text(text) for text, is_struck in runs):
            self.struck[row, column] = _left(runs)

    def span(self, row: int, column: int, rows: int, columns: int) -> None:
        """Notes a merged range of so many rows and columns, if it is more than one cell."""
        if rows > 1 or columns > 1:
            self.merged.append((row, column, row + rows - 1, column + columns - 1))


def unit_in_format(number_format: str) -> str | None:
    """Returns the word that a format such as `0.0 "min"` shows after a number."""
    suffix = _WORD_AFTER_DIGITS.search(number_format.split(";")[0][:200])
    word = re.sub(r'["\\\s()\[\]]', "", suffix[1]) if suffix else ""
    return word if word[:1].isalpha() else None


def text_in(runs: Runs) -> str:
    """Returns a cell's whole text, with the parts that are struck through."""
    return clean_text("".join(text for text, _ in runs))


def _left(runs: Runs) -> str:
    pieces: list[str] = []
    is_parted = False
    for text, is_struck in runs:
        if is_struck:
            is_parted |= bool(text) and not text.isalnum()
        elif text:
            # Without its struck middle, "1, 2, 3" must not become 13.
            is_joined = is_parted and pieces and (pieces[-1][-1] + text[0]).isalnum()
            pieces.append(f" {text}" if is_joined else text)
            is_parted = False
    return clean_text("".join(pieces))


def check_size(rows: int, columns: int = 1) -> None:
    """Raises `Unreadable` if so many rows and columns are over the limit of cells."""
    if rows * columns > MOST_CELLS:
        raise Unreadable(TOO_LARGE)


def sheets_of(grids: Iterable[Grid]) -> list[Sheet]:
    """Returns the grids as sheets, without the marks beyond their filled cells.

    Files hide or merge up to the sheet's edge.
    """
    sheets, cells, merged_cells = [], 0, 0
    for grid in grids:
        rows = grid.rows
        height = max(len(rows), max((row + 1 for row, _ in grid.cells), default=0))
        width = max((column + 1 for _, column in grid.cells), default=0)
        width = max(width, len(rows[0]) if rows else 0)
        merged = [
            (top, left, min(bottom, height - 1), min(right, width - 1))
            for top, left, bottom, right in grid.merged
            if 0 <= top <= min(bottom, height - 1) and 0 <= left <= min(right, width - 1)
        ]
        cells += height * width
        merged_cells += sum((end - top + 1) * (last - left + 1) for top, left, end, last in merged)
        check_size(max(cells, merged_cells))
        if grid.cells:
            rows += ([] for _ in range(height - len(rows)))
            for cells_of_row in rows:
                cells_of_row += [""] * (width - len(cells_of_row))
            for (row, column), value in grid.cells.items():
                rows[row][column] = value
        sheets.append(
            Sheet(
                rows,
                name=grid.name,
                hidden=grid.hidden,
                merged=sorted({span for span in merged if span[:2] != span[2:]}),
                hidden_rows=_below(height, grid.hidden_rows),
                hidden_columns=_below(width, grid.hidden_columns),
                struck={
                    (row, column): left
                    for (row, column), left in grid.struck.items()
                    if row < height and column < width and rows[row][column] != ""
                },
                percentages=grid.percentages,
                shown_units={
                    (row, column): unit
                    for (row, column), unit in grid.shown_units.items()
                    if row < height
                    and column < width
                    and isinstance(rows[row][column], int | float)
                },
            )
        )
    return sheets


def _below(end: int, ranges: Sequence[range]) -> frozenset[int]:
    return frozenset(index for span in ranges for index in range(span.start, min(span.stop, end)))
