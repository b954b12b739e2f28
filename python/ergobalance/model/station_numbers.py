"""Fields whose values are stations, counted from 1."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import is_whole
from ergobalance.base.kinds import Kind, StationLabel

MAX_TASKS = 20_000
"""No station is empty, so this is the most stations too."""
FindStation = Callable[[str], int | None]
"""Gives the number of the station that a table's text names."""

_RANGE_MARK = re.compile(r"\s*(?:[-–—:~]|\.\.|\bto\b)\s*")
_LONGEST_RANGE = 200


def is_station(value: Any) -> bool:
    """Tells whether a value can be the number of a station."""
    return (type(value) is int or is_whole(value)) and 1 <= int(value) <= MAX_TASKS


class StationNumber(Kind):
    """One station."""

    description = "a station's number or name"

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        if not is_station(value):
            yield f"{subject} must be a whole number from 1 up, not {value!r}."

    def converted(self, value: Any) -> int:
        return int(value)

    def cell(self, value: int | None, station_label: StationLabel) -> Any:
        return value and station_label(value)


class StationList(Kind):
    """One station, or the first and the last of several. It is stored as a pair."""

    description = "a station, or a range of stations"
    is_text = True

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        if _range_of(value) is None:
            yield f"{subject} is {value!r}, not a station or a rising pair."

    def converted(self, value: Any) -> tuple[int, int] | None:
        return _range_of(value)

    def cell(self, value: tuple[int, int] | None, station_label: StationLabel) -> Any:
        if value is None:
            return None
        first, last = map(station_label, value)
        return first if first == last else f"{first} to {last}"  # Excel takes 4-7 for a date.

    def read(self, text: str, find_station: FindStation) -> tuple[int, int]:
        """Returns the range in a table's cell. A station's own name may hold a dash."""
        marks = _RANGE_MARK.finditer(text[:_LONGEST_RANGE])
        readings = [(text, text), *((text[: mark.start()], text[mark.end() :]) for mark in marks)]
        for ends in readings:
            first, last = map(find_station, ends)
            if first and last and first <= last:
                return first, last
        raise InputError(f"{text!r} is neither a station (4) nor a rising range (4-7).")


def _range_of(value: Any) -> tuple[int, int] | None:
    pair = tuple(value) if isinstance(value, tuple | list) else (value, value)
    if len(pair) == 2 and all(map(is_station, pair)) and pair[0] <= pair[1]:
        return int(pair[0]), int(pair[1])
    return None
