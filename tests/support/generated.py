"""Synthetic problems, and the plain enumeration that the solvers are held to."""

import random
from dataclasses import replace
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


@st.composite
def ruled_problems(draw, most_tasks, most_stations):
    """A problem with a line today, valid or not, and a random few of the shop-floor rules."""
    problem, shape = (
        draw(problems(most_tasks, most_stations)),
        draw(st.randoms(use_true_random=True)),
    )
    stations, (fixed, together, apart) = problem.stations, shape.choices([0, 0.3], k=3)

    def with_rules(task):
        # Ids are in a workable order, so this line keeps most precedences.
        today = 1 + int(task.id) * stations // len(problem.tasks)
        first = shape.choice([today, today, shape.randint(1, stations)])
        return replace(
            task,
            station=shape.choices([today, None, shape.randint(1, stations + 1)], [12, 1, 1])[0],
            fixed_station=(first, first + shape.randint(0, 1)) if shape.random() < fixed else None,
            together=[shape.choice("ab")] if shape.random() < together else [],
            apart=[shape.choice("cd")] if shape.random() < apart else [],
        )

    return replace(problem, tasks=list(map(with_rules, problem.tasks)))


def enumerated_optimum(problem, max_moves=None):
    """The lowest objective over every assignment, or None if none is valid."""
    return min((objective for objective, _ in valid_lines(problem, max_moves)), default=None)


def valid_lines(problem, max_moves=None):
    """The objective and the number of moves of every valid line."""
    for assignment in assignments(problem, {}, frozenset(problem.tasks)):
        stations = [[] for _ in range(problem.stations)]
        for task in problem.tasks:
            stations[assignment[task.id] - 1].append(task)
        moves = sum(task.station not in (None, assignment[task.id]) for task in problem.tasks)
        if all(may_share(problem, tasks) for tasks in stations) and (
            max_moves is None or moves <= max_moves
        ):
            peaks = [
                max(sum(task.risks[f] for task in tasks) for tasks in stations)
                for f in problem.factors
            ]
            if problem.max_risk is None or max(peaks) <= problem.max_risk:
                yield float(Fraction(sum(peaks), len(peaks))), moves


def assignments(problem, partial, waiting):
    if not waiting:
        yield partial
        return
    task = next(task for task in waiting if all(each in partial for each in task.predecessors))
    first, last = task.fixed_station or (1, problem.stations)
    first = max([first, *(partial[each] for each in task.predecessors)])
    for station in range(first, min(last, problem.stations) + 1):
        yield from assignments(problem, {**partial, task.id: station}, waiting - {task})


def may_share(problem, tasks):
    apart = [label for task in tasks for label in task.apart]
    together = {label for task in tasks for label in task.together}
    return (
        tasks
        and (problem.cycle_time is None or sum(task.time for task in tasks) <= problem.cycle_time)
        and (problem.area_limit is None or sum(task.area for task in tasks) <= problem.area_limit)
        and len(apart) == len(set(apart))
        and all(task in tasks for task in problem.tasks if together.intersection(task.together))
    )
