"""The indices that are worked out for a station as a whole, from its tasks' raw exposures."""

from ergobalance.ergonomics.indices.lifting import LiftingIndex
from ergobalance.ergonomics.indices.noise import Noise
from ergobalance.ergonomics.indices.repetition import OcraIndex
from ergobalance.ergonomics.indices.vibration import Vibration

INDICES = {each.factor: each for each in (LiftingIndex(), OcraIndex(), Noise(), Vibration())}
