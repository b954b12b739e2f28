"""Repetitive movement, as OCRA scores it. Category 3 starts where its red zone does."""

from dataclasses import replace
from decimal import Decimal

from ergobalance.ergonomics.scores.task_score import TaskScore

OCRA_INDEX = TaskScore(
    column="ocra_index",
    headers="ocraindex indiceocra ocraindeksi ocraendeksi",
    help="The OCRA index of the task by itself. Empty where it does not apply.",
    title="OCRA index",
    factor="repetition",
    bands=(2.2, 3.5, 9),
    step=Decimal("0.1"),  # Its bands are published to one decimal, with gaps between them.
    gathering=("repetitive tasks", "OCRA index"),
)
OCRA_CHECKLIST = replace(
    OCRA_INDEX,
    column="ocra_checklist",
    headers="ocrachecklist checklistocra ocracheckliste ocrakontrollistesi",
    help="OCRA checklist score. Empty where it does not apply.",
    title="OCRA checklist score",
    bands=(7.5, 11, 22.5),
    highest=500,  # The largest items and multipliers give 491.25.
)
