"""The indices of one line's tasks, on one working day."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Self

from ergobalance.indices.base import GUARDED_CATEGORY, TOP_CATEGORY, Encoded, Index, Work, Workday


class Assessment:
    """Tasks go by their positions."""

    def __init__(self, indices: Sequence[Index], tasks: Sequence[Work], day: Workday) -> None:
        self.indices, self.tasks, self.day = indices, tasks, day
        self._shared = {1: self}

    @classmethod
    def of(cls, indices: Sequence[Index], tasks: Sequence[Work], day: Workday) -> Self:
        """With a worse case in place of what the tasks and the day leave open."""
        for index in indices:
            tasks, day = index.filled_in(tasks, day)
        return cls(indices, tasks, day)

    def shared_by(self, operators: int) -> "Assessment":
        """For one of so many operators who take units in turn: each has so many cycles for one."""
        if operators not in self._shared:
            tasks = [Work(share / operators, cells) for share, cells in self.tasks]
            day = self.day._replace(cycle_seconds=self.day.cycle_seconds * operators)
            self._shared[operators] = Assessment(self.indices, tasks, day)
        return self._shared[operators]

    def value(self, index: Index, positions: Iterable[int]) -> float | None:
        """Of a station with these tasks. `None` if it is beyond the method."""
        return index.value([self.tasks[at] for at in positions], self.day)

    def covers(self, index: Index) -> bool:
        """Whether the index has figures for a day of this length."""
        return index.covered_day(self.day) == self.day

    def covered_value(self, index: Index, positions: Iterable[int]) -> float | None:
        """As `value`, but on the nearest day that the method covers."""
        return index.value([self.tasks[at] for at in positions], index.covered_day(self.day))

    def guarded_category(self, index: Index, positions: Sequence[int]) -> float:
        """What a cap is compared with. It also orders stations whose day is beyond the method."""
        value = self.value(index, positions)
        if value is not None or self.covers(index):
            return index.category(value, GUARDED_CATEGORY)
        covered = index.category(self.covered_value(index, positions), GUARDED_CATEGORY)
        return min(TOP_CATEGORY + covered, GUARDED_CATEGORY)

    @cached_property
    def alone(self) -> dict[Index, list[float | None]]:
        """Each task's values with a station to itself. No station that holds it has lower ones."""
        return {
            index: [index.value([task], self.day) for task in self.tasks] for index in self.indices
        }

    @cached_property
    def encoded(self) -> list[tuple[str, Encoded]]:
        return [(index.factor, index.encode(self.tasks, self.day)) for index in self.indices]

    @cached_property
    def encoded_for_covered_days(self) -> list[tuple[str, Encoded]]:
        return [
            (index.factor, index.encode(self.tasks, index.covered_day(self.day)))
            for index in self.indices
        ]
