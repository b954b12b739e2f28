"""What a workbook that `save_report` wrote tells beyond its task table."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ergobalance.demand import apply_demand
from ergobalance.errors import InputError, listing
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.problem import Problem

WORKBOOK_FORMAT_VERSION = 2
"""Version 2 may hold station names, exposures and columns marked as not used. Others are 1."""
SUMMARY, STATIONS = "Summary", "Stations"
# Labels in the summary, each with its value beside it.
VERSION_LABEL = "ergobalance workbook format"
DEMAND_LABEL = "Demand for "
LIMIT_LABELS = {"cycle_time": "Cycle time", "area_limit": "Area limit", "max_risk": "Risk cap"}
DAY_LABELS = {"shift": "Shift (h)", "hours_without_recovery": "Hours without recovery"}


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
        raise InputError(f"{place} ({label}): {text_of(cell)!r} is not a plain number.")

    if (version := number(VERSION_LABEL) or 0) > WORKBOOK_FORMAT_VERSION:
        raise InputError(
            f"The workbook has format {version:g}, and this release reads up to "
            f"{WORKBOOK_FORMAT_VERSION}. A later release of ergobalance may read it."
        )
    saved: dict[str, Any] = {
        name: number(label) for name, label in (LIMIT_LABELS | DAY_LABELS).items()
    }
    demanded = (label for label in rows if label.startswith(DEMAND_LABEL))
    saved["demand"] = {label.removeprefix(DEMAND_LABEL): number(label) for label in demanded}
    return [sheet for sheet in sheets if sheet.name not in (SUMMARY, STATIONS)], saved


def restored(problem: Problem, saved: dict[str, Any]) -> Problem:
    """The demand is applied afresh, since it or a product's time may have been edited."""
    limits = {name: saved[name] for name in LIMIT_LABELS | DAY_LABELS}
    problem = replace(problem, **limits)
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
