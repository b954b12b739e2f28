"""The errors in a table's cells. All are reported at once, with one message for each cause."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ergobalance.base.errors import InputError, listing
from ergobalance.formats.sheet import NOT_CALCULATED, Cell, Sheet, is_error, text_of

# Up to this many errors of one kind are easier to read one by one.
_FEW = 2


class _Error(NamedTuple):
    row: int
    subject: str
    message: str


class CellErrors:
    """Gathers the errors in a sheet's cells, and groups those of one kind into one message."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.advice: dict[int, str] = {}
        """By column: what to add where most of its cells have an error."""
        self._errors: dict[int, list[_Error]] = defaultdict(list)

    def add(self, row: int, column: int, subject: str, *messages: str) -> None:
        """Notes errors in one cell. `subject` says what the cell is, as in `time of task 4`."""
        self._errors[column] += (_Error(row, subject, message) for message in messages)

    def messages(self) -> Iterator[str]:
        """Yields one message for each error, or for each group of errors that are alike."""
        for column, errors in self._errors.items():
            wrong = len({error.row for error in errors})
            filled = sum(self.sheet.cell(row, column) != "" for row in range(len(self.sheet.rows)))
            if wrong > _FEW and 2 * wrong >= filled:
                yield f"{self._together(column, errors)} {self.advice.get(column, '')}".strip()
                continue
            kinds = defaultdict(list)
            for error in errors:
                text = text_of(self.sheet.cell(error.row, column))
                kinds[re.sub(r"\d+", "", error.message.replace(text, ""))].append(error)
            for alike in kinds.values():
                groups = [alike] if len(alike) > _FEW else [[error] for error in alike]
                yield from (self._together(column, group) for group in groups)

    def _together(self, column: int, errors: list[_Error]) -> str:
        sheet, (first, *others) = self.sheet, errors
        subject = f" ({first.subject})" if first.subject else ""
        message = f"{sheet.place(first.row, column)}{subject}: {first.message}"
        cells = [
            f"{sheet.address(row, column)} ({text_of(sheet.cell(row, column))[:20] or 'empty'})"
            for row in dict.fromkeys(error.row for error in others)
            if row != first.row
        ]
        return f"{message} Such an error is also in {listing(cells)}." if cells else message


def refuse_error_value(cell: Cell) -> None:
    """Raises `InputError` if the cell holds a spreadsheet's error value, such as `#REF!`."""
    if not is_error(cell):
        return
    if cell == NOT_CALCULATED:
        raise InputError(
            f"the formula was never calculated ({cell}), so the file does not hold its result. "
            "Open the file in Excel or LibreOffice, recalculate it (Ctrl+Shift+F9) and save it."
        )
    raise InputError(f"the cell shows the error {cell}. Repair its formula, or type the value.")
