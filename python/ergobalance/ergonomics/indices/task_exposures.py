"""One task's exposures, and what is wrong with them."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ergobalance.base.errors import listing
from ergobalance.base.exact import plain
from ergobalance.base.kinds import Kind
from ergobalance.base.read_only import EMPTY, ReadOnlyDict
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.indices.base import Cells, Exposure
from ergobalance.ergonomics.indices.exposures import COLUMNS, column_of
from ergobalance.ergonomics.indices.products import Name, Products, TaskCells, name_of, needing

OWN_EXPOSURES_RELEASE = 3
"""The first release that had a product's own exposures."""


def exposure_faults(cells: Cells, times: Mapping[str, float]) -> Iterator[tuple[str, str]]:
    """Yields each cell to mend, with what is wrong there. `times` are the task's, by product."""
    products = tuple(times)
    faults = [
        (name, each) for name, value in cells.items() for each in _faults(name, value, products)
    ]
    if faults or not products:
        yield from faults or _misfits(cells)
        return
    first_names: dict[Name, str] = {}
    for name in cells:
        if (first := first_names.setdefault(name_of(name, products), name)) != name:
            yield name, f"it is the same exposure as {first}. Give only one of them."
    yield from _misfits_by_product(TaskCells.of(cells, products), needing(times))


def _faults(name: object, value: Any, products: Products) -> Iterable[str]:
    if not (isinstance(name, str) and (found := column_of(name_of(name, products).column))):
        fault = f"there is no such exposure. They are {', '.join(COLUMNS)}."
        if products:
            return [f"{fault} Each may end in a product's name: {listing(products, 30)}."]
        return [fault]
    kind = found[1].kind
    # A long line has many cells, and nearly all are plain numbers.
    if type(value) in (int, float) and isinstance(kind, Exposure) and 0 <= value <= kind.most:
        return ()
    return kind.faults("it", value)


def _misfits(cells: Cells) -> Iterator[tuple[str, str]]:
    """Yields the faults of valid cells that do not fit together."""
    return (fault for index in INDICES.values() for fault in index.task_faults(cells))


def _misfits_by_product(cells: TaskCells, products: Iterable[str]) -> Iterator[tuple[str, str]]:
    if not cells.own:
        yield from _misfits(cells.plain)
        return
    concerned: dict[tuple[str, str], list[str]] = {}
    for product in products:
        for column, fault in _misfits(cells.for_product(product)):
            name = f"{column}_{product}" if column in cells.own.get(product, ()) else column
            concerned.setdefault((name, fault), []).append(product)
    for (name, fault), names in concerned.items():
        yield name, f"for {listing(names)}, {fault}"


class Exposures(Kind):
    """The exposures, by column, of a task that has these times by product."""

    def __init__(self, times: Mapping[str, float] = EMPTY) -> None:
        self.times = {str(product): time for product, time in times.items()}

    def faults(self, subject: str, value: Any) -> Iterable[str]:
        if not isinstance(value, Mapping):
            return [f"give {subject} as a mapping by column, not as {value!r}."]
        return (f"{name}: {fault}" for name, fault in exposure_faults(value, self.times))

    def converted(self, value: Cells) -> Cells | None:
        products = tuple(self.times)
        names = [name_of(name, products).spelt(products) for name in value] if products else value
        cells = (cell if isinstance(cell, str) else plain(cell) for cell in value.values())
        return ReadOnlyDict(zip(names, cells, strict=True)) or None

    def release_of(self, value: Cells) -> int:
        columns = map(column_of, value)
        return max(found[1].release if found else OWN_EXPOSURES_RELEASE for found in columns)
