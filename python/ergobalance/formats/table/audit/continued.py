"""Tasks that go on beside the table or on another sheet, as their ids show."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ergobalance.formats.sheet import Sheet, is_number
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.proposals import Proposal, Refused

_TOP_ROWS = 10


def refuse_tasks_beside(reading: Reading) -> None:
    """Papers print a long table as two halves side by side."""
    if "task" in reading.chosen or not (following := _following_ids(reading)):
        return
    ids, time = (reading.layout.having(role)[0].index for role in ("task", "time"))
    for column in reading.unused:
        beside = time if ids < column < time else column + time - ids
        if beside in (time, *reading.unused) and _start_in(
            reading.sheet, reading.rows.tasks[:1], column, beside, following
        ):
            first = reading.sheet.place(reading.rows.tasks[0], column)
            raise Refused(
                f"{first} goes on with the task {following[0]}, so a second part of the table "
                "seems to stand beside the first. Put one under the other.",
                [Proposal({"columns": {"task": reading.name_of(ids)}}, "if it is no part of it")],
            )


def tasks_on_other_sheets(reading: Reading) -> Iterator[str]:
    """A table that was converted from a PDF has a sheet for each page, and one header."""
    if not (following := _following_ids(reading)) or reading.options.get("sheet") is not None:
        return
    ids, time = (reading.layout.having(role)[0].index for role in ("task", "time"))
    for sheet in reading.other_sheets:
        if _start_in(sheet, range(min(len(sheet.rows), _TOP_ROWS)), ids, time, following):
            yield (
                f"The sheet {sheet.name!r} goes on with the task {following[0]}, but was not read. "
                "If it is a part of this table, move its rows under the others."
            )


def _following_ids(reading: Reading) -> list[str]:
    """The next two, where the ids end as `7, 8`, `OP70, OP80` or `G, H` do."""
    last = reading.ids[-2:]
    if reading.are_ids_made_up or len(last) < 2:
        return []
    if re.fullmatch("[A-X] [A-X]|[a-x] [a-x]", " ".join(last)):
        return [chr(ord(last[1]) + step) for step in (1, 2)] * (ord(last[1]) - ord(last[0]) == 1)
    if not (found := re.fullmatch(r"(\D*)(\d{1,9})\n\1(\d{1,9})", "\n".join(last))):
        return []
    prefix, number, step = found[1], int(found[3]), int(found[3]) - int(found[2])
    following = [f"{prefix}{number + each * step:0{len(found[3])}}" for each in (1, 2)]
    return following if step > 0 and set(following).isdisjoint(reading.ids) else []


def _start_in(
    sheet: Sheet, firsts: Sequence[int], ids: int, time: int, following: Sequence[str]
) -> bool:
    """Whether these tasks, each with a time, start in one of the rows."""

    def tasks_from(first: int) -> Iterator[str]:
        for row in range(first, len(sheet.rows)):
            yield id_of(sheet.cell(row, ids)) if is_number(sheet.cell(row, time)) else ""

    return any(list(islice(tasks_from(row), len(following))) == following for row in firsts)
