"""A line's loads, levels and objective, added up from the user's own numbers."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from ergobalance.base.exact import ARITHMETIC, exact, plain, total, totals
from ergobalance.ergonomics.levels import Level
from ergobalance.features import features_of, layout_of, measures_of
from ergobalance.model.line import Line, Workplace
from ergobalance.model.options import Objective
from ergobalance.model.problem import Problem
from ergobalance.model.station import Station

_Value = TypeVar("_Value")


class Score(NamedTuple):
    """The figures of a line."""

    stations: tuple[Station, ...]
    objective: float


class Risks(NamedTuple):
    """The figures that the objective follows from. Each list is by workplace."""

    workplaces: Sequence[Workplace]
    times: Sequence[Decimal]
    pace: Decimal
    risks: Mapping[str, Sequence[Decimal]]
    indices: Mapping[str, Sequence[float | None]]
    levels: Sequence[Level]
    objective: float


def risks_of(problem: Problem, line: Line, objective: Objective = "mean") -> Risks:
    """Returns the part of a line's `score` that is enough to tell two lines apart."""
    problem = problem.as_worked(line)
    workplaces = layout_of(problem).workplaces(line)
    times = totals(problem.exact.times, (workplace.tasks for workplace in workplaces))
    pace = _pace(problem, workplaces, times)
    measured = [measure.scores(workplaces, pace) for measure in measures_of(problem)]
    risks = {factor: values for each in measured for factor, values in each.risks.items()}
    indices = {factor: values for each in measured for factor, values in each.indices.items()}
    levels = list(map(max, zip(*(each.levels for each in measured), strict=True)))
    peaks = list(map(max, risks.values()))
    value = max(peaks) if objective == "worst" else ARITHMETIC.divide(total(peaks), len(peaks))
    return Risks(workplaces, times, pace, risks, indices, levels, plain(value))


def score(problem: Problem, line: Line, objective: Objective = "mean") -> Score:
    """Returns the figures of the stations up to the last one used. Unplaced tasks are left out."""
    workplaces, times, pace, risks, indices, levels, value = risks_of(problem, line, objective)
    problem = problem.as_worked(line)
    tasks, layout, features = problem.exact, layout_of(problem), features_of(problem)
    ids, worst_categories = [task.id for task in tasks], problem.worst_categories
    members = [workplace.tasks for workplace in workplaces]
    areas = totals(tasks.areas, members)
    by_product = tasks.product_times
    product_times = {name: totals(each, members) for name, each in by_product.items()}
    product_ends = {name: layout.ends(workplaces, each) for name, each in by_product.items()}

    def of_members(by_id: Mapping[str, _Value], workplace: Workplace) -> dict[str, _Value]:
        return {ids[task]: by_id[ids[task]] for task in workplace.tasks} if by_id else {}

    def station(row: int, workplace: Workplace) -> Station:
        of_features: dict[str, Any] = {}
        for feature in features:
            of_features.update(feature.station_figures(line, workplace))
        worst = max(map(worst_categories.__getitem__, workplace.tasks), default=1)
        return Station(
            number=workplace.number,
            name=problem.station_name(workplace.number),
            tasks=tuple([ids[task] for task in workplace.tasks]),
            legs=of_members(line.legs, workplace),
            side=workplace.side,
            starts=of_members(line.starts, workplace),
            waiting=plain(workplace.waiting) if workplace.waiting else 0,
            operators=workplace.operators,
            time=plain(times[row]),
            area=plain(areas[row]),
            equipment=tasks.equipment_for(workplace.tasks),
            risk={factor: plain(values[row]) for factor, values in risks.items()},
            indices={factor: values[row] for factor, values in indices.items()},
            level=levels[row],
            worst_task_level=Level.of(worst),
            product_times={name: plain(values[row]) for name, values in product_times.items()},
            products_over_cycle=tuple(
                name
                for name, ends in product_ends.items()
                if problem.cycle_time and ends[row] > ARITHMETIC.multiply(pace, workplace.operators)
            ),
            **of_features,
        )

    return Score(tuple(station(row, each) for row, each in enumerate(workplaces)), value)


def _pace(problem: Problem, workplaces: Sequence[Workplace], times: Sequence[Decimal]) -> Decimal:
    """The cycle time or, where there is none, the longest that an operator takes for a cycle."""
    if problem.cycle_time:
        return exact(problem.cycle_time)
    return max(
        ARITHMETIC.divide(ARITHMETIC.add(time, workplace.waiting), workplace.operators)
        for workplace, time in zip(workplaces, times, strict=True)
    )
