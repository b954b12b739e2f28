"""The shapes that a line can have."""

from ergobalance.features.layouts.layout import Layout
from ergobalance.features.layouts.parallel import Parallel
from ergobalance.features.layouts.straight import Straight
from ergobalance.features.layouts.two_sided.feature import TwoSided
from ergobalance.features.layouts.u_line import ULine
from ergobalance.model.problem import Problem

LAYOUTS: dict[str, type[Layout]] = {"straight": Straight, "u": ULine, "two-sided": TwoSided}


def layout_of(problem: Problem) -> Layout:
    """Returns the problem's layout."""
    return Parallel(problem) if problem.parallel else LAYOUTS[problem.layout](problem)
