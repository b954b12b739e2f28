"""Synthetic U-shaped and two-sided problems, and all their lines.

The enumeration shares no code with the package.
"""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from statistics import NormalDist

from ergobalance import InputError, size, solve

from support.plant_lines import FEATURES, differences_from, is_under, may_hold, plant_case
from support.station_methods import station_risks, true


def layout_case(layout, seed):
    """A small problem with any measure, rule and move budget, and its options."""
    draw = random.Random(f"{layout} {seed}")
    problem, options = plant_case(seed, [each for each in FEATURES[1:] if draw.random() < 0.2])
    tasks, stations, density = problem.tasks, problem.stations, draw.choice([0, 0.3, 0.7])
    tasks = [
        replace(
            task,
            predecessors=[
                *task.predecessors,
                *(t.id for t in tasks[:at] if draw.random() < density),
            ],
        )
        for at, task in enumerate(tasks)
    ]
    if layout == "u":
        if draw.random() < 0.5:  # The rules and today's line then run back along the exit leg.
            tasks = [
                replace(t, station=t.station and min(t.station, stations + 1 - t.station))
                for t in tasks
            ]
            tasks[0] = replace(tasks[0], together=tasks[-1].together)
        return replace(problem, tasks=tasks, layout=layout), options
    stations, sides = min(stations, 3), draw.choice(["E", "LRE", "LREE", "LR", "LLE"])

    def with_side(task):
        side, crew = draw.choice(sides), draw.choice([None] * 6 + [1, 2])
        today = task.station and (draw.choice("LR") if side == "E" else side)
        first = task.fixed_station and min(task.fixed_station[0], stations)
        return replace(
            task,
            side=side,
            crew=crew,
            station=task.station and min(task.station, stations),
            station_side=today,
            fixed_station=first and (first, task.fixed_station[1]),
        )

    cycle = problem.cycle_time and max(
        round(problem.cycle_time * draw.choice([0.6, 0.8, 1]), 2), *(task.time for task in tasks)
    )
    return replace(
        problem,
        tasks=[with_side(task) for task in tasks[:6]],
        layout=layout,
        stations=stations,
        cycle_time=cycle,
        operators=draw.choice([None, None, draw.randint(stations, 2 * stations)]),
        station_table=[replace(each, equipment=None) for each in problem.station_table]
        if len(tasks) > 6
        else problem.station_table,
    ), options


def _u_assignments(problem, stations):
    """Each task's station, for every way to put the tasks along the product's way."""
    ways = [()]
    for task in problem.tasks:
        ways = [
            (*way, stop)
            for way in ways
            for stop in range(
                max((way[int(it)] for it in task.predecessors), default=0), 2 * stations
            )
        ]
    return {tuple((min(stop, 2 * stations - 1 - stop) + 1, "-") for stop in way) for way in ways}


def _two_sided_assignments(problem, stations):
    ways = [()]
    for task in problem.tasks:
        sides = ["LR"] if task.crew == 2 else "LR" if task.side == "E" else task.side
        ways = [
            (*way, place)
            for way in ways
            for place in product(
                range(max((way[int(it)][0] for it in task.predecessors), default=1), stations + 1),
                sides,
            )
        ]
    return ways


def can_be_scheduled(problem, placed):
    """`placed` holds the tasks of one position, each with its sides."""
    z, ids = NormalDist().inv_cdf(problem.reliability or 0.5), {task.id for task, _ in placed}
    spread = {side: math.hypot(*(t.deviation for t, at in placed if side in at)) for side in "LR"}

    def fits(order):
        ends, free = {}, {"L": 0, "R": 0}
        for task, sides in order:
            if not ends.keys() >= (before := ids.intersection(task.predecessors)):
                return False
            ends[task.id] = max([*map(free.get, sides), *map(ends.get, before)]) + true(task.time)
            free |= dict.fromkeys(sides, ends[task.id])
        return all(free[side] + true(z * spread[side]) <= true(problem.cycle_time) for side in "LR")

    return problem.cycle_time is None or any(map(fits, permutations(placed)))


def _operators(tasks, way):
    """By position and side: its tasks."""
    found = {}
    for task, (number, sides) in zip(tasks, way, strict=True):
        for side in sides:
            found[number, side] = (*found.get((number, side), ()), task)
    return found


