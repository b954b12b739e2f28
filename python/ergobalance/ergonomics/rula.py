"""Rapid Upper Limb Assessment, for one side of the body in one posture.

Angles are in degrees, forward positive. An angle on a boundary takes the lower score.
"""

from dataclasses import dataclass

from ergobalance.ergonomics.inputs import angle_band, require_among, require_between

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
    table_a: int
    table_b: int
    score_c: int
    score_d: int
    score: int
    """The grand score, from 1 to 7: what a `rula` column holds."""

    @property
    def action_level(self) -> int:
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
    """Combine the segment scores.

    `wrist_twist` is 2 near the end of its range, and `legs` is 2 unless they are supported and
    balanced; otherwise each is 1. A muscle score is 1 for a posture held over a minute or repeated
    four times a minute.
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
    base = 2 if degrees < -20 else angle_band(degrees, 20, 45, 90)
    return max(1, base + raised + abducted - supported)


def lower_arm_score(degrees: float, *, across_or_out: bool = False) -> int:
    require_between(0, 180, degrees=degrees)
    return (1 if 60 <= degrees <= 100 else 2) + across_or_out


def wrist_score(degrees: float, *, bent_sideways: bool = False) -> int:
    return angle_band(abs(degrees), 0, 15) + bent_sideways


def neck_score(degrees: float, *, twisted: bool = False, bent_sideways: bool = False) -> int:
    return (4 if degrees < 0 else angle_band(degrees, 10, 20)) + twisted + bent_sideways


def trunk_score(degrees: float, *, twisted: bool = False, bent_sideways: bool = False) -> int:
    return angle_band(degrees, 0, 20, 60) + twisted + bent_sideways


def force_score(kilograms: float, *, static_or_repeated: bool = False, shock: bool = False) -> int:
    require_between(0, kilograms=kilograms)
    if shock:
        return 3
    return 0 if kilograms < 2 else (1 if kilograms <= 10 else 2) + static_or_repeated
