"""Rapid Upper Limb Assessment, for one side of the body in one posture.

Angles are in degrees, forward positive. An angle on a boundary takes the lower score.
"""

from dataclasses import dataclass

from ergobalance.ergonomics.inputs import angle_band, point_each, require_among, require_between

__all__ = [
    "Assessment",
    "assess",
    "force_score",
    "lower_arm_score",
    "neck_score",
    "trunk_score",
    "upper_arm_score",
    "wrist_score",
]

# By upper arm and lower arm; each row runs through the wrist scores, twist 1 then twist 2.
_TABLE_A = (
    ("12222333", "22223333", "23333344"),
    ("23333444", "33333444", "34444455"),
    ("33444455", "34444455", "44444555"),
    ("44444555", "44444555", "44455566"),
    ("55555667", "56666777", "66677778"),
    ("77777889", "88888999", "99999999"),
)
# By neck; each row runs through the trunk scores, legs 1 then legs 2.
_TABLE_B = (
    "132334556677",
    "232345556777",
    "333445566777",
    "555667777788",
    "777778888888",
    "888888899999",
)
# By score C; each row runs through score D.
TABLE_C = ("1233455", "2234455", "3334456", "3334566", "4445677", "4456677", "5566777", "5567777")


@dataclass(frozen=True)
class Assessment:
    """The RULA score of one posture, with the steps that lead to it.

    Args:
        table_a: The posture score of the arm and wrist.
        table_b: The posture score of the neck, trunk and legs.
        score_c: Table A plus the arm's muscle and force scores.
        score_d: Table B plus the body's muscle and force scores.
        score: The grand score, from 1 to 7. It is what a `rula` column holds.
    """

    table_a: int
    table_b: int
    score_c: int
    score_d: int
    score: int

    @property
    def action_level(self) -> int:
        """Returns the action level, from 1 (acceptable) to 4 (change at once)."""
        return (self.score + 1) // 2


def assess(
    *,
    upper_arm: int,
    lower_arm: int,
    wrist: int,
    wrist_twist: int,
    neck: int,
    trunk: int,
    legs: int,
    arm_muscle: int = 0,
    arm_force: int = 0,
    body_muscle: int = 0,
    body_force: int = 0,
) -> Assessment:
    """Returns the assessment that the scores of the body's segments give together.

    Args:
        upper_arm: From 1 to 6, as `upper_arm_score` gives it.
        lower_arm: From 1 to 3, as `lower_arm_score` gives it.
        wrist: From 1 to 4, as `wrist_score` gives it.
        wrist_twist: 2 near the end of its range, and otherwise 1.
        neck: From 1 to 6, as `neck_score` gives it.
        trunk: From 1 to 6, as `trunk_score` gives it.
        legs: 1 if they are supported and balanced, and otherwise 2.
        arm_muscle: 1 if the arm's posture is held over a minute or repeated four times a minute.
        arm_force: From 0 to 3, as `force_score` gives it for the arm.
        body_muscle: As `arm_muscle`, for the neck, trunk and legs.
        body_force: As `arm_force`, for the neck, trunk and legs.
    """
    require_among(range(1, 7), upper_arm=upper_arm, neck=neck, trunk=trunk)
    require_among(range(1, 5), wrist=wrist)
    require_among(range(1, 4), lower_arm=lower_arm)
    require_among(range(1, 3), wrist_twist=wrist_twist, legs=legs)
    require_among(range(2), arm_muscle=arm_muscle, body_muscle=body_muscle)
    require_among(range(4), arm_force=arm_force, body_force=body_force)
    row_a = _TABLE_A[int(upper_arm) - 1][int(lower_arm) - 1]
    table_a = int(row_a[int(2 * wrist + wrist_twist) - 3])
    table_b = int(_TABLE_B[int(neck) - 1][int(2 * trunk + legs) - 3])
    score_c = int(table_a + arm_muscle + arm_force)
    score_d = int(table_b + body_muscle + body_force)
    score = int(TABLE_C[min(score_c, 8) - 1][min(score_d, 7) - 1])
    return Assessment(table_a, table_b, score_c, score_d, score)


def upper_arm_score(
    degrees: float, *, raised: bool = False, abducted: bool = False, supported: bool = False
) -> int:
    """Returns the upper arm's score, from 1 to 6.

    Args:
        degrees: How far the arm is lifted forward from hanging down. Backward is negative.
        raised: Whether the shoulder is raised.
        abducted: Whether the arm is held out to the side.
        supported: Whether the arm is supported, or the worker leans on it.
    """
    base = 2 if degrees < -20 else angle_band(degrees, 20, 45, 90)
    return max(1, base + point_each(raised, abducted) - point_each(supported))


def lower_arm_score(degrees: float, *, across_or_out: bool = False) -> int:
    """Returns the lower arm's score, from 1 to 3.

    Args:
        degrees: How far the elbow is bent, from 0 to 180.
        across_or_out: Whether the arm works across the body's midline or out to the side.
    """
    require_between(0, 180, degrees=degrees)
    return (1 if 60 <= degrees <= 100 else 2) + point_each(across_or_out)


def wrist_score(degrees: float, *, bent_sideways: bool = False) -> int:
    """Returns the wrist's score, from 1 to 4.

    Args:
        degrees: How far the wrist bends up or down.
        bent_sideways: Whether it is also bent to the side.
    """
    return angle_band(abs(degrees), 0, 15) + point_each(bent_sideways)


def neck_score(degrees: float, *, twisted: bool = False, bent_sideways: bool = False) -> int:
    """Returns the neck's score, from 1 to 6.

    Args:
        degrees: How far the neck bends forward. Backward is negative.
        twisted: Whether it is also twisted.
        bent_sideways: Whether it is also bent to the side.
    """
    return (4 if degrees < 0 else angle_band(degrees, 10, 20)) + point_each(twisted, bent_sideways)


def trunk_score(degrees: float, *, twisted: bool = False, bent_sideways: bool = False) -> int:
    """Returns the trunk's score, from 1 to 6.

    Args:
        degrees: How far the trunk bends forward from upright.
        twisted: Whether it is also twisted.
        bent_sideways: Whether it is also bent to the side.
    """
    return angle_band(degrees, 0, 20, 60) + point_each(twisted, bent_sideways)


def force_score(kilograms: float, *, static_or_repeated: bool = False, shock: bool = False) -> int:
    """Returns the score for the load or force, from 0 to 3.

    Args:
        kilograms: The load, or the force that is applied.
        static_or_repeated: Whether it is held or repeated, and not only occasional.
        shock: Whether the force comes as a shock or builds up rapidly.
    """
    require_between(0, kilograms=kilograms)
    if shock:
        return 3
    if kilograms < 2:
        return 0
    return (1 if kilograms <= 10 else 2) + point_each(static_or_repeated)
