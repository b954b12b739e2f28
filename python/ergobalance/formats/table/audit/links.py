"""Columns that were ignored though they name other tasks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.base.precedence import find_loop
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import is_number, text_of
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.headers import Certainty
from ergobalance.formats.table.layout import LINK_ROLES, Column
from ergobalance.formats.table.links import Links, id_of, means_none
from ergobalance.formats.table.proposals import Doubt, Proposal, Refused

_MOST_COLUMNS = 30
# In a precedence graph most tasks are named by another. A crew size names only the first few.
_LEAST_NAMED = 0.4


class LinkColumn(NamedTuple):
    """A column that would give a precedence graph."""

    column: int
    keys: int | None
    """The column whose values it names, if that is not the ids."""
    role: str
    is_sure: bool
    """Whether it is beyond chance, and more likely links than anything else."""


def refuse_lost_links(reading: Reading) -> None:
    """Raises `Refused` if links stand in a column that is not read as links."""
    for column in reading.layout.having(*LINK_ROLES):
        _refuse_spilled_lists(reading, column)
    for candidate in _possible_links(reading):
        if candidate.is_sure:
            keys = "id" if candidate.keys is None else repr(reading.layout.title(candidate.keys))
            raise Refused(
                f"{reading.layout.title(candidate.column)!r} names the {keys} of other rows, so it "
                "may hold the links, but its header does not say so.",
                [
                    Proposal(_options(reading, candidate), is_likely=True),
                    Proposal({"columns": {"predecessors": ""}}, "if any order will do"),
                ],
            )


def missing_links(reading: Reading, likely: LinkColumn | None) -> Iterator[Doubt | Finding]:
    """Yields a warning if the table has no links, which offers the likely column for them."""
    if reading.has_links or reading.layout.having(*LINK_ROLES):
        return
    warning = Finding(
        "no_precedence_column",
        "There is no precedence column, so the tasks may be done in any order.",
        **(reading.layout.about_column(likely.column) if likely else {}),
    )
    advice = (
        "{finding} If one was missed, name it with --column predecessors=HEADER, or give an edge "
        "list with --precedence FILE."
    )
    if likely:
        offer = "{finding} If {header!r} holds the links, this gives {summary}: {flags}"
        yield Doubt(warning, offer, _options(reading, likely), advice)
    else:
        yield warning.within(advice)


def likely_links(reading: Reading) -> LinkColumn | None:
    """Returns an unused column that could hold the links, if no column has that role."""
    return None if reading.layout.having(*LINK_ROLES) else next(_possible_links(reading), None)


def names_tasks(reading: Reading, column: int) -> bool:
    """Returns whether a column names tasks by codes or lists. A lone number may be anything."""
    if reading.holds_numbers(column):
        return False
    lists = _named(reading, column, reading.ids)
    return bool(
        lists and any(lists) and not any(position in named for position, named in enumerate(lists))
    )


def _options(reading: Reading, candidate: LinkColumn) -> ReadOptions:
    keys = {} if candidate.keys is None else {"task": reading.name_of(candidate.keys)}
    return {"columns": {**keys, candidate.role: reading.name_of(candidate.column)}}


def _named(reading: Reading, column: int, keys: Sequence[str]) -> list[list[int]] | None:
    """Returns the positions that each task's cell names, or `None` if one names no task."""
    cells = reading.cells(column)
    links, position_of = Links(keys, cells), {key: position for position, key in enumerate(keys)}
    try:
        return [[position_of[key] for key in links.read(cell)] for cell in cells]
    except InputError:
        return None


def _possible_links(reading: Reading) -> Iterator[LinkColumn]:
    if reading.has_links or not reading.chosen.keys().isdisjoint(LINK_ROLES):
        return
    # Some task comes first, and so has no link.
    unused = reading.unused[:_MOST_COLUMNS]
    lists = [
        index
        for index in unused
        if any(means_none(text_of(cell)) for cell in set(reading.cells(index)))
    ]
    if not lists:
        return
    keys: dict[int | None, Sequence[str]] = {None: reading.ids}
    for index in [*unused, *(column.index for column in reading.layout.having("name", "station"))]:
        values = list(map(id_of, reading.cells(index)))
        if len(set(values) - {""}) == len(values):
            keys[index] = values
    for column in lists:
        for key_column, labels in keys.items():
            named = _named(reading, column, labels) if key_column != column else None
            if named and (candidate := _as_links(reading, column, key_column, named)):
                yield candidate
                break


