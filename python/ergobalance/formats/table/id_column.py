"""Which column holds the ids, or how to number the rows where none does."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ergobalance.base.errors import listing
from ergobalance.formats.sheet import Cell, is_error, is_number, text_of
from ergobalance.formats.table.headers import Certainty, Meaning, meaning_of
from ergobalance.formats.table.layout import LINK_ROLES, Column, Layout, undecided_between
from ergobalance.formats.table.links import id_of, means_none

_MARKS_AS_SPACES = str.maketrans(",;[]", "    ")
_WITH_ZEROS = re.compile(r"\d{1,9}\.\d{1,9}0")
_MARKS_AS_LINES = str.maketrans(",;", "\n\n")


@dataclass(frozen=True)
class Mentions:
    """What the links name, before it is known which ids there are."""

    pieces: set[str]
    """The cells, whole and split in each likely way."""
    words: set[str]
    """The smallest pieces, but for those that mean no link."""
    parts: set[str]
    """What stands between commas and semicolons."""

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> "Mentions":
        texts = set(map(text_of, set(cells))) - {""}
        words = _words_in(texts)
        parts = set(map(str.strip, "\n".join(texts).translate(_MARKS_AS_LINES).split("\n")))
        pieces = words.union(map(id_of, (texts | parts) - words)) - {""}
        others = (word for word in words if not "1" <= word[0] <= "9")
        words -= {word for word in others if means_none(word) or is_error(word)}
        return cls(pieces, words, parts)

    def of_rows(self, layout: Layout) -> set[str]:
        """The pieces that may name a row: a link to `Total check` does not name the `Total`."""
        phrases = {part for part in self.parts if " " in part}
        columns = layout.having("task") if phrases else ()
        whole = phrases & {id_of(cell) for each in columns for cell in layout.body(each.index)}
        if not whole:
            return self.pieces
        return self.pieces - (_words_in(whole) - _words_in(self.parts - whole))


def _words_in(texts: Iterable[str]) -> set[str]:
    return set(map(id_of, set(" ".join(texts).translate(_MARKS_AS_SPACES).split())))


def link_cells(layout: Layout) -> list[Cell]:
    columns = layout.having(*LINK_ROLES)
    return [cell for each in columns for cell in layout.body(each.index) if cell != each.header]


def with_id_column(layout: Layout, mentions: Mentions, warnings: list[str]) -> Layout:
    """The surest header wins, unless the links plainly name another column's ids."""
    names = layout.having("name")
    candidates = sorted(layout.having("task"), key=lambda column: column.meaning.certainty)

    @cache
    def ids_in(column: Column) -> list[str]:
        return list(filter(None, map(id_of, layout.body(column.index))))

    @cache
    def named(column: Column | None) -> int:
        return len(mentions.pieces.intersection(ids_in(column))) if column else 0

    def is_wordy(column: Column) -> bool:
        return sum(" " in text for text in ids_in(column)) > len(ids_in(column)) / 2

    def is_distinct(column: Column) -> bool:
        """Whether nearly every row has a value of its own."""
        return len(set(ids_in(column))) > 0.8 * len(ids_in(layout.having("time")[0]))

    def unknown_columns() -> list[Column]:
        free = [at for at in layout.unused() if not meaning_of(layout.headers[at])]
        columns = (Column(at, layout.title(at), Meaning("task", Certainty.HINT)) for at in free)
        return list(filter(is_distinct, columns))

    def station_columns() -> list[Column]:
        """Some plants give each task a station code. Small numbers in links may be rows instead."""
        rows = len(layout.sheet.rows)
        if all(word.isdecimal() and len(word) < 9 and int(word) <= rows for word in mentions.words):
            return []
        guessed = (
            it for it in layout.having("station") if it.meaning.certainty != Certainty.CHOSEN
        )
        return list(filter(is_distinct, guessed))

    surest = [c for c in candidates if c.meaning.certainty == candidates[0].meaning.certainty]
    merits = {
        column: (named(column), not surest[1:] or is_distinct(column), not is_wordy(column))
        for column in surest or names
    }
    winner = max(merits, key=merits.__getitem__, default=None)
    rivals = [*candidates, *names]
    if 2 * named(winner) < len(mentions.words):
        others = (*unknown_columns(), *station_columns())
        likely = (each for each in others if _holds_most(ids_in(each), mentions))
        rivals += (each for each in likely if not _names_itself(layout, layout.body(each.index)))
    most_named = max(rivals, key=named, default=None)
    is_chosen = winner and winner.role == "task" and winner.meaning.certainty == Certainty.CHOSEN
    if most_named and not is_chosen and named(most_named) > 2 * named(winner):
        instead = f", not {winner.header!r}" if winner else ""
        warnings.append(
            f"The ids were taken from {most_named.header!r}{instead}, since the links name them."
        )
        winner = most_named
    elif winner:
        tied = [column for column in merits if merits[column] == merits[winner]]
        if any(set(ids_in(column)) != set(ids_in(winner)) for column in tied):
            raise undecided_between("task", tied, layout.headers)
    elif winner := next((c for c in unknown_columns() if _looks_like_ids(c, ids_in(c))), None):
        warnings.append(f"{winner.header!r} was taken for the ids. --column task= changes that.")
    else:
        return layout

    columns = [each for each in layout.columns if each.role != "task" and each != winner]
    columns.append(replace(winner, meaning=Meaning("task", winner.meaning.certainty)))
    described = [each for each in candidates if each != winner and is_wordy(each)]
    if described and not names:
        columns.append(replace(described[0], meaning=Meaning("name", Certainty.HINT)))
    return replace(layout, columns=sorted(columns, key=lambda column: column.index))


