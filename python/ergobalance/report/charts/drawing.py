"""What the figures share: colours, the sheet, bars, lines and labels."""

import math
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from ergobalance.base.errors import InputError
from ergobalance.base.text import figure, visible
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import Task
from ergobalance.report.charts import fonts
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
# In letters: the least room for a name that lies flat, and the most for a label that stands up.
_LEAST_FLAT, _MOST_UPRIGHT = 9, 20

Box = tuple[float, float, float, float]
"""A rectangle's left, right, bottom and top."""


class TaskBlock(NamedTuple):
    """A task's rectangle in a chart, with room for so many lines of so many letters."""

    task: Task
    box: Box
    letters: int
    lines: int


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
    text = shortened(visible(name), max(8, 84 // across - len(rest))) + rest
    # With a height of its own, matplotlib need not measure the panel to place it.
    axes.set_title(text, loc="left", y=1, fontsize=10, weight="bold", parse_math=False)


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
    names = [shortened(visible(station.label), 20) for station in stations[::step]]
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
    pairs = [(station.label, station.person or "") for station in stations[::step]]
    room = 11 * WIDTH / across / len(pairs) - 1
    if room >= _LEAST_FLAT or all(_width(each) <= room for pair in pairs for each in pair):
        labels = [f"{fitted(name, room)}\n{fitted(person, room)}" for name, person in pairs]
        rotation = 0
    else:
        names = [fitted(name, _MOST_UPRIGHT / 2 - 1) for name, _ in pairs]
        labels = [
            f"{name} {fitted(person, _MOST_UPRIGHT - 1 - _width(name))}"
            for name, (_, person) in zip(names, pairs, strict=True)
        ]
        rotation = 90
    axes.set_xticks(range(1, len(stations) + 1, step), labels, rotation=rotation, parse_math=False)


def make_room_for_people(chart: Figure, result: Result) -> None:
    """Makes a figure taller by what upright names take, so that its panels keep their height."""
    if not result.problem.people:
        return
    by_row: dict[object, float] = {}
    for axes in chart.axes:
        upright = (each.get_text() for each in axes.get_xticklabels() if each.get_rotation())
        row = round(axes.get_position().y0, 3)
        by_row[row] = max([by_row.get(row, 0), *map(_width, upright)])
    chart.set_figheight(chart.get_figheight() + 0.075 * sum(by_row.values()))


def fitted(name: str, room: float) -> str:
    """Returns a name, fit to show and `shortened` to the width of so many ordinary letters."""
    name = visible(name)
    attempts = (shortened(name, letters) for letters in range(int(1.2 * room), 1, -1))
    return next((each for each in attempts if _width(each) <= room), "…")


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
    axes: Axes, problem: Problem, tasks: Sequence[TaskBlock], size: int, edge: float
) -> list[Artist]:
    """Draws and labels tasks in the colours of their levels, and returns the keys to those."""
    levels = [problem.task_level(block.task) for block in tasks]
    for block, level in zip(tasks, levels, strict=True):
        left, right, bottom, top = block.box
        if label := _fitting_label(block):
            write(axes, ((left + right) / 2, (bottom + top) / 2), label, size, INKS[level])
    boxes, colours = [block.box for block in tasks], [COLOURS[level] for level in levels]
    blocks(axes, boxes, facecolors=colours, edgecolors=NEUTRAL, linewidths=edge)
    return [
        Patch(facecolor=colour, edgecolor="#333333", linewidth=0.4, label=f"{level} {level.size}")
        for level, colour in COLOURS.items()
    ]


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
        ncols=min(len(keys), 7),
        frameon=False,
        fontsize=9,
        borderaxespad=0,
        columnspacing=1.2,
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


def _fitting_label(block: TaskBlock) -> str:
    """Returns what fits in a block: a name may be cut short, but an id is whole or left out."""
    task_id, letters = visible(block.task.id), block.letters
    if not block.lines or max(2, len(task_id)) > letters:
        return ""
    if len(task_id) + 4 > letters:
        return task_id
    words = f"{task_id} {visible(block.task.name)}"
    return textwrap.fill(words, letters, max_lines=min(block.lines, 4), placeholder="…")


def write(axes: Axes, place: tuple[float, float], text: str, size: int, ink: str = "black") -> Text:
    """Writes a text centred on a place, outside the figure's layout, and returns it."""
    style: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}
    return axes.text(*place, text, size=size, color=ink, parse_math=False, **style)
