"""A line's loads, levels and objective, added up from the user's own numbers."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain, repeat

from ergobalance.ergonomics.levels import Level
from ergobalance.exact import ARITHMETIC, exact, plain, total, totals
from ergobalance.measures.added_risk import station_level
from ergobalance.measures.whole_station import risk_of, station_values
from ergobalance.options import Objective
from ergobalance.problem import Problem
from ergobalance.result import Station
from ergobalance.rules.equipment import needed_in
from ergobalance.rules.reliability import overrun_chance
from ergobalance.task import Task


def score(
    problem: Problem,
    assignment: Mapping[str, int],
    objective: Objective = "mean",
    operators: Sequence[int] = (),
) -> tuple[tuple[Station, ...], float]:
    """The stations up to the last one used, and the objective. Unplaced tasks are left out.

    `operators` holds each station's. By default each has one.
    """
    line, ids = problem.exact, [task.id for task in problem.tasks]
    members: list[list[int]] = [[] for _ in range(max(assignment.values()))]
    for task in line.order:
        if station := assignment.get(ids[task]):
            members[station - 1].append(task)

    times, areas = totals(line.times, members), totals(line.areas, members)
    operators = operators or [1] * len(members)

    def for_each_operator(loads: list[Decimal]) -> list[Decimal]:
        return list(map(ARITHMETIC.divide, loads, operators)) if problem.parallel else loads

    risks = {
        factor: for_each_operator(totals(values, members)) for factor, values in line.risks.items()
    }
    limit = None if problem.cycle_time is None else exact(problem.cycle_time)
    pace = limit or max(for_each_operator(times))
    levels = [station_level(max(each), pace) for each in zip(*risks.values(), strict=True)]
    indices = station_values(problem, members, operators)
    for index, values in indices.items():
        risks[index.factor] = [risk_of(problem, index, value) for value in values]
        levels = list(map(max, levels or repeat(Level.L1), map(index.level, values)))
    risks_by_station = list(zip(*risks.values(), strict=True))
    products = {
        product: totals([exact(task.product_times[product]) for task in line], members)
        for product in problem.products
    }
    stations = tuple(
        Station(
            number=at + 1,
            name=problem.station_name(at + 1),
            tasks=tuple([ids[task] for task in tasks]),
            operators=operators[at],
            time=plain(times[at]),
            area=plain(areas[at]),
            equipment=needed_in(problem, tasks),
            overrun_chance=overrun_chance(problem, tasks, operators[at]),
            risk=dict(zip(risks, map(plain, risks_by_station[at]), strict=True)),
            indices={index.factor: values[at] for index, values in indices.items()},
            level=levels[at],
            worst_task_level=_worst_level(problem, [line[task] for task in tasks]),
            product_times={product: plain(each[at]) for product, each in products.items()},
            products_over_cycle=tuple(
                name
                for name, each in products.items()
                if limit and each[at] > ARITHMETIC.multiply(limit, operators[at])
            ),
        )
        for at, tasks in enumerate(members)
    )
    peaks = list(map(max, risks.values()))
    mean = ARITHMETIC.divide(total(peaks), len(peaks))
    return stations, plain(max(peaks) if objective == "worst" else mean)


def _worst_level(problem: Problem, tasks: Sequence[Task]) -> Level:
    categories = [problem.task_categories(task).values() for task in tasks]
    return Level.of(max(chain.from_iterable(categories), default=1))
