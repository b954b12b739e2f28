"""Which rows of a people table, or of a table of own times, are to be read."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.base.units import Dimension
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.formats.table.layout import Layout

# The vocabulary's words for a total are too many here: Sum and Soma are names.
_TOTAL = re.compile(r"(?i)(grand |sub)?totals?\b|(count|coverage|required|legend|gesamt|summe)\W*$")
_RULE = re.compile(r"[-=_:+ ]*|```.*")


def with_words_joined(layout: Layout) -> Layout:
    """Returns the layout with whole names, where a bare list of them was split at its spaces."""
    sheet = layout.sheet
    if not (len(layout.headers) == 1 and sheet.separator == " "):
        return layout
    rows = [[" ".join(map(text_of, row)).strip()] for row in sheet.rows]
    return replace(layout, sheet=replace(sheet, rows=[[*row] for row in rows]))


def with_shown_units(layout: Layout, dimension: Dimension) -> Layout:
    """Returns the layout with a unit from a cell's number format as if it were typed there."""
    sheet = layout.sheet
    typed = {
        place: f"{text_of(sheet.cell(*place))} {word}"
        for place, word in sheet.shown_units.items()
        if dimension.unit(word)
    }
    return replace(layout, sheet=sheet.with_cells(typed))


def body_rows(
    layout: Layout, key_column: int, warnings: list[Finding], known: Sequence[str] = ()
) -> list[int]:
    """Returns the rows under the header but for blanks, notes and totals.

    A row whose key is `known` is always read.
    """
    sheet, rows, skipped = layout.sheet, list[int](), list[int]()
    header, certain = sheet.rows[layout.first_row - 1], set(known)
    is_after_gap = has_details = False
    for row in range(layout.first_row, len(sheet.rows)):
        key = text_of(sheet.cell(row, key_column))
        filled = [cell for cell in sheet.rows[row] if not _RULE.fullmatch(text_of(cell))]
        if not filled or sheet.rows[row] == header:
            is_after_gap = True
            continue
        # A note that passed for a person would be a spare one with no limits.
        stands_apart = is_after_gap and has_details and not _goes_on(sheet, row)
        is_note = len(filled) == 1 and (stands_apart or _is_sentence(text_of(filled[0])))
        if key not in certain and (is_note or key.startswith("# ") or _TOTAL.match(key)):
            skipped.append(row)
        else:
            rows.append(row)
            is_after_gap, has_details = False, has_details or len(filled) > 1
    if skipped:
        warnings.append(
            Finding(
                "people_rows_skipped",
                "In {table}, these were skipped as notes or totals: {where}.",
                table=sheet.title,
                **sheet.about_rows(skipped),
            )
        )
    _refuse_long_rows(layout, rows)
    return rows


def _goes_on(sheet: Sheet, row: int) -> bool:
    """Tells whether the table goes on within the next rows, as one with blank rows in it does."""
    return any(len(cells) - cells.count("") > 1 for cells in sheet.rows[row + 1 : row + 3])


def _is_sentence(text: str) -> bool:
    return len(text.split()) > 5 or " = " in text or ": " in text or text.endswith(":")


def _refuse_long_rows(layout: Layout, rows: Sequence[int]) -> None:
    """In a text file, a separator inside a cell shifts every cell after it."""
    sheet, width = layout.sheet, len(layout.headers)
    if sheet.separator and (long := [row for row in rows if any(sheet.rows[row][width:])]):
        raise InputError(
            f"{sheet.title} has more cells than its header in {sheet.rows_named(long)}. Put quotes "
            f"around any cell that holds {sheet.separator!r}."
        )
