"""Rows with a time that were skipped without evidence, or taken for tasks without any."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ergobalance.base.finding import Finding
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
    """Raises `Refused` if the last rows may as well be tasks as notes or settings."""
    _refuse_scratch_rows(reading)
    _refuse_a_last_row_like_a_task(reading)


def _refuse_a_last_row_like_a_task(reading: Reading) -> None:
    """Refuses a skipped row right under the tasks with an unknown label and a time like theirs."""
    tasks, time = reading.rows.tasks, reading.time_column.index
    row, dropped = tasks[-1] + 1, dict(_dropped(reading))
    if row not in dropped or reading.options.get("rows") or row + 1 in reading.rows.reasons:
        return
    labels = [
        text_of(reading.sheet.cell(row, column.index)) for column in reading.layout.having("task")
    ]
    row_time, times = (
        number_in(reading.sheet.cell(row, time)),
        list(filter(None, reading.numbers(time))),
    )
    is_named = any(label and not label.endswith(":") for label in labels)
    if is_named and row_time and times and min(times) / 2 <= row_time <= max(times):
        raise Refused(
            f"{reading.sheet.place(row)} ({dropped[row]}) may be a task or a setting, since its id "
            "is unlike the others.",
            [Proposal({"rows": _as_flag(rows)}, is_likely=True) for rows in ([*tasks, row], tasks)],
        )


def _refuse_scratch_rows(reading: Reading) -> None:
    """Refuses rows under a gap that lack a name or repeat one: they may be someone's working."""
    head, tail = _around_the_last_gap(reading)
    if not tail or (column := _label_column(reading, head)) is None:
        return
    labels = set(reading.sheet.column(column, head))
    tail_labels = reading.sheet.column(column, tail)
    has_codes = not reading.are_ids_made_up and shape_of(reading.ids[-1]) != WORDS
    lacking = _lacking(reading, head, tail)
    # Where gaps part the sections, the last may well repeat the steps of another.
    is_only_gap = head[-1] - head[0] == len(head) - 1
    repeats = labels.issuperset(tail_labels) and (is_only_gap or lacking)
    if not has_codes and ("" in tail_labels or repeats or len(lacking) > 1):
        raise Refused(
            f"Under a gap, {reading.sheet.rows_named(tail)} may be tasks or only notes, since they "
            "repeat a name from above, or lack cells that every task above has.",
            [Proposal({"rows": _as_flag(rows)}, is_likely=True) for rows in (head, [*head, *tail])],
        )


def doubtful_rows(reading: Reading) -> Iterator[Doubt | Finding]:
    """Yields a warning for rows that were read as tasks, or skipped, on weak evidence."""
    sheet, (head, tail) = reading.sheet, _around_the_last_gap(reading)
    if tail and (lacking := _lacking(reading, head, tail)):
        warning = Finding(
            "sparse_rows_under_gap",
            "Under a gap, {where} lack the {headers!r} that every task above has, but were read as "
            "tasks.",
            headers=lacking,
            **sheet.about_rows(tail),
        )
        offer = "{finding} If they are none, this gives {summary}: {flags}"
        advice = "{finding} If they are none, delete them."
        yield Doubt(warning, offer, {"rows": _as_flag(head)}, advice)
    *others, last = reading.rows.tasks
    column = _label_column(reading, others) if reading.are_ids_made_up and others[1:] else None
    if column is not None and sheet.cell(last, column) == "":
        yield Finding(
            "last_row_unnamed",
            "{place} has a time but no name, and was read as a task.",
            **sheet.about_row(last),
        )
    yield from _last_row_like_a_figure(reading)
    yield from _totals_among_chosen_rows(reading)
    if dropped := dict(_dropped(reading)):
        warning = Finding(
            "timed_rows_skipped",
            "These have a time, but were not read as tasks: {labels:6}.",
            labels=[f"{sheet.rows_named([row])} ({text})" for row, text in dropped.items()],
            **sheet.location(dropped),
        )
        yield Doubt(
            warning,
            "{finding} If they are tasks, this gives {summary}: {flags}",
            {"rows": _as_flag(sorted([*reading.rows.tasks, *dropped]))},
            "{finding} If they are tasks, give each an id like the others, and a plain time.",
        )


