"""A line's loads, levels and objective, added up from the user's own numbers."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import repeat
from typing import TypeVar

from ergobalance.base.exact import ARITHMETIC, exact, plain, total, totals
from ergobalance.ergonomics.levels import Level
from ergobalance.features.layouts import LAYOUTS
from ergobalance.features.layouts.arrangement import PLAIN, Arrangement
from ergobalance.features.measures.added_risk import station_level
from ergobalance.features.measures.whole_station import risk_of, station_values
from ergobalance.features.rules.equipment import needed_in
from ergobalance.features.rules.reliability import overrun_chance
from ergobalance.model.options import Objective
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station

_Value = TypeVar("_Value")


def score(
    problem: Problem,
    assignment: Mapping[str, int],
    objective: Objective = "mean",
    arrangement: Arrangement = PLAIN,
) -> tuple[tuple[Station, ...], float]:
    """The stations up to the last one used, and the objective. Unplaced tasks are left out."""
    line, ids = problem.exact, [task.id for task in problem.tasks]
    layout = LAYOUTS[problem.layout]
    places = layout.workplaces(problem, assignment, arrangement, max(assignment.values()))
    members, operators = [each.tasks for each in places], [each.operators for each in places]
    times, areas = totals(line.times, members), totals(line.areas, members)

    def for_each_operator(loads: list[Decimal]) -> list[Decimal]:
        return list(map(ARITHMETIC.divide, loads, operators)) if problem.parallel else loads

    risks = {
        factor: for_each_operator(totals(values, members)) for factor, values in line.risks.items()
    }
    limit = None if problem.cycle_time is None else exact(problem.cycle_time)
    pace = limit or max(
        for_each_operator(
            [ARITHMETIC.add(t, at.waiting) for t, at in zip(times, places, strict=True)]
        )
    )
    levels = [station_level(max(each), pace) for each in zip(*risks.values(), strict=True)]
    indices = station_values(problem, places)
    for index, values in indices.items():
        risks[index.factor] = [risk_of(problem, index, value) for value in values]
        levels = list(map(max, levels or repeat(Level.L1), map(index.level, values)))
    risks_by_station = list(zip(*risks.values(), strict=True))
    by_product = {
        name: [exact(task.product_times[name]) for task in line] for name in problem.products
    }
    products = {name: totals(each, members) for name, each in by_product.items()}
    ends = {name: layout.ends(problem, places, each) for name, each in by_product.items()}

    worst = problem.worst_categories

    def own(by_task: Mapping[str, _Value], tasks: Sequence[int]) -> dict[str, _Value]:
        return {ids[task]: by_task[ids[task]] for task in tasks} if by_task else {}

    stations = tuple(
        Station(
            number=place.number,
            name=problem.station_name(place.number),
            tasks=tuple([ids[task] for task in place.tasks]),
            legs=own(arrangement.legs, place.tasks),
            side=place.side,
            starts=own(arrangement.starts, place.tasks),
            waiting=plain(place.waiting) if place.waiting else 0,
            operators=operators[at],
            time=plain(times[at]),
            area=plain(areas[at]),
            equipment=needed_in(problem, place.tasks),
            overrun_chance=overrun_chance(problem, place),
            risk=dict(zip(risks, map(plain, risks_by_station[at]), strict=True)),
            indices={index.factor: values[at] for index, values in indices.items()},
            level=levels[at],
            worst_task_level=Level.of(max(map(worst.__getitem__, place.tasks), default=1)),
            product_times={product: plain(each[at]) for product, each in products.items()},
            products_over_cycle=tuple(
                name
                for name, each in ends.items()
                if limit and each[at] > ARITHMETIC.multiply(limit, operators[at])
            ),
        )
        for at, place in enumerate(places)
    )
    peaks = list(map(max, risks.values()))
    mean = ARITHMETIC.divide(total(peaks), len(peaks))
    return stations, plain(max(peaks) if objective == "worst" else mean)
