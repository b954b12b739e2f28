"""The size of a sheet's text, so that it fits on one page."""

import math
import operator
import unicodedata
from collections.abc import Sequence

from ergobalance.report.page.sheet_tasks import Column

# At full size: the lines of text on a Letter page, and the letters in one.
_LINES, _LETTERS = 48, 86
_SMALLEST = 0.6
_HEADINGS = 13
"""The lines that the headings and the gaps take."""
_BOLD, _CAPITAL = 1.15, 0.25
"""How much wider than an ordinary letter these are: a factor, and a share to add."""
_LOAD = 13
"""The least letters in the column of loads, so that a weight stays with its unit."""
LONGEST_WORD = 20
"""A column with a longer word may break it, or the table would leave the page."""


def length(text: str) -> float:
    """Returns the width of a text in ordinary letters. A Chinese one takes nearly two."""
    if text.isascii():
        return len(text)
    return sum(1.8 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)


def longest_word(column: Column) -> float:
    """Returns the `length` of the longest word in a column or its header."""

    def width(word: str, is_bold: bool) -> float:
        capitals = sum(map(str.isupper, word))
        return (length(word) + _CAPITAL * capitals) * (_BOLD if is_bold else 1)

    is_bold = column.style in ("load", "strong")
    in_cells = (width(word, is_bold) for cell in column.cells for word in cell.split())
    return max(*in_cells, *(width(word, True) for word in column.header.split()))


def scale_for(tasks: Sequence[Column], texts: Sequence[float], other_lines: float) -> float:
    """Returns the largest scale at which an estimate of the wrapped lines fits a page.

    `texts` are the lengths of the paragraphs.
    """
    cells = [[list(map(length, cell.split("\n"))) for cell in each.cells] for each in tasks]
    least = [
        max(min(longest_word(each), LONGEST_WORD), _LOAD if each.style == "load" else 0)
        for each in tasks
    ]
    widths = [max(word, *map(max, lines)) for word, lines in zip(least, cells, strict=True)]
    spare = sum(map(operator.sub, widths, least))
    for percent in range(100, int(100 * _SMALLEST), -2):
        letters = _LETTERS * 100 / percent
        # As a browser does: each column has its longest word, and they share what is left.
        left = letters - sum(2.2 + 1.03 * word for word in least)
        if left < 0:
            continue
        share = min(1, left / (1.15 * spare or 1))
        rooms = [word + share * (width - word) for word, width in zip(least, widths, strict=True)]
        in_rows = sum(0.35 + max(map(_lines, row, rooms)) for row in zip(*cells, strict=True))
        in_texts = sum(math.ceil(1.2 * each / letters) for each in texts)
        if _HEADINGS + other_lines + in_rows + in_texts <= _LINES * 100 / percent:
            return percent / 100
    return _SMALLEST


def _lines(lengths: Sequence[float], room: float) -> int:
    return sum(1 if each <= room else math.ceil(1.1 * each / room) for each in lengths)
