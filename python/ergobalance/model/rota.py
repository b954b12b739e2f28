"""Who works which station in each period of the day."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from ergobalance._core import MAX_PERIODS
from ergobalance.base.exact import is_whole, number_faults, plain
from ergobalance.base.finding import Finding
from ergobalance.base.kinds import Kind
from ergobalance.base.read_only import ReadOnlyDict

SHORTEST_PERIOD = 1 / 60
"""In hours."""
_MINUTES_IN_DAY = 24 * 60
ROTA_NOT_USED = Finding(
    "rota_not_used",
    "The file has a rota, which only rotate checks and rates. The other commands rate whole days "
    "in one station, and a new line is saved without the rota.",
)


class Rota(NamedTuple):
    """The periods of a day, and each person's station in each of them."""

    hours: Sequence[float]
    """The length of each period."""
    stations: Mapping[str, Sequence[int | None]]
    """By person: the number of their station in each period, or `None` off the line."""

    @property
    def changes(self) -> int:
        """How often anyone changes their station, or joins or leaves the line."""
        return sum(map(changes_in, self.stations.values()))

    def to_dict(self) -> dict[str, Any]:
        """Returns its JSON form."""
        stations = {person: list(day) for person, day in self.stations.items()}
        return {"hours": list(self.hours), "stations": stations}


def changes_in(day: Sequence[int | None]) -> int:
    """Returns how often one person's place changes."""
    return sum(earlier != later for earlier, later in pairwise(day))


def span(hours: float) -> str:
    """Returns a length of time to the minute, as in `2h`, `1h30` or `45min`."""
    whole, minutes = divmod(round(60 * hours), 60)
    if not whole:
        return f"{minutes}min"
    return f"{whole}h{minutes:02}" if minutes else f"{whole}h"


def weights_of(hours: Sequence[float]) -> list[int]:
    """Returns small whole numbers in the ratio of some periods: exactly, or else to the second."""
    return list(_weights(tuple(hours)))


@lru_cache(maxsize=16)
def _weights(hours: tuple[float, ...]) -> tuple[int, ...]:
    whole = math.fsum(hours)
    # A seventh of a shift is no whole number of seconds.
    shares = [Fraction(length / whole).limit_denominator(_MINUTES_IN_DAY) for length in hours]
    parts = math.lcm(*(share.denominator for share in shares))
    errors = (abs(share * whole - length) for share, length in zip(shares, hours, strict=True))
    if parts <= _MINUTES_IN_DAY and max(errors) < 1e-5:
        return tuple(int(share * parts) for share in shares)
    seconds = [round(3600 * length) for length in hours]
    return tuple(each // math.gcd(*seconds) for each in seconds)


def length_faults(subject: str, hours: Sequence[Any]) -> Iterator[str]:
    """Yields what is wrong with the lengths of some periods, whatever the shift."""
    if not 1 <= len(hours) <= MAX_PERIODS:
        yield f"{subject} must have 1 to {MAX_PERIODS} periods, not {len(hours):,}."
        return
    for number, length in enumerate(hours, start=1):
        if faults := list(number_faults(f"{subject}: the hours of period {number}", length, 0, 24)):
            yield from faults
        elif length < SHORTEST_PERIOD - 1e-9:
            yield f"{subject}: period {number} must last at least a minute."


class Rotas(Kind):
    """A `Rota`, or its JSON form."""

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        hours, stations = self._parts(value)
        if not (isinstance(hours, list | tuple) and isinstance(stations, Mapping) and stations):
            yield f"Give {subject} as a Rota, with the periods' hours and each person's stations."
            return
        yield from length_faults("The rota", hours)
        for person, day in stations.items():
            if not (isinstance(day, list | tuple) and len(day) == len(hours)):
                yield f"The rota needs {len(hours)} entries for {person}, one for each period."
            elif not all(each is None or (is_whole(each) and each >= 1) for each in day):
                yield f"In the rota, {person}'s stations must be numbers from 1, or None: {day!r}."

    def converted(self, value: Any) -> Rota:
        hours, stations = self._parts(value)
        days = (
            (str(person), tuple(each and int(each) for each in day))
            for person, day in stations.items()
        )
        return Rota(tuple(map(plain, hours)), ReadOnlyDict(days))

    @staticmethod
    def _parts(value: Any) -> tuple[Any, Any]:
        if isinstance(value, Mapping):
            return value.get("hours"), value.get("stations")
        return value if isinstance(value, Rota) else (None, None)
