"""The kinds of value that only a mixed-model line has."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ergobalance.base.errors import InputError
from ergobalance.base.exact import exact_product, plain
from ergobalance.base.kinds import Kind, Quantity
from ergobalance.base.units import TIME, as_share


class WindowTime(Quantity):
    """A time, which may be given as a share of the cycle."""

    def __init__(self) -> None:
        super().__init__(TIME, is_positive=True)
        self.description = "time, at least the cycle"

    def parsed(self, given: Any, flag: str, known: Mapping[str, Any]) -> Any:
        if not (isinstance(given, str) and "%" in given):
            return super().parsed(given, flag, known)
        if not isinstance(cycle := known["cycle_time"], int | float):
            raise InputError(f"{flag} {given} is a share of the cycle, so give --cycle too.")
        return plain(exact_product(as_share(given, flag), cycle))


class ProductNames(Kind):
    """A product's name for each unit."""

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        if not isinstance(value, list | tuple):
            yield f"Give {subject} as a list, with a product's name for each unit."

    def converted(self, value: Iterable[object]) -> tuple[str, ...]:
        return tuple(map(str, value))
