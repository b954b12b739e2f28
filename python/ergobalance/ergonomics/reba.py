"""Rapid Entire Body Assessment, for one side of the body in one posture.

Angles are in degrees, forward positive. An angle on a boundary takes the lower score.
"""

from bisect import bisect_left
from dataclasses import dataclass

from ergobalance.ergonomics.inputs import angle_band, require_among, require_between
from ergobalance.ergonomics.rula import upper_arm_score

__all__ = [
    "Assessment",
    "assess",
    "legs_score",
    "load_score",
    "lower_arm_score",
    "neck_score",
    "trunk_score",
    "upper_arm_score",
    "wrist_score",
]

# By neck and trunk; each row runs through the scores of the legs.
_TABLE_A = (
    ("1234", "2345", "2456", "3567", "4678"),
    ("1234", "3456", "4567", "5678", "6789"),
    ("3356", "4567", "5678", "6789", "7899"),
)
# By lower arm and upper arm; each row runs through the scores of the wrist.
_TABLE_B = (
    ("122", "123", "345", "455", "678", "788"),
    ("123", "234", "455", "567", "788", "899"),
)
# By score A; each row runs through score B.
_TABLE_C = (
    (1, 1, 1, 2, 3, 3, 4, 5, 6, 7, 7, 7),
    (1, 2, 2, 3, 4, 4, 5, 6, 6, 7, 7, 8),
    (2, 3, 3, 3, 4, 5, 6, 7, 7, 8, 8, 8),
    (3, 4, 4, 4, 5, 6, 7, 8, 8, 9, 9, 9),
    (4, 4, 4, 5, 6, 7, 8, 8, 9, 9, 9, 9),
    (6, 6, 6, 7, 8, 8, 9, 9, 10, 10, 10, 10),
    (7, 7, 7, 8, 9, 9, 9, 10, 10, 11, 11, 11),
    (8, 8, 8, 9, 10, 10, 10, 10, 10, 11, 11, 11),
    (9, 9, 9, 10, 10, 10, 11, 11, 11, 12, 12, 12),
    (10, 10, 10, 11, 11, 11, 11, 12, 12, 12, 12, 12),
    (11, 11, 11, 11, 12, 12, 12, 12, 12, 12, 12, 12),
    (12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12),
)


@dataclass(frozen=True)
class Assessment:
    table_a: int
    table_b: int
    score_a: int
    score_b: int
    table_c: int
    score: int
    """From 1 to 15: what a `reba` column holds."""

    @property
    def action_level(self) -> int:
        """From 0 (negligible) to 4 (very high)."""
        return bisect_left((1, 3, 7, 10), self.score)


def assess(
    *,
    trunk: int,
    neck: int,
    legs: int,
    upper_arm: int,
    lower_arm: int,
    wrist: int,
    load: int = 0,
    coupling: int = 0,
    activity: int = 0,
) -> Assessment:
    """Combine the segment scores.

    `coupling` runs from 0 for a good grip to 3 for an unacceptable one. `activity` has a point for
    each of these: a posture held over a minute, small movements repeated over four times a minute,
    and rapid large changes or an unstable base.
    """
    require_among(range(1, 7), upper_arm=upper_arm)
    require_among(range(1, 6), trunk=trunk)
    require_among(range(1, 5), legs=legs)
    require_among(range(1, 4), neck=neck, wrist=wrist)
    require_among(range(1, 3), lower_arm=lower_arm)
    require_among(range(4), load=load, coupling=coupling, activity=activity)
    table_a = int(_TABLE_A[int(neck) - 1][int(trunk) - 1][int(legs) - 1])
    table_b = int(_TABLE_B[int(lower_arm) - 1][int(upper_arm) - 1][int(wrist) - 1])
    score_a, score_b = int(table_a + load), int(table_b + coupling)
    table_c = _TABLE_C[score_a - 1][score_b - 1]
    return Assessment(table_a, table_b, score_a, score_b, table_c, int(table_c + activity))


def trunk_score(degrees: float, *, twisted_or_sideways: bool = False) -> int:
    band = angle_band(abs(degrees), 0, 20, 60)
    return (min(band, 3) if degrees < 0 else band) + twisted_or_sideways


def neck_score(degrees: float, *, twisted_or_sideways: bool = False) -> int:
    return max(angle_band(degrees, 20), 1 + (degrees < 0)) + twisted_or_sideways


def legs_score(knee_degrees: float = 0, *, one_leg_or_unstable: bool = False) -> int:
    return angle_band(knee_degrees, 30, 60) + one_leg_or_unstable


def lower_arm_score(degrees: float) -> int:
    require_between(0, 180, degrees=degrees)
    return 1 if 60 <= degrees <= 100 else 2


def wrist_score(degrees: float, *, deviated_or_twisted: bool = False) -> int:
    return angle_band(abs(degrees), 15) + deviated_or_twisted


def load_score(kilograms: float, *, shock: bool = False) -> int:
    require_between(0, kilograms=kilograms)
    return (kilograms >= 5) + (kilograms > 10) + shock
