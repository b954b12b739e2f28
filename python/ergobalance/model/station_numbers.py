"""Fields whose values are stations, counted from 1."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import is_whole
from ergobalance.base.kinds import Kind, StationLabel

MAX_TASKS = 20_000
"""No station is empty, so this is the most stations too."""
FindStation = Callable[[str], int | None]
"""Gives the number of the station that a table's text names."""
Range = tuple[int, int]
"""A first and a last station."""

# These are compiled only when they are needed, since that takes a part of the start-up time.
_RANGE_MARK = r"\s*(?:[-–—:~]|\.\.|\bto\b)\s*"
# A station's own name may hold any of these, so the least likely is tried first.
_LIST_MARKS = (r"\n", "[;；|]", "[,，、]", r"(?i)[/&+]|\b(?:or|and)\b")
# These would be taken for a part of the station's name, as the `WS` in `WS 4` is.
_COMPARISON = r"(?i)[<>≤≥≠!]|(not|except|before|after|from|until|up to)\s+\S*\d"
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
    """Any stations. They are stored as rising ranges that do not touch.

    A program gives a station, a tuple of the first and the last, text such as `"2, 5-7"`, or a
    list or set of stations and such tuples.
    """

    description = "a station, a range, or a list of them"
    is_text = True

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        if self.ranges(value) is None:
            yield (
                f"{subject} is {value!r}, not a station or a rising pair. Give several stations as "
                'a set, or as text such as "2, 5-7".'
            )

    def converted(self, value: Any) -> Any:
        return tuple(_merged(self.ranges(value) or ()))

    def ranges(self, value: Any) -> Sequence[Range] | None:
        """Returns the ranges in a given or stored value, or `None` if it is not valid."""
        if isinstance(value, str):
            return _ranges_in(value, _numbered_station) if value.strip() else []
        is_list = isinstance(value, Iterable) and not isinstance(value, bytes | dict)
        if not is_list or (isinstance(value, tuple) and _is_pair(value)):
            value = [value]
        ranges = list(map(_range_of, value))
        return None if None in ranges else list(filter(None, ranges))

    def cell(self, value: Any, station_label: StationLabel) -> Any:
        ends = [tuple(map(station_label, each)) for each in self.ranges(value or ()) or ()]
        # Excel takes 4-7 for a date, and 2,5 for a number.
        items = [first if first == last else f"{first} to {last}" for first, last in ends]
        if len(items) < 2:
            return items[0] if items else None
        has_semicolon = any(";" in str(item) for item in items)
        return ("\n" if has_semicolon else "; ").join(map(str, items))

    def read(self, text: str, find_station: FindStation) -> Sequence[Range]:
        """Returns the ranges in a table's cell."""
        if ranges := _ranges_in(text, find_station):
            return ranges
        if re.fullmatch(r"\d+\.\d+", text):
            raise InputError(
                f"{text} is not a station. If Excel has made it of a list, type that as "
                f"{text.replace('.', '; ')}"
            )
        raise InputError(
            f"{text!r} is neither a station (4), a rising range (4-7) nor a list of them (2, 5-7)."
        )


class AllowedStations(StationList):
    """The same, for a field that release 1 had for one range only.

    One range is stored as a bare pair. A list of two numbers is a range too, as it is in JSON.
    """

    def converted(self, value: Any) -> Any:
        ranges = super().converted(value)
        return ranges[0] if len(ranges) == 1 else ranges

    def ranges(self, value: Any) -> Sequence[Range] | None:
        if isinstance(value, list | tuple) and all(map(is_whole, value)):
            # Any other list of numbers would change its meaning whenever it had just two.
            return super().ranges(tuple(value)) if _is_pair(value) else None
        if isinstance(value, str | Set | list | tuple | range) or is_whole(value):
            return super().ranges(value) or None
        return None

    def release_of(self, value: Any) -> int:
        return 1 if _is_pair(value) else 3


def includes(stations: Any, number: int) -> bool:
    """Tells whether a value of `fixed_station` or `not_station` names a station."""
    ranges = AllowedStations().ranges(stations) or ()
    return any(first <= number <= last for first, last in ranges)


def _is_pair(value: Sequence[Any]) -> bool:
    return len(value) == 2 and all(map(is_whole, value))


def _range_of(value: Any) -> Range | None:
    pair = tuple(value) if isinstance(value, tuple | list) else (value, value)
    if len(pair) == 2 and all(map(is_station, pair)) and pair[0] <= pair[1]:
        return int(pair[0]), int(pair[1])
    return None


def _merged(ranges: Iterable[Range]) -> list[Range]:
    merged: list[Range] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(last, merged[-1][1])
        else:
            merged.append((first, last))
    return merged


def _numbered_station(text: str) -> int | None:
    return int(text) if re.fullmatch(r"\d{1,5}", text) and is_station(int(text)) else None


def _ranges_in(text: str, find_station: FindStation) -> list[Range] | None:
    """Returns the ranges in a text, or `None` if any part of it is neither station nor range."""
    text = text.strip()
    if whole := _range_in(text, find_station):
        return [whole]
    items = next((re.split(mark, text) for mark in _LIST_MARKS if re.search(mark, text)), [text])
    if len(items) == 1 and re.fullmatch(r"[\d\s-]+", text):
        items = re.sub(_RANGE_MARK, "-", text).split()
    if len(items) < 2:
        return None
    found = [_ranges_in(item, find_station) for item in items if item.strip()]
    return [each for ranges in found for each in ranges or ()] if found and all(found) else None


def _range_in(text: str, find_station: FindStation) -> Range | None:
    """Returns the one range that a text is. A station's own name may hold a dash."""
    if not text or re.match(_COMPARISON, text):
        return None
    marks = re.finditer(_RANGE_MARK, text[:_LONGEST_RANGE])
    readings = [(text, text), *((text[: mark.start()], text[mark.end() :]) for mark in marks)]
    for ends in readings:
        first, last = map(find_station, ends)
        if first and last and first <= last:
            return first, last
    return None
