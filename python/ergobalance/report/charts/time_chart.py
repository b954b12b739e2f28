"""The time chart of a two-sided line."""

import math
from collections import Counter
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ergobalance.base.errors import InputError
from ergobalance.model.line import SIDES
from ergobalance.model.result import Result
from ergobalance.model.station import label_of
from ergobalance.report.charts import drawing
from ergobalance.report.colours import GREY
from ergobalance.report.labels import with_unit
from ergobalance.report.sections import section_of

_ROW, _ALL_ROWS = 0.34, 40
"""Inches."""


def time_chart(result: Result, positions: Sequence[int] = ()) -> Figure:
    """Returns a chart of when each position's left and right operator does each task.

    Args:
        result: A result that has a line with `layout="two-sided"`.
        positions: The numbers of the positions to draw. By default it is all of them.
    """
    problem = drawing.drawable(result)
    if not problem.is_two_sided:
        raise InputError("This is no two-sided line. Solve it with layout='two-sided'.")
    positions = positions or range(1, result.count + 1)
    row_of = {number: 2.5 * order for order, number in enumerate(positions)}
    inches = min(_ROW, _ALL_ROWS / (2.5 * len(row_of)))
    time_label = with_unit("Time in the cycle", problem.time_unit)
    chart, (axes,) = drawing.sheet(0.85 + inches * 2.5 * len(row_of), time_label)
    stations = [each for each in result.stations if each.number in row_of and each.side]
    margins = dict(zip(result.stations, section_of(result).time_margins, strict=False))
    ends = [station.time + station.waiting for station in stations]
    slow_ends = [each.time + each.waiting + margins.get(each, 0) for each in stations]
    right = 1.02 * max(result.pace, *slow_ends, 0) or 1
    axes.set(xlim=(0, right), ylim=(2.5 * len(row_of) - 0.8, -0.7))
    rows = [row_of[each.number] + SIDES.index(each.side or "") for each in stations]
    size = 8 if inches == _ROW else 6
    crews = Counter(task for each in stations for task in each.tasks)
    blocks, waits = [], []
    for station, row in zip(stations, rows, strict=True):
        free = 0.0
        for task in (problem.exact.by_id[each] for each in station.tasks):
            start, crew = station.starts[task.id], crews[task.id]
            if start - free > 1e-9 * right:
                waits.append((free, start, row - 0.3, row + 0.3))
            free = max(free, start + task.time)
            if crew == 1 or station.side == SIDES[0]:
                box = start, start + task.time, row - 0.46, row + crew - 0.54
                width = 62 * drawing.WIDTH * task.time / right
                blocks.append(drawing.TaskBlock(task, box, width, crew * inches * 66))
    keys = drawing.task_blocks(axes, problem, blocks, size, 0.5, drawing.moved_tasks(result))
    drawing.blocks(axes, waits, facecolors="white", edgecolors=GREY, hatch="/////", linewidths=0)
    if waits:
        keys.append(Patch(facecolor="white", edgecolor=GREY, hatch="/////", label="Waiting"))
    if margins:
        label = drawing.margin_label(problem)
        keys.append(axes.hlines(rows, ends, slow_ends, "black", label=label))
    if problem.cycle_time:
        label = drawing.cycle_label(problem)
        keys.append(axes.axvline(problem.cycle_time, color="black", linewidth=1.3, label=label))
    _name_rows(axes, result, row_of, rows, math.ceil(0.14 / inches))
    drawing.legend(axes, keys)
    return chart


def _name_rows(
    axes: Axes, result: Result, row_of: dict[int, float], working: Sequence[float], step: int
) -> None:
    labels = {
        row + offset: label_of(
            drawing.station_name(result.problem.station_name(number), number, 20), side
        )
        for number, row in list(row_of.items())[::step]
        for offset, side in enumerate(SIDES if step == 1 else SIDES[:1])
    }
    axes.set_yticks(list(labels), list(labels.values()), parse_math=False)
    if step == 1:
        beside = axes.get_yaxis_transform()
        for row in labels.keys() - set(working):
            axes.text(0.005, row, "no operator", transform=beside, size=8, va="center", c="#55616c")
