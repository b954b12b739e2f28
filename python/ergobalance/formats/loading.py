"""Tell what kind of source this is, by its content, and load its cells."""

import os
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from ergobalance.base.errors import InputError, listing
from ergobalance.formats import benchmarks, problem_json
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.json_tables import json_sheets
from ergobalance.formats.options import SECOND_TABLES, ReadOptions
from ergobalance.formats.records import records_sheet
from ergobalance.formats.sheet import MOST_BYTES, Sheet, sheet_named
from ergobalance.formats.table.formatting import filled_down, without_struck_text
from ergobalance.formats.text import decode, text_sheet
from ergobalance.model.problem import Problem


def load(source: object, options: ReadOptions, warnings: list[str]) -> list[Sheet] | Inspection:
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


def with_sheets_as_named(options: ReadOptions, sheets: Sequence[Sheet]) -> ReadOptions:
    """A sheet may be spelt as loosely as for `--sheet`, unless a file has that name."""
    names: Any = {
        option: sheet.name
        for option in SECOND_TABLES
        if isinstance(name := options.get(option), str) and not os.path.lexists(name)
        if (sheet := sheet_named(sheets, name)) and sheet.name
    }
    return cast(ReadOptions, options | names)


def second_table(
    sheets: Sequence[Sheet], option: str, options: ReadOptions, warnings: list[str]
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
    loaded = load(source, options, warnings)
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


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), path, None, [])
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # Text that was copied from a web page has spaces that look plain and are not.
        return tomllib.loads(text.replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Text takes straight quotes, and paths take /."
        ) from None
