"""The columns that are not read: a saved table keeps them, and some deserve a warning."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ergobalance.errors import quoted
from ergobalance.exact import plain
from ergobalance.formats.sheet import Cell, text_of
from ergobalance.formats.table.headers import NOT_USED, Certainty, meaning_of
from ergobalance.formats.table.layout import LINK_ROLES, Layout
from ergobalance.formats.table.values import is_not_given
from ergobalance.formats.table.vocabulary import CONCERN_OF_WORD, ROLE_OF_NAME, singular, words_of
from ergobalance.indices.headers import exposure_in, is_loosely_spelt
from ergobalance.kept_columns import KeptColumn
from ergobalance.scores import SCORES

_MUST_NOT_BE_MISSED = (*LINK_ROLES, "ocra", *SCORES)
_WORKED_OUT = re.compile(r"moved_from|(line|operators|leg|side|start)_of_\d+")


def kept_columns(
    layout: Layout, rows: Sequence[int], ids: Sequence[str], flagged: Mapping[int, KeptColumn]
) -> Iterator[KeptColumn]:
    """`flagged` are those that were read for a flag, by index."""
    for index in layout.unused():
        if index in flagged:
            yield flagged[index]
            continue
        header, kept = layout.title(index), kept_cells(layout, index, rows, ids)
        # What a saved table adds is worked out again when it is saved again.
        is_level = header == "level" and set(kept.values()) <= {"L1", "L2", "L3", "L4"}
        if kept and not is_level and not _WORKED_OUT.fullmatch(header):
            concern = _concern(header)
            is_blank = concern and all(map(is_not_given, kept.values()))
            yield KeptColumn(header, kept, None if is_blank else concern)


def kept_cells(
    layout: Layout, index: int, rows: Sequence[int], ids: Sequence[str]
) -> dict[str, str | float]:
    cells = layout.sheet.column(index, rows)
    return {task: _kept(cell) for task, cell in zip(ids, cells, strict=True) if cell != ""}


def _kept(cell: Cell) -> str | float:
    """Text that is exactly a number's own spelling becomes that number. `007` stays text."""
    text = text_of(cell)
    if isinstance(cell, int | float):
        return plain(cell) if abs(cell) < 1e15 else text
    is_number = re.fullmatch(r"-?\d{1,15}(\.\d{1,15})?", text) and text_of(float(text)) == text
    return plain(float(text)) if is_number and text != "-0" else text


def _concern(header: str) -> str | None:
    if header.endswith(NOT_USED):
        return None
    if exposure_in(header):
        return "exposure" if is_loosely_spelt(header) else "left_out"
    words = words_of(header[:120])
    for word in [*words, *map(singular, words), "".join(words)]:
        if word in CONCERN_OF_WORD:
            return "reba_unused" if word == "reba" else CONCERN_OF_WORD[word]
    return None


def doubts_about_columns(layout: Layout) -> Iterator[str]:
    used = {column.index: column for column in layout.columns}
    for index, header in enumerate(layout.headers):
        if column := used.get(index):
            if column.meaning.certainty == Certainty.HINT and column.role not in ("task", "name"):
                label = quoted(column.meaning.label)
                yield f"{header!r} was taken for {label}. To ignore it: --column {label}="
        elif header and any(header == column.header for column in layout.columns):
            yield f"A second {header!r} was ignored. If it holds tasks, move them under the first."
        elif meaning := meaning_of(header):
            is_exact = meaning.certainty == Certainty.EXACT
            if meaning.role == "time" and meaning.qualifier and is_exact:
                yield f"{header!r} was ignored, since the table also has a plain time."
        elif not header.endswith(NOT_USED):
            roles = {ROLE_OF_NAME.get(word) for word in words_of(header[:120])}
            is_station = "station" in roles and "name" in roles and not layout.having("station")
            if is_station or not roles.isdisjoint(_MUST_NOT_BE_MISSED):
                yield f"{header!r} was ignored. If it matters, give its role with --column."
