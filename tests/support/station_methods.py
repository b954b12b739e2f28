"""The whole-station methods once more, in exact fractions, and synthetic problems to enumerate.

The formulas share no code with the package, so the checker and the core are both held to it.
"""

import math
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import pairwise

from ergobalance import InputError, Problem, Task, size, solve
from ergobalance.base import rust
from ergobalance.solvers.outcome import Outcome

from support.generated import all_lines, moves_to

BANDS = {
    "handling": (1, 2, 3),
    "repetition": (2.2, 3.5, 9),
    "noise": (80, 85, 87),
    "vibration": (2.5, 3.5, 5),
}
# By the longest duration: the multipliers for any height, then those that need a high start.
FREQUENCY_MULTIPLIERS = {
    1: ("100 97 94 91 88 84 80 75 70 60 52 45 41 37", "34 31 28"),
    2: ("95 92 88 84 79 72 60 50 42 35 30 26", "23 21"),
    8: ("85 81 75 65 55 45 35 27 22 18", "15 13"),
}


@lru_cache(maxsize=100_000, typed=True)
def true(number):
    return Fraction(str(number))


@lru_cache(maxsize=100_000, typed=True)
def line_through(points, values, at):
    table = [(true(x), true(y)) for x, y in zip(points.split(), values.split(), strict=False)]
    for (x0, y0), (x1, y1) in pairwise(table):
        if x0 <= at <= x1:
            return y0 + (y1 - y0) * (at - x0) / (x1 - x0)
    return table[0][1] if at < table[0][0] else table[-1][1]


def lifting(tasks, cycle, hours, _):
    lifts = [task.exposures for task in tasks if (task.exposures or {}).get("lift_count")]
    if hours > 8:
        return None if lifts else 0
    any_height, high_only = FREQUENCY_MULTIPLIERS[min(h for h in (1, 2, 8) if hours <= h)]
    is_low = any(lift.get("lift_vertical", 0) < 75 for lift in lifts)
    column = any_height if is_low else f"{any_height} {high_only}"
    if 60 * sum(true(lift["lift_count"]) for lift in lifts) / cycle > len(column.split()) - 2:
        return None

    def multiplier(rate, column=column):
        return line_through("0.2 0.5 " + " ".join(map(str, range(1, 16))), column, rate) / 100

    def weight(lift, end):
        reach, height, angle = (
            lift.get(f"lift_{end}{name}", lift[f"lift_{name}"])
            for name in ("horizontal", "vertical", "asymmetry")
        )
        return (
            Fraction(23 * 25, max(25, reach))
            * (1 - true(0.003) * abs(height - 75))
            * (true(0.82) + true(4.5) / max(25, lift["lift_travel"]))
            * (1 - true(0.0032) * angle)
            * true(
                {"good": 1, "fair": 0.95 if height < 75 else 1}.get(lift.get("lift_coupling"), 0.9)
            )
        )

    def term(lift):
        rate = 60 * true(lift["lift_count"]) / cycle
        # One product's lift was assessed as if it were done on every unit.
        assessed = rate / lift.get("share_of_units", 1)
        is_high = lift.get("lift_vertical", 0) >= 75
        own_column = f"{any_height} {high_only}" if is_high else any_height
        usual = heaviest = true(lift.get("lifting_index", 0)) * multiplier(assessed, own_column)
        if "lift_load" in lift:
            limit = min(weight(lift, ""), weight(lift, "end_"))
            usual = max(usual, true(lift["lift_load"]) / limit)
            heaviest = max(usual, true(lift.get("lift_max_load", 0)) / limit)
        return usual / multiplier(rate), rate, -heaviest

    terms, index, so_far = sorted(map(term, lifts), reverse=True), 0, 0
    for single, rate, minus_independent in terms:
        rise = 1 / multiplier(so_far + rate) - 1 / multiplier(so_far)
        index += -minus_independent * rise if so_far else single
        so_far += rate
    return max([index, *(-minus_independent for _, _, minus_independent in terms)])


