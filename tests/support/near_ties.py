"""Problems of large, nearly equal values, which are the hardest for floating point."""

import random
from fractions import Fraction
from functools import cache

import numpy as np
from ergobalance import Problem, Task, solve


def near_tie(seed, size):
    """Values just under `size`. Half have limits that some line meets exactly or misses by one."""
    draw = random.Random(f"{seed} {size}")
    count, stations, spread = draw.randint(7, 10), draw.randint(2, 3), draw.choice([3, 20, 20])
    factors = [f"f{factor}" for factor in range(draw.randint(1, 3))]

    def value():
        return size - draw.randint(0, spread)

    tasks = []
    for number in range(count):
        before = [other for other in range(number) if draw.random() < 0.15]
        risks = {factor: value() for factor in factors}
        tasks.append(Task(number, value(), before, area=value(), risks=risks))
    problem = Problem(tasks, stations=stations)
    if draw.random() < 0.5:
        return problem
    lines = _lines(problem)
    times, areas = (_peaks(lines, [getattr(t, name) for t in tasks]) for name in ("time", "area"))
    line = np.argsort(times + areas, kind="stable")[draw.randint(0, 5)]
    cycle_time, area_limit = (int(each[line]) - draw.choice([0, 0, 1]) for each in (times, areas))
    return problem.with_limits(cycle_time=cycle_time, area_limit=draw.choice([None, area_limit]))


def optimum(problem):
    """By enumeration in whole numbers. None if there is no line."""
    tasks, lines = problem.tasks, _lines(problem)
    for name, limit in ("time", problem.cycle_time), ("area", problem.area_limit):
        if limit is not None:
            lines = lines[_peaks(lines, [getattr(task, name) for task in tasks]) <= limit]
    sums = sum(_peaks(lines, [task.risks[factor] for task in tasks]) for factor in problem.factors)
    return float(Fraction(int(sums.min()), len(problem.factors))) if len(lines) else None


def claim_and_truth(seed, size):
    """The MILP's status, objective and bound, and what they should be."""
    problem = near_tie(seed, size)
    result = solve(problem, method="milp", warm_start=seed % 2 == 0, iterations=1, threads=1)
    best = optimum(problem)
    truth = "infeasible" if best is None else "optimal", best, best
    return (result.status, result.objective, result.lower_bound), truth


def _lines(problem):
    """Each line that keeps the order and fills every station, as 0 or 1 by station and task."""
    lines = _assignments(len(problem.tasks), problem.stations)
    for task in problem.tasks:
        for before in task.predecessors:
            lines = lines[lines[:, int(before)] <= lines[:, int(task.id)]]
    lines = lines[:, None, :] == np.arange(problem.stations)[:, None]
    return lines[lines.any(axis=2).all(axis=1)]


@cache
def _assignments(tasks, stations):
    return np.indices([stations] * tasks, dtype=np.int8).reshape(tasks, -1).T


def _peaks(lines, values):
    return (lines @ np.array(values, dtype=np.int64)).max(axis=1)
