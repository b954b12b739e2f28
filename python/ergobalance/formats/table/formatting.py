"""What a spreadsheet shows beyond its values: merged, struck-through and hidden cells."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ergobalance.base.errors import listing
from ergobalance.formats.sheet import Cell, Sheet, text_of
from ergobalance.formats.table.layout import Layout

_TEXTS = ("task", "name")


def without_struck_text(sheet: Sheet) -> Sheet:
    """Where a part of a cell is struck through, the rest counts. A wholly struck cell stays."""
    return sheet.with_cells({place: text for place, text in sheet.struck.items() if text})


def filled_down(sheet: Sheet) -> Sheet:
    """For a second table, such as an edge list: a merged cell counts for each of its rows."""
    cells = {
        (row, left): sheet.cell(top, left)
        for top, left, bottom, _ in sheet.merged
        for row in range(top + 1, min(bottom + 1, len(sheet.rows)))
    }
    return sheet.with_cells(cells)


def unmerged(layout: Layout) -> Layout:
    """A merged cell counts for each row that it covers, and for each column of its own role."""
    sheet, cells = layout.sheet, dict[tuple[int, int], Cell]()
    role_at = {column.index: column.role for column in layout.columns}
    for top, left, bottom, right in sheet.merged:
        role = role_at.get(left)
        alike = [at for at in role_at if left < at <= right and role_at[at] == role not in _TEXTS]
        if layout.first_row <= top < len(sheet.rows):
            for row in range(top, min(bottom + 1, len(sheet.rows))):
                cells |= {(row, column): sheet.cell(top, left) for column in (left, *alike)}
    return replace(layout, sheet=sheet.with_cells(cells))


def with_tall_tasks_joined(layout: Layout) -> Layout:
    """Rows that share one merged id and have one time between them are one task."""
    sheet, cells = layout.sheet, dict[tuple[int, int], Cell]()
    ids = [column.index for column in layout.having("task")]
    spans = {(top, left): bottom for top, left, bottom, _ in sheet.merged}
    for (top, left), bottom in spans.items():
        rows = range(top, min(bottom + 1, len(sheet.rows)))
        if left not in ids or top < layout.first_row or len(rows) < 2:
            continue
        if all(
            spans.get((top, time.index)) == bottom
            or all(sheet.cell(row, time.index) == "" for row in rows[1:])
            for time in layout.having("time")
        ):
            for column in range(len(layout.headers)):
                values = [*dict.fromkeys(sheet.cell(row, column) for row in rows)]
                values = [each for each in values if each != ""]
                cells |= {(row, column): "" for row in rows}
                joined = "\n".join(map(text_of, values))
                cells[top, column] = values[0] if len(values) == 1 else joined
    return replace(layout, sheet=sheet.with_cells(cells))


def merged_time_warnings(layout: Layout, tasks: Collection[int]) -> Iterator[str]:
    sheet, times = layout.sheet, [column.index for column in layout.having("time")]
    tasks = set(tasks if sheet.merged else ())
    if shared := [
        sheet.address(top, left)
        for top, left, bottom, _ in sheet.merged
        if left in times and len(tasks.intersection(range(top, bottom + 1))) > 1
    ]:
        yield (
            f"A time is merged over several tasks at {listing(shared)}, and each of them was given "
            "all of it. If it is their total, unmerge the cell and give each task its own time."
        )


def formatting_warnings(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> Iterator[str]:
    """For the cells that were read. Formatting never removes a task or a link."""
    where = f"In {sheet.title}, "
    if hidden := [row for row in rows if row in sheet.hidden_rows]:
        yield (
            f"{where}hidden or filtered rows were read like the others: "
            f"{sheet.rows_named(hidden)}. Delete any that do not belong to the line."
        )
    if hidden := [column for column in columns if column in sheet.hidden_columns]:
        named = replace(sheet, is_transposed=not sheet.is_transposed).rows_named(hidden)
        yield f"{where}hidden columns were read like the others: {named}."
    read = set(rows if sheet.struck else ())
    struck = sorted((row, at) for row, at in sheet.struck if row in read and at in columns)
    if wholly := [place for place in struck if not sheet.struck[place]]:
        yield (
            f"{where}cells that are struck through were read like the others, in "
            f"{sheet.rows_named(sorted({row for row, _ in wholly}))} "
            f"({listing([sheet.address(*place) for place in wholly])}). "
            "Delete what no longer applies."
        )
    if partly := [sheet.address(*place) for place in struck if sheet.struck[place]]:
        yield f"{where}text that is struck through was left out of the cells {listing(partly)}."
