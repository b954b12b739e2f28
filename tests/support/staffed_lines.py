"""Every line of a small problem with people, in exact fractions.

The enumeration shares no code with the package.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from types import SimpleNamespace
from typing import NamedTuple

from support import plant_lines, product_exposures, small_mixes, station_methods
from support.station_methods import true

NEAR = 1e-9


class Figures(NamedTuple):
    objective: float
    mean: float
    person_moves: int
    peaks: tuple
    longest_time: Fraction
    assignment: tuple
    """Each task's station."""
    people: tuple
    """Each station's person."""


def meant(number):
    """The fraction that a mean or a pace stands for."""
    return true(number).limit_denominator(10**6)


def as_done(task, person):
    """The task with a person's times. Without a person it has the standard ones."""
    ratio, standard = meant(person.pace if person else 1), meant(task.time)
    time = ratio * standard
    if person and person.times.get(task.id) is not None:
        time = true(person.times[task.id])
        ratio = time / standard if standard else 1
    kept = "id area categories exposures equipment fixed_station not_station apart together"
    return SimpleNamespace(
        **{name: getattr(task, name) for name in kept.split()},
        time=time,
        risks={factor: ratio * true(risk) for factor, risk in task.risks.items()},
        product_times={name: ratio * true(each) for name, each in task.product_times.items()},
        deviation=ratio * true(task.deviation or 0),
    )


def weight(problem, task):
    """The most that a task lifts on a product that is built. It is infinite if nobody knows."""
    work = product_exposures.mixed(problem, [task]) if problem.products else [task]
    counted = [each.exposures for each in work if "lift_count" in (each.exposures or {})]
    if not any(name.startswith("lift_count") for name in task.exposures or {}):
        is_scored = (
            task.categories.get("handling", 1) > 1 or task.risks.get("handling", 0) > task.time
        )
        return math.inf if is_scored else 0
    lifts = (cells for cells in counted if cells["lift_count"])
    return max(
        (max(c.get("lift_load", 0), c.get("lift_max_load", 0)) or math.inf for c in lifts),
        default=0,
    )


def may_do(problem, person, task):
    return (
        set(map(str.lower, task.skill)) <= set(map(str.lower, person.skills))
        and person.times.get(task.id, 0) is not None
        and (person.max_load is None or weight(problem, task) <= person.max_load)
    )


