"""Rows with a time that were skipped without evidence, or taken for tasks without any."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ergobalance.base.errors import listing
from ergobalance.formats.sheet import is_number, spans_of, text_of
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.layout import LINK_ROLES
from ergobalance.formats.table.numbers import number_in
from ergobalance.formats.table.proposals import Doubt, Proposal, Refused
from ergobalance.formats.table.row_traits import WORDS, shape_of
from ergobalance.formats.table.rows import LEFT_OUT, NOTE
from ergobalance.formats.table.totals import Label, label_of

_BEYOND_CHANCE = 5


def refuse_rows_in_doubt(reading: Reading) -> None:
    _refuse_scratch_rows(reading)
    _refuse_a_last_row_like_a_task(reading)


def _refuse_a_last_row_like_a_task(reading: Reading) -> None:
    """Right under the tasks, with an unknown label and a time like theirs, it may be one more."""
    tasks, time = reading.rows.tasks, reading.time_column.index
    row, dropped = tasks[-1] + 1, dict(_dropped(reading))
    if row not in dropped or reading.options.get("rows") or row + 1 in reading.rows.reasons:
        return
    labels = [
        text_of(reading.sheet.cell(row, each.index)) for each in reading.layout.having("task")
    ]
    own, times = number_in(reading.sheet.cell(row, time)), list(filter(None, reading.numbers(time)))
    is_named = any(label and not label.endswith(":") for label in labels)
    if is_named and own and times and min(times) / 2 <= own <= max(times):
        raise Refused(
            f"{reading.sheet.place(row)} ({dropped[row]}) may be a task or a setting, since its id "
            "is unlike the others.",
            [Proposal({"rows": _as_flag(rows)}, is_likely=True) for rows in ([*tasks, row], tasks)],
        )


def _refuse_scratch_rows(reading: Reading) -> None:
    """Under a gap, rows that have no name or time a task again may be someone's working."""
    head, tail = _around_the_last_gap(reading)
    if not tail or (column := _label_column(reading, head)) is None:
        return
    labels = set(reading.sheet.column(column, head))
    own = reading.sheet.column(column, tail)
    has_codes = not reading.are_ids_made_up and shape_of(reading.ids[-1]) != WORDS
    lacking = _lacking(reading, head, tail)
    # Where gaps part the sections, the last may well repeat the steps of another.
    is_only_gap = head[-1] - head[0] == len(head) - 1
    repeats = labels.issuperset(own) and (is_only_gap or lacking)
    if not has_codes and ("" in own or repeats or len(lacking) > 1):
        raise Refused(
            f"Under a gap, {reading.sheet.rows_named(tail)} may be tasks or only notes, since they "
            "repeat a name from above, or lack cells that every task above has.",
            [Proposal({"rows": _as_flag(rows)}, is_likely=True) for rows in (head, [*head, *tail])],
        )


def doubtful_rows(reading: Reading) -> Iterator[Doubt | str]:
    sheet, (head, tail) = reading.sheet, _around_the_last_gap(reading)
    if tail and (lacking := _lacking(reading, head, tail)):
        yield Doubt(
            f"Under a gap, {sheet.rows_named(tail)} lack the {listing(lacking)} that every task "
            "above has, but were read as tasks.",
            "If they are none",
            {"rows": _as_flag(head)},
            "If they are none, delete them.",
        )
    *others, last = reading.rows.tasks
    column = _label_column(reading, others) if reading.are_ids_made_up and others[1:] else None
    if column is not None and sheet.cell(last, column) == "":
        yield f"{sheet.place(last)} has a time but no name, and was read as a task."
    yield from _last_row_like_a_figure(reading)
    yield from _totals_among_chosen_rows(reading)
    if dropped := dict(_dropped(reading)):
        named = listing([f"{sheet.rows_named([row])} ({text})" for row, text in dropped.items()], 6)
        yield Doubt(
            f"These have a time, but were not read as tasks: {named}.",
            "If they are tasks",
            {"rows": _as_flag(sorted([*reading.rows.tasks, *dropped]))},
            "If they are tasks, give each an id like the others, and a plain time.",
        )


