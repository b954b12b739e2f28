"""What a line is beyond each task's station, and the workplaces that follow from it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, Self

from ergobalance.model.station import Station


@dataclass(frozen=True, kw_only=True)
class Arrangement:
    """The mappings are by task id. A straight line of single operators needs none of it."""

    operators: Sequence[int] = ()
    """By station. By default each has one."""
    legs: Mapping[str, str] = field(default_factory=dict)
    sides: Mapping[str, str] = field(default_factory=dict)
    """A task for two operators has none."""
    starts: Mapping[str, float] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    """What had to be assumed about today's line."""

    @classmethod
    def of(cls, stations: Iterable[Station]) -> Self:
        stations, sides = list(stations), dict[str, str]()
        for station in stations:
            for task in station.tasks if station.side else ():
                sides[task] = "" if task in sides else station.side or ""
        return cls(
            operators=[] if sides else [station.operators for station in stations],
            legs={task: leg for station in stations for task, leg in station.legs.items()},
            sides={task: side for task, side in sides.items() if side},
            starts={task: at for station in stations for task, at in station.starts.items()},
        )


PLAIN = Arrangement()


class Workplace(NamedTuple):
    """What risks and limits apply to: a station or, on a two-sided line, one side of a position."""

    number: int
    label: str
    tasks: Sequence[int]
    """Their places in the problem, in working order."""
    operators: int = 1
    side: str | None = None
    waiting: Decimal = Decimal(0)
    """The idle time before its last task ends."""
