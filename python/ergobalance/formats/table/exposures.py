"""The raw exposures of a table, from which whole-station indices are worked out."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.indices.base import Exposure
from ergobalance.ergonomics.indices.exposures import COLUMNS, by_index
from ergobalance.ergonomics.indices.headers import exposure_in, is_loosely_spelt
from ergobalance.ergonomics.indices.products import Name, name_of
from ergobalance.ergonomics.indices.task_exposures import exposure_faults
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.sheet import Cell, is_not_given, is_number, text_of
from ergobalance.formats.table.headers import Certainty, Meaning, meaning_of
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.values import Values
from ergobalance.formats.table.vocabulary import (
    FIGURE_WORDS,
    SETTING_WORDS,
    SUMMARY_WORDS,
    TOTALS,
    key_of,
    words_of,
)

# Stands in for a cell with an error. No valid one is so high.
_WRONG = math.inf
_NOT_A_TASK = TOTALS | SUMMARY_WORDS | SETTING_WORDS | FIGURE_WORDS
_WITH_UNIT = re.compile(r"([-+−]?[\d.,'’ ]*\d(?:[eE][-+]?\d+)?) *([^\d.,].*)")


def without_dropped_indices(layout: Layout, chosen: Mapping[str, str]) -> Layout:
    """Returns the layout without an index whose first column is left out: `--column lift_count=`.

    A lone `Lift load` is left out too: it is a plant's own column, and not the start of an index.
    """
    dropped = {
        role
        for index in by_index(role for role, header in chosen.items() if not header)
        if chosen.get(index.main_column) == ""
        for role in index.columns.keys() - SCORES.keys()
    }

    def is_lone(column: Column) -> bool:
        if column.role not in COLUMNS or column.meaning.certainty == Certainty.CHOSEN:
            return False
        index = COLUMNS[column.role][0]
        is_loose = is_loosely_spelt(column.header, layout.products)
        return is_loose and not layout.having(index.main_column)

    kept = [
        column for column in layout.columns if column.role not in dropped and not is_lone(column)
    ]
    return replace(layout, columns=kept)


def with_units_of_skipped_rows(layout: Layout, skipped: Sequence[int]) -> Layout:
    """Returns the layout with the units that a skipped row gives the exposures.

    A skipped row that continues a task is refused.
    """
    sheet = layout.sheet
    exposed = [column for column in layout.having(*COLUMNS) if column.role not in SCORES]
    if not exposed:
        return layout
    units: dict[Column, str] = {}
    for row in skipped:
        cells = {
            column: text_of(sheet.cell(row, column.index)).strip("()[] ") for column in exposed
        }
        for column, text in cells.items():
            dimension = COLUMNS[column.role][1].kind.dimension
            if dimension and dimension.unit(text.replace(" ", "")) and not column.meaning.unit:
                units.setdefault(column, text)
        has_time = any(is_number(sheet.cell(row, column.index)) for column in layout.having("time"))
        numbers = [
            column for column, text in cells.items() if is_number(text) and text.strip("0.,")
        ]
        # One number may be a setting that happens to stand there, but several are not.
        labels = TOTALS if len(numbers) > 1 else _NOT_A_TASK
        is_summary = not labels.isdisjoint(words_of(" ".join(map(text_of, sheet.rows[row]))))
        if numbers and not (has_time or is_summary):
            raise InputError(
                f"{sheet.place(row, numbers[0].index)} ({numbers[0].header}): the row has "
                "exposures, but no time. Give it an id and its part of the task's time, and give "
                "both rows one together label. If it is no task, delete it."
            )
    columns = [
        replace(column, meaning=replace(column.meaning, unit=units[column]))
        if column in units
        else column
        for column in layout.columns
    ]
    return replace(layout, columns=columns)


def exposure_columns(values: Values) -> list[Column]:
    """Returns the columns of each index in use.

    A task score counts only beside others of its index.
    """
    columns = values.layout.having(*COLUMNS)
    raw = [column for column in columns if column.role not in SCORES]
    used = {
        COLUMNS[column.role][0]
        for column in raw
        if not all(map(is_not_given, set(values.cells(column))))
    }
    return [column for column in columns if COLUMNS[column.role][0] in used]


def read_exposures(
    values: Values,
    columns: list[Column],
    bands: Bands,
    ids: Sequence[str],
    product_times: Sequence[Mapping[str, float]] | None,
) -> list[dict[str, Any] | None]:
    """Returns each task's exposures by name, or `None` for a task with an error in them."""
    tasks: list[dict[str, Any]] = [{} for _ in values.rows]
    products = values.layout.products
    for column in columns:
        name = _name(column.meaning).spelt(products)
        for cells, value in zip(tasks, _read_column(values, column, ids), strict=True):
            if value is not None:
                # Only a task score may have several columns, and the worst counts.
                cells[name] = max(value, cells.get(name, value))
    by_name = _empty_columns(values.layout) | {_name(column.meaning): column for column in columns}
    times = product_times or [{}] * len(tasks)
    valid = [
        cells if _is_valid(values, row, cells, own_times, by_name) else None
        for row, cells, own_times in zip(values.rows, tasks, times, strict=True)
    ]
    values.warnings += _units_read_as_products(values.layout, columns)
    factors = {index.factor: index for index in by_index(column.role for column in columns)}
    values.warnings += (
        Finding(
            "bands_do_not_apply",
            "--bands {method} does not apply to a station's {index}.",
            method=name,
            index=factors[score.factor].title,
        )
        for name, score in SCORES.items()
        if score.factor in factors and getattr(bands, name) != score.bands
    )
    return valid


