"""What a workbook holds of the tasks to redesign. Its task table stays the real one."""

from collections.abc import Iterator, Sequence
from typing import Any

from ergobalance.model.priorities import Priorities
from ergobalance.report import changes, priorities, staffing, tables
from ergobalance.report.colours import SERIES
from ergobalance.report.tables import Columns, Value, filled
from ergobalance.report.wording import redesigns

PRIORITIES = "Priorities"
_NOTE = (
    "The figures here do not recalculate. The Tasks sheet has the tasks as they are, with no "
    "redesign, and {line}. That is what ergobalance reads from this file."
)


def summary_rows(answer: Priorities) -> Iterator[Sequence[Value]]:
    """Yields the first rows of the summary."""
    yield "Summary", " ".join(redesigns.summary(answer))
    for row in priorities.distinct(answer):
        if line := row.line:
            facts = (f"{name}: {text}." for name, text in staffing.facts(line, True).items())
            texts = (*redesigns.own_warnings(answer, row), *facts, *changes.setbacks(line))
            yield from ((redesigns.title(row), text) for text in texts)
    line_there = "the best line for them" if answer.stations else "today's stations"
    yield "Note", _NOTE.format(line=line_there)


def priority_sheets(answer: Priorities) -> Iterator[tuple[str, Columns]]:
    """Yields the sheets that come before the stations and the tasks."""
    yield PRIORITIES, priorities.row_table(answer)
    if answer.ranking:
        yield "Single tasks", priorities.ranking_table(answer)
    yield "Lines", priorities.line_table(answer)
    by_header: dict[str, list[Value]] = {}
    lines = {row.redesigns: row.line for row in priorities.distinct(answer) if row.line}
    of_lines = {count: tables.station_table(line) for count, line in lines.items()}
    headers = dict.fromkeys(header for table in of_lines.values() for header in table)
    for count, table in of_lines.items():
        size = len(lines[count].stations)
        by_header.setdefault("Redesigns", []).extend([count] * size)
        for header in headers:
            by_header.setdefault(header, []).extend(table.get(header) or [None] * size)
    yield "Stations of the lines", filled(by_header)


def gain_chart(book: Any, answer: Priorities) -> Any:
    """Returns the chart of the highest risk with each number of redesigns."""
    chart, count = book.add_chart({"type": "column"}), len(answer.priorities)
    column = list(priorities.row_table(answer)).index(priorities.RISK)
    series = {
        "name": [PRIORITIES, 0, column],
        "categories": [PRIORITIES, 1, 0, count, 0],
        "values": [PRIORITIES, 1, column, count, column],
    }
    chart.add_series(series | {"fill": {"color": SERIES[0]}, "gap": 40})
    chart.set_y_axis({"min": 0})
    return chart