def repetition(tasks, cycle, hours, unbroken):
    def pace(arm):
        def cells(name):
            given = [task.exposures or {} for task in tasks]
            return [
                true(each.get(f"ocra_{name}_{arm}", each.get(f"ocra_{name}", 0))) for each in given
            ]

        def mean(values):
            return sum(true(t.time) * value for t, value in zip(tasks, values, strict=True)) / cycle

        forces = list(map(sum, zip(cells("force"), cells("force_push"), strict=True)))
        force = line_through("0.5 1 2 3 4 5", "1 .85 .65 .35 .2 .01", mean(forces))
        peaks = [peak or own >= 5 for peak, own in zip(cells("peak"), forces, strict=True)]
        if mean(peaks) >= Fraction(1, 10):
            force = true(0.01)
        shares = "1/4 1/3 1/2 2/3 1"
        posture = min(
            line_through(shares, "1 .7 .65 .6 .5", mean(cells("severe"))),
            line_through(shares, "1 .7 .65 .6 .5", mean(cells("severe_grip"))),
            line_through(shares, "1 1 1 .7 .6", mean(cells("mild"))),
        )
        additional = mean(cells("additional")) + mean(cells("additional_cold"))
        additional = line_through(shares, "1 .95 .925 .9 .8", additional)
        repeated = true(0.7) if cycle < 15 or mean(cells("repeated")) > Fraction(1, 2) else 1
        return 60 * sum(cells("actions")) / cycle / (force * posture * additional * repeated)

    recovery = line_through("0 1 2 3 4 5 6 7 8", "1 .9 .8 .7 .6 .45 .25 .1 0", true(unbroken))
    duration = 2 if hours < 2 else 1.5 if hours < 4 else 1 if hours <= 8 else 0.5
    worse = max(pace("left"), pace("right"))
    return worse and (worse / (30 * recovery * true(duration)) if recovery else None)


def noise(tasks, cycle, hours, hall):
    heard = [(task.time, max(hall, (task.exposures or {}).get("noise_db", 0))) for task in tasks]
    heard.append((cycle - sum(true(task.time) for task in tasks), hall))
    energy = sum(time / cycle * hours / 8 * 10 ** (level / 10) for time, level in heard if level)
    return 10 * math.log10(energy) if energy else 0


def background_noise(problem):
    if problem.background_noise is not None:
        return problem.background_noise
    return min(t.exposures["noise_db"] for t in problem.tasks if "noise_db" in (t.exposures or {}))


def vibration(tasks, cycle, hours, _):
    tools = [(task.time, task.exposures or {}) for task in tasks]
    doses = (
        time * c.get("vibration_share", 1) * c.get("vibration_ms2", 0) ** 2 for time, c in tools
    )
    return math.sqrt(sum(doses) / cycle * hours / 8)


METHODS = {each.__name__: each for each in (repetition, noise, vibration)} | {"handling": lifting}


def category_of(factor, index):
    ends = list(map(true, BANDS[factor]))
    if index is None:
        return 100
    if index > ends[2]:
        return min(100, 4 + (index - ends[2]) / (ends[2] - ends[1]))
    return line_through(" ".join(map(str, [0, *ends])), "1 2 3 4", index)


