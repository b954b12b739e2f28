"""Small synthetic rotations, and every rota of each, rated with formulas of their own."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise, permutations, product
from statistics import NormalDist

from ergobalance import Person, Problem, Task, rotate

from support import station_methods
from support.station_methods import METHODS, category_of, line_through, true

CYCLE = 60
SIZES = [(2, 4), (2, 6), (3, 2), (3, 3), (3, 4), (4, 2), (4, 2), (4, 3)]
"""People and periods."""
NEAR = 1e-7


def drawn_task(draw, name, station, factors, has_products):
    cells = {}
    if "handling" in factors and draw.random() < 0.5:
        cells |= {
            "lift_count": draw.choice([0.5, 1, 3, 6]),
            "lift_load": draw.choice([4, 9, 14]),
            "lift_horizontal": draw.choice([25, 40]),
            "lift_vertical": draw.choice([30, 80]),
            "lift_travel": 40,
            "lift_asymmetry": 0,
            "lift_coupling": "good",
        }
    if "repetition" in factors:
        cells |= {f"ocra_actions_{arm}": draw.choice([0, 8, 20, 35]) for arm in ("left", "right")}
        cells |= {"ocra_force": draw.choice([0, 0, 2, 4]), "ocra_severe": draw.choice([0, 0.5, 1])}
    if "noise" in factors:
        cells["noise_db"] = draw.choice([72, 80, 85, 88, 95])
    if "vibration" in factors:
        cells["vibration_ms2"] = draw.choice([0, 2.5, 5, 9])
    time = draw.choice([12, 20, 24, 25, 27.5])
    return Task(
        name,
        time,
        station=station,
        categories={name: draw.randint(1, 4) for name in factors if name not in METHODS},
        exposures=cells or None,
        skill=["weld"] if draw.random() < 0.15 else [],
        deviation=draw.choice([0, 1, 3]),
        product_times={"A": time - 5, "B": time + 5} if has_products else {},
    )


def drawn_person(draw, name, station, tasks, factors):
    def seldom(*values):
        return draw.choice(values) if draw.random() < 0.1 else None

    own = draw.choice(tasks).id
    return Person(
        name,
        station=station,
        skills=["weld"] if station == 1 or draw.random() < 0.7 else [],
        pace=draw.choice([1, 1, 1, 0.9, 1.1, 1.2]),
        max_risk=seldom(150, "L2"),
        max_risks={draw.choice(factors): seldom(130, "L1", "L2")},
        max_load=seldom(5, 10) if "handling" in factors else None,
        times={own: draw.choice([None, 10, 30])} if draw.random() < 0.15 else {},
    )


def drawn(seed):
    """Returns a problem, and the arguments of `rotate`."""
    draw = random.Random(seed)
    count, periods = draw.choice(SIZES)
    stations = count - draw.choice([0, 0, 0, 1, count - 1])
    factors = draw.sample(["posture", "reach", "posture", *METHODS], draw.choice([1, 1, 2, 2, 3]))
    has_products = set(factors).isdisjoint(METHODS) and draw.random() < 0.3
    tasks = [
        drawn_task(draw, f"{station}{part}", station, factors, has_products)
        for station in range(1, stations + 1)
        for part in "ab"
    ]
    problem = Problem(
        tasks,
        cycle_time=CYCLE,
        time_unit="s",
        shift=draw.choice([8, 8, periods, periods, 3, 10]),
        hours_without_recovery=draw.choice([0, 2, 2, 2, 4, 4, 4, 8]),
        background_noise=draw.choice([None, 75]),
        layout=draw.choice(["straight", "straight", "u"]),
    )
    lengths = [1] * periods if draw.random() < 0.6 else draw.choices([1, 2], k=periods)
    options = {
        "periods": [problem.shift * length / sum(lengths) for length in lengths],
        "objective": draw.choice(["mean", "mean", "worst"]),
        "max_stations": draw.choice([None, None, None, 1, 2]),
        "no_worse": draw.random() < 0.3,
        "reliability": 0.95 if draw.random() < 0.15 else None,
        "window": 68 if has_products else None,
    }
    if stations == count and draw.random() < 0.2:
        return problem, lengths, options
    homes = [*range(1, stations + 1), *[None] * (count - stations + (draw.random() < 0.2))]
    people = [
        drawn_person(draw, f"P{at}", home, tasks, problem.factors) for at, home in enumerate(homes)
    ]
    absent = [draw.choice(people).name] if len(people) > count else []
    return replace(problem, people=people), lengths, options | {"absent": absent}


def duration(hours):
    return 2 if hours < 2 else Fraction(3, 2) if hours < 4 else 1 if hours <= 8 else Fraction(1, 2)


def repetition(problem, stays, longest):
    """Follows the published forms, with `f` in actions a minute and `m` for the multipliers."""
    recovery = {0: 1, 2: true(0.8), 4: true(0.6), 8: 0}[problem.hours_without_recovery]

    def station(tasks, arm):
        def mean(column):
            return sum(true(task.time) * true(task.exposures[column]) for task in tasks) / CYCLE

        force = line_through("0.5 1 2 3 4 5", "1 .85 .65 .35 .2 .01", mean("ocra_force"))
        posture = line_through("1/4 1/3 1/2 2/3 1", "1 .7 .65 .6 .5", mean("ocra_severe"))
        return sum(task.exposures[f"ocra_actions_{arm}"] for task in tasks), force * posture

    values = [0]
    for arm in "left", "right":
        rows = [(*station(tasks, arm), hours) for tasks, hours in stays]
        if not any(f for f, _, _ in rows):
            continue
        if not recovery:
            return None
        allowed = 30 * recovery * duration(problem.shift)
        mean = sum(f / (allowed * m) * hours for f, m, hours in rows) / problem.shift
        if longest <= 1:
            actions = sum(f * hours for f, _, hours in rows)
            values += mean, actions / (allowed * sum(m * hours for _, m, hours in rows))
            continue
        for f, m, hours in rows:
            whole, own = f / (allowed * m), f / (30 * recovery * duration(hours) * m)
            values += [own + (whole - own) * mean / whole] if f else []
    return max(values)


def index_of_day(problem, factor, stays, longest):
    if factor == "repetition":
        return repetition(problem, stays, longest)
    if factor == "noise":
        hall = station_methods.background_noise(problem)
        levels = (station_methods.noise(tasks, CYCLE, hours, hall) for tasks, hours in stays)
        return 10 * math.log10(sum(10 ** (level / 10) for level in levels))
    if factor == "vibration":
        return math.hypot(*(METHODS[factor](tasks, CYCLE, hours, 0) for tasks, hours in stays))
    lifts = (
        hours for tasks, hours in stays if any("lift_count" in (t.exposures or {}) for t in tasks)
    )
    hours = sum(lifts)
    values = [station_methods.lifting(tasks, CYCLE, hours, 0) for tasks, _ in stays]
    return None if None in values else max(values)


def level_of(factor, category):
    if factor not in METHODS or (factor == "noise" and category < 3.5):
        return min(4, max(1, math.floor(category + 1e-11)))
    return min(4, max(1, math.ceil(category - 1e-11) - 1))


class Truth:
    """What any person's day is rated at, and which rotas there are."""

    def __init__(self, problem, lengths, options):
        self.problem, self.options = problem, options
        self.hours = [Fraction(problem.shift * length, sum(lengths)) for length in lengths]
        self.stations = range(1, max(task.station for task in problem.tasks) + 1)
        everyone = problem.people or [Person(str(at), station=at) for at in self.stations]
        self.people = {
            each.name: each for each in everyone if each.name not in options.get("absent", ())
        }
        self.rated, self.tasks = cache(self._rated), cache(self._tasks)
        self.is_allowed = cache(self._is_allowed)

    def _tasks(self, name, station):
        def timed(task):
            person = self.people[name]
            ratio = true(person.times.get(task.id) or 0) / true(task.time) or true(person.pace)
            return replace(
                task,
                time=float(true(task.time) * ratio),
                deviation=float(task.deviation * ratio),
                product_times={of: float(true(t) * ratio) for of, t in task.product_times.items()},
            )

        return [timed(task) for task in self.problem.tasks if task.station == station]

    def _rated(self, name, day):
        """By factor: the risk, the level, and the index if it has one."""
        periods = list(zip(day, self.hours, strict=True))
        stays = [(self.tasks(name, at), sum(h for s, h in periods if s == at)) for at in set(day)]
        longest = max(sum(h for _, h in run) for _, run in groupby(periods, lambda each: each[0]))
        rated = {}
        for factor in self.problem.factors:
            if factor in METHODS:
                index = index_of_day(self.problem, factor, stays, longest)
                category = min(10, category_of(factor, index))
            else:
                risks = (
                    true(t.time) * t.categories.get(factor, 1) * h for own, h in stays for t in own
                )
                index, category = None, sum(risks) / self.problem.shift / CYCLE
            rated[factor] = float(CYCLE * category), level_of(factor, category), index
        return rated

    def may_work(self, name, station):
        person, tasks, options = self.people[name], self.tasks(name, station), self.options
        time = sum(true(task.time) for task in tasks)
        margin = NormalDist().inv_cdf(options["reliability"] or 0.5) * math.hypot(
            *(t.deviation for t in tasks)
        )
        longest = sum(true(task.product_times.get("B", 0)) for task in tasks)
        if time + margin > CYCLE or longest > (options["window"] or math.inf):
            return False
        for task in tasks if self.problem.people else ():
            load = (task.exposures or {}).get("lift_load", 0)
            if set(task.skill) - set(person.skills) or person.times.get(task.id, 0) is None:
                return False
            if load > (person.max_load or math.inf):
                return False
        return all(
            level <= int(limit[1]) if isinstance(limit, str) else risk <= limit + NEAR
            for factor, (risk, level, _) in self.rated(name, (station,) * len(self.hours)).items()
            for limit in filter(None, (person.max_risk, person.max_risks.get(factor)))
        )

    def _is_allowed(self, name, day):
        if len(set(day) - {None}) > (self.options["max_stations"] or math.inf):
            return False
        today = self.rated(name, (self.people[name].station,) * len(day))
        is_worse = any(own[1] > today[factor][1] for factor, own in self.rated(name, day).items())
        return not (self.options["no_worse"] and is_worse)

    def merit(self, rota):
        """Returns the objective and the changes of each person's day, in the people's order."""
        rated = [self.rated(name, day) for name, day in zip(self.people, rota, strict=True)]
        peaks = [max(each[factor][0] for each in rated) for factor in rated[0]]
        objective = max(peaks) if self.options["objective"] == "worst" else sum(peaks) / len(peaks)
        return objective, sum(a != b for day in rota for a, b in pairwise(day))

    def rotas(self):
        seats = [*self.stations, *[None] * (len(self.people) - len(self.stations))]
        staffings = [
            each
            for each in dict.fromkeys(permutations(seats))
            if all(
                not at or self.may_work(name, at)
                for name, at in zip(self.people, each, strict=True)
            )
        ]
        rotas = (
            tuple(zip(*each, strict=True)) for each in product(staffings, repeat=len(self.hours))
        )
        return {rota for rota in rotas if all(map(self.is_allowed, self.people, rota))}


