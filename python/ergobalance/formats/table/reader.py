"""From sheets to a problem: find the table, sort its rows, read its columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from typing import Any

from ergobalance.demand import weighted_time
from ergobalance.ergonomics.bands import FACTOR_OF_SCORE, Bands
from ergobalance.errors import InputError, listing, refuse
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import Cell, Sheet, text_of
from ergobalance.formats.table.edges import find_edge_list
from ergobalance.formats.table.headers import Certainty, meaning_of
from ergobalance.formats.table.id_column import mentioned_ids, with_id_column
from ergobalance.formats.table.layout import Layout, find_layout
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.precedence import read_predecessors
from ergobalance.formats.table.risks import read_risks
from ergobalance.formats.table.rows import sort_rows
from ergobalance.formats.table.shop_floor import read_shop_floor
from ergobalance.formats.table.values import Values, is_not_given
from ergobalance.formats.table.vocabulary import ROLE_OF_NAME, words_of
from ergobalance.problem import Problem
from ergobalance.task import MAX_TASKS, Task
from ergobalance.units import AREA, TIME

WEIGHTED = "weighted"
"""Beside the times by product, `time_weighted` holds their mean by demand."""
_MOST_NOTES = 5_000
_MUST_NOT_BE_MISSED = ("predecessors", "successors", "ocra", *FACTOR_OF_SCORE)


def read_table(
    sheets: Sequence[Sheet], edge_sheets: Sequence[Sheet], options: ReadOptions
) -> Inspection:
    layout = find_layout(sheets, options.get("sheet"), options.get("columns") or {})
    sheet, warnings = layout.sheet, list[str]()
    _refuse_too_many(
        sum(any(cell != "" for cell in row) for row in sheet.rows), MAX_TASKS + _MOST_NOTES
    )
    mentioned = mentioned_ids(layout)
    layout = with_id_column(layout, mentioned, warnings)
    rows = sort_rows(layout, mentioned)
    _refuse_too_many(len(rows.tasks), MAX_TASKS)
    if not rows.tasks:
        raise InputError(f"{sheet.place(layout.header_row)} has no task with a time under it.")
    layout = _without_wordy_columns(layout, rows.tasks, warnings)
    if rows.doubtful:
        numbers = listing([str(row + 1) for row in rows.doubtful])
        warnings.append(f"These rows were taken for notes, not tasks: {numbers}.")

    values = Values(layout, rows.tasks, options.get("decimal"))
    values.warnings += [*warnings, *_doubts_about_columns(layout)]
    values.faults += _overlong_rows(layout, rows.tasks)
    ids = _read_ids(values)
    others = [each for each in sheets if each is not sheet]
    # An edge list on another sheet is looked for only if the table has no links of its own.
    edges = find_edge_list(
        edge_sheets or ([] if mentioned else others), bool(edge_sheets), set(ids)
    )
    predecessors = read_predecessors(values, ids, edges)
    risks = read_risks(values, options.get("bands") or Bands())
    fields, limits = _read_quantities(values)
    fields |= read_shop_floor(values)
    fields["categories"], fields["risks"] = (
        _by_task(each, len(ids)) for each in (risks.categories, risks.risks)
    )
    for column in layout.having("name"):
        fields["name"] = list(map(text_of, values.cells(column)))

    # Faulty cells hold stand-ins, so that a loop is reported along with them.
    positions = {task: position for position, task in enumerate(ids) if task}
    try:
        tasks = [
            Task(
                task,
                predecessors=predecessors[task],
                **{name: each[at] for name, each in fields.items()},
            )
            for task, at in positions.items()
        ]
        problem = Problem(tasks, warnings=values.warnings, **limits)
    except InputError as error:
        raise InputError(*values.faults, *error.faults) from None
    refuse(values.faults)
    used = {column.index for column in layout.columns}
    return Inspection(
        problem=problem,
        format="workbook" if sheet.name else "text" if sheet.separator else "records",
        sheet=sheet.name,
        header_row=layout.header_row + 1,
        columns={column.header: column.meaning.label for column in layout.columns},
        ignored_columns=[each for at, each in enumerate(layout.headers) if each and at not in used],
        ignored_rows=[row + 1 for row in rows.ignored],
        empty_scores=risks.empty_scores,
    )


def _refuse_too_many(rows: int, most: int) -> None:
    if rows > most:
        raise InputError(f"The table has {rows:,} rows, over the limit of {MAX_TASKS:,} tasks.")


def _read_ids(values: Values) -> list[str]:
    def read(cell: Cell) -> str:
        if cell == "":
            raise InputError("the task has no id.")
        if isinstance(cell, date | time | timedelta):
            raise InputError(f"Excel has turned the id into the date {cell}. Type it as text.")
        if re.fullmatch(r"#[A-Z][A-Z/0-]+[!?]?", text_of(cell)):
            raise InputError(f"the id is the spreadsheet error {cell}.")
        return id_of(cell)

    (column,) = values.layout.having("task")
    ids, first_rows = values.each(column, read, ""), dict[str, int]()
    for row, task in zip(values.rows, ids, strict=True):
        if task and first_rows.setdefault(task, row) != row:
            values.blame(
                row, column, f"the id {task} is already used in row {first_rows[task] + 1}."
            )
    return ids


def _read_quantities(values: Values) -> tuple[dict[str, list[Any]], dict[str, Any]]:
    """The times and areas by field of `Task`, and what they say of the problem as a whole."""
    columns = values.layout.having("time")
    times, time_unit = values.quantities(columns, TIME)
    areas, area_unit = values.quantities(values.layout.having("area"), AREA)
    fields: dict[str, list[Any]] = {"time": times[0]}
    if areas:
        fields["area"] = areas[0]
    if len(columns) > 1:
        products = {
            column.meaning.qualifier or "": each
            for column, each in zip(columns, times, strict=True)
        }
        weighted = products.pop(WEIGHTED, None)
        fields["product_times"] = _by_task(products, len(values.rows))
        fields["time"] = weighted or [
            weighted_time(each, dict.fromkeys(each, 1)) for each in fields["product_times"]
        ]
        for row, *cells in zip(values.rows, *map(values.cells, columns), strict=True):
            if all(map(is_not_given, cells)):
                values.blame(row, columns[0], "the time is missing for every product.")
    return fields, {"time_unit": time_unit, "area_unit": area_unit}


def _by_task(columns: dict[str, list[float]], count: int) -> list[dict[str, float]]:
    return [{name: values[task] for name, values in columns.items()} for task in range(count)]


def _without_wordy_columns(layout: Layout, rows: Sequence[int], warnings: list[str]) -> Layout:
    """An Area that says "Body shop", or a Category that says "Manual", is not ours."""
    kept = []
    for column in layout.columns:
        doubted = (
            column.role in ("area", "category", "risk")
            and column.meaning.certainty != Certainty.CHOSEN
        )
        texts = [text_of(layout.sheet.cell(row, column.index)) for row in rows if doubted]
        if doubted and not any(re.match(r"[-+Ll]?[.,]?\d|#", text) for text in texts):
            if any(texts):
                warnings.append(f"{column.header!r} holds words and no numbers, so it was ignored.")
        else:
            kept.append(column)
    return replace(layout, columns=kept)


def _doubts_about_columns(layout: Layout) -> Iterator[str]:
    used = {column.index: column for column in layout.columns}
    for index, header in enumerate(layout.headers):
        if column := used.get(index):
            if column.meaning.certainty == Certainty.HINT and column.role not in ("task", "name"):
                yield f"{header!r} was taken for {column.meaning.label}. --column settles it."
        elif meaning := meaning_of(header):
            if (
                meaning.role == "time"
                and meaning.qualifier
                and meaning.certainty == Certainty.EXACT
            ):
                yield f"{header!r} was ignored, since the table also has a plain time."
        elif any(ROLE_OF_NAME.get(word) in _MUST_NOT_BE_MISSED for word in words_of(header[:120])):
            yield f"{header!r} was ignored. If it matters, give its role with --column."


def _overlong_rows(layout: Layout, rows: Sequence[int]) -> Iterator[str]:
    """In a text file, a separator inside a cell shifts every cell after it."""
    sheet = layout.sheet
    for row in rows if sheet.separator else ():
        if any(cell != "" for cell in sheet.rows[row][len(layout.headers) :]):
            yield (
                f"{sheet.place(row)} has more cells than the header. Put quotes around any cell "
                f"that holds {sheet.separator!r}."
            )
