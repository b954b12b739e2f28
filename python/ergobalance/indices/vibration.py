"""Daily hand-arm vibration, A(8) (ISO 5349). It never falls when a station gains a task."""

import math
from collections.abc import Iterator, Sequence

from ergobalance.indices.base import Cells, Column, Encoded, Index, Work, Workday, share_column
from ergobalance.units import Dimension

_ACCELERATION = Dimension("acceleration", {"m/s2": "1"}, {"m/s2": "ms2 m/s2 m/s^2"})
_COLUMNS = {
    "vibration_ms2": Column(
        "The tool's vibration at the hand, in m/s2.", _ACCELERATION, "m/s2", 200
    ),
    "vibration_share": share_column("The share of the task's time that the tool runs. Empty is 1."),
}


class Vibration(Index):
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

    def value(self, tasks: Sequence[Work], day: Workday) -> float:
        return math.sqrt(math.fsum(_energy(task, day) for task in tasks))

    def encode(self, tasks: Sequence[Work], day: Workday) -> Encoded:
        return [("energy", [_energy(task, day) for task in tasks])]

    def task_faults(self, cells: Cells) -> Iterator[tuple[str, str]]:
        if cells.get("vibration_share") and "vibration_ms2" not in cells:
            yield "vibration_ms2", "a share needs the tool's vibration_ms2. Give it, or clear both."


def _energy(task: Work, day: Workday) -> float:
    hours = day.hours * task.share * task.cells.get("vibration_share", 1)
    return float(task.cells.get("vibration_ms2", 0) ** 2 * hours / 8)
