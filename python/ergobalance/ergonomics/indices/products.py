"""Each product's own exposures, whose names end in the product's, as `lift_load_Cargo` does."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from ergobalance.ergonomics.indices.base import Cells
from ergobalance.ergonomics.indices.exposures import column_of

ARMS = ("left", "right")
Products = tuple[str, ...]
# Where a product is called Left or Right, this is how a name tells an arm from it.
_ARM_IN_BRACKETS = re.compile(r"(\w+) \((left|right)\)")
_LEAST_LIKENESS = 0.7


class Name(NamedTuple):
    """What the name of an exposure stands for."""

    column: str
    product: str | None = None
    """`None` for a plain cell, which holds for every product."""

    def spelt(self, products: Products) -> str:
        """Returns the name that `name_of` reads as this one."""
        if self.product is not None:
            return f"{self.column}_{self.product}"
        stem, _, arm = self.column.rpartition("_")
        is_taken = arm in ARMS and name_of(self.column, products).product
        return f"{stem} ({arm})" if is_taken else self.column


@lru_cache(maxsize=1 << 14)
def name_of(name: str, products: Products) -> Name:
    """Returns the column and the product in a name. The longest product that fits is taken."""
    for gap in re.finditer("_", name) if products else ():
        column, suffix = name[: gap.start()], name[gap.end() :]
        if column_of(column) and (product := product_called(suffix, products)):
            return Name(column, product)
    if found := _ARM_IN_BRACKETS.fullmatch(name):
        return Name(f"{found[1]}_{found[2]}")
    return Name(name)


def product_called(text: str, products: Products) -> str | None:
    """Returns the one product of this name, in any case and whatever parts its words."""
    if text in products:
        return text
    alike = _by_letters(products).get(_letters(text), [])
    if len(alike) > 1:
        alike = [product for product in alike if product.casefold() == text.casefold()]
    return alike[0] if len(alike) == 1 else None


def product_like(text: str, products: Products) -> str | None:
    """Returns the product whose name this text may be a slip for, or may hold."""
    from difflib import get_close_matches

    known, letters = _by_letters(products), _letters(text)
    words = list(map(_letters, text.split("_")))
    close = get_close_matches(letters, list(known), 1, _LEAST_LIKENESS) or [
        name
        for name in known
        if name in words
        or (len(letters) > 2 and name.startswith(letters))
        or (len(name) > 2 and letters.startswith(name))
        or max(len(name), len(letters)) <= 2  # Names this short have nothing else in common.
    ]
    return known[close[0]][0] if letters and close else None


def _letters(text: str) -> str:
    return re.sub(r"[\s._-]+", "", text).casefold()


@lru_cache(maxsize=16)
def _by_letters(products: Products) -> dict[str, list[str]]:
    known: dict[str, list[str]] = {}
    for product in products:
        known.setdefault(_letters(product), []).append(product)
    return known


def needing(times: Mapping[str, float]) -> list[str]:
    """Returns the products that need a task with these times. All need one that takes no time."""
    return [product for product, time in times.items() if time] or list(times)


class TaskCells(NamedTuple):
    """A task's exposures, sorted by whom they hold for. Each is under its column's plain name."""

    plain: Cells
    own: Mapping[str, Cells]
    """By product. Only those that have any are here."""

    @classmethod
    def of(cls, exposures: Cells, products: Products) -> "TaskCells":
        """Returns the exposures of a task, on a line with these products."""
        by_product: dict[Any, dict[str, Any]] = {}
        for name, value in exposures.items():
            column, product = name_of(name, products)
            by_product.setdefault(product, {})[column] = value
        return cls(by_product.pop(None, {}), by_product)

    def for_product(self, product: str) -> Cells:
        """Returns a product's own cells, and the plain ones where it has none."""
        if not (own := self.own.get(product)):
            return self.plain
        cells = {**self.plain, **own}
        # Neither an arm's plain cell nor the product's for both arms is the more exact one.
        for column in self.plain.keys() - own.keys():
            if (for_both := without_arm(column)) in own:
                cells[column] = max(cells[column], own[for_both])
        return cells


def without_arm(column: str) -> str:
    """Returns the name of the column that holds the same for both arms."""
    return "_".join(word for word in column.split("_") if word not in ARMS)
