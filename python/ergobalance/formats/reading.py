"""From a source and its reading options to a problem."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack, cast

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.finding import Finding
from ergobalance.base.garbage import collection_paused
from ergobalance.base.saving import protect
from ergobalance.evaluation.checker import input_warnings
from ergobalance.formats import people_sheets, saved_workbook
from ergobalance.formats.demand_plan import with_demand
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.loading import load, second_table, with_sheets_as_named
from ergobalance.formats.mapping import input_files, with_mapping, write_mapping
from ergobalance.formats.options import ReadOptions, flag_of, option_faults
from ergobalance.formats.records import with_given_ids
from ergobalance.formats.sheet import Sheet
from ergobalance.formats.table.formatting import filled_down, without_struck_text
from ergobalance.formats.table.proposals import Trials, Undecided
from ergobalance.formats.table.reader import read_table
from ergobalance.formats.table.stations import StationTable
from ergobalance.model.problem import Problem

_ONLY_FOR_TABLES = ("sheet", "precedence", "header_row", "rows", "transpose", "separator")
_NO_PEOPLE: ReadOptions = {"people": None, "person_times": None}


def read_problem(source: object, **options: Unpack[ReadOptions]) -> Problem:
    """Returns the problem in a file, a list of records, a dict of arrays, or a data frame.

    Files may be workbooks, delimited text, saved problems or results, or benchmark files. What
    had to be assumed is in the problem's `warnings`.

    Args:
        source: A file's path, or the table itself.

    Keyword Args:
        columns: Role to header, as in `{"time": "SAM"}`. An empty header leaves the role out.
        sheet: The worksheet that holds the tasks.
        header_row: The number of the header's row, or 0 if there is none.
        rows: The rows that are tasks, as in `"2-9,12"` or `"5-"`.
        transpose: Whether the tasks run across the columns.
        precedence: An edge list: a second file, the name of a worksheet, or records.
        station_table: Today's stations in line order, given in the same ways.
        people: The people table or a skills matrix, given in the same ways or as a list of
            `Person`.
        person_times: Each person's own time for each task, given in the same ways as `precedence`.
        demand: As for `apply_demand`, or a file or the name of a worksheet that holds it.
        plan: Which of that table's plans.
        working_time: As for `apply_demand`.
        bands: How assessment scores become categories.
        encoding: The encoding of a text file that is not Unicode.
        separator: What stands between the cells of a text file: a mark, `tab` or `space`.
        decimal: The decimal mark, for numbers such as `1.234` that could be read either way.
        mapping: A TOML file that holds any of these options. Those given here win.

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
    save_mapping: str | os.PathLike[str] | None = None,
    **options: Unpack[ReadOptions],
) -> Inspection:
    """Reads as `read_problem` does, and returns the problem with an account of how it was read.

    Args:
        source: A file's path, or the table itself.
        cycle_time: The most time in a station: a number in the table's unit, or text such as
            `3min`.
        today_cycle: The cycle at which today's line runs, if `cycle_time` is another.
        area_limit: The most area in a station.
        shift: A person's whole working day, in hours or as text such as `7h30`.
        hours_without_recovery: The hours of a shift that lack an adequate break, for OCRA.
        background_noise: The level in idle time, and the least level of any task, in dB(A).
        save_mapping: A `.toml` file in which to keep the reading options, for `mapping`.
        **options: The reading options of `read_problem`.
    """
    refuse(option_faults(options))
    if cycle_time is not None and options.get("working_time") is not None:
        raise InputError("--working-time sets the cycle time, so leave --cycle out.")
    mapping, options, warnings = options.get("mapping"), with_mapping(options), list[Finding]()
    loaded = load(source, options, warnings)
    with _naming(mapping):
        if isinstance(loaded, Inspection):
            inspection, sheets = _fixed_format(loaded, options, warnings), []
            inspection = _with_people(inspection, [], options)
        else:
            sheets = list(map(without_struck_text, loaded))
            options = with_sheets_as_named(options, sheets)
            inspection = _table_and_people(source, sheets, options, warnings)
    limited = inspection.problem.with_limits(
        cycle_time=cycle_time,
        today_cycle=today_cycle,
        area_limit=area_limit,
        shift=shift,
        hours_without_recovery=hours_without_recovery,
        background_noise=background_noise,
    )
    with _naming(mapping):
        problem = with_demand(limited, sheets, options)
    if cycle_time is not None:  # It wins over a mapping's working time.
        problem = replace(problem, cycle_time=limited.cycle_time, today_cycle=limited.today_cycle)
    if shift is not None and problem.shift != limited.shift:
        warnings.append(
            Finding(
                "shift_under_working_time",
                "--shift {shift} is shorter than a shift of --working-time. If one person works "
                "that whole shift, the indices are too low: leave --shift out.",
                shift=str(shift),
            )
        )
        problem = replace(problem, shift=limited.shift)
    path = Path(source).absolute() if isinstance(source, str | os.PathLike) else None
    problem = replace(problem, warnings=(*warnings, *input_warnings(problem)), source=path)
    if save_mapping is not None:
        # The mapping that was read may be saved again with further options.
        protect(Path(save_mapping), [path, *input_files(options)])
        write_mapping(options, [sheet.name for sheet in sheets], Path(save_mapping))
    return replace(inspection, problem=problem)


