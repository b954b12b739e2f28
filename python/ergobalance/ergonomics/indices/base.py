"""What a whole-station index consists of."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ergobalance.base.exact import LARGEST_VALUE, number_faults, show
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
    cycle_seconds: float
    hours: float
    hours_without_recovery: float
    background_noise: float | None = None
    """In dB(A). `None` until `Index.filled_in` has assumed one."""


class Work(NamedTuple):
    """A task, as an index sees it."""

    share: float
    """Of the cycle."""
    cells: Cells


@dataclass(frozen=True)
class Column:
    note: str
    """Explains it in the template."""
    dimension: Dimension | None = None
    unit: str = ""
    """The one that a task holds it in."""
    most: float = LARGEST_VALUE
    if_over: str = "Check the value and its unit."
    words: Mapping[str, str] | None = None
    """Where it holds a word: each spelling, with the word."""
    takes_suffix: bool = False

    def faults(self, value: object) -> Iterator[str]:
        if self.words:
            if not (isinstance(value, str) and value in self.words.values()):
                yield f"it must be one of {', '.join(dict.fromkeys(self.words.values()))}."
        elif faults := list(number_faults("it", value)):
            yield from faults
        elif (amount := float(value)) > self.most:  # type: ignore[arg-type]
            unit = f" {self.unit}" * (self.dimension is not SHARE)
            yield f"it must be at most {show(self.most)}{unit}, not {show(amount)}. {self.if_over}"


def share_column(note: str, takes_suffix: bool = False) -> Column:
    fix = "It is a share of the task's time: write half as 0.5 or 50%."
    return Column(note, SHARE, "1", 1, fix, takes_suffix=takes_suffix)


class Index:
    factor: str
    title: str
    unit: str | None = None
    bands: tuple[float, float, float]
    """Where L1, L2 and L3 end."""
    open_ends = 0
    """How many of the first bands stop short of their end. The others include it."""
    verdicts: tuple[str, str, str, str]
    """What the method's own users call each band."""
    columns: Mapping[str, Column]
    scope: str
    """What it does not cover."""
    chart_bottom = 0
    needs_recovery = False
    """Whether the hours without recovery matter."""

    @property
    def main_column(self) -> str:
        """Without it there is no exposure."""
        return next(iter(self.columns))

    def parts(self, tasks: Sequence[Work], day: Workday) -> Any:
        """What each task of the line adds to a station. It is worked out once for all stations."""
        raise NotImplementedError

    def value(self, parts: Any, positions: Sequence[int], day: Workday) -> float | None:
        """The check, of a station with the tasks at these positions. `None` if beyond the method.

        No task may give more by itself than a station that holds it.
        """
        raise NotImplementedError

    def encode(self, parts: Any, day: Workday) -> Encoded:
        raise NotImplementedError

    def filled_in(self, tasks: Sequence[Work], day: Workday) -> tuple[Sequence[Work], Workday]:
        """The whole line's tasks and its day, with a worse case where they say nothing."""
        return tasks, day

    def covered_day(self, day: Workday) -> Workday:
        """The nearest day that the method has figures for."""
        return day

    def why_beyond(self, day: Workday) -> str:
        """Why a station can be beyond the method on such a day."""
        return ""

    def task_faults(self, cells: Cells) -> Iterable[tuple[str, str]]:
        """What is wrong with a task's valid cells between them, each with the column to mend."""
        return ()

    def line_faults(self, columns: Collection[str]) -> Iterable[str]:
        """`columns` are those of this index that some task fills in."""
        return ()

    def warnings(self, tasks: Mapping[str, Cells]) -> Iterable[str]:
        """About the cells of every task of the line, by id."""
        return ()

    def day_warnings(self, day: Workday) -> Iterable[str]:
        return ()

    def assumptions(self, columns: Collection[str], day: Workday) -> Iterable[str]:
        """What it takes for granted where some task fills in these columns, and no others."""
        return ()

    def category(self, value: float | None, top: int = TOP_CATEGORY) -> float:
        """1 at no exposure, then 2, 3 and 4 at the ends of the bands, and on at the last slope."""
        if value is None:
            return top
        _, second, third = self.bands
        points = 0, *self.bands, third + (top - 4) * (third - second)
        return interpolate(points, (1, 2, 3, 4, top), value)

    def band(self, value: float | None) -> int:
        """From 1 to 4."""
        if value is None:
            return 4
        passed = bisect_left(self.bands, value - NEAR)
        reached = bisect_right(self.bands, value + NEAR, hi=self.open_ends)
        return 1 + max(passed, reached)

    def level(self, value: float | None) -> Level:
        return Level.of(self.band(value))

    def rounded(self, value: float, least: int = 1) -> float:
        """To one decimal, or to as many as keep it in its band and above zero."""
        attempts = (round(value, places) for places in range(least, 12))
        fitting = (each for each in attempts if each and self.band(each) == self.band(value))
        return next(fitting, value)

    def shown(self, value: float | None, least: int = 1) -> str:
        if value is None:
            return "beyond the method"
        digits = f"{self.rounded(value, least):.11f}".rstrip("0")
        return " ".join(filter(None, (digits + "0" * digits.endswith("."), self.unit)))
