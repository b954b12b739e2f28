"""Find the sheet that holds the task table, and its header row."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from ergobalance.base.errors import InputError, listing
from ergobalance.base.units import AREA, TIME
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import Sheet, is_number, sheet_named, text_of
from ergobalance.formats.table.headers import (
    HEADER_SEARCH_ROWS,
    WHOLE_HEADER,
    Certainty,
    chosen_in,
    header_likeness,
    meaning_of,
)
from ergobalance.formats.table.proposals import Proposal, Undecided
from ergobalance.formats.table.vocabulary import TOTALS, key_of

_MOST_COLUMNS = 500


@dataclass(frozen=True)
class Header:
    """A sheet's header row, with its texts and how much it looks like a header."""

    sheet: Sheet
    row: int | None
    """`None` for a table that has no header."""
    first_row: int
    """The first row under the header."""
    texts: list[str]
    likeness: int = 0

    @property
    def is_whole(self) -> bool:
        """Returns whether the header names both a task and a time."""
        return self.likeness > WHOLE_HEADER


def find_header(sheets: Sequence[Sheet], options: ReadOptions) -> Header:
    """Returns the header of the task table, on the sheet that is named or that fits best."""
    name = options.get("sheet")
    names = listing([repr(sheet.name) for sheet in sheets if sheet.name])
    if name is not None:
        if sheet := sheet_named(sheets, name):
            return header_of(sheet, options)
        raise InputError(f"There is no sheet {name!r}. The file's sheets: {names or 'none'}.")
    headers = [header_of(sheet, options) for sheet in sheets if not sheet.hidden]
    if not headers:
        raise InputError(f"The workbook shows no sheet. Name one of {names} with --sheet.")
    tables = [header for header in headers if header.is_whole]
    tables = [header for header in tables if not header.sheet.is_transposed] or tables
    if len(tables) > 1:
        named = listing([repr(header.sheet.name) for header in tables], 40)
        raise Undecided(
            f"Several sheets hold a task table: {named}.",
            (Proposal({"sheet": header.sheet.name}, is_likely=True) for header in tables),
            "Choose one with --sheet.",
        )
    return max(
        tables or headers,
        key=lambda header: (_has(header.texts, "time"), header.likeness, len(header.sheet.rows)),
    )


def header_of(sheet: Sheet, options: ReadOptions) -> Header:
    """Returns a sheet's header. Where the tasks run across, its sheet is the transposed one."""
    chosen, transpose = options.get("columns") or {}, options.get("transpose")
    sheet = sheet.transposed() if transpose else sheet
    if (number := options.get("header_row")) is not None:
        return _header_in(sheet, int(number) - 1, chosen)
    header = _top_header(sheet, chosen)
    is_sure = transpose is not None or (header.is_whole and _has(header.texts, "time"))
    if not is_sure and _runs_across(sheet, chosen):
        return _top_header(sheet.transposed(), chosen)
    return header


def _header_in(sheet: Sheet, row: int, chosen: Mapping[str, str]) -> Header:
    """Returns the header in a given row. The row -1 stands for no header."""
    if row >= len(sheet.rows):
        return Header(sheet, row, row + 1, [])
    if row < 0:
        return Header(sheet, None, 0, [""] * max(map(len, sheet.rows), default=0))
    texts, first_row = _texts(sheet, row)
    return Header(sheet, row, first_row, texts, header_likeness(texts, chosen))


def _has(headers: Sequence[str], role: str) -> bool:
    meanings = filter(None, map(meaning_of, headers[:_MOST_COLUMNS]))
    return any(meaning.role == role and meaning.certainty < Certainty.HINT for meaning in meanings)


def _runs_across(sheet: Sheet, chosen: Mapping[str, str]) -> bool:
    """Returns whether a column of headers has the tasks to its right."""
    for column in range(5):
        labels = {
            row: text_of(sheet.cell(row, column))
            for row in range(min(len(sheet.rows), HEADER_SEARCH_ROWS))
            if sum(cell != "" for cell in sheet.rows[row][column:]) > 2
        }
        known = [text for text in labels.values() if meaning_of(text) or chosen_in([text], chosen)]
        if 2 * len(known) < len(labels):
            continue
        for row, label in labels.items():
            numbers = sum(cell != "" and is_number(cell) for cell in sheet.rows[row][column:])
            is_time = _has([label], "time") or "time" in chosen_in([label], chosen)
            # Under a table of tasks, a row "min" may as well hold each column's least value.
            is_unit = meaning_of(label) and TIME.unit(key_of(label)) and numbers > len(labels)
            if numbers > 1 and (is_time or is_unit):
                return True
    return False


