"""Tables that are already in Python: records, or a pandas or polars frame."""

import math
from collections.abc import Iterable, Mapping
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from numbers import Integral, Real
from typing import Any

from ergobalance.errors import InputError
from ergobalance.exact import LARGEST_VALUE
from ergobalance.formats.sheet import MOST_CELLS, Cell, Sheet, text_of, tidy

_MOST_RECORDS = 1_000_000


def records_sheet(source: Any) -> Sheet:
    """The header is row 1, and the first record row 2."""
    if hasattr(source, "iter_rows"):  # polars
        headers, rows = source.columns, source.iter_rows()
    elif hasattr(source, "itertuples"):  # pandas
        # A named index, as `set_index("task")` leaves, is a column like the others.
        named = any(source.index.names) and not set(source.index.names) & set(source.columns)
        frame = source.reset_index() if named else source
        headers, rows = list(frame.columns), frame.itertuples(index=False, name=None)
    else:
        is_list = isinstance(source, Iterable) and not isinstance(source, Mapping | bytes)
        records: list[Any] = list(islice(source, _MOST_RECORDS)) if is_list else [None]
        if not all(isinstance(record, Mapping) for record in records):
            raise InputError("Give a file's path, a list of dicts, or a pandas or polars frame.")
        headers = list(dict.fromkeys(key for record in records for key in record))
        rows = ([record.get(header) for header in headers] for record in records)
    most_rows = min(_MOST_RECORDS, MOST_CELLS // max(1, len(headers)))
    grid = [list(map(_cell, row)) for row in (headers, *islice(rows, most_rows))]
    if len(grid) > most_rows:
        raise InputError(f"The table is over the limit of {most_rows:,} rows.")
    return Sheet(grid)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return tidy(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value) if abs(int(value)) < LARGEST_VALUE**2 else math.inf
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        # A list nested in a list has no meaning here, so it is left to fail as text.
        return "\n".join(text_of(each if isinstance(each, float) else str(each)) for each in value)
    return str(value)
