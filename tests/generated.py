"""Synthetic problems, and the plain enumeration that the solvers are held to."""

import random
from fractions import Fraction

from ergobalance import Problem, Task
from hypothesis import strategies as st


def synthetic_problem(seed, tasks, stations, factors=1, *, largest=9, slack=None, density=1.5):
    """Tasks in no workable order, with zero times, zero risks and many ties.

    `slack` sets the cycle time and the area limit as a multiple of the average load.
    """
    draw = random.Random(seed)
    made = []
    for number in range(tasks):
        reach = range(max(0, number - 12), number)
        before = [other for other in reach if draw.random() < density / max(len(reach), 3)]
        risks = {f"f{factor}": draw.randint(0, largest) for factor in range(factors)}
        time, area = draw.randint(0, largest), draw.randint(0, 4) / 4
        made.append(Task(number, time, before, area=area, risks=risks))
    draw.shuffle(made)
    if slack is None:
        return Problem(made, stations=stations)
    cycle_time = max(1, round(slack * sum(task.time for task in made) / stations))
    area_limit = slack * sum(task.area for task in made) / stations + 0.5
    return Problem(made, stations=stations, cycle_time=cycle_time, area_limit=area_limit)


@st.composite
def problems(draw, most_tasks, most_stations, factors=(1, 1, 2, 3), largest=(2, 9, 60)):
    shape = random.Random(seed := draw(st.integers(0, 2**32)))
    tasks = max(shape.randint(1, most_tasks), shape.randint(1, most_tasks))
    return synthetic_problem(
        seed,
        tasks,
        shape.randint(1, min(tasks, most_stations)),
        shape.choice(factors),
        largest=shape.choice(largest),
        slack=shape.choice([None, 1.05, 1.15, 1.3, 1.7]),
        density=shape.choice([0, 1, 2]),
    )


def enumerated_optimum(problem):
    """The lowest objective over every assignment, or None if none is valid."""

    def assignments(partial, waiting):
        if not waiting:
            yield partial
            return
        task = next(task for task in waiting if all(each in partial for each in task.predecessors))
        first = max((partial[each] for each in task.predecessors), default=0)
        for station in range(first, problem.stations):
            yield from assignments({**partial, task.id: station}, waiting - {task})

    def within(limit, stations, quantity):
        loads = (sum(getattr(task, quantity) for task in tasks) for tasks in stations)
        return limit is None or max(loads) <= limit

    peak_sums = []
    for assignment in assignments({}, frozenset(problem.tasks)):
        stations = [[] for _ in range(problem.stations)]
        for task in problem.tasks:
            stations[assignment[task.id]].append(task)
        if (
            all(stations)
            and within(problem.cycle_time, stations, "time")
            and within(problem.area_limit, stations, "area")
        ):
            peak_sums.append(
                sum(
                    max(sum(task.risks[factor] for task in tasks) for tasks in stations)
                    for factor in problem.factors
                )
            )
    return float(Fraction(min(peak_sums), len(problem.factors))) if peak_sums else None
