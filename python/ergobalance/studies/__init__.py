"""Many solves at once."""

from ergobalance.studies.sweeping import sweep

__all__ = ["sweep"]
