"""Tasks from arrays of numbers."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ergobalance.base.errors import InputError, refuse
from ergobalance.base.exact import LARGEST_VALUE
from ergobalance.model.task import MAX_TASKS, Task
from ergobalance.model.task_list import DEFAULT_FACTOR

_MOST_NAMED = 5


def tasks_from_arrays(
    times: Any, arcs: Any, categories: Any, areas: Any, factors: Sequence[str] | None
) -> list[Task]:
    """Returns the tasks that the arguments of `Problem.from_arrays` describe."""
    times = _numbers("times", times)
    if times.ndim != 1 or not 1 <= len(times) <= MAX_TASKS:
        raise InputError(
            f"times has the shape {times.shape}. It must be (n,), for 1 to {MAX_TASKS:,} tasks."
        )
    count, headers = len(times), getattr(categories, "columns", None)
    arcs = _numbers("arcs", () if arcs is None else arcs)
    arcs = arcs.reshape(0, 2) if arcs.shape == (0,) else arcs
    areas = np.zeros(count, int) if areas is None else _numbers("areas", areas)
    table = np.ones((count, 0)) if categories is None else _numbers("categories", categories)
    refuse(_shape_faults(count, arcs, table, areas))
    refuse(
        [
            *_value_faults("times", times, 0),
            *_value_faults("areas", areas, 0),
            *_value_faults("categories", table, 1),
            *_arc_faults(arcs, count),
        ]
    )
    table = table[:, None] if table.ndim == 1 else table
    names = _factor_names(headers if factors is None else factors, table.shape[1])
    if headers is not None:
        column_names = list(map(str, headers))
        if sorted(names) == sorted(column_names):
            table = table[:, [column_names.index(name) for name in names]]
    predecessors: list[list[str]] = [[] for _ in range(count)]
    for first, second in arcs.astype(int).tolist():
        predecessors[second].append(str(first))
    rows = zip(times.tolist(), predecessors, areas.tolist(), table.tolist(), strict=True)
    return [
        Task(
            str(position),
            time,
            links,
            area=area,
            categories=dict(zip(names, row, strict=True)),
            given_id=position,
        )
        for position, (time, links, area, row) in enumerate(rows)
    ]


def _numbers(name: str, given: Any) -> NDArray[Any]:
    """Returns an array, of whole numbers if all are, since tasks are then far quicker to build."""
    try:
        array = np.asarray(given)
        if array.dtype == object:
            array = array.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} is not an array of numbers, with rows of one length: {error}"
        ) from None
    if array.dtype.kind not in "iuf":
        advice = " Give durations as numbers of seconds." if array.dtype.kind == "m" else ""
        raise InputError(f"{name} must hold numbers, and not {array.dtype}.{advice}")
    if array.dtype.kind == "f" and array.itemsize != 8:
        array = array.astype(str).astype(float)  # A float32 of 0.1 stands for 0.1.
    if np.ma.is_masked(given):
        array = np.where(np.ma.getmaskarray(given), np.nan, array)
    is_whole = np.all((array == array.round()) & (abs(array) <= LARGEST_VALUE))
    return array.astype(np.int64) if is_whole else array


def _shape_faults(
    count: int, arcs: NDArray[Any], categories: NDArray[Any], areas: NDArray[Any]
) -> Iterator[str]:
    if arcs.ndim != 2 or arcs.shape[1] != 2:
        advice = ""
        if arcs.shape == (count, count):
            advice = " For a matrix of links, give numpy.argwhere(matrix)."
        elif arcs.ndim == 2 and len(arcs) == 2:
            advice = " Transpose it."
        yield f"arcs has the shape {arcs.shape}. It must be (a, 2): a row for each arc.{advice}"
    if categories.ndim not in (1, 2) or len(categories) != count:
        advice = " Transpose it." if categories.shape[1:] == (count,) else ""
        yield (
            f"categories has the shape {categories.shape}. For {count} times it must be ({count},) "
            f"or ({count}, factors).{advice}"
        )
    if areas.shape != (count,):
        yield f"areas has the shape {areas.shape}. For {count} times it must be ({count},)."


def _value_faults(name: str, values: NDArray[Any], least: int) -> Iterator[str]:
    wanted = f"It must be a number from {least} to {LARGEST_VALUE:.0e}."
    return _faults_at(name, values, ~((values >= least) & (values <= LARGEST_VALUE)), wanted)


def _arc_faults(arcs: NDArray[Any], count: int) -> Iterator[str]:
    wanted = (
        f"That is out of range: arcs count from 0, so they hold whole numbers up to {count - 1}."
    )
    is_task = (arcs >= 0) & (arcs < count) & (arcs == arcs.round())
    return _faults_at("arcs", arcs, ~is_task, wanted)


def _faults_at(
    name: str, values: NDArray[Any], is_wrong: NDArray[np.bool_], wanted: str
) -> Iterator[str]:
    places = np.argwhere(is_wrong)
    for place in places[:_MOST_NAMED].tolist():
        value = values[tuple(place)]
        yield f"{name}{place} is {'NaN' if np.isnan(value) else value}. {wanted}"
    if len(places) > _MOST_NAMED:
        yield f"{name} has {len(places) - _MOST_NAMED} more such values."


def _factor_names(given: Any, count: int) -> list[str]:
    if given is None:
        return [DEFAULT_FACTOR] if count == 1 else [f"factor_{number}" for number in range(count)]
    if not isinstance(given, Iterable):
        raise InputError(f'Give factors as names, as in ["posture", "handling"], not as {given!r}.')
    names = [given] if isinstance(given, str) else list(map(str, given))
    if not len(names) == len(set(names)) == count:
        raise InputError(f"categories has {count} columns, so give {count} different factors.")
    return names
