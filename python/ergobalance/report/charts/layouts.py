"""The plan of a U, and the time chart of a two-sided line."""

import math
from collections import Counter
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, visible
from ergobalance.model.line import ENTRY, EXIT, SIDES
from ergobalance.model.result import Result
from ergobalance.model.station import Station, label_of
from ergobalance.report.charts import drawing
from ergobalance.report.colours import COLOURS, INKS, NEUTRAL
from ergobalance.report.sections import section_of
from ergobalance.report.tables import with_unit

_GREY = "#b9c2ca"
# In inches: from the middle of the U to its conveyor and to the tasks, and the height of all tasks.
_CONVEYOR, _FIRST_TASK, _TASKS = 0.62, 0.78, 3.6
_MOST_NAMED_STATIONS = 20
_ROW, _ALL_ROWS = 0.34, 40
"""Inches."""


def u_plan(result: Result) -> Figure:
    """The U from above: each operator between the two legs, with the tasks done on each."""
    problem, count = drawing.drawable(result), len(result.stations)
    if problem.layout != "u":
        raise InputError("This is no U-shaped line. Solve it with layout='u'.")
    tasks = problem.exact.by_id

    def on_leg(station: Station, leg: str) -> list[str]:
        return [task for task in station.tasks if station.legs[task] == leg]

    longest = {
        leg: max(sum(tasks[task].time for task in on_leg(each, leg)) for each in result.stations)
        for leg in (ENTRY, EXIT)
    }
    inches = _TASKS / max(sum(longest.values()), result.pace) if any(longest.values()) else 0
    top, bottom = (_FIRST_TASK + 0.1 + inches * longest[leg] for leg in (ENTRY, EXIT))
    chart, (axes,) = drawing.sheet(top + bottom + 0.45)
    edge = 0.06 * count + 0.04
    axes.set(xlim=(0.5 - 1.3 * edge, count + 0.5 + edge), ylim=(-bottom, top))
    axes.set_axis_off()
    _conveyor(axes, count, edge)
    size = 9 if count <= 6 else 7
    letters = int(60 * drawing.WIDTH * drawing.BAR / count / (0.6 * size))
    spans, colours = [], []
    for station in result.stations:
        for leg, sign in (ENTRY, 1), (EXIT, -1):
            low = _FIRST_TASK
            for task in map(tasks.__getitem__, on_leg(station, leg)):
                height, level = inches * task.time, problem.task_level(task)
                spans.append((station.number, sign * low, sign * (low + height)))
                colours.append(COLOURS[level])
                if label := drawing.fitting_label(
                    task.id, task.name, letters, int(height * 60 / size)
                ):
                    drawing.write(
                        axes,
                        (station.number, sign * (low + height / 2)),
                        label,
                        size,
                        INKS[level],
                    )
                low += height
            if on_leg(station, leg):
                axes.plot(
                    [station.number] * 2,
                    [0, sign * _CONVEYOR],
                    color=NEUTRAL,
                    lw=min(2, 60 / count),
                )
    drawing.bars(axes, spans, colours, edge=min(0.8, 25 / count))
    drawing.legend(axes, [*drawing.level_keys(), *_operators(axes, result, letters)])
    return chart


