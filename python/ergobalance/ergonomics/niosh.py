"""The revised NIOSH lifting equation, for two-handed lifts."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from typing import Literal, NamedTuple

from ergobalance.base.errors import InputError
from ergobalance.ergonomics.inputs import interpolate, require_among, require_between

__all__ = ["Hands", "Lift", "Multipliers", "composite_index", "lift"]

Duration = Literal["short", "moderate", "long"]


class Constants(NamedTuple):
    load: float
    nearest: float
    furthest: float
    knuckle_height: float
    height_penalty: float
    highest: float
    travel_term: float


# The two systems are each rounded in their own way, so neither is a conversion of the other.
CONSTANTS = {
    "metric": Constants(23, 25, 63, 75, 0.003, 175, 4.5),
    "us": Constants(51, 10, 25, 30, 0.0075, 70, 1.8),
}
_FREQUENCIES = (0.2, 0.5, *range(1, 16))
# In hundredths, by duration: for hands below knuckle height, then for hands at or above it.
_FREQUENCY_MULTIPLIERS = {
    "short": (
        (100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 0, 0, 0),
        (100, 97, 94, 91, 88, 84, 80, 75, 70, 60, 52, 45, 41, 37, 34, 31, 28),
    ),
    "moderate": (
        (95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 0, 0, 0, 0, 0),
        (95, 92, 88, 84, 79, 72, 60, 50, 42, 35, 30, 26, 23, 21, 0, 0, 0),
    ),
    "long": (
        (85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 0, 0, 0, 0, 0, 0, 0),
        (85, 81, 75, 65, 55, 45, 35, 27, 22, 18, 15, 13, 0, 0, 0, 0, 0),
    ),
}
_COUPLING_MULTIPLIERS = {"good": (1.0, 1.0), "fair": (0.95, 1.0), "poor": (0.9, 0.9)}


@dataclass(frozen=True)
class Hands:
    """Where the hands are at one end of a lift, in centimetres or inches."""

    horizontal: float
    """H: out from the point between the ankles."""
    vertical: float
    """V: above the floor."""
    asymmetry: float = 0
    """A: degrees from straight ahead."""

    def __post_init__(self) -> None:
        require_between(0, **asdict(self))


@dataclass(frozen=True)
class Multipliers:
    """The terms of the equation at one end of a lift."""

    load_constant: float
    horizontal: float
    vertical: float
    distance: float
    asymmetry: float
    coupling: float
    frequency: float

    @property
    def frequency_independent_weight(self) -> float:
        posture = self.horizontal * self.vertical * self.distance * self.asymmetry
        return self.load_constant * posture * self.coupling

    @property
    def recommended_weight(self) -> float:
        return self.frequency_independent_weight * self.frequency


@dataclass(frozen=True)
class Lift:
    """An assessed lift. Outside the equation's limits its weight is 0 and its index infinite."""

    load: float
    lifts_per_minute: float
    duration: Duration
    starts_high: bool
    origin: Multipliers
    destination: Multipliers | None

    @property
    def frequency_independent_weight(self) -> float:
        ends = (self.origin, self.destination or self.origin)
        return min(end.frequency_independent_weight for end in ends)

    @property
    def recommended_weight(self) -> float:
        return self.frequency_independent_weight * self.origin.frequency

    @property
    def lifting_index(self) -> float:
        return self.load / self.recommended_weight if self.recommended_weight else math.inf