def _name(meaning: Meaning) -> Name:
    return Name(replace(meaning, product=None).label, meaning.product)


def _units_read_as_products(layout: Layout, columns: Sequence[Column]) -> Iterator[Finding]:
    """Yields a warning for a header such as `lift_travel_m`, where a product is called M."""
    own = [column for column in columns if column.meaning.product]
    units = {column: found.unit for column in own if (found := exposure_in(column.header))}
    doubtful = [each for each in own if units.get(each) not in (None, each.meaning.unit)]
    # Beside another product's column of the same kind, there is no doubt.
    settled = {column.role for column in own if column not in doubtful}
    for column in doubtful:
        if column.role not in settled and column.meaning.certainty != Certainty.CHOSEN:
            yield Finding(
                "unit_read_as_product",
                "{header!r} was read as the product {product}'s own value. If its ending is a "
                "unit, head it '{role} ({unit})'.",
                product=column.meaning.product,
                role=column.role,
                unit=units[column],
                **layout.about_column(column.index),
            )


def _empty_columns(layout: Layout) -> dict[Name, Column]:
    """Returns the empty exposure columns: they were not read, but an error may point at them."""
    meanings = (
        (index, meaning_of(layout.headers[index], layout.products)) for index in layout.unused()
    )
    return {
        _name(meaning): Column(index, layout.headers[index], meaning)
        for index, meaning in meanings
        if meaning
        and meaning.role in COLUMNS
        and not any(cell != "" for cell in layout.body(index))
    }


def _is_valid(
    values: Values,
    row: int,
    cells: dict[str, Any],
    times: Mapping[str, float],
    columns: Mapping[Name, Column],
) -> bool:
    if _WRONG in cells.values():
        return False
    faults, products = list(exposure_faults(cells, times)), values.layout.products
    for name, fault in faults:
        if column := columns.get(name_of(name, products)):
            values.add_error(row, column, fault)
            continue
        index = COLUMNS[name][0]
        filled = (columns[name_of(other, products)] for other in cells)
        beside = next(column for column in filled if column.role in index.columns)
        values.add_error(
            row,
            beside,
            f"{fault} No column has a {name}: add it, name it with --column {name}=HEADER, or "
            f"leave the {index.title} out with --column {index.main_column}=",
        )
    return not faults


def _read_column(values: Values, column: Column, ids: Sequence[str]) -> list[Any]:
    about = COLUMNS[column.role][1].kind
    dimension = about.dimension

    def unit_of(text: str) -> str:
        if dimension and (unit := dimension.unit(text.replace(" ", ""))):
            return unit
        advice = (
            f"Use {listing([words.split()[0] for words in dimension.words.values()])}."
            if dimension
            else "Leave it out."
        )
        if re.match(r"\W*\d", text):
            raise InputError("give one number. Of a range, take the highest.")
        raise InputError(f"{text!r} is not a unit of {column.role}. {advice}")

    def read(cell: Cell) -> Any:
        if is_not_given(cell):
            return None
        if not isinstance(about, Exposure):
            value: Any = key_of(text_of(cell))
        else:
            has_unit = isinstance(cell, str) and not _is_bare(cell)
            quantity = _WITH_UNIT.fullmatch(text_of(cell)) if has_unit else None
            value = values.number(quantity[1] if quantity else cell, "value")
            unit = unit_of(quantity[2]) if quantity else header_unit
            unit = about.unit if unit == "%" and _is_fraction(cell) else unit
            value = dimension.convert(value, unit, about.unit) if dimension else value
        refuse(about.faults("it", value))
        return value

    try:
        header_unit = unit_of(column.meaning.unit) if column.meaning.unit else about.unit
    except InputError as error:
        place = values.layout.sheet.place(values.layout.header_row or 0, column.index)
        values.faults.append(f"{place} ({column.header}): {error}")
        return [_WRONG] * len(values.rows)
    if header_unit == "%" and any(map(_is_fraction, set(values.cells(column)))):
        values.warnings.append(
            Finding(
                "percentages_read_as_shares",
                "Under {header!r}, numbers up to 1 were read as shares, so 0.5 is 50 %. That is "
                "how Excel stores a percentage.",
                header=column.header,
            )
        )
    if any(map(_may_be_unknown, set(values.cells(column)))):
        is_unknown = list(map(_may_be_unknown, values.cells(column)))
        values.warnings.append(
            Finding(
                "exposure_not_available",
                "Under {header!r}, n/a was read as an empty cell in {where}. If it means that "
                "nobody has measured it, the index may be too low: give the value.",
                tasks=compress(ids, is_unknown),
                header=column.header,
                **values.layout.sheet.about_rows(list(compress(values.rows, is_unknown))),
            )
        )
    return values.each_distinct(column, read, _WRONG)


def _may_be_unknown(cell: Cell) -> bool:
    """Returns whether a cell may mean "not available", as `n/a` may. A dash means "none"."""
    return is_not_given(cell) and key_of(text_of(cell)) not in ("", "none")


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,'’ ]*(?:[eE][-+]?\d+)?", text))


def _is_fraction(cell: Cell) -> bool:
    return bool(re.fullmatch(r"0?[.,]\d*[1-9]\d*|1([.,]0*)?", text_of(cell)))
