"""From a demand plan to weighted task times and a cycle time."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ergobalance.base.errors import InputError, listing, refuse
from ergobalance.base.exact import ARITHMETIC, exact, exact_product, number_faults, plain, total
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME, limit_in_unit, with_hours_as_minutes
from ergobalance.model.limits import DEFAULT_SHIFT
from ergobalance.model.problem import Problem

_SHIFTS = re.compile(r"(\d{1,3})\s*[x×*]\s*(.+)")
# A working time with no number of shifts is one shift only if it lasts so many hours.
_SHORTEST_SHIFT, _LONGEST_SHIFT = 4, 24


def apply_demand(
    problem: Problem, demand: Mapping[str, float] | float, working_time: float | str | None = None
) -> Problem:
    """Returns the problem with its times weighted by each product's demand, and a cycle time.

    Args:
        problem: The tasks, with `product_times` on a mixed-model line.
        demand: Units of each product in a period. A single-model line needs only their number.
        working_time: The time worked in that period, such as `"2 x 6h45"`. The cycle time becomes
            this divided by the units. Without it, the cycle time stays as it is. One of its
            shifts becomes the `shift` of the indices, unless the problem has a longer one.
    """
    given = demand if isinstance(demand, Mapping) else {"the line": demand}
    refuse(
        fault
        for name, units in given.items()
        for fault in number_faults(f"The demand for {name}", units)
    )
    units = total(exact(plain(product_units)) for product_units in given.values())
    if not units:
        raise InputError("The demand (--demand) must be above 0 in all.")
    if problem.products and isinstance(demand, Mapping):
        shares = _by_product(problem, demand)
        tasks = [
            replace(task, time=weighted_time(task.product_times, shares)) for task in problem.tasks
        ]
        stale = problem.assumptions()
        problem = replace(
            problem,
            tasks=tasks,
            demand=shares,
            warnings=[warning for warning in problem.warnings if warning not in stale],
        )
        if problem.order and any(problem.mix.order_faults(problem.order)):
            warning = Finding(
                "order_dropped", "The saved launch order is for another demand, so it was left out."
            )
            problem = replace(problem, order=(), warnings=(*problem.warnings, warning))
    elif working_time is None:
        raise InputError("This demand changes nothing. Give it by product, or give --working-time.")
    if working_time is not None:
        shifts, length = _shifts(working_time, problem)
        cycle_time = ARITHMETIC.divide(exact(plain((shifts or 1) * length)), units)
        problem = _with_shift(problem.with_limits(cycle_time=plain(cycle_time)), shifts, length)
    return problem


def _with_shift(problem: Problem, shifts: int | None, length: float) -> Problem:
    """Returns the problem with one shift of the working time as the day of its indices."""
    if not (problem.indices and problem.time_unit):
        return problem
    hours = TIME.convert(length, problem.time_unit, "h")
    if hours <= _LONGEST_SHIFT and (shifts or hours >= _SHORTEST_SHIFT):
        return replace(problem, shift=max(hours, problem.shift or 0))
    if problem.shift:
        return problem
    warning = Finding(
        "working_time_not_a_shift",
        "A working time of {hours:.4g} h is not one shift, so the indices are for a day of "
        "{shift} h. Give a person's whole working day with --shift.",
        hours=hours,
        shift=DEFAULT_SHIFT,
    )
    return replace(problem, warnings=(*problem.warnings, warning))


def weighted_time(times: Mapping[str, float], demand: Mapping[str, float]) -> float:
    """Returns the mean of a task's times by product, weighted by each product's demand."""
    work = total(exact_product(times[name], units) for name, units in demand.items())
    return plain(ARITHMETIC.divide(work, total(map(exact, demand.values()))))


def _by_product(problem: Problem, demand: Mapping[str, float]) -> dict[str, float]:
    """Returns the demand under the table's own spelling of each product."""
    given = {str(name).casefold(): units for name, units in demand.items()}
    if len(given) < len(demand) or given.keys() != set(map(str.casefold, problem.products)):
        raise InputError(
            f"The demand names {listing(list(map(str, demand)))}, but the table has times for "
            f"{listing(problem.products)}. Give each product once, with 0 for one not built."
        )
    return {product: plain(given[product.casefold()]) for product in problem.products}


def _shifts(given: float | str, problem: Problem) -> tuple[int | None, float]:
    """Returns the number of shifts, if it is stated, and their length in the problem's unit."""
    shifts = None
    if isinstance(given, str):
        if several := _SHIFTS.fullmatch(given.strip()):
            shifts, given = int(several[1]), several[2]
        # A shift of 6:45 is hours and minutes, where a task of 6:45 is minutes and seconds.
        given = with_hours_as_minutes(given)
    length = limit_in_unit(given, TIME, problem.time_unit, "--working-time")
    refuse(number_faults("The working time (--working-time)", length))
    if shifts == 0 or not length:
        raise InputError("The working time (--working-time) must be above 0.")
    if (shifts or 1) * length < max(task.time for task in problem.tasks):
        raise InputError(
            f"The working time (--working-time) of {given} is shorter than a task. A bare number "
            "is in the table's unit: for hours, write 7.5h."
        )
    return shifts, length
