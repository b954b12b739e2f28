"""Step 3: the four stages of local search. Each takes the first move that gains."""

from itertools import cycle
from math import inf
from time import perf_counter

from ergobalance.solvers.grasp_python.stations import Stations


def improve(line: Stations, deadline: float = inf) -> bool:
    """Repeats each stage while it helps, until none does. Returns False if time ran out first."""
    stages = (unload, reload, insert, exchange)
    spent_stages = 0
    for stage in cycle(stages):
        while stage(line):
            spent_stages = 0
            if perf_counter() > deadline:
                return False
        spent_stages += 1
        if spent_stages == len(stages):
            break
    return True


def unload(line: Stations) -> bool:
    """The riskiest station passes its last task on, then its first task back."""
    for station in line.riskiest():
        run = line.runs[station]
        forward = station + 1 < len(line.runs) and _try_move(line, run[-1], station, station + 1)
        backward = station > 0 and _try_move(line, run[0], station, station - 1)
        if forward or backward:
            return True
    return False


def reload(line: Stations) -> bool:
    """The least risky station takes the next one's first task and the previous one's last."""
    station, runs = line.least_risky(), line.runs
    after, before = station + 1, station - 1
    from_next = after < len(runs) and _try_move(line, runs[after][0], after, station)
    from_previous = before >= 0 and _try_move(line, runs[before][-1], before, station)
    return from_next or from_previous


def insert(line: Stations) -> bool:
    """Each task of the riskiest station is tried in later stations, then in earlier ones."""
    for station in line.riskiest():
        for task in line.runs[station]:
            for target in line.later_stations(task):
                if _try_move(line, task, station, target):
                    return True
            for target in line.earlier_stations(task):
                if _try_move(line, task, station, target):
                    return True
    return False


def exchange(line: Stations) -> bool:
    """Likewise in exchange for a later station's first task, or an earlier one's last."""
    for station in line.riskiest():
        for task in line.runs[station]:
            for target in line.later_stations(task):
                if _try_swap(line, task, station, line.runs[target][0], target):
                    return True
            for target in line.earlier_stations(task):
                if _try_swap(line, task, station, line.runs[target][-1], target):
                    return True
    return False


def _try_move(line: Stations, task: int, source: int, target: int) -> bool:
    if len(line.runs[source]) > 1 and line.gains(source, target, task):
        line.relocate(task, target)
        return True
    return False


def _try_swap(line: Stations, task: int, source: int, other: int, target: int) -> bool:
    if not line.gains(source, target, task, other):
        return False
    if target > source:
        reach, in_the_way = line.earlier_stations(other), line.tasks.predecessors[other]
    else:
        reach, in_the_way = line.later_stations(other), line.tasks.successors[other]
    if source not in reach or task in in_the_way:
        return False
    line.relocate(task, target)
    line.relocate(other, source)
    return True
