"""The rota for the wall, in letters as large as one page allows."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.text import shown
from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota
from ergobalance.report.language.words import Words
from ergobalance.report.page.sheet_risks import key_to_levels
from ergobalance.report.page.sheet_scale import length

# In points: the room for the table on A4 and on Letter, across and down, and the letters' sizes.
_ROOMS = {"portrait": (510.0, 590.0), "landscape": (705.0, 395.0)}
_LARGEST, _SMALLEST = 22, 6.5
# In ems: a row's height, a cell's padding, and the gap between two tables.
_ROW, _PADDING, _GAP = 1.5, 0.9, 1.2
_HEADER_ROWS = 2
_MOST_TABLES = 5
# In points: a line of the footnote, and one of its letters. The rooms leave it two lines.
_NOTE_LINE, _NOTE_LETTER = 13.5, 5.2

Row = Sequence[str]


class Wall(NamedTuple):
    """The rows of a rota, as tables that stand side by side."""

    tables: Sequence[Sequence[Row]]
    corner: str
    """The header of the names."""
    periods: Sequence[str]
    """The length of each."""
    size: float
    """Of the letters, in points."""
    orientation: str
    fits: bool = True
    """Whether one page holds it. If not, it is one table, whose cells may wrap."""


def wall_of(plan: RotaPlan, words: Words) -> Wall:
    """Returns the layout with the largest letters."""
    problem, periods = plan.problem, [_span(hours, words) for hours in plan.periods]
    # Translators: a period off the line, perhaps at other work. It is no break. Keep it short.
    off = words.say("off")
    if off.casefold() in map(str.casefold, problem.station_names):
        off = ""
    rows = [
        [day.person, *(problem.station_name(each) if each else off for each in day.stations)]
        for day in plan.people
    ]
    corner, note = words.say("Person"), length(" ".join(footnote(plan, words)))
    columns = zip([corner, *periods], *rows, strict=True)
    width = sum(_PADDING + max(map(_width, map(shown, cells))) for cells in columns)

    def laid_out(orientation: str, count: int) -> Wall:
        (across, down), height = _ROOMS[orientation], math.ceil(len(rows) / count)
        note_lines = math.ceil(note * _NOTE_LETTER / across) + (2 if words.is_unreviewed else 0)
        down -= _NOTE_LINE * max(0, note_lines - 2)
        size = min(
            _LARGEST,
            across / (count * (width + _GAP) - _GAP),
            down / (_ROW * (height + _HEADER_ROWS)),
        )
        tables = [rows[first : first + height] for first in range(0, len(rows), height)]
        return Wall(tables, corner, periods, math.floor(10 * size) / 10, orientation)

    layouts = (laid_out(each, count) for count in range(1, _MOST_TABLES + 1) for each in _ROOMS)
    best = max(layouts, key=lambda wall: wall.size)
    if best.size >= _SMALLEST:
        return best
    orientation = "portrait" if 9 * width <= _ROOMS["portrait"][0] else "landscape"
    size = max(_SMALLEST, min(9, _ROOMS[orientation][0] / width))
    return Wall([rows], corner, periods, size, orientation, fits=False)


def _span(length_in_hours: float, words: Words) -> str:
    hours, minutes = divmod(round(60 * length_in_hours), 60)
    if not hours:
        return words.say("{minutes}min", minutes=minutes)
    if not minutes:
        # Translators: the length of a period. Keep it short.
        return words.say("{hours}h", hours=hours)
    return words.say("{hours}h{minutes}", hours=hours, minutes=str(minutes).zfill(2))


def footnote(plan: RotaPlan, words: Words) -> Iterator[str]:
    """Yields the sentences under the rota. They name nobody."""
    yield words.say("Do not swap stations without asking your team leader.")
    if not plan.problem.is_assessed:
        return
    factor, day = max(
        plan.worst_stations.items(),
        key=lambda pair: (pair[1].levels[pair[0]], pair[1].risk[pair[0]]),
    )
    yield words.say("The highest risk in anyone's day is {level}.", level=plan.level)
    yield words.say(
        "A whole day in the worst station, {station}, is at {level}.",
        station=rota.station_of(plan.problem, day),
        level=day.levels[factor],
    )
    yield key_to_levels(words)
    yield words.say("Rotation shares a risk and does not remove it.")
    yield words.say("A low level does not rule out harm.")
    yield words.say("Report any pain or discomfort to your team leader.")


def _width(text: str) -> float:
    """Returns a generous width of a text in bold letters, in ems."""

    def of_letter(letter: str) -> float:
        if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
            return 1.1
        return 0.8 if letter.isupper() else 0.7

    return sum(map(of_letter, text))
