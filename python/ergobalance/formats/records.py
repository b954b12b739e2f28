"""Tables that are already in Python: records, a dict of arrays, or a data frame."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from numbers import Integral, Real
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import LARGEST_VALUE, as_written
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.sheet import MOST_CELLS, Cell, Sheet, clean_text, text_of
from ergobalance.formats.table.links import id_of

_MOST_RECORDS = 1_000_000
_SHORT_FLOATS = {"float32": r"float32|float\[", "float16": "float16|halffloat"}


def records_sheet(source: Any) -> Sheet:
    """Returns the records as a sheet, with the header in row 1 and the first record in row 2."""
    headers, rows = _table(source)
    most_rows = min(_MOST_RECORDS, MOST_CELLS // max(1, len(headers)))
    given = list(islice(rows, most_rows))
    if len(given) >= most_rows:
        raise InputError(f"The table is over the limit of {most_rows:,} rows.")
    grid = [list(map(cell_of, row)) for row in (headers, *given)]
    return Sheet(grid, kind="records", given=given)


def _table(source: Any) -> tuple[Sequence[Any], Iterable[Sequence[Any]]]:
    if hasattr(source, "iter_rows"):  # polars
        return source.columns, _with_own_types(source.iter_rows(), source.dtypes)
    if hasattr(source, "itertuples"):  # pandas
        # A named index, as `set_index("task")` leaves, is a column like the others.
        named = any(source.index.names) and not set(source.index.names) & set(source.columns)
        frame = source.reset_index() if named else source
        rows = frame.itertuples(index=False, name=None)
        return list(frame.columns), _with_own_types(rows, frame.dtypes)
    if isinstance(source, Mapping):
        return list(source), zip(*_columns(source), strict=True)
    if names := getattr(getattr(source, "dtype", None), "names", None):  # A structured array.
        return _table({name: source[name] for name in names})
    is_list = isinstance(source, Iterable) and not isinstance(source, bytes)
    records: list[Any] = list(islice(source, _MOST_RECORDS)) if is_list else [None]
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(
            "Give a file's path, a list of dicts, a dict of arrays, or a pandas or polars frame. "
            "Problem.from_arrays takes bare arrays."
        )
    records = list(map(_flat, records))
    headers = list(dict.fromkeys(key for record in records for key in record))
    return headers, ([record.get(header) for header in headers] for record in records)


def _columns(source: Mapping[Any, Any]) -> list[Any]:
    if "arcs" in source:
        raise InputError(
            "arcs goes with times, as in Problem.from_arrays. Beside other columns, give a "
            "predecessors column, or give the links as records in precedence=."
        )
    for header, values in source.items():
        is_list = isinstance(values, Sized) and not isinstance(values, str | bytes | Mapping | set)
        if not is_list or getattr(values, "ndim", 1) != 1:
            shape = getattr(values, "shape", None)
            trouble = f"has the shape {shape}" if shape else f"is a {type(values).__name__}"
            raise InputError(
                f"In a dict of arrays, each key is a column with one value for each task, but "
                f"{header!r} {trouble}. Give arcs and a table of categories to Problem.from_arrays."
            )
    if len({len(values) for values in source.values()}) > 1:
        lengths = ", ".join(f"{header!r} has {len(values)}" for header, values in source.items())
        raise InputError(f"The arrays must have one length, with a value for each task: {lengths}.")
    return list(source.values())


def with_given_ids(inspection: Inspection, sheet: Sheet) -> Inspection:
    """Returns the inspection with each id in the records' own type. Made-up ids are numbers."""
    headers = [header for header, role in inspection.columns.items() if role == "task"]
    cells = map(text_of, sheet.rows[(inspection.header_row or 1) - 1])
    tasks = inspection.problem.tasks
    given: dict[str, object] = {}
    column = next((column for column, cell in enumerate(cells) if cell in headers), None)
    if column is not None:
        by_id = {id_of(cell_of(row[column])): row[column] for row in sheet.given}
        given = {
            task: value
            for task, value in by_id.items()
            if not (isinstance(value, str) and value == task)
        }
    elif all(task.id.isdecimal() for task in tasks):
        given = {task.id: int(task.id) for task in tasks}
    if not given:
        return inspection
    typed = [replace(task, given_id=given.get(task.id)) for task in tasks]
    return replace(inspection, problem=replace(inspection.problem, tasks=typed))


def _flat(record: Mapping[Any, Any]) -> dict[Any, Any]:
    """Returns a record without nesting: `{"time": {"Van": 4}}` becomes `{"time_Van": 4}`."""
    flat: dict[Any, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key}_{name}": inner for name, inner in value.items()}
        else:
            flat[key] = value
    return flat


def _with_own_types(rows: Iterable[Iterable[Any]], dtypes: Iterable[Any]) -> Iterator[list[Any]]:
    """Yields a frame's rows with their short floats restored: it gives 0.1 as 0.10000000149."""
    import numpy as np

    types = [
        next(
            (
                np.dtype(kind).type
                for kind, pattern in _SHORT_FLOATS.items()
                if re.match(pattern, name)
            ),
            None,
        )
        for name in (str(dtype).lower() for dtype in dtypes)
    ]
    for row in rows:
        pairs = zip(row, types, strict=True)
        yield [
            short_float(cell) if short_float and isinstance(cell, float) else cell
            for cell, short_float in pairs
        ]


def _item(value: Any) -> Cell:
    """Returns one item of a list that stands in a cell."""
    if isinstance(value, bytes):
        return cell_of(value)
    return value if isinstance(value, float) else str(value)


def cell_of(value: Any) -> Cell:
    """Returns any Python, numpy or pandas value as a cell. A missing value gives an empty one."""
    if isinstance(value, str):
        return clean_text(value)
    if isinstance(value, bytes):  # As HDF5 files give text.
        return clean_text(value.decode(errors="backslashreplace"))
    kind = type(value).__name__
    if kind in ("timedelta64", "datetime64"):
        # At a finer step, or with no unit, numpy gives a bare count.
        if "[" not in str(value.dtype) and str(value) != "NaT":
            return str(value)
        value = value.astype(f"{kind}[us]").item()
    if value is None or kind in ("NAType", "NaTType", "MaskedConstant"):
        return ""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value) if abs(int(value)) < LARGEST_VALUE**2 else math.inf
    if isinstance(value, float | Real | Decimal) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(as_written(value))
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        # A list nested in a list has no meaning here, so it is left to fail as text.
        return "\n".join(text_of(_item(item)) for item in value)
    return str(value)
