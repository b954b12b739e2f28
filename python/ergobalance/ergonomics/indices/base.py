"""What a whole-station index consists of."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ergobalance.base.exact import LARGEST_VALUE, show
from ergobalance.base.field import Field
from ergobalance.base.finding import Finding
from ergobalance.base.kinds import Quantity
from ergobalance.base.text import Banded, figure
from ergobalance.base.units import Dimension
from ergobalance.ergonomics.inputs import interpolate
from ergobalance.ergonomics.levels import Level

TOP_CATEGORY = 10
"""That of a station which is beyond its method. No station counts for more."""
GUARDED_CATEGORY = 100
"""`--no-worse` tells categories apart up to this one, or 103 dB(A) would be as good as 100."""
NEAR = 1e-9
"""Sums this near to a threshold count as on it, since shares such as a third are not exact."""
SHARE = Dimension("share", {"1": "1", "%": "0.01"}, {"1": "share 0-1", "%": "% pct percent"})
COUNT = Dimension("count", {"cycle": "1"}, {"cycle": "cycle acycle percycle per_cycle /cycle"})

Cells = Mapping[str, Any]
"""A task's exposures, by column."""
Encoded = list[tuple[str, list[float]]]
"""Named columns for the core. Its module for each measure says what they hold."""


class Workday(NamedTuple):
    """The day that an index is worked out for."""

    cycle_seconds: float
    hours: float
    hours_without_recovery: float
    background_noise: float | None = None
    """In dB(A). `None` until `Index.filled_in` has assumed one."""


class Work(NamedTuple):
    """A task, or one product's part of it, as an index sees it."""

    share: float
    """Of the cycle, as a mean over all units."""
    cells: Cells
    units: float = 1
    """The share of the units that it is done on. Its counts are for one of those."""


Terms = tuple[float, ...]
"""What an index must know of a station to rate a day of which that is only a part."""


class Stays(NamedTuple):
    """Where someone spends a day. Time off the line is spent in a station without tasks."""

    stations: Sequence[tuple[Terms, float]]
    """For each of their stations: its terms, and all their hours in it."""
    longest: float
    """The most hours that they spend in one of them without a change."""

    def mean(self, term: int) -> float:
        """Returns the mean of one of the terms, weighted by the hours."""
        weighted = math.fsum(terms[term] * hours for terms, hours in self.stations)
        return weighted / math.fsum(hours for _, hours in self.stations)


class Exposure(Quantity):
    """A measured value, which a task holds in one fixed unit."""

    def __init__(
        self,
        dimension: Dimension | None = None,
        unit: str = "",
        most: float = LARGEST_VALUE,
        if_over: str = "Check the value and its unit.",
    ) -> None:
        super().__init__(dimension, most=most)
        self.unit, self.if_over = unit, if_over
        if dimension and dimension not in (SHARE, COUNT):
            self.description = self.description.replace(dimension.name, unit)

    def _too_large(self, subject: str, value: Any) -> str:
        most = show(self.most) if self.dimension is SHARE else f"{show(self.most)} {self.unit}"
        return f"{subject} must be at most {most}, not {show(value)}. {self.if_over}"


TIME_SHARE = Exposure(SHARE, "1", 1, "It is a share of the task's time: write half as 0.5 or 50%.")


