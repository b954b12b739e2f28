"""The cells of the task rows as values. Faults are gathered, so that all are reported at once."""

import math
import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial
from typing import TypeVar

from ergobalance.errors import InputError, refuse
from ergobalance.exact import number_faults
from ergobalance.formats.sheet import Cell, text_of
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.links import TooManyArcs, id_of
from ergobalance.units import TIME, DecimalMark, Dimension, decimal_mark_shown, parse_quantity

_Input = TypeVar("_Input")
_Value = TypeVar("_Value")
_Quantity = tuple[float, str | None]
_NOTHING: _Quantity = 0, None
_NOT_GIVEN = re.compile(r"[-–—]*|n/?a|n\.a\.|none|null", re.IGNORECASE)


class Values:
    def __init__(self, layout: Layout, rows: Sequence[int], mark: DecimalMark | None) -> None:
        self.layout, self.rows = layout, rows
        self.faults: list[str] = []
        self.warnings: list[str] = []
        # A column holds few different numbers.
        self._quantity = lru_cache(maxsize=None, typed=True)(self._parse)
        self.mark = mark or self._evident_mark()

    def _evident_mark(self) -> DecimalMark | None:
        texts = ("task", "name", "predecessors", "successors", "fixed_station", "together", "apart")
        numeric = (column for column in self.layout.columns if column.role not in texts)
        cells = {cell for column in numeric for cell in self.cells(column) if isinstance(cell, str)}
        return evident_mark(cells, self.layout.sheet.separator)

    def cells(self, column: Column) -> list[Cell]:
        return [self.layout.sheet.cell(row, column.index) for row in self.rows]

    def each(
        self, column: Column, read: Callable[[Cell], _Value], fallback: _Value
    ) -> list[_Value]:
        return self._map(column, read, self.cells(column), fallback)

    def _map(
        self,
        column: Column,
        read: Callable[[_Input], _Value],
        inputs: Sequence[_Input],
        fallback: _Value,
    ) -> list[_Value]:
        values = []
        for row, each in zip(self.rows, inputs, strict=True):
            try:
                values.append(read(each))
            except TooManyArcs:
                raise
            except InputError as error:
                values.append(fallback)
                self.blame(row, column, *error.faults)
        return values

    def blame(self, row: int, column: Column, *faults: str) -> None:
        sheet, (id_column, *_) = self.layout.sheet, self.layout.having("task")
        task = id_of(sheet.cell(row, id_column.index))[:40]
        owner = f" of task {task}" if task and column != id_column else ""
        place = f"{sheet.place(row, column.index)} ({column.header}{owner})"
        self.faults += (f"{place}: {fault}" for fault in faults)

    def number(self, cell: Cell, role: str, least: int = 0) -> float:
        return self._quantity(cell, role, None, least)[0]

    def quantities(
        self, columns: Sequence[Column], dimension: Dimension
    ) -> tuple[list[list[float]], str | None]:
        """Columns of times or areas in one unit: the header's, or else that of the cells."""

        def read(cell: Cell) -> _Quantity:
            # A product that skips a task has no time for it.
            skipped = len(columns) > 1 and is_not_given(cell)
            return _NOTHING if skipped else self._quantity(cell, dimension.name, dimension, 0)

        parsed = {column: self.each(column, read, _NOTHING) for column in columns}
        unit = next(filter(None, (column.meaning.unit for column in columns)), None)
        in_cells = [own for column in parsed.values() for value, own in column if value]
        # Clock times come in seconds, whatever the header says.
        if in_cells and all(in_cells) and (not unit or set(in_cells) == {"s"}):
            unit = in_cells[0]

        def convert(column: Column, quantity: _Quantity) -> float:
            value, own = quantity
            if unit:
                return dimension.convert(value, own or column.meaning.unit or unit, unit)
            if own and value:
                raise InputError(
                    "this has a unit and other cells have none. State theirs in the header, "
                    f"as in {dimension.name}_{own}."
                )
            return value

        for column in columns:
            self._doubt_clock_cells(column)
        converted = (self._map(each, partial(convert, each), parsed[each], 0.0) for each in columns)
        return list(converted), unit

    def _parse(self, cell: Cell, role: str, dimension: Dimension | None, least: int) -> _Quantity:
        if cell == "":
            raise InputError(f"the {role} is missing.")
        value: float
        if isinstance(cell, str):
            value, unit = parse_quantity(cell, dimension, self.mark)
        elif isinstance(cell, int | float):
            value, unit = cell, None
        elif dimension is TIME and (seconds := _seconds(cell)) is not None:
            value, unit = seconds, "s"
        else:
            raise InputError(
                f"Excel has turned this into the date or time {cell}. Format the cell as a "
                "number and type it again."
            )
        if not least <= value < 1e15:
            refuse(number_faults(f"the {role}", value, least))
        return value, unit

    def _doubt_clock_cells(self, column: Column) -> None:
        seconds = [_seconds(cell) for cell in self.cells(column) if cell != ""]
        if any(seconds) and all(each is not None and math.fmod(each, 60) == 0 for each in seconds):
            self.warnings.append(
                f"Every time under {column.header!r} is a whole number of minutes. Excel takes a "
                "typed 0:42 for 42 minutes: type 0:00:42 for seconds."
            )


def evident_mark(cells: set[str], separator: str | None) -> DecimalMark | None:
    """The decimal mark of a table's clear numbers, or else the one its separator implies."""
    if shown := set(filter(None, map(decimal_mark_shown, cells))):
        return shown.pop() if len(shown) == 1 else None
    if separator == ";":
        return None if any("." in cell for cell in cells) else ","
    return None if any("," in cell for cell in cells) else "."


def is_not_given(cell: Cell) -> bool:
    return bool(_NOT_GIVEN.fullmatch(text_of(cell)))


def _seconds(cell: Cell) -> float | None:
    """The length of a time cell. Spreadsheets count from the last days of 1899."""
    if isinstance(cell, datetime) and cell.year < 1900:
        cell = cell.time()
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell.replace(tzinfo=None)) - datetime.min
    return cell.total_seconds() if isinstance(cell, timedelta) else None
