"""Links as pairs of cells, whatever form they were written in."""

from dataclasses import dataclass
from typing import NamedTuple

from ergobalance.base.finding import Finding
from ergobalance.formats.sheet import Cell, Sheet

HEADER_PAIRS = (("from", "to"), ("from", "task"), ("task", "to"))
"""Which header holds the earlier task, and which the later."""


class End(NamedTuple):
    """The cell that holds one end of a link, and where it is."""

    cell: Cell
    row: int
    column: int


@dataclass(frozen=True)
class EdgeList:
    """The links of an edge list or a matrix, and the sheet that they stand on."""

    sheet: Sheet
    pairs: list[tuple[End, End]]
    """The earlier task or tasks, then the later."""
    has_header: bool = True
    """Without a known one, the first pair may be a header."""
    assumed: Finding | None = None
    """The warning about what had to be assumed, if anything."""
