"""Small synthetic mixed-model lines, with all their lines and launch orders, in exact fractions."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import permutations

from ergobalance import (
    InputError,
    Problem,
    StationSetup,
    Task,
    apply_demand,
    sequence,
    size,
    solve,
)

from support import layout_lines, plant_lines
from support.station_methods import true

EFFORT = {"threads": 1, "iterations": 100}


def overload(times, order, cycle, window):
    """The design's definition, word for word."""
    start = total = 0
    for product in order:
        total += max(0, start + times[product] - window)
        start = max(0, min(start + times[product], window) - cycle)
    return total


def orders(demand):
    return set(permutations(name for name, units in demand.items() for _ in range(units)))


def drawn_demand(draw, most_units):
    names = ["A", "B", "C", "D"][: draw.choice([1, 2, 2, 3, 3, 3, 4])]
    units = [*names, *draw.choices(names, k=draw.randint(0, most_units - len(names)))]
    return {name: units.count(name) for name in names} | ({"Z": 0} if draw.random() < 0.1 else {})


def window_of(problem, number):
    table = problem.station_table
    own = table[number - 1].window if number <= len(table) else None
    return true(own or problem.window)


def station_times(problem, ids):
    built = [name for name, units in problem.demand.items() if units]
    tasks = [task for task in problem.tasks if task.id in ids]
    return {name: sum(true(task.product_times[name]) for task in tasks) for name in built}


def overloads(problem, stations, order):
    cycle = true(problem.cycle_time)
    return [
        overload(station_times(problem, ids), order, cycle, window_of(problem, number))
        for number, ids in enumerate(stations, start=1)
    ]


def launch_case(seed):
    """A given line with a cycle, windows and a demand. A product may be over its window."""
    draw = random.Random(f"launch {seed}")
    demand, step = drawn_demand(draw, 7), draw.choice([1, 1, 0.1, 0.001])
    cycle, stations = draw.choice([10, 100, 100, 10_000]), draw.randint(1, 4)
    room = draw.choice([0, 0.1, 0.2, 0.2, 0.5, 2])

    def time():
        return round(round(cycle * draw.uniform(0.6, 1.1 + room)) * step, 3)

    tasks = [
        Task(at, 1, station=at + 1, product_times={name: time() for name in demand})
        for at in range(stations)
    ]
    own = [StationSetup(window=round(cycle * step * draw.choice([1, 1.3]), 4))]
    problem = Problem(
        tasks,
        cycle_time=round(cycle * step, 3) * draw.choice([1, 1, 1, 29 / 30]),
        window=round(cycle * step * (1 + room), 4),
        station_table=own if draw.random() < 0.2 else (),
    )
    return apply_demand(problem, demand)


def launch_differences(seed):
    """How `sequence` differs from enumeration, and whether the best order has overload."""
    problem = launch_case(seed)
    stations = [[task.id] for task in problem.tasks]
    totals = {order: sum(overloads(problem, stations, order)) for order in orders(problem.demand)}
    plan, least = sequence(problem, **EFFORT), min(totals.values())
    if plan.status != "optimal" or plan.sequence not in totals:
        return [f"{plan.status}, with the order {plan.sequence}"], plan.status
    claims = {
        "objective": (plan.objective, least),
        "lower bound": (plan.lower_bound, least),
        "order": (totals[plan.sequence], least),
    }
    for station, own in zip(
        plan.stations, overloads(problem, stations, plan.sequence), strict=True
    ):
        claims[f"station {station.number}"] = station.overload, own
    found = [f"{name} {a} != {b}" for name, (a, b) in claims.items() if abs(a - b) > 1e-6]
    return found, "overload" if least else "none"


