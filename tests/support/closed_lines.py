"""Small synthetic lines that must close stations, and their enumeration over every closure.

The enumeration keeps today's numbers for the stations, and shares nothing with the package.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import ergobalance
from ergobalance import Person, Problem, StationSetup, Task

from support.generated import may_take

FACTORS = ("posture", "handling")


def closing_case(seed, with_people):
    """A problem whose line today keeps its links, and the options of a solve that closes some."""
    draw = random.Random(seed)
    size = draw.randint(2, 5)
    count = draw.randint(size, max(size, 6))
    today = sorted([*range(1, size + 1), *draw.choices(range(1, size + 1), k=count - size)])
    factors = FACTORS[: draw.choice([1, 1, 2])]
    fixed, barred, tooled = (draw.choice([0, 0, 0.25]) for _ in range(3))
    tasks = [
        Task(
            f"t{at}",
            draw.randint(1, 9),
            [f"t{other}" for other in range(at) if draw.random() < 0.3],
            categories={factor: draw.randint(1, 4) for factor in factors},
            area=draw.randint(0, 2),
            station=station,
            fixed_station={station, draw.randint(1, size)} if draw.random() < fixed else None,
            not_station={station % size + 1} if draw.random() < barred and not fixed else None,
            equipment=["press"] if draw.random() < tooled else [],
            skill=["weld"] if with_people and draw.random() < 0.2 else [],
        )
        for at, station in enumerate(today)
    ]
    pressing = {task.station for task in tasks if task.equipment} | {draw.randint(1, size)}
    table = [
        StationSetup(["press"] if number in pressing else [], draw.choice([None, 3, 5]))
        for number in range(1, size + 1)
    ]
    closing = draw.randint(1, min(size - 1, 3))
    named = draw.sample(range(1, size + 1), draw.choice([0, 0, 0, 1, closing]))
    options = {"close": [*named, *["any"] * (closing - len(named))]}
    if draw.random() < 0.6:
        share = sum(task.time for task in tasks) / (size - closing)
        options["cycle_time"] = round(draw.choice([1, 1.2, 1.5]) * max(share, 6))
    for name, value, chance in (
        ("max_moves", draw.randint(0, 4), 0.3),
        ("no_worse", True, 0.15),
        ("objective", "worst", 0.3),
        ("layout", "u", 0.2),
    ):
        if draw.random() < chance:
            options[name] = value
    people = []
    if with_people:
        homes = [*range(1, size + 1), *[None] * draw.choice([0, 0, 1])]
        welder = draw.randrange(len(homes))
        for at, home in enumerate(homes):
            skills = ["weld"] if at == welder or draw.random() < 0.5 else []
            pace = draw.choice([1, 1, 0.5, 1.5])
            people.append(Person(f"p{at}", station=home, skills=skills, pace=pace))
        away = draw.randint(0, closing + len(homes) - size)
        options["absent"] = [person.name for person in draw.sample(people, away)]
        options["keep_people"] = draw.random() < 0.3
        if len(people) - away == size - closing:  # The absences imply the rest.
            options["close"] = named
    return Problem(tasks, people=people, station_table=table if tooled else ()), options


def all_closed_lines(problem, options):
    """Yields the peaks, the person moves and the task moves of every valid line."""
    size = max(task.station for task in problem.tasks)
    present = [each for each in problem.people if each.name not in options.get("absent", ())]
    residents = {person.station: person for person in problem.people}
    today = [[task for task in problem.tasks if task.station == at] for at in range(size + 1)]
    caps = _peaks(problem, [(today[at], residents.get(at)) for at in range(1, size + 1)])
    for closed in _closures(size, present, options):
        numbers = [at for at in range(1, size + 1) if at not in closed]
        for places in product(numbers, repeat=len(problem.tasks)):
            placed = list(zip(problem.tasks, places, strict=True))
            moves = sum(task.station != at for task, at in placed)
            if len(set(places)) < len(numbers) or moves > options.get("max_moves", moves):
                continue
            stations = [[task for task, at in placed if at == number] for number in numbers]
            if not _keeps_links(placed, options.get("layout") == "u") or not all(
                _suits(problem, tasks, at) for tasks, at in zip(stations, numbers, strict=True)
            ):
                continue
            for crew in permutations(present, len(numbers)) if present else [[None] * len(numbers)]:
                work = list(zip(stations, crew, strict=True))
                if not all(_can_work(*each, options.get("cycle_time")) for each in work):
                    continue
                at = dict(zip(crew, numbers, strict=True))
                displaced = [each for each in present if each.station in numbers]
                left = sum(at.get(each) != each.station for each in displaced)
                peaks = _peaks(problem, work)
                is_worse = any(new > old for new, old in zip(peaks, caps, strict=True))
                if (options.get("keep_people") and left) or (options.get("no_worse") and is_worse):
                    continue
                sent = sum(each.station in closed and each in at for each in present)
                yield peaks, left + sent, moves


def _closures(size, present, options):
    named = {each for each in options["close"] if each != "any"}
    closing = max(len(options["close"]), size - len(present) if present else 0)
    vacant = set(range(1, size + 1)) - {person.station for person in present} - named
    for closed in map(set, combinations(range(1, size + 1), closing)):
        spares_people = vacant <= closed or closed - named <= vacant
        if named <= closed and (spares_people or not options.get("keep_people")):
            yield closed


def _keeps_links(placed, is_u):
    """On a U, each task takes the earliest leg that its predecessors allow."""
    steps = {}
    for task, at in placed:
        earliest = max((steps[before] for before in task.predecessors), default=0)
        steps[task.id] = at if at >= earliest or not is_u else 100 - at
        if steps[task.id] < earliest:
            return False
    return True


def _suits(problem, tasks, number):
    if not all(may_take(task, number) for task in tasks):
        return False
    if not problem.station_table:
        return True
    setup = problem.station_table[number - 1]
    has_room = setup.area is None or sum(task.area for task in tasks) <= setup.area
    return has_room and all(set(task.equipment) <= set(setup.equipment) for task in tasks)


def _pace(person):
    return person.pace if person else 1


def _can_work(tasks, person, cycle):
    is_skilled = not person or all(set(task.skill) <= set(person.skills) for task in tasks)
    return is_skilled and (not cycle or _pace(person) * sum(task.time for task in tasks) <= cycle)


def _peaks(problem, work):
    return [
        max(
            _pace(person) * sum(task.time * task.categories[factor] for task in tasks)
            for tasks, person in work
        )
        for factor in problem.factors
    ]


def _objective(peaks, options):
    if options.get("objective") == "worst":
        return max(peaks)
    return float(Fraction(sum(peaks)) / len(peaks))


def hold_to_enumeration(seeds, with_people, iterations=30):
    """Asserts every claim of each seed's solve, and returns how often each thing was seen."""
    seen = Counter()
    for seed in seeds:
        problem, options = closing_case(seed, with_people)
        effort = {"iterations": iterations, "threads": 1}
        result = ergobalance.solve(problem, **options, **effort)
        lines = list(all_closed_lines(problem, options))
        seen[result.status] += 1
        assert result.status == ("optimal" if lines else "infeasible"), seed
        if lines:
            _check_line(result, lines, options, seen, seed)
        for remedy in result.remedies:
            if remedy.option in ("cycle_time", "max_moves", "stations", "no_worse", "keep_people"):
                typed = options | {remedy.option: remedy.value}
                assert ergobalance.solve(problem, **typed, **effort).valid, (seed, remedy)
                seen["remedies"] += 1
            if remedy.option == "cycle_time":
                shorter = options | {"cycle_time": remedy.value - 0.25}
                seen["cycle not the shortest"] += any(all_closed_lines(problem, shorter))
    return seen


def _check_line(result, lines, options, seen, seed):
    best = min(_objective(peaks, options) for peaks, _, _ in lines)
    assert result.objective == result.lower_bound == best, seed
    for at, factor in enumerate(result.problem.factors):
        assert result.factor_bounds[factor] <= min(peaks[at] for peaks, _, _ in lines), seed
    assert all(step.lower_bound <= best for step in result.trace), seed
    peaks = [max(each.risk[name] for each in result.stations) for name in result.problem.factors]
    moved = len(result.person_moves), len(result.moves)
    assert (peaks, *moved) in lines, seed
    equal = (line for line in lines if _objective(line[0], options) == best)
    seen["needless moves"] += moved > min(line[1:] for line in equal if sum(line[0]) <= sum(peaks))
    steps = (result.within_moves or {}).items()
    for budget, step in steps:
        within = [_objective(each, options) for each, _, moves in lines if moves <= budget]
        assert step.objective == min(within, default=None), (seed, budget)
        assert len(step.moves) <= budget, (seed, budget)
    assert all(later > earlier for earlier, later in pairwise(dict(steps))), seed
