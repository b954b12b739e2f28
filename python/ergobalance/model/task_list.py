"""The tasks of a line, checked once, with what follows from them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, cached_property
from itertools import chain, compress
from operator import attrgetter
from typing import TypeVar, cast

from ergobalance._core import MAX_FACTORS
from ergobalance.base.exact import ARITHMETIC, Scale, exact, exact_product, total
from ergobalance.base.field import Field
from ergobalance.base.precedence import find_loop, workable_order
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import Index, Work, Workday
from ergobalance.ergonomics.indices.exposures import by_index
from ergobalance.ergonomics.indices.products import Name, name_of
from ergobalance.ergonomics.indices.task_exposures import OWN_EXPOSURES_RELEASE
from ergobalance.model.station_setup import MAX_PARALLEL, distinct_equipment, equipment_key
from ergobalance.model.task import Task
from ergobalance.model.task_parts import Part, parts_of

DEFAULT_FACTOR = "overall"
"""The name of the factor in a problem that names none."""

_Value = TypeVar("_Value")


class _RiskByCategory(dict[float, Decimal]):
    """The risks of the tasks that take one time, each worked out when it is first asked for."""

    def __init__(self, time: float) -> None:
        self.time = time

    def __missing__(self, category: float) -> Decimal:
        return self.setdefault(category, exact_product(self.time, category))


class TaskList(tuple[Task, ...]):
    """A problem's tasks, with the figures that follow from them alone.

    Problems that differ only in their limits share one, which makes `replace` cheap.
    """

    @property
    def standard(self) -> "TaskList":
        """The tasks at their standard times, whoever does them."""
        return self

    @cached_property
    def errors(self) -> list[str]:
        """A sentence for each thing that is wrong between the tasks."""
        return list(self._errors())

    def _errors(self) -> Iterator[str]:
        uses, products = Counter([task.id for task in self]), self[0].product_times.keys()
        for task in self:
            if uses[task.id] > 1:
                yield f"Task id {task.id} is used {uses[task.id]} times. Each task needs its own."
            if (products or task.product_times) and task.product_times.keys() != products:
                yield f"Task {task.id} and task {self[0].id} name different products."
            for before in task.predecessors:
                if before not in uses:
                    yield f"Task {task.id} has the predecessor {before}, which is not a task."
        if loop := find_loop(len(self), self.arcs):
            path = " -> ".join(self[task].id for task in loop)
            yield f"The precedences form a loop: {path}. Remove one of these links."
        for index, columns in self.indices.items():
            yield from index.line_faults(columns)
        if len(self.factors) > MAX_FACTORS:
            yield f"A line can have {MAX_FACTORS} risk factors, not {len(self.factors)}."

    @cached_property
    def factors(self) -> tuple[str, ...]:
        """The names of the added factors, and then those of the indices."""
        return *self.added_factors, *(index.factor for index in self.indices)

    @cached_property
    def added_factors(self) -> tuple[str, ...]:
        """The factors whose risks are added up. One that an index measures is not among them."""
        named: dict[str, float] = {}
        for task in self:
            named |= task.categories
            named |= task.risks
        for index in self.indices:
            named.pop(index.factor, None)
        return tuple(named) if named or self.indices else (DEFAULT_FACTOR,)

    @cached_property
    def indices(self) -> dict[Index, list[str]]:
        """The indices that some task has an exposure for, each with the columns in use."""
        return by_index(dict.fromkeys(name.column for name in self.exposure_names.values()))

    @cached_property
    def exposure_names(self) -> dict[str, Name]:
        """The column and the product that each name among the tasks' exposures stands for."""
        exposed = (task.exposures or () for _, task in self.having("exposures"))
        names, products = dict.fromkeys(chain.from_iterable(exposed)), tuple(self[0].product_times)
        return {name: name_of(name, products) for name in names}

    @cached_property
    def has_own_exposures(self) -> bool:
        """Whether some task has an exposure of one product."""
        return any(name.product is not None for name in self.exposure_names.values())

    def release(self, columns: Iterable[Field]) -> int:
        """Returns the first release that could hold what the tasks have in these columns."""
        values = (
            (column, value)
            for column in columns
            if column.release > 1 or column.headers
            for value in map(attrgetter(column.name), self)
            if value is not column.default
        )
        # By its name alone, a product's own ocra column may pass for a posture.
        least = OWN_EXPOSURES_RELEASE if self.has_own_exposures else 1
        return max(chain([least], (column.release_of(value) for column, value in values)))

    def parts(self, shares: Mapping[str, float]) -> list[Part]:
        """Returns the parts that the indices count, where the products have these shares."""
        return self.remembered("parts", shares, lambda: list(parts_of(self, shares)))

    def assessment(
        self, cycle_time: float, day: Workday, shares: Mapping[str, float]
    ) -> Assessment:
        """Returns what works out the indices on this day. The cycle is in the tasks' unit."""

        def assess() -> Assessment:
            work: list[Work] = []
            rows: list[list[int]] = [[] for _ in self]
            for task, time, cells, _, share in self.parts(shares):
                rows[task].append(len(work))
                work.append(Work(share * time / cycle_time, cells, share))
            if not work:  # No product that is built needs any task, and an index needs a row.
                work, rows[0] = [Work(0, {})], [0]
            return Assessment.of(list(self.indices), work, rows, day)

        return self.remembered("assessment", (cycle_time, day, shares), assess)

    def remembered(self, name: str, limits: object, work_out: Callable[[], _Value]) -> _Value:
        """Returns a value that follows from the tasks and these limits. Never change it.

        Only the last is kept, since a loop over cycle times must not pile them up.
        """
        known = self._remembered.get(name)
        if known is None or known[0] != limits:
            known = self._remembered[name] = limits, work_out()
        return cast(_Value, known[1])

    @cached_property
    def _remembered(self) -> dict[str, tuple[object, object]]:
        return {}

    @cached_property
    def by_id(self) -> dict[str, Task]:
        """Each task under its id."""
        return {task.id: task for task in self}

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each task's position under its id."""
        return {task.id: position for position, task in enumerate(self)}

    @cached_property
    def arcs(self) -> list[tuple[int, int]]:
        """The positions of each task's predecessor and of the task, for every link."""
        position = self.positions
        return [
            (position[before], position[task.id])
            for task in self
            for before in task.predecessors
            if before in position
        ]

    @cached_property
    def equipment(self) -> dict[str, str]:
        """The first spelling of each kind of equipment, by its key."""
        labels = (label for _, task in self.having("equipment") for label in task.equipment)
        return {equipment_key(label): label for label in distinct_equipment(labels)}

    def equipment_for(self, positions: Iterable[int]) -> tuple[str, ...]:
        """Returns the equipment that a station with the tasks at these positions needs."""
        if not self.equipment:
            return ()
        keys = {equipment_key(label) for task in positions for label in self[task].equipment}
        return tuple(self.equipment[key] for key in sorted(keys))

    def allowances(self, cycle_time: float | None, operators: int | None) -> list[int]:
        """Returns the most operators that each task lets a station have.

        Where no task says, each allows the operators that it takes at the line's pace.
        """
        if self.having("parallel"):
            return [task.parallel or 1 for task in self]
        pace, count = (exact(cycle_time), 1) if cycle_time else (total(self.times), operators or 1)
        needed = (cycles_for(ARITHMETIC.multiply(time, count), pace) for time in self.times)
        return [min(cycles, MAX_PARALLEL) for cycles in needed]

    @cached_property
    def order(self) -> list[int]:
        """The tasks' positions, each after those of its predecessors."""
        return workable_order(len(self), self.arcs)

    def having(self, name: str) -> list[tuple[int, Task]]:
        """Returns the tasks that fill in the field of this name, each with its position."""
        if name not in self._having:
            self._having[name] = list(compress(enumerate(self), map(attrgetter(name), self)))
        return self._having[name]

    @cached_property
    def _having(self) -> dict[str, list[tuple[int, Task]]]:
        return {}

    @cached_property
    def worst_categories(self) -> list[float]:
        """Each task's highest category, from its scores alone."""
        return [max(task.implied_categories.values(), default=1) for task in self]

    @cached_property
    def times(self) -> list[Decimal]:
        """Each task's time."""
        return [exact(task.time) for task in self]

    @cached_property
    def product_times(self) -> dict[str, list[Decimal]]:
        """Each task's time, by product."""
        products = self[0].product_times
        return {name: [exact(task.product_times[name]) for task in self] for name in products}

    @cached_property
    def areas(self) -> list[Decimal]:
        """Each task's area."""
        return [exact(task.area) for task in self]

    @cached_property
    def risks(self) -> dict[str, list[Decimal]]:
        """Each task's `exact_risk`, by added factor."""
        factors, risks_at = self.added_factors, cache(_RiskByCategory)
        by_task: list[Decimal] = []
        for task in self:
            if task.risks:
                by_task += map(task.exact_risk, factors)
            else:
                risk_of, categories = risks_at(task.time), task.categories
                for name in factors:
                    by_task.append(risk_of[categories.get(name, 1)])
        return {name: by_task[at :: len(factors)] for at, name in enumerate(factors)}

    @cached_property
    def time_scale(self) -> Scale:
        """The step in which times are counted."""
        return self._scale_of(self.times)

    def counts(self, column: str, values: Sequence[Decimal], scale: Scale) -> list[int]:
        """Returns the values of a column in whole steps."""
        return self.remembered(f"counts of {column}", scale, lambda: scale.counts(values))

    @cached_property
    def area_scale(self) -> Scale:
        """The step in which areas are counted."""
        return Scale.fit(self.areas)

    @cached_property
    def risk_scale(self) -> Scale:
        """The step in which risks are counted. Factors are added together, so they share it."""
        return self._scale_of(chain.from_iterable(self.risks.values()))

    @cached_property
    def total_risk(self) -> Decimal:
        """The sum of all added risks."""
        return total(chain.from_iterable(self.risks.values()))

    def fine_risk_scale(self, size: Decimal) -> Scale:
        """Returns a step for risks that also counts an amount near `size` to ten digits."""
        return Scale.fit_finely(list(chain.from_iterable(self.risks.values())), size)

    def product_scale(self, products: Sequence[str], limits: Sequence[float]) -> Scale:
        """Returns the step in which these products' times, and some limits, are counted."""
        times = [self.product_times[name] for name in products]
        distinct = {*chain.from_iterable(times), *map(exact, limits)}
        # Only one product's times are ever added up.
        return Scale.fit([*distinct, max(map(total, times))])

    def _scale_of(self, values: Iterable[Decimal]) -> Scale:
        return Scale.fit_means(values) if self[0].product_times else Scale.fit(values)


def cycles_for(time: Decimal, cycle: Decimal) -> int:
    """Returns how many whole cycles this much work takes: at least one."""
    whole, rest = ARITHMETIC.divmod(time, cycle or 1)
    return max(1, int(whole) + 1 if rest else int(whole))
