"""The yamazumi chart, which stacks the tasks of each station."""

import operator
from typing import cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure
from ergobalance.features import layout_of
from ergobalance.model.result import Result
from ergobalance.report.changes import when
from ergobalance.report.charts import drawing
from ergobalance.report.colours import COLOURS, INKS
from ergobalance.report.sections import section_of
from ergobalance.report.tables import with_unit

_YAMAZUMI_HEIGHT = 4.6


def yamazumi(result: Result) -> Figure:
    """The tasks stacked by station against the cycle time, each in the colour of its level."""
    drawing.drawable(result)
    chart, (axes,) = drawing.sheet(_YAMAZUMI_HEIGHT)
    _stack_tasks(axes, result, _top(result))
    return chart


def before_and_after(result: Result) -> Figure:
    """The yamazumi charts of the line before and of this one, on one scale."""
    drawing.drawable(result)
    if not result.before:
        raise InputError("This result has no line before it. compare() gives one that has.")
    chart, panels = drawing.sheet(2 * _YAMAZUMI_HEIGHT, 2)
    lines = {when(result).capitalize(): result.before, "After": result}
    top = max(map(_top, lines.values()))
    for axes, (title, line) in zip(panels, lines.items(), strict=True):
        _stack_tasks(axes, line, top)
        axes.set_title(title, loc="left", fontsize=11, weight="bold")
    return chart


def _loads_and_margins(result: Result) -> tuple[list[float], list[float]]:
    margins = [0.0] * len(result.stations)
    if free_times := section_of(result).time_margins:
        pairs = zip(free_times, result.stations, strict=True)
        margins = [free / station.operators + station.waiting for free, station in pairs]
    return [station.time / station.operators for station in result.stations], margins


def _top(result: Result) -> float:
    return 1.05 * max(result.pace, *map(operator.add, *_loads_and_margins(result)))


def _stack_tasks(axes: Axes, result: Result, top: float) -> None:
    problem, count = result.problem, len(result.stations)
    loads, margins = _loads_and_margins(result)
    quantity = "Time for each operator" if layout_of(problem).shares_stations else "Time"
    drawing.station_frame(axes, result, top, with_unit(quantity, problem.time_unit))
    # Sizes in points, leaving the margins out.
    size = 9 if count <= 6 else 7
    letters = int(65 * drawing.WIDTH * drawing.BAR / count / (0.6 * size))
    line_height = 1.2 * (top or 1) * size / (60 * _YAMAZUMI_HEIGHT)
    tasks, spans, colours = problem.exact.by_id, [], []
    for at, station in enumerate(result.stations, start=1):
        low = 0.0
        for task in map(tasks.__getitem__, station.tasks):
            height = task.time / station.operators
            spans.append((at, low, low + height))
            colours.append(COLOURS[level := problem.task_level(task)])
            if label := drawing.fitting_label(
                task.id, task.name, letters, int(height / line_height)
            ):
                place = at, low + height / 2
                drawing.write(axes, place, label, size, INKS[level])
            low += height
    drawing.bars(axes, spans, colours, edge=min(0.8, 25 / count))
    keys = drawing.level_keys()
    if problem.reliability is not None:
        marks = axes.errorbar(
            range(1, count + 1),
            loads,
            [[0.0] * count, margins],
            fmt="none",
            color="black",
            linewidth=min(1.2, 40 / count),
            capsize=min(5, 100 / count),
            label=f"{100 * problem.reliability:.9g} % of units",
        )
        keys.append(cast(Artist, marks))
    if problem.cycle_time:
        label = f"Cycle {figure(problem.cycle_time, problem.time_unit)}"
        keys.append(drawing.rule(axes, problem.cycle_time, label))
    drawing.legend(axes, keys)
    axes.set_xlabel("Station")
