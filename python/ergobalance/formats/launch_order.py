"""A launch order: a table with one product in each row."""

import os
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.formats.inspection import Inspection
from ergobalance.formats.loading import load
from ergobalance.formats.sheet import LAUNCH_ORDER, Cell, Sheet, sheet_named
from ergobalance.formats.table.formatting import filled_down
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.vocabulary import PRODUCT_WORDS, TOTALS, key_of, words_of
from ergobalance.model.problem import Problem

_Names = Mapping[str, str]
"""Each product's name, under the spelling in which it is looked up."""


def read_order(source: object, problem: Problem) -> Sequence[str]:
    """Returns the order in a list, a file, or a sheet of the problem's own workbook."""
    names = _names(problem)
    if not isinstance(source, str | os.PathLike):
        if not isinstance(source, Iterable) or isinstance(source, Mapping | bytes | set):
            raise InputError("Give the order as a list with a product for each unit, or as a file.")
        order = [names.get(_key(str(name)), str(name)) for name in source]
    elif isinstance(source, str) and problem.source and not os.path.lexists(source):
        order = order_in([_own_sheet(problem.source, source)], problem)
    elif isinstance(loaded := _loaded(Path(source), names), Inspection):
        order = list(loaded.problem.order)
    else:
        order = order_in([replace(sheet, file=Path(source).name) for sheet in loaded], problem)
    if not order:
        raise InputError("--order holds no launch order. Give one product in each row.")
    return order


def _own_sheet(workbook: Path, name: str) -> Sheet:
    loaded = load(workbook, {}, [])
    sheets = [sheet for sheet in loaded if sheet.name] if isinstance(loaded, list) else []
    if sheet := sheet_named(sheets, name):
        return replace(sheet, hidden=False)
    fault = f"--order: {name} cannot be read, since it is neither a file nor a sheet."
    others = listing([repr(sheet.name) for sheet in sheets])
    raise InputError(f"{fault} The sheets are {others}." if others else fault)


def _loaded(path: Path, names: _Names) -> list[Sheet] | Inspection:
    """In a list of names without a separator, a space is part of a name."""
    loaded = load(path, {}, [])
    is_split = isinstance(loaded, list) and any(sheet.separator == " " for sheet in loaded)
    if is_split and any(" " in name for name in names):
        return load(path, {"separator": "tab"}, [])
    return loaded


def saved_order(sheet: Sheet, problem: Problem, has_new_demand: bool) -> list[str]:
    """Returns the order on a saved workbook's sheet. An edit that spoils it is an error."""
    way_out = f"To do without this order, delete the sheet {sheet.name!r}."
    try:
        order = order_in([sheet], problem)
    except InputError as error:
        raise InputError(*error.faults, way_out) from None
    if order and not has_new_demand and (faults := list(problem.mix.order_faults(order))):
        raise InputError(
            f"Sheet {sheet.name!r}: {faults[0]}", f"The demand is on the sheet 'Summary'. {way_out}"
        )
    return order


def order_in(sheets: Sequence[Sheet], problem: Problem) -> list[str]:
    """Returns the order in whichever column of the sheets names most products."""
    names = _names(problem)
    own = [sheet for sheet in sheets if sheet.name == LAUNCH_ORDER]
    shown = [_upright(filled_down(sheet)) for sheet in own or sheets if own or not sheet.hidden]
    columns = [(sheet, at) for sheet in shown for at in range(max(map(len, sheet.rows), default=0))]

    def likeness(place: tuple[Sheet, int]) -> tuple[bool, int]:
        cells = _cells(*place)
        return any(map(_is_header, cells[:20])), sum(_key(cell) in names for cell in cells)

    if not columns:
        return []
    sheet, column = max(columns, key=likeness)
    cells = _cells(sheet, column)
    rows = _unit_rows(sheet, cells, names)
    known = f"The products are {listing(problem.products, 30)}."
    if rows and not any(likeness((sheet, column))):
        raise InputError(f"The launch order has no column that names a product. {known}")
    # A wrong name may stand in thousands of rows.
    unknown = {cells[row]: row for row in reversed(rows) if _key(cells[row]) not in names}
    refuse(
        f"{sheet.place(row, column)}: {cells[row]!r} in the launch order is not a product. {known}"
        for row in sorted(unknown.values())
    )
    return [names[_key(cells[row])] for row in _by_position(sheet, rows)]


def _names(problem: Problem) -> _Names:
    return {_key(name): name for name in problem.products}


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _upright(sheet: Sheet) -> Sheet:
    """Returns the sheet with a unit in each row, though it may have had them all in one."""
    filled = [row for row in sheet.rows if any(cell != "" for cell in row)]
    return sheet.transposed() if len(filled) == 1 else sheet


def _cells(sheet: Sheet, column: int) -> list[str]:
    cells: list[Cell] = sheet.column(column, range(len(sheet.rows)))
    return list(map(id_of, cells))


def _is_header(cell: str) -> bool:
    words = words_of(cell[:60])
    return 1 <= len(words) <= 2 and words[0] in PRODUCT_WORDS and words[1:] in ([], ["name"])


def _unit_rows(sheet: Sheet, cells: Sequence[str], names: _Names) -> list[int]:
    """Returns the rows under the header, or from the first product, without notes and totals."""
    headers = (
        row for row, cell in enumerate(cells) if _is_header(cell) and _key(cell) not in names
    )
    first_product = next((row for row, cell in enumerate(cells) if _key(cell) in names), 0)
    header = next(headers, None)
    first = first_product if header is None or header > first_product > 0 else header + 1

    def is_unit(row: int) -> bool:
        if _key(cells[row]) in names:
            return True
        texts = [text for text in map(id_of, sheet.rows[row]) if text]
        is_note = bool(texts) and (texts[0].startswith(("#", "```")) or key_of(texts[0]) in TOTALS)
        return bool(cells[row]) and not is_note and not _is_header(cells[row])

    return list(filter(is_unit, range(first, len(cells))))


def _by_position(sheet: Sheet, rows: Sequence[int]) -> Sequence[int]:
    """Returns the rows in the order of any column of positions, so that they may be sorted."""
    for header in sheet.rows[: min(rows, default=0)]:
        keys = [key_of(id_of(cell)) for cell in header]
        if "position" in keys:
            positions = {row: id_of(sheet.cell(row, keys.index("position"))) for row in rows}
            if all(text.isdecimal() and len(text) < 10 for text in positions.values()):
                return sorted(rows, key=lambda row: int(positions[row]))
    return rows
