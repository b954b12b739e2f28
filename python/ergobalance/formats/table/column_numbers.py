"""The row in which a printed form numbers its columns, under the header."""

import re
from dataclasses import replace
from itertools import islice
from string import ascii_lowercase

from ergobalance.formats.sheet import is_number, text_of
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.links import id_of, means_none

# Excel turns a typed (1) into -1.
_DECORATION = "()[].- "


def without_column_numbers(layout: Layout) -> Layout:
    """Returns the layout without a first row that only numbers the columns.

    This comes before the links are read, since the row's numbers would pass for links.
    """
    rows = layout.sheet.rows
    filled = (
        row for row in range(layout.first_row, len(rows)) if any(cell != "" for cell in rows[row])
    )
    first, *under = islice(filled, 6)
    if layout.header_row is None or not under or not _numbers_columns(layout, first, under):
        return layout
    return replace(layout, first_row=first + 1, numbers_row=first)


def _numbers_columns(layout: Layout, row: int, under: list[int]) -> bool:
    sheet = layout.sheet
    cells = {column: id_of(cell) for column, cell in enumerate(sheet.rows[row]) if cell != ""}
    bare = [text.strip(_DECORATION).lower() for text in cells.values()]
    if len(bare) < 2 or not all(column.index in cells for column in layout.having("time")):
        return False
    if bare == list(ascii_lowercase[: len(bare)]):
        return True
    if all(bare != [str(step + start) for step in range(len(bare))] for start in (0, 1)):
        return False
    return set(bare).isdisjoint(cells.values()) or not _may_be_a_task(layout, row, cells, under)


def _may_be_a_task(layout: Layout, row: int, cells: dict[int, str], under: list[int]) -> bool:
    """Returns whether a plain 1, 2, 3 is task 1. It is, unless the rows below tell otherwise."""
    sheet = layout.sheet

    def holds_words(column: int) -> bool:
        texts = [text for text in map(text_of, sheet.column(column, under)) if not means_none(text)]
        return 2 * sum(not is_number(text) for text in texts) > len(under)

    named = [column.index for column in layout.having("task", "name") if column.index in cells]
    if not named:
        return not any(map(holds_words, cells.keys() & layout.unused()))
    column = min(named, key=holds_words)
    if any(holds_words(other) for other in named if other != column):
        return False
    ids = set(map(id_of, sheet.column(column, range(row + 1, len(sheet.rows)))))
    if cells[column] in ids:
        return False
    # Tasks 3 and 2a carry on from task 1, as 10 and OP20 do not.
    if any(re.match(r"\d(?!\d)", task) for task in ids) or _is_named(layout, cells[column], row):
        return True
    return len(cells) == 2 and not holds_words(column)


def _is_named(layout: Layout, task: str, row: int) -> bool:
    rows = range(row + 1, len(layout.sheet.rows))
    return any(
        task in text_of(cell).replace(",", " ").replace(";", " ").split()
        for column in layout.having("predecessors", "successors")
        for cell in layout.sheet.column(column.index, rows)
        if is_number(cell)  # A link to "Fit bolt 1" names no task 1.
    )
