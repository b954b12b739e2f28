"""Where each operator is through the day, as the units come in their launch order."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from ergobalance.base.errors import InputError, listing
from ergobalance.base.text import counted, figure, visible
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.station import Station
from ergobalance.report import day
from ergobalance.report.charts import drawing
from ergobalance.report.colours import NEUTRAL
from ergobalance.report.labels import with_unit

_PANEL_HEIGHT = 1.35
_MOST_PANELS = 8
_MOST_BARS = 300
"""More would be thinner than a printed line."""
_MOST_NAMED_UNITS = 60
_MOST_SEPARATE_BARS = 100
_ROOM_FOR_PERSON = 20
_WORK = "#9db4c7"
_Numbers = NDArray[np.float64]


def operator_positions(result: Result, stations: Sequence[int] = ()) -> Figure:
    """Returns a chart of each operator's position through the day, with the overloads marked.

    A unit's bar runs from the start of its work to the end, counted from the time that it enters
    the station. In a day of more than 300 units, a bar spans several, and shows their extremes.

    Args:
        result: A result that has a `sequence`.
        stations: The numbers of the stations to draw, a panel for each. By default it is all of
            them, or the eight with the most overload. The chart then says so.
    """
    day.require_order(result)
    by_number, count = {each.number: each for each in result.stations}, len(result.sequence)
    if unknown := [repr(number) for number in stations if number not in by_number]:
        raise InputError(f"There is no station {listing(unknown)}. Give 1 to {len(by_number)}.")
    drawn = [by_number[each] for each in stations] or day.worst_stations(result, _MOST_PANELS)
    chart, panels = drawing.grid(len(drawn), 1, _PANEL_HEIGHT, "Unit, in launch order")
    step = math.ceil(count / _MOST_BARS)
    tops = [_draw_day(axes, result, each, step) for axes, each in zip(panels, drawn, strict=True)]
    keys: list[Artist] = []
    for axes, station in zip(panels, drawn, strict=True):
        axes.set(xlim=(0.4, count + 0.6), ylim=(0, 1.16 * max(tops)))
        axes.set_ylabel(with_unit("Position", result.problem.time_unit), fontsize=9)
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(4))
        axes.tick_params(labelbottom=axes is panels[-1])
        drawing.title(axes, _title(result, station))
        label = drawing.window_label(result.problem, drawn)
        keys = [
            drawing.rule(axes, result.pace, drawing.cycle_label(result.problem)),
            axes.axhline(station.window or 0, label=label, **drawing.WINDOW_STYLE),
        ]
    if count <= _MOST_NAMED_UNITS:
        units = enumerate(result.sequence, start=1)
        names = [f"{drawing.shortened(visible(name), 14)} {position}" for position, name in units]
        panels[-1].set_xticks(range(1, count + 1), names, rotation=90, size=8, parse_math=False)
        chart.set_figheight(chart.get_figheight() + 0.06 * max(map(len, names)))
    bars = [
        Patch(color=_WORK, label="Work on a unit"),
        Patch(color=drawing.ALARM, label="Overload"),
    ]
    drawing.legend_above(chart, [*bars, *keys])
    notes = (
        [f"A bar shows the extremes of {step} units, and the dark curve their mean start."]
        if step > 1
        else []
    )
    if not stations and len(drawn) < len(by_number):
        notes.append(f"These are the {len(drawn)} worst of {len(by_number)} stations.")
    drawing.footnote(chart, " ".join(notes))
    return chart


def _title(result: Result, station: Station) -> tuple[str, str]:
    unit, figures = result.problem.time_unit, ": no overload"
    if station.overload:
        units = counted(len(day.overloads(result, station)), "unit")
        figures = f": overload {figure(station.overload, unit)} on {units}"
    if isinstance(result, LaunchPlan) and (old := result.station_before(station)):
        figures += f" (today {figure(old.overload or 0, unit)})"
    person = f" ({drawing.fitted(station.person, _ROOM_FOR_PERSON)})" if station.person else ""
    return f"Station {station.label}{person}", figures


def _draw_day(axes: Axes, result: Result, station: Station, step: int) -> float:
    """Draws a bar for every `step` units, and returns the height that the panel needs."""
    window, count = station.window or 0, len(result.sequence)
    starts, ends = np.array(list(day.work_spans(result, station))).T
    firsts = np.arange(0, count, step)
    edges = np.append(firsts, count) + 0.5
    middles = (edges[:-1] + edges[1:]) / 2
    lows, highs = np.minimum.reduceat(starts, firsts), np.maximum.reduceat(ends, firsts)
    stops = np.minimum(highs, window)
    _bars(axes, edges, lows, stops, _WORK)
    if step > 1:
        # Over many units, the extremes are much the same all day.
        means = np.add.reduceat(starts, firsts) / np.diff(edges)
        axes.plot(middles, means, color=NEUTRAL, linewidth=0.8)
    if over := sorted({(position - 1) // step for position in day.overloads(result, station)}):
        _bars(axes, edges, stops, highs, drawing.ALARM)
        # A small overload would be too thin to see.
        size = 4 if len(firsts) <= _MOST_SEPARATE_BARS else 2.5
        axes.plot(middles[over], highs[over] + 0.08 * window, "v", color=drawing.ALARM, ms=size)
    return max(window, float(highs.max()))


def _bars(axes: Axes, edges: _Numbers, lows: _Numbers, highs: _Numbers, colour: str) -> None:
    """Draws a bar between each two edges. Many are one shape, which keeps a page small."""
    if len(lows) <= _MOST_SEPARATE_BARS:
        boxes = zip(edges[:-1] + 0.12, edges[1:] - 0.12, lows, highs, strict=True)
        drawing.blocks(axes, (box for box in boxes if box[3] > box[2]), fc=colour, lw=0)
    else:
        bottoms, tops = np.append(lows, lows[-1]), np.append(highs, highs[-1])
        axes.fill_between(edges, bottoms, tops, step="post", fc=colour, lw=0)
