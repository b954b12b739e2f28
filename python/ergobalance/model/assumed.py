"""What a problem has to assume for lack of data, or leaves unused."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ergobalance.base.exact import brief
from ergobalance.base.finding import Finding
from ergobalance.ergonomics.indices.base import Index
from ergobalance.model.kept_columns import (
    FLAGGED_COLUMNS,
    KeptColumn,
    unused_but_important,
    unused_column_warnings,
)
from ergobalance.model.limits import STATION_OPERATORS, WORKDAY_LIMITS
from ergobalance.model.task import PLACE_DETAILS

# `Problem` offers these functions as methods, so its own type cannot be named here.
_Problem = Any


def unused_columns(problem: _Problem) -> list[KeptColumn]:
    """Returns the columns that may matter, and that have no effect under the problem's limits."""
    columns = unused_but_important(problem.kept_columns)
    read = {column.role for column in columns}
    # A problem that was built in Python has values, but no columns.
    for role in FLAGGED_COLUMNS:
        if role not in read and role not in PLACE_DETAILS and _has_values(problem, role):
            columns.append(KeptColumn(role, {}, role=role))
    return [column for column in columns if not _has_its_flag(problem, column)]


def _has_values(problem: _Problem, role: str) -> bool:
    if role == STATION_OPERATORS.name:
        return any(count and count > 1 for count in problem.station_operators)
    return bool(problem.exact.having(role))


def _has_its_flag(problem: _Problem, column: KeptColumn) -> bool:
    flag = FLAGGED_COLUMNS[column.role].under_flag if column.role else None
    return bool(flag and flag.is_given(problem))


def warnings(problem: _Problem) -> Iterator[Finding]:
    """Yields a warning for each thing that is assumed or left unused."""
    tasks = problem.exact
    yield from unused_column_warnings(unused_columns(problem), problem.layout, problem.products)
    if problem.is_two_sided and not (tasks.having("side") or tasks.having("crew")):
        yield Finding(
            "no_sides",
            "No task has a side, so each may be done from either. To give the sides, add a "
            "column headed side, or type --column side=HEADER",
        )
    if not problem.is_assessed:
        name = "ALWABP-2" if problem.people else "SALBP-2"
        yield Finding(
            "no_risks",
            "There is no risk column, so every task counts as category 1 and the line is "
            "balanced on time alone ({problem}).",
            problem=name,
        )
    if problem.products and not problem.demand:
        yield _no_demand(problem)
    if problem.background_noise is not None and "noise" not in problem.factors:
        yield Finding(
            "background_noise_unused",
            "No task has a noise_db, so noise is not assessed, and --background-noise changes "
            "nothing. Add that column.",
        )
    if problem.today_cycle and not tasks.having("station"):
        yield Finding(
            "today_cycle_unused", "No task has a station today, so --today-cycle changes nothing."
        )
    if problem.area_limit is not None and not any(tasks.areas):
        yield Finding(
            "area_limit_unused", "No task has an area, so the area limit changes nothing."
        )


def _no_demand(problem: _Problem) -> Finding:
    if all(
        math.isclose(task.time * len(problem.products), sum(task.product_times.values()))
        for task in problem.tasks
    ):
        sentence = "No demand by product was given (--demand), so the products count equally."
    else:
        sentence = (
            "No demand by product was given (--demand), so the weighted times stand as given."
        )
    return Finding("no_demand", sentence)


def replaced_workday(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Finding]:
    """Yields a warning for each limit of the working day that today's line had, and loses."""
    for name in WORKDAY_LIMITS:
        if old[name] is not None and new.get(name, old[name]) != old[name]:
            yield Finding(
                "workday_replaced",
                "{flag} replaces the line's own value of {value}. It applies to today's line too, "
                "so today's figures are not those that it had.",
                flag=f"--{name.replace('_', '-')}",
                value=brief(old[name]),
            )


def missing_for_indices(
    indices: Sequence[Index], cycle_time: float | None, time_unit: str | None
) -> Iterator[Finding]:
    """Yields what is missing before these indices can be worked out."""
    titles = [index.title for index in indices]
    if indices and cycle_time is None:
        yield Finding(
            "index_needs_cycle",
            "A whole-station index ({indices}) needs the cycle time: give it with --cycle.",
            indices=titles,
        )
    if indices and time_unit is None:
        yield Finding(
            "index_needs_time_unit",
            "A whole-station index ({indices}) needs the unit of time. Head the time column time_s "
            "or time_min, or type --column time_s=HEADER. In Python, give the Problem a time_unit.",
            indices=titles,
        )
