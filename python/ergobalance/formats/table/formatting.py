"""What a spreadsheet shows beyond its values: merged, struck-through and hidden cells."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, Sheet, text_of
from ergobalance.formats.table.layout import Layout

_TEXTS = ("task", "name")


def without_struck_text(sheet: Sheet) -> Sheet:
    """Returns the sheet without the struck-through parts of cells. A wholly struck cell stays."""
    return sheet.with_cells({place: text for place, text in sheet.struck.items() if text})


def filled_down(sheet: Sheet) -> Sheet:
    """Returns a second table, such as an edge list, with each merged cell in all of its rows."""
    cells = {
        (row, left): sheet.cell(top, left)
        for top, left, bottom, _ in sheet.merged
        for row in range(top + 1, min(bottom + 1, len(sheet.rows)))
    }
    return sheet.with_cells(cells)


def unmerged(layout: Layout) -> Layout:
    """Returns the layout with each merged cell in all its rows, and all columns of its own role."""
    sheet, cells = layout.sheet, dict[tuple[int, int], Cell]()
    role_at = {column.index: column.role for column in layout.columns}
    for top, left, bottom, right in sheet.merged:
        role = role_at.get(left)
        alike = [
            index
            for index in role_at
            if left < index <= right and role_at[index] == role not in _TEXTS
        ]
        if layout.first_row <= top < len(sheet.rows):
            for row in range(top, min(bottom + 1, len(sheet.rows))):
                cells |= {(row, column): sheet.cell(top, left) for column in (left, *alike)}
    return replace(layout, sheet=sheet.with_cells(cells))


def with_tall_tasks_joined(layout: Layout) -> Layout:
    """Returns the layout with rows that share one merged id and one time joined into one task."""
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
                values = [value for value in values if value != ""]
                cells |= {(row, column): "" for row in rows}
                joined = "\n".join(map(text_of, values))
                cells[top, column] = values[0] if len(values) == 1 else joined
    return replace(layout, sheet=sheet.with_cells(cells))


def merged_time_warnings(layout: Layout, tasks: Collection[int]) -> Iterator[Finding]:
    """Yields a warning if a time is merged over several of the rows in `tasks`."""
    sheet, times = layout.sheet, [column.index for column in layout.having("time")]
    if not sheet.merged:
        return
    task_rows, cells, rows = set(tasks), [], set[int]()
    for top, left, bottom, _ in sheet.merged:
        covered = task_rows.intersection(range(top, bottom + 1)) if left in times else set()
        if len(covered) > 1:
            cells.append(sheet.address(top, left))
            rows |= covered
    if cells:
        yield Finding(
            "time_merged_over_tasks",
            "A time is merged over several tasks at {cells}, and each of them was given all of it. "
            "If it is their total, unmerge the cell and give each task its own time.",
            cells=cells,
            **sheet.location(sorted(rows)),
        )


def formatting_warnings(
    sheet: Sheet, rows: Sequence[int], columns: Sequence[int]
) -> Iterator[Finding]:
    """Yields warnings about hidden or struck-through cells among those that were read.

    Formatting never removes a task or a link.
    """
    if hidden := [row for row in rows if row in sheet.hidden_rows]:
        yield Finding(
            "hidden_rows_read",
            "In {table}, hidden or filtered rows were read like the others: {where}. Delete any "
            "that do not belong to the line.",
            table=sheet.title,
            **sheet.about_rows(hidden),
        )
    if hidden := [column for column in columns if column in sheet.hidden_columns]:
        yield Finding(
            "hidden_columns_read",
            "In {table}, hidden columns were read like the others: {where}.",
            table=sheet.title,
            **replace(sheet, is_transposed=not sheet.is_transposed).about_rows(hidden),
        )
    if not sheet.struck:
        return
    rows_read = set(rows)
    struck = sorted(
        (row, column) for row, column in sheet.struck if row in rows_read and column in columns
    )
    if wholly := [place for place in struck if not sheet.struck[place]]:
        yield Finding(
            "struck_cells_read",
            "In {table}, cells that are struck through were read like the others, in {where} "
            "({cells}). Delete what no longer applies.",
            table=sheet.title,
            cells=[sheet.address(*place) for place in wholly],
            **sheet.about_rows(sorted({row for row, _ in wholly})),
        )
    if partly := [place for place in struck if sheet.struck[place]]:
        yield Finding(
            "struck_text_left_out",
            "In {table}, text that is struck through was left out of the cells {cells}.",
            table=sheet.title,
            cells=[sheet.address(*place) for place in partly],
            **sheet.location(sorted({row for row, _ in partly})),
        )
