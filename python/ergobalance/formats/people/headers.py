"""Where a people table starts, and what each of its headers means."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ergobalance.base.errors import InputError
from ergobalance.ergonomics.indices.headers import unit_in
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.formats.table.headers import (
    HEADER_SEARCH_ROWS,
    NOT_USED,
    Certainty,
    Meaning,
    meaning_of,
)
from ergobalance.formats.table.layout import Column, Layout, ambiguity
from ergobalance.formats.table.vocabulary import (
    ID_NOUNS,
    PERSON_NOUNS,
    PERSON_ROLE_OF_NAME,
    ROLE_OF_NAME,
    key_of,
    singular,
    words_of,
)
from ergobalance.model.person import label_key

HEADERS = {"name": "person", "max_risks": "max_risk_<factor>"}
"""The columns whose headers are not the names of their attributes in `Person`."""
KNOWN = "person, station, skills, pace, max_risk, max_risk_<factor> and max_load"
MATRIX = "matrix"
"""The role of a column that is headed by a skill."""
_EXACT = {"person": "name", "station": "station", "pace": "pace", "skills": "skill"}
_RISK_LIMIT = re.compile(r"(?i)max(?:imum)?\.?[\s_-]*risks?(?![^\W_])(.*)", re.DOTALL)
_LONGEST_HEADER = 120
_MOST_COLUMNS = 5_000


def find_layout(sheets: Sequence[Sheet], skills: Mapping[str, str]) -> Layout:
    """Returns the layout whose header names the people and most other columns.

    `skills` holds those that the tasks need, under their keys.
    """
    layouts = [each for sheet in sheets if not sheet.hidden for each in _layouts(sheet, skills)]
    if not layouts:
        raise InputError(
            f"{sheets[0].title} is not a people table: it has no column headed person. Give it a "
            f"row for each person, under the headers {KNOWN}. Only person is needed."
        )
    return _without_rivals(max(layouts, key=_merit))


def _merit(layout: Layout) -> tuple[bool, int]:
    """A task table may name its operators too."""
    meanings = filter(None, map(meaning_of, layout.headers))
    lists_tasks = {"task", "time"} <= {meaning.role for meaning in meanings}
    return not lists_tasks, len({column.meaning.label for column in layout.columns})


def _layouts(sheet: Sheet, skills: Mapping[str, str]) -> Iterator[Layout]:
    above: list[str] = []
    has_header = False
    for row, cells in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        texts = headers = [" ".join(text_of(cell).split()) for cell in cells[:_MOST_COLUMNS]]
        needed = [index for index, text in enumerate(texts) if label_key(text) in skills]
        if needed:  # The skills may stand in a row of their own, under a common title.
            headers = [text or "".join(above[at : at + 1]) for at, text in enumerate(texts)]
        meanings = ((index, _meaning(header, skills)) for index, header in enumerate(headers))
        columns = [Column(index, headers[index], meaning) for index, meaning in meanings if meaning]
        if needed and not has_header and all(column.role != "name" for column in columns):
            columns = [*_corner(sheet, row, texts, columns), *columns]
        if any(column.role == "name" for column in columns):
            has_header = True
            yield Layout(sheet, row, row + 1, headers, columns)
        above = texts


def _corner(sheet: Sheet, row: int, texts: list[str], columns: list[Column]) -> Iterator[Column]:
    """Yields the column of names in a matrix whose top left cell is empty."""
    index = columns[0].index - 1
    if index >= 0 and not texts[index] and any(sheet.column(index, range(row, len(sheet.rows)))):
        yield Column(index, "person", Meaning("name", Certainty.HINT))


def _meaning(header: str, skills: Mapping[str, str]) -> Meaning | None:
    if role := _EXACT.get(header.lower()):
        return Meaning(role, Certainty.EXACT)
    if skill := skills.get(label_key(header)):
        return Meaning(MATRIX, Certainty.EXACT, skill)
    if len(header) > _LONGEST_HEADER or header.endswith(NOT_USED):
        return None
    if limit := _RISK_LIMIT.fullmatch(header):
        return Meaning("max_risk", Certainty.EXACT, limit[1].strip(" _-:()[]") or None)
    unit, words = unit_in(header, "lift_load"), words_of(header)
    key = "".join(words).removesuffix(key_of(unit or ""))
    if role := PERSON_ROLE_OF_NAME.get(key.rstrip("0123456789") if "skill" in key else key):
        return Meaning(role, Certainty.SYNONYM, unit=unit)
    meaning = meaning_of(header)
    if meaning and meaning.role == "station":
        return Meaning("station", max(meaning.certainty, Certainty.SYNONYM))
    others = [word for word in words if singular(word) not in PERSON_NOUNS and word != "full"]
    if words and all(ROLE_OF_NAME.get(word) == "name" for word in others):
        return Meaning("name", Certainty.SYNONYM) if key != "description" else None
    return Meaning("name", Certainty.HINT) if words and set(others) <= ID_NOUNS else None


def _without_rivals(layout: Layout) -> Layout:
    """Returns the layout with one column for each role. Several may list skills."""
    by_label: dict[str, list[Column]] = {}
    for column in layout.columns:
        by_label.setdefault(column.meaning.label.lower(), []).append(column)
    kept = by_label.pop("skill", [])
    for label, rivals in by_label.items():
        surest = min(column.meaning.certainty for column in rivals)
        first, *others = best = [each for each in rivals if each.meaning.certainty == surest]
        if others:
            header = HEADERS.get(label, label) if first.role != MATRIX else first.header
            raise InputError(
                f"{layout.sheet.place(layout.first_row - 1)}: {ambiguity(header, best)} Head only "
                f"the right one {header}, or join them in one."
            )
        kept.append(first)
    return replace(layout, columns=sorted(kept, key=lambda column: column.index))
