"""Tell the tasks from the totals, notes and blank rows around them.

A row is passed over only on good evidence. In doubt it is a task, whose faults are then reported.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ergobalance.formats.sheet import Cell, text_of
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.vocabulary import TOTALS, words_of

_WORDS = "words"
_LETTER = re.compile(r"\w")
_STARTS_WITH_A_DIGIT = re.compile(r"[-+−]?[.,]?\d")


@dataclass
class Rows:
    tasks: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)
    doubtful: list[int] = field(default_factory=list)
    """Ignored rows that are not plainly a total or a note."""


def sort_rows(layout: Layout, mentioned: Collection[str]) -> Rows:
    """`mentioned` holds the words of the precedence cells: a row that they name is a task."""
    rows, sorted_rows = list(_filled_rows(layout)), Rows()
    body = _Body(rows)
    for row in rows:
        is_task = row.id in mentioned or body.holds(row)
        (sorted_rows.tasks if is_task else sorted_rows.ignored).append(row.index_in_sheet)
        if (
            not is_task
            and row.id
            and (row.shape in body.shapes or (row.timed and not row.is_total))
        ):
            sorted_rows.doubtful.append(row.index_in_sheet)
    return sorted_rows


class _Row(NamedTuple):
    index_in_sheet: int
    id: str
    shape: str
    timed: bool
    linked: bool
    worded: bool
    is_total: bool


class _Body:
    """Where the tasks are, and what their ids look like, judged by the first unbroken run."""

    def __init__(self, rows: Sequence[_Row]) -> None:
        timed = [row for row in rows if row.timed and row.id and not row.is_total]
        filled = {row.index_in_sheet for row in rows if not row.is_total}
        self.run_end = timed[0].index_in_sheet if timed else 0
        while self.run_end in filled:
            self.run_end += 1
        run = [row for row in timed if row.index_in_sheet < self.run_end]
        # Under tasks 1, 2 and 3, a closing "Demand, 270" is not a fourth.
        while len(run) > 2 and run[0].shape != _WORDS == run[-1].shape and not run[-1].linked:
            self.run_end = run.pop().index_in_sheet
        self.shapes = {row.shape for row in run}
        alike = (row.index_in_sheet + 1 for row in timed if row.shape in self.shapes)
        self.last_timed = timed[-1].index_in_sheet if timed else 0
        self.end = max([self.run_end, *alike])

    def holds(self, row: _Row) -> bool:
        inside = row.index_in_sheet < self.end
        if row.is_total:
            return False
        if not row.id:
            # A number alone at the end is a sum.
            at_end = row.index_in_sheet > self.last_timed
            return row.linked or (row.timed and (not at_end or (row.worded and inside)))
        if row.timed:
            return inside or row.linked or row.shape in self.shapes
        if row.shape == _WORDS:
            return inside and (row.linked or row.shape in self.shapes)
        return row.shape in self.shapes or not self.shapes or (inside and row.linked)


def _filled_rows(layout: Layout) -> Iterator[_Row]:
    """But for rules drawn in text, comments, and the header repeated on each printed page."""
    sheet, (id_column,) = layout.sheet, layout.having("task")
    times, links = layout.having("time"), layout.having("predecessors", "successors")
    for index, cells in enumerate(sheet.rows[layout.first_row :], start=layout.first_row):
        texts = [cell for cell in cells if not _is_number(cell) and _LETTER.search(str(cell))]
        if cells == sheet.rows[layout.header_row] or not (texts or any(map(_is_number, cells))):
            continue
        task = id_of(sheet.cell(index, id_column.index))
        timed = any(_is_number(sheet.cell(index, column.index)) for column in times)
        if not timed and text_of(cells[0]).startswith(("# ", "//")):
            continue
        linked = any(sheet.cell(index, column.index) != "" for column in links)
        sounds_total = any(_is_total(str(text)) for text in ([task] if task else texts))
        yield _Row(
            index_in_sheet=index,
            id=task,
            shape=_shape(task),
            timed=timed,
            linked=linked,
            worded=bool(texts),
            is_total=sounds_total and not (timed and linked),
        )


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_STARTS_WITH_A_DIGIT.match(cell))


def _is_total(text: str) -> bool:
    if len(text) < 3 or text[0].isdigit():
        return text in ("Σ", "∑")
    words = words_of(text[:40])
    return not TOTALS.isdisjoint([*words[:1], *words[-1:], "".join(words[:2])])


def _shape(task: str) -> str:
    """`OP10` and `OP7` share a shape, and so do any two descriptions."""
    if task.isdecimal():
        return "9"
    if re.search(r"[^\W\d]{3}", task) and not task[-1].isdigit():
        return _WORDS
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", task))
