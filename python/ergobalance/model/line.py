"""Where each task is done, and by how many people."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import NamedTuple, Self

from ergobalance.base.finding import Finding
from ergobalance.model.station import Station

SIDES, EITHER = ("L", "R"), "E"
ENTRY, EXIT = "entry", "exit"


@dataclass(frozen=True)
class Line:
    """A line of any layout. Its mappings are by task id. A layout fills in those that it has."""

    assignment: Mapping[str, int]
    """Each task's station, from 1."""
    _: KW_ONLY
    operators: Sequence[int] = ()
    """How many people work each station. By default it is one."""
    legs: Mapping[str, str] = field(default_factory=dict)
    sides: Mapping[str, str] = field(default_factory=dict)
    """A task that takes both operators has none."""
    starts: Mapping[str, float] = field(default_factory=dict)
    """When each task starts, from the start of the cycle."""
    sequence: Sequence[str] = ()
    """On a mixed-model line: the products in launch order, if it has one."""
    people: Sequence[str | None] = ()
    """Where the problem has people: the name of the one in each station, if it has any."""
    warnings: Sequence[Finding] = ()
    """What had to be assumed, where this is today's line and the table leaves a part open."""

    @classmethod
    def of(cls, stations: Iterable[Station], sequence: Sequence[str] = ()) -> Self:
        """Returns the line that has the stations and the launch order of a result."""
        stations = list(stations)
        people = [station.person for station in stations]
        sides: dict[str, list[str]] = {}
        for station in stations:
            if station.side:
                for task in station.tasks:
                    sides.setdefault(task, []).append(station.side)
        return cls(
            {task: station.number for station in stations for task in station.tasks},
            operators=[] if sides else [station.operators for station in stations],
            legs={task: leg for station in stations for task, leg in station.legs.items()},
            sides={task: used[0] for task, used in sides.items() if len(used) == 1},
            starts={task: start for station in stations for task, start in station.starts.items()},
            sequence=sequence,
            people=people if any(people) else (),
        )

    def person_in(self, station: int) -> str | None:
        """Returns the name of the person in the station with this number, if it has one."""
        return self.people[station - 1] if 1 <= station <= len(self.people) else None

    @property
    def last_station(self) -> int:
        """The number of the last station that has a task, or 0."""
        return max(self.assignment.values(), default=0)


class Workplace(NamedTuple):
    """What risks and limits apply to: a station or, where it has sides, one side of it."""

    number: int
    """The number of its station."""
    label: str
    tasks: Sequence[int]
    """The positions of its tasks in the problem, in working order."""
    operators: int = 1
    side: str | None = None
    waiting: Decimal = Decimal(0)
    """The idle time before its last task ends."""
