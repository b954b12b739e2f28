"""What one of today's stations has: a row of the station table."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ergobalance.base.errors import refuse
from ergobalance.base.exact import number_faults, plain


@dataclass(frozen=True)
class StationSetup:
    equipment: Sequence[str] | None = None
    """What is installed there. `None` lets any task come."""
    area: float | None = None
    """The most area that its tasks may take."""

    def __post_init__(self) -> None:
        refuse(self._faults())
        if self.equipment is not None:
            object.__setattr__(self, "equipment", distinct_equipment(map(str, self.equipment)))
        object.__setattr__(self, "area", self.area and plain(self.area))

    def to_dict(self) -> dict[str, object]:
        return {
            "equipment": None if self.equipment is None else [*self.equipment],
            "area": self.area,
        }

    def _faults(self) -> Iterator[str]:
        if not isinstance(self.equipment, list | tuple | set | None):
            yield f"Give a station's equipment as a list, not as {self.equipment!r}."
        if self.area is not None:
            yield from number_faults("A station's area", self.area)


def equipment_key(label: str) -> str:
    """`Bar tack` and `bar  TACK.` are one kind."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")


def distinct_equipment(labels: Iterable[str]) -> tuple[str, ...]:
    """Each kind once, in its first spelling."""
    kinds: dict[str, str] = {}
    for label in labels:
        kinds.setdefault(equipment_key(label), label)
    return tuple(label for key, label in kinds.items() if key)


def last_added(names: Iterable[str]) -> int:
    """The highest number among the stations called `New 1`, `New 2` and so on."""
    added = (int(each[4:]) for each in names if re.fullmatch(r"(?i)new \d{1,9}", each))
    return max(added, default=0)