def differences(seed):
    """Returns where `rotate` differs from enumeration, and its status."""
    problem, lengths, options = drawn(seed)
    truth = Truth(problem, lengths, options)
    rotas, plan = truth.rotas(), rotate(problem, iterations=300, threads=1, seed=seed, **options)
    if not rotas:
        return [] if plan.status == "infeasible" and plan.reason else ["status"], plan.status
    if plan.status != "optimal" or (found := tuple(map(tuple, plan.rota.values()))) not in rotas:
        return ["status or rota"], plan.status
    merits = list(map(truth.merit, rotas))
    optimum = min(merits)[0]
    fewest = min(changes for objective, changes in merits if objective <= optimum + NEAR / 10)
    checks = {
        "objective": abs(plan.objective - optimum) < NEAR,
        "bounds": all(each.lower_bound <= optimum + NEAR for each in plan.trace),
        "changes": plan.changes == truth.merit(found)[1] == fewest,
    }
    for day in plan.people:
        for factor, (risk, level, index) in truth.rated(day.person, tuple(day.stations)).items():
            own = day.indices.get(factor)
            checks[f"{day.person}'s {factor}"] = (
                abs(day.risk[factor] - risk) < NEAR
                and day.levels[factor] == f"L{level}"
                and (own is None if index is None else abs(own - index) < NEAR)
            )
    return [name for name, holds in checks.items() if not holds], plan.status
