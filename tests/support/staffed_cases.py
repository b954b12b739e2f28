"""Small synthetic problems with people, of several kinds."""

import math
import random
from dataclasses import replace
from functools import partial

from ergobalance import Person, Problem, Task, apply_demand

from support import layout_lines, plant_lines, product_exposures, small_mixes, station_methods

NAMES = ("Ann", "Bob", "Cy", "Dee", "Eve")
SKILLS = ("weld", "glue", "test")
PACES = (1, 1, 1, 0.75, 0.8, 0.9, 1.1, 1.25, 4 / 3)
MOST_TASKS = 6


def _bare_case(seed, factors):
    """Times, precedences and added risks, and no rule but perhaps a cycle."""
    draw = random.Random(f"bare {seed}")
    count, density = draw.choice([1, 2, 3, 4, 5, 5, 6, 6, 6]), draw.choice([0, 0.2, 0.5])
    stations, longest = draw.randint(1, min(count, 4)), draw.choice([4, 9, 30])
    direct = [factor for factor in factors if draw.random() < 0.4]
    tasks = [
        Task(
            number,
            draw.choice([0, *[draw.randint(1, longest)] * 9]),
            [other for other in range(number) if draw.random() < density],
            categories={each: draw.randint(1, 4) for each in factors if each not in direct},
            risks={each: draw.randint(0, 3 * longest) for each in direct},
        )
        for number in range(count)
    ]
    times = [task.time for task in tasks]
    cycle = math.ceil(max(1, *times, sum(times) / stations) * draw.choice([1, 1.2, 1.5, 2]))
    has_cycle = draw.random() < (0.8 if factors else 0.3)
    problem = Problem(tasks, stations=stations, cycle_time=cycle if has_cycle else None)
    return problem, {"objective": draw.choice(["mean", "mean", "worst"]), "max_risk": None}


def _added_case(seed):
    return _bare_case(seed, ["posture", "handling", "reach"][: 1 + seed % 3])


def _ruled_case(seed):
    draw = random.Random(f"ruled {seed}")
    return plant_lines.plant_case(
        seed, [f for f in plant_lines.FEATURES[1:] if draw.random() < 0.25]
    )


def _means_case(seed):
    """Times that are means over a demand, whose digits may have no end."""
    draw = random.Random(f"means {seed}")
    problem, options = _ruled_case(seed)
    demand = {"A": draw.randint(1, 4), "B": draw.randint(1, 5)}
    tasks = [
        replace(task, product_times={"A": task.time, "B": round(task.time * share, 2)})
        for task, share in zip(problem.tasks, draw.choices([0, 0.5, 1, 1.3], k=9), strict=False)
    ]
    return apply_demand(replace(problem, tasks=tasks), demand), options


KINDS = {
    "own_times": partial(_bare_case, factors=[]),
    "skills_and_limits": _added_case,
    "rules": _ruled_case,
    "u": partial(layout_lines.layout_case, "u"),
    "indices": station_methods.measured_case,
    "means": _means_case,
    "product_exposures": product_exposures.mixed_case,
    "window": partial(small_mixes.mixed_case, limits_overload=False),
    "max_overload": partial(small_mixes.mixed_case, limits_overload=True),
}


def staffed_case(kind, seed):
    """A problem of that kind with people, and its options."""
    candidates = (KINDS[kind](seed + 100_003 * attempt) for attempt in range(100))
    problem, options = next(each for each in candidates if len(each[0].tasks) <= MOST_TASKS)
    draw = random.Random(f"{kind} {seed}")
    if kind == "own_times":
        return _with_own_times_for_all(draw, problem), options
    return _with_people(draw, problem, is_plain=kind == "skills_and_limits"), options


def _with_own_times_for_all(draw, problem):
    unable = draw.choice([0, 0.1, 0.3])

    def times():
        return {
            task.id: None if draw.random() < unable else draw.randint(1, 2 * task.time + 2)
            for task in problem.tasks
        }

    count = problem.stations + draw.choice([0, 0, 0, 1])
    return replace(problem, people=[Person(name, times=times()) for name in NAMES[:count]])


def _with_people(draw, problem, is_plain):
    """With `is_plain`, they have no times of their own, and nobody must stay."""
    count = min(len(NAMES), problem.stations + draw.choice([0, 0, 0, 1, 1, 2]))
    skills = SKILLS[: draw.choice([0, 1, 2, 3])]
    has_paces, has_limits, has_homes = (draw.random() < share for share in (0.6, 0.5, 0.6))
    own_share = 0 if is_plain else draw.choice([0, 0, 0.2, 0.7])
    homes = draw.sample(range(1, count + 1), count)
    work = sum(task.time for task in problem.tasks) / problem.stations

    def own_time(task):
        if draw.random() < 0.15:
            return None
        may_be_zero = not (task.exposures or task.product_times)
        if not task.time:
            return draw.randint(0, 3) if may_be_zero else 0
        if may_be_zero and draw.random() < 0.05:
            return 0
        return round(task.time * draw.uniform(0.5, 1.4), draw.randint(0, 1)) or task.time

    def limit():
        levels = ["L1", "L2", "L2", "L3", "L3", "L4"] if problem.cycle_time else []
        size = problem.cycle_time if problem.indices else work
        return draw.choice([*levels, *(round(size * each) for each in (1.5, 2, 3, 4, 6))])

    def person(name, home):
        is_limited = has_limits and draw.random() < 0.5
        return Person(
            name,
            station=home if has_homes and draw.random() < 0.85 else None,
            skills=[draw.choice([each, each.upper()]) for each in skills if draw.random() < 0.6],
            pace=draw.choice(PACES) if has_paces else 1,
            max_risk=limit() if is_limited and draw.random() < 0.4 else None,
            max_risks={f: limit() for f in problem.factors if is_limited and draw.random() < 0.4},
            max_load=draw.choice([0, 5, 10, 15]) if is_limited and draw.random() < 0.3 else None,
            times={task.id: own_time(task) for task in problem.tasks if draw.random() < own_share},
        )

    people = list(map(person, NAMES, homes))
    held = [each for each in skills if any(each in map(str.lower, p.skills) for p in people)]
    has_absence = count > 1 and draw.random() < (0.3 if count > problem.stations else 0.03)
    return replace(
        problem,
        tasks=[replace(t, skill=[s for s in held if draw.random() < 0.2]) for t in problem.tasks],
        people=people,
        absent=[draw.choice(people).name] if has_absence else (),
        keep_people=not is_plain and any(p.station for p in people) and draw.random() < 0.25,
    )
