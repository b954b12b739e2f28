"""Units that stand beside a number: in a column of their own, or in the cell's number format."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

from ergobalance.base.finding import Finding
from ergobalance.base.units import Dimension
from ergobalance.formats.sheet import Cell, is_not_given, is_number, text_of
from ergobalance.formats.table.headers import DIMENSION_OF_ROLE
from ergobalance.formats.table.layout import LINK_ROLES, Column, Layout
from ergobalance.formats.table.totals import label_of
from ergobalance.formats.table.vocabulary import ROLE_OF_NAME, UNIT_WORDS, has_word, words_of

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 200, 200
_BARE_NUMBER = re.compile(r"[\d.,]+")


def with_cell_units(layout: Layout, warnings: list[Finding]) -> Layout:
    """Returns the layout with each such number read as if its unit were typed in its cell."""
    for column in layout.having(*DIMENSION_OF_ROLE):
        dimension = DIMENSION_OF_ROLE[column.role]
        units = {
            row: unit
            for (row, index), word in layout.sheet.shown_units.items()
            if index == column.index and (unit := dimension.unit(word))
        }
        source = None
        if unit_column := _unit_column(layout, column, dimension):
            source, units = unit_column
            layout = replace(layout, parts=layout.parts | {source})
        if set(units.values()) - {column.meaning.unit}:
            warnings.append(_source_of_units(layout, column, source, units.values()))
            common = Counter(units.values()).most_common(1)[0][0]
            if not column.meaning.unit and (bare := _without_a_unit(layout, column, units)):
                warnings.append(
                    Finding(
                        "unit_assumed",
                        "{header!r} has no known unit in {where}, so {unit} was assumed. If that "
                        "is wrong, type the unit in the cell.",
                        header=column.header,
                        unit=common,
                        **layout.sheet.about_rows(bare),
                    )
                )
            target = dimension.unit(column.meaning.unit or "") or common
            layout = _in_one_unit(layout, column, units, dimension, target)
    return layout


def _source_of_units(
    layout: Layout, column: Column, source: int | None, units: Iterable[str]
) -> Finding:
    """Returns the warning that says where a column's units came from: `source`, or its formats."""
    named = " and ".join(dict.fromkeys(units))
    if source is None:
        return Finding(
            "units_from_formats",
            "The units of {header!r} were taken from the cells' number formats: {units}.",
            header=column.header,
            units=named,
        )
    return Finding(
        "units_from_column",
        "The units of {header!r} were taken from {source!r}: {units}.",
        header=column.header,
        source=layout.title(source),
        units=named,
    )


def _without_a_unit(layout: Layout, column: Column, units: Collection[int]) -> list[int]:
    """Returns the rows with a bare number, but for totals, whose unit does no harm."""
    return [
        row
        for row, cell in enumerate(layout.body(column.index), start=layout.first_row)
        if row not in units and is_number(cell) and _BARE_NUMBER.fullmatch(text_of(cell))
        if not any(map(label_of, layout.sheet.rows[row]))
    ]


def _unit_column(
    layout: Layout, column: Column, dimension: Dimension
) -> tuple[int, dict[int, str]] | None:
    """Returns the unused column that holds this one's units, and those units by row."""
    sheet = layout.sheet
    top = range(layout.first_row, min(len(sheet.rows), layout.first_row + _SAMPLE_ROWS))
    candidates = [
        index
        for index in layout.unused()[:_SAMPLE_COLUMNS]
        if any(_unit_in(cell, dimension) for cell in set(sheet.column(index, top)))
    ]
    if not candidates:
        return None
    cells = enumerate(layout.body(column.index), start=layout.first_row)
    rows = [row for row, cell in cells if is_number(cell)]
    for index in sorted(
        candidates, key=lambda other: (other < column.index, abs(other - column.index))
    ):
        units = {cell: _unit_in(cell, dimension) for cell in set(sheet.column(index, rows))}
        words = {text_of(cell) for cell in units if not is_not_given(cell)}
        are_units = all(unit or is_not_given(cell) for cell, unit in units.items())
        if (
            are_units
            and _may_be_units(layout.headers[index], words)
            and _belongs_to(layout, index, column, rows)
        ):
            by_row = zip(rows, map(units.get, sheet.column(index, rows)), strict=True)
            return index, {row: unit for row, unit in by_row if unit}
    return None


def _unit_in(cell: Cell, dimension: Dimension) -> str | None:
    return dimension.unit(cell.strip("()[] ")) if isinstance(cell, str) and len(cell) < 20 else None


def _belongs_to(layout: Layout, index: int, column: Column, rows: list[int]) -> bool:
    """Returns whether the units at `index` are those of the column.

    Units go with the numbers before them, or else those after, unless their header says more.
    """
    if column.role in map(ROLE_OF_NAME.get, words_of(layout.headers[index][:120])):
        return True
    passed = {known.index for known in layout.having(column.role, "task", "name", *LINK_ROLES)}
    passed |= layout.parts
    between = (
        range(column.index, index)
        if column.index < index
        else range(max(0, index - 1), column.index)
    )
    others = (other for other in between if other not in passed)
    return not any(
        is_number(cell) for other in others for cell in set(layout.sheet.column(other, rows))
    )


def _may_be_units(header: str, words: set[str]) -> bool:
    """Returns whether the words are units: `S`, `M` and `H` may as well be sizes or grades."""
    return has_word(header, UNIT_WORDS) or not all(
        len(word) == 1 and word.isupper() for word in words
    )


def _in_one_unit(
    layout: Layout, column: Column, units: dict[int, str], dimension: Dimension, target: str
) -> Layout:
    """Returns the layout with numbers converted to `target`. Text keeps its number, with a unit."""
    cells: dict[tuple[int, int], Cell] = {}
    for row, unit in units.items():
        cell = layout.sheet.cell(row, column.index)
        if isinstance(cell, int | float):
            cells[row, column.index] = dimension.convert(cell, unit, target)
        elif isinstance(cell, str) and cell[-1].isdigit() and ":" not in cell and unit != target:
            cells[row, column.index] = f"{cell} {dimension.words[unit].split()[0]}"
    changed = replace(column, meaning=replace(column.meaning, unit=column.meaning.unit or target))
    columns = [changed if other == column else other for other in layout.columns]
    return replace(layout, sheet=layout.sheet.with_cells(cells), columns=columns)
