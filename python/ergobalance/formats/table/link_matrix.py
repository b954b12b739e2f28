"""Links given as a 0/1 matrix."""

import re
from collections.abc import Iterable
from functools import partial

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, Sheet, text_of
from ergobalance.formats.table.edge_list import HEADER_PAIRS, EdgeList, End
from ergobalance.formats.table.headers import HEADER_SEARCH_ROWS, end_of, meaning_of
from ergobalance.formats.table.links import id_of, means_none
from ergobalance.formats.table.totals import label_of

_MARKS = ("1", "x", "✓", "✔", "●", "true", "yes")


def read_matrix(sheet: Sheet) -> EdgeList | None:
    """Returns the links in a sheet's 0/1 matrix, or `None` if it holds no such matrix."""
    if not (grid := _labelled_grid(sheet) or _bare_grid(sheet)):
        return None
    corner, lefts, tops = grid
    place: dict[str, float] = {id_of(end.cell): position for position, end in enumerate(tops)}
    for position, end in enumerate(lefts):
        place.setdefault(
            id_of(end.cell), place[id_of(lefts[position - 1].cell)] + 0.5 if position else -1
        )
    pairs, forward, strange = [], set(), []
    for left in lefts:
        for top in tops:
            cell = sheet.cell(left.row, top.column)
            mark, row_task, column_task = id_of(cell).lower(), id_of(left.cell), id_of(top.cell)
            if mark in _MARKS and row_task != column_task:
                pairs.append((left, top))
                forward.add(place[row_task] < place[column_task])
            elif row_task != column_task and mark != "false" and not means_none(mark):
                strange.append(sheet.place(left.row, top.column))
    if len(strange) > len(lefts) / 2:
        return None
    refuse(
        f"{where}: a cell of a matrix must be 1 or x for a link, else 0 or empty."
        for where in strange
    )
    refuse(
        f"{sheet.place(end.row, end.column)} is empty. Write the id of the task there."
        for end in dict.fromkeys(end for pair in pairs for end in pair if end.cell == "")
    )
    sides = [end_of(part) for part in re.split(r"[\\/|→>-]+", corner)]
    stated = dict.fromkeys(HEADER_PAIRS, True) | {pair[::-1]: False for pair in HEADER_PAIRS}
    rows_first = stated.get((sides[0] or "", sides[1] or "")) if len(sides) == 2 else None
    assumed = None
    if rows_first is None:
        if len(forward) > 1:
            raise InputError(
                f"{sheet.place(tops[0].row)} heads a matrix that does not show which task comes "
                "first. If a row's task comes before its column's, write from \\ to in the corner "
                "cell. If it comes after, write to \\ from."
            )
        rows_first = False not in forward
        assumed = _assumed_direction(sheet, rows_first)
    if not rows_first:
        pairs = [(top, left) for left, top in pairs]
    return EdgeList(sheet, pairs, assumed=assumed)


def _assumed_direction(sheet: Sheet, rows_first: bool) -> Finding:
    if rows_first:
        return Finding(
            "matrix_rows_taken_first",
            "In the matrix, a row's task was taken to come before the column's. To state the "
            "direction, write from \\ to or to \\ from in its corner.",
            **sheet.location(),
        )
    return Finding(
        "matrix_columns_taken_first",
        "In the matrix, a row's task was taken to come after the column's. To state the "
        "direction, write from \\ to or to \\ from in its corner.",
        **sheet.location(),
    )


def is_an_assignment(sheet: Sheet) -> bool:
    """Returns whether each column or each row of a grid has one mark, unlike a matrix of links.

    With links, some task comes first, and so has no mark.
    """
    if not (grid := _labelled_grid(sheet) or _bare_grid(sheet)):
        return False
    _, lefts, tops = grid
    marks = [
        [id_of(sheet.cell(left.row, top.column)).lower() in _MARKS for top in tops]
        for left in lefts
    ]
    by_row, by_column = set(map(sum, marks)), set(map(sum, zip(*marks, strict=True)))
    # The first task may have no column, and the last may have no row.
    down, along = ({id_of(end.cell) for end in ends} for ends in (lefts, tops))
    return (by_column == {1} and down <= along) or (by_row == {1} and along <= down)


def _labelled_grid(sheet: Sheet) -> tuple[str, list[End], list[End]] | None:
    """Returns the corner's text, and the same ids down a column and along a row."""
    for row, cells in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        along = {
            id_of(cell): End(cell, row, column) for column, cell in enumerate(cells) if cell != ""
        }
        if len(along) <= 2:
            continue
        for column in range(min(3, len(cells) - 3)):
            rows = range(row + 1, len(sheet.rows))
            if along.keys().isdisjoint(id_of(sheet.cell(below, column)) for below in rows[:3]):
                continue
            down = [End(sheet.cell(below, column), below, column) for below in rows]
            lefts = [end for end in down if along.get(id_of(end.cell), end).column > column]
            tops = [along[id_of(end.cell)] for end in lefts]
            if len(set(tops)) == len(lefts) > max(2, len(along) - 4):
                # A task that nothing follows may have no row.
                last = range(min(end.column for end in tops), len(cells))
                more = [end for end in along.values() if end.column in last and end not in tops]
                extra = [end for end in more if not label_of(end.cell) and len(str(end.cell)) < 6]
                return text_of(cells[column]), *_completed(sheet, down, lefts, [*tops, *extra])
    return None


def _completed(
    sheet: Sheet, down: list[End], lefts: list[End], tops: list[End]
) -> tuple[list[End], list[End]]:
    """Returns the ids with those that are on one side only but have marks, so no link is lost."""

    def holds_links(label: Cell, cells: Iterable[Cell]) -> bool:
        texts = (id_of(cell).lower() for cell in cells)
        marks = {text for text in texts if not means_none(text)} - {"false"}
        is_other = label_of(label) or meaning_of(text_of(label))
        return bool(marks) and marks.issubset(_MARKS) and not is_other

    row, used, paired = tops[0].row, {end.column for end in tops}, set(lefts)
    # Past the last row and column, a count of links could pass for marks.
    rows = [
        end
        for end in down
        if end in paired
        or (
            end.row < lefts[-1].row
            and holds_links(end.cell, map(partial(sheet.cell, end.row), used))
        )
    ]
    lacks_id = len(rows) > len(lefts) or len(down) > len(lefts)
    margin = 1 if lacks_id else 0
    first, stop = max(min(used) - margin, lefts[0].column + 1), max(used) + 1 + margin
    more = [
        End(sheet.cell(row, column), row, column)
        for column in range(first, stop)
        if column not in used
        if holds_links(sheet.cell(row, column), sheet.column(column, (end.row for end in rows)))
    ]
    return rows, sorted([*tops, *more], key=lambda end: end.column) if more else tops


def _bare_grid(sheet: Sheet) -> tuple[str, list[End], list[End]] | None:
    """Returns ids for a square of 0 and 1, whose rows and columns count the tasks from 1."""
    rows = [row for row, cells in enumerate(sheet.rows) if cells.count("") < len(cells)]
    if len(rows) < 3 or any(len(sheet.rows[row]) != len(rows) for row in rows):
        return None
    lefts = [End(position + 1, row, 0) for position, row in enumerate(rows)]
    return "", lefts, [End(column + 1, rows[0], column) for column in range(len(rows))]
