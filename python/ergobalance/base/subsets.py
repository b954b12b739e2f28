"""The search for a small part of a list that still has some property."""

from collections.abc import Callable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


def small_subset(
    items: Sequence[_Item],
    suffices: Callable[[list[_Item]], bool],
    *,
    chunk: int,
    must_stop: Callable[[], bool],
) -> list[_Item]:
    """Drops items while the rest `suffices`: `chunk` at a time, then half as many, down to one."""
    needed = list(items)
    while chunk:
        for first in reversed(range(0, len(needed), chunk)):
            if must_stop():
                return needed
            rest = needed[:first] + needed[first + chunk :]
            if suffices(rest):
                needed = rest
        chunk = (chunk + 1) // 2 if chunk > 1 else 0
    return needed
