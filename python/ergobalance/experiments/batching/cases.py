"""Case tables: a row for each file and its limits."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import number_faults, plain
from ergobalance.base.finding import Finding
from ergobalance.base.units import AREA, TIME, DecimalMark, parse_quantity
from ergobalance.formats.loading import load_sheets
from ergobalance.formats.sheet import Sheet, is_not_given, text_of
from ergobalance.formats.table.numbers import evident_mark
from ergobalance.formats.table.vocabulary import TOTALS, key_of

LIMITS = {
    "stations": "stations",
    "cycle": "cycle_time",
    "area": "area_limit",
    "max_moves": "max_moves",
}
"""The columns, each with its option."""
PLAN_LIMITS = (
    "objective",
    "max_risk",
    "no_worse",
    "shift",
    "hours_without_recovery",
    "background_noise",
    "today_cycle",
    "operators",
    "parallel",
    "max_equipment",
    "reliability",
    "layout",
    "window",
    "max_overload",
    "demand",
    "absent",
    "keep_people",
    "close",
)
"""Only a plan gives these. A case table's column of such a name has always been ignored."""
NAME_LISTS = ("absent", "close")
"""Of those, the ones that take several names for one run."""
PEOPLE_TABLES = ("people", "person_times")
"""A case table's column of such a name counts if it names files. Otherwise it may be a count."""
_SPELLINGS = {"cycletime": "cycle", "arealimit": "area"}


@dataclass(frozen=True)
class Case:
    """A file to solve, with its own limits, or with the fault in its row."""

    file: str
    """From the plan's folder."""
    limits: dict[str, float | str] = field(default_factory=dict)
    best_known: float | None = None
    fault: str | None = None
    tables: dict[str, str] = field(default_factory=dict)
    """Its own `PEOPLE_TABLES`, from the plan's folder."""


def read_cases(
    path: Path,
    folder: Path,
    best_known: str | None,
    mark: DecimalMark | None,
    warnings: list[Finding],
) -> Iterator[Case]:
    """Yields the table's cases. `folder` leads from the plan to the table and its files."""
    sheet, header_row, columns = _find_table(path)
    headers = list(map(text_of, sheet.rows[header_row]))
    if best_known is not None and key_of(best_known) not in columns:
        raise InputError(f"{path} has no column {best_known!r}. It has {listing(headers)}.")
    wanted = {name: key_of(name) for name in LIMITS} | {"best": key_of(best_known or "best_known")}
    used = {name: columns[key] for name, key in wanted.items() if key in columns}
    rows = range(header_row + 1, len(sheet.rows))
    of_people = {
        name: column
        for name in PEOPLE_TABLES
        if (column := columns.get(key_of(name))) is not None
        if any(re.search(r"\.[A-Za-z]{3,4}$", text_of(cell)) for cell in sheet.column(column, rows))
    }
    read = {columns["file"], *used.values(), *of_people.values()}
    if ignored := [name for column, name in enumerate(headers) if name and column not in read]:
        warnings.append(
            Finding(
                "case_columns_ignored",
                "{file}: the columns {headers} were ignored. Those that are read are "
                "file, {limits} and {best_known}.",
                file=path.name,
                headers=ignored,
                limits=list(LIMITS),
                best_known=best_known or "best_known",
            )
        )
    texts = {row: [text_of(sheet.cell(row, column)) for column in used.values()] for row in rows}
    mark = mark or evident_mark({text for row in rows for text in texts[row]}, sheet.separator)
    for row in rows:
        name = text_of(sheet.cell(row, columns["file"]))
        is_blank = not key_of(name) and not re.search(r"\d", "".join(texts[row]))
        if is_blank or name.startswith("#") or key_of(name) in TOTALS:
            continue
        file = _from(folder, name)
        try:
            if not name:
                raise InputError(f"{sheet.place(row)} names no file.")
            limits = dict(_values(sheet, row, used, mark))
        except InputError as error:
            yield Case(file, fault=str(error))
        else:
            best = limits.pop("best", None)
            cells = {option: sheet.cell(row, column) for option, column in of_people.items()}
            tables = {
                option: _from(folder, text_of(cell))
                for option, cell in cells.items()
                if not is_not_given(cell)
            }
            yield Case(file, limits, None if isinstance(best, str) else best, tables=tables)


def _from(folder: Path, name: str) -> str:
    return (folder / name.replace("\\", "/")).as_posix()


def _find_table(path: Path) -> tuple[Sheet, int, dict[str, int]]:
    for sheet in load_sheets(path, {}, [], "cases"):
        if sheet.hidden:
            continue
        for row, cells in enumerate(sheet.rows):
            keys = [key_of(text_of(cell)) for cell in cells]
            if "file" not in keys:
                continue
            keys = [_SPELLINGS.get(key, key) for key in keys]
            if repeated := [key for key in keys if key and keys.count(key) > 1]:
                raise InputError(f"{sheet.place(row)} has the header {repeated[0]} twice.")
            return sheet, row, {key: column for column, key in enumerate(keys)}
    raise InputError(f"{path} is not a case table: it has no column headed file.")


def _values(
    sheet: Sheet, row: int, used: Mapping[str, int], mark: DecimalMark | None
) -> Iterator[tuple[str, float | str]]:
    """Yields a row's limits. One with a unit stays text, since only the file knows its own unit."""
    for name, column in used.items():
        if is_not_given(cell := sheet.cell(row, column)):
            continue
        try:
            dimension = {"cycle": TIME, "area": AREA}.get(name)
            value, unit = parse_quantity(text_of(cell), dimension, mark)
            refuse(number_faults("it", value))
        except InputError as error:
            raise InputError(f"{sheet.place(row, column)}: {error}") from None
        yield name, f"{value}{unit}" if unit else plain(value)
