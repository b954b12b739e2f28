"""Text files: their encoding, and what parts their cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

from ergobalance.errors import InputError
from ergobalance.formats.sheet import MOST_CELLS, Cell, Sheet, tidy
from ergobalance.formats.table.headers import HEADER_SEARCH_ROWS, WHOLE_HEADER, header_likeness
from ergobalance.formats.table.vocabulary import known_words

# UTF-32's mark starts with UTF-16's, so it comes first.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
# What Excel writes in the languages whose headers are known, the most common first.
_CODE_PAGES = ("cp1252", "cp1254", "mac_roman", "cp850")
_ALIGNED, _SPACED = "  ", " "
_SEPARATORS = ("\t", ";", ",", "|", _ALIGNED, _SPACED)
_SAMPLE_SIZE = 30_000
_MOST_LINES = 1_100_000


def decode(content: bytes, path: Path, encoding: str | None, warnings: list[str]) -> str:
    marked = (name for name, marks in _MARKS.items() if content.startswith(marks))
    encoding = next(marked, encoding or _unmarked_utf16(content))
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        if encoding:
            raise InputError(f"{path} cannot be read as {encoding}: {error}.") from None
        text, guess = _legacy_text(content)
        warnings.append(
            f"{path.name} is not valid Unicode and was read as {guess}. If names look wrong, give "
            "--encoding or save it as CSV UTF-8."
        )
    # Old programs end a file with Ctrl-Z or pad it with zeros.
    text = text.rstrip("\x1a\0").lstrip("\ufeff")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path} is neither text nor a workbook: line {line} holds a zero byte.")
    if not text.strip():
        raise InputError(f"{path} is empty.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MOST_LINES:
        raise InputError(f"{path} is over the limit of {_MOST_LINES:,} lines.")
    return text


def _legacy_text(content: bytes) -> tuple[str, str]:
    """The text, and how it was decoded. Of the code pages, the one that yields most headers."""
    escaped = content.decode("utf-8", "surrogateescape")
    mended, stray = re.subn("[\udc80-\udcff]", "\ufffd", escaped)
    if len(mended) - len(mended.encode("ascii", "ignore")) > 3 * stray:
        return mended, "UTF-8 with damaged bytes"
    sample = content[:_SAMPLE_SIZE]
    page = max(_CODE_PAGES, key=lambda page: known_words(sample.decode(page, "replace")))
    return content.decode(page, "replace"), page


def _unmarked_utf16(content: bytes) -> str | None:
    """Latin text in UTF-16 has a zero in every other byte."""
    even, odd = (content[start:2000:2] for start in (0, 1))
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else None


def text_sheet(text: str, columns: Mapping[str, str]) -> Sheet:
    if declared := re.match(r'"?sep=([^"\n])"?[,;\t]*\n', text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        sample = text[:_SAMPLE_SIZE]
        present = (each for each in _SEPARATORS if each in sample)
        separator = max(present, key=lambda each: _merit(sample, each, columns), default="\t")
    if text.count(separator) > MOST_CELLS:
        raise InputError(f"The table is over the limit of {MOST_CELLS:,} cells.")
    return Sheet(_rows(text, separator), separator=separator)


def _merit(sample: str, separator: str, columns: Mapping[str, str]) -> tuple[int, bool, int]:
    """The right separator lays bare a header; failing that, it splits the most rows."""
    rows = list(islice(filter(any, _split(sample, separator, strict=False)), HEADER_SEARCH_ROWS))
    likeness = max((header_likeness(row, columns) for row in rows), default=0)
    split_rows = sum(len(row) > 1 for row in rows)
    if separator in (_ALIGNED, _SPACED):
        # Spaces also split a header of several words, so they must not win by that alone.
        is_delimited = any(sample.count(mark) >= len(rows) for mark in ",;\t|")
        return min(likeness, 1 if is_delimited else WHOLE_HEADER + 2), False, separator == _ALIGNED
    return likeness if split_rows else 0, split_rows > 0, split_rows


def _rows(text: str, separator: str) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    try:
        for row in _split(text, separator, strict=True):
            rows.append(row)
    except csv.Error as error:
        # A stray quote is harmless, unless it swallows the rows after it.
        fault = f"Row {len(rows) + 1} cannot be split into cells ({error}). Check its quotes."
        try:
            rest = list(_split(text, separator, strict=False))[len(rows) :]
        except csv.Error:
            raise InputError(fault) from None
        if "end of data" in str(error) or any("\n" in str(cell) for cell in rest[0]):
            raise InputError(fault) from None
        rows += rest
    return rows


def _split(text: str, separator: str, strict: bool) -> Iterator[list[Cell]]:
    if separator == _ALIGNED:
        text, separator = re.sub(r" {2,}", "\t", re.sub(r"(?m)^ +", "", text)), "\t"
    lines = io.StringIO(text, newline="")
    for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
        yield list(map(tidy, row))
