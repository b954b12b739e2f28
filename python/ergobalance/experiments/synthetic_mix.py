"""Synthetic products for a line: their times, their optional tasks and a day's demand."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from ergobalance.model.demand import weighted_time
from ergobalance.model.task import Task

_OPTIONAL, _VARYING = 0.15, 0.3
"""The shares of the tasks that only some products need, and that differ in time."""
_SHORTEST = 0.6
_DAYS = (100, 200, 500, 1000, 2000)
"""Each divides a power of ten, which keeps the weighted times exact."""
_LEAST_MEAN_UNITS = 4


def day_demand(products: int, draw: Callable[[], float]) -> dict[str, int]:
    """Returns whole units, at least one for each product. The first products sell the most."""
    names = [f"P{number}" for number in range(1, products + 1)]
    day = next(units for units in _DAYS if units >= _LEAST_MEAN_UNITS * products)
    sold = Counter(names[int(products * min(draw(), draw()))] for _ in range(day - products))
    return {name: 1 + sold[name] for name in names}


def with_products(task: Task, demand: dict[str, int], draw: Callable[[], float]) -> Task:
    """Returns the task with a time for each product. Its old time is that of the longest."""
    kind, names = draw(), list(demand)
    times = dict.fromkeys(names, task.time)
    if kind < _OPTIONAL:
        times = {name: task.time if draw() < 0.5 else 0 for name in names}
    elif kind < _OPTIONAL + _VARYING:
        times = {name: _shorter(task.time, draw()) for name in names}
    longest = int(len(names) * draw())
    times[names[longest]] = task.time
    if kind < _OPTIONAL:
        times[names[longest - 1]] = 0
    return replace(task, time=weighted_time(times, demand), product_times=times)


def _shorter(time: float, chance: float) -> float:
    shorter = time * (_SHORTEST + (1 - _SHORTEST) * chance)
    return min(time, round(shorter) if time >= 3 else float(f"{shorter:.2g}"))
