"""Posture, as RULA and REBA score it."""

from ergobalance.ergonomics.scores.task_score import TaskScore

RULA = TaskScore(
    column="rula",
    headers="rula",
    title="RULA score",
    factor="posture",
    bands=(2, 4, 6),
    highest=7,
    is_whole=True,
)
# It has no other headers: release 1 ignored such columns, and its programs must keep their lines.
REBA = TaskScore(
    column="reba", title="REBA score", factor="posture", bands=(3, 7, 10), highest=15, is_whole=True
)
