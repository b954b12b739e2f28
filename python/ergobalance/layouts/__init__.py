"""The shapes that a line can have."""

from ergobalance.layouts.straight import Straight
from ergobalance.layouts.two_sided.layout import TwoSided
from ergobalance.layouts.u_line import ULine

LAYOUTS = {layout.name: layout for layout in (Straight(), ULine(), TwoSided())}
