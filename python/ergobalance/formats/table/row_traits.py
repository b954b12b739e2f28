"""What each row under the header has: an id of some shape, a time, links, a description."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from ergobalance.formats.sheet import DITTO_MARKS, Cell, is_error, is_number, text_of
from ergobalance.formats.table.headers import Certainty, Meaning, meaning_of
from ergobalance.formats.table.layout import LINK_ROLES, Column, Layout
from ergobalance.formats.table.links import id_of, means_none
from ergobalance.formats.table.totals import Label, label_of

WORDS = "words"
"""The shape of an id that reads as a description."""
TOTAL = "totals or settings"
_LETTER = re.compile(r"\w")


@dataclass(slots=True)
class Row:
    """The evidence on whether one row is a task, and the reason if it is skipped."""

    index: int
    id: str
    shape: str
    timed: bool
    linked: bool
    described: bool
    mentioned: bool
    skipped_as: str | None = None


def by_serial_numbers(layout: Layout, mentioned: Collection[str]) -> tuple[Layout, Collection[str]]:
    """Returns the layout and the mentions with serial numbers as ids, where names serve as ids.

    A column that counts the tasks tells better than their names which rows they are.
    """
    for index in layout.unused():
        meaning = meaning_of(layout.headers[index])
        if not meaning or meaning.role != "task":
            continue
        for ids in layout.having("task"):
            names, serials = (list(map(id_of, layout.body(row))) for row in (ids.index, index))
            timed = _marked(layout, _is_time, "time")
            tasks = [
                row for row, name in enumerate(names) if timed[row] and shape_of(name) == WORDS
            ]
            numbers = [serials[row] for row in tasks if serials[row].isdecimal()]
            # Settings under a short table may be as many as its tasks.
            likely = sum(1 for row in tasks if serials[row] or not label_of(names[row]))
            if 2 * len(tasks) > sum(timed) and 2 * len(set(numbers)) > likely:
                counted = Column(index, layout.title(index), ids.meaning)
                described = replace(ids, meaning=Meaning("name", Certainty.HINT))
                columns = [
                    counted,
                    described,
                    *(column for column in layout.columns if column != ids),
                ]
                named = {serials[row] for row, name in enumerate(names) if name in mentioned}
                # A task that the links name must not be lost for lack of a number.
                if "" not in named:
                    return replace(layout, columns=columns), named
    return layout, mentioned


def label_in(layout: Layout, row: Row) -> Label:
    """Returns how much a row's label looks like that of a total or a setting.

    A label stands before its number. What follows the time of a row with an id is a remark.
    """
    cells = layout.sheet.rows[row.index]
    if row.id:
        labels = [
            layout.sheet.cell(row.index, column.index) for column in layout.having("task", "name")
        ]
        cells = [*labels, *cells[: layout.having("time")[0].index]]
    return max(map(label_of, cells))


def filled_rows(layout: Layout, mentioned: Collection[str]) -> Iterator[Row]:
    """Yields the filled rows, but for drawn rules, comments, and each printed page's header."""
    sheet = layout.sheet
    header = None if layout.header_row is None else sheet.rows[layout.header_row]

    ids = [layout.body(column.index) for column in layout.having("task")]
    # Beside a task 0, a 0 is a link.
    zeros = {"0", 0} if ids and {"0", 0}.intersection(ids[0]) else set()
    marks = (
        _marked(layout, _is_time, "time"),
        _marked(layout, lambda cell: cell in zeros or _is_link(cell), *LINK_ROLES),
        _marked(layout, _is_description, "name"),
    )
    for offset, (timed, linked, described) in enumerate(zip(*marks, strict=True)):
        index, task = layout.first_row + offset, id_of(ids[0][offset]) if ids else ""
        if not timed and (
            sheet.rows[index] == header
            or not content_of(layout, index)
            or text_of(sheet.cell(index, 0)).startswith(("# ", "//"))
        ):
            continue
        yield Row(index, task, shape_of(task), timed, linked, described, task in mentioned)


def _marked(layout: Layout, test: Callable[[Cell], bool], *roles: str) -> list[bool]:
    """Returns for each row whether a cell of these roles passes the test."""
    marks = [False] * (len(layout.sheet.rows) - layout.first_row)
    for column in layout.having(*roles):
        cells = layout.body(column.index)
        passed = set(filter(test, set(cells)))
        marks = [mark or cell in passed for mark, cell in zip(marks, cells, strict=True)]
    return marks


def content_of(layout: Layout, row: int) -> list[Cell]:
    """Returns a row's cells that hold a letter or a number."""
    return list(filter(_is_content, layout.sheet.rows[row]))


def _is_content(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_LETTER.search(cell))


def _is_description(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell[:1].isalpha() or (cell != "0" and _is_content(cell))
    return cell != 0


def _is_time(cell: Cell) -> bool:
    return is_number(cell) or is_error(cell) or cell in DITTO_MARKS


def _is_link(cell: Cell) -> bool:
    text = text_of(cell)
    return "1" <= text[:1] <= "9" or text in DITTO_MARKS or not (means_none(text) or is_error(text))


def shape_of(task: str) -> str:
    """Returns an id's pattern. `OP10` and `OP7` share one, and so do any two descriptions."""
    if task.isdecimal():
        return "9"
    if re.search(r"[^\W\d]{3}|[\u3040-\ud7a3]{2}", task) and not task[-1].isdigit():
        return WORDS
    if " " in task and re.search(r"[^\W\d]{3} [^\W\d]{3}", task):  # Fit bolt 1
        return WORDS
    if task.isalpha():
        return "a" * len(task)
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", task))
