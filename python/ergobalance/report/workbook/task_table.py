"""A problem and its line as a task table, under the headers that are read back."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain

from ergobalance.base.errors import InputError
from ergobalance.base.field import Field
from ergobalance.base.kinds import StationLabel
from ergobalance.ergonomics.bands import Bands
from ergobalance.ergonomics.scores import SCORES
from ergobalance.features import layout_of
from ergobalance.formats.table.flagged_headers import VARIANCE, flagged_meaning
from ergobalance.formats.table.headers import NOT_USED, Certainty, meaning_of
from ergobalance.formats.table.layout import WEIGHTED
from ergobalance.formats.table.stations import POSITION, line_order
from ergobalance.model.kept_columns import STAFFING, UNREAD_SKILLS, KeptColumn
from ergobalance.model.line import Line
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station_setup import lists_equipment, setup_of
from ergobalance.model.sweep import Sweep
from ergobalance.model.task import PLACE_DETAILS, RULE_COLUMNS, TASK_FIELDS
from ergobalance.model.task_list import DEFAULT_FACTOR
from ergobalance.report.changes import moves_of
from ergobalance.report.labels import station_label
from ergobalance.report.tables import Columns, Value

_Column = tuple[str, Sequence[Value]]


def task_table(subject: Result | Sweep | Problem) -> Columns:
    """Returns a row for each task, in the same order, so that solving it gives the same line."""
    problem = subject if isinstance(subject, Problem) else subject.problem
    tasks, label = problem.tasks, partial(_readable_label, subject)
    # Excel would take 3,4 for a number.
    separator = "\n" if any(";" in task.id or "|" in task.id for task in tasks) else "; "
    columns: list[_Column] = [
        ("task", [task.id for task in tasks]),
        ("name", [task.name for task in tasks]),
        *(_todays_stations(subject) if isinstance(subject, Problem) else _stations(subject)),
        *_quantities(problem),
        ("predecessors", [separator.join(task.predecessors) for task in tasks]),
        *((name, _cells(problem, column, label)) for name, column in RULE_COLUMNS.items()),
        *_for_flags(problem, label),
        ("level", list(map(problem.task_level, tasks))),
    ]
    table = {
        header: cells
        for header, cells in columns
        if header == "predecessors" or any(cell not in (None, "") for cell in cells)
    }
    # A column that was read for a flag has no cells of its own.
    for kept in (each for each in problem.kept_columns if each.cells or not each.role):
        if kept.kind == STAFFING:  # It told of an earlier line.
            continue
        header = _kept_header(problem, kept)
        while header in table:
            header += NOT_USED
        table[header] = [kept.cells.get(task.id) for task in tasks]
    return table


def setup_table(subject: Result | Sweep) -> Columns:
    """Returns the problem's station table, with a row for each new station too."""
    problem = subject.problem
    used = len(_names(subject)) if isinstance(subject, Result) else 0
    count = max(len(problem.station_table), used)
    setups = {number: setup_of(problem.station_table, number) for number in range(1, count + 1)}
    columns: dict[str, Sequence[Value]] = {"station": [station_label(problem, n) for n in setups]}
    if lists_equipment(problem.station_table):
        everything = problem.exact.equipment.values()
        lists = (
            everything if each.equipment is None else each.equipment for each in setups.values()
        )
        columns["equipment"] = list(map("; ".join, lists))
    if problem.mix.own_windows:
        columns[_header("window", problem.time_unit)] = [each.window for each in setups.values()]
    return {**columns, _header("area", problem.area_unit): [each.area for each in setups.values()]}


def _cells(problem: Problem, column: Field, label: StationLabel) -> list[Value]:
    return [column.kind.cell(getattr(task, column.name), label) for task in problem.tasks]


def _for_flags(problem: Problem, label: StationLabel) -> Iterator[_Column]:
    """Yields the columns that need a flag, under the user's header if that reads back the same."""
    columns = {
        name: _cells(problem, column, label)
        for name, column in TASK_FIELDS.items()
        if column.under_flag and name not in PLACE_DETAILS
    }
    meanings = [(each, flagged_meaning(each.header)) for each in problem.kept_columns]
    for role, cells in columns.items():
        rivals = [(kept, meaning) for kept, meaning in meanings if meaning and meaning.role == role]
        header = role
        if len(rivals) == 1:
            kept, meaning = rivals[0]
            if kept.role == role and meaning.unit in (None, problem.time_unit):
                header = kept.header
        yield header, cells


