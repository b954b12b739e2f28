"""Caps on each factor's highest station risk: `--max-risk` and `--no-worse`."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ergobalance.base.errors import InputError, listing
from ergobalance.base.exact import ARITHMETIC, exact, exact_product, plain, totals
from ergobalance.base.units import limit_in_unit
from ergobalance.ergonomics.indices.base import TOP_CATEGORY, Index
from ergobalance.ergonomics.levels import Level
from ergobalance.features.layouts import LAYOUTS
from ergobalance.features.measures.added_risk import highest_risk_at
from ergobalance.features.measures.whole_station import guarded_risk, tolerance
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Result


class Cap(NamedTuple):
    risk: Decimal
    name: str
    """For a message."""


def with_max_risk(problem: Problem, given: float | str | None) -> Problem:
    if level := _level(given):
        return replace(problem, max_risk=_risk_at(level, problem))
    if given is None:
        return problem
    flag = "--max-risk (a number, or L1 to L4)"
    return replace(problem, max_risk=limit_in_unit(given, None, None, flag))


def _level(given: object) -> Level | None:
    name = str(given).strip().upper()
    return Level(name) if name in tuple(Level) else None


def _risk_at(level: Level, problem: Problem) -> float | None:
    added = highest_risk_at(level, problem)
    if added is None or problem.exact.added_factors:
        return added
    return plain(_band_end(level, problem))


def _band_end(level: Level, problem: Problem) -> Decimal:
    return exact_product(problem.cycle_time or 0, int(level[1]) + 1)


def _level_cap(level: Level, index: Index, problem: Problem) -> Cap:
    """A level stops short of its end for an average, but most bands of an index include it."""
    end = _band_end(level, problem)
    if int(level[1]) <= index.open_ends:
        end = ARITHMETIC.fma(-2, tolerance(problem), end)
    return Cap(end, "the cap")


def caps(problem: Problem, options: Options) -> dict[str, Cap]:
    """The lower of the two, for each factor that has one."""
    found: dict[str, Cap] = {}
    if problem.max_risk is not None:
        # No index has a risk above that of the top category.
        is_above_top = problem.max_risk >= TOP_CATEGORY * (problem.cycle_time or 0)
        factors = problem.exact.added_factors if is_above_top else problem.factors
        found = dict.fromkeys(factors, Cap(exact(problem.max_risk), "the cap"))
        for level in list(Level)[:-1] if problem.indices else ():
            if problem.max_risk == _risk_at(level, problem):
                found |= {each.factor: _level_cap(level, each, problem) for each in problem.indices}
    for factor, peak in _todays_peaks(problem) if options.get("no_worse") else ():
        if factor not in found or peak < found[factor].risk:
            found[factor] = Cap(peak, "today's peak")
    return found


def _todays_peaks(problem: Problem) -> Iterator[tuple[str, Decimal]]:
    """Each is the risk that gives today's category at the new cycle."""
    today = problem.today
    if not (places := LAYOUTS[today.layout].todays_workplaces(today)):
        raise InputError("--no-worse compares with today's line, so it needs a station column.")
    members, operators = [each.tasks for each in places], [each.operators for each in places]
    peaks = {
        factor: max(map(ARITHMETIC.divide, totals(risks, members), operators))
        for factor, risks in today.exact.risks.items()
    }
    for index in today.indices:
        peaks[index.factor] = max(guarded_risk(today, index, place) for place in places)
    for factor, peak in peaks.items():
        if problem.cycle_time and problem.today_cycle:
            peak = ARITHMETIC.multiply(peak, exact(problem.cycle_time))
            peak = ARITHMETIC.divide(peak, exact(problem.today_cycle))
        yield factor, peak


def with_advice_on_cap(result: Result, given: float | str | None) -> Result:
    problem = result.problem
    if level := _level(given):
        above = [task for task in problem.tasks if task.level > level]
        if above and result.stations:
            warning = (
                f"--max-risk {level} limits only each station's average. These tasks are still "
                f"above {level}, up to {max(task.level for task in above)}: "
                f"{listing([task.id for task in above])}. Only redesign can lower them."
            )
            return replace(result, warnings=(*result.warnings, warning))
    elif given is not None and not result.stations and problem.max_risk in (1, 2, 3, 4):
        cycle = " with --cycle" * (problem.cycle_time is None)
        advice = (
            f"A number caps the risk itself (time × category). If you mean level "
            f"{problem.max_risk}, type --max-risk L{problem.max_risk}{cycle}."
        )
        return replace(result, reason=f"{result.reason} {advice}")
    return result