def _conveyor(axes: Axes, count: int, edge: float) -> None:
    start, end = 0.5 - 0.3 * edge, count + 0.5
    turn = [math.pi * step / 24 for step in range(25)]
    xs = [start, *(end + 0.75 * edge * math.sin(angle) for angle in turn), start]
    ys = [_CONVEYOR, *(_CONVEYOR * math.cos(angle) for angle in turn), -_CONVEYOR]
    axes.plot(xs, ys, color=_GREY, lw=13, solid_capstyle="butt", zorder=1)
    arrows = [at + 0.5 for at in range(0, count + 1, -(-count // 12))]
    for word, marker, height in ("Entry", ">", _CONVEYOR), ("Exit", "<", -_CONVEYOR):
        axes.plot(arrows, [height] * len(arrows), marker, color="black", ms=6)
        drawing.write(axes, (0.5 - 0.8 * edge, height), word, 9, "black")


def _operators(axes: Axes, result: Result, letters: int) -> list[Artist]:
    count = len(result.stations)
    style = {
        "color": NEUTRAL,
        "mfc": "white",
        "ms": min(9, 400 / count),
        "label": "Operator",
    }
    keys: list[Artist] = [*axes.plot(range(1, count + 1), [0] * count, "o", **style)]  # type: ignore[arg-type]
    box = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": NEUTRAL}
    step = -(-count // _MOST_NAMED_STATIONS)
    for station in result.stations[::step]:
        name = visible(station.name)
        name = (
            name
            if len(name) <= max(3, letters * step)
            else name[: max(2, letters * step - 1)] + "…"
        )
        time = f"\n{figure(station.time, result.problem.time_unit)}" * (count <= 12)
        drawing.write(
            axes, (station.number, 0), name + time, 9 if count <= 12 else 7, "black"
        ).set_bbox(box)
    return keys if step > 1 else []


def time_chart(result: Result, positions: Sequence[int] = ()) -> Figure:
    """When each position's left and right operator does each task. By default, every position."""
    problem = drawing.drawable(result)
    if not problem.is_two_sided:
        raise InputError("This is no two-sided line. Solve it with layout='two-sided'.")
    row_of = {number: 2.5 * at for at, number in enumerate(positions or range(1, result.count + 1))}
    inches = min(_ROW, _ALL_ROWS / (2.5 * len(row_of)))
    chart, (axes,) = drawing.sheet(0.85 + inches * 2.5 * len(row_of))
    stations = [each for each in result.stations if each.number in row_of and each.side]
    free_time = dict(zip(result.stations, section_of(result).time_margins, strict=False))
    margins = [free_time.get(station, 0) for station in stations]
    ends = [each.time + each.waiting for each in stations]
    right = 1.02 * max(result.pace, *map(sum, zip(ends, margins, strict=True)), 0) or 1
    axes.set(xlim=(0, right), ylim=(2.5 * len(row_of) - 0.8, -0.7))
    axes.set_xlabel(with_unit("Time in the cycle", problem.time_unit))
    rows = [row_of[each.number] + SIDES.index(each.side or "") for each in stations]
    size = 8 if inches == _ROW else 6
    crews = Counter(task for each in stations for task in each.tasks)
    blocks, colours, waits = [], [], []
    for station, row in zip(stations, rows, strict=True):
        free = 0.0
        for task in (problem.exact.by_id[each] for each in station.tasks):
            start, level, crew = station.starts[task.id], problem.task_level(task), crews[task.id]
            waits += [(free, start, row - 0.3, row + 0.3)] * (start - free > 1e-9 * right)
            free = max(free, start + task.time)
            if crew == 1 or station.side == SIDES[0]:
                blocks.append((start, start + task.time, row - 0.46, row + crew - 0.54))
                colours.append(COLOURS[level])
                letters = int(64 * drawing.WIDTH * task.time / right / (0.62 * size))
                if label := drawing.fitting_label(
                    task.id, task.name, letters, int(crew * inches * 56 / size)
                ):
                    drawing.write(
                        axes,
                        (start + task.time / 2, row + (crew - 1) / 2),
                        label,
                        size,
                        INKS[level],
                    )
    drawing.blocks(axes, blocks, facecolors=colours, edgecolors=NEUTRAL, linewidths=0.5)
    drawing.blocks(axes, waits, facecolors="white", edgecolors=_GREY, hatch="/////", linewidths=0)
    keys = drawing.level_keys()
    keys += [Patch(facecolor="white", edgecolor=_GREY, hatch="/////", label="Waiting")] * bool(
        waits
    )
    if problem.reliability is not None:
        share = f"{100 * problem.reliability:.9g} % of units"
        keys.append(
            axes.hlines(
                rows, ends, [*map(sum, zip(ends, margins, strict=True))], "black", label=share
            )
        )
    if problem.cycle_time:
        label = f"Cycle {figure(problem.cycle_time, problem.time_unit)}"
        keys.append(axes.axvline(problem.cycle_time, color="black", linewidth=1.3, label=label))
    _name_rows(axes, result, row_of, rows, math.ceil(0.14 / inches))
    drawing.legend(axes, keys)
    return chart


def _name_rows(
    axes: Axes, result: Result, row_of: dict[int, float], working: Sequence[float], step: int
) -> None:
    named = {
        row + at: label_of(visible(result.problem.station_name(number))[:20], side)
        for number, row in list(row_of.items())[::step]
        for at, side in enumerate(SIDES if step == 1 else SIDES[:1])
    }
    axes.set_yticks(list(named), list(named.values()), parse_math=False)
    for row in named.keys() - set(working) if step == 1 else ():
        axes.text(
            0.005,
            row,
            "no operator",
            transform=axes.get_yaxis_transform(),
            size=8,
            va="center",
            color="#55616c",
        )