def _kept_header(problem: Problem, column: KeptColumn) -> str:
    """Returns a header under which a kept column, read back, does not change the problem."""
    meaning = meaning_of(column.header, problem.products)
    if column.kind in SCORES and _fits_the_categories(problem, column, column.kind):
        return column.header if meaning and meaning.role == column.kind else column.kind
    if column.kind == UNREAD_SKILLS and not problem.people:
        return column.header
    if (flagged := flagged_meaning(column.header)) and not column.errors:
        # Unless it lost to a rival that is saved too, it was left out on purpose.
        has_lost = flagged.certainty != Certainty.EXACT and any(
            each.role == flagged.role or (each.role == "deviation" and flagged.role == VARIANCE)
            for each in problem.kept_columns
        )
        return column.header if has_lost else column.header + NOT_USED
    is_named = any(task.name for task in problem.tasks)
    # The exact headers `task` and `name` win over their rivals.
    is_harmless = meaning is None or meaning.role == "task" or (meaning.role == "name" and is_named)
    return column.header if is_harmless else column.header + NOT_USED


def _fits_the_categories(problem: Problem, scores: KeptColumn, method: str) -> bool:
    """Tells whether the default bands, which may be harsher than the user's, raise no category."""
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


def _todays_stations(problem: Problem) -> Iterator[_Column]:
    yield "station", [station_label(problem, task.station) for task in problem.tasks]
    if problem.station_names:
        yield "station_position", [task.station for task in problem.tasks]
    for name in PLACE_DETAILS:
        yield name, [getattr(task, name) for task in problem.tasks]


def _stations(subject: Result | Sweep) -> Iterator[_Column]:
    problem = subject.problem

    def places(result: Result, name_header: str, position_header: str) -> Iterator[_Column]:
        """In a sweep, each line may have closed other stations, and so have its own names."""
        numbers = list(map(result.assignment.get, (task.id for task in problem.tasks)))
        labels = [station_label(result.problem, number) for number in numbers]
        yield name_header, labels
        is_in_order = line_order([str(each or "") for each in labels]) == [*_names(result).values()]
        if not is_in_order and (result is subject or result.closed):
            yield position_header, numbers

    def details(result: Result) -> Iterator[_Column]:
        shared = result.stations if layout_of(problem).shares_stations else ()
        line = Line.of(result.stations)
        by_task: dict[str, Mapping[str, Value]] = {
            "operators": {task: each.operators for each in shared for task in each.tasks},
            "leg": line.legs,
            "side": line.sides,
            "start": line.starts,
        }
        for detail, values in by_task.items():
            yield detail, [values.get(task.id) for task in problem.tasks]

    if isinstance(subject, Sweep):
        for count, result in subject.results.items():
            yield from places(result, f"line_of_{count}", f"position_of_{count}")
            yield from ((f"{detail}_of_{count}", cells) for detail, cells in details(result))
        return
    yield from places(subject, "station", "station_position")
    yield from ((f"station_{detail}", cells) for detail, cells in details(subject))
    people = {task: station.person for station in subject.stations for task in station.tasks}
    yield STAFFING, [people.get(task.id) for task in problem.tasks]
    origins = {move.task: move.origin for move in moves_of(subject)}
    yield "moved_from", [origins.get(task.id) for task in problem.tasks]


def _names(result: Result) -> dict[int, str]:
    return {station.number: station.name for station in result.stations}


def _header(*words: str | None) -> str:
    return "_".join(word for word in words if word)


def _quantities(problem: Problem) -> Iterator[_Column]:
    tasks, unit = problem.tasks, problem.time_unit
    yield _header("time", WEIGHTED if problem.products else None, unit), [t.time for t in tasks]
    for product in problem.products:
        yield _header("time", product, unit), [task.product_times[product] for task in tasks]
    if problem.area_unit or any(task.area for task in tasks):
        yield _header("area", problem.area_unit), [task.area for task in tasks]
    for factor in problem.factors:
        name = None if factor == DEFAULT_FACTOR else factor
        if any(factor in task.categories for task in tasks):
            categories = [task.implied_categories.get(factor, 1) for task in tasks]
            yield _header("category", name), categories
        if any(factor in task.risks for task in tasks):
            yield _header("risk", name), [task.risk(factor) for task in tasks]
    columns = list(chain.from_iterable(problem.exact.indices.values()))
    names = problem.exact.exposure_names
    for name in sorted(names, key=lambda name: (columns.index(names[name].column), name)):
        yield name, [(task.exposures or {}).get(name) for task in tasks]


def _readable_label(subject: Result | Sweep | Problem, number: int) -> Value:
    """Returns a station's label in a rule. Only names in the station column can be read back."""
    if isinstance(subject, Problem):
        return f"{POSITION} {number}" if subject.station_names else number
    stations = subject.stations if isinstance(subject, Result) else ()
    if not (subject.problem.station_names and stations):
        return number
    for station in stations[number - 1 : 2 * number]:
        if station.number == number and station.tasks:
            return station.name
    return f"{POSITION} {number}"
