"""What the figures share: colours, the sheet, bars, lines and labels."""

import math
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple, cast

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, visible
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report.charts import fonts, lettering
from ergobalance.report.colours import COLOURS, INKS, NEUTRAL
from ergobalance.report.labels import within_budget

WIDTH = 10
"""Inches."""
BAR = 0.84
"""A bar's share of its station's width."""
ALARM = "#b3122b"
"""For work beyond a window."""
WINDOW_STYLE: dict[str, Any] = {"color": ALARM, "linewidth": 1.3, "linestyle": "--"}
_MOST_TICKS = 40
_MOVE_MARK = 6
"""Points."""
# In letters: the least room for a name that lies flat, and the most for a label that stands up.
_LEAST_FLAT, _MOST_UPRIGHT = 9, 20

Box = tuple[float, float, float, float]
"""A rectangle's left, right, bottom and top."""


class TaskBlock(NamedTuple):
    """A task's rectangle in a chart, with the room in it in points."""

    task: Task
    box: Box
    width: float
    height: float


class _Chart(Figure):
    def draw(self, renderer: RendererBase) -> None:
        """Draws the figure with fonts that have its letters."""
        with fonts.for_any_letters(self):
            super().draw(renderer)

    def get_tightbbox(self, *args: Any, **options: Any) -> Any:
        """Measures the figure with the same fonts, as notebooks do apart from drawing it."""
        with fonts.for_any_letters(self):
            return super().get_tightbbox(*args, **options)

    def _repr_png_(self) -> bytes:
        """Returns a picture, since notebooks show a plain figure only once pyplot is used."""
        picture = BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def sheet(height: float, xlabel: str = "", panels: int = 1) -> tuple[Figure, list[Axes]]:
    """Returns an empty figure of this height in inches, and its panels from the top down."""
    chart = _Chart(figsize=(WIDTH, height), layout="constrained")
    all_axes = list(chart.subplots(panels, squeeze=False)[:, 0])
    for axes in all_axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    all_axes[-1].set_xlabel(xlabel)
    return chart, all_axes


def grid(panels: int, across: int, height: float, xlabel: str) -> tuple[Figure, list[Axes]]:
    """Returns an empty figure with rows of panels, each of this height, and those in order."""
    rows = math.ceil(panels / across)
    chart = _Chart(figsize=(WIDTH, 0.9 + rows * height), layout="constrained")
    places = chart.add_gridspec(rows, across)
    all_axes = [chart.add_subplot(places[at]) for at in range(panels)]
    for axes in all_axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    for axes in all_axes[-across:]:
        axes.set_xlabel(xlabel)
    return chart, all_axes


