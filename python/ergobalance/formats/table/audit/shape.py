"""Whether the table has one row for each task at all."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from ergobalance.base.errors import listing
from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import text_of
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.headers import Certainty, meaning_of
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.numbers import number_in
from ergobalance.formats.table.proposals import Proposal, Refused
from ergobalance.formats.table.row_traits import shape_of
from ergobalance.formats.table.time_proposals import across, other_separators
from ergobalance.formats.table.vocabulary import RESULT_WORDS, TASK_NOUNS, has_word

_SEVERAL_NUMBERS = re.compile(r"\d[\d.]*([ ,;|\t]+\d[\d.]*)+")
_SEVERAL_IDS = re.compile(r"[A-Z]?\d{0,4}(?<=\w)(?:(?:[,;] ?| )(?=\w)[A-Z]?\d{0,4}\b)++")


def refuse_other_shapes(reading: Reading) -> None:
    """Raises `Refused` if the table seems not to have one row for each task."""
    _refuse_unsplit_ids(reading)
    _refuse_tasks_across(reading)
    _refuse_a_long_row(reading)
    _refuse_results(reading)


def _refuse_unsplit_ids(reading: Reading) -> None:
    """Refuses ids such as `1 36 2 3`, which show that a text file was split at the wrong mark."""
    sheet = reading.sheet
    has_header = reading.layout.header_row is not None
    if has_header or reading.options.get("separator") or not sheet.separator:
        return
    for column in reading.layout.having("task"):
        texts = [text_of(sheet.cell(row, column.index)) for row in range(len(sheet.rows))]
        rows = [row for row, text in enumerate(texts) if _SEVERAL_NUMBERS.fullmatch(text)]
        if 2 * len(rows) > len(reading.ids) and any(len(texts[row].split()) > 2 for row in rows):
            raise Refused(
                f"{sheet.place(rows[0], column.index)} holds {texts[rows[0]]!r}, which is several "
                f"numbers and no id. The cells were split at {sheet.separator!r}.",
                other_separators(sheet, reading.options),
                "Name the mark between the cells with --separator.",
            )


def _refuse_tasks_across(reading: Reading) -> None:
    """Refuses a few rows with many columns of numbers whose headers look like the time's."""
    layout, time = reading.layout, reading.time_column
    known = meaning_of(time.header)
    if reading.options.get("transpose") is not None or (known and known.certainty < Certainty.HINT):
        return
    alike = [
        index
        for index in reading.unused
        if shape_of(layout.headers[index]) == shape_of(layout.headers[time.index])
        if index in reading.unexplained_numbers
    ]
    is_wide = len(alike) > len(reading.ids) and (
        layout.header_row is not None or len(reading.ids) < 3
    )
    if is_wide and (proposals := list(across(reading.sheet, reading.options))):
        raise Refused(
            f"With {time.header!r} as the time, the table has more columns of unused numbers than "
            "tasks. If each column is a task, it must be transposed.",
            [*proposals, Proposal({"transpose": False})],
        )


def _refuse_a_long_row(reading: Reading) -> None:
    """Refuses a row that runs on with numbers which no header explains and which name no task."""
    sheet, tasks = reading.sheet, reading.rows.tasks
    if reading.layout.header_row is not None or reading.options.get("rows"):
        return
    sparse = [index for index in reading.unused if 2 * reading.cells(index).count("") > len(tasks)]
    if not sparse:
        return
    known = {*reading.ids, "0"}
    for row in tasks:
        cells = [id_of(sheet.cell(row, index)) for index in sparse]
        stray = [cell for cell in cells if cell not in known and number_in(cell) is not None]
        if len(stray) > 2:
            raise Refused(
                f"{sheet.place(row)} runs on with numbers that the other rows lack and that name "
                f"no task: {listing(stray)}. So the table does not have one row for each task. "
                "Put each task in a row of its own, under a header such as task,time,predecessors."
            )


def _refuse_results(reading: Reading) -> None:
    """Refuses a table such as a solver's log: it has times, but no links, risks or tasks."""
    layout, times = reading.layout, reading.layout.having("time")
    roles = {column.role for column in layout.columns} - {"time", "station"}
    if reading.has_links or reading.is_time_chosen or roles - {"task", "name"}:
        return
    others = (layout.headers[index] for index in reading.unused)
    headers = list(chain(others, (column.header for column in layout.columns)))
    results = [header for header in headers if has_word(header, RESULT_WORDS)]
    labels = [column.header for column in layout.having("task", "name")]
    if any(has_word(header, TASK_NOUNS) for header in labels) and not _are_counts(reading):
        is_doubtful = len(results) > 2
    elif labels or not all(map(reading.holds_numbers, reading.unused)):
        is_doubtful = len(results) > 1 or any(header in results for header in labels)
    else:
        is_doubtful = bool(results) or len(reading.unexplained_numbers) > 1
    if is_doubtful:
        named = listing([repr(header) for header in layout.headers if header], 20)
        flags = {column.meaning.label: reading.name_of(column.index) for column in times}
        raise Refused(
            f"{times[0].header!r} holds times, but nothing shows that the rows are tasks: there "
            f"are no links and no risks, and the headers {named} could be those of results.",
            [Proposal({"columns": flags}, "if each row is a task", is_likely=True)],
        )


def _are_counts(reading: Reading) -> bool:
    """Returns whether the ids are sizes of problems, as 20, 50 and 100 under `Tasks` are."""
    headers = [column.header for column in reading.layout.having("task", "name")]
    if len(headers) > 1 or not all(task.isdecimal() and len(task) < 9 for task in reading.ids):
        return False
    numbers = list(map(int, reading.ids))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return headers[0].lower().endswith("s") and len(steps) > 1 and 1 not in steps


def rows_of_several_tasks(reading: Reading) -> Iterator[Finding]:
    """Yields a warning if each row seems to be a station, as a balanced line is often printed."""
    stations = reading.layout.having("station")
    if not stations or reading.has_links or reading.are_ids_made_up:
        return
    lists = [task for task in reading.ids if _SEVERAL_IDS.fullmatch(task)]
    if 2 * len(lists) > len(reading.ids) == len(set(reading.cells(stations[0].index))):
        yield Finding(
            "several_tasks_in_a_row",
            "Each row was read as one task, but {example!r} looks like the several tasks of a "
            "station. To let them move, give each a row with its own time.",
            tasks=lists,
            example=lists[0],
        )