def station_risks(problem, tasks, operators=1):
    """By factor: one operator's risk, its level from 1 to 4, and what --no-worse compares."""
    cycle, found = true(problem.cycle_time or 1), []
    for factor in problem.factors:
        if factor not in METHODS:
            risk = sum(true(task.time) * task.categories.get(factor, 1) for task in tasks)
            risk /= operators
            found.append((float(risk), min(4, max(1, risk // cycle)), float(risk)))
            continue
        setting = background_noise(problem) if factor == "noise" else problem.hours_without_recovery
        index = METHODS[factor](tasks, operators * cycle, problem.shift, setting)
        category = category_of(factor, index)
        if factor == "handling" and problem.shift > 8 and index is None:
            in_eight_hours = lifting(tasks, operators * cycle, 8, None)
            category = min(100, 10 + category_of(factor, in_eight_hours))
        level = min(4, max(1, math.ceil(category - 1e-11) - 1))
        if factor == "noise" and category < 3.5:
            level = math.floor(category + 1e-11)
        found.append((float(cycle * min(10, category)), level, float(cycle * category)))
    return found


def drawn_exposures(draw, measures, arms):
    cells, shares = {}, [0, 0, 0.25, 0.5, 0.75, 1]
    if "handling" in measures and draw.random() < 0.65:
        cells["lift_count"] = draw.choice([0.1, 0.2, 0.5, 0.8, 1, 1, 1.5, 2, 3])
        if draw.random() < 0.15:
            cells["lifting_index"] = draw.choice([0.4, 1, 1.3, 2])
        else:
            # Lifts that are nearly alike are where a further one can lower the index.
            is_plain = draw.random() < 0.6
            cells |= {
                "lift_load": draw.choice([9.3, 9.4, 10, 10] if is_plain else [2, 5, 12, 19]),
                "lift_horizontal": 25 if is_plain else draw.randint(20, 63),
                "lift_vertical": 75 if is_plain else draw.choice([10, 74, 75, 130]),
                "lift_travel": 25 if is_plain else draw.randint(0, 120),
                "lift_asymmetry": 0 if is_plain else draw.choice([0, 30, 90]),
                "lift_coupling": "good" if is_plain else draw.choice(["good", "fair", "poor"]),
            }
            if draw.random() < 0.2:
                cells["lift_max_load"] = cells["lift_load"] + draw.choice([1, 10])
            extras = {
                "lift_end_horizontal": draw.randint(20, 63),
                "lift_end_vertical": draw.choice([10, 150]),
                "lift_end_asymmetry": 45,
                "lifting_index": 0.9,
            }
            cells |= {name: value for name, value in extras.items() if draw.random() < 0.1}
    for arm in arms if "repetition" in measures else ():
        cells[f"ocra_actions{arm}"] = draw.randint(0, 12)
        cells[f"ocra_force{arm}"] = draw.choice([0, 0.5, 0.5, 1, 1, 2, 3, 3, 4.5, 5, 6])
        extras = {"force_push": 1.5, "peak": 0.25, "additional_cold": 0.5}
        cells |= {f"ocra_{name}{arm}": each for name, each in extras.items() if draw.random() < 0.1}
        for name in draw.sample(["severe", "severe_grip", "mild", "additional", "repeated"], 3):
            cells[f"ocra_{name}{arm}"] = draw.choice(shares)
    if "noise" in measures and draw.random() < 0.7:
        cells["noise_db"] = draw.choice([65, 80, 80, 85, 85, 88.5, 93, 104])
    if "vibration" in measures and draw.random() < 0.5:
        cells |= {
            "vibration_ms2": draw.choice([2.5, 4, 5, 9.5]),
            "vibration_share": draw.choice(shares),
        }
    return cells


def measured_case(seed):
    """A small problem with a random few of the measures, rules and guards, and its options."""
    draw = random.Random(seed)
    count = draw.choice([1, 2, 3, 4, 5, 6, 6, 7, 7, 8])
    stations = draw.randint(1, min(count, 4))
    measures = draw.sample(sorted(METHODS), draw.choice([0, 1, 1, 1, 2, 2, 3, 4]))
    added = ["posture", "reach"][: draw.choice([0, 0, 1, 2]) if measures else 2]
    arms = draw.choice([[""], [""], ["_left", "_right"], ["", "_left"]])
    has_today, (fixed, together, apart) = draw.random() < 0.6, draw.choices([0, 0, 0.3], k=3)
    longest, density = draw.choice([6, 20, 40]), draw.choice([0, 0.15, 0.4])
    tasks = []
    for number in range(count):
        today = 1 + number * stations // count
        tasks.append(
            Task(
                number,
                draw.randint(1, longest),
                [other for other in range(number) if draw.random() < density],
                area=draw.randint(0, 3),
                categories={factor: draw.randint(1, 4) for factor in added},
                exposures=drawn_exposures(draw, measures, arms),
                station=draw.choice([today] * 9 + [draw.randint(1, stations)])
                if has_today
                else None,
                fixed_station=(today, today + draw.randint(0, 1))
                if draw.random() < fixed
                else None,
                together=["a"] if draw.random() < together else [],
                apart=["b"] if draw.random() < apart else [],
            )
        )
    times = [task.time for task in tasks]
    cycle = max(*times, math.ceil(sum(times) / stations * draw.choice([1.1, 1.4, 1.6, 2])))
    problem = Problem(
        tasks,
        stations=stations,
        cycle_time=cycle,
        area_limit=draw.choice([None, None, 2 + 2 * count // stations]),
        time_unit="s",
        shift=draw.choice([1, 1, 2, 3, 8, 8, 8, 10]),
        background_noise=draw.choice([None, None, 0, 75, 80, 86]),
        hours_without_recovery=draw.choice([0, 2.5, 4, 4, 4, 4, 4, 6, 8]),
    )
    options = {
        "objective": draw.choice(["mean", "worst"]),
        "max_risk": draw.choice([None] * 8 + ["L1", "L2", "L3", cycle * 3.5, cycle * 6]),
        "no_worse": has_today and draw.random() < 0.4,
        "max_moves": draw.choice([None, None, 0, 1, 2, 3]) if has_today else None,
    }
    return problem, options


def valid_lines(problem, objective, max_risk, no_worse=False, max_moves=None, risks=station_risks):
    """For every valid line: the objective, equation 1, and the assignment."""
    risks_of = cache(lambda ids: risks(problem, [t for t in problem.tasks if t.id in ids]))

    def peaks(line):
        by_factor = zip(*map(risks_of, line), strict=True)
        return [[max(each) for each in zip(*factor, strict=True)] for factor in by_factor]

    today = [
        tuple(task.id for task in problem.tasks if task.station == at)
        for at in {task.station for task in problem.tasks}
    ]
    limits = [guarded for _, _, guarded in peaks(today)] if no_worse else ()
    for line in all_lines(problem):
        if max_moves is not None and moves_to(problem, line) > max_moves:
            continue
        highest, levels, guarded = zip(*peaks(line), strict=True)
        if isinstance(max_risk, str):
            is_within = max(levels) <= int(max_risk[1])
        else:
            is_within = max_risk is None or max(highest) <= max_risk + 1e-9
        if is_within and all(a <= b + 1e-9 for a, b in zip(guarded, limits, strict=False)):
            mean = sum(highest) / len(highest)
            assignment = {task: at for at, ids in enumerate(line, start=1) for task in ids}
            yield max(highest) if objective == "worst" else mean, mean, assignment


def _differences(result, lines):
    if not lines:
        return [] if result.status == "infeasible" else [f"{result.status}, but there is no line"]
    optimum = min(value for value, _, _ in lines)
    found = [each for each in lines if each[2] == result.assignment]
    if result.status != "optimal" or not found:
        return [f"{result.status}, with a line that is {'' if found else 'not '}valid"]
    least_mean = min(mean for value, mean, _ in lines if value <= optimum + 1e-9)
    claims = {
        "objective": (result.objective, optimum),
        "lower bound": (result.lower_bound, optimum),
        "line": (found[0][0], optimum),
        "tie": (found[0][1], least_mean),
    }
    return [
        f"{name} {a} != {b}"
        for name, (a, b) in claims.items()
        if not math.isclose(a, b, rel_tol=1e-8)
    ]


def search_without_annealing(problem, settings, report, start, any_line=False):
    """Stands in for `native.search`. Annealing finds the optimum of a small problem so soon that it
    would hide a false proof."""
    found = problem.core.search(
        seed=0,
        admission=(1, 1),
        limits=rust.Limits(iterations=settings.iterations, seconds=None, threads=0),
        report=report,
        start=start and problem.staffed(start),
        any_line=any_line,
        without="annealing",
    )
    return Outcome(line=found.line, stop_reason=found.stop_reason, lower_bound=found.lower_bound)


def differences(seed, case=measured_case, risks=station_risks):
    """How `solve` and `size` differ from enumeration, and the status of the solve."""
    problem, options = case(seed)
    lines_of = partial(valid_lines, risks=risks)
    lines, effort = list(lines_of(problem, **options)), {"threads": 1, "iterations": 200}
    try:
        result = solve(problem, **options, **effort)
    except InputError:  # Only for rules that contradict each other.
        return ["refused, though there is a line"] if lines else [], "refused"
    found = _differences(result, lines)
    for factor, bound in result.factor_bounds.items() if len(problem.factors) > 1 else ():
        if bound > max(station.risk[factor] for station in result.stations) + 1e-6:
            found.append(f"the bound on {factor} is too high")
    if len(problem.tasks) <= 6:
        guards = {name: options[name] for name in ("objective", "max_risk")}
        counts = (replace(problem, stations=count + 1) for count in range(len(problem.tasks)))
        fewest = next(filter(None, (list(lines_of(each, **guards)) for each in counts)), [])
        found += (
            f"size: {each}" for each in _differences(size(problem, **guards, **effort), fewest)
        )
    return found, result.status
