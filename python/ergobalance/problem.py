"""The problem, in the user's units."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from functools import cached_property
from numbers import Integral

from ergobalance._core import MAX_FACTORS
from ergobalance.errors import InputError, refuse
from ergobalance.exact import ARITHMETIC, exact, number_faults, plain
from ergobalance.precedence import find_loop

MAX_TASKS = 20_000
DEFAULT_FACTOR = "overall"
"""The name of the factor in a problem that names none."""


@dataclass(frozen=True)
class Task:
    """One piece of work.

    Its risk for a factor is `time × categories[factor]`, or `risks[factor]` where the risk is
    known outright. A factor found in neither counts as category 1.
    """

    id: str
    time: float
    predecessors: Sequence[str] = ()
    _: KW_ONLY
    name: str = ""
    area: float = 0
    categories: Mapping[str, float] = field(default_factory=dict, hash=False)
    risks: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        refuse(f"Task {self.id}: {fault}" for fault in self._faults())
        vars(self).update(
            id=str(self.id),
            name=str(self.name),
            time=plain(self.time),
            area=plain(self.area),
            predecessors=tuple(dict.fromkeys(map(str, self.predecessors))),
            categories={str(factor): plain(value) for factor, value in self.categories.items()},
            risks={str(factor): plain(value) for factor, value in self.risks.items()},
        )

    def _faults(self) -> Iterator[str]:
        if not str(self.id).strip():
            yield "its id is empty."
        if isinstance(self.predecessors, str | Integral):
            yield f"give its predecessors as a list of ids, not as {self.predecessors!r}."
        yield from number_faults("its time", self.time)
        yield from number_faults("its area", self.area)
        if not isinstance(self.categories, Mapping) or not isinstance(self.risks, Mapping):
            yield "give its categories and risks by factor, as in {'posture': 2}."
            return
        for factor, category in self.categories.items():
            yield from number_faults(f"its {factor} category", category, least=1)
        for factor, risk in self.risks.items():
            yield from number_faults(f"its {factor} risk", risk)
            if factor in self.categories:
                yield f"it has both a category and a risk for {factor}. Keep one."

    def _exact_risk(self, factor: str) -> Decimal:
        if factor in self.risks:
            return exact(self.risks[factor])
        return ARITHMETIC.multiply(exact(self.time), exact(self.categories.get(factor, 1)))

    def risk(self, factor: str) -> float:
        """The task's risk for one factor."""
        return plain(self._exact_risk(factor))


@dataclass(frozen=True)
class Problem:
    """The tasks of a line and its limits. A limit of `None` is no limit."""

    tasks: Sequence[Task]
    _: KW_ONLY
    stations: int | None = None
    cycle_time: float | None = None
    area_limit: float | None = None
    warnings: Sequence[str] = field(default=(), compare=False)
    """What reading its file had to assume. Results repeat them."""

    def __post_init__(self) -> None:
        vars(self).update(tasks=tuple(self.tasks), warnings=tuple(self.warnings))
        if not 1 <= len(self.tasks) <= MAX_TASKS:
            raise InputError(f"A line needs 1 to {MAX_TASKS:,} tasks, not {len(self.tasks):,}.")
        refuse([*self._limit_faults(), *self._task_faults()])
        for name in ("stations", "cycle_time", "area_limit"):
            if (limit := getattr(self, name)) is not None:
                vars(self)[name] = plain(limit)

    def _limit_faults(self) -> Iterator[str]:
        if self.stations is not None:
            if isinstance(self.stations, Integral):
                yield from number_faults("The number of stations (--stations)", self.stations, 1)
            else:
                yield f"The number of stations must be a whole number, not {self.stations!r}."
        if self.cycle_time is not None:
            yield from number_faults("The cycle time (--cycle)", self.cycle_time)
            if self.cycle_time == 0:
                yield "The cycle time (--cycle) must be above 0."
        if self.area_limit is not None:
            yield from number_faults("The area limit (--area)", self.area_limit)

    def _task_faults(self) -> Iterator[str]:
        uses = Counter(task.id for task in self.tasks)
        for task in self.tasks:
            if uses[task.id] > 1:
                yield f"Task id {task.id} is used {uses[task.id]} times. Each task needs its own."
            for before in task.predecessors:
                if before not in uses:
                    yield f"Task {task.id} has the predecessor {before}, which is not a task."
        if loop := find_loop(len(self.tasks), self._arcs):
            path = " -> ".join(self.tasks[task].id for task in loop)
            yield f"The precedences form a loop: {path}. Remove one of these links."
        if len(self.factors) > MAX_FACTORS:
            yield f"A line can have {MAX_FACTORS} risk factors, not {len(self.factors)}."

    @cached_property
    def factors(self) -> tuple[str, ...]:
        """The names of the risk factors, in order of appearance."""
        named = (factor for task in self.tasks for factor in (*task.categories, *task.risks))
        return tuple(dict.fromkeys(named)) or (DEFAULT_FACTOR,)

    @cached_property
    def _arcs(self) -> list[tuple[int, int]]:
        position = {task.id: index for index, task in enumerate(self.tasks)}
        return [
            (position[before], position[task.id])
            for task in self.tasks
            for before in task.predecessors
            if before in position
        ]

    @cached_property
    def _times(self) -> list[Decimal]:
        return [exact(task.time) for task in self.tasks]

    @cached_property
    def _areas(self) -> list[Decimal]:
        return [exact(task.area) for task in self.tasks]

    @cached_property
    def _risks(self) -> dict[str, list[Decimal]]:
        return {name: [task._exact_risk(name) for task in self.tasks] for name in self.factors}
