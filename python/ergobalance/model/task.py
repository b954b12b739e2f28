"""One task, in the user's units."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import Any

from ergobalance.base.errors import refuse
from ergobalance.base.exact import (
    ARITHMETIC,
    exact,
    exact_product,
    is_plain_quantity,
    is_whole,
    number_faults,
    plain,
)
from ergobalance.base.read_only import EMPTY, ReadOnlyDict, restore
from ergobalance.ergonomics.indices.exposures import exposure_faults
from ergobalance.ergonomics.levels import Level
from ergobalance.model.station_setup import distinct_equipment

MAX_TASKS = 20_000
MAX_PARALLEL = 100
"""The most operators in one station."""
SIDES, EITHER = ("L", "R"), "E"
ENTRY, EXIT = "entry", "exit"
_CHOICES = {
    "side": (*SIDES, EITHER),
    "crew": (1, 2),
    "station_side": SIDES,
    "station_leg": (ENTRY, EXIT),
}
_LISTS = ("predecessors", "together", "apart", "equipment")
# Each with the word for one of its values, and the least that a value may be.
_MAPPINGS = {"categories": ("category", 1), "risks": ("risk", 0), "product_times": ("time", 0)}


@dataclass(frozen=True)
class Task:
    """One piece of work.

    Its risk for a factor is `time × categories[factor]`, or `risks[factor]` where the risk is
    known directly. A factor found in neither counts as category 1.
    """

    id: str
    time: float
    predecessors: Sequence[str] = ()
    _: KW_ONLY
    name: str = ""
    area: float = 0
    categories: Mapping[str, float] = field(default_factory=dict, hash=False)
    risks: Mapping[str, float] = field(default_factory=dict, hash=False)
    product_times: Mapping[str, float] = field(default_factory=dict, hash=False)
    """On a mixed-model line, its time on each product. `time` is their mean, weighted by demand."""
    station: int | None = None
    """Where it is done today, from 1."""
    fixed_station: int | tuple[int, int] | None = None
    """The station, or the first and last station, that it must stay in."""
    together: Sequence[str] = ()
    """Labels: tasks that share one must share a station."""
    apart: Sequence[str] = ()
    """Labels: tasks that share one must not share a station."""
    exposures: Mapping[str, float | str] | None = field(default=None, hash=False)
    """For whole-station indices, by column, as in `{"noise_db": 88}`. In kg, cm and degrees."""
    equipment: Sequence[str] = ()
    """The machines and tools that it needs."""
    deviation: float | None = None
    """The standard deviation of its time."""
    parallel: int | None = None
    """Its allowance: the most operators that it lets a station have."""
    side: str | None = None
    """On a two-sided line: `L`, `R`, or `E` for either, which is the default."""
    crew: int | None = None
    """On a two-sided line: 2 if it takes both operators at once."""
    station_side: str | None = None
    """On a two-sided line: where it is done today, `L` or `R`."""
    station_start: float | None = None
    """On a two-sided line: when it starts today, from the start of the cycle."""
    station_leg: str | None = None
    """On a U: where it is done today, `entry` or `exit`."""
    given_id: object = field(default=None, compare=False, repr=False)
    """Its id in the type that it came in, where that differs. `to_frame` gives it back."""

    def __post_init__(self) -> None:
        store = object.__setattr__
        if self._is_ordinary():
            store(self, "predecessors", _distinct_texts(self.predecessors))
            # Copies, since the caller may go on to change its own.
            store(self, "categories", ReadOnlyDict(self.categories) if self.categories else EMPTY)
            store(self, "risks", ReadOnlyDict(self.risks) if self.risks else EMPTY)
            times = self.product_times
            store(self, "product_times", ReadOnlyDict(times) if times else EMPTY)
        else:
            refuse(f"Task {self.id}: {fault}" for fault in self._faults())
            for name, value in self._converted().items():
                store(self, name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state, *_MAPPINGS, "exposures")

    def _is_ordinary(self) -> bool:
        """Most tasks have no rule, and values that need neither a complaint nor converting."""
        return (
            type(self.id) is type(self.name) is str
            and self.id.strip() != ""
            and is_plain_quantity(self.time)
            and is_plain_quantity(self.area)
            and type(self.predecessors) in (list, tuple)
            and isinstance(self.categories, dict)
            and isinstance(self.risks, dict)
            and isinstance(self.product_times, dict)
            and (not self.categories or _is_plain_mapping(self.categories, least=1))
            and (not self.risks or _is_plain_mapping(self.risks))
            and (not self.product_times or _is_plain_mapping(self.product_times))
            and (self.station is None or (type(self.station) is int and _is_station(self.station)))
            and (self.given_id is None or str(self.given_id) == self.id)
            and self.fixed_station is None
            and self.exposures is None
            and self.deviation is self.parallel is self.crew is self.station_start is None
            and self.side is self.station_side is self.station_leg is None
            and type(self.together) is type(self.apart) is type(self.equipment) is tuple
            and not (self.together or self.apart or self.equipment)
        )

    def _converted(self) -> dict[str, object]:
        values: dict[str, object] = {
            "id": str(self.id),
            "given_id": self._given_id(),
            "name": str(self.name),
            "time": plain(self.time),
            "area": plain(self.area),
            "station": self.station and int(self.station),
            "deviation": self.deviation and plain(self.deviation),
            "parallel": self.parallel and int(self.parallel),
            "crew": self.crew and int(self.crew),
            "station_start": self.station_start and plain(self.station_start),
            "fixed_station": self.fixed_range,
            "exposures": ReadOnlyDict(
                (name, value if isinstance(value, str) else plain(value))
                for name, value in (self.exposures or {}).items()
            )
            or None,
        }
        for name in _LISTS:
            values[name] = _distinct_texts(getattr(self, name))
        values["equipment"] = distinct_equipment(map(str, self.equipment))
        for name in _MAPPINGS:
            given = getattr(self, name).items()
            values[name] = ReadOnlyDict((str(key), plain(value)) for key, value in given)
        return values

    def _given_id(self) -> object:
        """`replace(task, id=...)` must not keep the old one. A frame's 4.0 is the id 4."""
        if not isinstance(self.id, str):
            return self.id
        given = self.given_id
        text = given.decode(errors="replace") if isinstance(given, bytes) else str(given)
        return given if text.split() in (self.id.split(), [f"{self.id}.0"]) else None

    def _faults(self) -> Iterator[str]:
        if not str(self.id).strip():
            yield "its id is empty."
        yield from number_faults("its time", self.time)
        yield from number_faults("its area", self.area)
        for name in _LISTS:
            given = getattr(self, name)
            if isinstance(given, str) or hasattr(given, "keys") or not hasattr(given, "__iter__"):
                yield f"give its {name} as a list, not as {given!r}."
        for name, (noun, least) in _MAPPINGS.items():
            if not isinstance(given := getattr(self, name), (dict, Mapping)):
                yield f"give its {name} as a mapping from names to numbers, not as {given!r}."
                continue
            for key, value in given.items():
                yield from number_faults(f"its {key} {noun}", value, least)
        if not isinstance(self.exposures, Mapping | None):
            yield f"give its exposures as a mapping by column, not as {self.exposures!r}."
        elif self.exposures:
            yield from (f"{name}: {fault}" for name, fault in exposure_faults(self.exposures))
        if self.deviation is not None:
            yield from number_faults("its deviation", self.deviation)
        if self.parallel is not None and not is_operator_count(self.parallel):
            yield f"its parallel is {self.parallel!r}, not a whole number from 1 to {MAX_PARALLEL}."
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                yield f"its {name} is {value!r}, but it must be {' or '.join(map(str, choices))}."
        if self.station_start is not None:
            yield from number_faults("its station_start", self.station_start)
        if self.station is not None and not _is_station(self.station):
            yield f"its station must be a whole number from 1 up, not {self.station!r}."
        if self.fixed_station is not None and self.fixed_range is None:
            yield f"its fixed_station is {self.fixed_station!r}, not a station or a rising pair."

    @property
    def fixed_range(self) -> tuple[int, int] | None:
        if (fixed := self.fixed_station) is None:
            return None
        pair = tuple(fixed) if isinstance(fixed, tuple | list) else (fixed, fixed)
        valid = len(pair) == 2 and all(map(_is_station, pair)) and pair[0] <= pair[1]
        return (int(pair[0]), int(pair[1])) if valid else None

    def is_moved_to(self, station: int, side: str | None) -> bool:
        """Whether that is not where it is done today. Another side is another operator."""
        changes_side = bool(side) and self.crew != 2 and self.station_side not in (None, side)
        return self.station is not None and (self.station != station or changes_side)

    def exact_risk(self, factor: str) -> Decimal:
        if factor in self.risks:
            return exact(self.risks[factor])
        return exact_product(self.time, self.categories.get(factor, 1))

    def risk(self, factor: str) -> float:
        """The task's risk for one factor."""
        return plain(self.exact_risk(factor))

    @property
    def implied_categories(self) -> Mapping[str, float]:
        """By factor. A risk given directly implies a category of risk ÷ time."""
        if not self.risks:
            return self.categories
        implied = {
            factor: max(1, float(ARITHMETIC.divide(exact(risk), exact(self.time))))
            for factor, risk in self.risks.items()
            if self.time
        }
        return {**implied, **self.categories}

    @property
    def level(self) -> Level:
        """The level of its worst category. `Problem.task_level` counts its exposures too."""
        return Level.of(max(self.implied_categories.values(), default=1))


def _is_station(value: Any) -> bool:
    return (type(value) is int or is_whole(value)) and 1 <= int(value) <= MAX_TASKS


def task_name(task: Task) -> str:
    """Returns a task's id, followed by its name if it has one."""
    return f"{task.id} {task.name}".strip()


def is_operator_count(value: Any) -> bool:
    return is_whole(value) and 1 <= int(value) <= MAX_PARALLEL


def todays_assignment(tasks: Iterable[Task]) -> dict[str, int]:
    """The station of each task that has one."""
    return {task.id: task.station for task in tasks if task.station}


def _is_plain_mapping(given: Mapping[str, float], least: int = 0) -> bool:
    for key, value in given.items():
        if type(key) is not str or not is_plain_quantity(value, least):
            return False
    return True


def _distinct_texts(given: Iterable[object]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(str, given)))
