"""The tables that every kind of report draws on."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ergobalance.base.text import counted, figure
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import highest
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result, Sweep
from ergobalance.model.station import Station
from ergobalance.model.task_list import DEFAULT_FACTOR
from ergobalance.report import indices
from ergobalance.report.sections import section_of
from ergobalance.report.stations import equipment

Value = str | float | None
Columns = Mapping[str, Sequence[Value]]
"""A table, by header."""


def in_parts(columns: Columns, most: int) -> Iterator[Columns]:
    """Tables of at most so many columns, which all start with the first."""
    first, *others = columns
    count = math.ceil(len(others) / (most - 1)) or 1
    for part in range(count):
        own = others[part * len(others) // count : (part + 1) * len(others) // count]
        yield {header: columns[header] for header in (first, *own)}


def filled(columns: Columns) -> Columns:
    """Without the columns that hold nothing."""
    return {name: cells for name, cells in columns.items() if set(cells) - {None, ""}}


def rows_of(columns: Columns) -> Iterator[tuple[Value, ...]]:
    return zip(*columns.values(), strict=True)


def risk_unit(problem: Problem) -> str | None:
    """The paper's ergo-seconds, and their like."""
    return problem.time_unit and f"e-{problem.time_unit}"


def with_unit(header: str, unit: str | None) -> str:
    return f"{header} ({unit})" if unit else header


def risk_name(problem: Problem, factor: str) -> str:
    return "Risk" if len(problem.factors) == 1 else f"Risk: {factor}"


def level_name(problem: Problem) -> str:
    return "Level" if problem.indices else "Average level"


def within_budget(result: Result) -> str:
    """For a bound or a proof that more moves could beat."""
    most = result.bound_max_moves
    return "" if most is None else f" within {counted(most, 'move')}"


def bound_name(result: Result) -> str:
    return f"Lower bound{within_budget(result)}"


def index_columns(result: Result) -> dict[str, list[Value]]:
    return {
        with_unit(indices.heading(index), index.unit): [
            indices.cell(index, station.indices[index.factor]) for station in result.stations
        ]
        for index in result.problem.indices
    }


def highest_indices(result: Result) -> dict[str, Value]:
    """By header. `None` where there is no line."""
    return {
        with_unit(indices.heading(index), index.unit): indices.cell(index, highest(result, index))
        if result.stations
        else None
        for index in result.problem.indices
    }


def station_label(problem: Problem, number: int | None) -> Value:
    """A station's name, or else its number as a number."""
    return problem.station_name(number) if number and problem.station_names else number


def station_table(result: Result, every_risk: bool = False, with_risks: bool = True) -> Columns:
    """An index stands in for its risk, unless `every_risk`."""
    problem = result.problem

    def column(value: Callable[[Station], Value]) -> list[Value]:
        return list(map(value, result.stations))

    columns: dict[str, Sequence[Value]] = {
        "Station": column(lambda at: at.label if at.side else station_label(problem, at.number)),
        with_unit("Load", problem.time_unit): column(lambda station: station.time),
    }
    factors = problem.factors if every_risk else problem.exact.added_factors
    for factor in factors if with_risks else ():
        header = with_unit(risk_name(problem, factor), risk_unit(problem))
        columns[header] = [station.risk[factor] for station in result.stations]
    columns.update(index_columns(result))
    if has_area(result):
        columns[with_unit("Area", problem.area_unit)] = column(lambda station: station.area)
    for extra in section_of(result).columns:
        columns[with_unit(extra.header, extra.unit)] = extra.values
    columns["Worst task"] = column(lambda station: station.worst_task_level)
    columns[level_name(problem)] = column(lambda station: station.level)
    if any(station.equipment for station in result.stations):
        columns["Equipment"] = column(equipment)
    return columns


def product_table(result: Result, products: Sequence[str]) -> Columns:
    """A time over the cycle is marked with an exclamation mark."""

    def cell(station: Station, product: str) -> Value:
        time = station.product_times[product]
        return f"{figure(time)}!" if product in station.products_over_cycle else time

    times = {name: [cell(station, name) for station in result.stations] for name in products}
    return {"#": [station.label for station in result.stations], **times}


def has_area(result: Result) -> bool:
    return any(station.area for station in result.stations)


def sweep_table(sweep: Sweep) -> Columns:
    results = list(sweep.results.values())
    saved: list[Value] = []
    last = None
    for objective in (result.objective for result in results):
        saved.append(None if last is None or objective is None else last - objective)
        last = last if objective is None else objective
    peaks, scope = list(map(highest_indices, results)), within_budget(results[0]).strip()
    layout, counts = layout_of(sweep.problem), dict[str, Sequence[Value]]()
    counts[f"{sweep.problem.count_noun.capitalize()}s"] = list(sweep.results)
    if layout.shares_stations:
        counts["Stations"] = [len(result.stations) or None for result in results]
    elif layout.has_more_people:
        counts["Operators"] = [result.operators or None for result in results]
    return {
        **counts,
        "Highest risk": [result.objective for result in results],
        "Lower bound": [result.lower_bound for result in results],
        "Risk saved": saved,
        **{header: [each[header] for each in peaks] for header in peaks[0]},
        "Level": [result.level for result in results],
        "Status": [each.status if each.valid else f"no line ({each.status})" for each in results],
        **({"Bound holds": [scope] * len(results)} if scope else {}),
    }


@dataclass(frozen=True)
class Hazard:
    """A task at L3 or L4, wherever it is put."""

    task: str
    name: str
    level: Level
    factors: Sequence[str]
    """Those at L3 or L4."""
    share: float | None
    """Of the whole line's risk, over all factors. An index cannot be shared out."""
    category: float


def hazards(problem: Problem) -> list[Hazard]:
    """The highest level first, and within it the largest share, or else category."""
    risks = [float(sum(each)) for each in zip(*problem.exact.risks.values(), strict=True)]
    total, found = sum(risks) or 1, []
    for at, task in enumerate(problem.tasks):
        categories = problem.task_categories(task)
        if factors := [name for name, category in categories.items() if category >= 3]:
            share = None if problem.indices else risks[at] / total
            top = max(categories.values())
            found.append(Hazard(task.id, task.name, Level.of(top), factors, share, top))
    return sorted(
        found, key=lambda hazard: (hazard.level != Level.L4, -(hazard.share or hazard.category))
    )


def hazard_table(
    problem: Problem, found: Sequence[Hazard], assignment: Mapping[str, int]
) -> Columns:
    columns: Columns = {
        "Task": [each.task for each in found],
        "Name": [each.name for each in found],
        "Level": [each.level for each in found],
        "Factors": [
            ", ".join(each.factors) * (problem.factors != (DEFAULT_FACTOR,)) for each in found
        ],
        "Station": [station_label(problem, assignment.get(each.task)) for each in found],
        "Share of all risk (%)": [
            each.share and float(f"{100 * each.share:.2g}") for each in found
        ],
    }
    return filled(columns)
