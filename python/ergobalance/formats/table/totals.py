"""The evidence that a row is a total: its label, and its time."""

import math
import re
from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from itertools import accumulate
from typing import TypeVar

from ergobalance.base.errors import InputError
from ergobalance.base.units import TIME, DecimalMark, parse_quantity
from ergobalance.formats.sheet import DITTO_MARKS, Cell, is_error, is_number, seconds_of
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.layout import Layout
from ergobalance.formats.table.numbers import evident_mark

_Row = TypeVar("_Row")
# Alone, one of these may as well be the name of a task.
_VERBS = {"shift", "cycle", "idle"}
_SETTING_PHRASES = _VERBS | {
    *("demand", "efficiency", "available", "stations", "workstations", "operators", "workers"),
    *("manpower", "bottleneck", "smoothness", "allowance", "allowances"),
}


class Label(IntEnum):
    """How surely a cell's words are those of a total or a setting, and not of a task."""

    NONE = 0
    FIGURE = 1
    """Its words could name a figure of the line, or a task: `Machine time`, `Output`."""
    PARTLY = 2
    """It starts or ends with a word for a total, as a task's name may: `Total check`."""
    PLAIN = 3
    """It has no other kind of word: `Total time (s)`, `Subtotal station 2`, `Daily demand`."""


@lru_cache(maxsize=4096)
def label_of(cell: Cell) -> Label:
    """Returns how surely a cell labels a total or a setting."""
    if not isinstance(cell, str) or not re.match(r"\W*[^\W\d]|∑", cell):
        return Label.NONE
    if cell in ("Σ", "∑") or cell.endswith("="):
        return Label.PLAIN
    words = known.words_of(cell[:60])
    is_total = not known.TOTALS.isdisjoint([*words[:1], *words[-1:], "".join(words[:2])])
    if (is_total or _SETTING_PHRASES.intersection(words)) and all(map(_is_general, words)):
        is_verb = words[0] in _VERBS and set(words[1:]) <= {"unit", "line"}
        return Label.FIGURE if is_verb else Label.PLAIN
    if is_total:
        return Label.PARTLY
    other_words = [word for word in words if word not in known.FIGURE_WORDS | known.SUMMARY_WORDS]
    is_telling = other_words != words or any(
        word in known.SETTING_WORDS or known.ROLE_OF_NAME.get(word) == "time" for word in words
    )
    is_figure = (is_telling or words == ["value"]) and all(map(_is_general, other_words))
    return Label.FIGURE if is_figure else Label.NONE


def _is_general(word: str) -> bool:
    lists = known.TOTALS, known.SETTING_WORDS, known.FILLERS, known.TASK_NOUNS, known.ID_NOUNS
    return (
        any(word in words for words in lists)
        or known.ROLE_OF_NAME.get(word) in ("time", "station")
        or bool(TIME.unit(word))
        or word.isdecimal()
    )


class Sums:
    """The rows' times, over all products, read without complaint."""

    def __init__(self, layout: Layout, timed: Sequence[int]) -> None:
        sheet, self.times = layout.sheet, dict.fromkeys(timed, 0.0)
        for column in layout.having("time"):
            cells = sheet.column(column.index, timed)
            texts = {cell for cell in set(cells) if isinstance(cell, str)}
            mark = evident_mark(texts, sheet.separator) or "."

            @cache
            def value(cell: Cell, mark: DecimalMark = mark) -> float:
                if not isinstance(cell, str):
                    return cell if isinstance(cell, int | float) else seconds_of(cell) or math.nan
                try:
                    return (
                        0 if cell == "" or is_error(cell) else parse_quantity(cell, TIME, mark)[0]
                    )
                except InputError:
                    return math.nan if is_number(cell) or cell in DITTO_MARKS else 0

            for row, cell in zip(timed, cells, strict=True):
                self.times[row] += value(cell)
        # A total of rounded times need not be their exact sum.
        self.slack = 0.003 if any(time % 1 for time in set(self.times.values())) else 0

    def time(self, row: int) -> float:
        """Returns a row's time, or 0 if it has none."""
        return self.times.get(row, 0)

    def matches(self, row: int, total: float) -> bool:
        """Returns whether a row's time agrees with a total."""
        return self.agree(self.times[row], total)

    def agree(self, time: float, total: float) -> bool:
        """Returns whether a time equals a total above zero, but for the rounding of the times."""
        return total > 0 and abs(time - total) <= self.slack * total

    def subtotals(self, suspects: Collection[int], tasks: Sequence[int]) -> dict[int, int]:
        """Returns how many tasks just above or below each suspect adds up, where it does."""
        running = [0, *accumulate(map(self.times.__getitem__, tasks))]
        breaks = sorted(self.times.keys() - set(tasks))
        cuts = [0, *(bisect_left(tasks, row) for row in breaks), len(tasks)]
        counts: dict[int, int] = {}
        for row, before, here, after in zip(breaks, cuts, cuts[1:], cuts[2:], strict=False):
            for first, last in (before, here), (here, after):
                if row in suspects and self.matches(row, running[last] - running[first]):
                    counts[row] = max(counts.get(row, 0), last - first)
        return counts

    def sections(self, rows: Sequence[int], heads: Collection[int]) -> list[int]:
        """Returns the subtotals, if all the rows form two or more sections that each have one."""
        if not heads:
            return []
        for order in rows, rows[::-1]:
            subtotals, total, count = list[int](), 0.0, 0
            for row in order:
                if count > 1 and row in heads and self.matches(row, total):
                    subtotals, total, count = [*subtotals, row], 0, 0
                else:
                    total, count = total + self.times[row], count + 1
            if len(subtotals) > 1 and not count:
                return subtotals
        return []

    def grand_totals(self, rows: Mapping[int, _Row], *groups: Sequence[int]) -> Iterator[_Row]:
        """Yields the rows whose time is the sum of two or more: all the others in one group."""
        totals = [(set(group), sum(map(self.times.__getitem__, group))) for group in groups]
        for index, row in rows.items():
            for group, total in totals:
                others, their_time = len(group), total
                if index in group:
                    others, their_time = others - 1, total - self.times[index]
                if others > 1 and self.matches(index, their_time):
                    yield row
                    break
