"""The one check that every line passes before it is returned. It shares no code with a solver."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from itertools import count

from ergobalance.base.exact import ARITHMETIC, Scale, exact, totals
from ergobalance.features.layouts import LAYOUTS
from ergobalance.features.layouts.arrangement import PLAIN, Arrangement, Workplace
from ergobalance.features.measures import whole_station
from ergobalance.features.measures.guards import caps
from ergobalance.features.measures.index_warnings import exposure_warnings
from ergobalance.features.rules import RULES
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem

_DECIMALS = 3


def broken_rules(
    problem: Problem,
    assignment: Mapping[str, int],
    options: Options | None = None,
    arrangement: Arrangement = PLAIN,
) -> list[str]:
    """One sentence for each rule that the line breaks. Stations count from 1."""
    count, layout = problem.stations or max(assignment.values(), default=0), LAYOUTS[problem.layout]
    numbers = range(1, count + 1)
    placed = {task: at for task, at in assignment.items() if at in numbers}
    stations = layout.workplaces(problem, placed, arrangement, count)
    unplaced = (task.id for task in problem.tasks if task.id not in placed)
    broken = [f"Task {task} is in none of the {count} stations." for task in unplaced]
    broken += (f"Station {each.label} is empty." for each in stations if not each.tasks)
    broken += layout.broken(problem, placed, arrangement, stations)
    tasks = problem.exact
    if (limit := problem.cycle_time) is not None:
        broken += _overloads(
            stations, tasks.times, tasks.time_scale, exact(limit), "time", "the cycle time"
        )
    if (limit := problem.area_limit) is not None:
        # The area is each operator's.
        alone = [station._replace(operators=1) for station in stations]
        broken += _overloads(
            alone, tasks.areas, tasks.area_scale, exact(limit), "area", "the limit"
        )
    broken += _over_caps(problem, stations, options or {})
    for rule in RULES.values():
        broken += rule.broken(problem, placed, options or {})
        broken += rule.broken_stations(problem, stations, options or {})
    return broken


def all_warnings(problem: Problem) -> tuple[str, ...]:
    of_rules = (warning for rule in RULES.values() for warning in rule.warnings(problem))
    of_indices = exposure_warnings(problem)
    return tuple(dict.fromkeys([*problem.warnings, *problem.assumptions(), *of_rules, *of_indices]))


def _over_caps(problem: Problem, stations: Sequence[Workplace], options: Options) -> Iterator[str]:
    if not (capped := caps(problem, options)):
        return
    for factor in (each for each in problem.exact.added_factors if each in capped):
        risks, (limit, name) = problem.exact.risks[factor], capped[factor]
        # The search counts an operator's share to the nearest step.
        slack = ARITHMETIC.multiply(problem.risk_scale.step, 2 * problem.parallel)
        yield from _overloads(
            stations, risks, problem.risk_scale, limit, f"{factor} risk", name, slack
        )
    for index in (each for each in problem.indices if each.factor in capped):
        limit, name = capped[index.factor]
        most = ARITHMETIC.add(limit, whole_station.tolerance(problem))
        for station in stations:
            if (risk := whole_station.guarded_risk(problem, index, station)) > most:
                value = problem.assessment.shared_by(station.operators).value(index, station.tasks)
                more, less = _told_apart(risk, limit)
                yield (
                    f"Station {station.label}'s {index.title} is {index.shown(value)}. That is a "
                    f"{index.factor} risk of {more}, over {name} of {less}."
                )


def _overloads(
    stations: Sequence[Workplace],
    values: Sequence[Decimal],
    scale: Scale,
    limit: Decimal,
    quantity: str,
    limit_name: str,
    slack: Decimal = Decimal(0),
) -> Iterator[str]:
    loads, most = totals(values, (each.tasks for each in stations)), ARITHMETIC.add(limit, slack)
    for (_, station, tasks, operators, *_), load in zip(stations, loads, strict=True):
        if load > ARITHMETIC.fma(scale.error, len(tasks), ARITHMETIC.multiply(most, operators)):
            more, less = _told_apart(ARITHMETIC.divide(load, operators), limit)
            each = f" for each of its {operators} operators" * (operators > 1)
            yield f"Station {station}'s {quantity} is {more}{each}, over {limit_name} of {less}."


def _told_apart(*values: Decimal) -> list[str]:
    """Different values with few decimals, but with enough that they still look different."""

    def short(value: Decimal, places: int) -> str:
        # A value below 1 keeps as many digits as a larger one.
        step = Decimal((0, (1,), min(0, value.adjusted()) - places))
        return f"{value.quantize(step, ROUND_HALF_UP, ARITHMETIC).normalize(ARITHMETIC):f}"

    attempts = ([short(value, places) for value in values] for places in count(_DECIMALS))
    return next(texts for texts in attempts if len(set(texts)) == len(texts))
