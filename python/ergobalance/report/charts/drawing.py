"""What the figures share: colours, the sheet, bars, lines and labels."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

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
from ergobalance.base.text import visible
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.report.charts import fonts
from ergobalance.report.colours import COLOURS, NEUTRAL

WIDTH = 10
"""Inches."""
BAR = 0.84
"""A bar's share of its station's width."""
_MOST_TICKS = 40


class _Chart(Figure):
    def draw(self, renderer: RendererBase) -> None:
        with fonts.for_any_letters(self):
            super().draw(renderer)

    def get_tightbbox(self, *args: Any, **options: Any) -> Any:
        """Notebooks measure the text in this way, apart from drawing it."""
        with fonts.for_any_letters(self):
            return super().get_tightbbox(*args, **options)

    def _repr_png_(self) -> bytes:
        """Notebooks show a plain figure only once pyplot has been used."""
        picture = BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def sheet(height: float, panels: int = 1) -> tuple[Figure, list[Axes]]:
    chart = _Chart(figsize=(WIDTH, height), layout="constrained")
    all_axes = list(chart.subplots(panels, squeeze=False)[:, 0])
    for axes in all_axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
    return chart, all_axes


def save(chart: Figure, path: Path) -> None:
    # Letters that no font here has stay text in an SVG, so that the viewer's fonts can show them.
    with svg_text(stays_text=bool(fonts.add_fallbacks(chart))):
        chart.savefig(path, dpi=150)


@contextmanager
def svg_text(stays_text: bool) -> Iterator[None]:
    """Not `rc_context`, which would also undo what another thread has set meanwhile."""
    with fonts.DRAWING:
        usual = matplotlib.rcParams["svg.fonttype"]
        try:
            matplotlib.rcParams["svg.fonttype"] = "none" if stays_text else usual
            yield
        finally:
            matplotlib.rcParams["svg.fonttype"] = usual


def frame(axes: Axes, stations: Sequence[int], top: float, label: str) -> None:
    """Stations along the bottom, and a quantity from zero up."""
    axes.set_xlim(stations[0] - 0.6, stations[-1] + 0.6)
    axes.set_ylim(0, top or 1)
    axes.set_ylabel(visible(label), parse_math=False)
    if stations[-1] - stations[0] < _MOST_TICKS:
        axes.set_xticks(stations)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]))


def station_frame(axes: Axes, result: Result, top: float, label: str) -> None:
    frame(axes, range(1, len(result.stations) + 1), top, label)
    problem = result.problem
    if problem.station_names or any(each.side or each.operators > 1 for each in result.stations):
        operators = [station.operators for station in result.stations]
        _name_stations(axes, [station.label for station in result.stations], operators)


def _name_stations(axes: Axes, names: Sequence[str], operators: Sequence[int]) -> None:
    """With any parallel operators. Where there are many stations, only some are named."""
    numbers = range(1, len(names) + 1, -(-len(names) // _MOST_TICKS))
    labels = [visible(names[number - 1])[:20] for number in numbers]
    is_crowded = len(labels) * (2 + max(map(len, labels))) > 11 * WIDTH
    for at, number in enumerate(numbers):
        if operators[number - 1] > 1:
            labels[at] += f"{' ' if is_crowded else chr(10)}×{operators[number - 1]}"
    axes.set_xticks(numbers, labels, rotation=90 * is_crowded, parse_math=False)


def bars(
    axes: Axes, spans: Iterable[tuple[int, float, float]], colours: Sequence[str], edge: float = 0
) -> None:
    """Each from a bottom to a top at a station."""
    boxes = ((at - BAR / 2, at + BAR / 2, low, high) for at, low, high in spans)
    blocks(axes, boxes, facecolors=colours, edgecolors=NEUTRAL, linewidths=0.6 * edge)


def blocks(axes: Axes, boxes: Iterable[tuple[float, float, float, float]], **style: Any) -> None:
    """Each has a left, a right, a bottom and a top. One collection draws far faster than `bar`."""
    corners = [[(x, y), (to_x, y), (to_x, to_y), (x, to_y)] for x, to_x, y, to_y in boxes]
    axes.add_collection(PolyCollection(corners, **style))


def rule(axes: Axes, height: float, label: str, style: str = "-") -> Artist:
    return axes.axhline(height, color="black", linewidth=1.3, linestyle=style, label=label)


def level_keys() -> list[Artist]:
    return [
        Patch(facecolor=colour, edgecolor="#333333", linewidth=0.4, label=f"{each} {each.size}")
        for each, colour in COLOURS.items()
    ]


def legend(axes: Axes, keys: Sequence[Artist]) -> None:
    """Above the panel."""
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


def drawable(result: Result) -> Problem:
    if not result.stations:
        raise InputError("There is no line to draw.")
    return result.problem


def fitting_label(task: str, name: str, letters: int, lines: int) -> str:
    """What fits in a block. A name may be cut short, but an id is shown whole or not at all."""
    if not lines or max(2, len(task := visible(task))) > letters:
        return ""
    if len(task) + 4 > letters:
        return task
    words = f"{task} {visible(name)}"
    return textwrap.fill(words, letters, max_lines=min(lines, 4), placeholder="…")


def write(axes: Axes, place: tuple[float, float], text: str, size: int, ink: str) -> Text:
    written = axes.text(
        *place, text, size=size, color=ink, ha="center", va="center", parse_math=False
    )
    written.set_in_layout(False)
    return written
