"""What a workbook that `save_report` wrote tells beyond its task table."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, get_args

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.units import as_share
from ergobalance.ergonomics.indices.headers import is_loosely_spelt
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.formats.table.headers import NOT_USED
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.stations import station_key
from ergobalance.model.demand import apply_demand
from ergobalance.model.problem import Problem
from ergobalance.model.problem_faults import Layout
from ergobalance.model.task import MAX_PARALLEL, is_operator_count

WORKBOOK_FORMAT_VERSION = 3
"""A workbook has the version of the oldest release that would neither misread nor drop a part."""
SUMMARY, STATIONS, STATION_TABLE = "Summary", "Stations", "Station table"
# Labels in the summary, each with its value beside it.
VERSION_LABEL = "ergobalance workbook format"
DEMAND_LABEL = "Demand for "
LIMIT_LABELS = {"cycle_time": "Cycle time", "area_limit": "Area limit", "max_risk": "Risk cap"}
DAY_LABELS = {
    "shift": "Shift (h)",
    "hours_without_recovery": "Hours without recovery",
    "background_noise": "Background noise (dB(A))",
}
PLANT_LABELS = {"max_equipment": "Most kinds of equipment", "reliability": "Reliability"}
PARALLEL_LABEL = "Parallel operators (1 is yes)"
LAYOUT_LABEL = "Layout (straight, u or two-sided)"
PEOPLE_LABEL = "Most operators"
ORDER_LABEL = "Stations in line order"
_LABELS = LIMIT_LABELS | DAY_LABELS | PLANT_LABELS


def without_report(sheets: Sequence[Sheet]) -> tuple[list[Sheet], dict[str, Any]]:
    """The sheets that may hold tasks, and the summary's limits as fields of `Problem`."""
    summary = next((sheet for sheet in sheets if sheet.name == SUMMARY), Sheet([]))
    rows = {text_of(cell): row for row, cells in enumerate(summary.rows) for cell in cells}
    if VERSION_LABEL not in rows:
        return list(sheets), {}

    def number(label: str) -> float | None:
        cells = summary.rows[rows[label]] if label in rows else [label]
        if numbers := [cell for cell in cells if isinstance(cell, int | float)]:
            return numbers[0]
        if (cell := [*cells, ""][cells.index(label) + 1]) == "":
            return None
        place = summary.place(rows[label])
        if label == PLANT_LABELS["reliability"] and text_of(cell).endswith("%"):
            return float(as_share(text_of(cell), place))
        raise InputError(f"{place} ({label}): {text_of(cell)!r} is not a plain number.")

    if (version := number(VERSION_LABEL) or 0) > WORKBOOK_FORMAT_VERSION:
        raise InputError(
            f"The workbook has format {version:g}, and this release reads up to "
            f"{WORKBOOK_FORMAT_VERSION}. A later release of ergobalance may read it."
        )
    saved: dict[str, Any] = {name: number(label) for name, label in _LABELS.items()}
    saved["parallel"] = bool(number(PARALLEL_LABEL))
    saved["layout"] = _layout(summary, rows.get(LAYOUT_LABEL))
    saved["people"] = number(PEOPLE_LABEL) if saved["layout"] == "two-sided" else None
    stations = next((sheet for sheet in sheets if sheet.name == STATIONS), None)
    saved["operators"] = _operators(stations) if stations and saved["parallel"] else {}
    demanded = (label for label in rows if label.startswith(DEMAND_LABEL))
    saved["demand"] = {label.removeprefix(DEMAND_LABEL): number(label) for label in demanded}
    listed = summary.rows[rows[ORDER_LABEL]] if ORDER_LABEL in rows else ()
    order = [name for cell in listed if cell != ORDER_LABEL for name in text_of(cell).splitlines()]
    others = (sheet for sheet in sheets if sheet.name not in (SUMMARY, STATIONS))
    return [replace(sheet, station_order=order) for sheet in others], saved


def read_tasks(sheets: list[Sheet], read: Callable[[list[Sheet]], Inspection]) -> Inspection:
    """Release 2 saved a `Lift Count` without reading it, so its cells must not keep a file shut."""
    try:
        return read(sheets)
    except InputError as error:
        headers = [text_of(cell) for sheet in sheets for row in sheet.rows[:1] for cell in row]
        if not (loose := set(filter(is_loosely_spelt, headers))):
            raise
        fault = error
    for sheet in sheets:
        sheet.rows[:1] = (
            [f"{cell}{NOT_USED}" if cell in loose else cell for cell in row]
            for row in sheet.rows[:1]
        )
    inspection = read(sheets)
    warning = f"No index counts the columns {listing(sorted(loose))}. {fault.faults[0]}"
    problem = replace(inspection.problem, warnings=(*inspection.problem.warnings, warning))
    return replace(inspection, problem=problem)


def _layout(summary: Sheet, row: int | None) -> str:
    if row is None:
        return "straight"
    texts = (text_of(cell) for cell in summary.rows[row] if cell not in ("", LAYOUT_LABEL))
    if (layout := next(texts, "straight").lower()) not in get_args(Layout):
        raise InputError(f"{summary.place(row)}: the layout must be straight, u or two-sided.")
    return layout


def _operators(sheet: Sheet) -> dict[object, int]:
    """By station. Empty for a sweep."""
    headers = list(map(text_of, sheet.rows[0])) if sheet.rows else []
    if not {"Station", "Operators"} <= set(headers):
        return {}
    name, count = headers.index("Station"), headers.index("Operators")
    rows = [row for row in range(1, len(sheet.rows)) if sheet.cell(row, count) != ""]
    refuse(
        f"{sheet.place(row, count)}: give a whole number of operators from 1 to {MAX_PARALLEL}."
        for row in rows
        if not is_operator_count(sheet.cell(row, count))
    )
    return {
        station_key(id_of(sheet.cell(row, name))): int(id_of(sheet.cell(row, count)))
        for row in rows
    }


def restored(problem: Problem, saved: dict[str, Any]) -> Problem:
    """The demand is applied afresh, since it or a product's time may have been edited."""
    limits = {name: saved[name] for name in (*_LABELS, "parallel")}
    if saved["operators"]:
        given = dict(enumerate(problem.station_operators, start=1))
        numbers = range(1, max(task.station or 0 for task in problem.tasks) + 1)
        own = {at: saved["operators"].get(station_key(problem.station_name(at))) for at in numbers}
        limits["station_operators"] = [own[at] or given.get(at) for at in numbers]
        if any(given.get(at) not in (None, own[at] or given.get(at)) for at in numbers):
            note = (
                f"The operators on the sheet {STATIONS!r} were used, and not those given elsewhere."
            )
            limits["warnings"] = (*problem.warnings, note)
    problem = replace(problem, **limits, layout=saved["layout"], operators=saved["people"])
    if not (saved["demand"] and problem.products):
        return problem
    weighted = apply_demand(problem, saved["demand"])
    pairs = zip(problem.tasks, weighted.tasks, strict=True)
    if changed := [new.id for old, new in pairs if not math.isclose(old.time, new.time)]:
        note = (
            f"The weighted time was worked out anew from the demand for tasks {listing(changed)}."
        )
        return replace(weighted, warnings=(*weighted.warnings, note))
    return weighted
