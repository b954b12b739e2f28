"""Precedence given as an edge list, on another sheet or in a second file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ergobalance.errors import InputError, listing
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.formats.table.headers import HEADER_SEARCH_ROWS, meaning_of
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.vocabulary import END_OF_NAME, ID_NOUNS, TASK_NOUNS, words_of

# Which header holds the earlier task, and which the later.
_PAIRS = (("from", "to"), ("from", "task"), ("task", "to"))


@dataclass(frozen=True)
class EdgeList:
    sheet: Sheet
    first_row: int
    before: int
    after: int

    @property
    def rows(self) -> range:
        return range(self.first_row, len(self.sheet.rows))


def find_edge_list(sheets: Sequence[Sheet], given: bool, ids: Collection[str]) -> EdgeList | None:
    """A sheet that the user has `given` must hold one, and needs no header."""
    shown = [sheet for sheet in sheets if not sheet.hidden]
    found = list(filter(None, map(_under_a_header, shown)))
    if given and not found:
        found = list(filter(None, (_bare(sheet, ids) for sheet in shown)))
    if len(found) > 1:
        names = listing([repr(each.sheet.name) for each in found])
        raise InputError(f"Several sheets hold an edge list: {names}. Name one with --precedence.")
    if given and not found:
        raise InputError("--precedence needs two columns of task ids, headed from and to.")
    return found[0] if found else None


def _under_a_header(sheet: Sheet) -> EdgeList | None:
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        ends = [_end(text_of(cell)[:120]) for cell in row[:50]]
        # "Before" and "After" head the two ends, but beside "Task" each tells of that task.
        words = {text_of(cell).lower() for cell in row[:50]}
        if "task" in ends and len(words & {"before", "after"}) == 1:
            continue
        for before, after in _PAIRS:
            if before in ends and after in ends:
                return EdgeList(sheet, index + 1, ends.index(before), ends.index(after))
    return None


def _end(header: str) -> str | None:
    words = [word for word in words_of(header) if word not in TASK_NOUNS and word not in ID_NOUNS]
    if end := END_OF_NAME.get("".join(words)):
        return end
    meaning = meaning_of(header)
    roles = {"predecessors": "from", "successors": "to", "task": "task"}
    return roles.get(meaning.role) if meaning else None


def _bare(sheet: Sheet, ids: Collection[str]) -> EdgeList | None:
    for row in sheet.rows:
        if filled := [index for index, cell in enumerate(row) if cell != ""]:
            is_arc = len(filled) == 2 and all(id_of(row[index]) in ids for index in filled)
            return EdgeList(sheet, 0, *filled) if is_arc else None
    return None
