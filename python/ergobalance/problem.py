"""The problem, in the user's units."""

import copy
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from ergobalance.ergonomics.levels import Level
from ergobalance.errors import InputError, refuse
from ergobalance.exact import Scale, exact, is_whole, number_faults, plain
from ergobalance.indices.assessment import Assessment
from ergobalance.indices.base import Index, Workday
from ergobalance.kept_columns import KeptColumn, unused_column_warnings
from ergobalance.task import MAX_TASKS, Task
from ergobalance.task_list import TaskList
from ergobalance.units import AREA, TIME, in_hours, limit_in_unit

PROBLEM_FORMAT_VERSION = 2
"""Version 2 adds station names, kept columns, exposures and the shift. Others are saved as 1."""
_LIMITS = ("stations", "cycle_time", "area_limit", "max_risk", "shift", "hours_without_recovery")
DEFAULT_SHIFT, DEFAULT_HOURS_WITHOUT_RECOVERY = 8, 4


@dataclass(frozen=True)
class Problem:
    """The tasks of a line and its limits. A limit of `None` is no limit."""

    tasks: Sequence[Task]
    _: KW_ONLY
    stations: int | None = None
    cycle_time: float | None = None
    area_limit: float | None = None
    max_risk: float | None = None
    """The most risk of any one factor that a station may hold."""
    shift: float | None = None
    """For whole-station indices: the hours that one person works at a station. By default, 8."""
    hours_without_recovery: float | None = None
    """For the OCRA index: how many of those hours have no break. By default, 4."""
    time_unit: str | None = None
    """`s`, `min`, `h`, `ms`, `cmin` or `TMU`, if it is known."""
    area_unit: str | None = None
    demand: Mapping[str, float] = field(default_factory=dict, hash=False)
    """The units of each product that the tasks' times are weighted by: see `apply_demand`."""
    station_names: Sequence[str] = ()
    """What the stations are called, along the line. Without names they go by their numbers."""
    kept_columns: Sequence[KeptColumn] = field(default=(), compare=False, repr=False)
    """Its table's raw scores and unused columns."""
    warnings: Sequence[str] = field(default=(), compare=False)
    """What reading its file had to assume. Results repeat them."""
    source: Path | None = field(default=None, compare=False)
    """The file that it was read from."""

    def __post_init__(self) -> None:
        tasks, names = self.exact, self.station_names
        if not 1 <= len(tasks) <= MAX_TASKS:
            raise InputError(f"A line needs 1 to {MAX_TASKS:,} tasks, not {len(tasks):,}.")
        if tasks is not self.tasks and not all(isinstance(task, Task) for task in tasks):
            raise InputError("A Problem is made of Task objects. read_problem() takes records.")
        if not isinstance(names, list | tuple) or len(set(map(str, names)) - {""}) < len(names):
            raise InputError("Give station_names as a list, with another name for each station.")
        refuse([*self._limit_faults(), *self._unit_faults(), *tasks.errors])
        values = {
            "tasks": tasks,
            "demand": {str(name): plain(units) for name, units in self.demand.items()},
            "station_names": tuple(map(str, names)),
            "kept_columns": tuple(self.kept_columns),
            "warnings": tuple(self.warnings),
            **{name: (limit := getattr(self, name)) and plain(limit) for name in _LIMITS},
        }
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def with_limits(
        self,
        *,
        stations: int | None = None,
        cycle_time: float | str | None = None,
        area_limit: float | str | None = None,
        shift: float | str | None = None,
        hours_without_recovery: float | str | None = None,
    ) -> Self:
        """The same tasks under other limits. One left out stays, and text may carry a unit."""
        given: dict[str, Any] = {
            "stations": stations,
            "cycle_time": limit_in_unit(cycle_time, TIME, self.time_unit, "--cycle"),
            "area_limit": limit_in_unit(area_limit, AREA, self.area_unit, "--area"),
            "shift": in_hours(shift, "--shift"),
            "hours_without_recovery": in_hours(hours_without_recovery, "--hours-without-recovery"),
        }
        return replace(self, **{name: each for name, each in given.items() if each is not None})

    def to_dict(self) -> dict[str, Any]:
        """The problem's JSON form."""

        def given(item: Problem | Task) -> dict[str, Any]:
            values = (
                (each.name, getattr(item, each.name)) for each in fields(item) if each.compare
            )
            return {
                name: list(value) if isinstance(value, tuple) else copy.copy(value)
                for name, value in values
                if value not in (None, "", (), {})
            }

        tasks = list(map(given, self.tasks))
        has_day = (self.shift, self.hours_without_recovery) != (None, None)
        version = PROBLEM_FORMAT_VERSION if self.station_names or self.indices or has_day else 1
        return {"format_version": version, **given(self), "tasks": tasks}

    def station_name(self, number: int) -> str:
        """What a station is called. Those beyond the named ones are `New 1`, `New 2` and so on."""
        names = self.station_names
        if number <= len(names) or not names:
            return names[number - 1] if names else str(number)
        added = (int(each[4:]) for each in names if re.fullmatch(r"(?i)new \d{1,9}", each))
        return f"New {max(added, default=0) + number - len(names)}"

    def _unit_faults(self) -> Iterator[str]:
        for dimension, unit in (TIME, self.time_unit), (AREA, self.area_unit):
            if unit not in (None, *dimension.words):
                yield f"The {dimension.name} unit must be one of {', '.join(dimension.words)}."
        if not isinstance(self.demand, Mapping):
            yield "The demand must be a mapping from products to numbers."
            return
        for product, units in self.demand.items():
            yield from number_faults(f"The demand for {product}", units)

    def _limit_faults(self) -> Iterator[str]:
        if self.stations is not None:
            if is_whole(self.stations):
                yield from number_faults("The number of stations (--stations)", self.stations, 1)
            else:
                yield f"The number of stations must be a whole number, not {self.stations!r}."
        if self.cycle_time is not None:
            yield from number_faults("The cycle time (--cycle)", self.cycle_time)
            if self.cycle_time == 0:
                yield "The cycle time (--cycle) must be above 0."
        if self.area_limit is not None:
            yield from number_faults("The area limit (--area)", self.area_limit)
        if self.max_risk is not None:
            yield from number_faults("The risk cap (--max-risk)", self.max_risk)
        for name, most in ("shift", 24), ("hours_without_recovery", 8):
            subject = f"--{name.replace('_', '-')}"
            if (hours := getattr(self, name)) is not None:
                yield from (faults := list(number_faults(subject, hours)))
                if not faults and hours > most:
                    yield f"{subject} is in hours, and must be at most {most}, not {hours}."
        if self.shift == 0:
            yield "--shift must be above 0."

    @cached_property
    def exact(self) -> TaskList:
        """The tasks with their `arcs`, and their `times`, `areas` and `risks` as exact decimals."""
        return self.tasks if isinstance(self.tasks, TaskList) else TaskList(self.tasks)

    @property
    def factors(self) -> tuple[str, ...]:
        """The names of the risk factors, in order of appearance, and then those of the indices."""
        return self.exact.factors

    @property
    def indices(self) -> Sequence[Index]:
        """The whole-station indices that the tasks have exposures for."""
        return tuple(self.exact.indices)

    @cached_property
    def assessment(self) -> Assessment:
        """Works out the indices."""
        refuse(self.needs_of_indices())
        cycle_time, unit = self.cycle_time or 0, self.time_unit or "s"
        hours, unbroken = self.shift or DEFAULT_SHIFT, self.hours_without_recovery
        unbroken = DEFAULT_HOURS_WITHOUT_RECOVERY if unbroken is None else unbroken
        day = Workday(TIME.convert(cycle_time, unit, "s"), hours, unbroken)
        return self.exact.assessment(cycle_time, day)

    def needs_of_indices(self) -> Iterator[str]:
        """What is missing before the indices can be worked out."""
        if not self.indices:
            return
        subject = f"A whole-station index ({', '.join(each.title for each in self.indices)}) needs"
        if self.cycle_time is None:
            yield f"{subject} the cycle time: give it with --cycle."
        if self.time_unit is None:
            yield (
                f"{subject} the unit of time. Head the time column time_s or time_min, or type "
                "--column time_s=HEADER. In Python, give the Problem a time_unit."
            )

    @cached_property
    def risk_scale(self) -> Scale:
        """An index can take any value, so it needs a far finer step than added risks do."""
        if not self.indices:
            return self.exact.risk_scale
        added = [risk for risks in self.exact.risks.values() for risk in risks]
        return Scale.fit_finely(added, exact(self.cycle_time or 1))

    def task_categories(self, task: Task) -> Mapping[str, float]:
        """By factor. For an index it is at least the band that the task reaches by itself."""
        if not (task.exposures and (bands := self._bands_alone.get(task.id))):
            return task.implied_categories
        scored = task.implied_categories
        return {**scored, **{name: max(band, scored.get(name, 1)) for name, band in bands.items()}}

    def task_level(self, task: Task) -> Level:
        return Level.of(max(self.task_categories(task).values(), default=1))

    @cached_property
    def _bands_alone(self) -> dict[str, dict[str, int]]:
        if any(self.needs_of_indices()):
            return {}
        alone = self.assessment.alone.items()
        return {
            task.id: {index.factor: index.band(values[at]) for index, values in alone}
            for at, task in self.exact.having("exposures")
        }

    @property
    def products(self) -> tuple[str, ...]:
        """The products of a mixed-model line. Empty on any other."""
        return tuple(self.tasks[0].product_times)

    @property
    def is_assessed(self) -> bool:
        return any(task.categories or task.risks or task.exposures for task in self.tasks)

    def assumptions(self) -> list[str]:
        """What is assumed for lack of data, as warnings."""
        assumed = list(unused_column_warnings(self.kept_columns))
        if not self.is_assessed:
            assumed.append(
                "There is no risk column, so every task counts as category 1 and the line is "
                "balanced on time alone (SALBP-2)."
            )
        if self.products and not self.demand:
            even = all(
                math.isclose(task.time * len(self.products), sum(task.product_times.values()))
                for task in self.tasks
            )
            outcome = "the products count equally" if even else "the weighted times stand as given"
            assumed.append(f"No demand by product was given (--demand), so {outcome}.")
        if self.area_limit is not None and not any(self.exact.areas):
            assumed.append("No task has an area, so the area limit changes nothing.")
        return assumed
