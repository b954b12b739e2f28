"""The indices of one line's tasks, on one working day."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, Self

from ergobalance.ergonomics.indices.base import (
    GUARDED_CATEGORY,
    TOP_CATEGORY,
    Encoded,
    Index,
    Work,
    Workday,
)
from ergobalance.ergonomics.indices.exposures import by_index


class Assessment:
    """Works out the indices of any set of a line's tasks, which go by their positions."""

    def __init__(self, indices: Sequence[Index], tasks: Sequence[Work], day: Workday) -> None:
        self.indices, self.tasks, self.day = indices, tasks, day
        self._shared = {1: self}
        self._known_parts: dict[tuple[str, Workday], Any] = {}

    @classmethod
    def of(cls, indices: Sequence[Index], tasks: Sequence[Work], day: Workday) -> Self:
        """Returns an assessment with a worse case for what the tasks and the day leave open."""
        for index in indices:
            tasks, day = index.filled_in(tasks, day)
        return cls(indices, tasks, day)

    def shared_by(self, operators: int) -> "Assessment":
        """Returns it for one of so many operators who take units in turn."""
        if operators not in self._shared:
            tasks = [Work(share / operators, cells) for share, cells in self.tasks]
            day = self.day._replace(cycle_seconds=self.day.cycle_seconds * operators)
            self._shared[operators] = Assessment(self.indices, tasks, day)
        return self._shared[operators]

    def _parts(self, index: Index, day: Workday) -> Any:
        if (index.factor, day) not in self._known_parts:
            self._known_parts[index.factor, day] = index.parts(self.tasks, day)
        return self._known_parts[index.factor, day]

    def value(self, index: Index, positions: Sequence[int]) -> float | None:
        """Returns the index of a station with these tasks, or `None` beyond the method."""
        return index.value(self._parts(index, self.day), positions, self.day)

    def covers(self, index: Index) -> bool:
        """Tells whether the index has figures for a day of this length."""
        return index.covered_day(self.day) == self.day

    def covered_value(self, index: Index, positions: Sequence[int]) -> float | None:
        """Returns the `value` on the nearest day that the method covers."""
        day = index.covered_day(self.day)
        return index.value(self._parts(index, day), positions, day)

    def guarded_category(self, index: Index, positions: Sequence[int]) -> float:
        """Returns the category that a cap is compared with. It also orders days past the method."""
        value = self.value(index, positions)
        if value is not None or self.covers(index):
            return index.category(value, GUARDED_CATEGORY)
        covered = index.category(self.covered_value(index, positions), GUARDED_CATEGORY)
        return min(TOP_CATEGORY + covered, GUARDED_CATEGORY)

    @cached_property
    def alone(self) -> dict[Index, list[float | None]]:
        """Each task's values with a station to itself. No station that holds it has lower ones."""
        return {index: self._alone(index) for index in self.indices}

    def _alone(self, index: Index) -> list[float | None]:
        parts = self._parts(index, self.day)
        return [index.value(parts, (at,), self.day) for at in range(len(self.tasks))]

    @cached_property
    def bands_alone(self) -> list[dict[str, int]]:
        """Each task's band in a station of its own, for each factor that it is exposed to."""
        bands: list[dict[str, int]] = [{} for _ in self.tasks]
        columns = by_index(set[str]().union(*(task.cells for task in self.tasks)))
        for index, values in self.alone.items():
            own, band = set(columns[index]), cache(index.band)
            for task, value, of_task in zip(self.tasks, values, bands, strict=True):
                # The hall's noise is no fault of a task that has none of its own.
                if not own.isdisjoint(task.cells):
                    of_task[index.factor] = band(value)
        return bands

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
