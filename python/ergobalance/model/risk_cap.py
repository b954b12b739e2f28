"""`max_risk` as the user gives it: a number, or a level such as `L2`."""

from dataclasses import replace
from decimal import Decimal

from ergobalance.base.errors import InputError
from ergobalance.base.exact import ARITHMETIC, exact, exact_product, plain
from ergobalance.base.units import limit_in_unit
from ergobalance.ergonomics.levels import Level
from ergobalance.model.problem import Problem
from ergobalance.model.station_setup import MAX_PARALLEL


def with_max_risk(problem: Problem, given: float | str | None) -> Problem:
    """Returns the problem with this cap, or as it is if none is given."""
    if given is None:
        return problem
    if level := level_in(given):
        return replace(problem, max_risk=cap_for(level, problem))
    flag = "--max-risk (a number, or L1 to L4)"
    return replace(problem, max_risk=limit_in_unit(given, None, None, flag))


def level_in(given: object) -> Level | None:
    """Returns the level that a given cap names, if it names one."""
    name = str(given).strip().upper()
    return Level(name) if name in tuple(Level) else None


def level_end(level: Level, problem: Problem) -> Decimal:
    """Returns the risk at which a level ends and the next one starts."""
    return exact_product(problem.cycle_time or 0, int(level[1]) + 1)


def cap_for(level: Level, problem: Problem) -> float | None:
    """Returns the highest risk that is still at this level. L4 has none."""
    if problem.cycle_time is None:
        raise InputError("A level is a risk divided by the cycle time: give --cycle too.")
    if level == Level.L4:
        return None
    end = level_end(level, problem)
    if not problem.exact.added_factors:
        return plain(end)
    # An average stops short of the next level's start, and no possible risk lies in between.
    step = ARITHMETIC.divide(problem.exact.risk_scale.step, MAX_PARALLEL if problem.parallel else 1)
    whole, rest = ARITHMETIC.divmod(end, step)
    last_possible = ARITHMETIC.multiply(step, int(whole) if rest else int(whole) - 1)
    return plain(max(last_possible, ARITHMETIC.subtract(end, exact(0.001))))
