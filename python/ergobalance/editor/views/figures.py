"""The rows of figures under the chart, with a cell for each workplace."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ergobalance.base.exact import exact
from ergobalance.base.text import shown
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.peaks import station_level
from ergobalance.model.result import Result
from ergobalance.report import indices, tables
from ergobalance.report.labels import risk_name, risk_unit, with_unit
from ergobalance.report.sections import section_of
from ergobalance.report.stations import equipment
from ergobalance.report.tables import Value


class Figure(NamedTuple):
    """One figure of one workplace."""

    text: str
    level: Level | None = None


def figures_of(result: Result, with_risks: bool = True) -> dict[str, list[Figure]]:
    """Returns the rows by title. Without `with_risks`, an added risk has only its level."""
    return dict(_rows(result, with_risks))


def _rows(result: Result, with_risks: bool) -> Iterator[tuple[str, list[Figure]]]:
    problem, stations = result.problem, result.stations
    yield with_unit("Time", problem.time_unit), _plain(each.time for each in stations)
    if layout_of(problem).shares_stations:
        each_one = (each.time / each.operators for each in stations)
        yield with_unit("For each person", problem.time_unit), _plain(each_one)
    for index in problem.indices:
        values = [station.indices[index.factor] for station in stations]
        cells = [Figure(shown(indices.cell(index, each)), index.level(each)) for each in values]
        yield with_unit(indices.heading(index), index.unit), cells
    pace = exact(result.pace)
    for factor in problem.exact.added_factors if problem.is_assessed else ():
        risks = [station.risk[factor] for station in stations]
        cells = [
            Figure(shown(risk) if with_risks else "", station_level(exact(risk), pace))
            for risk in risks
        ]
        yield with_unit(risk_name(problem, factor), risk_unit(problem)), cells
    _, *by_product = tables.product_table(result, problem.products).items()
    for product, times in by_product:
        yield f"Time of {product}", _plain(times)
    for title, texts in indices.product_columns(result).items():
        yield title, _plain(texts)
    if tables.has_area(result):
        yield with_unit("Area", problem.area_unit), _plain(each.area for each in stations)
    for column in section_of(result).columns:
        yield with_unit(column.header, column.unit), _plain(column.values)
    if any(station.equipment for station in stations):
        yield "Equipment", _plain(map(equipment, stations))


def _plain(values: Iterable[Value]) -> list[Figure]:
    return [Figure(shown(value)) for value in values]