def lift(
    *,
    load: float,
    origin: Hands,
    travel: float,
    lifts_per_minute: float,
    duration: Duration,
    coupling: Literal["good", "fair", "poor"],
    destination: Hands | None = None,
    units: Literal["metric", "us"] = "metric",
) -> Lift:
    """Assess one lift, in kilograms and centimetres or (`us`) in pounds and inches.

    Args:
        load: The weight lifted.
        origin: The hands at the start.
        travel: D, the height through which the load moves.
        lifts_per_minute: F, averaged over 15 minutes.
        duration: Lifting for up to 1 hour (`short`), 2 hours (`moderate`) or 8 (`long`).
        coupling: How well the load can be gripped.
        destination: The hands at the end, only if the load must be placed with care.
        units: `metric` or `us`.
    """
    require_between(0, load=load, travel=travel, lifts_per_minute=lifts_per_minute)
    require_among(CONSTANTS, units=units)
    require_among(_FREQUENCY_MULTIPLIERS, duration=duration)
    require_among(_COUPLING_MULTIPLIERS, coupling=coupling)
    unit = CONSTANTS[units]
    starts_high = origin.vertical >= unit.knuckle_height
    # The origin's height sets this at both ends.
    frequency = frequency_multiplier(lifts_per_minute, duration, starts_high)
    at_origin = multipliers_at(origin, travel, coupling, unit, frequency)
    at_destination = None
    if destination is not None:
        at_destination = multipliers_at(destination, travel, coupling, unit, frequency)
    return Lift(load, lifts_per_minute, duration, starts_high, at_origin, at_destination)


def multipliers_at(
    hands: Hands, travel: float, coupling: str, unit: Constants, frequency: float = 1
) -> Multipliers:
    """The terms of the equation at one end of a lift."""
    reach, height = max(hands.horizontal, unit.nearest), hands.vertical
    off_knuckles = abs(height - unit.knuckle_height)
    distance = 0.82 + unit.travel_term / travel if travel > unit.nearest else 1
    return Multipliers(
        load_constant=unit.load,
        horizontal=unit.nearest / reach if reach <= unit.furthest else 0,
        vertical=1 - unit.height_penalty * off_knuckles if height <= unit.highest else 0,
        distance=distance if travel <= unit.highest else 0,
        asymmetry=1 - 0.0032 * hands.asymmetry if hands.asymmetry <= 135 else 0,
        coupling=_COUPLING_MULTIPLIERS[coupling][height >= unit.knuckle_height],
        frequency=frequency,
    )


def composite_index(lifts: Sequence[Lift]) -> float:
    """The composite lifting index of a job made of several lifts."""
    if not lifts:
        raise InputError("A composite index needs at least one lift.")
    if any(math.isinf(each.lifting_index) for each in lifts):
        return math.inf
    return combined([_term(each) for each in lifts])


class Term(NamedTuple):
    """What the composite index needs to know of a lift."""

    single_task_index: float
    lifts_per_minute: float
    independent_index: float
    duration: Duration
    starts_high: bool

    def order(self) -> tuple[float, ...]:
        """Rounding keeps a tie a tie. The last key gives the higher composite index."""
        return -round(self.single_task_index, 12), -self.lifts_per_minute, self.independent_index


def _term(lift: Lift) -> Term:
    independent = lift.load / lift.frequency_independent_weight
    return Term(
        lift.lifting_index, lift.lifts_per_minute, independent, lift.duration, lift.starts_high
    )


def combined(terms: Sequence[Term]) -> float:
    worst, *others = sorted(terms, key=Term.order)
    index, frequency = worst.single_task_index, worst.lifts_per_minute
    for each in others:
        before = frequency_multiplier(frequency, each.duration, each.starts_high)
        frequency += each.lifts_per_minute
        after = frequency_multiplier(frequency, each.duration, each.starts_high)
        if not after:
            return math.inf
        index += each.independent_index * (1 / after - 1 / before)
    return index


def frequency_multiplier(lifts_per_minute: float, duration: Duration, high: bool) -> float:
    # A sum of frequencies may pass the table's end by a hair.
    if lifts_per_minute > _FREQUENCIES[-1] + 1e-8:
        return 0
    return interpolate(_FREQUENCIES, _FREQUENCY_MULTIPLIERS[duration][high], lifts_per_minute) / 100


@cache
def most_lifts(duration: Duration, high: bool) -> float:
    """A minute: the last entry of the table that is not zero."""
    return _FREQUENCIES[sum(map(bool, _FREQUENCY_MULTIPLIERS[duration][high])) - 1]
