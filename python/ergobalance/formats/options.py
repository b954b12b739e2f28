"""What settles the things that a file leaves open."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypedDict

from ergobalance.base.errors import InputError, quoted
from ergobalance.base.exact import is_switch, is_whole
from ergobalance.base.units import DecimalMark
from ergobalance.ergonomics.bands import Bands

SEPARATOR_NAMES = {"tab": "\t", "space": " ", "comma": ",", "semicolon": ";", "bar": "|"}
SECOND_TABLES = ("precedence", "station_table", "people", "person_times", "demand")
"""The options that may name another file, or a sheet."""
_ROW_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:([-–:])\s*(\d{0,9})\s*)?")


class ReadOptions(TypedDict, total=False):
    """The options that say how to read a table. `read_problem` explains each."""

    columns: Mapping[str, str] | None
    sheet: str | None
    header_row: int | None
    rows: str | None
    transpose: bool | None
    precedence: object
    station_table: object
    people: object
    person_times: object
    demand: Mapping[str, float] | float | str | os.PathLike[str] | None
    plan: str | int | None
    working_time: float | str | None
    bands: Bands | None
    encoding: str | None
    separator: str | None
    decimal: DecimalMark | None
    mapping: str | os.PathLike[str] | None


class Offer(NamedTuple):
    """A reading that has passed the audit."""

    summary: str
    options: ReadOptions
    """To add to those that were given."""


def option_faults(options: ReadOptions) -> Iterator[str]:
    """Yields a sentence for each option that is unknown or has a wrong value."""
    known = ReadOptions.__optional_keys__
    for name in options.keys() - known:
        yield f"{name} is not an option. The options are {', '.join(sorted(known))}."
    if options.get("decimal") not in (None, ".", ","):
        yield "The decimal mark (--decimal) must be . or ,"
    if not isinstance(options.get("bands"), Bands | None):
        yield "Give bands as in Bands(rula=(3, 5, 6))."
    columns = options.get("columns")
    if not isinstance(columns, Mapping | None) or None in (columns or {}).values():
        yield 'Give columns as in {"time": "SAM"}. To leave a role out, give "".'
    if not isinstance(options.get("mapping"), str | os.PathLike | None):
        yield "Give mapping as the path of a file that inspect saved."
    if (row := options.get("header_row")) is not None and not (is_whole(row) and row >= 0):
        yield f"--header-row takes the row's number, or 0 if there is no header, and not {row!r}."
    if (transpose := options.get("transpose")) is not None and not is_switch(transpose):
        yield f"transpose must be True or False, not {transpose!r}."
    if (given := options.get("separator")) is not None and not _is_separator(given):
        yield f"--separator takes one mark, or {', '.join(SEPARATOR_NAMES)}, and not {given!r}."
    if (rows := options.get("rows")) is not None:
        try:
            row_ranges(rows)
        except InputError as error:
            yield from error.faults


def _is_separator(given: object) -> bool:
    if not isinstance(given, str):
        return False
    return given in SEPARATOR_NAMES or bool(re.fullmatch(r'[^\w"\r\n]', given))


def row_ranges(text: object) -> list[range]:
    """Returns the rows that a text such as `2-9,12` or `5-` names, counted from 0."""
    ranges = []
    parts = text.split(",") if isinstance(text, str) else [""]
    for part in parts:
        ends = _ROW_RANGE.fullmatch(part)
        first, is_range, last = ends.groups() if ends else ("0", None, None)
        stop = int(last or first)
        if is_range and not last:
            stop = 10**9
        if not 1 <= int(first) <= stop:
            raise InputError(f"--rows takes row numbers, as in 2-9,12 or 5-, and not {text!r}.")
        ranges.append(range(int(first) - 1, stop))
    return ranges


def combined(options: ReadOptions, changes: ReadOptions) -> ReadOptions:
    """Returns the options with the changes made. Changed columns are added to the others."""
    columns = {**(options.get("columns") or {}), **(changes.get("columns") or {})}
    return {**options, **changes, "columns": columns}


def flag_of(option: str) -> str:
    """Returns the flag of a reading option, such as `--header-row` for `header_row`."""
    return f"--{option.replace('_', '-')}"


def flags_for(options: ReadOptions) -> str:
    """Returns the options that say what a table looks like, as the flags that a user would type."""
    flags = [
        f"{flag_of(name)} {quoted(str(options.get(name)))}"
        for name in ("sheet", "separator", "header_row", "rows")
        if options.get(name) is not None
    ]
    if (transpose := options.get("transpose")) is not None:
        flags.append("--transpose" if transpose else "--no-transpose")
    for role, header in (options.get("columns") or {}).items():
        if quoted(role) == role:
            flags.append(f"--column {role}={quoted(header) if header else ''}")
        else:
            flags.append(f"--column {quoted(f'{role}={header}')}")
    return " ".join(flags)
