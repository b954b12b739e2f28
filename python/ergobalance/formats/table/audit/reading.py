"""One way to read a table, as the audit sees it."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import accumulate, groupby, product
from operator import mul
from statistics import fmean

from ergobalance.base.finding import Finding
from ergobalance.formats.options import ReadOptions
from ergobalance.formats.sheet import Cell, Sheet, is_not_given
from ergobalance.formats.table.flagged_headers import flagged_meaning
from ergobalance.formats.table.headers import NOT_USED, Certainty, concern_of, name_for_flag
from ergobalance.formats.table.layout import Column, Layout
from ergobalance.formats.table.numbers import numbers_in
from ergobalance.formats.table.rows import Rows
from ergobalance.formats.table.unused_columns import WORKED_OUT

# A sheet may have thousands of columns, and a message can name only a few.
_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Reading:
    """The columns, rows and ids that were guessed for a table, before its cells are read."""

    layout: Layout
    rows: Rows
    ids: Sequence[str]
    are_ids_made_up: bool
    has_links: bool
    """Whether a column or an edge list gives any."""
    used_otherwise: Collection[int]
    """The columns of an edge list, and those that `--column` gives a role for a flag."""
    options: ReadOptions
    other_sheets: Sequence[Sheet]
    _cells: dict[int, list[Cell]] = field(default_factory=dict)
    _numbers: dict[int, list[float | None]] = field(default_factory=dict)

    @property
    def sheet(self) -> Sheet:
        """Returns the sheet that holds the table."""
        return self.layout.sheet

    @property
    def chosen(self) -> Mapping[str, str]:
        """Returns the header that `--column` gives for each role."""
        return self.options.get("columns") or {}

    @property
    def time_column(self) -> Column:
        """Returns the time column, or the first where there is one for each product."""
        return self.layout.having("time")[0]

    @property
    def is_time_chosen(self) -> bool:
        """Returns whether `--column` named every time column."""
        return all(
            column.meaning.certainty == Certainty.CHOSEN for column in self.layout.having("time")
        )

    def cells(self, column: int) -> list[Cell]:
        """Returns a column's cell for each task."""
        if column not in self._cells:
            self._cells[column] = self.sheet.column(column, self.rows.tasks)
        return self._cells[column]

    def numbers(self, column: int) -> list[float | None]:
        """Returns a column's number for each task, or `None` where it has none."""
        if column not in self._numbers:
            mark = self.options.get("decimal")
            self._numbers[column] = numbers_in(self.sheet, column, self.rows.tasks, mark)
        return self._numbers[column]

    def holds_numbers(self, column: int) -> bool:
        """Returns whether most of a column's filled cells are numbers."""
        numbers = self.numbers(column)
        count = len(numbers) - numbers.count(None)
        if count in (0, len(numbers)):
            return count > 0
        return 2 * count > sum(not is_not_given(cell) for cell in self.cells(column))

    def name_of(self, column: int) -> str:
        """Returns a column's name as `--column` takes it."""
        return name_for_flag(self.layout.headers, column)

    def with_tasks(self, finding: Finding) -> Finding:
        """Returns a finding about rows of the table with the ids of the tasks in those rows."""
        axis = "columns" if self.sheet.is_transposed else "rows"
        if axis not in finding.values:
            return finding
        places = set(finding.values[axis])
        rows = zip(self.ids, self.sheet.location(self.rows.tasks)[axis], strict=True)
        tasks = [task for task, place in rows if place in places]
        return Finding(finding.code, finding.template, tasks=tasks, **finding.values)

    @cached_property
    def unused(self) -> list[int]:
        """Returns the columns that hold something, and that no role or flag accounts for."""
        layout = self.layout
        return [
            index
            for index in layout.unused()[:_MOST_COLUMNS]
            if index not in layout.parts and index not in self.used_otherwise
            if not (
                layout.headers[index].endswith(NOT_USED)
                or WORKED_OUT.fullmatch(layout.headers[index])
            )
            if not all(map(is_not_given, set(self.cells(index))))
        ]

    def has_own_warning(self, column: int) -> bool:
        """Returns whether the problem itself will warn that the column is not used."""
        header = self.layout.headers[column]
        return bool(concern_of(header, self.layout.products) or flagged_meaning(header))

    @cached_property
    def unexplained_numbers(self) -> list[int]:
        """Returns the unused columns of numbers, but for those that plainly go with the time."""
        numeric = [index for index in self.unused if self.holds_numbers(index)]
        if not numeric or len(self.rows.tasks) < 3:  # So few may agree by chance.
            return numeric
        times = [time or 0 for time in self.numbers(self.time_column.index)]
        unexplained = [index for index in numeric if not _follows_from(times, self.numbers(index))]
        for first, last in _runs(unexplained):
            columns = [self.numbers(index) for index in range(first, last + 1)]
            if _gives(columns, times):
                unexplained = [index for index in unexplained if not first <= index <= last]
        return unexplained


def _follows_from(times: Sequence[float], numbers: Sequence[float | None]) -> bool:
    """Returns whether the numbers are the times in some unit, their running total, or shares."""
    whole = math.fsum(times) or 1
    factors = 1, 60, 1 / 60, 3600, 1 / 3600, 1 / whole, 100 / whole
    candidates = [accumulate(times), *(map(partial(mul, factor), times) for factor in factors)]
    return any(all(map(_is_near, numbers, expected)) for expected in candidates)


def _runs(columns: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yields the ends of each run of neighbours, also without one or two columns at either end."""
    for _, run in groupby(enumerate(columns), lambda pair: pair[1] - pair[0]):
        neighbours = [column for _, column in run]
        for before, after in product(range(3), repeat=2):
            if len(neighbours) - before - after > 1:
                yield neighbours[before], neighbours[-1 - after]


def _gives(columns: Sequence[Sequence[float | None]], times: Sequence[float]) -> bool:
    """Returns whether each time is the sum or the average of its row in these columns."""

    def rows() -> Iterator[list[float]]:
        return (
            [number for number in row if number is not None] or [0]
            for row in zip(*columns, strict=True)
        )

    return any(all(map(_is_near, times, map(combine, rows()))) for combine in (math.fsum, fmean))


def _is_near(rounded: float | None, value: float) -> bool:
    """Returns whether a number in a table could be the value, rounded."""
    return math.isclose(rounded or 0, value, rel_tol=0.015, abs_tol=0.0051)
