"""A launch order in tables."""

from collections.abc import Sequence

from ergobalance.model.result import LaunchPlan, Result
from ergobalance.report import day
from ergobalance.report.labels import station_label, with_unit
from ergobalance.report.tables import Columns, Value, filled


def order_table(result: Result) -> Columns:
    """Returns a row for each unit, with its overload, under the headers that are read back."""
    units, time_unit = day.unit_overloads(result), result.problem.time_unit
    return {
        **bare_table(result.sequence),
        f"overload_{time_unit}" if time_unit else "overload": [unit.time for unit in units],
        "overloaded_stations": ["; ".join(unit.stations) for unit in units],
    }


def bare_table(order: Sequence[str]) -> Columns:
    """Returns a row for each unit of an order that has not been scored."""
    return {"position": range(1, len(order) + 1), "product": order}


def overload_table(plan: LaunchPlan) -> Columns:
    """Returns a row for each station, with its overload in the new order and in any of today."""
    problem, unit, stations = plan.problem, plan.problem.time_unit, plan.stations
    today = plan.before.stations if plan.before else ()
    longest = [max(problem.mix.products, key=each.product_times.__getitem__) for each in stations]
    columns: dict[str, Sequence[Value]] = {
        "Station": [station_label(problem, each.number) for each in stations],
        with_unit("Overload", unit): [each.overload for each in stations],
        with_unit("Today", unit): [each.overload for each in today],
        "Units with overload": [len(day.overloads(plan, each)) for each in stations],
        with_unit("Mean time", unit): [each.time for each in stations],
        "Longest product": longest,
        with_unit("Its time", unit): [
            each.product_times[name] for each, name in zip(stations, longest, strict=True)
        ],
        with_unit("Window", unit): [each.window for each in stations],
    }
    return filled(columns)
