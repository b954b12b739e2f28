"""A result or a sweep as a file, of the kind that its name ends in."""

import json
import os
from pathlib import Path

from ergobalance.base.errors import InputError
from ergobalance.base.saving import protect, replacing, require_writable, write_csv
from ergobalance.features import layout_of
from ergobalance.model.result import Result, Sweep

_KINDS = (".html", ".xlsx", ".csv", ".json", ".png", ".svg")
_TELL_OF_FAILURE = (".html", ".json")


def save_report(
    result: Result | Sweep, path: str | os.PathLike[str], *, command: str | None = None
) -> None:
    """Writes a page, a workbook, a table, JSON, or the main chart, whole or not at all.

    A result's workbook, CSV and JSON read back with `read_problem`, with its line in the tasks'
    `station`.

    Args:
        result: The result or the sweep to report.
        path: The file to write. Its name ends in `.html`, `.xlsx`, `.csv`, `.json`, `.png` or
            `.svg`. The problem's own file is refused.
        command: What a page or a workbook shows as the way to run it again.
    """
    if not isinstance(result, Result | Sweep):
        raise InputError(f"Give a Result or a Sweep, not {type(result).__name__}.")
    path = Path(path)
    protect(path, _sources(result))
    require_report_path(path)
    if not can_report(result, path):
        raise InputError(f"There is no line to write to {path}.")
    with replacing(path) as draft:
        _write(result, draft, command)


def save_station_sheets(result: Result, path: str | os.PathLike[str]) -> None:
    """Writes a web page that prints as one sheet for each entry of the result's `stations`.

    Args:
        result: A result that has a line.
        path: The file to write. Its name ends in `.html`.
    """
    if not isinstance(result, Result):
        raise InputError(f"Give a Result, not {type(result).__name__}.")
    path = Path(path)
    protect(path, _sources(result))
    require_sheets_path(path)
    if not result.stations:
        raise InputError(f"There is no line to write to {path}.")
    from ergobalance.report.page.render import sheets

    with replacing(path) as draft:
        draft.write_text(sheets(result), encoding="utf-8")


def _sources(subject: Result | Sweep) -> list[Path | None]:
    before = subject.before if isinstance(subject, Result) else None
    return [subject.problem.source, before.problem.source if before else None]


def require_sheets_path(path: Path) -> None:
    """Raises `InputError` unless the station sheets can be written to this path."""
    if path.suffix.lower() != ".html":
        raise InputError(
            f"The station sheets' name must end in .html, unlike {path}. For a PDF, print that "
            "file from a browser."
        )
    require_writable(path)


def require_report_path(path: Path) -> None:
    """Raises `InputError` unless a report can be written to this path."""
    if path.suffix.lower() not in _KINDS:
        raise InputError(f"An output's name must end in one of {' '.join(_KINDS)}, unlike {path}.")
    require_writable(path)


def can_report(subject: Result | Sweep, path: Path) -> bool:
    """Tells whether there is anything to write. An empty table must not replace a line."""
    has_content = isinstance(subject, Sweep) or bool(subject.stations)
    return has_content or path.suffix.lower() in _TELL_OF_FAILURE


def _write(subject: Result | Sweep, path: Path, command: str | None) -> None:
    if path.suffix == ".json":
        path.write_text(json.dumps(subject.to_dict(), indent=1, allow_nan=False) + "\n")
    elif path.suffix == ".csv":
        from ergobalance.report.tables import rows_of, sweep_table
        from ergobalance.report.workbook.task_table import task_table

        columns = sweep_table(subject) if isinstance(subject, Sweep) else task_table(subject)
        write_csv(path, [columns, *rows_of(columns)])
    elif path.suffix == ".xlsx":
        from ergobalance.report.workbook.sheets import write_workbook

        write_workbook(subject, path, command)
    elif path.suffix == ".html":
        from ergobalance.report.page.render import page

        path.write_text(page(subject, command), encoding="utf-8")
    else:
        from ergobalance.report.charts import chart_named, drawing, stations, yamazumi

        if isinstance(subject, Sweep):
            chart = stations.curve(subject)
        elif subject.is_comparison:
            chart = yamazumi.before_and_after(subject)
        else:
            chart = chart_named(layout_of(subject.problem).chart or "yamazumi")(subject)
        drawing.save(chart, path)
