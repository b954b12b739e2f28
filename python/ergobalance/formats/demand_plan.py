"""Demand plans: a row for each plan with a column for each product, or a row for each product."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

from ergobalance.base.errors import InputError, listing
from ergobalance.base.units import named_values, parse_quantity
from ergobalance.formats.loading import load_sheets, second_table
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import Sheet, sheet_named, text_of
from ergobalance.formats.table.formatting import filled_down
from ergobalance.formats.table.links import id_of
from ergobalance.formats.table.vocabulary import PLAN_WORDS, PRODUCT_WORDS, TOTALS, key_of
from ergobalance.model.demand import apply_demand
from ergobalance.model.problem import Problem

_Grid = list[list[tuple[int, int]]]


def read_demand(
    path: str | os.PathLike[str],
    plan: str | int | None = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> dict[str, float]:
    """Returns the units of each product, from a table of demand.

    Args:
        path: A file with a row for each plan and a column for each product, or the other way round.
        plan: The name or number of the plan to read, if the table has several.
        encoding: The encoding of a text file that is not Unicode.
        sheet: The worksheet that holds the table. By default it is the first.
    """
    sheets = load_sheets(path, {"encoding": encoding}, [], "--demand")
    if sheet is None:
        return _demand_in(sheets, plan, str(path))
    if not (named := sheet_named(sheets, sheet)):
        names = listing([repr(sheet.name) for sheet in sheets if sheet.name])
        raise InputError(f"{path} has no sheet {sheet!r}. Its sheets: {names or 'none'}.")
    return _demand_in([replace(named, hidden=False)], plan, str(path))


def with_demand(problem: Problem, sheets: Sequence[Sheet], options: ReadOptions) -> Problem:
    """Returns the problem with the demand that the options give, which may name one of `sheets`."""
    demand, plan = options.get("demand"), options.get("plan")
    if demand is None:
        if plan is not None or options.get("working_time") is not None:
            raise InputError("--plan and --working-time go with --demand.")
        return problem
    is_sheet = isinstance(demand, str) and any(sheet.name == demand for sheet in sheets)
    if isinstance(demand, str) and is_typed_out(demand) and not is_sheet:
        demand = _typed_demand(demand)
    elif isinstance(demand, str | os.PathLike):
        tables = list(map(filled_down, second_table(sheets, "demand", options, [])))
        title = str(demand) if not tables or tables[0].file else f"The sheet {demand!r}"
        demand = _demand_in(tables, plan, title)
    return apply_demand(problem, demand, options.get("working_time"))


def is_typed_out(demand: str) -> bool:
    """Returns whether the demand is like `270` or `A=30,B=60`, and names no file or sheet."""
    return bool(re.fullmatch(r"[-\d.,]+|[^/\\]*=[-\d. ]*", demand))


def _typed_demand(text: str) -> dict[str, float] | float:
    def units(number: str) -> float:
        try:
            return parse_quantity(number, None, None)[0]
        except InputError:
            fault = f"--demand takes numbers with no thousands mark, not {number!r}."
            raise InputError(fault) from None

    if "=" not in text:
        return units(text)
    given = named_values(text.split(","), "--demand", "A=30,B=60")
    return {product: units(number) for product, number in given.items()}


def _demand_in(sheets: Sequence[Sheet], plan: str | int | None, title: str) -> dict[str, float]:
    sheet = next((sheet for sheet in sheets if not sheet.hidden), Sheet([]))
    grid, are_named = _plans_by_row(sheet)
    first_product = 1 if are_named else 0
    if len(grid) < 2 or len(grid[0]) <= first_product:
        raise InputError(f"{title} needs a header and a row of demand for each product.")
    header, *plans = grid
    labels = [id_of(sheet.cell(*places[0])) if are_named else "" for places in plans]
    names = [label or str(number) for number, label in enumerate(labels, start=1)]
    if (plan is None and len(plans) > 1) or (plan is not None and str(plan) not in names):
        raise InputError(f"{title} holds the plans {listing(names, 30)}. Choose one with --plan.")
    chosen = plans[0 if plan is None else names.index(str(plan))]
    cells = [(id_of(sheet.cell(*top)), place) for top, place in zip(header, chosen, strict=True)]
    cells = [(name, place) for name, place in cells[first_product:] if key_of(name) not in TOTALS]
    if len(dict(cells)) < len(cells):
        raise InputError(f"{title} names a product more than once.")
    return {product: _units(sheet, *place) for product, place in cells}


def _plans_by_row(sheet: Sheet) -> tuple[_Grid, bool]:
    """Returns the places of the products and of each plan, and whether each starts with a name."""
    rows = [row for row, cells in enumerate(sheet.rows) if sum(cell != "" for cell in cells) > 1]
    if not rows:
        return [], False
    corners = (
        (row, column)
        for row in rows
        for column, cell in enumerate(sheet.rows[row])
        if key_of(text_of(cell)) in PLAN_WORDS | PRODUCT_WORDS
    )
    top, corner = next(corners, (rows[0], None))
    rows = rows[rows.index(top) :]
    # A column without one number holds remarks.
    columns = [
        column
        for column, cell in enumerate(sheet.rows[top])
        if cell != "" and column != corner
        if any(re.match(r"[-+.]?\d", text_of(sheet.cell(row, column))) for row in rows[1:])
    ]
    if corner is None:
        return [[(row, column) for column in columns] for row in rows], False
    if key_of(text_of(sheet.cell(top, corner))) in PRODUCT_WORDS:
        # A product whose demand was left out must not vanish.
        inside = range(top, rows[-1])
        rows = sorted(
            {*rows, *(row for row in inside if text_of(sheet.cell(row, corner))[:1].isalnum())}
        )
        return [[(row, column) for row in rows] for column in (corner, *columns)], True
    return [[(row, column) for column in (corner, *columns)] for row in rows], True


def _units(sheet: Sheet, row: int, column: int) -> float:
    if (cell := sheet.cell(row, column)) == "":
        raise InputError(f"{sheet.place(row, column)} is empty. Write the demand, or 0 for none.")
    try:
        return cell if isinstance(cell, int | float) else parse_quantity(str(cell), None, None)[0]
    except InputError:
        raise InputError(
            f"{sheet.place(row, column)}: {text_of(cell)!r} is not a demand. Write a plain number, "
            "with no thousands mark."
        ) from None
