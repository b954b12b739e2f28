"""Rapid Entire Body Assessment, for one side of the body in one posture.

Angles are in degrees, forward positive. An angle on a boundary takes the lower score.
"""

from bisect import bisect_left
from dataclasses import dataclass

from ergobalance.ergonomics.inputs import angle_band, point_each, require_among, require_between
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
    """The REBA score of one posture, with the steps that lead to it.

    Args:
        table_a: The score of the trunk, neck and legs.
        table_b: The score of the upper arm, lower arm and wrist.
        score_a: Table A plus the load.
        score_b: Table B plus the coupling.
        table_c: Scores A and B combined.
        score: Table C plus the activity, from 1 to 15. It is what a `reba` column holds.
    """

    table_a: int
    table_b: int
    score_a: int
    score_b: int
    table_c: int
    score: int

    @property
    def action_level(self) -> int:
        """Returns the action level, from 0 (negligible) to 4 (very high)."""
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
    """Returns the assessment that the scores of the body's segments give together.

    Args:
        trunk: From 1 to 5, as `trunk_score` gives it.
        neck: From 1 to 3, as `neck_score` gives it.
        legs: From 1 to 4, as `legs_score` gives it.
        upper_arm: From 1 to 6, as `upper_arm_score` gives it.
        lower_arm: 1 or 2, as `lower_arm_score` gives it.
        wrist: From 1 to 3, as `wrist_score` gives it.
        load: From 0 to 3, as `load_score` gives it.
        coupling: From 0 for a good grip to 3 for an unacceptable one.
        activity: A point for each of these: a posture held over a minute, small movements repeated
            over four times a minute, and rapid large changes or an unstable base.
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
    """Returns the trunk's score, from 1 to 5.

    Args:
        degrees: How far the trunk bends forward from upright. Backward is negative.
        twisted_or_sideways: Whether it is also twisted or bent to the side.
    """
    band = angle_band(abs(degrees), 0, 20, 60)
    return (min(band, 3) if degrees < 0 else band) + point_each(twisted_or_sideways)


def neck_score(degrees: float, *, twisted_or_sideways: bool = False) -> int:
    """Returns the neck's score, from 1 to 3.

    Args:
        degrees: How far the neck bends forward. Backward is negative.
        twisted_or_sideways: Whether it is also twisted or bent to the side.
    """
    band = angle_band(degrees, 20)
    return (2 if degrees < 0 else band) + point_each(twisted_or_sideways)


def legs_score(knee_degrees: float = 0, *, one_leg_or_unstable: bool = False) -> int:
    """Returns the legs' score, from 1 to 4.

    Args:
        knee_degrees: How far the knees are bent.
        one_leg_or_unstable: Whether the weight is on one leg, or the posture is unstable.
    """
    return angle_band(knee_degrees, 30, 60) + point_each(one_leg_or_unstable)


def lower_arm_score(degrees: float) -> int:
    """Returns the lower arm's score, 1 or 2.

    Args:
        degrees: How far the elbow is bent, from 0 to 180.
    """
    require_between(0, 180, degrees=degrees)
    return 1 if 60 <= degrees <= 100 else 2


def wrist_score(degrees: float, *, deviated_or_twisted: bool = False) -> int:
    """Returns the wrist's score, from 1 to 3.

    Args:
        degrees: How far the wrist bends up or down.
        deviated_or_twisted: Whether it is also bent to the side or twisted.
    """
    return angle_band(abs(degrees), 15) + point_each(deviated_or_twisted)


def load_score(kilograms: float, *, shock: bool = False) -> int:
    """Returns the score for the load or force, from 0 to 3.

    Args:
        kilograms: The load, or the force that is applied.
        shock: Whether the force comes as a shock or builds up rapidly.
    """
    require_between(0, kilograms=kilograms)
    return point_each(kilograms >= 5, kilograms > 10, shock)
