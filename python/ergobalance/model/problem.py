"""The problem, in the user's units."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import Scale, brief, exact, plain
from ergobalance.base.read_only import ReadOnlyDict, restore
from ergobalance.base.units import AREA, TIME, as_share, in_decibels, in_hours, limit_in_unit
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import Index, Workday
from ergobalance.ergonomics.levels import Level
from ergobalance.model.kept_columns import KeptColumn, unused_but_important, unused_column_warnings
from ergobalance.model.problem_dict import given_fields, problem_dict
from ergobalance.model.problem_faults import Layout, problem_faults
from ergobalance.model.station_setup import StationSetup, last_added
from ergobalance.model.task import MAX_TASKS, Task
from ergobalance.model.task_list import TaskList

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_LIMITS = (
    *("stations", "cycle_time", "area_limit", "max_risk", "shift", "hours_without_recovery"),
    *("background_noise", "today_cycle", "operators", "max_equipment", "reliability"),
)
WORKDAY_LIMITS = ("shift", "hours_without_recovery", "background_noise")
DEFAULT_SHIFT, DEFAULT_HOURS_WITHOUT_RECOVERY = 8, 4


@dataclass(frozen=True)
class Problem:
    """The tasks of a line and its limits. A limit of `None` is no limit."""

    tasks: Sequence[Task]
    _: KW_ONLY
    stations: int | None = None
    cycle_time: float | None = None
    today_cycle: float | None = None
    """The cycle at which the line in the tasks' `station` runs, where that is not `cycle_time`."""
    area_limit: float | None = None
    max_risk: float | None = None
    """The most risk of any one factor that a station may hold."""
    shift: float | None = None
    """For whole-station indices: the hours of a person's whole working day. By default, 8."""
    hours_without_recovery: float | None = None
    """For the OCRA index: how many of those hours have no break. By default, 4."""
    background_noise: float | None = None
    """The hall's level in dB(A). By default, that of the quietest task."""
    layout: Layout = "straight"
    """On a two-sided line, the stations are positions, each with a left and a right operator."""
    parallel: bool = False
    """Whether a station may have several operators, who take units in turn."""
    operators: int | None = None
    """With `parallel`: the people on the line. On a two-sided line: the most people.

    Otherwise it is another name for `stations`.
    """
    max_equipment: int | None = None
    """The most kinds of equipment in a station."""
    reliability: float | None = None
    """Where times vary: the least chance that a station does a unit within its cycle."""
    time_unit: str | None = None
    """`s`, `min`, `h`, `ms`, `cmin` or `TMU`, if it is known."""
    area_unit: str | None = None
    demand: Mapping[str, float] = field(default_factory=dict, hash=False)
    """The units of each product that the tasks' times are weighted by: see `apply_demand`."""
    station_names: Sequence[str] = ()
    """What the stations are called, along the line. Without names they go by their numbers."""
    station_table: Sequence[StationSetup] = ()
    """What each of today's stations has, along the line."""
    station_operators: Sequence[int | None] = ()
    """With `parallel`: how many operators each station has today, where that is known."""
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
        refuse([*problem_faults(vars(self)), *tasks.errors])
        values = {
            "tasks": tasks,
            "demand": ReadOnlyDict(
                (str(name), plain(units)) for name, units in self.demand.items()
            ),
            "station_names": tuple(map(str, names)),
            "parallel": bool(self.parallel),
            "station_table": tuple(self.station_table),
            "station_operators": tuple(each and int(each) for each in self.station_operators),
            "kept_columns": tuple(self.kept_columns),
            "warnings": tuple(self.warnings),
            **{name: (limit := getattr(self, name)) and plain(limit) for name in _LIMITS},
        }
        if values["today_cycle"] == values["cycle_time"]:
            values["today_cycle"] = None
        if not (self.parallel or self.is_two_sided):
            values |= {"stations": values["stations"] or values["operators"], "operators": None}
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state, "demand")

    @classmethod
    def from_arrays(
        cls,
        times: "ArrayLike",
        arcs: "ArrayLike | None",
        categories: "ArrayLike | None" = None,
        areas: "ArrayLike | None" = None,
        *,
        factors: Sequence[str] | None = None,
        **limits: Any,
    ) -> Self:
        """A problem whose tasks have the ids 0, 1, 2 and so on.

        Args:
            times: Of shape (n,).
            arcs: Of shape (a, 2): a task, and one that follows it, counted from 0.
            categories: Of shape (n,) or (n, factors), from 1 up.
            areas: Of shape (n,).
            factors: Their names. By default, a data frame's columns, or `factor_0` and so on.
            limits: Other fields of `Problem`, such as `stations`, `cycle_time` and `time_unit`.
        """
        from ergobalance.model.task_arrays import tasks_from_arrays

        known = [each.name for each in fields(cls) if each.kw_only and each.compare]
        refuse(
            f"from_arrays has no argument {name}. The limits are {', '.join(known)}."
            for name in limits
            if name not in known
        )
        return cls(tasks_from_arrays(times, arcs, categories, areas, factors), **limits)

    def with_limits(
        self,
        *,
        stations: int | None = None,
        cycle_time: float | str | None = None,
        today_cycle: float | str | None = None,
        area_limit: float | str | None = None,
        shift: float | str | None = None,
        hours_without_recovery: float | str | None = None,
        background_noise: float | str | None = None,
        layout: Layout | None = None,
        parallel: bool | None = None,
        max_equipment: int | None = None,
        reliability: float | str | None = None,
    ) -> Self:
        """The same tasks under other limits. One left out stays, and text may carry a unit.

        Where the tasks have stations, the cycle that is replaced stays as `today_cycle`.
        """
        given: dict[str, Any] = {
            "stations": stations,
            "cycle_time": limit_in_unit(cycle_time, TIME, self.time_unit, "--cycle"),
            "today_cycle": limit_in_unit(today_cycle, TIME, self.time_unit, "--today-cycle"),
            "area_limit": limit_in_unit(area_limit, AREA, self.area_unit, "--area"),
            "shift": in_hours(shift, "--shift"),
            "hours_without_recovery": in_hours(hours_without_recovery, "--hours-without-recovery"),
            "background_noise": in_decibels(background_noise, "--background-noise"),
            "layout": layout,
            "parallel": parallel,
            "max_equipment": max_equipment,
            "reliability": as_share(reliability, "--reliability"),
        }
        if cycle_time is not None and today_cycle is None and self.exact.having("station"):
            given["today_cycle"] = self.today_cycle or self.cycle_time
        if parallel is not None and not parallel and self.parallel and self.operators:
            given |= {
                "stations": stations or self.operators,
                "operators": stations or self.operators,
            }
        given = {name: each for name, each in given.items() if each is not None}
        if self.is_two_sided and layout not in (None, self.layout):
            given["operators"] = None  # Its cap would become a number of stations.
        if notes := list(self._replaced_day(given)):
            given["warnings"] = (*self.warnings, *notes)
        changed = replace(self, **given) if given else self
        if (layout, parallel, max_equipment, reliability) == (None,) * 4:
            return changed
        stale = set(self.assumptions()).difference(changed.assumptions())
        return replace(changed, warnings=[each for each in changed.warnings if each not in stale])

    def _replaced_day(self, given: Mapping[str, Any]) -> Iterator[str]:
        for name in WORKDAY_LIMITS:
            own = getattr(self, name)
            if own not in (None, given.get(name, own)) and self.exact.having("station"):
                yield (
                    f"--{name.replace('_', '-')} replaces the line's own value of {brief(own)}. It "
                    "applies to today's line too, so today's figures are not those that it had."
                )

    @cached_property
    def today(self) -> Self:
        """The problem at the cycle of today's line."""
        return replace(self, cycle_time=self.today_cycle) if self.today_cycle else self

    @property
    def is_two_sided(self) -> bool:
        return self.layout == "two-sided"

    @property
    def count_noun(self) -> str:
        """What `size` and `sweep` count."""
        return "operator" if self.parallel else "position" if self.is_two_sided else "station"

    @property
    def count_option(self) -> str:
        """The option that gives that count."""
        return "operators" if self.parallel else "stations"

    def with_count(self, count: int) -> Self:
        """With so many of what `count_noun` names."""
        return replace(self, operators=count) if self.parallel else replace(self, stations=count)

    @cached_property
    def allowances(self) -> Sequence[int]:
        """By task: the most operators that it lets a station have."""
        if not self.parallel:
            return [1] * len(self.tasks)
        return self.exact.allowances(self.cycle_time, self.operators)

    def to_dict(self) -> dict[str, Any]:
        """The problem's JSON form."""
        return problem_dict(given_fields(self), self.exact)

    def station_name(self, number: int) -> str:
        """What a station is called. Those beyond the named ones are `New 1`, `New 2` and so on."""
        names = self.station_names
        if number <= len(names) or not names:
            return names[number - 1] if names else str(number)
        return f"New {last_added(names) + number - len(names)}"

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
        day = Workday(TIME.convert(cycle_time, unit, "s"), hours, unbroken, self.background_noise)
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
        """An index, or an operator's share, needs a far finer step than added risks do."""
        if not (self.indices or self.parallel):
            return self.exact.risk_scale
        added = [risk for risks in self.exact.risks.values() for risk in risks]
        size = exact(self.cycle_time or 0) if self.indices else max(added)
        return Scale.fit_finely(added, size or exact(1))

    def task_categories(self, task: Task) -> Mapping[str, float]:
        """By factor. For an index it is at least the band that the task reaches by itself."""
        if not (task.exposures and (bands := self._bands_alone.get(task.id))):
            return task.implied_categories
        scored = task.implied_categories
        return {**scored, **{name: max(band, scored.get(name, 1)) for name, band in bands.items()}}

    @property
    def worst_categories(self) -> Sequence[float]:
        """By task: the highest of its `task_categories`."""
        scored = self.exact.worst_categories
        if not self.indices:
            return scored
        alone = (self._bands_alone.get(task.id, {}).values() for task in self.tasks)
        return [max([worst, *bands]) for worst, bands in zip(scored, alone, strict=True)]

    def task_level(self, task: Task) -> Level:
        return Level.of(max(self.task_categories(task).values(), default=1))

    @cached_property
    def _bands_alone(self) -> dict[str, dict[str, int]]:
        if any(self.needs_of_indices()):
            return {}
        assessment, allowances = self.assessment, self.allowances
        return {
            task.id: assessment.shared_by(allowances[at]).bands_alone[at]
            for at, task in self.exact.having("exposures")
        }

    @property
    def products(self) -> tuple[str, ...]:
        """The products of a mixed-model line. Empty on any other."""
        return tuple(self.tasks[0].product_times)

    @property
    def is_assessed(self) -> bool:
        return any(task.categories or task.risks or task.exposures for task in self.tasks)

    def unused_columns(self) -> list[KeptColumn]:
        """Those that may matter, and that have no effect under these limits."""
        is_installed = any(setup.equipment is not None for setup in self.station_table)
        # For each role: whether there are values, and whether a flag uses them.
        roles = {
            "equipment": (self.exact.having("equipment"), self.max_equipment or is_installed),
            "deviation": (self.exact.having("deviation"), self.reliability),
            "parallel": (self.exact.having("parallel"), self.parallel),
            "station_operators": (
                max(filter(None, self.station_operators), default=1) > 1,
                self.parallel,
            ),
            "side": (self.exact.having("side"), self.is_two_sided),
            "crew": (self.exact.having("crew"), self.is_two_sided),
            "station_side": ((), self.is_two_sided),
            "station_start": ((), self.is_two_sided),
            "station_leg": ((), self.layout == "u"),
        }
        columns = unused_but_important(self.kept_columns)
        read = {column.role for column in columns}
        columns += [
            KeptColumn(r, {}, role=r) for r, (has, _) in roles.items() if has and r not in read
        ]
        return [each for each in columns if not (each.role and roles[each.role][1])]

    def column_errors(self, role: str) -> Sequence[str]:
        """What kept the column for a flag from being read."""
        return [error for each in self.kept_columns if each.role == role for error in each.errors]

    def assumptions(self) -> list[str]:
        """What is assumed for lack of data, as warnings."""
        assumed = list(unused_column_warnings(self.unused_columns(), self.layout))
        if self.is_two_sided and not (self.exact.having("side") or self.exact.having("crew")):
            assumed.append(
                "No task has a side, so each may be done from either. To give the sides, add a "
                "column headed side, or type --column side=HEADER"
            )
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
        if self.background_noise is not None and "noise" not in self.factors:
            assumed.append(
                "No task has a noise_db, so noise is not assessed, and --background-noise changes "
                "nothing. Add that column."
            )
        if self.today_cycle and not self.exact.having("station"):
            assumed.append("No task has a station today, so --today-cycle changes nothing.")
        if self.area_limit is not None and not any(self.exact.areas):
            assumed.append("No task has an area, so the area limit changes nothing.")
        return assumed