@contextmanager
def _naming(mapping: str | os.PathLike[str] | None) -> Iterator[None]:
    """Adds the mapping's name to an error, which may speak of a flag that was never typed."""
    try:
        yield
    except InputError as error:
        if mapping is None:
            raise
        *others, last = error.faults
        note = f"The options in {mapping} were used. A file that ergobalance saved needs none."
        raise InputError(*others, f"{last}\n  {note}") from None


def _fixed_format(
    inspection: Inspection, options: ReadOptions, warnings: list[Finding]
) -> Inspection:
    refuse(
        f"{flag_of(name)} does not apply to a {inspection.format} file."
        for name in _ONLY_FOR_TABLES
        if options.get(name) is not None
    )
    if not (stations := _station_table([], options, warnings)):
        return inspection
    from ergobalance.formats.station_table import with_station_table

    problem = with_station_table(inspection.problem, stations, is_placed=False)
    return replace(inspection, problem=problem)


def _table_and_people(
    source: object, sheets: list[Sheet], options: ReadOptions, warnings: list[Finding]
) -> Inspection:
    """Reads the tasks, then the workbook's own people, and then those that the options name."""
    own = people_sheets.own_sheets(sheets)
    given: Any = {
        option: value
        for option, value in options.items()
        if not (isinstance(value, str) and value == own.get(option))
    }
    others = [sheet for sheet in sheets if sheet.name not in own.values()]
    task_options = cast(ReadOptions, own | given)
    inspection = _audited_table(source, others, task_options, warnings)
    warnings += people_sheets.unread_sheets(sheets, task_options, inspection.sheet)
    inspection = _with_people(inspection, sheets, {**given, **_NO_PEOPLE, **own})
    return _with_people(inspection, sheets, given)


def _with_people(inspection: Inspection, sheets: list[Sheet], options: ReadOptions) -> Inspection:
    if all(options.get(option) is None for option in people_sheets.SHEETS):
        return inspection
    from ergobalance.formats.people.joining import with_people

    # Its warnings were given when it was read for the tasks.
    return with_people(inspection, sheets, options, _station_table(sheets, options, []))


def _audited_table(
    source: object, sheets: list[Sheet], options: ReadOptions, warnings: list[Finding]
) -> Inspection:
    """Reads a table. One that is in doubt is refused, with the readings that would pass."""
    if options.get("separator") is not None and not all(sheet.separator for sheet in sheets):
        raise InputError("--separator applies only to a text file.")

    def trial(changed: ReadOptions) -> Problem:
        is_split_anew = changed.get("separator") != options.get("separator")
        tried_sheets = cast(list[Sheet], load(source, changed, [])) if is_split_anew else sheets
        return _table(tried_sheets, changed, [], None).problem

    trials = Trials(trial, options, max((len(sheet.rows) for sheet in sheets), default=0))
    try:
        return _table(sheets, options, warnings, trials)
    except Undecided as undecided:
        raise trials.error(undecided) from None


def _table(
    every_sheet: list[Sheet], options: ReadOptions, warnings: list[Finding], trials: Trials | None
) -> Inspection:
    sheets, saved = saved_workbook.without_report(every_sheet)
    second_sheets = [
        sheet.name for sheet in sheets if saved and sheet.name == saved_workbook.STATION_TABLE
    ]
    if second_sheets and options.get("station_table") is None:
        options = {**options, "station_table": second_sheets[0]}
    edge_sheets = second_table(sheets, "precedence", options, warnings)
    stations = _station_table(sheets, options, warnings)
    other_tables = map(options.get, ("station_table", "demand", *people_sheets.SHEETS))
    second_sheets += (name for name in other_tables if isinstance(name, str))
    sheets = [sheet for sheet in sheets if sheet.name not in second_sheets] or sheets
    read = partial(
        read_table, edge_sheets=edge_sheets, options=options, stations=stations, trials=trials
    )
    with collection_paused():
        inspection = (
            saved_workbook.read_tasks(sheets, saved["version"], read) if saved else read(sheets)
        )
    if every_sheet and every_sheet[0].given:
        inspection = with_given_ids(inspection, every_sheet[0])
    problem = inspection.problem
    if stations:
        from ergobalance.formats.station_table import with_station_table

        problem = with_station_table(problem, stations, is_placed=True)
    if saved:
        problem = saved_workbook.restored(problem, saved, options.get("demand") is not None)
    return replace(inspection, problem=problem)


def _station_table(
    sheets: list[Sheet], options: ReadOptions, warnings: list[Finding]
) -> StationTable | None:
    tables = second_table(sheets, "station_table", options, warnings)
    if not tables:
        return None
    from ergobalance.formats.station_table import read_station_table

    return read_station_table(list(map(filled_down, tables)), options.get("decimal"), warnings)
