"""The indices that are worked out for a station as a whole, from its tasks' raw exposures."""

from ergobalance.indices.lifting import LiftingIndex
from ergobalance.indices.noise import Noise
from ergobalance.indices.repetition import OcraIndex
from ergobalance.indices.vibration import Vibration

INDICES = {each.factor: each for each in (LiftingIndex(), OcraIndex(), Noise(), Vibration())}