def valid_lines(problem, stations, objective, max_risk, no_worse=False, max_moves=None):
    """Every valid line of so many stations, with its objective and equation 1."""
    tasks, is_u = problem.tasks, problem.layout == "u"
    free = {task: replace(task, together=(), apart=()) for task in tasks}
    unruled = replace(problem, tasks=list(free.values()))
    risks_of = cache(lambda own: station_risks(problem, own, 1))
    holds = cache(lambda own, number: may_hold(unruled, [free[task] for task in own], number, 1))
    is_on_time = cache(lambda placed: is_u or can_be_scheduled(problem, placed))

    def peaks(operators):
        by_factor = zip(*map(risks_of, operators.values()), strict=True)
        return [[max(each) for each in zip(*factor, strict=True)] for factor in by_factor]

    today = [(t.station, "-" if is_u else "LR" if t.crew == 2 else t.station_side) for t in tasks]
    found = {}
    for way in (_u_assignments if is_u else _two_sided_assignments)(problem, stations):
        operators, placed = _operators(tasks, way), list(zip(tasks, way, strict=True))
        apart = [number for task, (number, _) in placed if task.apart]
        if not (
            len({number for number, _ in way}) == stations
            and len(operators) <= (problem.operators or math.inf)
            and len({number for task, (number, _) in placed if task.together}) <= 1
            and len(set(apart)) == len(apart)
            and (max_moves is None or sum(map(tuple.__ne__, way, today)) <= max_moves)
            and all(holds(own, number) for (number, _), own in operators.items())
            and all(
                is_on_time(tuple((task, sides) for task, (at, sides) in placed if at == number + 1))
                for number in range(stations)
            )
        ):
            continue
        risks, levels, guarded = zip(*peaks(operators), strict=True)
        limits = peaks(_operators(tasks, today)) if no_worse else ()
        if is_under(max_risk, risks, levels) and all(
            a <= b[2] + 1e-9 for a, b in zip(guarded, limits, strict=False)
        ):
            key = frozenset(
                (*at, frozenset(task.id for task in own)) for at, own in operators.items()
            )
            mean = sum(risks) / len(risks)
            found[key] = max(risks) if objective == "worst" else mean, mean
    return found


def _key(result):
    return frozenset((at.number, at.side or "-", frozenset(at.tasks)) for at in result.stations)


def wrong_order(result):
    """What is wrong with the legs or the start times that it states."""
    tasks, stations = {task.id: task for task in result.problem.tasks}, result.stations
    if result.problem.layout == "u":
        way = [t for at in stations for t in at.tasks if at.legs[t] == "entry"]
        way += [t for at in reversed(stations) for t in at.tasks if at.legs[t] == "exit"]
        return [t for at, t in enumerate(way) if not set(tasks[t].predecessors) <= set(way[:at])]
    spans = {
        t: (at.number, true(s), true(s) + true(tasks[t].time))
        for at in stations
        for t, s in at.starts.items()
    }
    pairs = [(before, task) for task in spans for before in tasks[task].predecessors]
    pairs += [pair for at in stations for pair in zip(at.tasks, at.tasks[1:], strict=False)]
    cycle = true(result.problem.cycle_time or 10**9)
    return [
        *(b for a, b in pairs if (spans[a][0], spans[a][2]) > spans[b][:2]),
        *(t for at in stations for t, start in at.starts.items() if true(start) != spans[t][1]),
        *(task for task, (_, start, end) in spans.items() if start < 0 or end > cycle),
    ]


def _false_remedies(problem, options, remedies):
    for remedy in remedies:
        changed, given = problem, options
        if remedy.option == "max_moves":
            given = options | {"max_moves": remedy.value}
        elif remedy.option in (
            "max_equipment",
            "reliability",
            "operators",
            "stations",
            "area_limit",
        ) or (
            # A level, and today's peak of an index, are other risks at another cycle time.
            remedy.option == "cycle_time" and not (options["max_risk"] or options["no_worse"])
        ):
            changed = replace(problem, **{remedy.option: remedy.value})
        else:
            continue
        if changed.stations <= 4 and not valid_lines(changed, changed.stations, **given):
            yield f"the remedy {remedy.text!r} gives no line"


def differences(layout, seed):
    """How `solve`, its remedies and `size` differ from enumeration, and the status of the solve."""
    problem, options = layout_case(layout, seed)
    lines, effort = (
        valid_lines(problem, problem.stations, **options),
        {"threads": 1, "iterations": 200},
    )
    try:
        result = solve(problem, **options, **effort)
    except InputError:  # Only for rules that contradict each other.
        return ["refused, though there is a line"] if lines else [], "refused"
    found = [
        *differences_from(result, lines, _key),
        *wrong_order(result),
        *_false_remedies(problem, options, result.remedies),
    ]
    if len(problem.tasks) <= 5 and problem.cycle_time:
        guards = {name: options[name] for name in ("objective", "max_risk")}
        free = replace(problem, stations=None, operators=None)
        counts = (valid_lines(free, count + 1, **guards) for count in range(len(problem.tasks)))
        lines = next(filter(None, counts), {})
        people = min(map(len, lines), default=0)
        fewest = {line: values for line, values in lines.items() if len(line) == people}
        sized = size(problem, **guards, **effort)
        found += (
            f"size: {each}"
            for each in [*differences_from(sized, fewest, _key), *wrong_order(sized)]
        )
    return found, result.status
