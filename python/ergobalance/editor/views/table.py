"""A table as it was read, with the menus that correct it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.base.text import shown
from ergobalance.editor.settings import LAYOUTS
from ergobalance.editor.table import TYPED_OPTIONS, Table
from ergobalance.editor.views.blocks import Json
from ergobalance.editor.views.settings import layout_name, typed
from ergobalance.ergonomics.bands import Bands
from ergobalance.formats.inspection import TableAsRead
from ergobalance.formats.options import SECOND_TABLES, flags_for
from ergobalance.formats.sheet import column_letter, text_of
from ergobalance.formats.table.flagged_headers import FLAGGED
from ergobalance.formats.table.proposals import InDoubt
from ergobalance.formats.table.vocabulary import ROLES
from ergobalance.report.wording.reading import totals

_FIRST_ROWS, _LAST_ROWS, _MOST_SKIPPED_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 150, 20, 100, 120, 80
_LIMITS = ("cycle_time", "today_cycle", "stations", "window")


def table_view(table: Table) -> Json:
    """Returns the cells, what each column and row is taken for, and the totals or the errors."""
    reading, as_read, options = table.reading, table.as_read, table.read_options
    problem = None if isinstance(reading, InputError) else reading.problem
    limits = {name: getattr(problem, name, None) for name in (*_LIMITS, "layout", "parallel")}
    limits |= table.limits
    view: Json = {
        "name": shown(table.path.name),
        "sheets": table.sheet_names,
        "files": list(table.files),
        "options": {name: options.get(name) for name in (*TYPED_OPTIONS, "plan", "working_time")},
        "second_tables": {name: _second_table(table, name) for name in SECOND_TABLES},
        "limits": {name: typed(table.limits.get(name)) for name in _LIMITS},
        "own_limits": {name: typed(getattr(problem, name, None)) for name in _LIMITS},
        "layout": layout_name(limits["layout"] or "straight", bool(limits["parallel"])),
        "layouts": list(LAYOUTS),
        "offers": [
            {"summary": shown(offer.summary), "flags": shown(flags_for(offer.options))}
            for offer in (as_read.offers if as_read else ())
        ],
        "unused_files": [
            name for name, path in table.files.items() if path not in options.values()
        ],
        "bands": [
            {"method": method, "tops": ",".join(map(typed, tops))}
            for method, tops in asdict(options.get("bands") or Bands()).items()
            if as_read and method in as_read.roles.values()
        ],
        "grid": as_read and _grid(as_read),
    }
    if isinstance(reading, InputError):
        has_offers = isinstance(reading, InDoubt) and reading.offers
        errors = [reading.cause] if isinstance(reading, InDoubt) and has_offers else reading.faults
        return view | {"errors": _sentences(table, errors[:50]), "warnings": [], "totals": []}
    facts = [[label, shown(text)] for label, text in totals(reading).items()]
    # The table is read here without the limits that it will be opened with.
    warnings = [
        each
        for each in map(Finding.of, reading.warnings)
        if not (each.code == "index_needs_cycle" and table.limits.get("cycle_time"))
    ]
    return view | {"errors": [], "warnings": _sentences(table, warnings), "totals": facts}


def _sentences(table: Table, sentences: Sequence[str]) -> list[str]:
    """An uploaded file is in a temporary folder, which means nothing to the user."""
    return [shown(each.replace(str(table.path), table.path.name)) for each in sentences]


def _second_table(table: Table, option: str) -> Json:
    value = table.read_options.get(option)
    if isinstance(value, Path):
        return {"kind": "file", "name": value.name}
    if isinstance(value, dict):
        value = ",".join(f"{product}={units}" for product, units in value.items())
    if value is None:
        return {"kind": "", "name": ""}
    return {"kind": "sheet" if value in table.sheet_names else "typed", "name": typed(value)}


def _grid(table: TableAsRead) -> Json:
    cells, tasks, count = table.sheet.rows, set(table.task_rows), len(table.sheet.rows)
    width = min(len(table.headers), _MOST_COLUMNS)
    rows = {*range(min(count, _FIRST_ROWS)), *range(max(0, count - _LAST_ROWS), count)}
    rows.update(list(table.skipped_rows)[:_MOST_SKIPPED_ROWS])

    def kind_of(row: int) -> str:
        if row == table.header_row:
            return "header"
        if table.header_row is not None and row < table.header_row:
            return "title"
        return "task" if row in tasks else "skipped"

    return {
        "sheet": table.sheet.name,
        "header_row": None if table.header_row is None else table.header_row + 1,
        "is_transposed": table.sheet.is_transposed,
        "row_count": count,
        "roles": [*ROLES, *FLAGGED],
        "columns": [
            {
                "letter": column_letter(column),
                "header": shown(table.headers[column]),
                "role": table.roles.get(column, ""),
                "own_roles": list(_own_roles(table.headers[column])),
            }
            for column in range(width)
        ],
        "rows": [
            {
                "row": row,
                "kind": kind_of(row),
                "reason": table.skipped_rows.get(row, ""),
                "cells": [shown(text_of(cell)[:_LONGEST_CELL]) for cell in cells[row][:width]],
            }
            for row in sorted(rows)
            if any(cell != "" for cell in cells[row])
        ],
    }


def _own_roles(header: str) -> Iterator[str]:
    """Yields the roles that need more than a word: a unit, or the header as a product or factor."""
    yield from ("time_s", "time_min")
    if header.replace(" ", "").isalnum():
        yield from (f"time_{header}", f"category_{header.lower()}")