def mixed_case(seed, limits_overload):
    """A straight line or a U with any other rule or measure, products, and its options."""
    draw = random.Random(f"mixed {seed}")
    if draw.random() < 0.25:
        problem, options = layout_lines.layout_case("u", seed)
    else:
        features = [each for each in plant_lines.FEATURES[1:] if draw.random() < 0.1]
        problem, options = plant_lines.plant_case(seed, features)
    demand, spread = drawn_demand(draw, 6), draw.choice([0.3, 0.8])
    total = sum(task.time for task in problem.tasks)
    cycle = problem.cycle_time or round(1.4 * total / problem.stations, 1)

    def own_times(task):
        shares = {name: draw.choice([0, 1, 1 + spread, 1 + draw.random()]) for name in demand}
        return {name: round(task.time * share, 1) for name, share in shares.items()}

    table = list(problem.station_table)
    if draw.random() < 0.2:
        table = table or [StationSetup()] * draw.randint(1, problem.stations)
        windows = [None, cycle, round(cycle * 1.6, 2)]
        table = [replace(each, window=draw.choice(windows)) for each in table]
    return replace(
        problem,
        tasks=[replace(task, product_times=own_times(task)) for task in problem.tasks],
        demand=demand,
        cycle_time=cycle,
        window=round(cycle * draw.choice([1, 1.1, 1.2, 1.3, 1.5]) + 0.005, 2),
        station_table=table,
        max_overload=round(draw.choice([0, 0, 0.1, 0.4]) * cycle, 1) if limits_overload else None,
    ), options


def _stations(key):
    """Each station's tasks, from the key of a line in either enumeration."""
    if isinstance(key, frozenset):
        return [ids for _, _, ids in sorted(key, key=lambda each: each[0])]
    return [ids for ids, _ in key]


def valid_lines(problem, stations, **options):
    """Every valid line, by its stations' tasks, that fits the windows and has some valid order."""
    others = layout_lines if problem.layout == "u" else plant_lines
    all_orders, most = orders(problem.demand), problem.max_overload

    @cache
    def suiting(ids, number):
        times, window = station_times(problem, ids), window_of(problem, number)
        if max(times.values()) > window:
            return set()
        cycle = true(problem.cycle_time)
        return {
            order
            for order in all_orders
            if most is None or overload(times, order, cycle, window) <= true(most)
        }

    lines = others.valid_lines(problem, stations, **options)
    return {
        tuple(_stations(key)): value
        for key, value in lines.items()
        if set.intersection(*(suiting(ids, at) for at, ids in enumerate(_stations(key), start=1)))
    }


def _differences_from(result, lines):
    def key(result):
        return tuple(frozenset(each.tasks) for each in result.stations)

    found, problem = plant_lines.differences_from(result, lines, key), result.problem
    if not result.stations:
        return found
    if result.sequence not in orders(problem.demand):
        return [*found, f"the order {result.sequence} is not of the demand"]
    own = overloads(problem, key(result), result.sequence)
    if any(abs(a - each.overload) > 1e-6 for a, each in zip(own, result.stations, strict=True)):
        found.append("a station's overload is wrong")
    if problem.max_overload is not None and max(own) > true(problem.max_overload) + Fraction(
        1, 10**6
    ):
        found.append("the order passes the limit")
    return found


def differences(limits_overload, seed, method="auto"):
    """How `solve`, its remedies and `size` differ from enumeration, and the status of the solve."""
    problem, options = mixed_case(seed, limits_overload)
    lines = valid_lines(problem, problem.stations, **options)
    try:
        result = solve(problem, method=method, **options, **EFFORT)
    except InputError as error:  # For rules that contradict each other, or that a method lacks.
        is_fair = not lines or "does not support" in str(error)
        return [] if is_fair else ["refused, though there is a line"], "refused"
    found = _differences_from(result, lines)
    for remedy in result.remedies:
        if remedy.option in ("window", "max_overload", "stations"):
            changed = replace(problem, **{remedy.option: remedy.value})
            if not valid_lines(changed, changed.stations, **options):
                found.append(f"the remedy {remedy.text!r} gives no line")
    if len(problem.tasks) <= 5 and method == "auto":
        guards = {name: options[name] for name in ("objective", "max_risk")}
        free = replace(problem, stations=None)
        counts = (valid_lines(free, count + 1, **guards) for count in range(len(problem.tasks)))
        fewest = next(filter(None, counts), {})
        found += (
            f"size: {each}" for each in _differences_from(size(problem, **guards, **EFFORT), fewest)
        )
    return found, result.status
