"""The tables inside a JSON document that ergobalance did not save."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError, listing
from ergobalance.formats.records import cell_of, records_sheet
from ergobalance.formats.sheet import Sheet
from ergobalance.formats.table.headers import meaning_of
from ergobalance.formats.table.layout import LINK_ROLES
from ergobalance.formats.table.vocabulary import singular

_DEEPEST = 4


def json_sheets(document: Any, warnings: list[str]) -> list[Sheet]:
    """One sheet for each table, named by its key."""
    ignored: list[str] = []
    sheets = list(_tables(document, (), ignored))
    if not sheets:
        raise InputError(
            'No task table was found in the JSON. Give a list such as [{"task": 1, "time": 14}], '
            "or a problem or result that ergobalance saved."
        )
    if ignored:
        warnings.append(f"These keys of the JSON were not read: {listing(ignored)}.")
    return sheets


def _tables(value: Any, keys: tuple[str, ...], ignored: list[str]) -> Iterator[Sheet]:
    if sheet := _table(value, keys[-1] if keys else ""):
        yield replace(sheet, name=".".join(keys) or None)
    elif isinstance(value, dict) and len(keys) < _DEEPEST:
        for key, each in value.items():
            yield from _tables(each, (*keys, key), ignored)
    else:
        ignored.append(".".join(keys))


def _table(value: Any, key: str) -> Sheet | None:
    if not value or not isinstance(value, list | dict):
        return None
    parts = list(value.values()) if isinstance(value, dict) else value
    if isinstance(value, list):
        if all(isinstance(part, dict) for part in parts):
            return records_sheet(_unnested(value, key))
        if all(isinstance(part, list) for part in parts):
            return Sheet([list(map(cell_of, part)) for part in parts], kind="records")
        return None
    meaning = meaning_of(key)
    if _has_time(value) and all(isinstance(part, list) for part in parts):  # by column
        if len(set(map(len, parts))) > 1:
            raise InputError(f"The lists {listing(list(value))} must be equally long.")
        return records_sheet(dict(zip(value, row, strict=True)) for row in zip(*parts, strict=True))
    if all(isinstance(part, dict) and _has_time(part) for part in parts):  # by task id
        return records_sheet({"task": task, **part} for task, part in value.items())
    if meaning and meaning.role in ("time", *LINK_ROLES):  # one value for each task id
        return records_sheet({"task": task, key: part} for task, part in value.items())
    return None


def _unnested(records: list[dict[str, Any]], key: str) -> Iterator[dict[str, Any]]:
    """Where each record, such as a station, holds a list of tasks, those are the table."""
    for number, record in enumerate(records, start=1):
        lists = (each for each in record.values() if isinstance(each, list))
        tasks = [
            task for each in lists for task in each if isinstance(task, dict) and _has_time(task)
        ]
        label = next((each for each in record.values() if isinstance(each, str | int)), number)
        yield from [{singular(key) or "group": label, **task} for task in tasks] or [record]


def _has_time(keys: Any) -> bool:
    return any(meaning.role == "time" for meaning in filter(None, map(meaning_of, keys)))
