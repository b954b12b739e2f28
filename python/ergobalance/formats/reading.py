"""Tell what kind of source this is, by its content, and hand it to its reader."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from ergobalance.checker import all_warnings
from ergobalance.errors import InputError, listing, refuse
from ergobalance.formats import benchmarks, problem_json, saved_workbook
from ergobalance.formats.garbage import collection_paused
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.json_tables import json_sheets
from ergobalance.formats.options import ReadOptions, option_faults
from ergobalance.formats.records import records_sheet, with_given_ids
from ergobalance.formats.sheet import MOST_BYTES, Sheet
from ergobalance.formats.station_table import read_station_table, with_station_table
from ergobalance.formats.table.formatting import filled_down, without_struck_text
from ergobalance.formats.table.reader import read_table
from ergobalance.formats.table.stations import StationTable
from ergobalance.formats.text import decode, text_sheet
from ergobalance.problem import Problem


def read_problem(source: object, **options: Unpack[ReadOptions]) -> Problem:
    """Read a problem from a file, a list of records, a dict of arrays, or a data frame.

    Files may be workbooks, delimited text, saved problems or results, or benchmark files. What
    had to be assumed is in the problem's `warnings`.

    Keyword Args:
        columns: Role to header, as in `{"time": "SAM"}`. An empty header leaves the role out.
        sheet: The worksheet that holds the tasks.
        precedence: An edge list: a second file, the name of a worksheet, or records.
        station_table: Today's stations in line order, given in the same ways.
        bands: How assessment scores become categories.
        encoding: The encoding of a text file that is not Unicode.
        decimal: The decimal mark, for numbers such as `1.234` that could be read either way.

    Raises:
        InputError: With every fault that was found.
    """
    return inspect(source, **options).problem


def inspect(
    source: object,
    *,
    cycle_time: float | str | None = None,
    today_cycle: float | str | None = None,
    area_limit: float | str | None = None,
    shift: float | str | None = None,
    hours_without_recovery: float | str | None = None,
    background_noise: float | str | None = None,
    **options: Unpack[ReadOptions],
) -> Inspection:
    """Read as `read_problem` does, and tell how. The limits are given to the problem."""
    refuse(option_faults(options))
    warnings: list[str] = []
    loaded = _load(source, options, warnings)
    if isinstance(loaded, Inspection):
        refuse(
            f"--{name} does not apply to a {loaded.format} file."
            for name in ("sheet", "precedence")
            if options.get(name) is not None
        )
        inspection, saved = loaded, dict[str, Any]()
        stations = _station_table([], options, warnings)
    else:
        sheets, saved = saved_workbook.without_report(list(map(without_struck_text, loaded)))
        own = [each.name for each in sheets if saved and each.name == saved_workbook.STATION_TABLE]
        if own and options.get("station_table") is None:
            options["station_table"] = own[0]
        edge_sheets = _second_table(sheets, "precedence", options, warnings)
        stations = _station_table(sheets, options, warnings)
        if isinstance(name := options.get("station_table"), str):
            own.append(name)
        sheets = [each for each in sheets if each.name not in own] or sheets
        with collection_paused():
            inspection = read_table(sheets, edge_sheets, options, stations)
        if loaded and loaded[0].given:
            inspection = with_given_ids(inspection, loaded[0])
    problem = inspection.problem
    if stations:
        problem = with_station_table(
            problem, stations, is_placed=not isinstance(loaded, Inspection)
        )
    if saved:
        problem = saved_workbook.restored(problem, saved)
    problem = problem.with_limits(
        cycle_time=cycle_time,
        today_cycle=today_cycle,
        area_limit=area_limit,
        shift=shift,
        hours_without_recovery=hours_without_recovery,
        background_noise=background_noise,
    )
    path = Path(source).absolute() if isinstance(source, str | os.PathLike) else None
    problem = replace(problem, warnings=(*warnings, *all_warnings(problem)), source=path)
    return replace(inspection, problem=problem)


def _load(source: object, options: ReadOptions, warnings: list[str]) -> list[Sheet] | Inspection:
    """The sheets of a table, or the whole reading of a file in a fixed format."""
    if isinstance(source, Mapping) and {"times", "arcs"} <= source.keys():
        return Inspection(problem=Problem.from_arrays(**source), format="arrays")
    if not isinstance(source, str | os.PathLike):
        return [records_sheet(source)]
    path = Path(source)
    content = read_bytes(path)
    from ergobalance.formats.workbook import workbook_sheets

    if (sheets := workbook_sheets(content, path, options.get("encoding"), warnings)) is not None:
        return sheets
    text = decode(content, path, options.get("encoding"), warnings)
    if problem_json.is_json(text, path):
        document = problem_json.parse(text)
        if not problem_json.is_saved(document):
            return json_sheets(document, warnings)
        return Inspection(problem=problem_json.problem_from(document, warnings), format="JSON")
    columns = options.get("columns") or {}
    return benchmarks.read(text, path, columns) or [text_sheet(text, options)]


def _station_table(
    sheets: list[Sheet], options: ReadOptions, warnings: list[str]
) -> StationTable | None:
    found = _second_table(sheets, "station_table", options, warnings)
    return (
        read_station_table(list(map(filled_down, found)), options.get("decimal"), warnings)
        if found
        else None
    )


def _second_table(
    sheets: list[Sheet], option: str, options: ReadOptions, warnings: list[str]
) -> list[Sheet]:
    """Where an option says that it is. Empty if the option was not given."""
    source, flag = options.get(option), f"--{option.replace('_', '-')}"
    if source is None:
        return []
    if isinstance(source, str) and (named := [each for each in sheets if each.name == source]):
        return [replace(named[0], hidden=False)]
    names = [repr(each.name) for each in sheets if each.name]
    if names and isinstance(source, str) and not os.path.lexists(source):
        raise InputError(
            f"{flag}: {source} cannot be read, since it is neither a file nor a sheet. The sheets "
            f"are {listing(names)}."
        )
    return load_sheets(source, {"encoding": options.get("encoding")}, warnings, flag)


def load_sheets(
    source: object, options: ReadOptions, warnings: list[str], flag: str
) -> list[Sheet]:
    """The sheets of a second table, whose messages name it."""
    loaded = _load(source, options, warnings)
    if isinstance(loaded, Inspection):
        raise InputError(f"{flag} takes a table, not a {loaded.format} file.")
    name = Path(source).name if isinstance(source, str | os.PathLike) else "Records"
    return [replace(filled_down(without_struck_text(sheet)), file=name) for sheet in loaded]


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be read: {cause}.") from error
    if len(content) > MOST_BYTES:
        raise InputError(f"{path} is over the limit of {MOST_BYTES // 10**6} MB.")
    return content
