"""The clean CSV task table."""

import csv
import io
import re

from ergobalance.errors import InputError, refuse
from ergobalance.problem import DEFAULT_FACTOR, Problem, Task


def read_csv(text: str) -> Problem:
    reader = csv.DictReader(io.StringIO(text, newline=""), restval="")
    try:
        headers, rows = list(reader.fieldnames or []), list(reader)
    except csv.Error as error:
        raise InputError(f"Row {reader.line_num} is not valid CSV: {error}.") from error
    refuse(
        f"The table has no {name} column. Its headers are: {', '.join(headers)}."
        for name in ("task", "time")
        if name not in headers
    )
    tasks, faults = [], []
    for number, row in enumerate(rows, start=2):
        try:
            tasks.append(_task(row))
        except InputError as error:
            faults += [f"Row {number}: {fault}" for fault in error.faults]
    refuse(faults)
    return Problem(tasks)


def _task(row: dict[str, str]) -> Task:
    if None in row:
        raise InputError("it has more cells than the header.")

    def number(column: str) -> float:
        try:
            return float(row[column])
        except ValueError:
            raise InputError(f"its {column} must be a number, not {row[column]!r}.") from None

    def by_factor(role: str) -> dict[str, float]:
        columns = (column for column in row if column.partition("_")[0] == role)
        return {column.partition("_")[2] or DEFAULT_FACTOR: number(column) for column in columns}

    return Task(
        row["task"].strip(),
        number("time"),
        re.findall(r"[^\s,;]+", row.get("predecessors", "")),
        name=row.get("name", ""),
        area=number("area") if "area" in row else 0,
        categories=by_factor("category"),
        risks=by_factor("risk"),
    )
