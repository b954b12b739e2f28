"""The OCRA checklist and index, for the repetitive movements of one arm."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from ergobalance.base.errors import InputError
from ergobalance.ergonomics.inputs import interpolate, require_between

__all__ = ["Checklist", "Index", "checklist", "frequency_points", "index"]

# By half hours without recovery, from 0 to 8.
_RECOVERY_MULTIPLIERS = (
    *(1, 1.025, 1.05, 1.086, 1.12, 1.16, 1.2, 1.265, 1.33),
    *(1.4, 1.48, 1.58, 1.7, 1.83, 2, 2.25, 2.5),
)
_LONGEST_MINUTES = (120, 180, 240, 300, 360, 420, 480)
_DURATION_MULTIPLIERS = (0.5, 0.65, 0.75, 0.85, 0.925, 0.95, 1, 1.5)
_FREQUENCY_STARTS = (22.5, 27.5, 32.5, 37.5, 42.5, 47.5, 52.5, 57.5, 62.5, 67.5)
_POINTS_WITH_PAUSES = (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9)
_POINTS_WITHOUT_PAUSES = (0, 0.5, 1, 2, 4, 5, 6, 7, 8, 9, 10)
_REFERENCE_FREQUENCY = 30


@dataclass(frozen=True)
class Checklist:
    """A filled-in OCRA checklist.

    Args:
        posture: The points of the worst joint, plus those for stereotypy.
        points: The sum of all the points, before the multipliers.
        recovery_multiplier: For the hours without recovery. It is 1 in the classic checklist.
        duration_multiplier: For the minutes of repetitive work in a shift.
    """

    posture: float
    points: float
    recovery_multiplier: float
    duration_multiplier: float

    @property
    def score(self) -> float:
        """Returns the final score, which is what an `ocra_checklist` column holds."""
        return self.points * self.recovery_multiplier * self.duration_multiplier


@dataclass(frozen=True)
class Index:
    """The OCRA index of one task.

    Args:
        actions_per_minute: The technical actions that are done.
        recommended_per_minute: The most that are recommended.
    """

    actions_per_minute: float
    recommended_per_minute: float

    @property
    def index(self) -> float:
        """Returns the actions done divided by those recommended. It is infinite if none are."""
        recommended = self.recommended_per_minute
        return self.actions_per_minute / recommended if recommended else math.inf


def frequency_points(actions_per_minute: float, *, short_pauses_possible: bool) -> float:
    """Returns the checklist's points for dynamic actions.

    Args:
        actions_per_minute: The technical actions of one arm.
        short_pauses_possible: Whether the worker can interrupt the work briefly.
    """
    require_between(0, actions_per_minute=actions_per_minute)
    points = _POINTS_WITH_PAUSES if short_pauses_possible else _POINTS_WITHOUT_PAUSES
    return points[bisect_right(_FREQUENCY_STARTS, actions_per_minute)]


def checklist(
    *,
    net_minutes: float,
    frequency: float,
    force: float = 0,
    shoulder: float = 0,
    elbow: float = 0,
    wrist: float = 0,
    hand: float = 0,
    stereotypy: float = 0,
    additional: float = 0,
    hours_without_recovery: float | None = None,
    recovery_points: float | None = None,
) -> Checklist:
    """Returns the checklist for one arm, with its points added up.

    Give `hours_without_recovery` for the revised checklist, or `recovery_points` for the classic
    one. The two give different scores.

    Args:
        net_minutes: The minutes of repetitive work in a shift.
        frequency: The points for frequency, from 0 to 10, as `frequency_points` gives them.
        force: The points for force, from 0 to 64.
        shoulder: The points for the shoulder's posture, from 0 to 48.
        elbow: The points for the elbow's posture, from 0 to 8.
        wrist: The points for the wrist's posture, from 0 to 8.
        hand: The points for the grip, from 0 to 8.
        stereotypy: The points for repeating the same movements, from 0 to 3.
        additional: The points for additional factors, from 0 to 6.
        hours_without_recovery: The hours of a shift that lack an adequate break, from 0 to 8.
        recovery_points: The points for lack of recovery, from 0 to 10.
    """
    if (hours_without_recovery is None) == (recovery_points is None):
        raise InputError("Give either hours_without_recovery or recovery_points, and not both.")
    hours, recovery = hours_without_recovery or 0, recovery_points or 0
    require_between(0, 24 * 60, net_minutes=net_minutes)
    require_between(0, 10, frequency=frequency, recovery_points=recovery)
    require_between(0, 64, force=force)
    require_between(0, 48, shoulder=shoulder)
    require_between(0, 8, elbow=elbow, wrist=wrist, hand=hand, hours_without_recovery=hours)
    require_between(0, 3, stereotypy=stereotypy)
    require_between(0, 6, additional=additional)
    posture = max(shoulder, elbow, wrist, hand) + stereotypy
    return Checklist(
        posture=posture,
        points=recovery + frequency + force + posture + additional,
        recovery_multiplier=interpolate(range(17), _RECOVERY_MULTIPLIERS, 2 * hours),
        duration_multiplier=_DURATION_MULTIPLIERS[bisect_left(_LONGEST_MINUTES, net_minutes)],
    )


def index(
    *,
    actions_per_cycle: float,
    cycle_seconds: float,
    force: float,
    posture: float,
    repetitiveness: float,
    additional: float,
    recovery: float,
    duration: float,
) -> Index:
    """Returns the index of one task. Its multipliers are inputs, since sources disagree on them.

    Args:
        actions_per_cycle: The technical actions of one arm in a cycle.
        cycle_seconds: The length of a cycle.
        force: The multiplier for force, from 0 to 1.
        posture: The multiplier for posture, from 0 to 1.
        repetitiveness: The multiplier for repeating the same movements, from 0 to 1.
        additional: The multiplier for additional factors, from 0 to 1.
        recovery: The multiplier for lack of recovery, from 0 to 1.
        duration: The multiplier for the length of repetitive work in a shift, from 0 to 2.
    """
    require_between(0, actions_per_cycle=actions_per_cycle, cycle_seconds=cycle_seconds)
    require_between(0, 1, force=force, posture=posture, repetitiveness=repetitiveness)
    require_between(0, 1, additional=additional, recovery=recovery)
    require_between(0, 2, duration=duration)
    if not cycle_seconds:
        raise InputError("cycle_seconds must be above 0.")
    multipliers = force * posture * repetitiveness * additional * recovery * duration
    return Index(60 * actions_per_cycle / cycle_seconds, _REFERENCE_FREQUENCY * multipliers)
