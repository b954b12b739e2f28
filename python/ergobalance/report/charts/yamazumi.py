"""The yamazumi chart, which stacks the tasks of each station."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.features import layout_of
from ergobalance.model.result import Result
from ergobalance.report.charts import drawing
from ergobalance.report.labels import when, with_unit
from ergobalance.report.sections import section_of
from ergobalance.report.subjects import line_of

_HEIGHT = 4.6


def yamazumi(result: Result) -> Figure:
    """Returns a chart of the tasks stacked by station, each in the colour of its level.

    A task that has moved has a dot and a heavy outline.

    Args:
        result: A result that has a line.
    """
    drawing.drawable(result)
    chart, panels = drawing.sheet(_HEIGHT)
    _draw(panels, [result])
    drawing.make_room_for_names(chart)
    return chart


def before_and_after(result: Result) -> Figure:
    """Returns the yamazumi charts of the earlier line and of this one, on one scale.

    Args:
        result: A result that has a `before`, such as one from `compare`.
    """
    drawing.drawable(result)
    result = line_of(result)
    if not result.before:
        raise InputError("This result has no line before it. compare() gives one that has.")
    chart, panels = drawing.sheet(2 * _HEIGHT, panels=2)
    _draw(panels, [result.before, result])
    for axes, title in zip(panels, [when(result).capitalize(), "After"], strict=True):
        axes.set_title(title, loc="left", fontsize=11, weight="bold")
    drawing.make_room_for_names(chart)
    return chart


def _draw(panels: Sequence[Axes], lines: Sequence[Result]) -> None:
    margins = list(map(_margins, lines))
    top = max(line.pace for line in lines)
    for line, line_margins in zip(lines, margins, strict=True):
        top = max(top, *map(sum, zip_longest(_loads(line), line_margins, fillvalue=0)))
    # The earlier line shows where the same tasks come from.
    moved = drawing.moved_tasks(lines[-1])
    for axes, line, line_margins in zip(panels, lines, margins, strict=True):
        _stack_tasks(axes, line, line_margins, 1.05 * top, moved)


def _loads(result: Result) -> list[float]:
    return [station.time / station.operators for station in result.stations]


def _margins(result: Result) -> list[float]:
    """Returns how far above each bar the slow units reach, or nothing if times do not vary."""
    pairs = zip(section_of(result).time_margins, result.stations, strict=False)
    return [margin / station.operators + station.waiting for margin, station in pairs]


def _stack_tasks(
    axes: Axes, result: Result, margins: Sequence[float], top: float, moved: set[str]
) -> None:
    problem, count = result.as_worked, len(result.stations)
    quantity = "Time for each operator" if layout_of(problem).shares_stations else "Time"
    drawing.station_frame(axes, result, top, with_unit(quantity, problem.time_unit))
    # Sizes in points, leaving the margins out.
    size = 9 if count <= 6 else 7
    width, points = 65 * drawing.WIDTH * drawing.BAR / (count + 0.2), 60 * _HEIGHT / (top or 1)
    blocks = []
    for number, station in enumerate(result.stations, start=1):
        low = 0.0
        for task in map(problem.exact.by_id.__getitem__, station.tasks):
            height = task.time / station.operators
            box = drawing.bar(number, low, low + height)
            blocks.append(drawing.TaskBlock(task, box, width, height * points))
            low += height
    keys = drawing.task_blocks(axes, problem, blocks, size, edge=min(0.48, 15 / count), moved=moved)
    if margins:
        marks = axes.errorbar(
            range(1, count + 1),
            _loads(result),
            [[0.0] * count, margins],
            fmt="none",
            color="black",
            linewidth=min(1.2, 40 / count),
            capsize=min(5, 100 / count),
            label=drawing.margin_label(problem),
        )
        keys.append(cast(Artist, marks))
    if problem.cycle_time:
        keys.append(drawing.rule(axes, problem.cycle_time, drawing.cycle_label(problem)))
    drawing.legend(axes, keys)
    axes.set_xlabel("Station")
