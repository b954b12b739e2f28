"""Posture, as RULA and REBA score it."""

from ergobalance.ergonomics.scores.task_score import TaskScore

RULA = TaskScore(
    column="rula",
    headers="rula",
    help="RULA grand score from 1 to 7. Empty where it does not apply.",
    title="RULA score",
    factor="posture",
    bands=(2, 4, 6),
    highest=7,
    is_whole=True,
)
# It has no other headers: release 1 ignored such columns, and its programs must keep their lines.
REBA = TaskScore(
    column="reba",
    help="REBA score from 1 to 15. Empty where it does not apply.",
    release=2,
    title="REBA score",
    factor="posture",
    bands=(3, 7, 10),
    highest=15,
    is_whole=True,
)