def station_risks(problem, done):
    """By factor: the risk, its level, and what --no-worse compares."""
    methods = product_exposures if problem.products else station_methods
    found = (
        methods.station_risks(problem, done) if problem.indices else [None] * len(problem.factors)
    )
    for at, factor in enumerate(problem.factors[: len(problem.factors) - len(problem.indices)]):
        risk = sum(t.risks.get(factor, t.time * t.categories.get(factor, 1)) for t in done)
        level = min(4, max(1, risk // true(problem.cycle_time or 1)))
        found[at] = float(risk), level, float(risk)
    return found


def is_under(limit, risk):
    return plant_lines.is_under(limit, [risk[0]], [risk[1]])


def assignments(problem, stations):
    """Each task's station, for every way to keep the precedences and leave no station empty."""
    predecessors = tuple(tuple(map(int, task.predecessors)) for task in problem.tasks)
    return _assignments(predecessors, stations, problem.layout == "u")


@lru_cache(maxsize=8)
def _assignments(predecessors, stations, is_u):
    """The product passes each station of a U twice. A task takes the first pass that it can."""
    way_out = list(range(1, stations + 1))
    stops = way_out + way_out[::-1] if is_u else way_out
    ways = [()]
    for before in predecessors:
        ways = [
            (*way, stops.index(station, first))
            for way in ways
            for first in [max((way[task] for task in before), default=0)]
            for station in set(stops[first:])
        ]
    by_station = (tuple(stops[stop] for stop in way) for way in ways)
    return sorted(way for way in by_station if len(set(way)) == stations)


def todays_peaks(problem):
    """By factor, at the problem's cycle. Those who are absent now were there then."""
    today = replace(problem, cycle_time=problem.today_cycle or problem.cycle_time)
    residents = {person.station: person for person in problem.people}
    risks = [
        station_risks(
            today, [as_done(t, residents.get(at)) for t in today.tasks if t.station == at]
        )
        for at in {task.station for task in today.tasks}
    ]
    growth = problem.cycle_time / today.cycle_time if problem.cycle_time else 1
    return [growth * max(each[2] for each in factor) for factor in zip(*risks, strict=True)]


def valid_lines(problem, stations, objective, max_risk, no_worse=False, max_moves=None):
    """Yields the `Figures` of every valid line of so many stations."""
    present = [person for person in problem.people if person.name not in problem.absent]
    residents = {person.station: person.name for person in present}
    peaks_today = todays_peaks(problem) if no_worse else [math.inf] * len(problem.factors)
    all_orders = small_mixes.orders(problem.demand) if problem.max_overload is not None else {()}
    done_by = cache(lambda task, who: as_done(problem.tasks[task], present[who]))
    is_able = cache(lambda task, who: may_do(problem, present[who], problem.tasks[task]))

    @cache
    def bearable_risks(members, who):
        person, risks = present[who], station_risks(problem, [done_by(t, who) for t in members])
        for factor, risk, today in zip(problem.factors, risks, peaks_today, strict=True):
            limits = max_risk, person.max_risk, person.max_risks.get(factor)
            if risk[2] > today + NEAR or not all(is_under(limit, risk) for limit in limits):
                return None
        return [risk[0] for risk in risks]

    def suiting_orders(done, number):
        if not problem.window:
            return all_orders
        built = [name for name, units in problem.demand.items() if units]
        times = {name: sum(task.product_times[name] for task in done) for name in built}
        window, cycle = small_mixes.window_of(problem, number), true(problem.cycle_time)
        if max(times.values()) > window:
            return set()
        if problem.max_overload is None or max(times.values()) <= cycle:
            return all_orders
        most = true(problem.max_overload)
        # Whole numbers are as exact, and much quicker.
        parts = math.lcm(*(each.denominator for each in (*times.values(), window, cycle)))
        day = {name: int(time * parts) for name, time in times.items()}
        limits, most = (int(cycle * parts), int(window * parts)), math.floor(most * parts)
        return {order for order in all_orders if small_mixes.overload(day, order, *limits) <= most}

    @cache
    def candidates(members, number):
        found = []
        for who, person in enumerate(present):
            stays = person.station == number or (not person.station and number not in residents)
            done = [done_by(task, who) for task in members]
            if (
                (stays or not problem.keep_people)
                and all(is_able(task, who) for task in members)
                and plant_lines.may_hold(problem, done, number, 1)
                and (orders := suiting_orders(done, number))
                and (risks := bearable_risks(members, who))
            ):
                found.append((person.name, risks, orders, sum(task.time for task in done)))
        return found

    def person_moves(names):
        """Whoever has lost their station, and gets no other, has not moved."""
        now = {name: number for number, name in enumerate(names, start=1)}
        return sum(
            now.get(name) != home and (name in now or home <= stations)
            for home, name in residents.items()
            if home
        )

    for way in assignments(problem, stations):
        moves = sum(task.station != at for task, at in zip(problem.tasks, way, strict=True))
        if max_moves is not None and moves > max_moves:
            continue
        choices = [
            candidates(tuple(task for task, at in enumerate(way) if at == number), number)
            for number in range(1, stations + 1)
        ]
        for crew in product(*choices):
            names, risks, orders, times = zip(*crew, strict=True)
            if len(set(names)) == stations and set.intersection(*orders):
                peaks = tuple(map(max, zip(*risks, strict=True)))
                mean = sum(peaks) / len(peaks)
                value = max(peaks) if objective == "worst" else mean
                yield Figures(value, mean, person_moves(names), peaks, max(times), way, names)
