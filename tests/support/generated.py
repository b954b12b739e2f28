"""Synthetic problems, and the plain enumeration that the solvers are held to."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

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
    stations, (fixed, barred, together, apart) = problem.stations, shape.choices([0, 0.3], k=4)

    def with_rules(task):
        # Ids are in a workable order, so this line keeps most precedences.
        today = 1 + int(task.id) * stations // len(problem.tasks)
        first = shape.choice([today, today, shape.randint(1, stations)])
        allowed = shape.choice([(first, first), (first, first + 1), {first, first + 2}])
        others = shape.sample(range(1, stations + 3), shape.randint(1, 2))
        return replace(
            task,
            station=shape.choices([today, None, shape.randint(1, stations + 1)], [12, 1, 1])[0],
            fixed_station=allowed if shape.random() < fixed else None,
            not_station=others if shape.random() < barred else None,
            together=[shape.choice("ab")] if shape.random() < together else [],
            apart=[shape.choice("cd")] if shape.random() < apart else [],
        )

    return replace(problem, tasks=list(map(with_rules, problem.tasks)))


def enumerated_optimum(problem, max_moves=None):
    """The lowest objective over every assignment, or None if none is valid."""
    return min((objective for objective, _ in valid_lines(problem, max_moves)), default=None)


def valid_lines(problem, max_moves=None):
    """The objective and the number of moves of every valid line."""

    @cache
    def risks_of(ids):
        tasks = [task for task in problem.tasks if task.id in ids]
        return [sum(task.risks[factor] for task in tasks) for factor in problem.factors]

    for line in all_lines(problem):
        moves = moves_to(problem, line)
        peaks = [max(factor) for factor in zip(*map(risks_of, line), strict=True)]
        if (max_moves is None or moves <= max_moves) and (
            problem.max_risk is None or max(peaks) <= problem.max_risk
        ):
            yield float(Fraction(sum(peaks), len(peaks))), moves


def all_lines(problem):
    """Every line that keeps the precedences, limits and rules, as the ids in each station."""
    by_id = {task.id: task for task in problem.tasks}

    @cache
    def may_hold(ids, number):
        tasks = [by_id[each] for each in ids]
        return all(may_take(task, number) for task in tasks) and may_share(problem, tasks)

    @cache
    def lines_of(left, number):
        """Every way to put the tasks that are left into this station and the later ones."""
        if number == problem.stations:
            return [(left,)] if may_hold(left, number) else []
        found = []
        for ids in (each for count in range(1, len(left)) for each in combinations(left, count)):
            rest = tuple(each for each in left if each not in ids)
            waits = any(before in rest for each in ids for before in by_id[each].predecessors)
            if not waits and may_hold(ids, number):
                found += [(ids, *later) for later in lines_of(rest, number + 1)]
        return found

    return lines_of(tuple(by_id), 1)


def may_take(task, number):
    """Whether its fixed_station and its not_station let a task take a station."""
    allowed = task.fixed_station or [(number, number)]
    if isinstance(allowed[0], int):
        allowed = [allowed]
    is_barred = any(first <= number <= last for first, last in task.not_station or ())
    return any(first <= number <= last for first, last in allowed) and not is_barred


def moves_to(problem, line):
    """How many tasks have another station today."""
    return sum(
        task.station > len(line) or task.id not in line[task.station - 1]
        for task in problem.tasks
        if task.station is not None
    )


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
