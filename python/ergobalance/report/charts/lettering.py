"""Texts made to fit their room. No word is ever split."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

from ergobalance.base.text import visible
from ergobalance.report.charts import fonts

_SMALLEST, _MOST_SHRINKING = 6, 2
"""Points."""
_LINE_HEIGHT, _MOST_LINES = 1.25, 4
# A browser may draw a letter a little wider.
_SLACK = 1.03
# Chinese and Japanese have no spaces, and their lines may break at any ideograph. Kana stay with
# the one before, of which they are often the ending. Thai and the like stay whole.
_BEFORE_IDEOGRAPH = re.compile(r"(?<=[^\s（「『【《(\[])(?=[\u3400-\u9fff])")
_WORD = re.compile(r"[^\s，、；：。]+[，、；：。]*\s*|[，、；：。]+\s*")
_PART_OF_NAME = re.compile(r"[^\s_-]+")


class Label(NamedTuple):
    """Lines of text, and their size in points."""

    text: str
    size: int


def task_label(task_id: str, name: str, width: float, height: float, size: int) -> Label | None:
    """Returns as many of a task's words as fit in so many points, in smaller letters if that helps.

    The id is whole or left out, and a name that is cut short ends in an ellipsis.
    """
    task_id, best, most = " ".join(visible(task_id).split()), None, -1
    words = _WORD.findall(" ".join(visible(name).split()))
    for points in range(size, max(min(size, _SMALLEST), size - _MOST_SHRINKING) - 1, -1):
        room, lines = width / points, min(int(height / (_LINE_HEIGHT * points)), _MOST_LINES)
        if not lines or ems(task_id) > room:
            continue
        count, text = _most_words(task_id, words, room, lines)
        if count > most:
            best, most = Label(text, points), count
        if count == len(words):
            break
    return best


def _most_words(task_id: str, words: Sequence[str], room: float, lines: int) -> tuple[int, str]:
    best = 0, task_id
    for count in range(1, len(words) + 1):
        pieces = [piece for word in words[:count] for piece in _BEFORE_IDEOGRAPH.split(word)]
        if not _wrapped([f"{task_id} ", *pieces], room, lines):
            break
        if count < len(words):
            pieces[-1] = pieces[-1].rstrip(" ,;:，、；：。") + "…"
        if text := _wrapped([f"{task_id} ", *pieces], room, lines):
            best = count, text
    return best


def _wrapped(pieces: Sequence[str], room: float, most_lines: int) -> str:
    """Returns the pieces in lines, or an empty text if they do not fit."""
    lines = [""]
    for piece in pieces:
        if ems((lines[-1] + piece).rstrip()) <= room:
            lines[-1] += piece
        elif ems(piece.rstrip()) <= room and len(lines) < most_lines:
            lines.append(piece)
        else:
            return ""
    return "\n".join(map(str.rstrip, lines))


def ems(text: str) -> float:
    """Returns the width of a text in matplotlib's own font, which is a wide one."""
    return _SLACK * sum(map(_advance, text))


@cache
def _font() -> FT2Font:
    font = FT2Font(font_manager.findfont("DejaVu Sans"))
    font.set_size(100, 72)
    return font


@cache
def _advance(letter: str) -> float:
    if unicodedata.category(letter) == "Mn":
        return 0
    with fonts.DRAWING:
        font = _font()
        if not font.get_char_index(ord(letter)):
            return 1 if unicodedata.east_asian_width(letter) in "WF" else 0.8
        return float(font.load_char(ord(letter)).linearHoriAdvance) / (100 * 2**16)


def in_whole_words(name: str, fits: Callable[[str], bool]) -> str:
    """Returns a name without as many of its middle words as need be, or else an empty text."""
    return next(filter(fits, _shorter(" ".join(visible(name).split()))), "")


def _shorter(name: str) -> Iterator[str]:
    """The end stays longest, since names often differ there."""
    yield name
    words = list(_PART_OF_NAME.finditer(name))
    for kept in range(min(len(words) - 1, 12), 1, -1):
        yield f"{name[: words[kept // 2 - 1].end()]}…{name[words[kept // 2 - kept].start() :]}"
    if len(words) > 1:
        yield f"…{words[-1][0]}"
        yield f"{words[0][0]}…"


def initials(name: str) -> str:
    """Returns the first letter of each of a name's first words, as in `M.F.`"""
    return "".join(f"{word[0]}." for word in _PART_OF_NAME.findall(visible(name))[:2])
