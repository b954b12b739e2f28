"""Tasks that go on beside the table or on another sheet, as their ids show."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Sheet, is_number
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.proposals import Proposal, Refused

_TOP_ROWS = 10


def refuse_tasks_beside(reading: Reading) -> None:
    """Raises `Refused` if the tasks go on beside the table, as in a paper's two halves."""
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


def tasks_on_other_sheets(reading: Reading) -> Iterator[Finding]:
    """Yields a warning for each sheet on which the tasks go on without a header.

    A table that was converted from a PDF has a sheet for each page, and one header.
    """
    if not (following := _following_ids(reading)) or reading.options.get("sheet") is not None:
        return
    ids, time = (reading.layout.having(role)[0].index for role in ("task", "time"))
    for sheet in reading.other_sheets:
        if _start_in(sheet, range(min(len(sheet.rows), _TOP_ROWS)), ids, time, following):
            yield Finding(
                "tasks_on_another_sheet",
                "The sheet {sheet!r} goes on with the task {next_id}, but was not read. If it is a "
                "part of this table, move its rows under the others.",
                sheet=sheet.name,
                next_id=following[0],
            )


def _following_ids(reading: Reading) -> list[str]:
    """Returns the next two ids, where the ids end as `7, 8`, `OP70, OP80` or `G, H` do."""
    last = reading.ids[-2:]
    if reading.are_ids_made_up or len(last) < 2:
        return []
    if re.fullmatch("[A-X] [A-X]|[a-x] [a-x]", " ".join(last)):
        if ord(last[1]) - ord(last[0]) != 1:
            return []
        return [chr(ord(last[1]) + step) for step in (1, 2)]
    if not (codes := re.fullmatch(r"(\D*)(\d{1,9})\n\1(\d{1,9})", "\n".join(last))):
        return []
    prefix, number, step = codes[1], int(codes[3]), int(codes[3]) - int(codes[2])
    following = [f"{prefix}{number + steps * step:0{len(codes[3])}}" for steps in (1, 2)]
    return following if step > 0 and set(following).isdisjoint(reading.ids) else []


def _start_in(
    sheet: Sheet, firsts: Sequence[int], ids: int, time: int, following: Sequence[str]
) -> bool:
    """Returns whether the following tasks, each with a time, start in one of the first rows."""

    def tasks_from(first: int) -> Iterator[str]:
        for row in range(first, len(sheet.rows)):
            yield id_of(sheet.cell(row, ids)) if is_number(sheet.cell(row, time)) else ""

    return any(list(islice(tasks_from(row), len(following))) == following for row in firsts)
