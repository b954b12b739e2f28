"""Times that vary: a station's mean + z × its deviation must fit its operators' cycles.

The times are taken as independent and normal, so a station's variance is the sum of its tasks'. On
a two-sided line, an operator's waiting counts as a fixed time.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from ergobalance.base.errors import listing
from ergobalance.base.exact import ARITHMETIC, exact, show
from ergobalance.features.layouts.arrangement import Workplace
from ergobalance.features.layouts.parallel import how_to_share, rooms
from ergobalance.features.rules.base import Rows, Rule, missing_column
from ergobalance.features.rules.groups import Groups
from ergobalance.model.options import Options
from ergobalance.model.problem import Problem
from ergobalance.model.result import Remedy
from ergobalance.model.station import Station

_PARTS = 2**40
"""The core takes a share in so many parts."""
_LARGEST = 2**62
_NEAR = 1e-9
"""A share of the cycle. It covers floating point, in which z and the root are worked out."""
_USUAL = (0.999, 0.99, 0.975, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5)


@cache
def _z(reliability: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(reliability)


def _deviation(problem: Problem, tasks: Sequence[int]) -> float:
    return math.hypot(*(problem.tasks[task].deviation or 0 for task in tasks))


def _mean(problem: Problem, tasks: Sequence[int]) -> float:
    return math.fsum(problem.tasks[task].time for task in tasks)


def margin(problem: Problem, tasks: Sequence[int]) -> float:
    """The time that a station with the tasks at these positions must keep free."""
    return _z(problem.reliability) * _deviation(problem, tasks) if problem.reliability else 0


def overrun_chance(problem: Problem, station: Workplace) -> float | None:
    """That one unit takes longer than the operators' cycles. `None` without a reliability."""
    if problem.reliability is None or problem.cycle_time is None:
        return None
    tasks, available = station.tasks, station.operators * problem.cycle_time
    spare = available - _mean(problem, tasks) - float(station.waiting)
    if deviation := _deviation(problem, tasks):
        return math.erfc(spare / deviation / math.sqrt(2)) / 2
    return float(spare < -_NEAR * available)


def _overruns(problem: Problem, station: Workplace) -> bool:
    """Where nothing varies, the check of the cycle time is the exact one."""
    tasks, room = station.tasks, station.operators * (problem.cycle_time or 0) * (1 + _NEAR)
    room -= float(station.waiting)
    room += len(tasks) * float(problem.exact.time_scale.error)
    return (free := margin(problem, tasks)) > 0 and _mean(problem, tasks) + free > room


class Reliability(Rule):
    name = "reliability"
    is_linear = False

    def faults(self, problem: Problem) -> Iterator[str]:
        if problem.reliability is not None:
            yield from missing_column(problem, "deviation", "--reliability")
            if problem.cycle_time is None:
                yield "--reliability is the chance of keeping the cycle time: give it with --cycle."

    def warnings(self, problem: Problem) -> Iterator[str]:
        if problem.reliability is None:
            return
        if fixed := [task.id for task in problem.tasks if task.deviation is None]:
            yield f"Without a deviation, these tasks' times count as fixed: {listing(fixed)}."
        if wide := [task.id for task in problem.tasks if 2 * (task.deviation or 0) > task.time]:
            yield (
                f"The deviation is over half the time for tasks {listing(wide)}. Check its unit. "
                "Such times are far from normal, so the chances of an overrun may be wrong."
            )

    def broken_stations(
        self, problem: Problem, stations: Sequence[Workplace], _: Options
    ) -> Iterator[str]:
        if problem.reliability is None:
            return
        for station in stations:
            if _overruns(problem, station):
                chance, most = overrun_chance(problem, station) or 0, 1 - problem.reliability
                digits = next((n for n in range(3, 15) if f"{chance:.{n}g}" != f"{most:.{n}g}"), 15)
                yield (
                    f"Station {station.label} overruns for "
                    f"{100 * chance:.{digits}g} % of units, and --reliability "
                    f"{problem.reliability} allows {100 * most:.9g} %."
                )

    def encode(self, groups: Groups, _: Options) -> Rows:
        """Each group's margin, as a share of the cycle. Then the cycle's steps, and a share."""
        problem, cycle = groups.problem, groups.problem.cycle_time
        if problem.reliability is None or cycle is None:
            return ()
        shares = (margin(problem, tasks) / cycle for tasks in groups.members)
        margins = [math.ceil(min(share * _PARTS, _LARGEST)) for share in shares]
        steps = ARITHMETIC.divide(exact(cycle), problem.exact.time_scale.step)
        whole, part = divmod(
            int(ARITHMETIC.multiply(min(steps, Decimal(_LARGEST)), _PARTS)), _PARTS
        )
        return [margins, [whole, part]] if any(margins) else ()

    def causes(self, groups: Groups) -> Iterator[str]:
        problem = groups.problem
        if problem.reliability is None:
            return
        cycle, means = problem.cycle_time or 0, [_mean(problem, tasks) for tasks in groups.members]
        most = rooms(means, groups.highest(problem.allowances), lambda count: count * cycle)
        error = _NEAR * max(most) + len(problem.tasks) * float(problem.exact.time_scale.error)
        needing = {
            group: time
            for group, (tasks, mean) in enumerate(zip(groups.members, means, strict=True))
            if mean <= most[group] < (time := mean + margin(problem, tasks)) - error
        }
        sharing = "A parallel column, with --parallel, lets more operators share a task."
        sharing = sharing if problem.layout == "straight" else how_to_share(problem)
        if needing:
            named = listing(
                [f"{groups.name(group)} ({time:.4g})" for group, time in needing.items()]
            )
            yield (
                f"With the margin for --reliability {problem.reliability}, the cycle time of "
                f"{show(problem.cycle_time or 0)} is too small for task{'s' * (len(needing) > 1)} "
                f"{named}. {sharing}"
            )

    def loosened(self, problem: Problem) -> Iterator[Problem]:
        lower = (each for each in _USUAL if each < (problem.reliability or 0))
        return (replace(problem, reliability=each) for each in lower)

    def fitted(self, problem: Problem, stations: Sequence[Station]) -> tuple[Problem, Remedy]:
        reached = 1 - max(station.overrun_chance or 0 for station in stations)
        places = 4 if reached > 0.99 else 2
        value = min(max(0.5, math.floor(reached * 10**places) / 10**places), 0.9999)
        remedy = Remedy(self.name, value, f"--reliability {value} gives a line.")
        return replace(problem, reliability=value), remedy