def _last_row_like_a_figure(reading: Reading) -> Iterator[Doubt]:
    """Under a label in any language, a mean or a total that is out of date shows by its size."""
    *others, last = reading.rows.tasks
    is_named = reading.are_ids_made_up or shape_of(reading.ids[-1]) == WORDS
    if len(others) < _BEYOND_CHANCE or not is_named or reading.options.get("rows"):
        return
    linked = reading.layout.having(*LINK_ROLES)
    if any(reading.sheet.cell(last, column.index) != "" for column in linked):
        return
    *times, own = (each or 0 for each in reading.numbers(reading.time_column.index))
    whole = math.fsum(times)
    # An exact total was skipped already, or has its warning.
    if math.isclose(own, whole, rel_tol=0.1) and not math.isclose(own, whole, rel_tol=0.003):
        figure = "nearly the sum"
    elif own not in times and own % 1 and math.isclose(own, whole / len(times), rel_tol=0.001):
        figure = "the mean"
    else:
        return
    yield Doubt(
        f"{reading.sheet.place(last)} was read as a task, but its time is {figure} of the others.",
        "If it is none",
        {"rows": _as_flag(others)},
        "If it is none, delete it.",
    )


def _totals_among_chosen_rows(reading: Reading) -> Iterator[str]:
    """An open range also takes in a total that is added later."""
    if not reading.options.get("rows"):
        return
    sheet, tasks = reading.sheet, reading.rows.tasks
    time = reading.time_column.index
    if totals := [row for row in tasks if Label.PLAIN in map(label_of, sheet.rows[row][:time])]:
        yield (
            f"--rows makes tasks of {sheet.rows_named(totals)}, whose label is that of a total or "
            "a setting. If it is no task, leave it out of --rows."
        )


def _dropped(reading: Reading) -> Iterator[tuple[int, str]]:
    """Each with its label and its time. A word for a total or a setting is evidence enough."""
    sheet, times = reading.sheet, [column.index for column in reading.layout.having("time")]
    for row, reason in reading.rows.reasons.items():
        cells = (text_of(sheet.cell(row, at)) for at in times)
        timed = [text for text in cells if len(text) <= 20 and re.search("[1-9]", text)]
        if timed and reason in (NOTE, LEFT_OUT) and not any(map(label_of, sheet.rows[row])):
            labels = [text_of(it)[:40] for it in sheet.rows[row][: times[0]] if it != ""]
            yield row, ": ".join([*labels[:1], timed[0]])


def _around_the_last_gap(reading: Reading) -> tuple[Sequence[int], Sequence[int]]:
    """The tasks above it, and the few under it. There are none if the links or a flag vouch."""
    tasks, skipped = reading.rows.tasks, reading.rows.reasons
    if reading.has_links or reading.options.get("rows") or tasks[-1] - tasks[0] == len(tasks) - 1:
        return tasks, ()
    gaps = [
        at
        for at, (above, under) in enumerate(pairwise(tasks), start=1)
        if under > above + 1 and under - 1 not in skipped  # A heading starts a section.
    ]
    if not gaps or 2 * gaps[-1] <= len(tasks):
        return tasks, ()
    return tasks[: gaps[-1]], tasks[gaps[-1] :]


def _label_column(reading: Reading, rows: Sequence[int]) -> int | None:
    """The first that has words in all these rows."""
    named = [*reading.layout.having("name"), *reading.layout.having("task")]
    for column in [*(each.index for each in named), *reading.unused]:
        if not any(cell == "" or is_number(cell) for cell in reading.sheet.column(column, rows)):
            return column
    return None


def _lacking(reading: Reading, head: Sequence[int], tail: Sequence[int]) -> list[str]:
    """The columns that every row of the head fills, and no row of the tail."""
    sheet, layout = reading.sheet, reading.layout
    return [
        repr(layout.title(at))
        for at in [*(column.index for column in layout.columns), *reading.unused]
        if set(sheet.column(at, tail)) == {""} and "" not in sheet.column(at, head)
    ]


def _as_flag(rows: Sequence[int]) -> str:
    """As in `2-9,12`."""
    return ",".join(spans_of(rows, lambda row: str(row + 1)))
