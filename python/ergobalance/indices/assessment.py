"""The indices of one line's tasks, on one working day."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ergobalance.errors import refuse
from ergobalance.indices.base import Encoded, Index, Work, Workday


class Assessment:
    """Tasks go by their positions."""

    def __init__(self, indices: Sequence[Index], tasks: Sequence[Work], day: Workday) -> None:
        refuse(fault for index in indices for fault in index.day_faults(day))
        self.indices, self.tasks, self.day = indices, tasks, day
        self._shared = {1: self}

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

    @cached_property
    def alone(self) -> dict[Index, list[float | None]]:
        """Each task's values with a station to itself. No station that holds it has lower ones."""
        return {
            index: [index.value([task], self.day) for task in self.tasks] for index in self.indices
        }

    @cached_property
    def encoded(self) -> list[tuple[str, Encoded]]:
        return [(index.factor, index.encode(self.tasks, self.day)) for index in self.indices]
