"""What to try with a table in which no header names the time."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from ergobalance.formats.options import SEPARATOR_NAMES, ReadOptions
from ergobalance.formats.sheet import Cell, Sheet, column_letter, is_not_given, text_of
from ergobalance.formats.table.formulas import HEADING, Formula
from ergobalance.formats.table.header_row import Header
from ergobalance.formats.table.headers import concern_of, meaning_of, name_for_flag, unit_of
from ergobalance.formats.table.links import id_of, means_none
from ergobalance.formats.table.numbers import number_in, numbers_in
from ergobalance.formats.table.proposals import Proposal, Undecided
from ergobalance.formats.table.vocabulary import FREQUENCY_WORDS, PRODUCT_WORDS, has_word

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 2000, 200
_MOST_SINGLE_COLUMNS, _MOST_PRODUCTS = 8, 12
_PROGRAM_TEXT = re.compile(r":=|[{}]|=\s*\[|</|.;$")
_OTHER_UNIT = re.compile(r"[%$€£]|[(\[](kg|lbs?|N|Nm|m+|cm)[)\]]")
_RATE = re.compile(r"(?i)(/|\bper) ?(hr|hour|shift|day)\b|\b(pcs|pieces|units) ?(/|per\b)")
# Readings of one time differ less than this, in most rows.
_READINGS_SPREAD = 1.6
_WHAT_IS_NEEDED = (
    "A task table has a header row, such as task,time,predecessors, and then one row for each "
    "task. ergobalance template tasks.xlsx writes an example."
)
_Numbers = dict[int, list[float | None]]
"""By column, then row."""


def missing_time(
    header: Header, used: Collection[int], options: ReadOptions, header_note: str
) -> Undecided:
    """Returns the error for a table without a time column, with the readings to try.

    `used` are the columns that have a role, and `header_note` is a sentence that lists the headers.
    """
    sheet = header.sheet
    sample = range(header.first_row, min(len(sheet.rows), header.first_row + _SAMPLE_ROWS))
    rows = [index for index in sample if any(sheet.rows[index])]
    free = [index for index in range(min(len(header.texts), _SAMPLE_COLUMNS)) if index not in used]
    numbers = {index: numbers_in(sheet, index, rows) for index in free}
    numeric = [index for index in free if _share(numbers[index]) > 0.7]
    top = sheet.rows[: header.first_row + 20]
    is_program = any(_PROGRAM_TEXT.search(text_of(cell)) for row in top for cell in row)
    if not used and (is_program or not any(map(_share, numbers.values()))):
        return Undecided("No task table was found in this file.", (), _WHAT_IS_NEEDED)
    transposed = list(across(sheet, options))
    if header.row is None:
        columns = {index: sheet.column(index, rows) for index in free}
        upright = [] if transposed and len(rows) < 3 else _by_letter(columns, numeric)
        return Undecided(
            f"{sheet.place(header.first_row)} holds data, so the table has no header row. Add one, "
            "or name the columns by letter.",
            [*transposed, *upright, *other_separators(sheet, options)],
            _WHAT_IS_NEEDED,
        )
    timelike = {
        index: cells
        for index, cells in numbers.items()
        if _may_be_a_time(header.texts[index], sheet.column(index, rows), cells)
        if index or used or numeric == [index]  # Otherwise the first column holds the ids.
    }
    upright = [] if transposed and len(rows) < 2 else _by_header(header.texts, timelike)
    return Undecided(
        f"No time column was found. {header_note}",
        [*transposed, *upright],
        f"If one of them holds the times, name it with --column time=HEADER\n  {_WHAT_IS_NEEDED}",
    )


def other_separators(sheet: Sheet, options: ReadOptions) -> Iterator[Proposal]:
    """Yields a proposal for each mark that stands between numbers in the cells of a text file."""
    if sheet.separator and options.get("separator") is None:
        text = "\n".join(text_of(cell) for row in sheet.rows[:20] for cell in row)
        for name, mark in SEPARATOR_NAMES.items():
            if mark != sheet.separator and re.search(rf"(\d{re.escape(mark)}+){{2}}\d", text):
                yield Proposal({"separator": name})


def across(sheet: Sheet, options: ReadOptions) -> Iterator[Proposal]:
    """Yields a proposal to transpose for each row that could hold the times, under one of ids."""
    filled = ([cell for cell in row if cell != ""] for row in sheet.rows[:50])
    rows = list(filter(None, filled))
    if options.get("transpose") is not None or sheet.is_transposed or len(rows) < 2:
        return
    top = list(map(text_of, rows[0][1:]))
    if len(top) <= max(len(rows), 3) or 2 * sum(map(_may_head_a_time, top)) <= len(top) + 2:
        return
    for label, *cells in rows[1:]:
        if _share(list(map(number_in, cells))) <= 0.7 or len(cells) < 0.7 * len(top):
            continue
        if number_in(label) is None and _may_head_a_time(text_of(label)):
            yield Proposal({"transpose": True, "columns": {"time": text_of(label)}})
        elif len(rows) == 2:
            columns = {"task": "A", "time": "B"}
            yield Proposal({"transpose": True, "header_row": 0, "columns": columns})


def _share(numbers: Sequence[float | None]) -> float:
    return 1 - numbers.count(None) / len(numbers) if numbers else 0


def _may_head_a_time(header: str) -> bool:
    if _RATE.search(header):
        return False
    if unit_of(header, "time") and len(header) > 1:
        return True
    if _OTHER_UNIT.search(header) or concern_of(header) or has_word(header, FREQUENCY_WORDS):
        return False
    meaning = meaning_of(header)
    return meaning is None or meaning.role in ("time", "task")


def _may_be_a_time(header: str, cells: Sequence[Cell], numbers: Sequence[float | None]) -> bool:
    known = [number for number in numbers if number is not None]
    filled = sum(not is_not_given(cell) for cell in cells)
    counts_rows = len(known) > 3 and known == [known[0] + step for step in range(len(known))]
    return len(known) > 0.7 * filled and not counts_rows and _may_head_a_time(header)


def _by_header(headers: Sequence[str], columns: _Numbers) -> Iterator[Proposal]:
    if stations := _one_filled_in_each_row(columns):
        time, station = (Formula(function, stations).text(headers) for function in ("sum", HEADING))
        about = "if each time stands under its station"
        yield Proposal({"columns": {"time": time, "station": station}}, about, is_likely=True)
    others = {index: cells for index, cells in columns.items() if index not in stations}
    numbered = list(_numbered_runs(headers, list(others)))
    for readings in numbered or _alike(others):
        time = Formula("average", readings).text(headers)
        about = "if these are readings of one time"
        yield Proposal({"columns": {"time": time}}, about, is_likely=True)
    others = {
        index: cells for index, cells in others.items() if not any(index in run for run in numbered)
    }
    # A column with one value all the way down is more likely a rating or a setting.
    varied = {
        index: cells for index, cells in others.items() if len(cells) < 4 or len(set(cells)) > 1
    }
    candidates = varied if len(columns) > 1 else others
    singles = [index for index in candidates if _share(columns[index]) > 0.7]
    singles.sort(key=lambda index: (not unit_of(headers[index], "time"), -index))
    for index in singles[:_MOST_SINGLE_COLUMNS]:
        yield Proposal({"columns": {"time": name_for_flag(headers, index)}}, is_likely=True)
    if 1 < len(varied) <= _MOST_PRODUCTS:
        names = (name_for_flag(headers, index) for index in varied)
        products = {f"time_{name}": name for name in names}
        yield Proposal({"columns": products}, "if these are the times of several products")


def _one_filled_in_each_row(columns: _Numbers) -> list[int]:
    """Returns columns of which each row fills one, as with the stations of a yamazumi chart."""
    sparse = {
        index: numbers
        for index, numbers in columns.items()
        if sum(map(bool, numbers)) <= 0.7 * len(numbers)
    }
    filled = [sum(map(bool, row)) for row in zip(*sparse.values(), strict=True)]
    return list(sparse) if len(sparse) > 1 and filled.count(1) > 0.7 * len(filled) else []


def _alike(columns: _Numbers) -> list[list[int]]:
    """Returns the columns as one run, if they are three or more and nearly agree in most rows."""
    rows = [list(filter(None, row)) for row in zip(*columns.values(), strict=True)]
    agreeing = sum(len(row) > 2 and max(row) <= _READINGS_SPREAD * min(row) for row in rows)
    return [list(columns)] if agreeing > 0.7 * len(rows) else []


def _numbered_runs(headers: Sequence[str], columns: Sequence[int]) -> Iterator[list[int]]:
    """Yields neighbours whose headers count up, as `Obs 1, Obs 2` do, but not `Model 1`."""

    def series(index: int) -> tuple[str, int] | None:
        number = re.search(r"\d{1,3}", headers[index])
        if not number or has_word(headers[index], PRODUCT_WORDS):
            return None
        return re.sub(r"\d+(st|nd|rd|th)?", "", headers[index]), int(number[0]) - index

    for key, run in groupby(columns, series):
        if key and len(readings := list(run)) > 1:
            yield readings


def _by_letter(columns: dict[int, list[Cell]], numeric: Sequence[int]) -> Iterator[Proposal]:
    """Yields roles for columns without headers, by their content.

    Ids differ from each other, predecessors name ids, and the time is a number that does not.
    """
    texts = {index: list(map(id_of, cells)) for index, cells in columns.items()}
    if not numeric:
        return
    first = min(texts)
    has_ids = numeric != [first] and len(set(texts[first])) == len(texts[first])
    ids = set(texts[first]) if has_ids else set()

    def names_ids(index: int) -> bool:
        lists = (re.split(r"[\s,;]+", text) for text in texts[index])
        named = [{word for word in words if not means_none(word)} for words in lists]
        # Some task comes first, and so has no predecessor.
        return any(named) and not all(named) and all(map(ids.issuperset, named))

    def names_later_rows(index: int) -> bool:
        row_of = {task: row for row, task in enumerate(texts[first])}
        lists = (re.split(r"[\s,;]+", text) for text in texts[index])
        steps = [
            row_of[word] - row for row, words in enumerate(lists) for word in words if word in ids
        ]
        return min(steps) > 0

    others = [index for index in texts if index != first or not has_ids]
    links = [index for index in others if names_ids(index)]
    times = [index for index in others if index in numeric and index not in links] or numeric
    direction = "successors" if links and names_later_rows(links[0]) else "predecessors"
    for time in times[:_MOST_SINGLE_COLUMNS]:
        roles = {"task": [first] if has_ids else [], "time": [time], direction: links}
        yield Proposal(
            {"columns": {role: column_letter(index[0]) for role, index in roles.items() if index}}
        )
