"""The rota for the wall, in letters as large as one page allows."""

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ergobalance.base.text import shown
from ergobalance.model.rota import span
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota

# In points: the room for the table on A4 and on Letter, across and down, and the letters' sizes.
_ROOMS = {"portrait": (510, 590), "landscape": (705, 395)}
_LARGEST, _SMALLEST = 22, 6.5
# In ems: a row's height, a cell's padding, and the gap between two tables.
_ROW, _PADDING, _GAP = 1.5, 0.9, 1.2
_HEADER_ROWS = 2
_MOST_TABLES = 5

Row = Sequence[str]


class Wall(NamedTuple):
    """The rows of a rota, as tables that stand side by side."""

    tables: Sequence[Sequence[Row]]
    periods: Sequence[str]
    """The length of each."""
    size: float
    """Of the letters, in points."""
    orientation: str
    fits: bool = True
    """Whether one page holds it. If not, it is one table, whose cells may wrap."""


def wall_of(plan: RotaPlan) -> Wall:
    """Returns the layout with the largest letters."""
    problem, periods = plan.problem, list(map(span, plan.periods))
    rows = [[day.person, *map(shown, rota.places(problem, day.stations))] for day in plan.people]
    columns = zip(["Person", *periods], *rows, strict=True)
    width = sum(_PADDING + max(map(_width, map(shown, cells))) for cells in columns)

    def laid_out(orientation: str, count: int) -> Wall:
        (across, down), length = _ROOMS[orientation], math.ceil(len(rows) / count)
        size = min(
            _LARGEST,
            across / (count * (width + _GAP) - _GAP),
            down / (_ROW * (length + _HEADER_ROWS)),
        )
        tables = [rows[first : first + length] for first in range(0, len(rows), length)]
        return Wall(tables, periods, math.floor(10 * size) / 10, orientation)

    layouts = (laid_out(each, count) for count in range(1, _MOST_TABLES + 1) for each in _ROOMS)
    best = max(layouts, key=lambda wall: wall.size)
    if best.size >= _SMALLEST:
        return best
    orientation = "portrait" if 9 * width <= _ROOMS["portrait"][0] else "landscape"
    size = max(_SMALLEST, min(9, _ROOMS[orientation][0] / width))
    return Wall([rows], periods, size, orientation, fits=False)


def _width(text: str) -> float:
    """Returns a generous width of a text in bold letters, in ems."""

    def of_letter(letter: str) -> float:
        if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
            return 1.1
        return 0.8 if letter.isupper() else 0.7

    return sum(map(of_letter, text))
