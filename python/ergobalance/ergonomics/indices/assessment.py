"""The indices of one line's tasks, on one working day."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from typing import Any, Self

from ergobalance.ergonomics.indices.base import (
    GUARDED_CATEGORY,
    TOP_CATEGORY,
    Encoded,
    Index,
    Terms,
    Work,
    Workday,
)
from ergobalance.ergonomics.indices.exposures import by_index

Rows = Sequence[Sequence[int]]


class Assessment:
    """Works out the indices of any set of a line's tasks, which go by their positions.

    `rows` holds each task's places in `work`: one, or one for each product that needs the task.
    """

    def __init__(
        self, indices: Sequence[Index], work: Sequence[Work], rows: Rows, day: Workday
    ) -> None:
        self.indices, self.work, self.rows, self.day = indices, work, rows, day
        self._shared = {1: self}
        self._known_parts: dict[tuple[str, Workday], Any] = {}

    @classmethod
    def of(cls, indices: Sequence[Index], work: Sequence[Work], rows: Rows, day: Workday) -> Self:
        """Returns an assessment with a worse case for what the tasks and the day leave open."""
        for index in indices:
            work, day = index.filled_in(work, day)
        return cls(indices, work, rows, day)

    def shared_by(self, operators: int) -> "Assessment":
        """Returns it for one of so many operators who take units in turn."""
        if operators not in self._shared:
            work = [Work(share / operators, cells, units) for share, cells, units in self.work]
            day = self.day._replace(cycle_seconds=self.day.cycle_seconds * operators)
            self._shared[operators] = Assessment(self.indices, work, self.rows, day)
        return self._shared[operators]

    def at_pace(self, pace: float) -> "Assessment":
        """Returns it for someone who takes so many times as long over each task."""
        if pace == 1:
            return self
        work = [Work(share * pace, cells, units) for share, cells, units in self.work]
        return Assessment(self.indices, work, self.rows, self.day)

    def _parts(self, index: Index, day: Workday) -> Any:
        if (index.factor, day) not in self._known_parts:
            self._known_parts[index.factor, day] = index.parts(self.work, day)
        return self._known_parts[index.factor, day]

    def _rows_of(self, positions: Sequence[int]) -> list[int]:
        return [row for task in positions for row in self.rows[task]]

    def value(self, index: Index, positions: Sequence[int]) -> float | None:
        """Returns the index of a station with these tasks, or `None` beyond the method."""
        return index.value(self._parts(index, self.day), self._rows_of(positions), self.day)

    def terms(self, index: Index, positions: Sequence[int]) -> Terms:
        """Returns what a station with these tasks brings to a day in several stations."""
        return index.terms(partial(self._parts, index), self._rows_of(positions), self.day)

    def covers(self, index: Index) -> bool:
        """Tells whether the index has figures for a day of this length."""
        return index.covered_day(self.day) == self.day

    def covered_value(self, index: Index, positions: Sequence[int]) -> float | None:
        """Returns the `value` on the nearest day that the method covers."""
        day = index.covered_day(self.day)
        return index.value(self._parts(index, day), self._rows_of(positions), day)

    def guarded_category(self, index: Index, positions: Sequence[int]) -> float:
        """Returns the category that a cap is compared with. It also orders days past the method."""
        return self._guarded(index, index.value, self._rows_of(positions))

    def least_guarded_category(self, index: Index, task: int) -> float:
        """Returns a `guarded_category` that no station with this task is under."""
        return self._guarded(index, index.least_value, self.rows[task])

    def _guarded(
        self, index: Index, formula: Callable[..., float | None], rows: Sequence[int]
    ) -> float:
        value = formula(self._parts(index, self.day), rows, self.day)
        if value is not None or self.covers(index):
            return index.category(value, GUARDED_CATEGORY)
        day = index.covered_day(self.day)
        covered = index.category(formula(self._parts(index, day), rows, day), GUARDED_CATEGORY)
        return min(TOP_CATEGORY + covered, GUARDED_CATEGORY)

    @cached_property
    def alone(self) -> dict[Index, list[float | None]]:
        """Each task's values with a station to itself."""
        return {index: self._alone(index) for index in self.indices}

    def _alone(self, index: Index) -> list[float | None]:
        parts = self._parts(index, self.day)
        return [index.value(parts, rows, self.day) for rows in self.rows]

    @cached_property
    def bands_alone(self) -> list[dict[str, int]]:
        """Each task's band in a station of its own, for each factor that it is exposed to."""
        bands: list[dict[str, int]] = [{} for _ in self.rows]
        columns = by_index(set[str]().union(*(each.cells for each in self.work)))
        for index, values in self.alone.items():
            own, band = set(columns.get(index, ())), cache(index.band)
            is_exposed = [not own.isdisjoint(each.cells) for each in self.work]
            for rows, value, of_task in zip(self.rows, values, bands, strict=True):
                # The hall's noise is no fault of a task that has none of its own.
                if any(map(is_exposed.__getitem__, rows)):
                    of_task[index.factor] = band(value)
        return bands

    @property
    def task_of(self) -> list[int]:
        """For each row of the columns in `encoded`, the position of its task."""
        return [task for task, rows in enumerate(self.rows) for _ in rows]

    @cached_property
    def encoded(self) -> list[tuple[str, Encoded]]:
        """Each index's factor, and its columns for the core."""
        return [self._encoded(index, self.day) for index in self.indices]

    @cached_property
    def encoded_for_covered_days(self) -> list[tuple[str, Encoded]]:
        """The same on the nearest day that each method covers."""
        return [self._encoded(index, index.covered_day(self.day)) for index in self.indices]

    def _encoded(self, index: Index, day: Workday) -> tuple[str, Encoded]:
        return index.factor, index.encode(self._parts(index, day), day)
