"""What today's stations have: the station table, and the equipment that it lists."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ergobalance.base.errors import listing, refuse
from ergobalance.base.exact import number_faults, plain
from ergobalance.base.kinds import Count, Kind, Labels, Quantity

MAX_PARALLEL = 100
"""The most operators in one station."""
OPERATOR_COUNT = Count(1, MAX_PARALLEL)


@dataclass(frozen=True)
class StationSetup:
    """What one of today's stations has: a row of the station table."""

    equipment: Sequence[str] | None = None
    """What is installed there. `None` lets any task come."""
    area: float | None = None
    """The most area that its tasks may take."""
    window: float | None = None
    """The longest that its operator can stay with one unit, in place of the problem's `window`."""

    def __post_init__(self) -> None:
        refuse(self._faults())
        if self.equipment is not None:
            object.__setattr__(self, "equipment", distinct_equipment(map(str, self.equipment)))
        object.__setattr__(self, "area", self.area and plain(self.area))
        object.__setattr__(self, "window", self.window and plain(self.window))

    def to_dict(self) -> dict[str, object]:
        """Returns its JSON form."""
        return {
            "equipment": None if self.equipment is None else [*self.equipment],
            "area": self.area,
            **({} if self.window is None else {"window": self.window}),
        }

    def lacking(self, needed: Sequence[str]) -> list[str]:
        """Returns the labels in `needed` for which the station has no equipment."""
        if self.equipment is None or not needed:
            return []
        installed = set(map(equipment_key, self.equipment))
        return [label for label in needed if equipment_key(label) not in installed]

    def _faults(self) -> Iterator[str]:
        if not isinstance(self.equipment, list | tuple | set | None):
            yield f"Give a station's equipment as a list, not as {self.equipment!r}."
        if self.area is not None:
            yield from number_faults("A station's area", self.area)
        if self.window is not None:
            yield from Quantity(is_positive=True).faults("A station's window", self.window)


class Equipment(Labels):
    """Kinds of equipment, each in the spelling in which it first came."""

    def converted(self, value: Iterable[object]) -> tuple[str, ...]:
        return distinct_equipment(map(str, value))


class StationSetups(Kind):
    """A `StationSetup` for each station."""

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        is_list = isinstance(value, list | tuple)
        if not (is_list and all(isinstance(row, StationSetup) for row in value)):
            yield f"Give {subject} as a list of StationSetup. read_problem() takes a file."

    def converted(self, value: Iterable[StationSetup]) -> tuple[StationSetup, ...]:
        return tuple(value)

    def release_of(self, value: Iterable[StationSetup]) -> int:
        return 3 if any(setup.window for setup in value) else 1


class OperatorCounts(Kind):
    """The number of operators of each station, or `None` where it is not known."""

    description = OPERATOR_COUNT.description

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        is_list = isinstance(value, list | tuple)
        if not (is_list and all(count is None or is_operator_count(count) for count in value)):
            yield f"Give {subject} as a list of whole numbers from 1 to {MAX_PARALLEL}."

    def converted(self, value: Iterable[int | None]) -> tuple[int | None, ...]:
        return tuple(count and int(count) for count in value)


class StationNames(Kind):
    """A different name for each station."""

    def faults(self, subject: str, value: Any) -> Iterator[str]:
        if not isinstance(value, list | tuple) or len(set(map(str, value)) - {""}) < len(value):
            yield f"Give {subject} as a list, with another name for each station."

    def converted(self, value: Iterable[object]) -> tuple[str, ...]:
        return tuple(map(str, value))


def is_operator_count(value: Any) -> bool:
    """Tells whether one station can have so many operators."""
    return not any(OPERATOR_COUNT.faults("", value))


def equipment_key(label: str) -> str:
    """Returns the spelling in which labels are compared. `Bar tack` is `bar  TACK.`."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")


def distinct_equipment(labels: Iterable[str]) -> tuple[str, ...]:
    """Returns each kind of equipment once, in its first spelling."""
    kinds: dict[str, str] = {}
    for label in labels:
        kinds.setdefault(equipment_key(label), label)
    return tuple(label for key, label in kinds.items() if key)


def lists_equipment(table: Sequence[StationSetup]) -> bool:
    """Tells whether a station table limits the equipment."""
    return any(setup.equipment is not None for setup in table)


def setup_of(table: Sequence[StationSetup], number: int) -> StationSetup:
    """Returns a station's row. One past the table's end has no equipment and no area of its own."""
    if number <= len(table):
        return table[number - 1]
    return StationSetup(() if lists_equipment(table) else None)


def equipped_stations(table: Sequence[StationSetup], needed: Sequence[str]) -> list[int]:
    """Returns the numbers of the stations that have all of this equipment."""
    return [number for number, setup in enumerate(table, start=1) if not setup.lacking(needed)]


def lacking_everywhere(table: Sequence[StationSetup], needed: Sequence[str]) -> str | None:
    """Returns the error for a task whose equipment no one station has, or else `None`."""
    if any(not setup.lacking(needed) for setup in table):
        return None
    if nowhere := [label for label in needed if not equipped_stations(table, [label])]:
        known = distinct_equipment(label for setup in table for label in setup.equipment or ())
        return (
            f"no station in the station table has {listing(nowhere)}. Add it to a station, "
            "correct its spelling, or clear the cell if the task needs none. The stations have "
            f"{listing(known, 30) or 'no equipment'}."
        )
    return (
        f"no one station in the station table has all of {listing(needed)}. Add what is missing "
        "to a station, or split the task."
    )


def last_added(names: Iterable[str]) -> int:
    """Returns the highest number among the stations called `New 1`, `New 2` and so on."""
    added = (int(name[4:]) for name in names if re.fullmatch(r"(?i)new \d{1,9}", name))
    return max(added, default=0)