def _as_links(
    reading: Reading, column: int, keys: int | None, named: list[list[int]]
) -> LinkColumn | None:
    arcs = [(other, task) for task, others in enumerate(named) for other in others]
    if not arcs or any(one == other for one, other in arcs) or find_loop(len(named), arcs):
        return None
    words = known.words_of(reading.layout.headers[column][:120])
    roles = [
        known.ROLE_OF_NAME.get(word) or known.ROLE_OF_HINT.get(word)
        for word in map(known.singular, words)
    ]
    stated = next((role for role in roles if role in LINK_ROLES), None)
    backwards = sum(other < task for other, task in arcs)
    role = "predecessors" if 2 * backwards >= len(arcs) else "successors"
    is_wide = len({other for other, _ in arcs}) >= _LEAST_NAMED * len(named)
    if reading.has_own_warning(column) or not (is_wide or stated):
        return None
    is_beyond_chance = len(arcs) > 2 and is_wide
    # Small numbers may name rows by chance, and a column that names the ids gets a warning.
    numbers = reading.numbers(column)
    are_small = reading.holds_numbers(column) and max(number or 0 for number in numbers) <= len(
        named
    )
    has_other_keys = keys is not None and not are_small
    is_sure = is_beyond_chance and bool(stated or (has_other_keys and backwards in (0, len(arcs))))
    return LinkColumn(column, keys, stated or role, is_sure)


def _refuse_spilled_lists(reading: Reading, column: Column) -> None:
    """Refuses a list typed as 3,4 without quotes: it runs on into the next cell, and is lost."""
    layout, sheet, after = reading.layout, reading.sheet, column.index + 1
    roles = [other.meaning for other in layout.columns if other.index == after]
    is_taken = any(
        meaning.role not in ("name", "station") or meaning.certainty == Certainty.CHOSEN
        for meaning in roles
    )
    if is_taken or after in reading.used_otherwise:
        return
    header = layout.headers[after] if after < len(layout.headers) else ""
    cells, ids = list(map(id_of, reading.cells(after))), set(reading.ids) - {""}
    if ids.isdisjoint(cells) or (header and sheet.kind != "text"):
        return
    rows = zip(reading.rows.tasks, reading.ids, reading.cells(column.index), cells, strict=True)
    spilled = {
        row for row, task, listed, cell in rows if listed != "" and cell in ids and cell != task
    }
    others = [
        cell
        for row, cell in zip(reading.rows.tasks, cells, strict=True)
        if cell and row not in spilled
    ]
    if not spilled or (header and any(cell in ids or is_number(cell) for cell in others)):
        return
    if header:
        is_ragged = any(len(sheet.rows[row]) < len(layout.headers) for row in reading.rows.tasks)
        is_text = known.has_word(header, known.NOTE_WORDS) or any(
            meaning.role == "name" for meaning in roles
        )
        if not (is_ragged or others or is_text):
            return
    elif layout.header_row is None and all(cells):
        return  # A full column is simply one that was not named.
    place = f"under {header!r}" if header else "under no header"
    proposals = []
    if after < len(layout.headers):
        more = {f"{column.role}_2": reading.name_of(after)}
        proposals.append(Proposal({"columns": more}, "if it holds nothing else"))
    if header:
        own_role = {roles[0].role if roles else "name": reading.name_of(after)}
        proposals.append(Proposal({"columns": own_role}, "if it is no part of the lists"))
    raise Refused(
        f"{sheet.place(min(spilled), after)}: task {id_of(sheet.cell(min(spilled), after))} stands "
        f"{place}. If it belongs to the list before it, put each list in one cell, separated by "
        f"spaces, in {sheet.rows_named(sorted(spilled))}.",
        proposals,
    )
