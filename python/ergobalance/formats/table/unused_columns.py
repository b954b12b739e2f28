"""The columns that are not read: a saved table keeps them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ergobalance.base.exact import plain
from ergobalance.formats.sheet import Cell, is_not_given, text_of
from ergobalance.formats.table.headers import concern_of
from ergobalance.formats.table.layout import Layout
from ergobalance.model.kept_columns import STAFFING, KeptColumn

WORKED_OUT = re.compile(
    r"moved_from|station_person|(line|position|operators|leg|side|start)_of_\d+"
)


def kept_columns(
    layout: Layout, rows: Sequence[int], ids: Sequence[str], flagged: Mapping[int, KeptColumn]
) -> Iterator[KeptColumn]:
    """Yields the columns without a role. `flagged` holds those that were read for a flag."""
    for index in layout.unused():
        if index in flagged:
            yield flagged[index]
            continue
        header, kept = layout.title(index), kept_cells(layout, index, rows, ids)
        # What a saved table adds is worked out again when it is saved again.
        is_level = header == "level" and set(kept.values()) <= {"L1", "L2", "L3", "L4"}
        if kept and header == STAFFING:
            yield KeptColumn(header, kept, STAFFING)
        elif kept and not is_level and not WORKED_OUT.fullmatch(header):
            concern = None if index in layout.parts else concern_of(header, layout.products)
            is_blank = concern and all(map(is_not_given, kept.values()))
            yield KeptColumn(header, kept, None if is_blank else concern)


def kept_cells(
    layout: Layout, index: int, rows: Sequence[int], ids: Sequence[str]
) -> dict[str, str | float]:
    """Returns a column's filled cells by task id, as plain text or numbers."""
    cells = layout.sheet.column(index, rows)
    kept = {cell: _kept(cell) for cell in set(cells)}
    return {task: kept[cell] for task, cell in zip(ids, cells, strict=True) if cell != ""}


def _kept(cell: Cell) -> str | float:
    """Returns a cell as text, or as a number if it is exactly a number's spelling, unlike `007`."""
    text = text_of(cell)
    if isinstance(cell, int | float):
        return plain(cell) if abs(cell) < 1e15 else text
    is_number = re.fullmatch(r"-?\d{1,15}(\.\d{1,15})?", text) and text_of(float(text)) == text
    return plain(float(text)) if is_number and text != "-0" else text
