"""Public lines of 58 to 297 tasks, with synthetic equipment, deviations and allowances."""

import math
import random
from dataclasses import replace

from ergobalance import StationSetup, read_problem, size
from ergobalance.base.precedence import workable_order

# Each with a cycle time that holds its longest task, and one that some of its tasks pass.
LINES = {
    "warnecke-f1": (149, 50),
    "tonge70-f3": (286, 130),
    "otto100-100-f3": (1230, 330),
    "barthol2-f3": (255, 70),
    "scholl-f1": (3205, 700),
}
FEATURES = ("parallel", "parallel column", "max_equipment", "station_table", "reliability")


def plant_line(data, name, feature):
    """It has 8 % more operators than a short `size` needs, and at least one more."""
    problem, draw = read_problem(data.path(f"ergo/{name}.csv")), random.Random(name)
    cycle, short_cycle = LINES[name]
    problem, tasks = replace(problem, cycle_time=cycle), problem.tasks
    if feature == "parallel":
        problem = replace(problem, parallel=True, cycle_time=short_cycle)
    elif feature == "parallel column":
        allowances = (
            max(math.ceil(task.time / short_cycle), draw.choice([1, 1, 1, 2, 2, 3]))
            for task in tasks
        )
        tasks = [replace(task, parallel=k) for task, k in zip(tasks, allowances, strict=True)]
        problem = replace(problem, tasks=tasks, parallel=True, cycle_time=short_cycle)
    elif feature == "reliability":
        spread = [replace(t, deviation=round(t.time * draw.uniform(0.03, 0.25), 1)) for t in tasks]
        problem = replace(problem, tasks=spread, reliability=0.95)
    else:
        problem = replace(with_equipment(problem, draw), max_equipment=2)
    if feature == "station_table":
        return in_todays_stations(replace(problem, max_equipment=None), draw)
    fewest = size(problem, iterations=20).operators
    return problem.with_count(fewest + math.ceil(0.08 * fewest))


def with_equipment(problem, draw):
    """Three tasks in four need one of eight tools."""
    draws = [(draw.randrange(8), draw.random()) for _ in problem.tasks]
    kinds = [[f"tool {kind}"] if chance < 0.75 else [] for kind, chance in draws]
    tasks = [replace(task, equipment=each) for task, each in zip(problem.tasks, kinds, strict=True)]
    return replace(problem, tasks=tasks)


def in_todays_stations(problem, draw):
    """A line filled to 90 % in task order. Each station has what it needs, and one more tool."""
    stations = [[]]
    for task in map(
        problem.tasks.__getitem__, workable_order(len(problem.tasks), problem.exact.arcs)
    ):
        if sum(each.time for each in stations[-1]) + task.time > 0.9 * problem.cycle_time:
            stations.append([])
        stations[-1].append(task)
    table = [
        StationSetup(
            [*(kind for task in tasks for kind in task.equipment), f"tool {draw.randrange(8)}"],
            math.ceil(sum(task.area for task in tasks) * draw.uniform(1, 1.4)) or None,
        )
        for tasks in stations
    ]
    return replace(problem, station_table=table, stations=len(table))
