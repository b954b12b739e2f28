"""Installed fonts for the letters that matplotlib's own font lacks, such as Chinese."""

import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

DRAWING = threading.RLock()
"""matplotlib's settings and Python's warning filters belong to all threads at once."""


@contextmanager
def for_any_letters(chart: Figure) -> Iterator[None]:
    """Gives a chart fonts for its letters. One that none has is a box, with no warning."""

    def is_news(record: logging.LogRecord) -> bool:
        """Tells whether to log a record. It is no news that many such fonts have no bold."""
        return "Failed to find font weight" not in str(record.msg)

    add_fallbacks(chart)
    log = logging.getLogger(font_manager.__name__)
    with DRAWING, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        log.addFilter(is_news)
        try:
            yield
        finally:
            log.removeFilter(is_news)


def add_fallbacks(chart: Figure) -> frozenset[str]:
    """Gives each text the fonts that it needs, and returns the letters that no font has."""
    texts = [text for text in chart.findobj(Text) if not text.get_text().isascii()]
    letters = frozenset("".join(text.get_text() for text in texts)) - {"\n"}
    usual = font_manager.findfont(font_manager.FontProperties())
    families, missing = fonts_for(_lacking(usual, letters))
    for text in texts:
        text.set_fontfamily([*dict.fromkeys([*text.get_fontfamily(), *families])])
    return missing


@lru_cache(maxsize=16)
def fonts_for(letters: frozenset[str]) -> tuple[list[str], frozenset[str]]:
    """Returns font families for these letters, and the letters that none has."""
    # matplotlib's Last Resort font has a box for every letter.
    paths = {
        font.name: font.fname
        for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name)
        if font.style == "normal" and font.weight in (400, 500) and "Last" not in font.name
    }
    families = []
    # Each time the font that has most of the letters left, so that a name has one look.
    while letters and paths:
        left = {name: _lacking(path, letters) for name, path in paths.items()}
        best = min(left, key=lambda name: (len(left[name]), "Sans" not in name))
        if left[best] == letters:
            break
        families.append(best)
        letters = left[best]
    return families, letters


def _lacking(path: str, letters: frozenset[str]) -> frozenset[str]:
    # matplotlib's list may name a font that has since been removed.
    with suppress(OSError, RuntimeError):
        font = FT2Font(path)
        return frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))
    return letters
