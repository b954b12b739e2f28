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
    """The constants of the lifting equation in one system of units."""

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
    """Where the hands are at one end of a lift, in centimetres or inches.

    Args:
        horizontal: H, the distance out from the point between the ankles.
        vertical: V, the height above the floor.
        asymmetry: A, the degrees from straight ahead.
    """

    horizontal: float
    vertical: float
    asymmetry: float = 0

    def __post_init__(self) -> None:
        require_between(0, **asdict(self))


@dataclass(frozen=True)
class Multipliers:
    """The terms of the equation at one end of a lift. Each multiplier is from 0 to 1.

    Args:
        load_constant: LC, the weight recommended for an ideal lift.
        horizontal: HM, for the reach.
        vertical: VM, for the height of the hands.
        distance: DM, for the height through which the load moves.
        asymmetry: AM, for the angle from straight ahead.
        coupling: CM, for the grip.
        frequency: FM, for how often and how long the lifting goes on.
    """

    load_constant: float
    horizontal: float
    vertical: float
    distance: float
    asymmetry: float
    coupling: float
    frequency: float

    @property
    def frequency_independent_weight(self) -> float:
        """Returns the recommended weight at this end, without the frequency multiplier."""
        posture = self.horizontal * self.vertical * self.distance * self.asymmetry
        return self.load_constant * posture * self.coupling

    @property
    def recommended_weight(self) -> float:
        """Returns the recommended weight limit at this end: the product of all the terms."""
        return self.frequency_independent_weight * self.frequency


@dataclass(frozen=True)
class Lift:
    """An assessed lift. Outside the equation's limits its weight is 0 and its index infinite.

    Args:
        load: The weight lifted.
        lifts_per_minute: F, averaged over 15 minutes.
        duration: How long the lifting goes on: `short`, `moderate` or `long`.
        starts_high: Whether the hands start at knuckle height or above.
        origin: The terms at the start.
        destination: The terms at the end, or `None` if that was not assessed.
    """

    load: float
    lifts_per_minute: float
    duration: Duration
    starts_high: bool
    origin: Multipliers
    destination: Multipliers | None

    @property
    def frequency_independent_weight(self) -> float:
        """Returns the recommended weight at the worse end, without the frequency multiplier."""
        ends = (self.origin, self.destination or self.origin)
        return min(end.frequency_independent_weight for end in ends)

    @property
    def recommended_weight(self) -> float:
        """Returns the recommended weight limit at the worse end."""
        return self.frequency_independent_weight * self.origin.frequency

    @property
    def lifting_index(self) -> float:
        """Returns the load divided by the recommended weight limit."""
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
    """Returns the assessment of one lift, in kilograms and centimetres or in pounds and inches.

    Args:
        load: The weight lifted.
        origin: The hands at the start.
        travel: D, the height through which the load moves.
        lifts_per_minute: F, averaged over 15 minutes.
        duration: Lifting for up to 1 hour (`short`), 2 hours (`moderate`) or 8 (`long`).
        coupling: How well the load can be gripped.
        destination: The hands at the end, only if the load must be placed with care.
        units: `metric`, or `us` for pounds and inches.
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
    """Returns the terms of the equation at one end of a lift."""
    reach, height = max(hands.horizontal, unit.nearest), hands.vertical
    off_knuckles = abs(height - unit.knuckle_height)
    distance = 0.82 + unit.travel_term / travel if travel > unit.nearest else 1
    low_coupling, high_coupling = _COUPLING_MULTIPLIERS[coupling]
    return Multipliers(
        load_constant=unit.load,
        horizontal=unit.nearest / reach if reach <= unit.furthest else 0,
        vertical=1 - unit.height_penalty * off_knuckles if height <= unit.highest else 0,
        distance=distance if travel <= unit.highest else 0,
        asymmetry=1 - 0.0032 * hands.asymmetry if hands.asymmetry <= 135 else 0,
        coupling=high_coupling if height >= unit.knuckle_height else low_coupling,
        frequency=frequency,
    )


def composite_index(lifts: Sequence[Lift]) -> float:
    """Returns the composite lifting index of a job made of several lifts.

    Args:
        lifts: The job's lifts, each as `lift` returns it.
    """
    if not lifts:
        raise InputError("A composite index needs at least one lift.")
    if any(math.isinf(lift.lifting_index) for lift in lifts):
        return math.inf
    return combined([_term(lift) for lift in lifts])


class Term(NamedTuple):
    """One lift, reduced to the numbers that the composite index needs."""

    single_task_index: float
    lifts_per_minute: float
    independent_index: float
    duration: Duration
    starts_high: bool

    def order(self) -> tuple[float, ...]:
        """Returns a sort key that puts the hardest lift first.

        Rounding keeps a tie a tie. The last key gives the higher composite index.
        """
        return -round(self.single_task_index, 12), -self.lifts_per_minute, self.independent_index


def _term(lift: Lift) -> Term:
    independent = lift.load / lift.frequency_independent_weight
    return Term(
        lift.lifting_index, lift.lifts_per_minute, independent, lift.duration, lift.starts_high
    )


def combined(terms: Sequence[Term]) -> float:
    """Returns the composite index: the hardest lift's index, plus what each other lift adds."""
    worst, *others = sorted(terms, key=Term.order)
    index, frequency = worst.single_task_index, worst.lifts_per_minute
    for term in others:
        before = frequency_multiplier(frequency, term.duration, term.starts_high)
        frequency += term.lifts_per_minute
        after = frequency_multiplier(frequency, term.duration, term.starts_high)
        if not after:
            return math.inf
        index += term.independent_index * (1 / after - 1 / before)
    return index


def frequency_multiplier(lifts_per_minute: float, duration: Duration, high: bool) -> float:
    """Returns FM from NIOSH's table. `high` is for hands at knuckle height or above."""
    # A sum of frequencies may pass the table's end by a hair.
    if lifts_per_minute > _FREQUENCIES[-1] + 1e-8:
        return 0
    return interpolate(_FREQUENCIES, _frequency_column(duration, high), lifts_per_minute) / 100


@cache
def most_lifts(duration: Duration, high: bool) -> float:
    """Returns the most lifts a minute for which the frequency multiplier is not zero."""
    column = zip(_FREQUENCIES, _frequency_column(duration, high), strict=True)
    return max(frequency for frequency, multiplier in column if multiplier)


def _frequency_column(duration: Duration, high: bool) -> Sequence[int]:
    for_low_hands, for_high_hands = _FREQUENCY_MULTIPLIERS[duration]
    return for_high_hands if high else for_low_hands