def _names_itself(layout: Layout, ids: Sequence[Cell]) -> bool:
    """Whether, with these ids, some task would be its own predecessor or successor."""
    return any(
        id_of(task) != "0" and id_of(task) in re.split(r"[\s,;]+", text_of(cell))
        for column in layout.having(*LINK_ROLES)
        for task, cell in zip(ids, layout.body(column.index), strict=True)
        if task != ""
    )


def _holds_most(ids: Sequence[str], mentions: Mentions) -> bool:
    words = {word for each in ids for word in each.split()}
    return len(mentions.words & words) >= 0.7 * len(mentions.words)


def _looks_like_ids(column: Column, ids: Sequence[str]) -> bool:
    """Without links to go by: text, or rising whole numbers in the first column."""
    if sum(map(is_number, ids)) < len(ids) / 2:
        return True
    numbers = [int(each) for each in ids if each.isdecimal() and len(each) < 16]
    return column.index == 0 and len(numbers) > len(ids) / 2 and numbers == sorted(numbers)


def with_ids_as_shown(layout: Layout, mentions: Mentions, warnings: list[str]) -> Layout:
    """A workbook stores the id 1.10 as the number 1.1, while a link to it is text."""
    spellings = {
        float(word): word for word in mentions.words if "." in word and _WITH_ZEROS.fullmatch(word)
    }
    sheet, cells = layout.sheet, dict[tuple[int, int], Cell]()
    for column in layout.having("task") if spellings else ():
        body = layout.body(column.index)
        for row, cell in enumerate(body, start=layout.first_row):
            if isinstance(cell, float) and cell in spellings and id_of(cell) not in mentions.words:
                cells[row, column.index] = spellings[cell]
    if not cells:
        return layout
    named = listing([f"{sheet.address(*place)} as {text}" for place, text in cells.items()])
    warnings.append(
        f"Some ids are stored as numbers, and were read as the links spell them: {named}."
    )
    return replace(layout, sheet=sheet.with_cells(cells))


def numbered_rows(
    layout: Layout, rows: Sequence[int], mentions: Mentions, warnings: list[str]
) -> list[str] | None:
    """Ids for tasks that have none, or whose links count rows. `None` if the table's ids serve."""
    sheet, columns = layout.sheet, layout.having("task")
    cells = [cell for column in columns for cell in sheet.column(column.index, rows)]
    if mentions.words and not mentions.pieces.isdisjoint(map(id_of, cells)):
        return None
    labels = list(map(id_of, cells))
    numbers = {int(each) for word in mentions.words for each in re.findall(r"\d{1,9}", word)}
    if columns and mentions.words:
        # Beside the ids T1, T3, T2, the link 2 need not mean the second row.
        codes = [re.fullmatch(r"\D{0,4}(\d{1,9})", label) for label in labels]
        is_coded = any(code and int(code[1]) != at for at, code in enumerate(codes, start=1))
        if is_coded or not all(is_number(word) or word.isalpha() for word in mentions.words):
            return None
        if not numbers or max(numbers) > rows[-1] + 1:
            return None
    elif columns:
        # Where every task repeats, the rows are more likely readings or products than tasks.
        repeats = len(labels) / 2 < len(set(labels)) < len(labels) and all(labels)
        if (
            not repeats
            or sum(bool(re.search(r"[^\W\d]{2}\D*$", x)) for x in labels) < len(rows) / 2
        ):
            return None

    links = [
        list(map(text_of, sheet.column(each.index, rows))) for each in layout.having(*LINK_ROLES)
    ]
    ways = {
        "from 1, in the order of their rows": range(1, len(rows) + 1),
        "from 0, in the order of their rows": range(len(rows)),
        "by their row in the sheet": [row + 1 for row in rows],
    }
    # A 0 may mean "no predecessor", but not where other cells say that in another way.
    if "0" in mentions.pieces and all(
        any(means_none(cell) and id_of(cell) != "0" for cell in cells) for cells in links
    ):
        numbers.add(0)

    def fits(way: str) -> bool:
        pairs = (pair for cells in links for pair in zip(ways[way], cells, strict=True))
        names_itself = any(own and str(own) in re.findall(r"\d+", cell) for own, cell in pairs)
        return numbers.issubset(ways[way]) and not names_itself

    way = next(filter(fits, ways), next(iter(ways)))
    cause = "The table has no ids"
    if columns:
        cause = "The links give numbers" if numbers else f"Values in {columns[0].header!r} repeat"
    warnings.append(f"{cause}, so the tasks were numbered {way}.")
    return list(map(str, ways[way]))


def without_id_column(layout: Layout) -> Layout:
    """What would have been the ids describes the tasks, unless another column does."""
    name = Meaning("name", Certainty.HINT)
    columns = [
        replace(column, meaning=name) if column.role == "task" else column
        for column in layout.columns
        if column.role != "task" or not layout.having("name")
    ]
    return replace(layout, columns=columns)
