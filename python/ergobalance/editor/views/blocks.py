"""Text, facts and tables, in the form in which the page lays out any answer."""

from collections.abc import Iterable, Mapping
from typing import Any

from ergobalance.base.text import shown
from ergobalance.report.tables import Columns, rows_of

Json = dict[str, Any]


def heading(text: str) -> Json:
    """Returns a heading."""
    return {"kind": "heading", "text": text}


def paragraphs(texts: Iterable[str | None]) -> list[Json]:
    """Returns a paragraph for each text that is not empty."""
    return [{"kind": "text", "text": shown(text)} for text in texts if text]


def bullets(title: str, texts: Iterable[str]) -> list[Json]:
    """Returns a list under a heading, or nothing if the list is empty."""
    items = list(map(shown, texts))
    return [heading(title), {"kind": "list", "items": items}] if items else []


def facts(by_label: Mapping[str, str]) -> Json:
    """Returns facts, each beside its label."""
    return {"kind": "facts", "rows": [[label, shown(text)] for label, text in by_label.items()]}


def table(columns: Columns) -> Json:
    """Returns a table."""
    rows = [list(map(shown, row)) for row in rows_of(columns)]
    return {"kind": "table", "headers": list(map(shown, columns)), "rows": rows}