class Index:
    """A published method that rates a station as a whole, from its tasks' exposures."""

    factor: str
    title: str
    unit: str | None = None
    bands: tuple[float, float, float]
    """Where L1, L2 and L3 end."""
    open_ends = 0
    """How many of the first bands stop short of their end. The others include it."""
    verdicts: tuple[str, str, str, str]
    """What the method's own users call each band."""
    columns: Mapping[str, Field]
    scope: str
    """What it does not cover."""
    chart_bottom = 0
    needs_recovery = False
    """Whether the hours without recovery matter."""
    depends_on_pace = True
    """Whether it changes when the tasks take longer within the same cycle."""
    day_rule: str
    """How a person's day follows from their stations, in words."""
    without_relief = ""
    """Why rotation may leave the worst person's day as it is, if the method has a reason."""
    relief_needs = ""
    """What must hold where someone's day is rated under their worst station."""

    @property
    def main_column(self) -> str:
        """The column without which there is no exposure."""
        return next(iter(self.columns))

    def parts(self, tasks: Sequence[Work], day: Workday) -> Any:
        """Returns what each task of the line adds to a station, worked out once for all."""
        raise NotImplementedError

    def value(self, parts: Any, positions: Sequence[int], day: Workday) -> float | None:
        """Returns the index of a station with these tasks, or `None` if it is beyond the method."""
        raise NotImplementedError

    def least_value(self, parts: Any, positions: Sequence[int], day: Workday) -> float | None:
        """Returns a value that no station is under which holds these tasks, and perhaps more."""
        return self.value(parts, positions, day)

    def encode(self, parts: Any, day: Workday) -> Encoded:
        """Returns the parts as columns for the core."""
        raise NotImplementedError

    def terms(
        self, parts_on: Callable[[Workday], Any], positions: Sequence[int], day: Workday
    ) -> Terms:
        """Returns the terms of a station with these tasks. The core takes them in this order."""
        raise NotImplementedError

    def of_stays(self, stays: Stays, day: Workday) -> float | None:
        """Returns the index of a day in several stations, or `None` if it is beyond the method."""
        raise NotImplementedError

    def filled_in(self, tasks: Sequence[Work], day: Workday) -> tuple[Sequence[Work], Workday]:
        """Returns the line's tasks and its day, with a worse case where they say nothing."""
        return tasks, day

    def covered_day(self, day: Workday) -> Workday:
        """Returns the nearest day that the method has figures for."""
        return day

    def why_beyond(self, day: Workday) -> str:
        """Returns why a station can be beyond the method on such a day."""
        return ""

    def task_faults(self, cells: Cells) -> Iterable[tuple[str, str]]:
        """Returns each column to mend, and why, where a task's valid cells do not fit together."""
        return ()

    def line_faults(self, columns: Collection[str]) -> Iterable[str]:
        """Returns what is wrong with a table in which some task fills in these columns."""
        return ()

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterable[Finding]:
        """Returns the warnings about the cells of the line's tasks, which come by id."""
        return ()

    def day_warnings(self, day: Workday) -> Iterable[Finding]:
        """Returns the warnings about the working day."""
        return ()

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterable[str]:
        """Returns what it takes for granted where the tasks fill in only these columns."""
        return ()

    def category(self, value: float | None, top: int = TOP_CATEGORY) -> float:
        """Returns 1 at no exposure, 2, 3 and 4 at the bands' ends, and on at the last slope."""
        if value is None:
            return top
        return interpolate(self.category_points(top), (1, 2, 3, 4, top), value)

    def category_points(self, top: int = TOP_CATEGORY) -> tuple[float, ...]:
        """Returns the values whose categories are 1, 2, 3, 4 and `top`."""
        _, second, third = self.bands
        return 0, *self.bands, third + (top - 4) * (third - second)

    def band(self, value: float | None) -> int:
        """Returns the band of a value, from 1 to 4."""
        if value is None:
            return 4
        passed = bisect_left(self.bands, value - NEAR)
        reached = bisect_right(self.bands, value + NEAR, hi=self.open_ends)
        return 1 + max(passed, reached)

    def level(self, value: float | None) -> Level:
        """Returns the level of a value's band."""
        return Level.of(self.band(value))

    def rounded(self, value: float) -> Banded:
        """Returns a value as every report shows it: in its own band, and above 0 if it is."""
        return Banded.of(value, (0, *self.bands), NEAR)

    def shown(self, value: float | None) -> str:
        """Returns a value for a reader, with its unit."""
        return "beyond the method" if value is None else figure(self.rounded(value), self.unit)
