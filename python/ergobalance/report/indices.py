"""Whole-station indices in their own terms. Only these get a verdict, which names its index."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ergobalance.base.text import shown
from ergobalance.ergonomics.indices.assessment import Assessment
from ergobalance.ergonomics.indices.base import GUARDED_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.model.peaks import has_risen, highest, of_worst_product, severity, worst_station
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import task_name
from ergobalance.report.labels import when

_SHOWN_TASKS = 3
# Trying every task of a very long station would take time in the square of their number.
_TRIED_TASKS = 40


def heading(index: Index) -> str:
    """Returns the title of an index with a capital letter."""
    return index.title[0].upper() + index.title[1:]


def cell(index: Index, value: float | None) -> float | str:
    """Returns an index's value for a table, or `beyond` where the method gives none."""
    return "beyond" if value is None else index.rounded(value)


def verdict(index: Index, value: float | None) -> str:
    """Returns a value with its band, as in `lifting index 1.4: increased risk (L2)`."""
    if value is None:
        return f"{index.title} beyond the method (L4)"
    words = index.verdicts[index.band(value) - 1]
    return f"{index.title} {index.shown(value)}: {words} ({index.level(value)})"


def _worst_first(result: Result) -> Iterator[tuple[Index, str, str, str | None]]:
    """Yields each index with its worst station, its verdict there, and its highest value before."""
    # A good index must not hide a bad one.
    for index in sorted(
        result.problem.indices,
        key=lambda index: -index.category(highest(result, index), GUARDED_CATEGORY),
    ):
        station = worst_station(result, index)
        old = index.shown(highest(result.before, index)) if result.before else None
        yield index, station.label, verdict(index, station.indices[index.factor]), old


def task_is_worse(result: Result) -> bool:
    """Tells whether some task's level is above that of every index, and so must be told first."""
    levels = (index.level(highest(result, index)) for index in result.problem.indices)
    return max(each.worst_task_level for each in result.stations) > max(levels, default=Level.L1)


def facts(result: Result) -> dict[str, str]:
    """Returns the verdict on each index's worst station, under the name of its factor."""
    by_factor = {}
    for index, station, words, old in _worst_first(result):
        fact, label = f"{words}, in station {station}", index.factor.capitalize()
        by_factor[label] = f"{fact}; {when(result)} {old}" if old else fact
        if worst := _worst_product(index, result.stations):
            by_factor[f"{label}, worst product"] = (
                f"{worst.products}, if built all day: {verdict(index, worst.value)}, in station "
                f"{worst.station}"
            )
    return by_factor


def sentences(result: Result) -> Iterator[str]:
    """Yields the verdict on each index's worst station, for a summary."""
    earlier = "Before, the highest was {}." if result.is_comparison else "Today's highest is {}."
    for index, station, words, old in _worst_first(result):
        sentence = f"The worst station for {index.factor} is {station}, with {words}."
        sentence = f"{sentence} {earlier.format(old)}" if old else sentence
        if worst := _worst_product(index, result.stations):
            sentence += (
                f" That is for the mix: built all day, {worst.products} would give station "
                f"{worst.station} {verdict(index, worst.value)}."
            )
        yield sentence


def worst_products(problem: Problem, stations: Sequence[Station]) -> Iterator[str]:
    """Yields one short sentence on the worst product for each index, where there is one."""
    worst = {index: each for index in problem.indices if (each := _worst_product(index, stations))}
    phrases = [
        f"{index.title} {index.shown(each.value)} ({index.level(each.value)}) for {each.products}"
        + (f" in station {each.station}" if len(stations) > 1 else "")
        for index, each in worst.items()
    ]
    if phrases:
        reached = "; ".join(phrases)
        yield f"The indices are for the mix. Built all day, the worst products reach: {reached}."


def product_columns(result: Result) -> dict[str, list[str | None]]:
    """Returns a column for each index, with each station's worst product and its value."""

    def product_cell(index: Index, station: Station) -> str | None:
        worst = _worst_product(index, [station])
        if worst is None:
            return None
        return f"{worst.products}: {shown(cell(index, worst.value))} ({index.level(worst.value)})"

    columns = {
        f"Worst product: {index.title}": [product_cell(index, each) for each in result.stations]
        for index in result.problem.indices
    }
    return {header: cells for header, cells in columns.items() if any(cells)}


class _WorstProduct(NamedTuple):
    products: str
    """Its name, or the names of those that are equally bad."""
    station: str
    value: float | None


def _worst_product(index: Index, stations: Sequence[Station]) -> _WorstProduct | None:
    """Returns the highest index that one of several products gives any of these stations."""
    if len(stations[0].product_indices) < 2:
        return None
    station = max(stations, key=lambda each: severity(of_worst_product(each, index)))
    if (value := of_worst_product(station, index)) == 0:
        return None
    products = station.product_indices
    names = [name for name in products if not has_risen(products[name][index.factor], value)]
    if len(names) == len(products):
        return _WorstProduct("any product", station.label, value)
    more = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
    return _WorstProduct(f"{names[0]}{more}", station.label, value)


def station_verdicts(problem: Problem, station: Station) -> str:
    """Returns the verdict of each index on a station, and its worst products."""
    text = "; ".join(verdict(index, station.indices[index.factor]) for index in problem.indices)
    return " ".join([f"{text[0].upper()}{text[1:]}.", *worst_products(problem, [station])])


def contributions(result: Result) -> Iterator[str]:
    """Yields for each index the tasks without which its worst station would be lowest."""
    problem = result.as_worked
    positions = {task.id: position for position, task in problem.exact.having("exposures")}
    for index in problem.indices:
        station = worst_station(result, index)
        members = [positions[task] for task in station.tasks if task in positions]
        assessment = problem.assessment.shared_by(station.operators)
        tasks = ", ".join(
            f"{task_name(problem.tasks[task])} ({index.shown(value)} without it)"
            for task, value in _lowest_without(assessment, index, members)
        )
        if tasks:
            yield f"These add most to station {station.label}'s {index.title}: {tasks}."


def _lowest_without(
    assessment: Assessment, index: Index, members: list[int]
) -> list[tuple[int, float | None]]:
    alone, whole = assessment.alone[index], assessment.value(index, members)
    tried = sorted(members, key=lambda task: -severity(alone[task]))[:_TRIED_TASKS]
    without = [
        (task, assessment.value(index, [other for other in members if other != task]))
        for task in tried
    ]
    lower = [
        (task, value)
        for task, value in without
        if severity(value) < severity(whole) or (whole is None and alone[task] != 0)
    ]
    return sorted(lower, key=lambda pair: severity(pair[1]))[:_SHOWN_TASKS]
