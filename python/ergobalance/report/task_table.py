"""A problem and its line as a task table, under the headers that are read back."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain

from ergobalance.ergonomics.bands import Bands
from ergobalance.errors import InputError
from ergobalance.formats.table.headers import NOT_USED, meaning_of
from ergobalance.formats.table.reader import WEIGHTED
from ergobalance.formats.table.stations import POSITION, line_order
from ergobalance.kept_columns import KeptColumn
from ergobalance.problem import Problem
from ergobalance.report.tables import Columns, Value, station_label
from ergobalance.result import Result, Sweep
from ergobalance.rules import COLUMN_RULES
from ergobalance.scores import SCORES
from ergobalance.task_list import DEFAULT_FACTOR

_Column = tuple[str, Sequence[Value]]


def task_table(subject: Result | Sweep) -> Columns:
    """The tasks keep their order, so that solving the table again gives the same line."""
    problem, tasks = subject.problem, subject.problem.tasks
    label = partial(_readable_label, subject)
    # Excel would take 3,4 for a number.
    separator = "\n" if any(";" in task.id or "|" in task.id for task in tasks) else "; "
    columns: list[_Column] = [
        ("task", [task.id for task in tasks]),
        ("name", [task.name for task in tasks]),
        *_stations(subject),
        *_quantities(problem),
        ("predecessors", [separator.join(task.predecessors) for task in tasks]),
        *((name, [rule.write(t, label) for t in tasks]) for name, rule in COLUMN_RULES.items()),
        ("level", list(map(problem.task_level, tasks))),
    ]
    table = {
        header: cells
        for header, cells in columns
        if header == "predecessors" or any(cell not in (None, "") for cell in cells)
    }
    for kept in problem.kept_columns:
        header = _kept_header(problem, kept)
        while header in table:
            header += NOT_USED
        table[header] = [kept.cells.get(task.id) for task in tasks]
    return table


def _kept_header(problem: Problem, column: KeptColumn) -> str:
    """Read back, a kept column must not change the problem."""
    meaning = meaning_of(column.header)
    if column.kind in SCORES and _fits_the_categories(problem, column, column.kind):
        return column.header if meaning and meaning.role == column.kind else column.kind
    is_named = any(task.name for task in problem.tasks)
    # The exact headers `task` and `name` win over their rivals.
    is_harmless = meaning is None or meaning.role == "task" or (meaning.role == "name" and is_named)
    return column.header if is_harmless else column.header + NOT_USED


def _fits_the_categories(problem: Problem, scores: KeptColumn, method: str) -> bool:
    """Not so where the user's bands are milder than the default ones."""
    bands, factor = Bands(), SCORES[method].factor
    try:
        by_score = {each: bands.category(method, float(each)) for each in {*scores.cells.values()}}
    except (InputError, ValueError):
        return False
    return factor in problem.factors and all(
        by_score[scores.cells[task.id]] <= task.categories.get(factor, 1)
        for task in problem.tasks
        if task.id in scores.cells
    )


def _stations(subject: Result | Sweep) -> Iterator[_Column]:
    problem = subject.problem

    def labels(station_of: Mapping[str, int]) -> list[Value]:
        return [station_label(problem, station_of.get(task.id)) for task in problem.tasks]

    if isinstance(subject, Sweep):
        for count, result in subject.results.items():
            yield f"line_of_{count}", labels(result.assignment)
        return
    assignment = subject.assignment
    yield "station", (stations := labels(assignment))
    if line_order([str(each or "") for each in stations]) != [s.name for s in subject.stations]:
        yield "station_position", [assignment.get(task.id) for task in problem.tasks]
    yield "moved_from", labels({move.task: move.before for move in subject.moves})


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
            yield (
                header("category", name),
                [task.implied_categories.get(factor, 1) for task in tasks],
            )
        if any(factor in task.risks for task in tasks):
            yield header("risk", name), [task.risk(factor) for task in tasks]
    for name in chain.from_iterable(problem.exact.indices.values()):
        yield name, [(task.exposures or {}).get(name) for task in tasks]


def _readable_label(subject: Result | Sweep, number: int) -> Value:
    """Only the names in the station column can be read back."""
    stations = subject.stations if isinstance(subject, Result) else ()
    if not (subject.problem.station_names and stations):
        return number
    is_listed = number <= len(stations) and stations[number - 1].tasks
    return stations[number - 1].name if is_listed else f"{POSITION} {number}"
