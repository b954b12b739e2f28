"""What a workbook that `save_report` wrote tells beyond its task table."""

from collections.abc import Sequence
from typing import Any

from ergobalance.errors import InputError
from ergobalance.formats.sheet import Sheet, text_of

WORKBOOK_FORMAT_VERSION = 1
SUMMARY, STATIONS = "Summary", "Stations"
# Labels in the summary, each with its value beside it.
VERSION_LABEL = "ergobalance workbook format"
DEMAND_LABEL = "Demand for "
LIMIT_LABELS = {"cycle_time": "Cycle time", "area_limit": "Area limit", "max_risk": "Risk cap"}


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
    saved: dict[str, Any] = {name: number(label) for name, label in LIMIT_LABELS.items()}
    demanded = (label for label in rows if label.startswith(DEMAND_LABEL))
    saved["demand"] = {label.removeprefix(DEMAND_LABEL): number(label) for label in demanded}
    return [sheet for sheet in sheets if sheet.name not in (SUMMARY, STATIONS)], saved
