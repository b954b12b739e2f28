"""Assessment methods, and the categories and levels that their scores lead to.

The calculators load on demand: `from ergobalance.ergonomics import niosh, ocra, reba, rula`.
"""

from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.levels import Level

__all__ = ["Bands", "Level"]
