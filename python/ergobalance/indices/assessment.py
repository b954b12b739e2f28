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
