"""The marks of a skills matrix: people down, skills across."""

from collections.abc import Sequence

from ergobalance.base.errors import InputError
from ergobalance.base.finding import Finding
from ergobalance.formats.people.headers import MATRIX
from ergobalance.formats.sheet import DATES_AND_TIMES, Cell, is_not_given
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import GROUP_WORDS, MARK_OF_WORD, has_word

LEVELS = "Of its levels, only 3 and up, U, O, ◕ and ● count as skilled."


def _mark(cell: Cell) -> str | None:
    """Returns the kind of mark in a cell: one of the `marks` in `synonyms.toml`."""
    text = id_of(cell).casefold().rstrip(".\ufe0f")
    return "no" if is_not_given(text) else MARK_OF_WORD.get(text.removeprefix("in "))


def _checked_mark(cell: Cell) -> str:
    if isinstance(cell, DATES_AND_TIMES):
        raise InputError("a date does not tell whether they have the skill today. Type x if so.")
    if mark := _mark(cell):
        return mark
    raise InputError(
        f"{id_of(cell)!r} is not a mark. Type x if they can do the work alone, or clear the cell."
    )


def read_matrix(values: Values) -> tuple[list[list[str]], bool]:
    """Returns each person's skills, and whether the marks are levels."""
    columns = values.layout.having(MATRIX)
    marks = [values.each_distinct(column, _checked_mark, "no") for column in columns]
    used = set[str]().union(*marks)
    has_levels = _has_levels(values, used)
    skilled = {"tick", "cross", "yes", "high", "o"} | (set() if has_levels else {"one"})
    sheet = values.layout.sheet
    if has_levels or "learning" in used:
        values.warnings.append(
            Finding(
                "skill_levels",
                f"The skills matrix in {{table}} has levels or learners. {LEVELS} For another "
                "rule, put x in the cells that count, and clear the others.",
                table=sheet.title,
            )
        )
    if "cross" in used:
        _doubt_crosses(values, marks, used)
    skills = [
        [
            column.meaning.qualifier or ""
            for column, cells in zip(columns, marks, strict=True)
            if cells[person] in skilled
        ]
        for person in range(len(values.rows))
    ]
    return skills, has_levels


def _has_levels(values: Values, used: set[str]) -> bool:
    """Among levels, a 1 is a beginner. They may show only under a skill that no task needs."""
    if not used.isdisjoint(("low", "high", "o", "ring")):
        return True
    if "one" not in used:
        return False
    layout = values.layout
    others = (
        {id_of(cell) for cell in layout.sheet.column(index, values.rows)} - {"", "0", "1"}
        for index in layout.unused()
        if index > layout.having("name")[0].index
        if not has_word(layout.headers[index], GROUP_WORDS)
    )
    return any(cells and cells <= set("2345") for cells in others)


def _doubt_crosses(values: Values, marks: Sequence[Sequence[str]], used: set[str]) -> None:
    """Beside another sign for yes, a cross may mean no. Beside a ring, either may."""
    column, cells = next(
        pair for pair in zip(values.layout.having(MATRIX), marks, strict=True) if "cross" in pair[1]
    )
    has_yes = not used.isdisjoint(("tick", "yes"))
    if not used.isdisjoint(("ring", "o")) or (has_yes and "no" not in used):
        fault = (
            "beside the other marks, an x may mean yes or no. Put x only where someone has the "
            "skill, and clear the other cells."
        )
        values.add_error(values.rows[cells.index("cross")], column, fault)
    elif has_yes:
        sentence = (
            "The skills matrix in {table} has x beside other marks for yes, and both were read as "
            "skilled. If x means that someone cannot do the work, clear those cells."
        )
        table = values.layout.sheet.title
        values.warnings.append(Finding("ticks_and_crosses", sentence, table=table))
