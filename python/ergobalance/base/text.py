"""Numbers and users' text, made fit to show."""

import math
import re
from collections.abc import Iterable
from itertools import accumulate, takewhile

# Control characters could move a terminal's cursor or retitle its window; bidi overrides reorder
# the text; the rest cannot be saved as XML.
_UNSAFE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def visible(text: str) -> str:
    """Returns a text with its unprintable characters spelt out."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


class Banded(float):
    """The value of a measure that has bands. It shows with two decimals, wherever it stands."""

    @classmethod
    def of(cls, value: float, ends: Iterable[float], near: float = 0) -> "Banded":
        """Returns a value rounded so that it shows as a band's end only if it is within `near`."""
        nearest = round(value, 2)
        if nearest in ends and not nearest - near <= value <= nearest + near:
            return cls(round(nearest + math.copysign(0.01, value - nearest), 2))
        return cls(nearest)


def figure(value: float, unit: str | None = None) -> str:
    """Returns a number with any unit: to four digits under 100, and else to two decimals."""
    if isinstance(value, Banded):
        digits = f"{value:.2f}"
    elif abs(value) < 100:
        digits = f"{value:.4g}"
    else:
        digits = f"{value:,.2f}".rstrip("0").rstrip(".")
    return f"{digits} {unit}" if unit else digits


def percent(share: float) -> str:
    """Returns a share as a percentage. One that is not zero never shows as zero."""
    return f"{100 * share:.1f} %" if not 0 < share < 0.001 else f"{100 * share:.1g} %"


def shown(cell: object) -> str:
    """Returns a table's cell as text that is safe to print. An empty cell gives no text."""
    if isinstance(cell, int | float):
        return figure(cell)
    return "" if cell is None else visible(str(cell))


def fitting(lengths: Iterable[int], letters: int, lines: int) -> int:
    """Returns how many texts of these lengths fit in lines of so many letters: at least one."""
    ends = accumulate(math.ceil(length / letters) for length in lengths)
    return max(1, len(list(takewhile(lambda end: end <= lines, ends))))


def counted(count: float, noun: str) -> str:
    """Returns a number with its noun, as in `1 task` and `1,200 tasks`."""
    return f"{round(count, 2):,.12g} {plural(noun, count)}"


def plural(noun: str, count: float) -> str:
    """Returns the form of a regular noun that goes with this number."""
    return noun if count == 1 else f"{noun}s"


def chance(share: float) -> str:
    """Returns a chance as a percentage, rounded up. A very small one is only said to be so."""
    return "under 0.01 %" if 0 < share < 1e-4 else figure(math.ceil(10_000 * share) / 100, "%")
