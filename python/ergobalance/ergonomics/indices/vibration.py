"""Daily hand-arm vibration, A(8) (ISO 5349). It never falls when a station gains a task."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from ergobalance.base.field import Field
from ergobalance.base.finding import Finding, warn_of
from ergobalance.base.units import Dimension
from ergobalance.ergonomics.indices.base import (
    TIME_SHARE,
    Cells,
    Encoded,
    Exposure,
    Index,
    Stays,
    Terms,
    Work,
    Workday,
)

_ACCELERATION = Dimension("acceleration", {"m/s2": "1"}, {"m/s2": "ms2 m/s2 m/s^2"})
_COLUMNS = {
    "vibration_ms2": Field(
        Exposure(_ACCELERATION, "m/s2", 200), "The tool's vibration at the hand, in m/s2."
    ),
    "vibration_share": Field(
        TIME_SHARE, "The share of the task's time that the tool runs. Empty is 1."
    ),
}


class Vibration(Index):
    """The index for vibrating tools."""

    factor = "vibration"
    title = "daily vibration"
    unit = "m/s2"
    bands = (2.5, 3.5, 5)  # The middle one is our own.
    verdicts = (
        "within the action value",
        "over the action value",
        "well over the action value",
        "over the exposure limit",
    )
    columns = _COLUMNS
    scope = "Daily vibration covers the hands and arms, not the whole body."
    day_rule = "A person's daily vibration adds up the energy of their stations."

    def parts(self, tasks: Sequence[Work], day: Workday) -> list[float]:
        return [_energy(task, day) for task in tasks]

    def value(self, parts: list[float], positions: Sequence[int], day: Workday) -> float:
        return math.sqrt(math.fsum(map(parts.__getitem__, positions)))

    def encode(self, parts: list[float], day: Workday) -> Encoded:
        return [("energy", parts)]

    def terms(
        self, parts_on: Callable[[Workday], list[float]], positions: Sequence[int], day: Workday
    ) -> Terms:
        """The energy of a whole day there."""
        return (math.fsum(map(parts_on(day).__getitem__, positions)),)

    def of_stays(self, stays: Stays, day: Workday) -> float:
        return math.sqrt(stays.mean(0))

    def task_faults(self, cells: Cells) -> Iterator[tuple[str, str]]:
        if cells.get("vibration_share") and "vibration_ms2" not in cells:
            yield "vibration_ms2", "a share needs the tool's vibration_ms2. Give it, or clear both."

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterator[Finding]:
        unused = (task for task, cells in tasks.items() if cells.get("vibration_share") == 0)
        return warn_of(
            [task for task in unused if tasks[task].get("vibration_ms2")],
            "vibration_share_zero",
            "The vibration_share is 0, so the tools of these tasks do not count: {tasks}.",
        )


def _energy(task: Work, day: Workday) -> float:
    hours = day.hours * task.share * task.cells.get("vibration_share", 1)
    return float(task.cells.get("vibration_ms2", 0) ** 2 * hours / 8)
