"""The plan of a U-shaped line."""

import math

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure
from ergobalance.model.line import ENTRY, EXIT
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report.charts import drawing
from ergobalance.report.colours import GREY, NEUTRAL

# In inches: from the middle of the U to its conveyor and to the tasks, and the height of all tasks.
_CONVEYOR, _FIRST_TASK, _TASKS = 0.62, 0.78, 3.6
_MOST_NAMED_STATIONS = 20


def u_plan(result: Result) -> Figure:
    """Returns a plan of the U from above, with each operator between their tasks on the legs.

    Args:
        result: A result that has a line with `layout="u"`.
    """
    problem, count = drawing.drawable(result), len(result.stations)
    if problem.layout != "u":
        raise InputError("This is no U-shaped line. Solve it with layout='u'.")

    def on_leg(station: Station, leg: str) -> list[Task]:
        return [problem.exact.by_id[task] for task in station.tasks if station.legs[task] == leg]

    longest = {
        leg: max(sum(task.time for task in on_leg(each, leg)) for each in result.stations)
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
    width = 60 * drawing.WIDTH * drawing.BAR / count
    blocks = []
    for station in result.stations:
        for leg, sign in (ENTRY, 1), (EXIT, -1):
            low = _FIRST_TASK
            for task in on_leg(station, leg):
                height = inches * task.time
                box = drawing.bar(station.number, sign * low, sign * (low + height))
                blocks.append(drawing.TaskBlock(task, box, width, 72 * height))
                low += height
            if on_leg(station, leg):
                reach = [station.number] * 2, [0, sign * _CONVEYOR]
                axes.plot(*reach, color=NEUTRAL, lw=min(2, 60 / count))
    moved = drawing.moved_tasks(result)
    keys = drawing.task_blocks(axes, problem, blocks, size, min(0.48, 15 / count), moved)
    letters = int(width / (0.6 * size))
    drawing.legend(axes, keys + _operators(axes, result, letters))
    return chart


def _conveyor(axes: Axes, count: int, edge: float) -> None:
    start, end = 0.5 - 0.3 * edge, count + 0.5
    turn = [math.pi * step / 24 for step in range(25)]
    xs = [start, *(end + 0.75 * edge * math.sin(angle) for angle in turn), start]
    ys = [_CONVEYOR, *(_CONVEYOR * math.cos(angle) for angle in turn), -_CONVEYOR]
    axes.plot(xs, ys, color=GREY, lw=13, solid_capstyle="butt", zorder=1)
    arrows = [number + 0.5 for number in range(0, count + 1, math.ceil(count / 12))]
    for word, marker, height in ("Entry", ">", _CONVEYOR), ("Exit", "<", -_CONVEYOR):
        axes.plot(arrows, [height] * len(arrows), marker, color="black", ms=6)
        drawing.write(axes, (0.5 - 0.8 * edge, height), word, 9)


def _operators(axes: Axes, result: Result, letters: int) -> list[Artist]:
    """Draws the operators, and returns their key if some have no name to cover their mark."""
    count = len(result.stations)
    xs, size = range(1, count + 1), min(9, 400 / count)
    keys = axes.plot(xs, [0] * count, "o", color=NEUTRAL, mfc="white", ms=size, label="Operator")
    box = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": NEUTRAL}
    step = math.ceil(count / _MOST_NAMED_STATIONS)
    room = max(3, letters * step)
    for station in result.stations[::step]:
        label = drawing.station_name(station.name, station.number, room)
        if station.person:
            label += f"\n{drawing.fitted(station.person, min(room, 24))}"
        if count <= 12:
            label += f"\n{figure(station.time, result.problem.time_unit)}"
        drawing.write(axes, (station.number, 0), label, 9 if count <= 12 else 7).set_bbox(box)
    return [*keys] if step > 1 else []