def _last_row_like_a_figure(reading: Reading) -> Iterator[Doubt]:
    """Yields a doubt if the last time is about the sum or the mean of the others.

    That shows a mean, or a total that is out of date, under a label in any language.
    """
    *others, last = reading.rows.tasks
    is_named = reading.are_ids_made_up or shape_of(reading.ids[-1]) == WORDS
    if len(others) < _BEYOND_CHANCE or not is_named or reading.options.get("rows"):
        return
    linked = reading.layout.having(*LINK_ROLES)
    if any(reading.sheet.cell(last, column.index) != "" for column in linked):
        return
    *times, last_time = (time or 0 for time in reading.numbers(reading.time_column.index))
    total, about = math.fsum(times), reading.sheet.about_row(last)
    is_unusual = last_time not in times and last_time % 1 != 0
    # An exact total was skipped already, or has its warning.
    is_exact_total = math.isclose(last_time, total, rel_tol=0.003)
    if math.isclose(last_time, total, rel_tol=0.1) and not is_exact_total:
        warning = Finding(
            "last_row_near_sum",
            "{place} was read as a task, but its time is nearly the sum of the others.",
            **about,
        )
    elif is_unusual and math.isclose(last_time, total / len(times), rel_tol=0.001):
        warning = Finding(
            "last_row_is_mean",
            "{place} was read as a task, but its time is the mean of the others.",
            **about,
        )
    else:
        return
    offer = "{finding} If it is none, this gives {summary}: {flags}"
    yield Doubt(warning, offer, {"rows": _as_flag(others)}, "{finding} If it is none, delete it.")


def _totals_among_chosen_rows(reading: Reading) -> Iterator[Finding]:
    """Yields a warning if `--rows` takes in a total, as an open range does with a later one."""
    if not reading.options.get("rows"):
        return
    sheet, tasks = reading.sheet, reading.rows.tasks
    time = reading.time_column.index
    if totals := [row for row in tasks if Label.PLAIN in map(label_of, sheet.rows[row][:time])]:
        yield Finding(
            "total_among_chosen_rows",
            "--rows makes tasks of {where}, whose label is that of a total or a setting. If it is "
            "no task, leave it out of --rows.",
            **sheet.about_rows(totals),
        )


def _dropped(reading: Reading) -> Iterator[tuple[int, str]]:
    """Yields each skipped row that has a time, with its label and that time.

    One with a word for a total or a setting is left out, since that is evidence enough.
    """
    sheet, times = reading.sheet, [column.index for column in reading.layout.having("time")]
    for row, reason in reading.rows.reasons.items():
        cells = (text_of(sheet.cell(row, index)) for index in times)
        timed = [text for text in cells if len(text) <= 20 and re.search("[1-9]", text)]
        if timed and reason in (NOTE, LEFT_OUT) and not any(map(label_of, sheet.rows[row])):
            labels = [text_of(cell)[:40] for cell in sheet.rows[row][: times[0]] if cell != ""]
            yield row, ": ".join([*labels[:1], timed[0]])


def _around_the_last_gap(reading: Reading) -> tuple[Sequence[int], Sequence[int]]:
    """Returns the tasks above the last gap, and the few under it, if no link or flag vouches."""
    tasks, skipped = reading.rows.tasks, reading.rows.reasons
    if reading.has_links or reading.options.get("rows") or tasks[-1] - tasks[0] == len(tasks) - 1:
        return tasks, ()
    gaps = [
        position
        for position, (above, under) in enumerate(pairwise(tasks), start=1)
        if under > above + 1 and under - 1 not in skipped  # A heading starts a section.
    ]
    if not gaps or 2 * gaps[-1] <= len(tasks):
        return tasks, ()
    return tasks[: gaps[-1]], tasks[gaps[-1] :]


def _label_column(reading: Reading, rows: Sequence[int]) -> int | None:
    """Returns the first column that has words in all these rows."""
    named = [*reading.layout.having("name"), *reading.layout.having("task")]
    for column in [*(label.index for label in named), *reading.unused]:
        if not any(cell == "" or is_number(cell) for cell in reading.sheet.column(column, rows)):
            return column
    return None


def _lacking(reading: Reading, head: Sequence[int], tail: Sequence[int]) -> list[str]:
    """Returns the headers of the columns that every row of the head fills, and none of the tail."""
    sheet, layout = reading.sheet, reading.layout
    return [
        layout.title(index)
        for index in [*(column.index for column in layout.columns), *reading.unused]
        if set(sheet.column(index, tail)) == {""} and "" not in sheet.column(index, head)
    ]


def _as_flag(rows: Sequence[int]) -> str:
    """Returns the rows as `--rows` takes them, as in `2-9,12`."""
    return ",".join(spans_of(rows, lambda row: str(row + 1)))
