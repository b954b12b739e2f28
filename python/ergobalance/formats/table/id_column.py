"""Which column holds the ids."""

import re
from dataclasses import replace

from ergobalance.errors import InputError
from ergobalance.formats.sheet import text_of
from ergobalance.formats.table.headers import Certainty, Meaning
from ergobalance.formats.table.layout import Column, Layout, ambiguity
from ergobalance.formats.table.links import id_of


def mentioned_ids(layout: Layout) -> set[str]:
    """The cells of the precedence columns, whole and in pieces."""
    sheet, mentioned = layout.sheet, set()
    for column in layout.having("predecessors", "successors"):
        for row in range(layout.first_row, len(sheet.rows)):
            text = text_of(sheet.cell(row, column.index))
            if text != column.header:
                mentioned.update(
                    [text, *re.split(r"\s*[,;\n]\s*", text), *re.split(r"[\s,;\[\]]+", text)]
                )
    return set(map(id_of, mentioned - {""}))


def with_id_column(layout: Layout, mentioned: set[str], warnings: list[str]) -> Layout:
    """The surest header wins, unless the precedence cells plainly name another column's ids."""
    names = layout.having("name")
    candidates = layout.having("task")
    candidates.sort(key=lambda column: column.meaning.certainty)
    rows = range(layout.first_row, len(layout.sheet.rows))
    contents = {
        column: {id_of(layout.sheet.cell(row, column.index)) for row in rows} - {""}
        for column in (*candidates, *names)
    }

    def named(column: Column) -> int:
        return len(contents[column] & mentioned)

    def is_wordy(column: Column) -> bool:
        return sum(" " in text for text in contents[column]) > len(contents[column]) / 2

    surest = [
        each for each in candidates if each.meaning.certainty == candidates[0].meaning.certainty
    ]
    merits = {column: (named(column), not is_wordy(column)) for column in surest or names}
    winner = max(merits, key=merits.__getitem__)
    tied = [column for column in merits if merits[column] == merits[winner]]
    most_named = max(contents, key=named)
    if winner.meaning.certainty != Certainty.CHOSEN and named(most_named) > 2 * named(winner):
        warnings.append(
            f"The ids were taken from {most_named.header!r}, not {winner.header!r}, since the "
            "precedences name them."
        )
        winner = most_named
    elif any(contents[column] != contents[winner] for column in tied):
        raise InputError(ambiguity("task", tied, layout.headers))

    columns = [each for each in layout.columns if each.role != "task" and each != winner]
    columns.append(replace(winner, meaning=Meaning("task", winner.meaning.certainty)))
    described = [each for each in candidates if each != winner and is_wordy(each)]
    if described and not names:
        columns.append(replace(described[0], meaning=Meaning("name", Certainty.HINT)))
    return replace(layout, columns=sorted(columns, key=lambda column: column.index))
