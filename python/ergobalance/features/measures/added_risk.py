"""The paper's measure: a task's risk is time × category, and a station's is their sum.

It is monotone: a station's risk never falls when it gains a task. Its level is an average, which
can hide harm, so this module also says what a new line must be warned of.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ergobalance.base.errors import InputError, listing
from ergobalance.base.exact import ARITHMETIC, exact, plain
from ergobalance.ergonomics.indices import INDICES
from ergobalance.ergonomics.levels import Level
from ergobalance.ergonomics.scores import SCORES
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result
from ergobalance.model.station import Station
from ergobalance.model.task import MAX_PARALLEL


def station_level(risk: Decimal, pace: Decimal) -> Level:
    return Level.of(float(ARITHMETIC.divide(risk, pace or 1)))


def average_level(result: Result, stations: Sequence[Station] = ()) -> Level:
    """Of the added factors alone, in the worst of these stations or else of the line."""
    factors = result.problem.exact.added_factors
    risks = (each.risk[factor] for each in stations or result.stations for factor in factors)
    return station_level(exact(max(risks, default=0)), exact(result.pace))


def highest_risk(result: Result, factor: str) -> float:
    return max(station.risk[factor] for station in result.stations)


def compared_peaks(after: Result, before: Result, factor: str) -> tuple[float, float]:
    """The factor's highest risk before and after, or its highest average if the cycle changes."""
    old, new = (after.comparable(highest_risk(line, factor), line) for line in (before, after))
    return old, new


def has_higher_peak(after: Result, before: Result, factor: str) -> bool:
    old, new = compared_peaks(after, before, factor)
    return new > old and not math.isclose(new, old, rel_tol=1e-14)


def highest_risk_at(level: Level, problem: Problem) -> float | None:
    if problem.cycle_time is None:
        raise InputError("A level is a risk divided by the cycle time: give --cycle too.")
    if level == Level.L4:
        return None
    # A level stops short of the next one's start, and no possible risk lies in between.
    start = ARITHMETIC.multiply(exact(problem.cycle_time), int(level[1]) + 1)
    step = ARITHMETIC.divide(problem.exact.risk_scale.step, MAX_PARALLEL if problem.parallel else 1)
    whole, rest = ARITHMETIC.divmod(start, step)
    last_possible = ARITHMETIC.multiply(step, int(whole) - (not rest))
    return plain(max(last_possible, ARITHMETIC.subtract(start, exact(0.001))))


def risk_warnings(result: Result) -> Iterator[str]:
    if result.stations:
        yield from gathering_warnings(result)
        if result.before:
            yield from _worse_than_today(result, result.before)


def gathering_warnings(result: Result) -> Iterator[str]:
    for factor, words in {each.factor: each.gathering for each in SCORES.values()}.items():
        if words and factor in result.problem.exact.added_factors:
            yield from _gathered(result, factor, *words)


def _gathered(result: Result, factor: str, noun: str, index: str) -> Iterator[str]:
    problem = result.problem
    scores = [each for each in problem.kept_columns if each.factor == factor]
    exposed = {task for column in scores for task, score in column.cells.items() if score}
    if result.before:
        exposed |= {task.id for task in problem.tasks if task.categories.get(factor, 1) > 1}
    # A task for two is with both operators of its position.
    today: dict[str, set[int]] = {task: set() for task in exposed}
    for at, station in enumerate(result.before.stations if result.before else ()):
        for task in exposed.intersection(station.tasks):
            today[task].add(at)
    groups = (
        (each.label, [task for task in each.tasks if task in exposed]) for each in result.stations
    )
    if gathered := [
        f"station {name} (tasks {listing(tasks, 6)})"
        for name, tasks in groups
        if len(tasks) > 1 and not set.intersection(*(today[task] for task in tasks))
    ]:
        when = (
            "were in different stations before"
            if result.is_comparison
            else "are in different stations today"
        )
        apart = f" that {when}" * bool(result.before)
        yield (
            f"This line gathers {noun}{apart}: {listing(gathered, 5)}. Together they can be far "
            f"more harmful than their added scores show. Work out each such station's {index} "
            f"before you use the line, or give {INDICES[factor].main_column} to have it minimised."
        )


def worse_than(result: Result) -> tuple[str, str]:
    """What a warning calls the line before, and the advice that ends it."""
    return (
        ("before", "") if result.is_comparison else ("today's", " solve --no-worse rules that out.")
    )


def _worse_than_today(after: Result, before: Result) -> Iterator[str]:
    than, advice = worse_than(after)
    for factor in after.problem.exact.added_factors:
        if has_higher_peak(after, before, factor):
            old, new = compared_peaks(after, before, factor)
            measure = f"average {factor} category" if after.changes_cycle else f"{factor} risk"
            yield (
                f"The highest {measure} of a station is worse than {than}: it rises from "
                f"{old:.8g} to {new:.8g}.{advice}"
            )
    old_level, new_level = map(average_level, (before, after))
    if new_level > old_level:
        yield (
            f"The average level of the worst station is worse than {than}: it rises from "
            f"{old_level} to {new_level}."
        )
