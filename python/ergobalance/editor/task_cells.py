"""The cells of a task that the page lets one change: its times, scores and exposures."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ergobalance.base.field import Field
from ergobalance.base.kinds import Quantity
from ergobalance.base.units import AREA, TIME
from ergobalance.ergonomics.indices.exposures import COLUMNS, column_of
from ergobalance.model.problem import Problem
from ergobalance.model.task import TASK_FIELDS, Task


class TaskCell(NamedTuple):
    """One value of a task: a field of `Task`, or one entry of such a field."""

    header: str
    """As in the task table."""
    attribute: str
    entry: str | None
    field: Field
    unit: str | None

    def value_in(self, task: Task) -> Any:
        """Returns the value that a task has here, or `None`."""
        value = getattr(task, self.attribute)
        return value if self.entry is None else (value or {}).get(self.entry)

    def read(self, text: str) -> Any:
        """Returns the value of a typed text, which may have a unit. An empty one gives `None`."""
        kind = self.field.kind
        units = {kind.dimension.name: self.unit} if kind.dimension else {}
        return kind.parsed(text.strip(), self.header, units) if text.strip() else None


def task_cells(problem: Problem, task: Task) -> dict[str, TaskCell]:
    """Returns the cells of a task by header. Only the columns that the line has are among them."""
    return {cell.header: cell for cell in _cells(problem, task)}


def _cells(problem: Problem, task: Task) -> Iterator[TaskCell]:
    time = TASK_FIELDS["time"]
    for product in problem.products:
        yield TaskCell(f"time_{product}", "product_times", product, time, problem.time_unit)
    units = {TIME: problem.time_unit, AREA: problem.area_unit}
    for name in ("time", "area", "deviation"):
        if not problem.products if name == "time" else problem.exact.having(name):
            field = TASK_FIELDS[name]
            yield TaskCell(name, name, None, field, units[field.kind.dimension or TIME])
    for factor in problem.exact.added_factors if problem.is_assessed else ():
        word, attribute = ("risk", "risks") if factor in task.risks else ("category", "categories")
        field = TASK_FIELDS[attribute]._replace(kind=Quantity())
        yield TaskCell(f"{word}_{factor}", attribute, factor, field, None)
    found = {name: column_of(each.column) for name, each in problem.exact.exposure_names.items()}
    fields = {name: column[1] for name, column in found.items() if column}
    for name in sorted(fields, key=lambda name: (list(COLUMNS).index(fields[name].name), name)):
        yield TaskCell(name, "exposures", name, fields[name], fields[name].kind.unit)
