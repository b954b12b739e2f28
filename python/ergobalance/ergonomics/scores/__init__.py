"""The assessment methods that give each task a score."""

from ergobalance.ergonomics.scores.lifting import LIFTING_INDEX
from ergobalance.ergonomics.scores.posture import REBA, RULA
from ergobalance.ergonomics.scores.repetition import OCRA_CHECKLIST, OCRA_INDEX

SCORES = {each.column: each for each in (RULA, REBA, OCRA_CHECKLIST, OCRA_INDEX, LIFTING_INDEX)}
