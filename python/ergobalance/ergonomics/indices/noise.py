"""Daily noise exposure, LEX,8h (ISO 9612). It never falls when a station gains a task."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence

from ergobalance.base.exact import show
from ergobalance.base.field import Field
from ergobalance.base.units import LOUDEST, LOUDNESS
from ergobalance.ergonomics.indices.base import (
    Encoded,
    Exposure,
    Index,
    Stays,
    Terms,
    Work,
    Workday,
)

_COLUMNS = {
    "noise_db": Field(
        Exposure(
            LOUDNESS,
            "dB(A)",
            LOUDEST,
            "So loud a sound harms at once, and no daily average applies.",
        ),
        "Noise at the ear during the task, in dB(A). Give it for the quiet tasks too.",
    )
}


class Noise(Index):
    """The index for noise."""

    factor = "noise"
    title = "daily noise"
    unit = "dB(A)"
    bands = (80, 85, 87)
    open_ends = 2  # An action value calls for its action as soon as it is reached.
    verdicts = (
        "under the lower action value",
        "lower action value reached",
        "upper action value reached",
        "over the exposure limit",
    )
    columns = _COLUMNS
    chart_bottom = 70  # From zero, its bands would be too thin to see.
    scope = "Daily noise ignores peaks."
    day_rule = (
        "A person's daily noise adds up the sound energy of their stations, so a short stay in a "
        "loud one can decide it."
    )

    def filled_in(self, tasks: Sequence[Work], day: Workday) -> tuple[Sequence[Work], Workday]:
        """The hall is heard during every task, so it is no louder than the quietest of them."""
        if day.background_noise is not None:
            return tasks, day
        levels = filter(None, (task.cells.get("noise_db") for task in tasks))
        return tasks, day._replace(background_noise=min(levels, default=0))

    def parts(self, tasks: Sequence[Work], day: Workday) -> list[float]:
        """The energy that each task adds to the background."""
        background = _background_energy(day)
        return [
            task.share * max(0, _energy(task.cells.get("noise_db"), day) - background)
            for task in tasks
        ]

    def value(self, parts: list[float], positions: Sequence[int], day: Workday) -> float:
        """Zero where there is no noise."""
        energy = _background_energy(day) + math.fsum(map(parts.__getitem__, positions))
        return 10 * math.log10(max(1, energy))

    def encode(self, parts: list[float], day: Workday) -> Encoded:
        return [("background", [_background_energy(day)]), ("energy", parts)]

    def terms(
        self, parts_on: Callable[[Workday], list[float]], positions: Sequence[int], day: Workday
    ) -> Terms:
        """The energy of a whole day there."""
        return (_background_energy(day) + math.fsum(map(parts_on(day).__getitem__, positions)),)

    def of_stays(self, stays: Stays, day: Workday) -> float:
        return 10 * math.log10(max(1, stays.mean(0)))

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterator[str]:
        level = show(day.background_noise or 0)
        yield f"Idle time, and any quieter task, counts at {level} dB(A) (--background-noise)."


def _energy(level: float | None, day: Workday) -> float:
    """Of a whole day at that level."""
    return day.hours / 8 * math.pow(10, level / 10) if level else 0


def _background_energy(day: Workday) -> float:
    return _energy(day.background_noise, day)
