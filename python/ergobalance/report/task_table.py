"""A problem and its line as a task table, under the headers that are read back."""

from collections.abc import Iterator, Sequence

from ergobalance.formats.table.reader import WEIGHTED
from ergobalance.problem import DEFAULT_FACTOR, Problem
from ergobalance.report.tables import Columns, Value
from ergobalance.result import Result, Sweep
from ergobalance.task import Task

_Column = tuple[str, Sequence[Value]]


def task_table(subject: Result | Sweep) -> Columns:
    """The tasks keep their order, so that solving the table again gives the same line."""
    problem, tasks = subject.problem, subject.problem.tasks
    # Excel would take 3,4 for a number.
    separator = "\n" if any(";" in task.id or "|" in task.id for task in tasks) else "; "
    columns: list[_Column] = [
        ("task", [task.id for task in tasks]),
        ("name", [task.name for task in tasks]),
        *_stations(subject),
        *_quantities(problem),
        ("predecessors", [separator.join(task.predecessors) for task in tasks]),
        ("fixed_station", list(map(_fixed_station, tasks))),
        ("together", ["; ".join(task.together) for task in tasks]),
        ("apart", ["; ".join(task.apart) for task in tasks]),
        ("level", [task.level for task in tasks]),
    ]
    return {
        header: cells
        for header, cells in columns
        if header == "predecessors" or any(cell not in (None, "") for cell in cells)
    }


def _stations(subject: Result | Sweep) -> Iterator[_Column]:
    ids = [task.id for task in subject.problem.tasks]
    if isinstance(subject, Sweep):
        for count, result in subject.results.items():
            yield f"line_of_{count}", list(map(result.assignment.get, ids))
    else:
        yield "station", list(map(subject.assignment.get, ids))
        yield "moved_from", list(map({move.task: move.before for move in subject.moves}.get, ids))


def _quantities(problem: Problem) -> Iterator[_Column]:
    def header(*parts: str | None) -> str:
        return "_".join(filter(None, parts))

    tasks, unit = problem.tasks, problem.time_unit
    yield header("time", WEIGHTED if problem.products else None, unit), [t.time for t in tasks]
    for product in problem.products:
        yield header("time", product, unit), [task.product_times[product] for task in tasks]
    if problem.area_unit or any(task.area for task in tasks):
        yield header("area", problem.area_unit), [task.area for task in tasks]
    for factor in problem.factors:
        name = None if factor == DEFAULT_FACTOR else factor
        if any(factor in task.categories for task in tasks):
            yield header("category", name), [task._categories.get(factor, 1) for task in tasks]
        if any(factor in task.risks for task in tasks):
            yield header("risk", name), [task.risk(factor) for task in tasks]


def _fixed_station(task: Task) -> Value:
    if task._fixed_range is None:
        return None
    first, last = task._fixed_range
    # Excel would take 4-7 for a date.
    return first if first == last else f"{first} to {last}"
