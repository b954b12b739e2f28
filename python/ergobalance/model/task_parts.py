"""The parts in which the indices count a line's tasks: one for a task, or one for each product."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ergobalance.base.read_only import EMPTY
from ergobalance.ergonomics.indices.base import Cells
from ergobalance.ergonomics.indices.products import TaskCells, needing
from ergobalance.model.task import Task


class Part(NamedTuple):
    """A whole task, or one product's work in a task that has products' own exposures."""

    task: int
    """The task's position."""
    time: float
    cells: Cells
    product: str | None = None
    share: float = 1
    """The share of the units that it is done on."""


def parts_of(tasks: Sequence[Task], shares: Mapping[str, float]) -> Iterator[Part]:
    """Yields the parts in the tasks' order. A product without a share has none."""
    products = tuple(tasks[0].product_times)
    for position, task in enumerate(tasks):
        if not (products and task.exposures):
            yield Part(position, task.time, task.exposures or EMPTY)
            continue
        cells, times = TaskCells.of(task.exposures, products), task.product_times
        if not cells.own:
            yield Part(position, task.time, cells.plain)
            continue
        for product in filter(shares.__contains__, needing(times)):
            yield Part(
                position, times[product], cells.for_product(product), product, shares[product]
            )
