"""Many solves at once."""

from ergobalance.studies.batching import Batch, batch
from ergobalance.studies.sweeping import sweep

__all__ = ["Batch", "batch", "sweep"]