def title(axes: Axes, words: tuple[str, str], across: int = 1) -> None:
    """Heads a panel with a name, which is cut short if need be, and the words that follow it."""
    name, rest = words
    room, size = max(8, 84 // across - len(rest)), 10.0
    if not (text := lettering.in_whole_words(name, lambda each: len(each) <= room)):
        # One long word gets smaller letters. Beyond those, a name has no id to fall back on.
        text = shortened(visible(name), 2 * room)
        size *= (room + len(rest)) / (len(text) + len(rest))
    # With a height of its own, matplotlib need not measure the panel to place it.
    axes.set_title(text + rest, loc="left", y=1, fontsize=size, weight="bold", parse_math=False)


def shortened(name: str, letters: int) -> str:
    """Returns a name in at most so many letters. Its end stays, since names often differ there."""
    name = " ".join(name.split())
    if len(name) <= letters:
        return name
    return f"{name[: (letters - 1) // 2]}…{name[-(letters // 2) :]}"


def footnote(chart: Figure, text: str) -> None:
    """Writes any text under all of a figure's panels."""
    if text:
        chart.supxlabel(text, fontsize=9, parse_math=False)


def save(chart: Figure, path: Path) -> None:
    """Writes a figure as a PNG or an SVG."""
    # Letters that no font here has stay text in an SVG, so that the viewer's fonts can show them.
    with svg_text(stays_text=bool(fonts.add_fallbacks(chart))):
        chart.savefig(path, dpi=150)


@contextmanager
def svg_text(stays_text: bool) -> Iterator[None]:
    """Sets whether an SVG saved in this context keeps its text as text."""
    # `rc_context` would also undo what another thread has set meanwhile.
    with fonts.DRAWING:
        usual = matplotlib.rcParams["svg.fonttype"]
        try:
            matplotlib.rcParams["svg.fonttype"] = "none" if stays_text else usual
            yield
        finally:
            matplotlib.rcParams["svg.fonttype"] = usual


def frame(axes: Axes, stations: Sequence[int], top: float, label: str, across: int = 1) -> None:
    """Sets a panel up with these numbers along the bottom, and a quantity from zero to `top`.

    `across` is the number of panels that share the figure's width.
    """
    axes.set_xlim(stations[0] - 0.6, stations[-1] + 0.6)
    axes.set_ylim(0, top or 1)
    axes.set_ylabel(visible(label), parse_math=False)
    if stations[-1] - stations[0] < _MOST_TICKS // across:
        axes.set_xticks(stations)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(12 // across, integer=True, steps=[1, 2, 5, 10]))


def station_frame(axes: Axes, result: Result, top: float, label: str, across: int = 1) -> None:
    """Sets a panel up with a line's stations along the bottom, with any names and people."""
    frame(axes, range(1, len(result.stations) + 1), top, label, across)
    problem = result.problem
    if problem.people:
        _name_people(axes, result.stations, across)
    elif problem.station_names or any(each.side or each.operators > 1 for each in result.stations):
        _name_stations(axes, result.stations, across)


def _name_stations(axes: Axes, stations: Sequence[Station], across: int) -> None:
    """Writes the stations' names with any parallel operators. Of many, only some are named."""
    step = math.ceil(len(stations) * across / _MOST_TICKS)
    room = max(_MOST_UPRIGHT, 11 * WIDTH / across / len(stations) - 2)
    names = [station_name(each.label, each.number, room) for each in stations[::step]]
    is_crowded = len(names) * (2 + max(map(len, names))) > 11 * WIDTH / across
    separator, rotation = (" ", 90) if is_crowded else ("\n", 0)
    labels = [
        f"{name}{separator}×{station.operators}" if station.operators > 1 else name
        for name, station in zip(names, stations[::step], strict=True)
    ]
    axes.set_xticks(range(1, len(stations) + 1, step), labels, rotation=rotation, parse_math=False)


def _name_people(axes: Axes, stations: Sequence[Station], across: int) -> None:
    """Writes each station's name with its person's. Of many, only some are named."""
    step = math.ceil(len(stations) * across / _MOST_TICKS)
    named = stations[::step]
    room = 11 * WIDTH / across / len(named) - 1
    texts = (text for each in named for text in (each.label, each.person or ""))
    is_flat = room >= _LEAST_FLAT or all(_width(text) <= room for text in texts)
    labels, rotation = [], 0 if is_flat else 90
    for station in named:
        person = station.person or ""
        if is_flat:
            name = station_name(station.label, station.number, room)
            labels.append(f"{name}\n{fitted(person, room)}")
        else:
            name = station_name(station.label, station.number, _MOST_UPRIGHT / 2 - 1)
            labels.append(f"{name} {fitted(person, _MOST_UPRIGHT - 1 - _width(name))}")
    axes.set_xticks(range(1, len(stations) + 1, step), labels, rotation=rotation, parse_math=False)


def make_room_for_names(chart: Figure) -> None:
    """Makes a figure taller by what upright names take, so that its panels keep their height."""
    by_row: dict[object, float] = {}
    for axes in chart.axes:
        upright = (each.get_text() for each in axes.get_xticklabels() if each.get_rotation())
        row = round(axes.get_position().y0, 3)
        by_row[row] = max([by_row.get(row, 0), *map(_width, upright)])
    chart.set_figheight(chart.get_figheight() + 0.075 * sum(by_row.values()))


def fitted(person: str, room: float) -> str:
    """Returns a person's name in the width of so many ordinary letters, or else their initials."""
    words = lettering.in_whole_words(person, lambda each: _width(each) <= room)
    return words or lettering.initials(person)


def station_name(name: str, number: int, room: float) -> str:
    """Returns a station's name in the width of so many ordinary letters, or else its number."""
    words = lettering.in_whole_words(name, lambda each: _width(each) <= room)
    return words or (name if name.isdecimal() else f"#{number}")


def _width(text: str) -> float:
    def is_wide(letter: str) -> bool:
        return letter.isupper() or letter in "mw@…" or unicodedata.east_asian_width(letter) in "WF"

    return sum(1.7 if is_wide(letter) else 0.9 for letter in text)


def bar(station: int, bottom: float, top: float) -> Box:
    """Returns the rectangle of a bar over the station with this number."""
    return station - BAR / 2, station + BAR / 2, bottom, top


def bars(axes: Axes, heights: Iterable[float], colours: Sequence[str] = (NEUTRAL,)) -> None:
    """Draws a bar from zero for each station."""
    boxes = (bar(station, 0, height) for station, height in enumerate(heights, start=1))
    blocks(axes, boxes, facecolors=colours, edgecolors=NEUTRAL, linewidths=0)


def task_blocks(
    axes: Axes,
    problem: Problem,
    tasks: Sequence[TaskBlock],
    size: int,
    edge: float,
    moved: Collection[str],
    has_names: bool = True,
) -> list[Artist]:
    """Draws and labels tasks in the colours of their levels, and returns the keys to those.

    The tasks whose ids are in `moved` are marked.
    """
    levels = [problem.task_level(block.task) for block in tasks]
    for block, level in zip(tasks, levels, strict=True):
        left, right, bottom, top = block.box
        indent = 1.2 * _MOVE_MARK if block.task.id in moved else 0
        name = block.task.name if has_names else ""
        room = block.width - indent - 1.5, block.height
        if label := lettering.task_label(block.task.id, name, *room, size):
            middle = (left + right + (right - left) * indent / block.width) / 2
            write(axes, (middle, (bottom + top) / 2), label.text, label.size, INKS[level])
    boxes, colours = [block.box for block in tasks], [COLOURS[level] for level in levels]
    blocks(axes, boxes, facecolors=colours, edgecolors=NEUTRAL, linewidths=edge)
    keys = [
        Patch(facecolor=colour, edgecolor="#333333", linewidth=0.4, label=f"{level} {level.size}")
        for level, colour in COLOURS.items()
    ]
    return [*keys, *mark_moves(axes, [block for block in tasks if block.task.id in moved])]


def moved_tasks(result: Result) -> set[str]:
    """Returns the ids of the tasks that are in another place than before."""
    return {move.task for move in result.moves}


def mark_moves(axes: Axes, moved: Sequence[TaskBlock]) -> list[Artist]:
    """Gives each block a heavy outline and a dot, and returns their key if there are any.

    The dot shows on any colour and in grey, and on a block too thin for an outline.
    """
    if not moved:
        return []
    size = _MOVE_MARK if max(block.width for block in moved) > 3 * _MOVE_MARK else _MOVE_MARK - 1
    outlines = (block.box for block in moved)
    blocks(axes, outlines, facecolors="none", edgecolors="black", linewidths=size / 4)
    inside = offset_copy(axes.transData, cast(Figure, axes.figure), 0.7 * size, 0, "points")
    places = [each.box[0] for each in moved], [sum(each.box[2:]) / 2 for each in moved]
    style: dict[str, Any] = {"c": "black", "edgecolors": "white", "linewidths": 0.6, "zorder": 3}
    return [axes.scatter(*places, size**2, transform=inside, label="Moved task", **style)]


def blocks(axes: Axes, boxes: Iterable[Box], **style: Any) -> None:
    """Draws rectangles as one collection, which is far faster than matplotlib's `bar`."""
    corners = [[(x, y), (to_x, y), (to_x, to_y), (x, to_y)] for x, to_x, y, to_y in boxes]
    axes.add_collection(PolyCollection(corners, **style))


def rule(axes: Axes, height: float, label: str, style: str = "-") -> Artist:
    """Draws a line across a panel, and returns its key for the legend."""
    return axes.axhline(height, color="black", linewidth=1.3, linestyle=style, label=label)


def cycle_label(problem: Problem) -> str:
    """Returns the legend's words for the cycle time."""
    return f"Cycle {figure(problem.cycle_time or 0, problem.time_unit)}"


def window_label(problem: Problem, stations: Sequence[Station]) -> str:
    """Returns the legend's words for these stations' windows."""
    window, *others = {station.window for station in stations}
    return "Window" if others or not window else f"Window {figure(window, problem.time_unit)}"


def margin_label(problem: Problem) -> str:
    """Returns the legend's words for the time that a station keeps free for slow units."""
    return f"{100 * (problem.reliability or 0):.9g} % of units"


def bound_label(result: Result) -> str:
    """Returns the legend's words for the lower bound, with any move budget that it needs."""
    return f"Lower bound{within_budget(result)}"


def legend(axes: Axes, keys: Sequence[Artist]) -> None:
    """Puts a legend above a panel, if there are any keys."""
    if not keys:
        return
    axes.legend(
        handles=keys,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=len(keys) if len(keys) <= 7 else math.ceil(len(keys) / 2),
        frameon=False,
        fontsize=9,
        borderaxespad=0,
        columnspacing=1.2,
        handlelength=1.4,
        handletextpad=0.5,
    )


def legend_above(chart: Figure, keys: Sequence[Artist]) -> None:
    """Puts one legend above all of a figure's panels."""
    columns = len(keys) if len(keys) <= 6 else math.ceil(len(keys) / 2)
    chart.legend(handles=keys, loc="outside upper right", ncols=columns, frameon=False, fontsize=9)


def drawable(result: Result) -> Problem:
    """Returns the problem as it is worked, or raises `InputError` if there is no line to draw."""
    if not result.stations:
        raise InputError("There is no line to draw.")
    return result.as_worked


def write(axes: Axes, place: tuple[float, float], text: str, size: int, ink: str = "black") -> Text:
    """Writes a text centred on a place, outside the figure's layout, and returns it."""
    style: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}
    return axes.text(*place, text, size=size, color=ink, parse_math=False, **style)
