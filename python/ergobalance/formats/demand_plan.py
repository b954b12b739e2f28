"""Demand plans: a row for each plan with a column for each product, or a row for each product."""

import os

from ergobalance.errors import InputError, listing
from ergobalance.formats.reading import load_sheets
from ergobalance.formats.sheet import Sheet, text_of
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.vocabulary import PLAN_WORDS, PRODUCT_WORDS, TOTALS, key_of
from ergobalance.units import parse_quantity


def read_demand(path: str | os.PathLike[str], plan: str | int | None = None) -> dict[str, float]:
    """The units of each product. `plan` names one of a file's several plans."""
    sheet = next(each for each in load_sheets(path, {}, [], "--demand") if not each.hidden)
    rows = [at for at, row in enumerate(sheet.rows) if sum(cell != "" for cell in row) > 1]
    if len(rows) < 2:
        raise InputError(f"{path} needs a header and a row of demand for each product.")
    columns = [at for at, cell in enumerate(sheet.rows[rows[0]]) if cell != ""]
    corner = key_of(text_of(sheet.cell(rows[0], columns[0])))
    grid = [[(row, column) for column in columns] for row in rows]
    if corner in PRODUCT_WORDS:
        grid = [list(each) for each in zip(*grid, strict=True)]
    labelled = corner in PRODUCT_WORDS or corner in PLAN_WORDS
    header, *plans = grid
    names = [
        id_of(sheet.cell(*each[0])) if labelled else str(at) for at, each in enumerate(plans, 1)
    ]
    if (plan is None and len(plans) > 1) or (plan is not None and str(plan) not in names):
        raise InputError(f"{path} holds the plans {listing(names, 30)}. Choose one with --plan.")
    chosen = plans[0 if plan is None else names.index(str(plan))]
    cells = [(id_of(sheet.cell(*top)), at) for top, at in zip(header, chosen, strict=True)]
    cells = [(name, at) for name, at in cells[labelled:] if key_of(name) not in TOTALS]
    if len(dict(cells)) < len(cells):
        raise InputError(f"{path} names a product more than once.")
    return {product: _units(sheet, *at) for product, at in cells}


def _units(sheet: Sheet, row: int, column: int) -> float:
    cell = sheet.cell(row, column)
    try:
        return cell if isinstance(cell, int | float) else parse_quantity(str(cell), None, None)[0]
    except InputError:
        raise InputError(
            f"{sheet.place(row, column)}: {text_of(cell)!r} is not a demand. Write a plain number, "
            "with no thousands mark."
        ) from None
