"""One way to read a table, as the audit sees it."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import accumulate, groupby, product
from operator import mul
from statistics import fmean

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
        return self.layout.sheet

    @property
    def chosen(self) -> Mapping[str, str]:
        return self.options.get("columns") or {}

    @property
    def time_column(self) -> Column:
        """The first, where there is one for each product."""
        return self.layout.having("time")[0]

    @property
    def is_time_chosen(self) -> bool:
        return all(it.meaning.certainty == Certainty.CHOSEN for it in self.layout.having("time"))

    def cells(self, column: int) -> list[Cell]:
        """By task."""
        if column not in self._cells:
            self._cells[column] = self.sheet.column(column, self.rows.tasks)
        return self._cells[column]

    def numbers(self, column: int) -> list[float | None]:
        """By task."""
        if column not in self._numbers:
            mark = self.options.get("decimal")
            self._numbers[column] = numbers_in(self.sheet, column, self.rows.tasks, mark)
        return self._numbers[column]

    def holds_numbers(self, column: int) -> bool:
        """Whether most of its filled cells are numbers."""
        numbers = self.numbers(column)
        if (count := len(numbers) - numbers.count(None)) in (0, len(numbers)):
            return count > 0
        return 2 * count > sum(not is_not_given(it) for it in self.cells(column))

    def name_of(self, column: int) -> str:
        """As `--column` takes it."""
        return name_for_flag(self.layout.headers, column)

    @cached_property
    def unused(self) -> list[int]:
        """The columns that hold something, and that neither a role nor a flag accounts for."""
        layout = self.layout
        return [
            at
            for at in layout.unused()[:_MOST_COLUMNS]
            if at not in layout.parts and at not in self.used_otherwise
            if not (
                layout.headers[at].endswith(NOT_USED) or WORKED_OUT.fullmatch(layout.headers[at])
            )
            if not all(map(is_not_given, set(self.cells(at))))
        ]

    def has_own_warning(self, column: int) -> bool:
        """Whether the problem itself will tell that the column is not used."""
        header = self.layout.headers[column]
        return bool(concern_of(header) or flagged_meaning(header))

    @cached_property
    def unexplained_numbers(self) -> list[int]:
        """The unused columns of numbers, but for those that plainly go with the time."""
        numeric = [at for at in self.unused if self.holds_numbers(at)]
        if not numeric or len(self.rows.tasks) < 3:  # So few may agree by chance.
            return numeric
        times = [each or 0 for each in self.numbers(self.time_column.index)]
        left = [at for at in numeric if not _follows_from(times, self.numbers(at))]
        for first, last in _runs(left):
            parts = [self.numbers(at) for at in range(first, last + 1)]
            if _gives(parts, times):
                left = [at for at in left if not first <= at <= last]
        return left


def _follows_from(times: Sequence[float], numbers: Sequence[float | None]) -> bool:
    """Whether it is the time again in some unit, its running total, or its share of the whole."""
    whole = math.fsum(times) or 1
    factors = 1, 60, 1 / 60, 3600, 1 / 3600, 1 / whole, 100 / whole
    candidates = [accumulate(times), *(map(partial(mul, each), times) for each in factors)]
    return any(all(map(_is_near, numbers, each)) for each in candidates)


def _runs(columns: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The first and the last of some neighbours: all of them, or all but one or two at the ends."""
    for _, run in groupby(enumerate(columns), lambda pair: pair[1] - pair[0]):
        own = [at for _, at in run]
        for before, after in product(range(3), repeat=2):
            if len(own) - before - after > 1:
                yield own[before], own[-1 - after]


def _gives(parts: Sequence[Sequence[float | None]], times: Sequence[float]) -> bool:
    """Whether each time is the sum or the average of its row's parts."""

    def rows() -> Iterator[list[float]]:
        return ([it for it in row if it is not None] or [0] for row in zip(*parts, strict=True))

    return any(all(map(_is_near, times, map(each, rows()))) for each in (math.fsum, fmean))


def _is_near(shown: float | None, value: float) -> bool:
    """As near as a figure that was rounded for a table."""
    return math.isclose(shown or 0, value, rel_tol=0.015, abs_tol=0.0051)