def _top_header(sheet: Sheet, chosen: Mapping[str, str]) -> Header:
    """Returns the row with known words, or at least with words above the columns of numbers."""
    filled = (row for row, cells in enumerate(sheet.rows) if cells.count("") < len(cells))
    sample = {
        row: sheet.rows[row][:_MOST_COLUMNS] for row in islice(filled, 2 * HEADER_SEARCH_ROWS)
    }
    numbers = {
        row: {column for column, cell in enumerate(cells) if is_number(cell)}
        for row, cells in sample.items()
    }
    counts = Counter(column for columns in numbers.values() for column in columns)
    numeric = [column for column, count in counts.items() if 2 * count >= max(counts.values())]
    timed_rows = [row for row in sample if numbers[row].intersection(numeric)]
    width = max(map(len, sample.values()), default=0)
    counted = list(map(str, range(width)))

    def merit(row: int) -> tuple[int, bool, int, int]:
        texts = [cell for cell in sample[row] if isinstance(cell, str) and cell]
        likeness = header_likeness(texts, chosen)
        under = [column for column in numeric if sheet.cell(row, column) != ""]
        words = len(under) - 2 * len(numbers[row].intersection(under))
        is_near_top = not timed_rows or row <= timed_rows[len(timed_rows) // 2]
        if not is_near_top or len(sample[row]) - sample[row].count("") < min(2, width):
            words = min(words, 0)
        # One known word may be chance, as with a task called Label.
        is_first = not timed_rows or row <= timed_rows[0]
        is_counted = is_first and width > 1 and list(map(text_of, sample[row])) == counted
        is_known = likeness > 1 or is_counted or (is_first and _has(texts, "task"))
        points = max(1, words + likeness) if is_known else words
        return len(chosen_in(texts, chosen)), likeness > WHOLE_HEADER, points, -row

    named, _, points, row = max(map(merit, islice(sample, HEADER_SEARCH_ROWS)), default=(0,) * 4)
    if not named and points <= 0:
        # A title holds one cell, and so may a line that gives the number of tasks.
        rows = (
            row for row in timed_rows if len(sample[row]) - sample[row].count("") >= min(2, width)
        )
        return Header(sheet, None, next(rows, 0), [""] * max(map(len, sheet.rows), default=0))
    return _header_in(sheet, -row, chosen)


def _texts(sheet: Sheet, row: int) -> tuple[list[str], int]:
    """Returns the headers and the first row under them. A row of units or sub-headers joins in."""
    width = max(map(len, sheet.rows[row : row + 2]))
    above, top, below = (
        [" ".join(text_of(sheet.cell(line, column)).split()) for column in range(width)]
        if 0 <= line < len(sheet.rows)
        else [""] * width
        for line in (row - 1, row, row + 1)
    )
    # A header that is merged down has its text in the row above.
    merged_down = {left for first, left, last, _ in sheet.merged if first == row - 1 < last}
    top = [
        above[column] if column in merged_down and not text else text
        for column, text in enumerate(top)
    ]
    for first, left, _, right in sheet.merged:
        if first == row and _has(top[left : left + 1], "predecessors"):
            spanned = range(left, min(right + 1, width))
            top[left : right + 1] = [f"{top[left]} {column - left + 1}" for column in spanned]
    if _is_second_header(top, below):
        group = ""
        for column, text in enumerate(below):
            group = top[column] or group
            if key_of(text):
                top[column] = _joined(group, text)
        return top, row + 2
    return top[: len(sheet.rows[row])], row + 1


def _is_unit(text: str) -> bool:
    return bool(TIME.unit(key_of(text)) or AREA.unit(key_of(text)))


def _is_second_header(top: Sequence[str], below: Sequence[str]) -> bool:
    filled = {column: text for column, text in enumerate(below) if key_of(text)}
    if filled and all(_is_unit(text) or meaning_of(text) for text in filled.values()):
        return True
    # Or the parts of a header that spans several columns, with nothing under the other headers.
    numbers = [text for text in filled.values() if is_number(text)]
    spans = any(
        meaning_of(top[column]) and column + 1 in filled and not top[column + 1]
        for column in filled
    )
    is_alone = any(meaning_of(text) and column not in filled for column, text in enumerate(top))
    return spans and is_alone and numbers == [str(column + 1) for column in range(len(numbers))]


def _joined(group: str, text: str) -> str:
    if _is_unit(text):
        return f"{group} ({text.strip('()[]')})"
    meaning, spanning = meaning_of(text), meaning_of(group)
    if not spanning or (meaning and meaning.certainty < Certainty.HINT):
        return text
    if spanning.role != "time":
        return f"{group} {text}"
    product = None if key_of(text) in TOTALS else text
    return "_".join(filter(None, ("time", product, spanning.unit)))
