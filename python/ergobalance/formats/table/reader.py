"""From sheets to a problem: guess the columns and rows, audit that reading, read the cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.units import AREA, TIME
from ergobalance.ergonomics.bands import Bands
from ergobalance.formats.inspection import Inspection, TableAsRead
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, Sheet, is_not_given, text_of
from ergobalance.formats.table import audit, formatting, id_column
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.cell_units import with_cell_units
from ergobalance.formats.table.column_numbers import without_column_numbers
from ergobalance.formats.table.edge_list import EdgeList
from ergobalance.formats.table.edges import find_edge_list, given_edge_list
from ergobalance.formats.table.exposures import (
    exposure_columns,
    read_exposures,
    with_units_of_skipped_rows,
    without_dropped_indices,
)
from ergobalance.formats.table.flagged_columns import (
    Flagged,
    operators_by_station,
    read_flagged,
    without_flagged,
)
from ergobalance.formats.table.header_row import find_header
from ergobalance.formats.table.headers import Certainty, meaning_of
from ergobalance.formats.table.layout import LINK_ROLES, WEIGHTED, Column, Layout, find_layout
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.precedence import read_predecessors
from ergobalance.formats.table.proposals import Trials
from ergobalance.formats.table.risks import read_risks
from ergobalance.formats.table.rows import LEFT_OUT, Rows, sort_rows
from ergobalance.formats.table.stations import StationTable, read_stations_and_rules
from ergobalance.formats.table.unused_columns import kept_columns
from ergobalance.formats.table.values import Values
from ergobalance.model.demand import weighted_time
from ergobalance.model.problem import Problem
from ergobalance.model.task import MAX_TASKS, Task

_MOST_NOTES = 5_000
_Value = TypeVar("_Value")


def read_table(
    sheets: Sequence[Sheet],
    edge_sheets: Sequence[Sheet],
    options: ReadOptions,
    stations: StationTable | None,
    trials: Trials | None,
) -> Inspection:
    """Returns the problem in the sheets' task table, with an account of how it was read.

    Without `trials` this is a trial itself, which needs none of the audit's warnings.
    """
    chosen, warnings = options.get("columns") or {}, list[Finding]()
    layout = find_layout(find_header(sheets, options), options)
    layout, named = without_flagged(without_dropped_indices(layout, chosen))
    filled = sum(row.count("") < len(row) for row in layout.sheet.rows)
    _refuse_too_many(filled, MAX_TASKS + _MOST_NOTES)
    layout = formatting.unmerged(without_column_numbers(layout))
    searched = [] if chosen.get("predecessors") == "" else sheets
    edges, mentions = _find_links(searched, edge_sheets, layout, warnings)
    if chosen.get("task") != "":
        layout = id_column.with_id_column(layout, mentions, warnings)
        layout = id_column.with_ids_as_shown(layout, mentions, warnings)
    layout = with_cell_units(formatting.with_tall_tasks_joined(layout), warnings)
    rows = sort_rows(layout, mentions.of_rows(layout), options.get("rows"))
    _refuse_unreadable_rows(layout, rows)
    if numbers := id_column.numbered_rows(layout, rows.tasks, mentions, warnings):
        layout = id_column.without_id_column(layout)
    layout = _without_wordy_columns(layout, rows.tasks, warnings)
    layout = with_units_of_skipped_rows(layout, rows.skipped)

    values = Values(layout, rows.tasks, options.get("decimal"))
    ids = numbers or _read_ids(values)
    reading = Reading(
        layout,
        rows,
        ids,
        are_ids_made_up=bool(numbers),
        has_links=bool(edges or mentions.words),
        used_otherwise={*(column.index for column in named), *_link_columns(edges, layout)},
        options=options,
        other_sheets=[
            sheet for sheet in sheets if sheet.name != layout.sheet.name and not sheet.hidden
        ],
    )
    values.warnings += map(reading.with_tasks, [*_structure_warnings(layout, rows), *warnings])
    audit.refuse_in_doubt(reading)
    problem, empty_scores, flagged = _read_problem(values, ids, edges, (named, stations), options)
    if trials:
        doubts = map(trials.warning, audit.unaccounted_for(reading, problem))
        problem = replace(problem, warnings=(*problem.warnings, *map(reading.with_tasks, doubts)))
    layout = replace(
        layout, columns=sorted([*layout.columns, *flagged.columns], key=lambda column: column.index)
    )
    return Inspection(
        problem=problem,
        format=layout.sheet.kind,
        sheet=layout.sheet.name,
        header_row=None if layout.header_row is None else layout.header_row + 1,
        columns={column.header: column.meaning.label for column in layout.columns},
        ignored_columns=[
            layout.headers[index]
            for index in layout.unused()
            if layout.headers[index] and index not in layout.parts
        ],
        ignored_rows=[row + 1 for row in rows.skipped],
        empty_scores=empty_scores,
        skill_cells=flagged.skill_cells,
        table=TableAsRead(
            layout.sheet,
            layout.header_row,
            layout.headers,
            roles={column.index: column.meaning.label for column in layout.columns},
            task_rows=rows.tasks,
            skipped_rows={row: rows.reasons.get(row, "") for row in rows.skipped},
            offers=trials.offers if trials else (),
        ),
    )


def _find_links(
    sheets: Sequence[Sheet], edge_sheets: Sequence[Sheet], layout: Layout, warnings: list[Finding]
) -> tuple[EdgeList | None, id_column.Mentions]:
    """Returns the edge list, if there is one, and all that the links name.

    An edge list that was not named is looked for only if the table has no links of its own.
    """
    cells = id_column.link_cells(layout)
    edges = given_edge_list(edge_sheets) if edge_sheets else None
    if sheets and not edges and not any(cells):
        edges = find_edge_list(sheets, layout, warnings)
        if edges and edges.sheet.name:
            warnings.append(
                Finding(
                    "edge_list_found",
                    "The links were read from {table}. To ignore them, type --column predecessors=",
                    table=edges.sheet.title,
                    **edges.sheet.location(),
                )
            )
    ends = [end.cell for pair in edges.pairs for end in pair] if edges else []
    return edges, id_column.Mentions.of([*cells, *ends])


def _link_columns(edges: EdgeList | None, layout: Layout) -> set[int]:
    """Returns the columns of an edge list or a matrix that stands beside the tasks."""
    if not edges or edges.sheet.file or edges.sheet.name != layout.sheet.name:
        return set()
    ends = {end.column for pair in edges.pairs for end in pair}
    marks = (index for index in layout.unused() if set(map(id_of, layout.body(index))) <= {"", "0"})
    return ends.union(marks)


def _read_problem(
    values: Values,
    ids: list[str],
    edges: EdgeList | None,
    for_flags: tuple[Sequence[Column], StationTable | None],
    options: ReadOptions,
) -> tuple[Problem, dict[str, int], Flagged]:
    """Returns the problem, the count of empty scores, and what was read for a flag."""
    layout, bands, (named, table) = values.layout, options.get("bands") or Bands(), for_flags
    predecessors = read_predecessors(values, ids, edges)
    fields, units = _read_quantities(values)
    if exposed := exposure_columns(values):
        fields["exposures"] = read_exposures(
            values, exposed, bands, ids, fields.get("product_times")
        )
    risks = read_risks(values, bands, ids, fields["time"], exposed)
    stations, station_names = read_stations_and_rules(values, table)
    flagged = read_flagged(
        values,
        ids,
        named,
        options.get("columns") or {},
        mark=options.get("decimal"),
        time_unit=units["time_unit"],
        setups=table.setups if table else (),
        has_people=options.get("people") is not None,
    )
    counts = flagged.values.pop("station_operators", [])
    operators = operators_by_station(
        counts,
        stations.get("station", []),
        table.names if table else station_names,
        values.warnings,
    )
    fields |= stations | flagged.values
    for name, by_factor in ("categories", risks.categories), ("risks", risks.risks):
        if by_factor:
            fields[name] = _by_task(by_factor, len(ids))
    for column in layout.having("name"):
        fields["name"] = list(map(text_of, values.cells(column)))
    faults = [*values.errors.messages(), *values.faults]

    # Wrong cells hold stand-ins, so that a loop is reported along with them.
    positions = {task: position for position, task in enumerate(ids) if task}
    given = _by_task(fields, len(ids))
    try:
        tasks = [
            Task(task, predecessors=predecessors[task], **given[position])
            for task, position in positions.items()
        ]
        problem = Problem(
            tasks,
            station_names=station_names,
            kept_columns=[*risks.scores, *kept_columns(layout, values.rows, ids, flagged.kept)],
            station_operators=operators,
            warnings=values.warnings,
            **units,
        )
    except InputError as error:
        # Where ids repeat or are missing, what follows from that is no news.
        if len(positions) == len(ids):
            faults += error.faults
        raise InputError(*faults) from None
    refuse(faults)
    return problem, risks.empty_scores, flagged


def _refuse_too_many(rows: int, most: int) -> None:
    if rows > most:
        raise InputError(f"The table has {rows:,} rows, over the limit of {MAX_TASKS:,} tasks.")


def _refuse_unreadable_rows(layout: Layout, rows: Rows) -> None:
    sheet, width = layout.sheet, len(layout.headers)
    _refuse_too_many(len(rows.tasks), MAX_TASKS)
    if not rows.tasks and LEFT_OUT in rows.reasons.values():
        raise InputError(
            f"--rows names no row of the table, which has {sheet.rows_named(rows.skipped)}."
        )
    if not rows.tasks:
        raise InputError(f"{sheet.place(layout.header_row or 0)} has no task with a time under it.")
    if layout.faults:
        tasks = set(rows.tasks)
        refuse(fault for row, fault in layout.faults if row in tasks)
    # In a text file, a separator inside a cell shifts every cell after it.
    if sheet.separator and (long := [row for row in rows.tasks if any(sheet.rows[row][width:])]):
        raise InputError(
            f"There are more cells than the header has in {sheet.rows_named(long)}. "
            f"Put quotes around any cell that holds {sheet.separator!r}."
        )


def _structure_warnings(layout: Layout, rows: Rows) -> Iterator[Finding]:
    sheet = layout.sheet
    if sheet.is_transposed:
        yield Finding(
            "table_transposed", "The tasks run across the columns, so the table was transposed."
        )
    if layout.header_row is None:
        yield Finding(
            "no_header_row",
            "The table has no header row. The first task is in {where}.",
            **sheet.about_rows(rows.tasks[:1]),
        )
    elif not any(map(meaning_of, layout.headers)):
        yield Finding(
            "header_row_guessed",
            "{place} was taken for the header.",
            **sheet.about_row(layout.header_row),
        )
    yield from rows.warnings
    yield from formatting.merged_time_warnings(layout, rows.tasks)
    used = [column.index for column in layout.columns]
    yield from formatting.formatting_warnings(sheet, rows.tasks, used)


def _read_ids(values: Values) -> list[str]:
    def read(cell: Cell) -> str:
        if cell == "":
            raise InputError("the task has no id. Give it one, or delete the row if it is no task.")
        if isinstance(cell, DATES_AND_TIMES):
            raise InputError(f"Excel has turned the id into the date {cell}. Type it as text.")
        return id_of(cell)

    (column,) = values.layout.having("task")
    has_links = values.layout.having(*LINK_ROLES)
    fix = "" if has_links else " To number the rows instead: --column task="
    ids, first_rows = values.each(column, read, ""), dict[str, int]()
    if len(set(ids)) == len(ids):
        return ids
    for row, task in zip(values.rows, ids, strict=True):
        if task and first_rows.setdefault(task, row) != row:
            _refuse_second_table(values.layout, first_rows[task], row, task)
            first = values.layout.sheet.rows_named([first_rows[task]])
            values.add_error(row, column, f"the id {task} is already used in {first}.{fix}")
    return ids


def _refuse_second_table(layout: Layout, first: int, again: int, task: str) -> None:
    sheet = layout.sheet
    if layout.header_row is not None and sheet.rows[again - 1] == sheet.rows[layout.header_row]:
        raise InputError(
            f"{sheet.place(again - 1)} starts a second table, which uses the id {task} of "
            f"{sheet.rows_named([first])} again. Move it to a sheet or a file of its own. If both "
            "tables are one line, give every task its own id."
        )


def _read_quantities(values: Values) -> tuple[dict[str, list[Any]], dict[str, Any]]:
    """Returns the times and areas by field of `Task`, and their units by field of `Problem`."""
    columns = values.layout.having("time")
    times, time_unit = values.quantities(columns, TIME)
    areas, area_unit = values.quantities(values.layout.having("area"), AREA)
    fields: dict[str, list[Any]] = {"time": times[0]}
    if areas:
        fields["area"] = areas[0]
    if len(columns) > 1:
        products = {
            column.meaning.qualifier or "": product_times
            for column, product_times in zip(columns, times, strict=True)
        }
        weighted = products.pop(WEIGHTED, None)
        fields["product_times"] = _by_task(products, len(values.rows))
        fields["time"] = weighted or [
            weighted_time(by_product, dict.fromkeys(by_product, 1))
            for by_product in fields["product_times"]
        ]
        for row, *cells in zip(values.rows, *map(values.cells, columns), strict=True):
            if all(map(is_not_given, cells)):
                values.add_error(row, columns[0], "the time is missing for every product.")
    return fields, {"time_unit": time_unit, "area_unit": area_unit}


def _by_task(columns: dict[str, list[_Value]], count: int) -> list[dict[str, _Value]]:
    tasks: list[dict[str, _Value]] = [{} for _ in range(count)]
    for name, values in columns.items():
        for task, value in zip(tasks, values, strict=True):
            task[name] = value
    return tasks


def _without_wordy_columns(layout: Layout, rows: Sequence[int], warnings: list[Finding]) -> Layout:
    """Returns the layout without an Area that says "Body shop" or a Category that says "Manual"."""
    wordy = []
    for column in layout.having("area", "category", "risk"):
        if column.meaning.certainty == Certainty.CHOSEN:
            continue
        texts = list(map(text_of, set(layout.sheet.column(column.index, rows))))
        if any(re.match(r"[-+Ll]?[.,]?\d|#", text) for text in texts):
            continue
        wordy.append(column)
        if any(texts):
            warnings.append(
                Finding(
                    "wordy_column_ignored",
                    "{header!r} holds words and no numbers, so it was ignored.",
                    **layout.about_column(column.index),
                )
            )
    return replace(layout, columns=[column for column in layout.columns if column not in wordy])
