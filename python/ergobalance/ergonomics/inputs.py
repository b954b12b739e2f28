"""Checks and table look-ups that the calculators share."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import LARGEST_VALUE, number_faults


def require_between(least: int, most: float = LARGEST_VALUE, /, **values: float) -> None:
    """Raises `InputError` unless each named value is a number from `least` to `most`."""
    for name, value in values.items():
        refuse(number_faults(name, value, least))
        if value > most:
            raise InputError(f"{name} must be at most {most}, not {value}.")


def require_among(choices: Collection[object], /, **values: object) -> None:
    """Raises `InputError` unless each named value is one of the choices."""
    refuse(
        f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}."
        for name, value in values.items()
        if value not in choices
    )


def angle_band(degrees: float, *tops: int) -> int:
    """Returns the number of the band that holds an angle, from 1. Each band includes its top."""
    require_between(-180, 180, degrees=degrees)
    return 1 + bisect_left(tops, degrees)


def point_each(*conditions: bool) -> int:
    """Returns one point for each condition that holds."""
    return sum(1 for holds in conditions if holds)


def interpolate(points: Sequence[float], values: Sequence[float], point: float) -> float:
    """Returns the value at a point: linear between the points, and level beyond their ends."""
    after = bisect_right(points, point)
    if after in (0, len(points)):
        return values[0 if after == 0 else -1]
    share = (point - points[after - 1]) / (points[after] - points[after - 1])
    return values[after - 1] + share * (values[after] - values[after - 1])
