"""The tables inside a JSON document that ergobalance did not save."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from ergobalance.base.errors import InputError, listing
from ergobalance.base.finding import Finding
from ergobalance.formats.records import cell_of, records_sheet
from ergobalance.formats.sheet import Sheet
from ergobalance.formats.table.headers import meaning_of
from ergobalance.formats.table.layout import LINK_ROLES
from ergobalance.formats.table.vocabulary import singular

_DEEPEST = 4


def json_sheets(document: Any, warnings: list[Finding]) -> list[Sheet]:
    """Returns one sheet for each table in the document, named by its key."""
    ignored: list[str] = []
    sheets = list(_tables(document, (), ignored))
    if not sheets:
        raise InputError(
            'No task table was found in the JSON. Give a list such as [{"task": 1, "time": 14}], '
            "or a problem or result that ergobalance saved."
        )
    if ignored:
        warnings.append(
            Finding(
                "json_keys_ignored", "These keys of the JSON were not read: {keys}.", keys=ignored
            )
        )
    return sheets


def _tables(value: Any, keys: tuple[str, ...], ignored: list[str]) -> Iterator[Sheet]:
    if sheet := _table(value, keys[-1] if keys else ""):
        yield replace(sheet, name=".".join(keys) or None)
    elif isinstance(value, dict) and len(keys) < _DEEPEST:
        for key, inner in value.items():
            yield from _tables(inner, (*keys, key), ignored)
    else:
        ignored.append(".".join(keys))


def _table(value: Any, key: str) -> Sheet | None:
    if not value or not isinstance(value, list | dict):
        return None
    items = list(value.values()) if isinstance(value, dict) else value
    if isinstance(value, list):
        if all(isinstance(item, dict) for item in items):
            return records_sheet(_unnested(value, key))
        if all(isinstance(item, list) for item in items):
            return Sheet([list(map(cell_of, item)) for item in items], kind="records")
        return None
    meaning = meaning_of(key)
    if _has_time(value) and all(isinstance(item, list) for item in items):  # by column
        if len(set(map(len, items))) > 1:
            raise InputError(f"The lists {listing(list(value))} must be equally long.")
        return records_sheet(dict(zip(value, row, strict=True)) for row in zip(*items, strict=True))
    if all(isinstance(item, dict) and _has_time(item) for item in items):  # by task id
        return records_sheet({"task": task, **item} for task, item in value.items())
    if meaning and meaning.role in ("time", *LINK_ROLES):  # one value for each task id
        return records_sheet({"task": task, key: item} for task, item in value.items())
    return None


def _unnested(records: list[dict[str, Any]], key: str) -> Iterator[dict[str, Any]]:
    """Yields the records, or their tasks where each, such as a station, holds a list of them."""
    for number, record in enumerate(records, start=1):
        lists = (value for value in record.values() if isinstance(value, list))
        tasks = [item for item in chain(*lists) if isinstance(item, dict) and _has_time(item)]
        if not tasks:
            yield record
        label = next((value for value in record.values() if isinstance(value, str | int)), number)
        for task in tasks:
            yield {singular(key) or "group": label, **task}


def _has_time(keys: Any) -> bool:
    return any(meaning.role == "time" for meaning in filter(None, map(meaning_of, keys)))
