"""A station's mean category, for a reader."""

from ergobalance.base.text import Banded

_LEVEL_ENDS = (2, 3, 4)
_NOISE = 1e-12


def rounded_category(category: float) -> Banded:
    """Returns a risk ÷ the cycle as every report shows it: within its own level."""
    return Banded.of(category, _LEVEL_ENDS, _NOISE)
