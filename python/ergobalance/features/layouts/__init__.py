"""The shapes that a line can have."""

from ergobalance.features.layouts.straight import Straight
from ergobalance.features.layouts.two_sided.layout import TwoSided
from ergobalance.features.layouts.u_line import ULine

LAYOUTS = {layout.name: layout for layout in (Straight(), ULine(), TwoSided())}
