"""Daily noise exposure, LEX,8h (ISO 9612). It never falls when a station gains a task."""

import math
from collections.abc import Sequence

from ergobalance.indices.base import Column, Encoded, Index, Work, Workday
from ergobalance.units import Dimension

_LOUDNESS = Dimension("noise level", {"dB(A)": "1"}, {"dB(A)": "db dba db(a) a"})
_COLUMNS = {
    "noise_db": Column(
        "Noise at the ear during the task, in dB(A). Give it for the quiet tasks too.",
        _LOUDNESS,
        "dB(A)",
        most=140,
        if_over="So loud a sound harms at once, and no daily average applies.",
    )
}


class Noise(Index):
    factor = "noise"
    title = "daily noise"
    unit = "dB(A)"
    bands = (80, 85, 87)
    verdicts = (
        "within the lower action value",
        "over the lower action value",
        "over the upper action value",
        "over the exposure limit",
    )
    columns = _COLUMNS
    chart_bottom = 70  # From zero, its bands would be too thin to see.
    scope = "Daily noise counts idle time and tasks without a value as silent, and ignores peaks."

    def value(self, tasks: Sequence[Work], day: Workday) -> float:
        """Zero where there is no noise."""
        return 10 * math.log10(max(1, math.fsum(_energy(task, day) for task in tasks)))

    def encode(self, tasks: Sequence[Work], day: Workday) -> Encoded:
        return [("energy", [_energy(task, day) for task in tasks])]


def _energy(task: Work, day: Workday) -> float:
    level = task.cells.get("noise_db")
    return task.share * day.hours / 8 * math.pow(10, level / 10) if level else 0
