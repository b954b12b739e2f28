"""A launch order as text for a terminal."""

import math
from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ergobalance.base.text import fitting
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.report.staffing import person_column
from ergobalance.report.tables import Columns, Value
from ergobalance.report.terminal.console import labelled, literal, table, width_of
from ergobalance.report.wording import launch, provenance

_ORDER_LINES = 5
_USUAL_ROWS = 6
_GAP = 4


def plan_blocks(plan: LaunchPlan, console: Console) -> Iterator[RenderableType]:
    """Yields what `sequence` prints: the overload, that of each station, and the order."""
    columns: dict[str, Sequence[Value]] = {
        "#": [station.label for station in plan.stations],
        **person_column(plan),
        "Overload": [station.overload for station in plan.stations],
    }
    if plan.before:
        columns["Today"] = [station.overload for station in plan.before.stations]
    yield from (labelled(launch.answer(plan)), "", _side_by_side(columns, console), "")
    yield from order_blocks(plan, console)
    yield launch.MODEL
    if effort := provenance.effort(plan):
        yield literal(effort, "dim")


def order_blocks(
    result: Result, console: Console, lines: int = _ORDER_LINES
) -> Iterator[RenderableType]:
    """Yields a few lines with the launch order, or with its start and the way to get it all."""
    order, heading = result.sequence, literal("Launch order", "bold")
    count = fitting((len(name) + 2 for name in order), 1, lines * (console.width - 10))
    if count == len(order):
        yield from (heading, ", ".join(order))
        return
    note = f" (the first {count:,} of {len(order):,} units; --save-order FILE.csv gives all)"
    yield from (Text.assemble(heading, note), ", ".join([*order[:count], "..."]))


def _side_by_side(columns: Columns, console: Console) -> Table:
    """Returns a long and narrow table in parts next to each other, so that it fits one screen."""
    count = len(columns["#"])
    room = max(1, (console.width + _GAP) // (width_of(columns) + _GAP))
    rows = math.ceil(count / min(room, math.ceil(count / _USUAL_ROWS)))
    parts = (
        {header: cells[first : first + rows] for header, cells in columns.items()}
        for first in range(0, count, rows)
    )
    grid = Table.grid(padding=(0, _GAP))
    grid.add_row(*map(table, parts))
    return grid
