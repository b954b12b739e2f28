"""Excel 97-2003 workbooks, and other files in the same kind of container."""

from typing import Any

from ergobalance.formats.sheet import MOST_CELLS, NOT_CALCULATED, Sheet
from ergobalance.formats.workbook.binary import error_text, runs_of
from ergobalance.formats.workbook.grid import Grid, unit_in_format
from ergobalance.formats.workbook.process import marked_sheets, started
from ergobalance.formats.workbook.refusals import PASSWORD, Unreadable, not_a_workbook

# By the name of a stream in the container.
_REFUSALS = {
    "EncryptedPackage": PASSWORD,
    "WordDocument": not_a_workbook("a Word document"),
    "PowerPoint Document": not_a_workbook("a PowerPoint presentation"),
}


def xls_sheets(content: bytes) -> list[Sheet]:
    """Returns the sheets of an xls file. Another kind of document raises `Unreadable`."""
    try:
        with (
            started("stored_values", content, MOST_CELLS) as values,
            started("xls_marks", content) as marks,
        ):
            if (by_sheet := marks()) is not None:
                return marked_sheets(values(), {name: _grid(by_sheet[name]) for name in by_sheet})
    except Unreadable:
        for stream, refusal in _REFUSALS.items():
            if stream.encode("utf-16-le") in content:
                raise Unreadable(refusal) from None
        raise
    # Excel also encrypts an xls file whose structure is protected, and opens it without asking.
    raise Unreadable(f"{PASSWORD} If it opens without a password, just save it as xlsx.")


def _grid(marks: dict[str, Any]) -> Grid:
    grid = Grid(
        cells={place: error_text(code) for place, code in marks["errors"].items()},
        hidden_rows=[range(row, row + 1) for row in marks["rows"]],
        hidden_columns=[range(column, column + 1) for column in marks["columns"]],
    )
    grid.cells.update(dict.fromkeys(marks["unknown"], NOT_CALCULATED))
    for (row, column), (text, changes) in marks["runs"].items():
        grid.strike(row, column, runs_of(text, changes))
    units = {code: unit_in_format(code) for code in set(marks["formats"].values())}
    for place, number_format in marks["formats"].items():
        if unit := units[number_format]:
            grid.shown_units[place] = unit
    return grid
