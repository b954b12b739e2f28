"""Which column holds the ids, or how to number the rows where none does."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, is_error, is_number, text_of
from ergobalance.formats.table.headers import Certainty, Meaning, meaning_of
from ergobalance.formats.table.layout import LINK_ROLES, Column, Layout, undecided_between
from ergobalance.formats.table.links import id_of, means_none

_MARKS_AS_SPACES = str.maketrans(",;[]", "    ")
_WITH_ZEROS = re.compile(r"\d{1,9}\.\d{1,9}0")
_MARKS_AS_LINES = str.maketrans(",;", "\n\n")
# Why the tasks were numbered, in each of the ways to number them.
_WITHOUT_IDS = {
    "from_one": "The table has no ids, so the tasks were numbered from 1, in the order of their "
    "rows.",
    "from_zero": "The table has no ids, so the tasks were numbered from 0, in the order of their "
    "rows.",
    "by_sheet_row": "The table has no ids, so the tasks were numbered by their row in the sheet.",
}
_FOR_LINKS = {
    "from_one": "The links give numbers, so the tasks were numbered from 1, in the order of their "
    "rows.",
    "from_zero": "The links give numbers, so the tasks were numbered from 0, in the order of their "
    "rows.",
    "by_sheet_row": "The links give numbers, so the tasks were numbered by their row in the sheet.",
}
_FOR_REPEATS = {
    "from_one": "Values in {header!r} repeat, so the tasks were numbered from 1, in the order of "
    "their rows.",
    "from_zero": "Values in {header!r} repeat, so the tasks were numbered from 0, in the order of "
    "their rows.",
    "by_sheet_row": "Values in {header!r} repeat, so the tasks were numbered by their row in the "
    "sheet.",
}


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
        """Returns the mentions in the cells that hold links."""
        texts = set(map(text_of, set(cells))) - {""}
        words = _words_in(texts)
        parts = set(map(str.strip, "\n".join(texts).translate(_MARKS_AS_LINES).split("\n")))
        pieces = words.union(map(id_of, (texts | parts) - words)) - {""}
        others = (word for word in words if not "1" <= word[0] <= "9")
        words -= {word for word in others if means_none(word) or is_error(word)}
        return cls(pieces, words, parts)

    def of_rows(self, layout: Layout) -> set[str]:
        """Returns the pieces that may name a row. A link to `Total check` names no `Total`."""
        phrases = {part for part in self.parts if " " in part}
        if not phrases:
            return self.pieces
        columns = layout.having("task")
        whole = phrases & {id_of(cell) for column in columns for cell in layout.body(column.index)}
        if not whole:
            return self.pieces
        return self.pieces - (_words_in(whole) - _words_in(self.parts - whole))


def _words_in(texts: Iterable[str]) -> set[str]:
    return set(map(id_of, set(" ".join(texts).translate(_MARKS_AS_SPACES).split())))


def link_cells(layout: Layout) -> list[Cell]:
    """Returns the cells under the headers of links, but for a header that is repeated."""
    columns = layout.having(*LINK_ROLES)
    return [
        cell for column in columns for cell in layout.body(column.index) if cell != column.header
    ]


def with_id_column(layout: Layout, mentions: Mentions, warnings: list[Finding]) -> Layout:
    """Returns the layout with one id column: the surest, unless the links plainly name another."""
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
        """Returns whether nearly every row has a value of its own."""
        return len(set(ids_in(column))) > 0.8 * len(ids_in(layout.having("time")[0]))

    def unknown_columns() -> list[Column]:
        free = [index for index in layout.unused() if not meaning_of(layout.headers[index])]
        columns = (
            Column(index, layout.title(index), Meaning("task", Certainty.HINT)) for index in free
        )
        return list(filter(is_distinct, columns))

    def station_columns() -> list[Column]:
        """Returns station columns that could be ids, since some plants give each task such a code.

        Small numbers in the links may be rows instead.
        """
        rows = len(layout.sheet.rows)
        if all(word.isdecimal() and len(word) < 9 and int(word) <= rows for word in mentions.words):
            return []
        guessed = (
            column
            for column in layout.having("station")
            if column.meaning.certainty != Certainty.CHOSEN
        )
        return list(filter(is_distinct, guessed))

    surest = [
        column
        for column in candidates
        if column.meaning.certainty == candidates[0].meaning.certainty
    ]
    merits = {
        column: (named(column), not surest[1:] or is_distinct(column), not is_wordy(column))
        for column in surest or names
    }
    winner = max(merits, key=merits.__getitem__, default=None)
    rivals = [*candidates, *names]
    if 2 * named(winner) < len(mentions.words):
        others = (*unknown_columns(), *station_columns())
        likely = (column for column in others if _holds_most(ids_in(column), mentions))
        rivals += (
            column for column in likely if not _names_itself(layout, layout.body(column.index))
        )
    most_named = max(rivals, key=named, default=None)
    is_chosen = winner and winner.role == "task" and winner.meaning.certainty == Certainty.CHOSEN
    if most_named and not is_chosen and named(most_named) > 2 * named(winner):
        warnings.append(_ids_by_links(most_named, winner))
        winner = most_named
    elif winner:
        tied = [column for column in merits if merits[column] == merits[winner]]
        if any(set(ids_in(column)) != set(ids_in(winner)) for column in tied):
            raise undecided_between("task", tied, layout.headers)
    else:
        unknown = unknown_columns()
        winner = next(
            (column for column in unknown if _looks_like_ids(column, ids_in(column))), None
        )
        if not winner:
            return layout
        warnings.append(
            Finding(
                "id_column_guessed",
                "{header!r} was taken for the ids. --column task= changes that.",
                **layout.about_column(winner.index),
            )
        )

    columns = [column for column in layout.columns if column.role != "task" and column != winner]
    columns.append(replace(winner, meaning=Meaning("task", winner.meaning.certainty)))
    described = [column for column in candidates if column != winner and is_wordy(column)]
    if described and not names:
        columns.append(replace(described[0], meaning=Meaning("name", Certainty.HINT)))
    return replace(layout, columns=sorted(columns, key=lambda column: column.index))


def _ids_by_links(taken: Column, passed_over: Column | None) -> Finding:
    if passed_over is None:
        return Finding(
            "ids_found_by_links",
            "The ids were taken from {header!r}, since the links name them.",
            header=taken.header,
        )
    return Finding(
        "ids_overruled_by_links",
        "The ids were taken from {header!r}, not {passed_over!r}, since the links name them.",
        header=taken.header,
        passed_over=passed_over.header,
    )


def _names_itself(layout: Layout, ids: Sequence[Cell]) -> bool:
    """Returns whether, with these ids, some task would be its own predecessor or successor."""
    return any(
        id_of(task) != "0" and id_of(task) in re.split(r"[\s,;]+", text_of(cell))
        for column in layout.having(*LINK_ROLES)
        for task, cell in zip(ids, layout.body(column.index), strict=True)
        if task != ""
    )


def _holds_most(ids: Sequence[str], mentions: Mentions) -> bool:
    words = {word for task in ids for word in task.split()}
    return len(mentions.words & words) >= 0.7 * len(mentions.words)


def _looks_like_ids(column: Column, ids: Sequence[str]) -> bool:
    """Returns whether a column holds text, or is the first and holds rising whole numbers."""
    if sum(map(is_number, ids)) < len(ids) / 2:
        return True
    numbers = [int(task) for task in ids if task.isdecimal() and len(task) < 16]
    return column.index == 0 and len(numbers) > len(ids) / 2 and numbers == sorted(numbers)


def with_ids_as_shown(layout: Layout, mentions: Mentions, warnings: list[Finding]) -> Layout:
    """Returns the layout with ids spelt as in the links: a workbook stores the id 1.10 as 1.1."""
    spellings = {
        float(word): word for word in mentions.words if "." in word and _WITH_ZEROS.fullmatch(word)
    }
    if not spellings:
        return layout
    sheet, cells = layout.sheet, dict[tuple[int, int], Cell]()
    for column in layout.having("task"):
        body = layout.body(column.index)
        for row, cell in enumerate(body, start=layout.first_row):
            if isinstance(cell, float) and cell in spellings and id_of(cell) not in mentions.words:
                cells[row, column.index] = spellings[cell]
    if not cells:
        return layout
    warnings.append(
        Finding(
            "ids_spelt_as_in_links",
            "Some ids are stored as numbers, and were read as the links spell them: {spellings}.",
            spellings=[f"{sheet.address(*place)} as {text}" for place, text in cells.items()],
            **sheet.location(row for row, _ in cells),
        )
    )
    return replace(layout, sheet=sheet.with_cells(cells))


def numbered_rows(
    layout: Layout, rows: Sequence[int], mentions: Mentions, warnings: list[Finding]
) -> list[str] | None:
    """Returns ids for tasks that have none or whose links count rows, or `None` if theirs serve."""
    sheet, columns = layout.sheet, layout.having("task")
    cells = [cell for column in columns for cell in sheet.column(column.index, rows)]
    if mentions.words and not mentions.pieces.isdisjoint(map(id_of, cells)):
        return None
    labels = list(map(id_of, cells))
    numbers = {int(digits) for word in mentions.words for digits in re.findall(r"\d{1,9}", word)}
    if columns and mentions.words:
        # Beside the ids T1, T3, T2, the link 2 need not mean the second row.
        codes = [re.fullmatch(r"\D{0,4}(\d{1,9})", label) for label in labels]
        is_coded = any(
            code and int(code[1]) != position for position, code in enumerate(codes, start=1)
        )
        if is_coded or not all(is_number(word) or word.isalpha() for word in mentions.words):
            return None
        if not numbers or max(numbers) > rows[-1] + 1:
            return None
    elif columns:
        # Where every task repeats, the rows are more likely readings or products than tasks.
        repeats = len(labels) / 2 < len(set(labels)) < len(labels) and all(labels)
        worded = (
            [label for label in labels if re.search(r"[^\W\d]{2}\D*$", label)] if repeats else []
        )
        if not repeats or len(worded) < len(rows) / 2:
            return None

    links = [
        list(map(text_of, sheet.column(column.index, rows)))
        for column in layout.having(*LINK_ROLES)
    ]
    ways: dict[str, Sequence[int]] = {
        "from_one": range(1, len(rows) + 1),
        "from_zero": range(len(rows)),
        "by_sheet_row": [row + 1 for row in rows],
    }
    # A 0 may mean "no predecessor", but not where other cells say that in another way.
    if "0" in mentions.pieces and all(
        any(means_none(cell) and id_of(cell) != "0" for cell in cells) for cells in links
    ):
        numbers.add(0)

    def fits(way: str) -> bool:
        pairs = (pair for cells in links for pair in zip(ways[way], cells, strict=True))
        names_itself = any(
            number and str(number) in re.findall(r"\d+", cell) for number, cell in pairs
        )
        return numbers.issubset(ways[way]) and not names_itself

    way = next(filter(fits, ways), "from_one")
    if not columns:
        warnings.append(Finding("numbered_without_ids", _WITHOUT_IDS[way], way=way))
    elif numbers:
        warnings.append(Finding("numbered_for_links", _FOR_LINKS[way], way=way))
    else:
        header = columns[0].header
        warnings.append(Finding("numbered_for_repeats", _FOR_REPEATS[way], way=way, header=header))
    return list(map(str, ways[way]))


def without_id_column(layout: Layout) -> Layout:
    """Returns the layout with the id column as the tasks' names, unless another holds those."""
    name = Meaning("name", Certainty.HINT)
    columns = [
        replace(column, meaning=name) if column.role == "task" else column
        for column in layout.columns
        if column.role != "task" or not layout.having("name")
    ]
    return replace(layout, columns=columns)
