"""The cells of the task rows as values. Errors are gathered, so that all are reported at once."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TypeVar

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import number_faults, plain
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME, DecimalMark, Dimension, parse_quantity
from ergobalance.formats.sheet import DITTO_MARKS, Cell, is_error, is_not_given, seconds_of
from ergobalance.formats.table.cell_errors import CellErrors, refuse_error_value
from ergobalance.formats.table.layout import LINK_ROLES, Column, Layout
from ergobalance.formats.table.links import TooManyArcs, id_of
from ergobalance.formats.table.numbers import evident_mark
from ergobalance.model.task import TASK_FIELDS

_Input = TypeVar("_Input")
_Value = TypeVar("_Value")
_Quantity = tuple[float, str | None]
_NOTHING: _Quantity = 0, None


class Values:
    """Reads the columns of a table's task rows, and gathers the errors and warnings."""

    def __init__(self, layout: Layout, rows: Sequence[int], mark: DecimalMark | None) -> None:
        self.layout, self.rows = layout, rows
        self.errors = CellErrors(layout.sheet)
        self.faults: list[str] = []
        """Those that are not about one cell."""
        self.warnings: list[str] = []
        self._cells: dict[int, list[Cell]] = {}
        self.mark = mark or self._evident_mark()

    def _evident_mark(self) -> DecimalMark | None:
        lists = (name for name, column in TASK_FIELDS.items() if column.kind.is_text)
        texts = ("task", "name", *LINK_ROLES, "station", *lists)
        numeric = (column for column in self.layout.columns if column.role not in texts)
        cells = set[Cell]().union(*map(self.cells, numeric))
        written = {cell for cell in cells if isinstance(cell, str)}
        return evident_mark(written, self.layout.sheet.separator)

    def cells(self, column: Column) -> Sequence[Cell]:
        """Returns a column's cell for each task, with ditto marks replaced by the value above."""
        if column.index not in self._cells:
            cells = self.layout.sheet.column(column.index, self.rows)
            if column.role not in ("task", "name") and not DITTO_MARKS.isdisjoint(cells):
                rows = [
                    row for row, cell in zip(self.rows, cells, strict=True) if cell in DITTO_MARKS
                ]
                for position in range(1, len(cells)):
                    if cells[position] in DITTO_MARKS:
                        cells[position] = cells[position - 1]
                self.warnings.append(
                    Finding(
                        "ditto_marks_filled",
                        "Each ditto mark under {header!r} was read as the value above it.",
                        header=column.header,
                        **self.layout.sheet.location(rows),
                    )
                )
            self._cells[column.index] = cells
        return self._cells[column.index]

    def each(
        self, column: Column, read: Callable[[Cell], _Value], fallback: _Value
    ) -> list[_Value]:
        """Returns what `read` makes of each task's cell, or `fallback` where it raises an error."""
        cells = self.cells(column)
        checked = _refusing_errors(read) if any(map(is_error, cells)) else read
        return self._map(column, checked, cells, fallback)

    def each_distinct(
        self, column: Column, read: Callable[[Cell], _Value], fallback: _Value
    ) -> list[_Value]:
        """Returns the same as `each`, but reads equal cells once, for columns of few values."""
        return self._map(column, _remembering(_refusing_errors(read)), self.cells(column), fallback)

    def _map(
        self,
        column: Column,
        read: Callable[[_Input], _Value],
        inputs: Sequence[_Input],
        fallback: _Value,
    ) -> list[_Value]:
        values = []
        for row, item in zip(self.rows, inputs, strict=True):
            try:
                values.append(read(item))
            except TooManyArcs:
                raise
            except InputError as error:
                values.append(fallback)
                self.add_error(row, column, *error.faults)
        return values

    def add_error(self, row: int, column: Column, *faults: str) -> None:
        """Notes errors in a task's cell, under the column's header and the task's id."""
        ids = [other for other in self.layout.having("task") if other != column]
        task = id_of(self.layout.sheet.cell(row, ids[0].index))[:40] if ids else ""
        subject = f"{column.header} of task {task}" if task else column.header
        self.errors.add(row, column.index, subject, *faults)
        self.errors.advice[column.index] = _advice(column)

    def number(self, cell: Cell, role: str, least: int = 0) -> float:
        """Returns a cell's number, which has no unit. `role` names it in an error."""
        return self.quantity(cell, role, None, least)[0]

    def quantities(
        self, columns: Sequence[Column], dimension: Dimension
    ) -> tuple[list[list[float]], str | None]:
        """Returns columns of times or areas, and their one unit: the header's or the cells'."""

        def read(cell: Cell) -> _Quantity:
            # A product that skips a task has no time for it.
            skipped = len(columns) > 1 and is_not_given(cell)
            return _NOTHING if skipped else self.quantity(cell, dimension.name, dimension)

        parsed = {column: self.each_distinct(column, read, _NOTHING) for column in columns}
        unit = next(filter(None, (column.meaning.unit for column in columns)), None)
        in_cells = [cell_unit for column in parsed.values() for value, cell_unit in column if value]
        # Clock times come in seconds, whatever the header says.
        if in_cells and all(in_cells) and (not unit or set(in_cells) == {"s"}):
            unit = in_cells[0]

        def convert(column: Column, quantity: _Quantity) -> float:
            value, cell_unit = quantity
            if unit:
                return dimension.convert(value, cell_unit or column.meaning.unit or unit, unit)
            if cell_unit and value:
                raise InputError(
                    "this has a unit and other cells have none. State theirs in the header, "
                    f"as in {dimension.name}_{cell_unit}."
                )
            return value

        for column in columns:
            self._doubt_clock_cells(column)
        return [
            self._map(column, _remembering(partial(convert, column)), parsed[column], 0.0)
            for column in columns
        ], unit

    def quantity(
        self, cell: Cell, role: str, dimension: Dimension | None, least: int = 0
    ) -> _Quantity:
        """Returns a cell's number, and its unit if it states one. `role` names it in an error."""
        if cell == "":
            raise InputError(f"the {role} is missing.")
        value: float
        if isinstance(cell, str):
            value, unit = parse_quantity(cell, dimension, self.mark)
        elif isinstance(cell, int | float):
            value, unit = cell, None
        elif dimension is TIME and (seconds := seconds_of(cell)) is not None:
            value, unit = seconds, "s"
        else:
            raise InputError(
                f"Excel has turned this into the date or time {cell}. Format the cell as a "
                "number and type it again."
            )
        if not least <= value < 1e15:
            refuse(number_faults(f"the {role}", value, least))
        return plain(value), unit

    def _doubt_clock_cells(self, column: Column) -> None:
        seconds = [seconds_of(cell) for cell in set(self.cells(column)) if cell != ""]
        if any(seconds) and all(time is not None and math.fmod(time, 60) == 0 for time in seconds):
            self.warnings.append(
                Finding(
                    "clock_times_whole_minutes",
                    "Every time under {header!r} is a whole number of minutes. Excel takes a typed "
                    "0:42 for 42 minutes: type 0:00:42 for seconds.",
                    header=column.header,
                )
            )


def _refusing_errors(read: Callable[[Cell], _Value]) -> Callable[[Cell], _Value]:
    def checked(cell: Cell) -> _Value:
        refuse_error_value(cell)
        return read(cell)

    return checked


def _remembering(read: Callable[[_Input], _Value]) -> Callable[[_Input], _Value]:
    """Returns `read` with a cache.

    Errors are not cached, so each row with one is still reported.
    """
    return lru_cache(maxsize=None, typed=True)(read)


def _advice(column: Column) -> str:
    """Returns the advice for a column in which most cells have an error."""
    label = column.meaning.label
    if column.role in LINK_ROLES:
        return "If the ids are in another column, name it with --column task=HEADER"
    if column.role == "task":
        return (
            "Name another column with --column task=HEADER, or number the rows with --column task="
        )
    other = f"If this is not the {label} column, name the right one with --column {label}=HEADER"
    return other if column.role == "time" else f"{other}, or leave it out with --column {label}="
