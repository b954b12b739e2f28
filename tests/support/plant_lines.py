"""Synthetic problems with parallel operators, equipment and varying times, and all their lines.

The enumeration shares no code with the package.
"""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import combinations
from statistics import NormalDist

from ergobalance import InputError, Problem, StationSetup, Task, size, solve

from support.generated import may_take
from support.station_methods import METHODS, drawn_exposures, station_risks, true

FEATURES = ("parallel", "max_equipment", "station_table", "reliability")
KINDS = ["press", "drill", "oven", "hoist"]


def plant_case(seed, features=None):
    """A small problem with one or several of the features, some rules, and its options."""
    draw = random.Random(seed)
    drawn = draw.sample(FEATURES, draw.choice([1, 1, 1, 2, 2, 3, 4]))
    features = drawn if features is None else features
    is_parallel, count = "parallel" in features, draw.choice([1, 2, 3, 4, 5, 5, 6, 6, 6, 7])
    count = min(count, 6) if is_parallel else count
    stations = draw.randint(1, min(count, 4))
    extra_operators = draw.choice([0, 1, 1, 1, 2])
    operators = stations + extra_operators if is_parallel else stations
    measures = draw.sample(sorted(METHODS), draw.choice([0, 0, 0, 0, 1, 1, 2]))
    added = ["posture", "reach"][: draw.choice([0, 1, 2] if measures else [1, 1, 2])]
    has_today, (fixed, together, apart) = draw.random() < 0.4, draw.choices([0, 0, 0, 0.3], k=3)
    has_column, step = is_parallel and draw.random() < 0.5, draw.choice([1, 1, 0.5, 0.1])
    longest, density = draw.choice([6, 20]), draw.choice([0, 0.15, 0.4])
    homes = [1 + number * stations // count for number in range(count)]
    tasks = []
    for number, home in enumerate(homes):
        time = draw.randint(1, longest) * (draw.choice([1, 1, 1, 2, 4]) if is_parallel else 1)
        tasks.append(
            Task(
                number,
                round(time * step, 1),
                [other for other in range(number) if draw.random() < density],
                area=draw.randint(0, 3),
                categories={factor: draw.randint(1, 4) for factor in added},
                exposures=drawn_exposures(draw, measures, [""]),
                station=home if has_today else None,
                fixed_station=(home, home + draw.randint(0, 1)) if draw.random() < fixed else None,
                together=["a"] if draw.random() < together else [],
                apart=["b"] if draw.random() < apart else [],
                equipment=draw.sample(KINDS, draw.choice([0, 1, 1, 1, 1, 2] if number else [1])),
                deviation=round(time * step * draw.choice([0, 0.05, 0.1, 0.3]), 2),
                parallel=draw.choice([None, 1, 2, 2, 3]) if has_column else None,
            )
        )
    if (barring := random.Random(-seed)).random() < 0.25:
        at = barring.randrange(count)
        tasks[at] = replace(tasks[at], not_station=barring.randint(1, stations))
    times = [task.time for task in tasks]
    pace = max(sum(times) / operators, 0 if is_parallel else max(times))
    cycle = round(pace * draw.choice([1.1, 1.3, 1.5, 1.8, 2.3]) + 0.01, draw.choice([1, 2]))
    if not measures and "reliability" not in features and draw.random() < 0.2:
        cycle = None

    def setup(number):
        own = [
            kind for t, at in zip(tasks, homes, strict=True) for kind in t.equipment if at == number
        ]
        kinds = own + draw.sample(KINDS, draw.randint(0, 3))
        return StationSetup(kinds, draw.choice([None, None, None, 3, 4.5, 6, 8]))

    table = [setup(at + 1) for at in range(stations + draw.choice([0, 0, 1]))]
    if draw.random() < 0.2:
        table = [replace(each, equipment=None) for each in table[1:]]
    problem = Problem(
        tasks,
        parallel=is_parallel,
        operators=operators,
        stations=stations if not is_parallel or draw.random() < 0.15 else None,
        station_operators=[
            draw.choice([1, 1, 2]) for _ in range(stations) if is_parallel and has_today
        ],
        cycle_time=cycle,
        area_limit=draw.choice([None, None, None, 2 + 2 * count // stations]),
        max_equipment=draw.choice([1, 2, 2, 2, 3, 3]) if "max_equipment" in features else None,
        station_table=table if "station_table" in features else (),
        reliability=draw.choice([0.5, 0.8, 0.95, 0.99]) if "reliability" in features else None,
        time_unit="s",
        shift=draw.choice([1, 2, 8]),
        hours_without_recovery=4,
    )
    caps = ["L1", "L2", "L3", round(cycle * 2.7, 1)] if cycle else [round(3 * pace, 1)]
    options = {
        "objective": draw.choice(["mean", "mean", "worst"]),
        "max_risk": draw.choice([None] * 10 + caps),
        "no_worse": has_today and draw.random() < 0.3,
        "max_moves": draw.choice([None, None, 0, 1, 2, 3]) if has_today else None,
    }
    return problem, options


def allowance(problem, task, operators):
    if not problem.parallel:
        return 1
    if any(each.parallel for each in problem.tasks):
        return task.parallel or 1
    total = sum(true(each.time) for each in problem.tasks)
    return math.ceil(true(task.time) / true(problem.cycle_time or total / operators))


def may_hold(problem, tasks, number, operators):
    """Whether the station keeps all that does not depend on the others."""
    area, kinds = sum(task.area for task in tasks), {k for task in tasks for k in task.equipment}
    table = problem.station_table
    is_new = number > len(table)
    setup = (
        StationSetup([] if table and table[0].equipment is not None else None)
        if is_new
        else table[number - 1]
    )
    time = sum(true(task.time) for task in tasks)
    if problem.reliability:
        spread = math.sqrt(sum(task.deviation**2 for task in tasks))
        time += true(NormalDist().inv_cdf(problem.reliability) * spread)
    return (
        (problem.cycle_time is None or time <= operators * true(problem.cycle_time))
        and all(most is None or area <= most for most in (problem.area_limit, setup.area))
        and len(kinds) <= (problem.max_equipment or len(KINDS))
        and (setup.equipment is None or kinds <= set(setup.equipment))
        and all(may_take(task, number) for task in tasks)
        and sum(bool(task.apart) for task in tasks) <= 1
        and sum(bool(t.together) for t in tasks)
        in (0, sum(bool(t.together) for t in problem.tasks))
    )


def is_under(max_risk, risks, levels):
    if isinstance(max_risk, str):
        return max(levels) <= int(max_risk[1])
    return max_risk is None or max(risks) <= max_risk + 1e-9


def valid_lines(problem, operators, objective, max_risk, no_worse=False, max_moves=None):
    """Every valid line of so many operators, with its objective and equation 1."""
    risks_of = cache(lambda tasks, count: station_risks(problem, tasks, count))
    holds = cache(lambda *station: may_hold(problem, *station))
    allowances = {task: allowance(problem, task, operators) for task in problem.tasks}

    def lines(left, people, number):
        if not (left and people):
            yield from [()] * (not left and not people)
            return
        for tasks in (each for n in range(len(left)) for each in combinations(left, n + 1)):
            rest = tuple(task for task in left if task not in tasks)
            if any(other.id in task.predecessors for task in tasks for other in rest):
                continue
            for count in range(1, min(people, max(map(allowances.get, tasks))) + 1):
                if holds(tasks, number, count):
                    later = remembered(rest, people - count, number + 1)
                    yield from (((tasks, count), *each) for each in later)

    remembered = cache(lambda *state: list(lines(*state)))

    def peaks(line):
        by_factor = zip(*(risks_of(*station) for station in line), strict=True)
        return [[max(each) for each in zip(*factor, strict=True)] for factor in by_factor]

    counts = problem.station_operators or [1] * len(problem.tasks)
    today = [
        (tuple(task for task in problem.tasks if task.station == at), counts[at - 1])
        for at in {task.station for task in problem.tasks} - {None}
    ]
    found = {}
    for line in lines(tuple(problem.tasks), operators, 1):
        risks, levels, guarded = zip(*peaks(line), strict=True)
        placed = ((task, at) for at, (tasks, _) in enumerate(line, start=1) for task in tasks)
        is_within = is_under(max_risk, risks, levels)
        if no_worse:
            is_within &= all(a <= b[2] + 1e-9 for a, b in zip(guarded, peaks(today), strict=True))
        if max_moves is not None:
            is_within &= sum(task.station != at for task, at in placed) <= max_moves
        if is_within and problem.stations in (None, len(line)):
            key = tuple((frozenset(task.id for task in tasks), count) for tasks, count in line)
            mean = sum(risks) / len(risks)
            found[key] = max(risks) if objective == "worst" else mean, mean
    return found


def _staffed(result):
    return tuple((frozenset(each.tasks), each.operators) for each in result.stations)


def differences_from(result, lines, key=_staffed):
    if not lines:
        return [] if result.status == "infeasible" else [f"{result.status}, but there is no line"]
    found = lines.get(key(result))
    if result.status != "optimal" or not found:
        return [f"{result.status}, with a line that is {'' if found else 'not '}valid"]
    optimum = min(value for value, _ in lines.values())
    claims = {
        "objective": (result.objective, optimum),
        "lower bound": (result.lower_bound, optimum),
        "line": (found[0], optimum),
        "tie": (found[1], min(mean for value, mean in lines.values() if value <= optimum + 1e-9)),
    }
    peaks = {f: max(each.risk[f] for each in result.stations) for f in result.factor_bounds}
    return [
        *(
            f"{name} {a} != {b}"
            for name, (a, b) in claims.items()
            if not math.isclose(a, b, rel_tol=1e-8)
        ),
        *(
            f"the bound on {f} is too high"
            for f, at in result.factor_bounds.items()
            if at > peaks[f] + 1e-6
        ),
    ]


def _false_remedies(problem, options, remedies):
    for remedy in remedies:
        changed, given = problem, options | {remedy.option: remedy.value}
        if remedy.option in ("max_equipment", "reliability", "cycle_time", "operators", "stations"):
            changed, given = replace(problem, **{remedy.option: remedy.value}), options
        elif remedy.option == "parallel":
            count = remedy.operators or problem.stations
            changed, given = (
                replace(problem, parallel=True, stations=None, operators=count),
                options,
            )
        elif remedy.option != "max_moves":
            continue
        # A level, and today's peak of an index, are other risks at another cycle time.
        if remedy.option == "cycle_time" and (options["max_risk"] or options["no_worse"]):
            continue
        if not valid_lines(changed, changed.operators or changed.stations, **given):
            yield f"the remedy {remedy.text!r} gives no line"


def differences(seed):
    """How `solve`, its remedies and `size` differ from enumeration, and the status of the solve."""
    problem, options = plant_case(seed)
    lines = valid_lines(problem, problem.operators or problem.stations, **options)
    effort = {"threads": 1, "iterations": 200}
    try:
        result = solve(problem, **options, **effort)
    except InputError:  # Only for rules that contradict each other.
        return ["refused, though there is a line"] if lines else [], "refused"
    found = [*differences_from(result, lines), *_false_remedies(problem, options, result.remedies)]
    if len(problem.tasks) <= 5 and problem.cycle_time:
        guards = {name: options[name] for name in ("objective", "max_risk")}
        most = sum(allowance(problem, task, 1) for task in problem.tasks)
        free = replace(problem, stations=None, operators=None)
        counts = (valid_lines(free, count + 1, **guards) for count in range(most))
        sized = size(problem, **guards, **effort)
        found += (
            f"size: {each}" for each in differences_from(sized, next(filter(None, counts), {}))
        )
    return found, result.status
